//! Waves: the board's pins with their real delays, and the design's states and FIFO levels.
//!
//! The recorder keeps only the last moments until its trigger comes, so a run of any length
//! takes the same memory.

mod files;
mod save;

pub use files::{FstFile, VcdFile};
pub use save::gtkwave_save_file;

use crate::verilator::Pin;
use crate::{Time, NEVER, NS};
use std::collections::VecDeque;
use std::io;

/// A change may be announced up to this long before an earlier one, because of pad delays.
const DISORDER: Time = 200 * NS;

/// The value of a signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// Driven to this.
    Known(u32),
    /// Driven by nobody.
    Floating,
    /// Garbage.
    Unknown,
}

impl From<Option<u32>> for Level {
    #[inline]
    fn from(value: Option<u32>) -> Self {
        value.map_or(Level::Floating, Level::Known)
    }
}

/// A signal's handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signal(u16);

/// What a signal is.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// Its scope in the file, and its group in GTKWave.
    pub group: &'static str,
    /// Unique in its group.
    pub name: String,
    /// Bits.
    pub width: u32,
    /// The names of its values, if they have any.
    pub states: &'static [&'static str],
}

/// Where a recording goes.
pub trait Sink {
    /// Comes first. A change's `signal` is an index into these.
    fn begin(&mut self, signals: &[Declaration], time: Time) -> io::Result<()>;
    /// Changes come in order of time.
    fn change(&mut self, time: Time, signal: usize, level: Level) -> io::Result<()>;
    /// Comes last.
    fn end(&mut self, time: Time) -> io::Result<()>;
}

/// What starts a recording.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trigger {
    /// A moment.
    At(Time),
    /// The first request for memory.
    FirstBurst,
    /// The first injected fault or broken rule.
    FirstFault,
    /// The end of the run, or the first broken rule.
    End,
}

/// The stretch of time to record, round a trigger.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// The trigger.
    pub trigger: Trigger,
    /// Time before it.
    pub before: Time,
    /// Time after it.
    pub after: Time,
}

type Change = (Time, Signal, Level);

struct Recording {
    span: Span,
    /// The signals that are kept, each with its index in the sink.
    indices: Vec<Option<usize>>,
    sink: Box<dyn Sink>,
    triggered: Option<Time>,
    /// Levels before the first change in `recent`, until the sink has begun.
    initial: Option<Vec<Level>>,
    since: Time,
    recent: VecDeque<Change>,
    result: io::Result<()>,
    over: bool,
}

/// The signals of a board, and the recordings of them.
#[derive(Default)]
pub struct Waves {
    declarations: Vec<Declaration>,
    levels: Vec<Level>,
    pins: Vec<Watched>,
    fifos: Vec<FifoLevel>,
    recordings: Vec<Recording>,
    listening: bool,
    next_flush: Time,
}

struct Watched {
    signal: Signal,
    pin: Pin,
    last: u32,
}

struct FifoLevel {
    signal: Signal,
    pushed: Pin,
    popped: Pin,
    modulus: u32,
}

