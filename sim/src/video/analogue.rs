//! The analogue front ends: a 12-bit ADC, and on Videc an EL4583 sync separator.

use super::waveform::Levels;
use super::{Camera, Composite, Feed, Lines};
use crate::verilator::Pin;
use crate::{Fault, SourceModel, Time, NS, US};
use std::collections::VecDeque;

/// The EL4583's delay, and the part of it that its input filter takes.
const DELAY: Time = 800 * NS;
const FILTER_DELAY: Time = 220 * NS;

/// A pulse that has not ended by then counts as a broad one.
const DEFAULT_VERTICAL: Time = 65 * US;

/// The EL4583's outputs, as levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Separated {
    /// Low for 5 us from each line's start. Pulses in mid-line are left out.
    pub hsync_n: bool,
    /// Low for 200 us from the end of the first broad pulse, or from 65 us into a solid one.
    pub vsync_n: bool,
    /// High in the first field. It changes as `vsync_n` falls.
    pub odd: bool,
    /// High after a millisecond without a pulse.
    pub no_signal: bool,
}

/// Slices a clamped signal at half the sync pulse's height.
struct El4583 {
    filtered: f32,
    low_since: Option<Time>,
    line_began: Time,
    vertical_began: Time,
    odd: bool,
    /// Changes on their way to the pins.
    coming: VecDeque<(Time, Separated)>,
    decided: Separated,
    pins: Separated,
}

impl El4583 {
    #[inline]
    fn watch(&mut self, now: Time, volts: f32) -> Separated {
        self.filtered += (volts - self.filtered) / 9.0;
        match (self.low_since, self.filtered) {
            (None, ..-0.15) => {
                self.low_since = Some(now);
                if now > self.line_began + 48 * US {
                    self.line_began = now;
                }
            }
            (Some(since), level) => {
                let rises = level >= -0.12;
                let broad = now > since + if rises { 12 * US } else { DEFAULT_VERTICAL };
                if broad && now > self.vertical_began + 700 * US {
                    (self.vertical_began, self.odd) = (now, since == self.line_began);
                }
                self.low_since = self.low_since.filter(|_| !rises);
            }
            _ => {}
        }
        let decided = Separated {
            hsync_n: now >= self.line_began + 5 * US,
            vsync_n: now >= self.vertical_began + 200 * US,
            odd: self.odd,
            no_signal: now >= self.line_began + 1_000 * US,
        };
        if std::mem::replace(&mut self.decided, decided) != decided {
            self.coming.push_back((now + DELAY - FILTER_DELAY, decided));
        }
        if let Some((_, pins)) = self.coming.front().copied().filter(|(at, _)| *at <= now) {
            self.coming.pop_front();
            self.pins = pins;
        }
        self.pins
    }
}

/// A composite signal, and the chips that it goes to.
pub struct Analogue {
    /// The signal.
    pub signal: Composite,
    separator: Option<El4583>,
    /// The ADC's code at 0 V, and its codes a volt.
    zero: f32,
    scale: f32,
}

impl Analogue {
    /// The ADC alone, not clamped: -0.65 to 1.4 V.
    pub fn bare(lines: Lines, seed: u64) -> Self {
        Self {
            signal: Composite::new(lines, seed),
            separator: None,
            zero: 1300.0,
            scale: 2000.0,
        }
    }

    pub(crate) fn is_bare(&self) -> bool {
        self.separator.is_none()
    }

    /// Videc: clamped, and trimmed so that the standard's black is code 40 and its white 4,045.
    pub fn videc(lines: Lines, seed: u64) -> Self {
        let Levels { black, white, .. } = Levels::of(&lines);
        let scale = 4004.6 / (white - black);
        let idle = Separated {
            hsync_n: true,
            vsync_n: true,
            odd: false,
            no_signal: true,
        };
        let separator = El4583 {
            filtered: 0.0,
            low_since: None,
            line_began: 0,
            vertical_began: 0,
            odd: false,
            coming: VecDeque::new(),
            decided: idle,
            pins: idle,
        };
        Self {
            separator: Some(separator),
            zero: 40.0 - black * scale,
            scale,
            ..Self::bare(lines, seed)
        }
    }

    /// One ADC clock, `period` after the last: its code, and the separator's pins.
    #[inline]
    pub fn clock(&mut self, now: Time, period: Time) -> (u16, Option<Separated>) {
        let (mut volts, offset) = self.signal.advance(now, period);
        if self.separator.is_some() {
            volts -= offset;
        }
        let code = (self.zero + self.scale * volts + 0.5).clamp(0.0, 4095.0) as u16;
        (
            code,
            self.separator
                .as_mut()
                .map(|separator| separator.watch(now, volts)),
        )
    }
}

impl SourceModel for Analogue {
    fn pins(&self) -> &'static [&'static str] {
        match self.separator {
            Some(_) => &[
                "adc_data",
                "sep_hsync_n",
                "sep_vsync_n",
                "sep_odd",
                "sep_no_signal",
            ],
            None => &["adc_data"],
        }
    }

    #[inline]
    fn step(&mut self, now: Time, period: Time, pins: &[Pin]) -> bool {
        let (code, separated) = self.clock(now, period);
        pins[0].set(code);
        if let (Some(levels), [_, hsync_n, vsync_n, odd, no_signal]) = (separated, pins) {
            hsync_n.set(levels.hsync_n);
            vsync_n.set(levels.vsync_n);
            odd.set(levels.odd);
            no_signal.set(levels.no_signal);
        }
        true
    }

    fn start(&mut self, feed: Feed) {
        self.signal.camera.play(feed);
    }

    fn suffer(&mut self, now: Time, fault: Fault) {
        self.signal.inject(now, fault);
    }

    fn camera(&mut self) -> Option<&mut Camera> {
        Some(&mut self.signal.camera)
    }

    fn has_ended(&self) -> bool {
        self.signal.recording_is_over()
    }
}
