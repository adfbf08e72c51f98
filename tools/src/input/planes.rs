//! Planar YCbCr in any layout and depth, as 8-bit studio range.

use image::{Rgb, RgbImage};

/// Which planes a frame has.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// Pixels across and down to a chroma sample, unless it is grey.
    chroma: Option<(usize, usize)>,
    bits: u32,
    alpha: bool,
    /// Its chroma lies between two pixels, as in JPEG.
    pub is_centred: bool,
}

impl Layout {
    /// By its name in a Y4M header.
    pub fn named(name: &str) -> Option<Self> {
        let kinds = [
            ("mono", None),
            ("411", Some((4, 1))),
            ("420", Some((2, 2))),
            ("422", Some((2, 1))),
            ("440", Some((1, 2))),
            ("444", Some((1, 1))),
        ];
        let (rest, chroma) = kinds
            .into_iter()
            .find_map(|(kind, chroma)| Some((name.strip_prefix(kind)?, chroma)))?;
        let bits = match rest {
            "" | "jpeg" | "mpeg2" | "paldv" | "alpha" => 8,
            _ => rest
                .trim_start_matches('p')
                .parse()
                .ok()
                .filter(|bits| (8..=16).contains(bits))?,
        };
        Some(Self {
            chroma,
            bits,
            alpha: rest == "alpha",
            is_centred: ["420", "420jpeg"].contains(&name),
        })
    }
}

/// All that is needed to read a frame's bytes.
pub struct Planes {
    pub width: usize,
    pub height: usize,
    pub layout: Layout,
    pub full_range: bool,
}

impl Planes {
    fn sample_bytes(&self) -> usize {
        self.layout.bits.div_ceil(8) as usize
    }

    fn chroma_size(&self) -> (usize, usize) {
        let size = |(across, down): (usize, usize)| {
            (self.width.div_ceil(across), self.height.div_ceil(down))
        };
        self.layout.chroma.map_or((0, 0), size)
    }

    pub fn frame_bytes(&self) -> usize {
        let (width, height) = self.chroma_size();
        let whole = self.width * self.height * (1 + usize::from(self.layout.alpha));
        (whole + 2 * width * height) * self.sample_bytes()
    }

    /// From `frame_bytes` of them. What is transparent lies on black.
    pub fn decode(&self, bytes: &[u8], interlaced: bool) -> RgbImage {
        let wide = self.sample_bytes() == 2;
        let unit = match self.full_range {
            true => f64::from((1 << self.layout.bits) - 1) / 255.0,
            false => f64::from(1 << (self.layout.bits - 8)),
        };
        let sample = |index: usize| match wide {
            true => f64::from(u16::from_le_bytes([bytes[2 * index], bytes[2 * index + 1]])),
            false => f64::from(bytes[index]),
        };
        let (luma_samples, (chroma_width, chroma_rows)) =
            (self.width * self.height, self.chroma_size());
        let chroma_samples = chroma_width * chroma_rows;
        let pixel = |x: u32, y: u32| {
            let (x, y) = (x as usize, y as usize);
            let mut luma = sample(y * self.width + x) / unit;
            let mut chroma = [0.0; 2];
            if let Some((across, down)) = self.layout.chroma {
                // In interlaced 4:2:0, each field has its own chroma rows.
                let row = if down == 2 && interlaced {
                    y / 4 * 2 + y % 2
                } else {
                    y / down
                };
                let at = luma_samples + row.min(chroma_rows - 1) * chroma_width + x / across;
                let middle = f64::from(1 << (self.layout.bits - 1));
                chroma = [at, at + chroma_samples].map(|at| (sample(at) - middle) / unit);
            }
            if self.full_range {
                (luma, chroma) = (
                    16.0 + luma * 219.0 / 255.0,
                    chroma.map(|c| c * 224.0 / 255.0),
                );
            }
            let mut codes = [luma - 16.0, chroma[0], chroma[1]];
            if self.layout.alpha {
                let alpha = sample(luma_samples + 2 * chroma_samples + y * self.width + x) / 255.0;
                codes = codes.map(|code| code * alpha);
            }
            Rgb([codes[0] + 16.0, codes[1] + 128.0, codes[2] + 128.0]
                .map(|code| (code + 0.5) as u8))
        };
        RgbImage::from_fn(self.width as u32, self.height as u32, pixel)
    }
}
