//! The matrices between RGB and YCbCr.

/// The coefficients by which studio-range YCbCr stands for R, G and B.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColourMatrix {
    /// Standard definition's.
    Bt601,
    /// High definition's.
    Bt709,
}

/// Studio range over full range.
const LUMA: f64 = 219.0 / 255.0;
const CHROMA: f64 = 224.0 / 255.0;

impl ColourMatrix {
    /// Both of them.
    pub const ALL: [Self; 2] = [Self::Bt601, Self::Bt709];
    /// A picture is HD if it has at least this width, or at least this height.
    pub const HD_FROM: [u32; 2] = [1280, 577];

    /// What players take a picture of this size to have, if nothing says.
    pub const fn for_size(width: u32, height: u32) -> Self {
        match width >= Self::HD_FROM[0] || height >= Self::HD_FROM[1] {
            true => Self::Bt709,
            false => Self::Bt601,
        }
    }

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Bt601 => "bt601",
            Self::Bt709 => "bt709",
        }
    }

    /// Red's, green's and blue's shares of luma.
    const fn weights(self) -> [f64; 3] {
        match self {
            Self::Bt601 => [0.299, 0.587, 0.114],
            Self::Bt709 => [0.2126, 0.7152, 0.0722],
        }
    }

    /// The rows that give Y - 16, Cb - 128 and Cr - 128 from full-range R, G and B.
    pub const fn to_ycbcr(self) -> [[f64; 3]; 3] {
        let [kr, kg, kb] = self.weights();
        let (blue, red) = (CHROMA / (2.0 * (1.0 - kb)), CHROMA / (2.0 * (1.0 - kr)));
        [
            [kr * LUMA, kg * LUMA, kb * LUMA],
            [-kr * blue, -kg * blue, (1.0 - kb) * blue],
            [(1.0 - kr) * red, -kg * red, -kb * red],
        ]
    }

    /// The rows of its inverse.
    pub const fn to_rgb(self) -> [[f64; 3]; 3] {
        let [kr, kg, kb] = self.weights();
        let (red, blue) = (2.0 * (1.0 - kr) / CHROMA, 2.0 * (1.0 - kb) / CHROMA);
        [
            [1.0 / LUMA, 0.0, red],
            [1.0 / LUMA, -blue * kb / kg, -red * kr / kg],
            [1.0 / LUMA, blue, 0.0],
        ]
    }
}

impl core::fmt::Display for ColourMatrix {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.pad(match self {
            Self::Bt601 => "BT.601",
            Self::Bt709 => "BT.709",
        })
    }
}

/// Both directions of both matrices in whole numbers, for drivers without floating point. The
/// index is a [`ColourMatrix`].
#[derive(Clone, Copy, Debug)]
pub struct FixedMatrices {
    /// As [`ColourMatrix::to_ycbcr`].
    pub to_ycbcr: [[[i32; 3]; 3]; 2],
    /// As [`ColourMatrix::to_rgb`].
    pub to_rgb: [[[i32; 3]; 3]; 2],
}

impl FixedMatrices {
    /// For single colours.
    pub const MILLIONTHS: Self = Self::new(1e6);
    /// For the adjuster's factors.
    pub const BINARY: Self = Self::new(65_536.0);

    const fn new(one: f64) -> Self {
        let [sd, hd] = ColourMatrix::ALL;
        Self {
            to_ycbcr: [scaled(sd.to_ycbcr(), one), scaled(hd.to_ycbcr(), one)],
            to_rgb: [scaled(sd.to_rgb(), one), scaled(hd.to_rgb(), one)],
        }
    }
}

const fn scaled(rows: [[f64; 3]; 3], one: f64) -> [[i32; 3]; 3] {
    let (mut whole, mut n) = ([[0; 3]; 3], 0);
    while n < 9 {
        let factor = rows[n / 3][n % 3] * one;
        whole[n / 3][n % 3] = (factor + 0.5_f64.copysign(factor)) as i32;
        n += 1;
    }
    whole
}
