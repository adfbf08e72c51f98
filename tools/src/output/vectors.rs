//! Edges as SVG.

use lartvio_host::Size;
use std::fmt::Write;

/// Each run of set bits, as its start and length.
fn runs(length: usize, is_set: impl Fn(usize) -> bool) -> impl Iterator<Item = (usize, usize)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = (at..length).find(|n| is_set(*n))?;
        at = (start..length).find(|n| !is_set(*n)).unwrap_or(length);
        Some((start, at - start))
    })
}

/// One unit is a pixel, and the lines lie between pixels. Edges in a row are one line.
pub fn svg(edges: &[u8], size: Size) -> Vec<u8> {
    let (width, height) = (size.width as usize, size.height as usize);
    let mut path = String::new();
    for y in 0..height {
        for (x, length) in runs(width, |x| edges[y * width + x] & 1 != 0) {
            let _ = writeln!(path, "M{x} {}h{length}", y + 1);
        }
    }
    for x in 0..width {
        for (y, length) in runs(height, |y| edges[y * width + x] & 2 != 0) {
            let _ = writeln!(path, "M{} {y}v{length}", x + 1);
        }
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n\
         <path fill=\"none\" stroke=\"black\" stroke-width=\"0.6\" stroke-linecap=\"square\" d=\"\n{path}\"/>\n</svg>\n"
    )
    .into_bytes()
}
