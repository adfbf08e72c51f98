//! BT.601 and BT.709 in floating point, from the recommendations' own equations. The RTL is judged by them.

use lartvio_host::ColourMatrix;

/// Red's and blue's shares of luma.
fn weights(matrix: ColourMatrix) -> (f64, f64) {
    match matrix {
        ColourMatrix::Bt709 => (0.2126, 0.0722),
        _ => (0.299, 0.114),
    }
}

/// Studio-range Y, Cb and Cr of full-range R, G and B, unrounded.
pub fn to_ycbcr(matrix: ColourMatrix, rgb: [u8; 3]) -> [f64; 3] {
    encode(matrix, rgb.map(|code| f64::from(code) / 255.0))
}

fn encode(matrix: ColourMatrix, [r, g, b]: [f64; 3]) -> [f64; 3] {
    let (kr, kb) = weights(matrix);
    let y = kr * r + (1.0 - kr - kb) * g + kb * b;
    [
        16.0 + 219.0 * y,
        128.0 + 112.0 * (b - y) / (1.0 - kb),
        128.0 + 112.0 * (r - y) / (1.0 - kr),
    ]
}

/// Full-range R, G and B of studio-range Y, Cb and Cr, clamped but unrounded.
pub fn to_rgb(matrix: ColourMatrix, ycbcr: [u8; 3]) -> [f64; 3] {
    decode(matrix, ycbcr.map(f64::from)).map(|value| (255.0 * value).clamp(0.0, 255.0))
}

fn decode(matrix: ColourMatrix, [y, cb, cr]: [f64; 3]) -> [f64; 3] {
    let (kr, kb) = weights(matrix);
    let y = (y - 16.0) / 219.0;
    let b = y + (cb - 128.0) * (1.0 - kb) / 112.0;
    let r = y + (cr - 128.0) * (1.0 - kr) / 112.0;
    [r, (y - kr * r - kb * b) / (1.0 - kr - kb), b]
}

/// The same colour by another matrix, unclamped.
pub fn recode(from: ColourMatrix, to: ColourMatrix, ycbcr: [f64; 3]) -> [f64; 3] {
    match from == to {
        true => ycbcr,
        false => encode(to, decode(from, ycbcr)),
    }
}