impl Waves {
    /// Adds a signal, before any recording.
    pub fn declare(
        &mut self,
        group: &'static str,
        name: &str,
        width: u32,
        states: &'static [&'static str],
    ) -> Signal {
        self.declarations.push(Declaration {
            group,
            name: name.to_owned(),
            width,
            states,
        });
        self.levels.push(Level::Known(0));
        Signal(self.levels.len() as u16 - 1)
    }

    pub(crate) fn watch(&mut self, signal: Signal, pin: Pin) {
        self.pins.push(Watched {
            signal,
            pin,
            last: 0,
        });
    }

    pub(crate) fn watch_difference(
        &mut self,
        signal: Signal,
        pushed: Pin,
        popped: Pin,
        modulus: u32,
    ) {
        self.fifos.push(FifoLevel {
            signal,
            pushed,
            popped,
            modulus,
        });
    }

    /// Every signal.
    pub fn declarations(&self) -> &[Declaration] {
        &self.declarations
    }

    /// Records the signals that `keep` picks.
    pub fn record(
        &mut self,
        now: Time,
        span: Span,
        keep: impl Fn(&Declaration) -> bool,
        sink: Box<dyn Sink>,
    ) {
        let mut next = 0..;
        self.recordings.push(Recording {
            span,
            indices: self
                .declarations
                .iter()
                .map(|d| keep(d).then(|| next.next()).flatten())
                .collect(),
            sink,
            triggered: if let Trigger::At(time) = span.trigger {
                Some(time)
            } else {
                None
            },
            initial: Some(self.levels.clone()),
            since: now,
            recent: VecDeque::new(),
            result: Ok(()),
            over: false,
        });
        self.listening = true;
    }

    #[inline]
    pub(crate) fn listening(&self) -> bool {
        self.listening
    }

    /// A signal changes, now or within a pad delay or an access time.
    #[inline]
    pub fn change(&mut self, signal: Signal, time: Time, level: Level) {
        if std::mem::replace(&mut self.levels[usize::from(signal.0)], level) != level
            && self.listening
        {
            self.keep((time, signal, level));
        }
    }

    fn keep(&mut self, change: Change) {
        for recording in &mut self.recordings {
            if !recording.over && recording.indices[usize::from(change.1 .0)].is_some() {
                recording.recent.push_back(change);
            }
        }
    }

    /// Tells the recordings that wait for this event that it has come.
    pub fn trigger(&mut self, event: Trigger, time: Time) {
        for recording in self
            .recordings
            .iter_mut()
            .filter(|r| r.span.trigger == event)
        {
            recording.triggered.get_or_insert(time);
        }
    }

    /// Looks at the watched pins after a clock edge.
    pub(crate) fn sample(&mut self, now: Time) {
        // Few pins change on any one edge, so the search for them is kept tight.
        let mut from = 0;
        while let Some(skipped) = self.pins[from..].iter().position(|w| w.pin.get() != w.last) {
            let watched = &mut self.pins[from + skipped];
            watched.last = watched.pin.get();
            let (signal, level) = (watched.signal, Level::Known(watched.last));
            self.change(signal, now, level);
            from += skipped + 1;
        }
        for index in 0..self.fifos.len() {
            let fifo = &self.fifos[index];
            let words = fifo.pushed.get().wrapping_sub(fifo.popped.get()) & (fifo.modulus - 1);
            self.change(fifo.signal, now, Level::Known(words));
        }
        if now >= self.next_flush {
            self.next_flush = now + 10 * DISORDER;
            self.flush(now.saturating_sub(DISORDER), false);
        }
    }

    fn flush(&mut self, settled: Time, last: bool) {
        for recording in self.recordings.iter_mut().filter(|r| !r.over) {
            recording.result = recording.flush(&self.declarations, settled, last);
            recording.over |= recording.result.is_err();
        }
        self.listening = self.recordings.iter().any(|r| !r.over);
    }

    /// Ends every recording. For each, in order, gives its start, if its span was reached.
    pub fn finish(&mut self, now: Time) -> Vec<io::Result<Option<Time>>> {
        self.trigger(Trigger::End, now);
        self.flush(now, true);
        self.listening = false;
        self.recordings
            .drain(..)
            .map(|r| r.result.map(|()| r.initial.is_none().then_some(r.since)))
            .collect()
    }
}

impl Recording {
    fn flush(&mut self, declarations: &[Declaration], settled: Time, last: bool) -> io::Result<()> {
        let start = self
            .triggered
            .unwrap_or(settled)
            .saturating_sub(self.span.before)
            .max(self.since);
        let end = self
            .triggered
            .map_or(NEVER, |time| time.saturating_add(self.span.after));
        let reached = self.triggered.is_some() && start <= settled;
        if let Some(initial) = &mut self.initial {
            // Each signal's own changes are in order, which is all that matters here.
            while let Some((_, signal, level)) = self
                .recent
                .front()
                .copied()
                .filter(|c| c.0 <= start.min(settled))
            {
                initial[usize::from(signal.0)] = level;
                self.recent.pop_front();
            }
        }
        if !reached {
            return Ok(());
        }
        if let Some(initial) = self.initial.take() {
            self.since = start;
            let kept = declarations
                .iter()
                .zip(&self.indices)
                .filter(|(_, index)| index.is_some());
            self.sink
                .begin(&kept.map(|(d, _)| d.clone()).collect::<Vec<_>>(), start)?;
            for (index, level) in self.indices.iter().zip(initial) {
                index.map_or(Ok(()), |index| self.sink.change(start, index, level))?;
            }
        }
        self.recent.make_contiguous().sort_by_key(|change| change.0);
        while let Some((time, signal, level)) = self
            .recent
            .front()
            .copied()
            .filter(|c| c.0 <= settled.min(end))
        {
            self.recent.pop_front();
            self.sink.change(
                time.max(start),
                self.indices[usize::from(signal.0)].unwrap_or(0),
                level,
            )?;
        }
        self.over = last || settled >= end;
        if self.over {
            self.sink.end(settled.min(end))?;
        }
        Ok(())
    }
}
