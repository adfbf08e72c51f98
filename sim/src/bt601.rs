//! [`matrix`] for standard definition, which the chips' models work in.

use crate::matrix;
use lartvio_host::ColourMatrix::Bt601;

/// Studio-range Y, Cb and Cr of full-range R, G and B, unrounded.
pub fn to_ycbcr(rgb: [u8; 3]) -> [f64; 3] {
    matrix::to_ycbcr(Bt601, rgb)
}

/// Full-range R, G and B of studio-range Y, Cb and Cr, clamped but unrounded.
pub fn to_rgb(ycbcr: [u8; 3]) -> [f64; 3] {
    matrix::to_rgb(Bt601, ycbcr)
}

/// The nearest codes.
pub fn rounded(values: [f64; 3]) -> [u8; 3] {
    values.map(|value| (value + 0.5) as u8)
}
