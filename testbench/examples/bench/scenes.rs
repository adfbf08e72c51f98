//! What small screens show, as frames of RGB565.

use fastrand::Rng;

const INK: u16 = 0xFFFF;
const PAPER: u16 = 0x0010;

/// Draws frame `n` of a screen of this width and height.
pub type Scene = fn(usize, usize, usize) -> Vec<u16>;

pub const ALL: [(&str, Scene); 4] = [
    ("a blinking cursor", cursor),
    ("a clock", clock),
    ("scrolling text", text),
    ("video", video),
];

fn drawn(width: usize, height: usize, pixel: impl Fn(usize, usize) -> u16) -> Vec<u16> {
    (0..width * height)
        .map(|at| pixel(at % width, at / width))
        .collect()
}

fn inked(is_inked: bool) -> u16 {
    [PAPER, INK][usize::from(is_inked)]
}

/// Ragged lines of words, in 8x16 glyphs of which a third is ink. It moves up a line a frame.
fn text(width: usize, height: usize, n: usize) -> Vec<u16> {
    let draw = |seed: usize, below: usize| Rng::with_seed(seed as u64).usize(..below);
    drawn(width, height, |x, y| {
        let (line, cell, row) = (y / 16 + n, x / 8, y % 16);
        let letter = draw(1000 * line + cell, 32);
        let is_letter = cell < draw(line, width / 8) && letter < 26;
        inked(
            is_letter
                && x % 8 < 7
                && (3..13).contains(&row)
                && draw(128 * letter + 8 * row + x % 8, 3) == 0,
        )
    })
}

/// A block of 8x16 that inverts the text.
fn cursor(width: usize, height: usize, n: usize) -> Vec<u16> {
    let mut pixels = text(width, height, 0);
    for at in (0..128 * (n % 2)).map(|k| (96 + k / 8) * width + 80 + k % 8) {
        pixels[at] ^= INK ^ PAPER;
    }
    pixels
}

/// Six digits of seven segments, each 24x48, from 09:59:58 on.
fn clock(width: usize, height: usize, n: usize) -> Vec<u16> {
    const SEGMENTS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];
    /// Left, top, width and height.
    const PLACES: [[usize; 4]; 7] = [
        [4, 0, 16, 4],
        [20, 4, 4, 18],
        [20, 26, 4, 18],
        [4, 44, 16, 4],
        [0, 26, 4, 18],
        [0, 4, 4, 18],
        [4, 22, 16, 4],
    ];
    let seconds = 10 * 3600 - 2 + n;
    let digits = [seconds / 3600, seconds / 60 % 60, seconds % 60].map(|two| [two / 10, two % 10]);
    drawn(width, height, |x, y| {
        let (x, y) = (x.wrapping_sub(16), y.wrapping_sub(40));
        let lit = digits
            .as_flattened()
            .get(x / 36)
            .map_or(0, |digit| SEGMENTS[*digit]);
        let covers = |[left, top, wide, high]: [usize; 4]| {
            (left..left + wide).contains(&(x % 36)) && (top..top + high).contains(&y)
        };
        inked((0..7).any(|segment| lit >> segment & 1 == 1 && covers(PLACES[segment])))
    })
}

/// A slow pan over soft waves, with a camera's noise.
fn video(width: usize, height: usize, n: usize) -> Vec<u16> {
    drawn(width, height, |x, y| {
        let mut noise = Rng::with_seed(((n * height + y) * width + x) as u64);
        let (x, y) = ((x + 2 * n) as f32, y as f32);
        let [r, g, b] = [37.0, 53.0, 71.0].map(|length: f32| {
            (128.0 + 100.0 * (x / length).sin() * (y / length).cos()) as u16 + noise.u16(..6)
        });
        r >> 3 << 11 | g >> 2 << 5 | b >> 3
    })
}
