//! `console OUT.656`: a made-up game's screen, as a decoder gives a console's 240p.

use lartvio_host::Standard;
use lartvio_sim::video::{Lines, Picture};

const HERO: [&str; 16] = [
    "     kkkkkk     ",
    "   kkwwwwwwkk   ",
    "  kwwwwwwwwwwk  ",
    "  kwwkkkkkkkwk  ",
    "  kwkccccwwckk  ",
    "  kwkcccccwckk  ",
    "  kwwkkkkkkkwk  ",
    "   kkwwwwwwkk   ",
    " kkokkkkkkkkokk ",
    "kwwkooooooookwwk",
    "kwwkoowwwwookwwk",
    " kkkooooooookkk ",
    "   koookkoook   ",
    "   kook  kook   ",
    "  kwwwk  kwwwk  ",
    "  kkkkk  kkkkk  ",
];
const TITLE: [&str; 5] = [
    "www w w www www",
    "  w w w w w w w",
    "www www w w www",
    "w     w w w w  ",
    "www   w www w  ",
];

fn sprite(rows: &[&str], [left, top, zoom]: [usize; 3], x: usize, y: usize) -> Option<[u8; 3]> {
    let row = rows.get(y.checked_sub(top)? / zoom)?;
    match row.as_bytes().get(x.checked_sub(left)? / zoom)? {
        b'k' => Some([20, 20, 40]),
        b'w' => Some([240, 240, 240]),
        b'c' => Some([70, 200, 230]),
        b'o' => Some([240, 130, 40]),
        _ => None,
    }
}

/// Of 360x240.
fn scene(x: usize, y: usize) -> [u8; 3] {
    let hill = |period: usize, base: usize| {
        y / 4 * 4 + (x / 4 * 4 % period).abs_diff(period / 2) * 2 / 3 > base
    };
    let is_ledge = (216..312).contains(&x) && (128..144).contains(&y);
    let is_mortar = y % 8 == 7 || (x + y / 8 % 2 * 8) % 16 == 15;
    let sprites = sprite(&HERO, [104, 144, 3], x, y).or(sprite(&TITLE, [24, 20, 4], x, y));
    sprites.unwrap_or(match y {
        192..200 => [70, 190, 70],
        _ if (y >= 200 || is_ledge) && is_mortar => [70, 35, 25],
        _ if y >= 200 || is_ledge => [190, 100, 55],
        _ if hill(104, 184) => [40, 110, 90],
        _ if hill(216, 160) => [90, 80, 150],
        _ if x.abs_diff(290).pow(2) * 4 / 5 + y.abs_diff(56).pow(2) < 500 => [250, 225, 120],
        _ => {
            [40 + y / 16 * 20, 50 + y / 16 * 10, 130 + y / 16 * 3].map(|level| level.min(240) as u8)
        }
    })
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("usage: console OUT.656")?;
    let rgb = Vec::from_iter((0..720 * 240).flat_map(|n| scene(n % 720 / 2, n / 720)));
    let (picture, lines) = (Picture::from_rgb(720, 240, &rgb), Lines::of(Standard::Ntsc));
    let (mut bytes, mut line) = (Vec::new(), Vec::new());
    // 262 lines of the first field, again and again.
    for number in [4; 3]
        .into_iter()
        .chain(4..=262)
        .cycle()
        .skip(3)
        .take(4 * 262)
    {
        lines.black_line(number, &mut line);
        if let Some(row) = lines.row(number) {
            line[lines.picture_at()..].copy_from_slice(picture.line(row / 2));
        }
        bytes.extend(&line);
    }
    Ok(std::fs::write(path, bytes)?)
}
