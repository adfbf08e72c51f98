//! A textbook decoder in floating point: a delay line and a notch for PAL, and a comb of two lines for NTSC.

use super::hacktv::{self, Recording};
use image::RgbImage;
use std::f64::consts::{FRAC_PI_4, PI, TAU};

const SAMPLE_MHZ: f64 = 13.5;
const CHROMA_MHZ: f64 = 1.3;
const REACH: i32 = 12;

fn low_pass(samples: &[f64]) -> Vec<f64> {
    let weight = |tap: i32| {
        let x = TAU * CHROMA_MHZ / SAMPLE_MHZ * f64::from(tap);
        let window = 1.0 + (PI * f64::from(tap) / f64::from(REACH + 1)).cos();
        window * if tap == 0 { 1.0 } else { x.sin() / x }
    };
    let weights = Vec::from_iter((-REACH..=REACH).map(weight));
    let at = |n: usize| {
        let near = (n..).map(|n| samples.get(n.wrapping_sub(REACH as usize)).unwrap_or(&0.0));
        near.zip(&weights)
            .map(|(sample, weight)| sample * weight)
            .sum::<f64>()
            / weights.iter().sum::<f64>()
    };
    (0..samples.len()).map(at).collect()
}

struct Line {
    samples: Vec<f64>,
    /// The waves of U and of V, and what they carry.
    waves: [Vec<f64>; 2],
    chroma: [Vec<f64>; 2],
}

impl Line {
    fn of(recording: &Recording, row: u32, earlier: u32) -> Self {
        let step = TAU * recording.mode.subcarrier_mhz / SAMPLE_MHZ;
        let times = |samples: &[f64], wave: &[f64]| {
            low_pass(&Vec::from_iter(
                samples.iter().zip(wave).map(|(x, w)| 2.0 * x * w),
            ))
        };
        let waves = |length: usize, phase: f64, sign: f64| {
            let angles = (0..length).map(|n| step * n as f64 + phase);
            [
                angles.clone().map(f64::sin).collect::<Vec<_>>(),
                angles.map(|angle| sign * angle.cos()).collect(),
            ]
        };
        let burst = |samples: &[f64]| {
            let [u, v] =
                waves(120, 0.0, 1.0).map(|wave| times(samples, &wave)[86..94].iter().sum::<f64>());
            v.atan2(u)
        };
        let samples = recording.line(row, earlier);
        let (own, length) = (burst(&samples), samples.len());
        // A PAL burst that lies behind the line before's has V upright.
        let turned = own - burst(&recording.line(row, earlier + 1)) - step * length as f64;
        let (sign, expected) = match (recording.mode.alternates, turned.sin() < 0.0) {
            (false, _) => (1.0, PI),
            (true, true) => (1.0, PI - FRAC_PI_4),
            (true, false) => (-1.0, PI + FRAC_PI_4),
        };
        let waves = waves(length, own - expected, sign);
        Self {
            chroma: [0, 1].map(|n| times(&samples, &waves[n])),
            samples,
            waves,
        }
    }
}

pub fn decode(recording: &Recording) -> RgbImage {
    hacktv::frame(recording.mode.standard, |row| {
        let [own, above] = [0, 1].map(|earlier| Line::of(recording, row, earlier));
        let pixels = Vec::from_iter((0..own.samples.len()).map(|n| {
            let mean = [0, 1].map(|c| (own.chroma[c][n] + above.chroma[c][n]) / 2.0);
            let taken = |c: usize| {
                own.waves[c][n]
                    * if recording.mode.alternates {
                        own.chroma[c][n]
                    } else {
                        mean[c]
                    }
            };
            let y = own.samples[n] - taken(0) - taken(1);
            let (blue, red) = (y + mean[0] / 0.493, y + mean[1] / 0.877);
            [red, (y - 0.299 * red - 0.114 * blue) / 0.587, blue]
        }));
        [0, 1, 2].map(|colour| pixels.iter().map(|pixel| pixel[colour]).collect())
    })
}
