//! Baumann's (2001) edges, from the rules in the manual.

use image::GrayImage;
use lartvio_host::{EdgeFilter, EdgeOptions};
use std::collections::HashSet;

/// Where pixels meet. Pixel x, y has the corner x, y at its top left.
pub type Corner = (i32, i32);
/// From its top or left end to the other.
pub type Edge = [Corner; 2];

pub fn below((x, y): (i32, i32)) -> Edge {
    [(x, y + 1), (x + 1, y + 1)]
}

pub fn right_of((x, y): (i32, i32)) -> Edge {
    [(x + 1, y), (x + 1, y + 1)]
}

fn sides((x, y): (i32, i32)) -> [Edge; 4] {
    [
        below((x, y)),
        right_of((x, y)),
        below((x, y - 1)),
        right_of((x - 1, y)),
    ]
}

/// The four that end there.
fn meeting_at((x, y): Corner) -> [Edge; 4] {
    let here = (x, y);
    [
        [(x - 1, y), here],
        [here, (x + 1, y)],
        [(x, y - 1), here],
        [here, (x, y + 1)],
    ]
}

/// Whether any other edge shares an end with these.
fn touch_another(own: &[Edge], is_set: &dyn Fn(Edge) -> bool) -> bool {
    let near = own.iter().flatten().flat_map(|end| meeting_at(*end));
    near.filter(|edge| !own.contains(edge)).any(is_set)
}

pub fn is_single(edge: Edge, is_set: &dyn Fn(Edge) -> bool) -> bool {
    !touch_another(&[edge], is_set)
}

/// The pattern filter clears such a pixel's sides.
pub fn is_alone(pixel: (i32, i32), is_set: &dyn Fn(Edge) -> bool) -> bool {
    !touch_another(&sides(pixel), is_set)
}

/// A field's nodes after so many rounds, by row.
fn smoothed(luma: &GrayImage, options: EdgeOptions, rounds: u32) -> Vec<Vec<i32>> {
    let row = |row: &[u8]| Vec::from_iter(row.iter().map(|y| 16 * i32::from(*y)));
    let own = Vec::from_iter(luma.chunks(luma.width() as usize).map(row));
    let mut nodes = own.clone();
    for _ in (0..rounds).filter(|_| options.pull > 0) {
        let old = nodes.clone();
        for (x, y, _) in luma.enumerate_pixels() {
            let (x, y) = (x as usize, y as usize);
            let near = [
                (x.wrapping_sub(1), y),
                (x + 1, y),
                (x, y.wrapping_sub(1)),
                (x, y + 1),
            ];
            let differences = near
                .into_iter()
                .filter_map(|(nx, ny)| Some(old.get(ny)?.get(nx)? - old[y][x]));
            let closed: i32 = differences
                .filter(|one| one.abs() <= 16 * i32::from(options.threshold))
                .sum();
            nodes[y][x] += (i32::from(options.pull) * (own[y][x] - old[y][x]) + closed) >> 3;
        }
    }
    nodes
}

/// One field's edges, a byte a pixel.
pub fn of_field(luma: &GrayImage, options: EdgeOptions, rounds: u32) -> Vec<u8> {
    let nodes = smoothed(luma, options, rounds);
    let node = |(x, y): (i32, i32)| nodes.get(y as usize)?.get(x as usize);
    let pixels = || {
        luma.enumerate_pixels()
            .map(|(x, y, _)| (x as i32, y as i32))
    };
    // Each of a pixel's two edges, with the pixel on its other side.
    let links = |(x, y): (i32, i32)| [(below((x, y)), (x, y + 1)), (right_of((x, y)), (x + 1, y))];
    let mut found = HashSet::new();
    for pixel in pixels() {
        for (edge, other) in links(pixel) {
            let difference = node(pixel)
                .zip(node(other))
                .map_or(0, |(a, b)| (a - b).abs());
            found.extend((difference > 16 * i32::from(options.threshold)).then_some(edge));
        }
    }
    let is_set = |edge: Edge| found.contains(&edge);
    let byte = |pixel: (i32, i32)| {
        let [down, across] = links(pixel).map(|(edge, other)| {
            is_set(edge)
                && match options.filter {
                    EdgeFilter::Single => !is_single(edge, &is_set),
                    EdgeFilter::Pattern => !is_alone(pixel, &is_set) && !is_alone(other, &is_set),
                    _ => true,
                }
        });
        u8::from(down) | u8::from(across) << 1
    };
    pixels().map(byte).collect()
}

/// The same for a frame of one field or two.
pub fn of_frame(luma: &GrayImage, fields: u32, options: EdgeOptions, rounds: u32) -> Vec<u8> {
    let (width, height) = luma.dimensions();
    let each = Vec::from_iter((0..fields).map(|field| {
        let lines = (height - field).div_ceil(fields);
        let own = GrayImage::from_fn(width, lines, |x, y| *luma.get_pixel(x, fields * y + field));
        of_field(&own, options, rounds)
    }));
    let byte =
        |(x, y, _): (u32, u32, _)| each[(y % fields) as usize][(y / fields * width + x) as usize];
    luma.enumerate_pixels().map(byte).collect()
}
