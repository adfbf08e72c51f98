//! What happens on the board at set times: faults, and the measurement of occupancy.

use super::Board;
use crate::clocks::{ENCODER, SOURCE};
use crate::video::Lines;
use crate::wave::Trigger;
use crate::{Fault, Time, NEVER};

#[derive(Clone, Copy)]
pub(super) enum Event {
    Fault(Fault),
    ClockResumes(usize),
    /// A whole frame's time since the last.
    Measure(Time),
}

impl Board {
    /// Makes a fault happen at a time, or now if that has passed.
    pub fn inject(&mut self, at: Time, fault: Fault) {
        self.schedule(at, Event::Fault(fault));
    }

    /// Starts measuring [`Self::occupancy`].
    pub fn measure_occupancy(&mut self) {
        let lines = Lines::of(self.setup.standard);
        let frame = (lines.count * lines.bytes) as Time * self.clocks.period(ENCODER);
        self.events
            .retain(|(_, event)| !matches!(event, Event::Measure(_)));
        self.measured = Some([(self.now, self.usage().held); 2]);
        self.schedule(self.now + frame, Event::Measure(frame));
    }

    /// The share of time that the FPGA has held the bus, over the whole frames measured so far.
    pub fn occupancy(&self) -> Option<f64> {
        let [first, last] = self.measured.filter(|[first, last]| last.0 > first.0)?;
        Some((last.1 - first.1) as f64 / (last.0 - first.0) as f64)
    }

    fn schedule(&mut self, at: Time, event: Event) {
        self.events.push((at, event));
        self.next_event = self.next_event.min(at);
    }

    #[cold]
    pub(super) fn happen(&mut self) {
        let now = self.now;
        let (due, later) = self.events.iter().partition(|(at, _)| *at <= now);
        self.events = later;
        self.next_event = self.events.iter().map(|(at, _)| *at).min().unwrap_or(NEVER);
        for (_, event) in Vec::into_iter(due) {
            match event {
                Event::Fault(fault) => self.suffer(fault),
                Event::ClockResumes(clock) => {
                    self.stopped[clock] = false;
                    self.follow_controls();
                }
                Event::Measure(frame) => {
                    self.measured = self
                        .measured
                        .map(|[first, _]| [first, (now, self.usage().held)]);
                    self.schedule(now + frame, event);
                }
            }
        }
    }

    fn suffer(&mut self, fault: Fault) {
        let now = self.now;
        self.shared.waves.trigger(Trigger::FirstFault, now);
        match fault {
            Fault::SourceClockStop(time) => {
                // A sensor goes on by its master clock.
                let period = self.clocks.period(SOURCE);
                for _ in 0..if self.source_is_sensor() {
                    0
                } else {
                    time / period
                } {
                    self.source.clock(now, period);
                }
                self.stop_clock(SOURCE, time);
            }
            Fault::EncoderClockStop(time) => self.stop_clock(ENCODER, time),
            Fault::WithholdBus(_) | Fault::SlaveError | Fault::DecodeError => {
                self.bus.inject(now, fault)
            }
            _ => self.source.inject(now, fault),
        }
    }

    fn stop_clock(&mut self, clock: usize, time: Time) {
        self.stopped[clock] = true;
        self.follow_controls();
        self.schedule(self.now + time, Event::ClockResumes(clock));
    }
}
