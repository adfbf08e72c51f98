//! The core's time, and waiting.

use crate::{Bus, Events, Lartvio};
use core::time::Duration;
use lartvio_regmap::{field, offset, CLOCKS_PER_TICK};

/// The longest sleep, so that none of the core's counters can go round unseen.
const LONGEST_SLEEP: Duration = Duration::from_secs(1);
/// The longest that a wait for a chip leaves the interrupt unserved.
const PAUSE_STEP_NS: u32 = 500_000;

/// `TICKS`, extended. Right as long as it is read once each time round.
#[derive(Default)]
pub(crate) struct Clock {
    total: u64,
    last_read: u32,
}

impl Clock {
    fn advance(&mut self, ticks: u32) {
        self.total += u64::from(ticks.wrapping_sub(self.last_read) & field::TICKS.max());
        self.last_read = ticks;
    }

    /// Goes on from a reading that may have started afresh.
    pub fn after_reset(&mut self, ticks: u32) {
        if ticks < self.last_read {
            self.last_read = 0;
        }
        self.advance(ticks);
    }
}

impl<B: Bus> Lartvio<B> {
    /// The core's time, on which frames are stamped.
    pub fn now(&mut self) -> Duration {
        let ticks = field::TICKS.get(self.bus.read(offset::TIME));
        if ticks >= self.clock.last_read || !self.notice_reset() {
            self.clock.advance(ticks);
        }
        self.last_reading()
    }

    /// What [`Self::now`] last gave.
    pub(crate) fn last_reading(&self) -> Duration {
        self.time_of(self.clock.last_read)
    }

    /// The time of a recent value of `TICKS`, no later than the last [`Self::now`].
    pub(crate) fn time_of(&self, ticks: u32) -> Duration {
        let age = self.clock.last_read.wrapping_sub(ticks) & field::TICKS.max();
        let clocks = self.clock.total.saturating_sub(age.into()) * u64::from(CLOCKS_PER_TICK);
        let hz = u64::from(self.bus.clock_hz());
        Duration::new(clocks / hz, (clocks % hz * 1_000_000_000 / hz) as u32)
    }

    /// Waits for an interrupt, or until `timeout` has passed, and serves it.
    pub fn wait(&mut self, timeout: Duration) -> Events {
        let mut left = timeout;
        while !self.bus.wait_for_interrupt(left.min(LONGEST_SLEEP)) && left > LONGEST_SLEEP {
            left -= LONGEST_SLEEP;
            self.now();
        }
        self.service()
    }

    /// Serves interrupts until `ready` gives something.
    pub(crate) fn wait_for<T>(
        &mut self,
        mut left: Duration,
        mut ready: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let mut then = self.now();
        loop {
            self.service();
            if let Some(result) = ready(self) {
                return Some(result);
            }
            if left.is_zero() {
                return None;
            }
            let sleep = left.min(LONGEST_SLEEP);
            let interrupted = self.bus.wait_for_interrupt(sleep);
            let now = self.now();
            // Each turn counts for something, in case the core's clock has stopped.
            let spent = (now - then).max(Duration::from_micros(1));
            left = left.saturating_sub(if interrupted { spent } else { sleep });
            then = now;
        }
    }

    /// Gives a chip at least this long, while the streams go on.
    pub(crate) fn pause(&mut self, time: Duration) {
        for _ in 0..time.as_nanos().div_ceil(PAUSE_STEP_NS.into()) {
            self.bus.delay_ns(PAUSE_STEP_NS);
            self.service();
        }
    }
}
