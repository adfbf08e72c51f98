//! How late a field must be shown, and how many lines then wait in the ring.

use crate::lock::Target;
use crate::pace::Expectation;
use lartvio_host::direct::Placing;
use lartvio_primitives::prelude::*;

/// How far a source may be off its rate, with every field still shown.
const DRIFT: f64 = 0.005;
/// Fields are followed within this much of their rate.
pub const CAPTURE_RANGE: f64 = 0.015;
/// Clocks of the way from the ring to the pins, with a row's pause in the upscaler.
const PIPELINE: f64 = 48.0;

/// One field rate's facts. Times are in the screen's rows.
#[derive(Clone, Debug, Default)]
pub struct Timing {
    pub row_clocks: u32,
    /// From the start of a row to its first pixel.
    pub row_lead: f64,
    /// A frame's rows: all; its picture's; those that the front gate sees; and from there to the picture, as a rule and at least.
    pub rows: u32,
    pub active_rows: u32,
    pub front: u32,
    pub lead: u32,
    pub least_lead: u32,
    /// From field to field. A console's may be shorter or longer by so much.
    pub period: f64,
    pub period_spread: f64,
    pub half_line: f64,
    /// The lines that go into the ring: how many, how far apart, how much later than that, and how long one takes to come.
    pub lines: u32,
    pub line: f64,
    pub line_jitter: f64,
    pub line_span: f64,
    /// How long one takes to leave.
    pub line_out: f64,
    /// Each kind of field, with its head start.
    pub pictures: Vec<(Placing, f64)>,
}

fn sixteenths(rows: f64) -> Bits<17> {
    bits((16.0 * rows).ceil() as i64 as u64 & 0x1_FFFF)
}

impl Timing {
    /// When the first row that needs a line begins, from the frame's first row.
    fn needed_at(&self, picture: &Placing, line: f64) -> f64 {
        f64::from(picture.place.y)
            + ((line - picture.first_reach) / picture.step)
                .ceil()
                .max(0.0)
    }

    /// The same as if rows came between rows too, but never later. So the first and the last line tell for all.
    fn evenly_needed_at(&self, picture: &Placing, line: f64) -> f64 {
        let rows = |line: f64| (line - picture.first_reach) / picture.step;
        let later = (0..self.lines)
            .map(|line| rows(line.into()))
            .filter(|rows| *rows > 0.0);
        let least_wait = later.map(|rows| rows.ceil() - rows).fold(1.0, f64::min);
        (f64::from(picture.place.y) + rows(line) + least_wait)
            .clamp(picture.place.y.into(), self.needed_at(picture, line))
    }

    /// How long before that the line must be whole. The upscaler copies it first.
    fn notice(&self, picture: &Placing) -> f64 {
        let copy = self.line_out * f64::from(u8::from(picture.is_scaled));
        // The lock's own rounding takes two sixteenths.
        copy + PIPELINE / f64::from(self.row_clocks) + 0.125 - self.row_lead
    }

    fn whole_at(&self, line: f64) -> f64 {
        line * self.line + self.line_jitter + self.line_span
    }

    fn most_of(&self, each: impl Fn(&Placing, f64) -> f64) -> f64 {
        let all = self
            .pictures
            .iter()
            .map(|(picture, head_start)| each(picture, *head_start));
        all.fold(f64::MIN, f64::max)
    }

    /// The least delay that the first lines allow. The job's registers take a little too.
    fn floor(&self) -> f64 {
        let least = self.most_of(|picture, head_start| {
            let asks = |line: f64| {
                self.whole_at(line) * (1.0 + DRIFT) + self.notice(picture)
                    - self.evenly_needed_at(picture, line)
            };
            let first = picture.first_reach.floor();
            head_start + asks(first).max(asks(first + 1.0))
        });
        least.max(self.half_line + 0.25)
    }

    /// A field that takes longer than this to come asks for that much delay.
    fn budget(&self) -> f64 {
        let last = f64::from(self.lines - 1);
        -self.most_of(|picture, head_start| {
            head_start + self.line_jitter + self.notice(picture)
                - self.evenly_needed_at(picture, last)
        })
    }

    fn least_delay(&self, pace: f64) -> f64 {
        (self.whole_at(f64::from(self.lines - 1)) * pace - self.budget()).max(self.floor())
    }

    fn margin(&self) -> f64 {
        (self.line / 2.0).max(0.25)
    }

    /// That at which the lock gives a field up.
    fn most_delay(&self, pace: f64) -> f64 {
        self.least_delay(pace) + 2.0 * self.margin() + 28.0 / 16.0
    }

    /// The lines that the ring must hold, for a fast source or a slow one.
    pub fn ring_lines(&self) -> u32 {
        let at_pace = |pace: f64| {
            let delay = self.most_delay(pace);
            self.most_of(|picture, head_start| {
                let waiting = |line: u32| {
                    // A line leaves during the row before the first that needs it, or else in its own.
                    let row = self.needed_at(picture, line.into())
                        + self.row_lead
                        + f64::from(u8::from(!picture.is_scaled));
                    let gone = delay - head_start + row;
                    ((gone - self.line_span * pace + self.line_jitter) / (self.line * pace)).floor()
                        + 2.0
                        - f64::from(line)
                };
                (0..self.lines).map(waiting).fold(2.0, f64::max)
            })
        };
        at_pace(1.0 - DRIFT).max(at_pace(1.0 + DRIFT)) as u32
    }

    fn least_front(&self) -> u32 {
        self.front.min(3)
    }

    /// What keeps it from working, if anything does.
    pub fn objection(&self) -> Option<&'static str> {
        let shortest = (self.period - self.period_spread) * (1.0 - DRIFT);
        let lowest =
            self.most_of(|picture, _| f64::from(picture.place.y + picture.place.size.height));
        if shortest < f64::from(self.active_rows + self.least_front() + self.least_lead) {
            Some("the mode has too few blank lines to keep up with a source that is 0.5% fast")
        } else if self.most_delay(1.0 + DRIFT) + lowest.min(self.active_rows.into()) + 1.0
            > self.period - self.period_spread
        {
            Some("the picture would end on the screen after the source's next field has begun")
        } else {
            None
        }
    }

    /// For the lock. `other` is the other rate's period, in these rows.
    pub fn for_lock(&self, other: Option<f64>) -> (Expectation, Target) {
        let reach = |period: f64, range: f64| period * range + 1.0 + self.period_spread;
        let expected = Expectation {
            tick_step: bits(u64::from(16_u32.wrapping_sub(self.row_clocks) & 0x1FFF)),
            half_line: bits((16.0 * self.half_line).round() as u64),
            shortest: sixteenths(self.period - reach(self.period, CAPTURE_RANGE)),
            longest: sixteenths(self.period + reach(self.period, CAPTURE_RANGE)),
            other_shortest: sixteenths(
                other.map_or(1.0, |other| other - reach(other, 2.0 * CAPTURE_RANGE)),
            ),
            other_longest: sixteenths(
                other.map_or(0.0, |other| other + reach(other, 2.0 * CAPTURE_RANGE)),
            ),
            last_line: (self.lines - 1).to_bits(),
        };
        let target = Target {
            rows: self.rows.to_bits(),
            lead: self.lead.to_bits(),
            least_front: self.least_front().to_bits(),
            budget: sixteenths(self.budget() - 1.0 / 16.0),
            floor: sixteenths(self.floor()),
            ceiling: sixteenths(self.least_delay(1.0 + DRIFT) + 0.25),
            margin: sixteenths(self.margin()),
        };
        (expected, target)
    }
}
