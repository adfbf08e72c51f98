//! The area filter, from the manual's rules: exactly as the logic rounds, and in floating point.

use image::{Rgb, RgbImage};

/// Where a picture's rows lie among the lines that they are made of. The unit is a line.
#[derive(Clone, Copy, Debug)]
pub struct Areas {
    pub rows: u32,
    /// Where the first row's area begins, from one to the next, and the height of each.
    pub top: f64,
    pub pitch: f64,
    pub height: f64,
}

impl Areas {
    pub fn of_picture(lines: u32, rows: u32) -> Self {
        let pitch = f64::from(lines) / f64::from(rows);
        Self {
            rows,
            top: 0.0,
            pitch,
            height: pitch,
        }
    }

    /// Of rows that are made of one field of a frame of so many lines. The first is centred at `middle`
    /// in the frame, and the next so many of its lines further.
    pub fn in_field(field: u32, rows: u32, middle: f64, lines: f64, is_linear: bool) -> Self {
        let (pitch, middle) = (lines / 2.0, (middle + 0.5 - f64::from(field)) / 2.0);
        let height = if is_linear { 1.0 } else { pitch };
        Self {
            rows,
            top: middle - height / 2.0,
            pitch,
            height,
        }
    }
}

/// Each pixel's mean in sixteenths, with half a level added. Edges lie on 256ths of a pixel.
fn across(line: &[[u8; 3]], width: u32) -> Vec<[u32; 3]> {
    let step = (u64::from(width) << 20).div_ceil(line.len() as u64);
    let edge = |n: usize| (n as u64 * step) >> 12;
    let mut sums = vec![[128 + 8; 3]; width as usize + 1];
    for (n, sample) in line.iter().enumerate() {
        let (from, to) = (edge(n), edge(n + 1));
        let split = to.min((from / 256 + 1) * 256);
        for (pixel, weight) in [(from / 256, split - from), (from / 256 + 1, to - split)] {
            (0..3).for_each(|c| sums[pixel as usize][c] += weight as u32 * u32::from(sample[c]));
        }
    }
    sums[..width as usize]
        .iter()
        .map(|sum| sum.map(|sum| sum >> 4))
        .collect()
}

/// So many lines of `from` pixels become rows of `width`. Each line joins its row's mean so far, by its share in 256ths.
pub fn filtered(
    pixel: impl Fn(u32, u32) -> [u8; 3],
    from: u32,
    lines: u32,
    width: u32,
    areas: Areas,
) -> RgbImage {
    // Far less than the smallest distance between two edges.
    const TIE: f64 = 1e-7;
    let (mut out, mut row, mut means) = (RgbImage::new(width, areas.rows), 0, Vec::new());
    for y in 0..lines {
        let line = across(&Vec::from_iter((0..from).map(|x| pixel(x, y))), width);
        let above = f64::from(y) - (areas.top + f64::from(row) * areas.pitch);
        let share = match y {
            0 => 0,
            _ => {
                (256.0 * above / (above + 1.0).min(areas.height) + 0.5 + TIE) as u32
                    * u32::from(above > 0.0)
            }
        };
        let share = share.min(255);
        means.resize(line.len(), [0; 3]);
        for (mean, own) in means.iter_mut().zip(&line) {
            *mean = [0, 1, 2].map(|c| (share * mean[c] + (256 - share) * own[c] + 128) >> 8);
        }
        if above + 1.0 + TIE >= areas.height || lines - y == areas.rows - row {
            (0..)
                .zip(&means)
                .for_each(|(x, mean)| out.put_pixel(x, row, Rgb(mean.map(|one| (one >> 4) as u8))));
            (row, means) = (row + 1, line);
        }
    }
    assert_eq!(row, areas.rows);
    out
}

/// The mean over each pixel's area, rounded only at the end.
pub fn in_floating_point(picture: &RgbImage, width: u32, height: u32) -> RgbImage {
    let shares = |at: u32, from: u32, to: u32| {
        let [top, bottom] = [at, at + 1].map(|at| f64::from(at) * f64::from(from) / f64::from(to));
        let share =
            move |n: u32| (bottom.min(f64::from(n + 1)) - top.max(n.into())) / (bottom - top);
        (top as u32..(bottom.ceil() as u32).min(from)).map(move |n| (n, share(n)))
    };
    RgbImage::from_fn(width, height, |x, y| {
        Rgb([0, 1, 2].map(|c| {
            let line = |(y, down): (u32, f64)| {
                let terms = shares(x, picture.width(), width)
                    .map(|(x, share)| share * f64::from(picture.get_pixel(x, y)[c]));
                down * terms.sum::<f64>()
            };
            shares(y, picture.height(), height)
                .map(line)
                .sum::<f64>()
                .round() as u8
        }))
    })
}
