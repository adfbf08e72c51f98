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
    /// The same as R G B bytes, if it was made from those. A sensor's RGB modes send them.
    rgb: Option<Vec<u8>>,
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "a {}x{} picture", self.width, self.height)
    }
}

impl Picture {
    /// From Cb Y Cr Y bytes.
    pub fn new(width: usize, height: usize, uyvy: Vec<u8>) -> Self {
        Self {
            width,
            height,
            uyvy,
            rgb: None,
        }
    }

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
        Self::new(
            width,
            height,
            (0..width * height / 2).flat_map(pair).collect(),
        )
    }

    /// One Y, Cb and Cr all over.
    pub fn filled(width: usize, height: usize, colour: [u8; 3]) -> Self {
        Self::from_fn(width, height, |_, _| colour.map(f64::from))
    }

    /// From R G B bytes, by floating-point BT.601.
    pub fn from_rgb(width: usize, height: usize, rgb: &[u8]) -> Self {
        let pixel =
            |x: usize, y: usize| bt601::to_ycbcr([0, 1, 2].map(|c| rgb[3 * (y * width + x) + c]));
        Self {
            rgb: Some(rgb.to_vec()),
            ..Self::from_fn(width, height, pixel)
        }
    }

    /// A pixel's Y, and its pair's Cb and Cr.
    pub fn pixel(&self, x: usize, y: usize) -> [u8; 3] {
        let line = self.line(y);
        [line[2 * x + 1], line[x / 2 * 4], line[x / 2 * 4 + 2]]
    }

    /// A pixel's R, G and B.
    pub fn rgb_pixel(&self, x: usize, y: usize) -> [u8; 3] {
        match &self.rgb {
            Some(rgb) => [0, 1, 2].map(|c| rgb[3 * (y * self.width + x) + c]),
            None => bt601::rounded(bt601::to_rgb(self.pixel(x, y))),
        }
    }

    /// Its R G B bytes, if it was made from those.
    pub fn rgb(&self) -> Option<&[u8]> {
        self.rgb.as_deref()
    }

    /// One line's bytes.
    pub fn line(&self, y: usize) -> &[u8] {
        &self.uyvy[2 * self.width * y..][..2 * self.width]
    }

    /// As R G B bytes, by floating-point BT.601.
    pub fn to_rgb(&self) -> Vec<u8> {
        (0..self.width * self.height)
            .flat_map(|n| self.rgb_pixel(n % self.width, n / self.width))
            .collect()
    }
}
