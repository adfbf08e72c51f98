//! The output's brightness, contrast and saturation, in floating point.

use image::RgbImage;
use lartvio::frame::Frame;
use lartvio_host::*;
use lartvio_sim::bt601;

/// Unrounded Y, Cb and Cr after the output controls.
pub fn adjusted([y, cb, cr]: [f64; 3], adjustment: Adjustment) -> [f64; 3] {
    let [contrast, saturation] =
        [adjustment.contrast, adjustment.saturation].map(|gain| f64::from(gain) / 128.0);
    let chroma = |level: f64| 128.0 + (level - 128.0) * saturation;
    [
        16.0 + (y - 16.0) * contrast + f64::from(adjustment.brightness),
        chroma(cb),
        chroma(cr),
    ]
}

/// The same as a screen shows it.
pub fn adjusted_rgb(frame: &Frame, adjustment: Adjustment) -> RgbImage {
    RgbImage::from_fn(frame.pixels.width(), frame.pixels.height(), |x, y| {
        let [y, cb, cr] = adjusted(frame.ycbcr(x as usize, y as usize), adjustment);
        let (luma, blue, red) = (
            (y - 16.0) / 219.0,
            (cb - 128.0) / 224.0,
            (cr - 128.0) / 224.0,
        );
        let (kr, kb) = match frame.matrix {
            ColourMatrix::Bt709 => (0.2126, 0.0722),
            _ => (0.299, 0.114),
        };
        let (r, b) = (
            luma + 2.0 * (1.0 - kr) * red,
            luma + 2.0 * (1.0 - kb) * blue,
        );
        let g = (luma - kr * r - kb * b) / (1.0 - kr - kb);
        image::Rgb(bt601::rounded([r, g, b].map(|level| 255.0 * level)))
    })
}
