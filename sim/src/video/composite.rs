//! A composite video signal: made from a camera's pictures, or played from a recording.

use super::stream::Glitches;
use super::{Camera, Lines};
use crate::{Fault, Time};
use std::f32::consts::{FRAC_PI_4, PI, TAU};
use std::io::Read;

/// The rate at which the camera's signal is made: one sample a pixel.
const CAMERA_HZ: f64 = 13.5e6;
/// Lines sent before the first frame, for the receiver to find the sync tip and the porch.
const LEAD_IN: usize = 40;

/// The reconstruction filter. A shorter one would leave an image of the subcarrier at 9 MHz.
const TAPS: usize = 8;
const PHASES: usize = 256;

fn lanczos(phase: usize) -> [f32; TAPS] {
    let sinc = |x: f32| {
        if x == 0.0 {
            1.0
        } else {
            (PI * x).sin() / (PI * x)
        }
    };
    let half = (TAPS / 2) as f32;
    let weights: [f32; TAPS] = std::array::from_fn(|tap| {
        let distance = tap as f32 + 1.0 - half - phase as f32 / PHASES as f32;
        sinc(distance) * sinc(distance / half)
    });
    weights.map(|weight| weight / weights.iter().sum::<f32>())
}

/// What a long cable or a tape does to the signal.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Impairments {
    /// Multiplies the whole signal.
    pub level: f32,
    /// The height in volts of a 10 Hz wander.
    pub drift: f32,
    /// RMS volts of white noise. 0.022 is 30 dB below the picture's range.
    pub noise: f32,
    /// Multiplies the line rate.
    pub speed: f64,
}

impl Default for Impairments {
    fn default() -> Self {
        Self {
            level: 1.0,
            drift: 0.0,
            noise: 0.0,
            speed: 1.0,
        }
    }
}

/// The levels of a standard, in volts from blanking.
#[derive(Clone, Copy)]
pub(super) struct Levels {
    pub sync: f32,
    pub black: f32,
    pub white: f32,
}

impl Levels {
    pub fn of(lines: &Lines) -> Self {
        match lines.count {
            525 => Self {
                sync: -40.0 / 140.0,
                black: 7.5 / 140.0,
                white: 100.0 / 140.0,
            },
            _ => Self {
                sync: -0.3,
                black: 0.0,
                white: 0.7,
            },
        }
    }
}

struct Recording {
    samples: Box<dyn Read>,
    hz: f64,
    /// The code of blanking level. 32,768 codes are a volt.
    blanking: f32,
}

/// The voltage on the video input.
pub struct Composite {
    /// The camera.
    pub camera: Camera,
    /// The camera sends a burst and chroma, not just luminance.
    pub colour: bool,
    /// Applied to camera and recording alike.
    pub impairments: Impairments,
    glitches: Glitches,
    drop_sync: bool,
    recording: Option<Recording>,
    played: bool,
    line: Vec<f32>,
    at: usize,
    kernel: Vec<[f32; TAPS]>,
    /// The last samples, and the place between the middle two.
    recent: [f32; TAPS],
    fraction: f64,
    wander: f32,
    subcarrier: f32,
}

impl Composite {
    /// A silent input.
    pub fn new(lines: Lines, seed: u64) -> Self {
        Self {
            camera: Camera::new(lines).with_lead_in(LEAD_IN),
            colour: false,
            impairments: Impairments::default(),
            glitches: Glitches::new(seed),
            drop_sync: false,
            recording: None,
            played: false,
            line: Vec::new(),
            at: 0,
            kernel: (0..PHASES).map(lanczos).collect(),
            recent: [0.0; TAPS],
            fraction: 0.0,
            wander: 0.0,
            subcarrier: 0.0,
        }
    }

    /// Plays signed 16-bit little-endian samples once. `blanking` is the code of 0 V.
    pub fn play_recording(&mut self, samples: Box<dyn Read>, hz: u32, blanking: i16) {
        self.recording = Some(Recording {
            samples,
            hz: hz.into(),
            blanking: blanking.into(),
        });
        (self.at, self.played) = (self.line.len(), false);
    }

    /// Whether a recording has been played to its end.
    pub fn recording_is_over(&self) -> bool {
        self.played
    }

    /// Takes a fault of the signal.
    pub fn inject(&mut self, now: Time, fault: Fault) {
        self.drop_sync |= fault == Fault::DropSync;
        if !self.camera.inject(fault) {
            self.glitches.inject(now, fault);
        }
    }

