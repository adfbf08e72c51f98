//! The timing of an 8080 bus.

use crate::{Log, Time};

/// How far apart the constraints let two pins change. The model assumes the worst.
const SKEW_NS: u64 = 5;
/// From nCS to nWR.
const SELECT_NS: u64 = 2;

/// A chip's least times, in nanoseconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub low: u64,
    pub high: u64,
    pub cycle: u64,
    pub setup: u64,
    pub hold: u64,
}

/// The pins' levels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Levels {
    /// The data lines, under the one that tells data from a command.
    pub word: u32,
    pub selected: bool,
    pub strobing: bool,
}

/// When each pin last changed.
#[derive(Default)]
pub(crate) struct Strobe {
    pub levels: Levels,
    word_changed: Time,
    selected: Time,
    fell: Time,
    rose: Time,
}

impl Strobe {
    /// Gives the word of a write that has just ended.
    #[inline]
    pub fn follow(&mut self, now: Time, new: Levels, limits: Limits, log: &mut Log) -> Option<u32> {
        let old = std::mem::replace(&mut self.levels, new);
        if new.selected != old.selected {
            self.selected = now;
            if new.strobing || old.strobing {
                log.report("8080 nCS", now, "a change while nWR is low", "none");
            }
        }
        if new.word != old.word {
            self.word_changed = now;
        }
        let is_write = old.selected && old.strobing && !new.strobing;
        if is_write {
            log.at_least("8080 nWR low", self.fell, now, limits.low);
            log.at_least("8080 write cycle", self.rose, now, limits.cycle);
            log.at_least(
                "8080 data setup",
                self.word_changed,
                now,
                limits.setup + SKEW_NS,
            );
            self.rose = now;
        } else if new.selected && new.strobing && !old.strobing {
            log.at_least("8080 nWR high", self.rose, now, limits.high);
            log.at_least("8080 nCS to nWR", self.selected, now, SELECT_NS + SKEW_NS);
            self.fell = now;
        }
        if new.word != old.word || new.selected != old.selected {
            log.at_least("8080 hold", self.rose, now, limits.hold + SKEW_NS);
        }
        is_write.then_some(old.word)
    }
}
