//! A border's or a key's colour.

use lartvio_regmap::{ColourMatrix, FixedMatrices};

/// A colour in BT.601's studio-range YCbCr.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour {
    /// Luma.
    pub y: u8,
    /// Blue difference.
    pub cb: u8,
    /// Red difference.
    pub cr: u8,
}

impl Colour {
    /// Black.
    pub const BLACK: Colour = Colour::from_rgb(0, 0, 0);

    /// From full-range RGB, by BT.601.
    pub const fn from_rgb(r: u8, g: u8, b: u8) -> Self {
        let [y, cb, cr] = ycbcr_of([r, g, b], ColourMatrix::Bt601);
        Self { y, cb, cr }
    }

    /// As full-range R, G and B, by BT.601.
    pub fn to_rgb(self) -> [u8; 3] {
        let centred = [
            self.y as i32 - 16,
            self.cb as i32 - 128,
            self.cr as i32 - 128,
        ];
        FixedMatrices::MILLIONTHS.to_rgb[ColourMatrix::Bt601 as usize]
            .map(|row| code(row, centred, 0))
    }
}

/// Y, Cb and Cr of full-range R, G and B.
pub const fn ycbcr_of([r, g, b]: [u8; 3], matrix: ColourMatrix) -> [u8; 3] {
    let rgb = [r as i32, g as i32, b as i32];
    let [y, cb, cr] = FixedMatrices::MILLIONTHS.to_ycbcr[matrix as usize];
    [code(y, rgb, 16), code(cb, rgb, 128), code(cr, rgb, 128)]
}

/// The nearest to a row's result.
const fn code(millionths: [i32; 3], [a, b, c]: [i32; 3], offset: i32) -> u8 {
    let sum = millionths[0] * a + millionths[1] * b + millionths[2] * c;
    match (sum + offset * 1_000_000 + 500_000) / 1_000_000 {
        ..0 => 0,
        256.. => 255,
        code => code as u8,
    }
}
