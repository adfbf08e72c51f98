//! Counts what became of each frame time of the input.

use lartvio_host::{CaptureCounters, FrameInfo, Oddities};
use std::collections::BTreeMap;
use std::time::Duration;

/// Each oddity, by its key in the report.
pub const ODDITIES: [(&str, Oddities); 4] = [
    ("not_interlaced", Oddities::NOT_INTERLACED),
    ("field_length", Oddities::FIELD_LENGTH),
    ("line_timing", Oddities::LINE_TIMING),
    ("dropout", Oddities::DROPOUT),
];

#[derive(Clone, Debug, Default)]
pub struct Timeline {
    /// Frames passed on: good ones, of which some are irregular; damaged ones; and repeats.
    pub good: u32,
    pub irregular: u32,
    pub kept: u32,
    pub repeated: u32,
    pub oddities: BTreeMap<&'static str, u32>,
    /// Damaged frames that the source began after the input had ended.
    pub made_up: u32,
    /// Frame times without a signal before the first frame, which the driver cannot tell from a
    /// chip's time to lock, and after it.
    pub silent_lead: u32,
    pub silent_later: u32,
    /// What the driver counted in earlier streams. A new one begins when the signal changes its standard.
    pub earlier: CaptureCounters,
    first_look: Option<Duration>,
    has_begun: bool,
}

impl Timeline {
    pub fn passed_on(&self) -> u32 {
        self.good + self.kept + self.repeated
    }

    /// With those of the present stream.
    pub fn in_all(&self, mut counters: CaptureCounters) -> CaptureCounters {
        counters.damaged += self.earlier.damaged;
        counters.lost += self.earlier.lost;
        counters.without_signal += self.earlier.without_signal;
        counters.frame_times += self.earlier.frame_times;
        counters
    }

    /// Whether [`Self::wait`] is still of use.
    pub fn is_waiting(&self) -> bool {
        !self.has_begun
    }

    /// Call it often, from when the input plays until its first frame.
    pub fn wait(&mut self, now: Duration, has_signal: bool, period: Duration) {
        let since = now - *self.first_look.get_or_insert(now);
        if !has_signal {
            self.silent_lead = since.div_duration_f64(period).round() as u32;
        }
    }

    pub fn begin(&mut self) {
        self.has_begun = true;
    }

    pub fn count_good(&mut self, info: &FrameInfo) {
        self.good += 1;
        let Some(found) = info.oddities else {
            return;
        };
        self.irregular += 1;
        for (key, _) in ODDITIES.iter().filter(|(_, kind)| found.intersects(*kind)) {
            *self.oddities.entry(key).or_default() += 1;
        }
    }
}
