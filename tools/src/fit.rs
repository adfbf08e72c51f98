//! Fits a frame to a raster: its size, its shape and its order of fields.

use crate::frame::{Frame, Model, Scan};
use image::imageops::{self, FilterType};
use image::{Rgb, RgbImage};
use lartvio_host::Size;

/// Files count 4:3 over 702, 704 or 720 pixels, which is no other shape.
pub const SAME_SHAPE: f64 = 0.04;

impl Frame {
    /// As large as fits an interlaced raster of `size`, whose top field comes first and which is
    /// seen with proportions `aspect`; black fills the rest.
    ///
    /// A frame that has that size already is taken pixel for pixel, unless its file gives it
    /// another shape.
    pub fn fit(self, size: Size, aspect: f64) -> Frame {
        self.fit_fields(size, aspect, true)
    }

    /// The same for a raster that may not be `interlaced`. Then only the earlier field is resized.
    pub fn fit_fields(self, size: Size, aspect: f64, interlaced: bool) -> Frame {
        let mut ratio = self.aspect / aspect;
        let same_size = self.size() == size;
        if (same_size && !self.anamorphic) || (self.anamorphic && (ratio - 1.0).abs() < SAME_SHAPE)
        {
            ratio = 1.0;
        }
        if same_size && ratio == 1.0 && !(interlaced && self.scan == Scan::BottomFirst) {
            return self;
        }
        let shrink = |length: u32, by: f64| {
            ((f64::from(length) * by.min(1.0)).round() as u32).clamp(1, length)
        };
        let (width, height) = (shrink(size.width, ratio), shrink(size.height, 1.0 / ratio));
        let mut top = (size.height - height) / 2;
        let scaled = if self.scan == Scan::Progressive || self.pixels.height() < 2 {
            imageops::resize(&self.pixels, width, height, FilterType::CatmullRom)
        } else {
            // An odd margin would swap the fields.
            top -= top % 2;
            let earlier = u32::from(self.scan == Scan::BottomFirst);
            let fields = [earlier, if interlaced { 1 - earlier } else { earlier }];
            resize_fields(&self.pixels, width, height, fields)
        };
        let black = if self.model == Model::Rgb {
            [0; 3]
        } else {
            [16, 128, 128]
        };
        let mut pixels = RgbImage::from_pixel(size.width, size.height, Rgb(black));
        imageops::replace(
            &mut pixels,
            &scaled,
            ((size.width - width) / 2).into(),
            top.into(),
        );
        Frame {
            aspect,
            matrix: self.matrix,
            has_centred_chroma: self.has_centred_chroma,
            ..Frame::new(pixels, self.model)
        }
    }

    /// As [`Self::fit`], for RGB graphics. Their `key` stays exact, and tints no other pixel, not even
    /// in a format whose pixels share chroma in `pairs`.
    pub fn fit_around_key(self, size: Size, aspect: f64, key: [u8; 3], pairs: bool) -> Frame {
        let mut plain = self.clone();
        let mut mask = self;
        for (pixel, mark) in plain.pixels.pixels_mut().zip(mask.pixels.pixels_mut()) {
            (pixel.0, mark.0) = match pixel.0 == key {
                true => ([0; 3], [255; 3]),
                false => (pixel.0, [0; 3]),
            };
        }
        let (mut fitted, mask) = (plain.fit(size, aspect), mask.fit(size, aspect));
        for (pixel, mark) in fitted.pixels.pixels_mut().zip(mask.pixels.pixels()) {
            pixel.0 = match 255 - u32::from(mark[0]) {
                ..128 => key,
                // The key's share of the blend was black.
                share => pixel
                    .0
                    .map(|level| (u32::from(level) * 255 / share).min(255) as u8),
            };
        }
        for pair in fitted.pixels.chunks_exact_mut(6).filter(|_| pairs) {
            if pair[..3] == key {
                pair.copy_within(3.., 0);
            } else if pair[3..] == key {
                pair.copy_within(..3, 3);
            }
        }
        fitted
    }
}

/// Makes the even and the odd rows each from one of the source's `fields`, 0 being its top one.
///
/// Resizing each field as a picture of its own would move the two against each other.
fn resize_fields(source: &RgbImage, width: u32, height: u32, fields: [u32; 2]) -> RgbImage {
    let rows = source.height();
    let source = imageops::resize(source, width, rows, FilterType::CatmullRom);
    let scale = f64::from(rows) / f64::from(height);
    // At the same height, moving up by a row swaps the fields and blurs nothing.
    let shift = f64::from(rows == height && fields == [1, 0]);
    let reach = if fields[0] == fields[1] {
        scale.max(2.0)
    } else {
        2.0 * scale.max(1.0)
    };
    let mut out = RgbImage::new(width, height);
    for y in 0..height {
        let centre = (f64::from(y) + 0.5) * scale - 0.5 + shift;
        let near =
            (centre - 2.0 * reach).max(0.0) as u32..rows.min((centre + 2.0 * reach) as u32 + 1);
        let mut taps: Vec<(u32, f64)> = near
            .filter(|row| row % 2 == fields[y as usize % 2])
            .map(|row| (row, catmull_rom((f64::from(row) - centre) / reach)))
            .collect();
        let mut total: f64 = taps.iter().map(|(_, weight)| weight).sum();
        if total < 0.1 {
            // Past the field's last row.
            taps.drain(..taps.len().saturating_sub(1));
            taps.iter_mut().for_each(|tap| tap.1 = 1.0);
            total = 1.0;
        }
        for x in 0..width {
            let channel = |c: usize| {
                let term =
                    |(row, weight): &(u32, f64)| weight * f64::from(source.get_pixel(x, *row)[c]);
                (taps.iter().map(term).sum::<f64>() / total + 0.5) as u8
            };
            out.put_pixel(x, y, Rgb([0, 1, 2].map(channel)));
        }
    }
    out
}

fn catmull_rom(distance: f64) -> f64 {
    match distance.abs() {
        d @ ..1.0 => (1.5 * d - 2.5) * d * d + 1.0,
        d @ ..2.0 => ((2.5 - 0.5 * d) * d - 4.0) * d + 2.0,
        _ => 0.0,
    }
}
