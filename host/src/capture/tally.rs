//! Counts frames, and the time in which none came.

use super::{CaptureCounters, FrameInfo};
use core::time::Duration;
use lartvio_regmap::field;

/// A frame time, in the units in which time is counted here.
const ONE: i64 = 1024;

/// The last good frame, from which time is counted.
#[derive(Clone, Copy)]
struct Anchor {
    timestamp: Duration,
    sequence: u32,
    position: u32,
    /// What rounding has left of earlier gaps, so that their errors do not add up.
    late: i64,
    /// Frame times from its own on that are known to be over.
    over: u32,
    /// The counter, as it stood.
    without_signal: u32,
}

impl Anchor {
    fn elapsed(&self, until: Duration, period: Duration) -> i64 {
        let nanos = until.saturating_sub(self.timestamp).as_nanos();
        (nanos * ONE as u128 / period.as_nanos().max(1)) as i64 + self.late
    }
}

/// Numbers the source's frames from stream on, and counts what became of them.
#[derive(Default)]
pub struct Tally {
    /// The hardware's `CAPTURE_SEQUENCE` as last seen, and the frames begun up to there.
    pub last_sequence: u32,
    begun: u32,
    /// The frames begun up to the last that was delivered.
    passed: u32,
    anchor: Option<Anchor>,
    pub counters: CaptureCounters,
}

impl Tally {
    /// The frames from one of the hardware's numbers to a later one.
    fn between(earlier: u32, later: u32) -> u32 {
        later.wrapping_sub(earlier) & field::CAPTURE_SEQUENCE.max()
    }

    pub fn follow(&mut self, sequence: u32) {
        let new = Self::between(self.last_sequence, sequence);
        (self.begun, self.last_sequence) = (self.begun.wrapping_add(new), sequence);
    }

    /// Counts the frame that the hardware numbered `sequence`, and gives our number for it.
    fn number(&mut self, sequence: u32, good: bool) -> u32 {
        let counter = match good {
            true => &mut self.counters.processed,
            false => &mut self.counters.damaged,
        };
        *counter = counter.wrapping_add(1);
        let passed = self
            .begun
            .wrapping_sub(Self::between(sequence, self.last_sequence));
        // A frame that began just before the hardware was enabled is caught, but not counted.
        let uncounted = u32::from(passed == self.passed);
        self.begun = self.begun.wrapping_add(uncounted);
        self.passed = passed.wrapping_add(uncounted);
        self.lose_up_to(self.passed);
        self.passed.wrapping_sub(1)
    }

    /// Counts as lost all that has begun and was not delivered.
    pub fn lose_all(&mut self) {
        self.lose_up_to(self.begun);
    }

    fn lose_up_to(&mut self, frames: u32) {
        let delivered = self.counters.processed.wrapping_add(self.counters.damaged);
        self.counters.lost = frames.wrapping_sub(delivered);
    }

    /// Counts a frame that has the hardware's number, and gives it ours and its position.
    pub fn deliver(&mut self, mut info: FrameInfo, period: Duration) -> FrameInfo {
        let good = info.damage.is_none();
        info.sequence = self.number(info.sequence, good);
        let irregular = u32::from(good && info.oddities.is_some());
        self.counters.irregular = self.counters.irregular.wrapping_add(irregular);
        let mut next = Anchor {
            timestamp: info.timestamp,
            sequence: info.sequence,
            position: info.sequence,
            late: 0,
            over: 1,
            without_signal: 0,
        };
        if let Some(anchor) = self.anchor {
            let (elapsed, begun) = (
                anchor.elapsed(info.timestamp, period),
                info.sequence.wrapping_sub(anchor.sequence),
            );
            // A source that is a little off speed has still missed nothing.
            let in_step = begun == 1 && elapsed - anchor.late < ONE * 3 / 2;
            let steps = match in_step {
                true => anchor.over,
                false => (((elapsed + ONE / 2) / ONE) as u32).max(anchor.over),
            };
            next.position = anchor.position.wrapping_add(steps);
            next.late = match in_step {
                true => anchor.late,
                false => (elapsed - i64::from(steps) * ONE).clamp(-ONE / 2, ONE / 2),
            };
            self.count_gaps(anchor, steps, begun);
            next.without_signal = self.counters.without_signal;
        }
        // A damaged frame may have begun at a false sync.
        if good || self.anchor.is_none() {
            self.anchor = Some(next);
            self.counters.frame_times = next.position.wrapping_add(1);
        }
        FrameInfo {
            position: next.position,
            ..info
        }
    }

    /// Counts the frame times that have gone by since the last good frame.
    pub fn keep_time(&mut self, now: Duration, period: Duration) {
        let Some(anchor) = &mut self.anchor else {
            return;
        };
        // A frame may still be on its way for a little over its time.
        let on_its_way = i64::from(self.begun != self.passed) * ONE;
        let elapsed = anchor.elapsed(now, period) - anchor.late.max(0);
        let over = (elapsed + ONE * 2 / 5 - on_its_way).max(0) / ONE;
        anchor.over = anchor.over.max(over as u32);
        let anchor = *anchor;
        self.counters.frame_times = anchor.position.wrapping_add(anchor.over);
        self.count_gaps(
            anchor,
            anchor.over,
            self.begun.wrapping_sub(anchor.sequence),
        );
    }

    /// `begun` frames began in `steps` frame times. They may have been 3% slow.
    fn count_gaps(&mut self, anchor: Anchor, steps: u32, begun: u32) {
        let gaps = steps.saturating_sub(begun.saturating_add(begun / 32));
        let counted = self
            .counters
            .without_signal
            .wrapping_sub(anchor.without_signal);
        self.counters.without_signal = anchor.without_signal.wrapping_add(gaps.max(counted));
    }
}
