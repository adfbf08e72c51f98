//! The upscaler, from the manual's rules, with its rounding.

use image::{Rgb, RgbImage};
use lartvio_host::{Filter, Size};
use std::f64::consts::PI;

/// One axis of an enlargement.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    pub filter: Filter,
    /// The picture is this field of a frame.
    pub field: Option<u32>,
    pub scanlines: u8,
}

/// A kernel's weight at this distance, for screen pixels of this width.
pub fn kernel(filter: Filter, distance: f64, step: f64) -> f64 {
    let (x, sinc) = (distance.abs(), |x: f64| (PI * x).sin() / (PI * x));
    match filter {
        _ if x >= 2.0 => 0.0,
        Filter::Cubic if x < 1.0 => 1.4 * x.powi(3) - 2.4 * x.powi(2) + 1.0,
        Filter::Cubic => -0.6 * (x.powi(3) - 5.0 * x.powi(2) + 8.0 * x - 4.0),
        Filter::Lanczos if x == 0.0 => 1.0,
        Filter::Lanczos => sinc(x) * sinc(x / 2.0),
        Filter::Linear => (1.0 - x).max(0.0),
        Filter::Sharp => (0.5 + ((0.5 - x) / step * 128.0).trunc() / 128.0).clamp(0.0, 1.0),
        _ => f64::from(u8::from((-0.5..0.5).contains(&distance))),
    }
}

impl Axis {
    /// The share of a row, centred at this place, that lies in the dark band at the foot of a line.
    fn darkness(&self, place: f64, source: u32, shown: u32) -> f64 {
        let step = f64::from(source) / f64::from(shown);
        let (middle, band) = (
            (place + 0.5).rem_euclid(1.0),
            f64::from(shown / source / 2) * step,
        );
        let rows_a_line = source << u32::from(self.field.is_some());
        if shown.is_multiple_of(rows_a_line)
            && (self.field.is_none() || self.filter == Filter::Nearest)
        {
            return f64::from(u8::from(middle >= 1.0 - band));
        }
        let within = |end: f64| {
            ((middle + step / 2.0).min(end) - (middle - step / 2.0).max(end - band)).max(0.0)
        };
        (within(0.0) + within(1.0)) / step
    }

    /// For each screen pixel: the pixels that it is made of, and their weights in 128ths.
    fn taps(&self, source: u32, shown: u32, has_four: bool) -> Vec<[(u32, i32); 4]> {
        let (one, phases) = (f64::from(1 << 20), if has_four { 64.0 } else { 16.0 });
        let step = (f64::from(source) / f64::from(shown) * one).round() / one;
        let is_nearest = self.filter == Filter::Nearest;
        let shift = match (is_nearest, self.field) {
            // Whole rows cannot be a quarter of a line up and down, so they are half a line up and none.
            (true, field) => f64::from(u8::from(field == Some(0))) / 2.0,
            (false, field) => {
                field.map_or(0.0, |field| 0.25 - f64::from(field) / 2.0) + 0.5 / phases
            }
        };
        let first = ((step / 2.0 - 0.5 + shift) * 16_384.0).floor() / 16_384.0;
        let filter = if has_four || is_nearest {
            self.filter
        } else {
            Filter::Linear
        };
        let taps = |at: u32| {
            let place = ((first + f64::from(at) * step) * phases).floor() / phases;
            let pixels = [-1.0, 0.0, 1.0, 2.0].map(|tap| place.floor() + tap);
            let weights = pixels.map(|pixel| kernel(filter, place - pixel, step));
            let middle = place + f64::from(u8::from(is_nearest)) * 0.5 / phases;
            let dark = (self.darkness(middle, source, shown) * 128.0).round();
            let gain = 128.0 - (dark * f64::from(self.scanlines) / 100.0).round();
            let sum = |taps: usize| {
                let whole = (weights[..taps].iter().sum::<f64>() / weights.iter().sum::<f64>()
                    * 128.0
                    + 0.5)
                    .floor();
                (whole * gain / 128.0 + 0.5).floor() as i32
            };
            [0, 1, 2, 3].map(|n| {
                (
                    pixels[n].clamp(0.0, f64::from(source - 1)) as u32,
                    sum(n + 1) - sum(n),
                )
            })
        };
        (0..shown).map(taps).collect()
    }
}

/// Down first, and then across. Four taps keep two more bits in between.
pub fn upscaled(
    picture: &RgbImage,
    shown: Size,
    [across, down]: [Axis; 2],
    has_four: bool,
) -> RgbImage {
    let columns = across.taps(picture.width(), shown.width, has_four);
    let rows = down.taps(picture.height(), shown.height, has_four);
    let fine = if has_four { 4 } else { 1 };
    RgbImage::from_fn(shown.width, shown.height, |x, y| {
        Rgb([0, 1, 2].map(|c| {
            let column = |x: u32| {
                let terms = rows[y as usize]
                    .map(|(y, weight)| weight * fine * i32::from(picture.get_pixel(x, y)[c]));
                (terms.iter().sum::<i32>() + 64)
                    .div_euclid(128)
                    .clamp(0, 256 * fine - 1)
            };
            let sum: i32 = columns[x as usize]
                .iter()
                .map(|(x, weight)| weight * column(*x))
                .sum();
            (sum + 64 * fine).div_euclid(128 * fine).clamp(0, 255) as u8
        }))
    })
}
