//! Three unrelated clocks.

use crate::verilator::{Model, Pin};
use crate::{Time, NEVER};
use lartvio_hdl::Domain;

pub(crate) const BUS: usize = 0;
pub(crate) const SOURCE: usize = 1;
pub(crate) const SINK: usize = 2;

const DOMAINS: [Domain; 3] = [Domain::Bus, Domain::Capture, Domain::Display];

pub(crate) fn index(domain: Domain) -> usize {
    DOMAINS.iter().position(|one| *one == domain).unwrap_or(BUS)
}

/// The bus, source and sink clocks of a model.
///
/// The logic uses rising edges only, so a clock is lowered along with the next rise of another,
/// which saves a third of the evaluations.
pub struct Clocks {
    pins: [Pin; 3],
    periods: [Time; 3],
    next: [Time; 3],
    high: usize,
}

impl Clocks {
    /// The model's clocks at these periods, all stopped.
    pub fn new(model: &Model, periods: [Time; 3]) -> Self {
        let roles = model.roles();
        Self {
            pins: DOMAINS.map(|domain| model.optional(roles.clock(domain).unwrap_or_default())),
            periods,
            next: [NEVER; 3],
            high: BUS,
        }
    }

    /// Starts or stops a clock. Starting one that runs changes nothing.
    pub fn run(&mut self, clock: usize, running: bool, now: Time) {
        if !running {
            self.next[clock] = NEVER;
        } else if self.next[clock] == NEVER {
            self.next[clock] = now + self.periods[clock];
        }
    }

    /// Starts a clock with an edge at this very time.
    pub(crate) fn pulse(&mut self, clock: usize, at: Time) {
        self.next[clock] = at;
    }

    pub(crate) fn postpone(&mut self, time: Time) {
        for next in self.next.iter_mut().filter(|next| **next != NEVER) {
            *next += time;
        }
    }

    pub(crate) fn set_period(&mut self, clock: usize, period: Time) {
        self.periods[clock] = period;
    }

    pub(crate) fn period(&self, clock: usize) -> Time {
        self.periods[clock]
    }

    /// The clock that rises next, and when.
    #[inline]
    pub fn next(&self) -> (usize, Time) {
        let video = if self.next[SOURCE] <= self.next[SINK] {
            SOURCE
        } else {
            SINK
        };
        let clock = if self.next[BUS] <= self.next[video] {
            BUS
        } else {
            video
        };
        (clock, self.next[clock])
    }

    /// Gives the model an edge out of turn.
    pub(crate) fn extra_edge(&mut self, clock: usize, model: &mut Model) {
        let due = self.next[clock];
        self.rise(clock, model);
        self.next[clock] = due;
    }

    /// Gives the model that edge.
    #[inline]
    pub fn rise(&mut self, clock: usize, model: &mut Model) {
        self.pins[self.high].set(false);
        if self.high == clock {
            model.eval();
        }
        self.pins[clock].set(true);
        model.eval();
        self.high = clock;
        self.next[clock] += self.periods[clock];
    }
}
