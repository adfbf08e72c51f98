//! A frame on its way between a file and the board.

mod colours;
pub mod hsv;
mod planes;

use image::{Rgb, RgbImage};
use lartvio_host::{ColourMatrix, Format, Size};
use lartvio_sim::video::Picture;
use lartvio_sim::{bt601, matrix};

/// What a frame's three channels are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    Rgb,
    /// Studio range.
    YCbCr,
    /// Y as in `YCbCr`, which a picture file shows unchanged.
    Grey,
}

/// How a frame's rows lie in time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scan {
    /// All at once, or nothing is known.
    Progressive,
    TopFirst,
    BottomFirst,
}

/// Three channels at full resolution.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub pixels: RgbImage,
    pub model: Model,
    /// What its YCbCr stands for, or what its RGB becomes. At first it is the one for its size.
    pub matrix: ColourMatrix,
    /// Its file has chroma between two pixels, where 4:2:2 has it on the first.
    pub has_centred_chroma: bool,
    /// Width over height, as it is meant to be seen.
    pub aspect: f64,
    /// Its file says that its pixels are not square.
    pub anamorphic: bool,
    pub scan: Scan,
}

impl Frame {
    /// A frame with square pixels.
    pub fn new(pixels: RgbImage, model: Model) -> Self {
        let aspect = f64::from(pixels.width()) / f64::from(pixels.height());
        Self {
            matrix: ColourMatrix::for_size(pixels.width(), pixels.height()),
            has_centred_chroma: false,
            pixels,
            model,
            aspect,
            anamorphic: false,
            scan: Scan::Progressive,
        }
    }

    /// From a buffer's bytes, with no padding between lines. HSV becomes RGB, and edges black lines on white.
    pub fn from_memory(bytes: &[u8], size: Size, format: Format) -> Self {
        Self::from_fields(bytes, size, format, false)
    }

    /// The same for a frame that may be `woven` of two fields, which in 4:2:0 share no chroma.
    pub fn from_fields(bytes: &[u8], size: Size, format: Format, woven: bool) -> Self {
        let step = format.bytes() as usize;
        let pixel = |x: u32, y: u32| {
            let at = (y * size.width + x) as usize * step;
            let (p, pair) = (&bytes[at..], &bytes[at / 4 * 4..]);
            Rgb(match format {
                Format::Bgr24 | Format::Xbgr32 => [p[2], p[1], p[0]],
                Format::Rgb565 => {
                    let (r, g, b) = (p[1] >> 3, p[1] << 5 >> 2 | p[0] >> 5, p[0] & 31);
                    [r << 3 | r >> 2, g << 2 | g >> 4, b << 3 | b >> 2]
                }
                Format::Rgb555 => {
                    let word = u16::from_le_bytes([p[0], p[1]]);
                    [10, 5, 0]
                        .map(|shift| (word >> shift & 31) as u8)
                        .map(|level| level << 3 | level >> 2)
                }
                Format::Hsv24 => hsv::to_rgb([p[0], p[1], p[2]]),
                Format::Edges => [if p[0] == 0 { 255 } else { 0 }; 3],
                Format::Uyvy => [p[1], pair[0], pair[2]],
                Format::Yuyv => [p[0], pair[1], pair[3]],
                Format::Rgb24 => [p[0], p[1], p[2]],
                _ => [p[step - 1], 128, 128],
            })
        };
        let model = match format {
            _ if format.comes_from_rgb() || format == Format::Edges => Model::Rgb,
            _ if format.is_paired() => Model::YCbCr,
            _ => Model::Grey,
        };
        let pixels = match format.is_planar() {
            true => planes::read(bytes, size, format, woven),
            false => RgbImage::from_fn(size.width, size.height, pixel),
        };
        Self {
            aspect: 4.0 / 3.0,
            ..Self::new(pixels, model)
        }
    }

    /// What a screen showed: its RGB if it took that, and otherwise its codes.
    pub fn from_picture(picture: &Picture) -> Self {
        let size = Size::new(picture.width as u32, picture.height as u32);
        match picture.rgb() {
            Some(rgb) => Self::from_memory(rgb, size, Format::Rgb24),
            None => Self::from_memory(&picture.uyvy, size, Format::Uyvy),
        }
    }

    pub fn size(&self) -> Size {
        Size::new(self.pixels.width(), self.pixels.height())
    }

    /// Unrounded Y, Cb and Cr. Past the right edge, the last pixel again.
    pub fn ycbcr(&self, x: usize, y: usize) -> [f64; 3] {
        let channels = self
            .pixels
            .get_pixel((x as u32).min(self.pixels.width() - 1), y as u32)
            .0;
        match self.model {
            Model::Rgb => matrix::to_ycbcr(self.matrix, channels),
            _ => channels.map(f64::from),
        }
    }

    pub fn rgb(&self) -> RgbImage {
        let mut rgb = self.pixels.clone();
        if self.model != Model::Rgb {
            rgb.pixels_mut()
                .for_each(|pixel| pixel.0 = bt601::rounded(matrix::to_rgb(self.matrix, pixel.0)));
        }
        rgb
    }

    /// As a buffer's bytes, with no padding between lines.
    pub fn to_memory(&self, format: Format) -> Vec<u8> {
        self.to_fields(format, false)
    }

    /// The same, perhaps `woven` of two fields. It does not find edges.
    pub fn to_fields(&self, format: Format, woven: bool) -> Vec<u8> {
        let from_rgb = |pack: fn([u8; 3]) -> [u8; 4]| -> Vec<u8> {
            self.rgb()
                .pixels()
                .flat_map(|pixel| pack(pixel.0).into_iter().take(format.bytes() as usize))
                .collect()
        };
        match format {
            Format::Rgb24 => self.rgb().into_raw(),
            Format::Bgr24 | Format::Xbgr32 => from_rgb(|[r, g, b]| [b, g, r, 0xFF]),
            Format::Rgb565 => from_rgb(|[r, g, b]| [g >> 2 << 5 | b >> 3, r & 0xF8 | g >> 5, 0, 0]),
            Format::Rgb555 => {
                from_rgb(|[r, g, b]| [g >> 3 << 5 | b >> 3, r >> 3 << 2 | g >> 6, 0, 0])
            }
            Format::Hsv24 => from_rgb(|rgb| {
                let [hue, saturation, value] = hsv::from_rgb(rgb).map(|exact| exact.round() as u8);
                [hue % 180, saturation, value, 0]
            }),
            _ if format.is_planar() => {
                planes::write(&self.pairs(format.chroma_lines() == 1), format, woven)
            }
            Format::Uyvy => self.pairs(true).uyvy,
            Format::Yuyv => self
                .pairs(true)
                .uyvy
                .chunks_exact(2)
                .flat_map(|pixel| [pixel[1], pixel[0]])
                .collect(),
            _ => {
                let luma = |(x, y, _): (u32, u32, _)| {
                    bt601::rounded(self.ycbcr(x as usize, y as usize))[0]
                };
                let widen = |y: u8| [0, y].into_iter().skip(2 - format.bytes() as usize);
                self.pixels
                    .enumerate_pixels()
                    .map(luma)
                    .flat_map(widen)
                    .collect()
            }
        }
    }
}
