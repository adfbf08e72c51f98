//! Planar formats, without padding.

use image::{Rgb, RgbImage};
use lartvio_host::{Format, Layout, Size};
use lartvio_sim::video::Picture;

/// The line of chroma that a row has. In a `woven` frame each field has its own.
fn chroma_row(format: Format, row: usize, woven: bool) -> usize {
    match (format.chroma_lines(), woven) {
        (1, _) => row,
        (_, false) => row / 2,
        (_, true) => row / 4 * 2 + row % 2,
    }
}

/// Where a pair's Cb (0) or Cr (1) lies.
fn chroma_at(size: Size, format: Format, colour: usize, pair: usize, row: usize) -> usize {
    let chroma = Layout::new(size, format).chroma;
    let (lines, bytes) = (chroma.lines as usize, chroma.line_bytes as usize);
    let within = match chroma.planes {
        1 => row * bytes + 2 * pair + colour,
        _ => (colour * lines + row) * bytes + pair,
    };
    (size.width * size.height) as usize + within
}

/// Y, Cb and Cr of each pixel.
pub fn read(bytes: &[u8], size: Size, format: Format, woven: bool) -> RgbImage {
    RgbImage::from_fn(size.width, size.height, |x, y| {
        let row = chroma_row(format, y as usize, woven);
        let [cb, cr] =
            [0, 1].map(|colour| bytes[chroma_at(size, format, colour, x as usize / 2, row)]);
        Rgb([bytes[(y * size.width + x) as usize], cb, cr])
    })
}

/// Rows that share chroma get their mean, rounded up.
pub fn write(picture: &Picture, format: Format, woven: bool) -> Vec<u8> {
    let size = Size::new(picture.width as u32, picture.height as u32);
    let mut sums = vec![0; Layout::new(size, format).frame_bytes() as usize];
    let sharing = format.chroma_lines();
    for y in 0..picture.height {
        for x in 0..picture.width {
            let pixel = picture.pixel(x, y).map(u32::from);
            sums[y * picture.width + x] = pixel[0] * sharing;
            sums[chroma_at(size, format, x % 2, x / 2, chroma_row(format, y, woven))] +=
                pixel[1 + x % 2];
        }
    }
    Vec::from_iter(sums.into_iter().map(|sum| sum.div_ceil(sharing) as u8))
}
