//! What the light, the exposure and the gains do to a sensor's picture.
//!
//! The picture in front of it is what a light of 1 gives with the settings after reset. The sensor's
//! own loops are not modelled: while one is on, its settings are those.

use super::controls::USUAL_CURVE;

const GAIN: usize = 0x00;
const BLUE: usize = 0x01;
const RED: usize = 0x02;
const COM1: usize = 0x04;
const AECH: usize = 0x10;
const COM8: usize = 0x13;
/// COM8's own loops.
const AEC: u8 = 1;
const AWB: u8 = 2;
const AGC: u8 = 4;
const USUAL_LINES: f32 = 256.0;
/// The light at the corners of the gamma curve.
const CORNERS: [u8; 15] = [4, 8, 16, 32, 40, 48, 56, 64, 72, 80, 96, 112, 144, 176, 208];

pub fn reset(registers: &mut [u8; 256]) {
    (registers[AECH], registers[COM8]) = (0x40, 0x8F);
    (registers[RED], registers[BLUE]) = (0x80, 0x80);
}

/// Along the line through these corners, from 0 to 256.
fn along(value: f32, from: &[u8; 15], to: &[u8; 15]) -> f32 {
    let corner = |corners: &[u8; 15], n: usize| match n {
        0 => 0.0,
        16 => 256.0,
        _ => f32::from(corners[n - 1]),
    };
    let n = (1..16).take_while(|n| corner(from, *n) <= value).count();
    let part = (value - corner(from, n)) / (corner(from, n + 1) - corner(from, n));
    corner(to, n) + part * (corner(to, n + 1) - corner(to, n))
}

/// A frame's rows are exposed while the frame before is read out. So an exposure that is taken
/// over at one VSYNC shows after the next, a frame later than the gains do.
#[derive(Clone, Copy)]
pub struct Shutter {
    coming: f32,
    /// For R, G and B of this frame.
    factors: [f32; 3],
}

impl Default for Shutter {
    fn default() -> Self {
        Self {
            coming: 1.0,
            factors: [1.0; 3],
        }
    }
}

impl Shutter {
    /// At VSYNC.
    pub fn next_frame(&mut self, registers: &[u8; 256], light: [f32; 3], frame_lines: usize) {
        let unless = |own_loop: u8, value: f32| match registers[COM8] & own_loop {
            0 => value,
            _ => 1.0,
        };
        let lines = usize::from(registers[AECH]) << 2 | usize::from(registers[COM1] & 3);
        let exposure = unless(AEC, lines.min(frame_lines - 2) as f32 / USUAL_LINES);
        let doubled = (1_u32 << (registers[GAIN] >> 4).count_ones()) as f32;
        let gain = unless(
            AGC,
            (1.0 + f32::from(registers[GAIN] & 15) / 16.0) * doubled,
        );
        let [red, blue] = [RED, BLUE].map(|index| unless(AWB, f32::from(registers[index]) / 128.0));
        let all = std::mem::replace(&mut self.coming, exposure) * gain;
        self.factors = [light[0] * red, light[1], light[2] * blue].map(|factor| factor * all);
    }

    /// For each colour, what each level becomes; or `None` if all stay. A raw level is light itself.
    pub fn tables(&self, is_raw: bool) -> Option<Box<[[u8; 256]; 3]>> {
        let level = |before: usize, factor: f32| match is_raw {
            true => before as f32 * factor,
            false => {
                let light = along(before as f32, &USUAL_CURVE, &CORNERS);
                along(light * factor, &CORNERS, &USUAL_CURVE)
            }
        };
        let table = |factor: f32| std::array::from_fn(|before| level(before, factor).round() as u8);
        (self.factors != [1.0; 3]).then(|| Box::new(self.factors.map(table)))
    }
}
