//! A composite video signal: made from a camera's pictures, or played from a recording.

use super::stream::Glitches;
use super::waveform::{Levels, Painter, Style, VerticalSync, CAMERA_HZ};
use super::{Camera, Lines};
use crate::{Fault, Time};
use lartvio_host::{chips::ColourStandard, Standard};
use std::f32::consts::{PI, TAU};
use std::io::Read;

/// A video recorder changes heads this many lines before the picture ends.
const HEAD_SWITCH_LINES: i32 = 4;
/// How often a tape's speed swings in a second.
const FLUTTER_HZ: f64 = 170.0;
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
    /// The share by which the line rate swings either way.
    pub flutter: f64,
    /// Microseconds by which one of each field's last lines is longer. Not for a recording.
    pub head_switch: f32,
}

impl Default for Impairments {
    fn default() -> Self {
        Self {
            level: 1.0,
            drift: 0.0,
            noise: 0.0,
            speed: 1.0,
            flutter: 0.0,
            head_switch: 0.0,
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
    /// Its subcarrier keeps its frequency whatever the speed, as that of a video recorder does.
    pub steady_colour: bool,
    /// On 525 lines, black lies above blanking. Otherwise it is at blanking, and in PAL all levels are those of 625.
    pub setup: bool,
    /// The shape of the camera's vertical sync.
    pub vertical: VerticalSync,
    /// Vertical blanking has false sync pulses and white ones, as on bought tapes.
    pub copy_guard: bool,
    /// Applied to camera and recording alike.
    pub impairments: Impairments,
    glitches: Glitches,
    painter: Painter,
    recording: Option<Recording>,
    played: bool,
    line: Vec<f32>,
    at: usize,
    kernel: Vec<[f32; TAPS]>,
    /// The last samples, and the place between the middle two.
    recent: [f32; TAPS],
    fraction: f64,
    wander: f32,
    swing: f64,
}

impl Composite {
    /// A silent input.
    pub fn new(lines: Lines, seed: u64) -> Self {
        Self {
            camera: Camera::new(lines).with_lead_in(LEAD_IN),
            colour: false,
            steady_colour: false,
            setup: true,
            vertical: VerticalSync::Standard,
            copy_guard: false,
            impairments: Impairments::default(),
            glitches: Glitches::new(seed),
            painter: Painter::default(),
            recording: None,
            played: false,
            line: Vec::new(),
            at: 0,
            kernel: (0..PHASES).map(lanczos).collect(),
            recent: [0.0; TAPS],
            fraction: 0.0,
            wander: 0.0,
            swing: 1.0,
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
        self.painter.drop_sync |= fault == Fault::DropSync;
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
        self.fraction += elapsed as f64 * 1e-12 * hz * self.impairments.speed * self.swing;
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
        self.swing = 1.0
            + self.impairments.flutter * (f64::from(TAU) * FLUTTER_HZ * now as f64 * 1e-12).sin();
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

    fn draw_line(&mut self) {
        let (lines, number) = self.camera.position();
        let style = Style {
            colour: self.colour,
            pace: match self.steady_colour {
                true => (self.impairments.speed * self.swing) as f32,
                false => 1.0,
            },
            levels: match (self.setup, self.camera.colour_standard) {
                (true, _) => Levels::of(&lines),
                (false, ColourStandard::Pal60 | ColourStandard::PalM) => {
                    Levels::of(&Lines::of(Standard::Pal))
                }
                (false, _) => Levels {
                    black: 0.0,
                    ..Levels::of(&lines)
                },
            },
            vertical: self.vertical,
            copy_guard: self.copy_guard,
        };
        self.painter.draw(&self.camera, style, &mut self.line);
        let last = self.camera.last_unblanked() as i32;
        if number as i32 == last + self.camera.extra_lines.min(0) - HEAD_SWITCH_LINES {
            let step = f64::from(self.impairments.head_switch) * CAMERA_HZ / 1e6;
            self.line
                .resize((self.line.len() as f64 + step).round() as usize, 0.0);
        }
        if self.camera.pixels().is_some() {
            let start = (lines.picture_at() - lines.sync_at) / 2;
            let end = self.line.len().min(start + lines.width);
            self.glitches.resize(&mut self.line, start..end);
        }
    }
}