    /// The voltage after `elapsed` more time, and the offset that is part of it.
    #[inline]
    pub fn advance(&mut self, now: Time, elapsed: Time) -> (f32, f32) {
        let hz = self
            .recording
            .as_ref()
            .map_or(CAMERA_HZ, |recording| recording.hz);
        self.fraction += elapsed as f64 * 1e-12 * hz * self.impairments.speed;
        while self.fraction >= 1.0 {
            self.fraction -= 1.0;
            if self.at >= self.line.len() {
                self.next_line(now);
            }
            self.recent.copy_within(1.., 0);
            self.recent[TAPS - 1] = self.line[self.at];
            self.at += 1;
        }
        let weights = &self.kernel[(self.fraction * PHASES as f64) as usize];
        let volts: f32 = self
            .recent
            .iter()
            .zip(weights)
            .map(|(sample, weight)| sample * weight)
            .sum();
        let mut noise = 0.0;
        if self.impairments.noise > 0.0 {
            // The sum of eight even rolls is near enough to Gaussian.
            let sum: u32 = self
                .glitches
                .random
                .u64(..)
                .to_le_bytes()
                .map(u32::from)
                .iter()
                .sum();
            noise = (sum as f32 - 1020.0) / 209.0 * self.impairments.noise;
        }
        (
            volts * self.impairments.level + noise + self.wander,
            self.wander,
        )
    }

    fn next_line(&mut self, now: Time) {
        self.at = 0;
        self.line.clear();
        self.wander = self.impairments.drift * (TAU * 10.0 * (now as f64 * 1e-12) as f32).sin();
        if let Some(recording) = &mut self.recording {
            let mut bytes = Vec::new();
            // A read that fails ends the recording, as its end does.
            let _ = recording
                .samples
                .by_ref()
                .take(2048)
                .read_to_end(&mut bytes);
            let volts = |pair: &[u8]| {
                (f32::from(i16::from_le_bytes([pair[0], pair[1]])) - recording.blanking) / 32_768.0
            };
            self.line.extend(bytes.chunks_exact(2).map(volts));
            if self.line.is_empty() {
                (self.recording, self.played) = (None, true);
            }
        } else if self.camera.is_on() {
            self.camera.next_line();
            self.draw_line();
        }
        if self.line.is_empty() || now < self.glitches.lost_until {
            self.line = vec![0.0; self.line.len().max(16)];
        } else if now < self.glitches.noise_until {
            self.line
                .fill_with(|| self.glitches.random.f32() * 1.4 - 0.7);
        }
    }

    /// From the leading edge of line sync. The half lines carry their whole row, but for the pulse.
    fn draw_line(&mut self) {
        let (lines, number) = self.camera.position();
        let (levels, ntsc) = (Levels::of(&lines), lines.count == 525);
        let (length, start) = (lines.bytes / 2, (lines.picture_at() - lines.sync_at) / 2);
        let samples = |us: f32| us * (CAMERA_HZ / 1e6) as f32;
        self.line.resize(length, 0.0);

        let step = TAU * if ntsc { 3.579_545 } else { 4.433_619 } / 13.5;
        let first_phase = self.subcarrier;
        self.subcarrier = (first_phase + step * length as f32) % TAU;
        let phase = |n: usize| first_phase + step * n as f32;
        let v_sign = if ntsc || number % 2 == 1 { 1.0 } else { -1.0 };
        let range = levels.white - levels.black;
        for (x, pixel) in self.camera.pixels().into_iter().flat_map(|bytes| {
            (0..lines.width)
                .map(move |x| [bytes[2 * x + 1], bytes[x / 2 * 4], bytes[x / 2 * 4 + 2]])
                .enumerate()
        }) {
            let [y, cb, cr] = pixel.map(f32::from);
            let mut volts = levels.black + range * (y - 16.0) / 219.0;
            if self.colour {
                let (sin, cos) = phase(start + x).sin_cos();
                volts += range * (0.872 * (cb - 128.0) * sin + v_sign * 1.230 * (cr - 128.0) * cos)
                    / 224.0;
            }
            self.line[start + x] = volts;
        }

        for half in 0..2 {
            let Some(width) = pulse(&lines, 2 * (number - 1) + half) else {
                continue;
            };
            if width == LINE_SYNC && self.colour {
                let burst = if ntsc { PI } else { PI - v_sign * FRAC_PI_4 };
                (samples(5.5) as usize..samples(7.8) as usize)
                    .for_each(|n| self.line[n] = -levels.sync / 2.0 * (phase(n) + burst).sin());
            }
            if width != LINE_SYNC || !std::mem::take(&mut self.drop_sync) {
                // The first sample lies on the edge's half-way point.
                for (n, volts) in self.line[half * length / 2..]
                    .iter_mut()
                    .enumerate()
                    .take(samples(width) as usize + 1)
                {
                    *volts = levels.sync
                        * if n == 0 {
                            0.5
                        } else {
                            (samples(width) - n as f32 + 0.5).min(1.0)
                        };
                }
            }
        }
        if self.camera.pixels().is_some() {
            self.glitches
                .resize(&mut self.line, start..start + lines.width);
        }
    }
}

const LINE_SYNC: f32 = 4.7;

/// The width in microseconds of the pulse that begins a half line, counted from line 1.
fn pulse(lines: &Lines, half_line: usize) -> Option<f32> {
    let (count, broad) = if lines.count == 525 {
        (6, 27.1)
    } else {
        (5, 27.3)
    };
    let first_broad = 2 * (lines.field_starts[0] - 1);
    // Each field is as many half lines as the frame is lines.
    match (half_line + lines.count + count - first_broad) % lines.count / count {
        0 | 2 => Some(2.35),
        1 => Some(broad),
        _ => half_line.is_multiple_of(2).then_some(LINE_SYNC),
    }
}
