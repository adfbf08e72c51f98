//! A frame's colours in another matrix, and as a source's model takes them.

use super::{Frame, Model};
use image::Rgb;
use lartvio_host::ColourMatrix;
use lartvio_sim::video::Picture;
use lartvio_sim::{bt601::rounded, matrix};

impl Frame {
    /// The same codes, which stand for this matrix.
    pub fn labelled(self, matrix: ColourMatrix) -> Self {
        Self { matrix, ..self }
    }

    /// The same colours, in this matrix.
    pub fn recoded(mut self, to: ColourMatrix) -> Self {
        let from = self.matrix;
        if self.model == Model::YCbCr && from != to {
            for pixel in self.pixels.pixels_mut() {
                *pixel = Rgb(rounded(matrix::recode(from, to, pixel.0.map(f64::from))));
            }
        }
        self.labelled(to)
    }

    /// As 4:2:2 in its own matrix, perhaps with chroma `cosited`. An odd width grows by one.
    pub fn pairs(&self, cosited: bool) -> Picture {
        let (width, height) = self.pixels.dimensions();
        let moves = cosited && self.has_centred_chroma;
        Picture::from_fn(
            width.next_multiple_of(2) as usize,
            height as usize,
            |x, y| {
                let own @ [luma, ..] = self.ycbcr(x, y);
                if !moves {
                    return own;
                }
                // The first pixel of a pair lies a quarter of the way to the pair before.
                let before = self.ycbcr(x.saturating_sub(2), y);
                [
                    luma,
                    0.75 * own[1] + 0.25 * before[1],
                    0.75 * own[2] + 0.25 * before[2],
                ]
            },
        )
    }

    /// For a source that sends RGB, or else BT.601's YCbCr.
    pub fn into_picture(self, sends_rgb: bool) -> Picture {
        let (width, height) = self.pixels.dimensions();
        match (sends_rgb || self.model == Model::Rgb) && width % 2 == 0 {
            true => Picture::from_rgb(width as usize, height as usize, &self.rgb()),
            false => self.recoded(ColourMatrix::Bt601).pairs(true),
        }
    }
}
