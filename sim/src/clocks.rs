//! Three unrelated clocks.

use crate::verilator::{Model, Pin};
use crate::{Time, NEVER};

pub(crate) const BUS: usize = 0;
pub(crate) const SOURCE: usize = 1;
pub(crate) const ENCODER: usize = 2;

const NAMES: [&[&str]; 3] = [
    &["bus_clock", "aclk"],
    &["dec_clock", "adc_clock", "cam_pclk"],
    &["enc_clock"],
];

/// The bus, source and encoder clocks of a model.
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
        let first_of = |names: &[&str]| {
            names
                .iter()
                .find_map(|name| model.find(name))
                .unwrap_or_else(Pin::unconnected)
        };
        Self {
            pins: NAMES.map(first_of),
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

    pub(crate) fn period(&self, clock: usize) -> Time {
        self.periods[clock]
    }

    /// The clock that rises next, and when.
    #[inline]
    pub fn next(&self) -> (usize, Time) {
        let video = if self.next[SOURCE] <= self.next[ENCODER] {
            SOURCE
        } else {
            ENCODER
        };
        let clock = if self.next[BUS] <= self.next[video] {
            BUS
        } else {
            video
        };
        (clock, self.next[clock])
    }

    /// The clock that this pin is, if it is one.
    pub(crate) fn named(pin: &str) -> Option<usize> {
        NAMES.iter().position(|names| names.contains(&pin))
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
