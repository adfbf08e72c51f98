//! Zikmund's (2009) block sums, from the rules in the manual.

use image::{GrayImage, RgbImage};
use lartvio_host::{Phase, Rect, Size, Statistics, StatisticsOptions};

/// The blocks of a frame, row by row.
fn blocks(size: Size, double: bool) -> impl Iterator<Item = Rect> {
    let (rows, squat) = if double { (12, 2) } else { (6, 1) };
    let [across, down] = [size.width / 8, size.height / rows].map(|room| room - room % 2);
    let fits =
        |side: &u32| *side <= across && *side / squat <= down && side.is_multiple_of(2 * squat);
    let side = (1..=64).rfind(fits).expect("room for a block");
    (0..8 * rows).map(move |n| Rect::new(side, side / squat, n % 8 * across, n / 8 * down))
}

/// `sample` gives a pixel's red, green or blue, if it has that. The divisors are for six rows.
fn sums(
    size: Size,
    options: StatisticsOptions,
    divisors: [u32; 4],
    sample: impl Fn(u32, u32, usize) -> Option<u8>,
) -> Vec<[u32; 4]> {
    let of_block = |block: Rect| {
        let mut totals = [0; 4];
        for y in block.y..block.y + block.size.height {
            let line = |colour: usize| {
                Vec::from_iter(
                    (block.x..block.x + block.size.width).filter_map(|x| sample(x, y, colour)),
                )
            };
            for (colour, total) in totals[..3].iter_mut().enumerate() {
                *total += line(colour).into_iter().map(u32::from).sum::<u32>();
            }
            for greens in line(1).chunks_exact(2 + usize::from(options.spread)) {
                totals[3] += u32::from(greens[0].abs_diff(greens[greens.len() - 1]));
            }
        }
        [0, 1, 2, 3].map(|n| totals[n] / (divisors[n] >> u32::from(options.double)))
    };
    blocks(size, options.double).map(of_block).collect()
}

pub fn of_rgb(pixels: &RgbImage, options: StatisticsOptions) -> Vec<[u32; 4]> {
    let size = Size::new(pixels.width(), pixels.height());
    sums(size, options, [16, 16, 16, 8], |x, y, colour| {
        Some(pixels.get_pixel(x, y)[colour])
    })
}

pub fn of_mosaic(bytes: &GrayImage, options: StatisticsOptions) -> Vec<[u32; 4]> {
    let pattern = match options.phase {
        Phase::Gb => b"GBRG",
        Phase::Gr => b"GRBG",
        Phase::Rg => b"RGGB",
        _ => b"BGGR",
    };
    let size = Size::new(bytes.width(), bytes.height());
    sums(size, options, [4, 8, 4, 4], |x, y, colour| {
        (pattern[(y % 2 * 2 + x % 2) as usize] == b"RGB"[colour]).then(|| bytes.get_pixel(x, y)[0])
    })
}

/// In the same form.
pub fn given(statistics: &Statistics) -> Vec<[u32; 4]> {
    let blocks = statistics.blocks().iter();
    Vec::from_iter(
        blocks.map(|block| [block.red, block.green, block.blue, block.focus].map(u32::from)),
    )
}
