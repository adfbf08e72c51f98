//! A frame of 4:2:2 video.

use crate::bt601;

/// A frame as Cb Y Cr Y bytes, line after line, fields woven. Its width is even.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    /// Pixels a line.
    pub width: usize,
    /// Lines.
    pub height: usize,
    /// Two bytes a pixel.
    pub uyvy: Vec<u8>,
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "a {}x{} picture", self.width, self.height)
    }
}

impl Picture {
    /// From each pixel's unrounded Y, Cb and Cr. A pair's chroma is their mean.
    pub fn from_fn(width: usize, height: usize, pixel: impl Fn(usize, usize) -> [f64; 3]) -> Self {
        let pair = |n: usize| {
            let (x, y) = (2 * n % width, 2 * n / width);
            let (left, right) = (pixel(x, y), pixel(x + 1, y));
            [
                (left[1] + right[1]) / 2.0,
                left[0],
                (left[2] + right[2]) / 2.0,
                right[0],
            ]
            .map(|v| (v + 0.5) as u8)
        };
        Self {
            width,
            height,
            uyvy: (0..width * height / 2).flat_map(pair).collect(),
        }
    }

    /// One Y, Cb and Cr all over.
    pub fn filled(width: usize, height: usize, colour: [u8; 3]) -> Self {
        Self::from_fn(width, height, |_, _| colour.map(f64::from))
    }

    /// From R G B bytes, by floating-point BT.601.
    pub fn from_rgb(width: usize, height: usize, rgb: &[u8]) -> Self {
        Self::from_fn(width, height, |x, y| {
            bt601::to_ycbcr([0, 1, 2].map(|c| rgb[3 * (y * width + x) + c]))
        })
    }

    /// A pixel's Y, and its pair's Cb and Cr.
    pub fn pixel(&self, x: usize, y: usize) -> [u8; 3] {
        let line = self.line(y);
        [line[2 * x + 1], line[x / 2 * 4], line[x / 2 * 4 + 2]]
    }

    /// One line's bytes.
    pub fn line(&self, y: usize) -> &[u8] {
        &self.uyvy[2 * self.width * y..][..2 * self.width]
    }

    /// As R G B bytes, by floating-point BT.601.
    pub fn to_rgb(&self) -> Vec<u8> {
        let pixels =
            (0..self.width * self.height).map(|n| self.pixel(n % self.width, n / self.width));
        pixels
            .flat_map(|pixel| bt601::rounded(bt601::to_rgb(pixel)))
            .collect()
    }
}
