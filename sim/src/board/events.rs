//! What happens on the board at set times: faults, and the measurement of occupancy.

use super::event::{Event, Glitch};
use super::Board;
use crate::clocks::{self, BUS, SINK, SOURCE};
use crate::video::Lines;
use crate::wave::Trigger;
use crate::{Fault, Time, NEVER};
use lartvio_hdl::Purpose;

impl Board {
    /// Makes a fault happen at a time, or now if that has passed.
    pub fn inject(&mut self, at: Time, fault: Fault) {
        self.schedule(at, Event::Fault(fault));
    }

    /// Starts measuring [`Self::occupancy`].
    pub fn measure_occupancy(&mut self) {
        let lines = Lines::of(self.setup.standard);
        let period = self.setup.periods().map_or(0, |periods| periods[SINK]);
        self.measure_occupancy_over((lines.count * lines.bytes) as Time * period);
    }

    /// The same for frames of this length.
    pub fn measure_occupancy_over(&mut self, frame: Time) {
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
                Event::Replug => self.follow_controls(),
                Event::ResetEnds => self.hold_reset(false),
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
                for _ in 0..if self.source.master_clock.is_some() {
                    0
                } else {
                    time / period
                } {
                    self.source.step(now, period);
                }
                self.stop_clock(SOURCE, time);
            }
            Fault::EncoderClockStop(time) => self.stop_clock(SINK, time),
            Fault::WithholdBus(_) | Fault::SlaveError | Fault::DecodeError => {
                self.bus.inject(now, fault)
            }
            Fault::Unplug(time) => {
                self.wired_sink().0.suffer(now, fault);
                self.follow_controls();
                self.schedule(now + time, Event::Replug);
            }
            Fault::Glitch(pin, bits) => self.glitch(pin, bits),
            Fault::Reset(time) => {
                self.hold_reset(true);
                self.schedule(
                    now + time.max(self.clocks.period(BUS) + 1),
                    Event::ResetEnds,
                );
            }
            _ => self.source.chip.suffer(now, fault),
        }
    }

    fn glitch(&mut self, name: &'static str, bits: u32) {
        let input = |name: &str| {
            let found = self
                .model
                .pins()
                .find(|(info, _)| info.input && info.name == name);
            found.map(|(_, pin)| pin.clone())
        };
        let pin = input(name).or_else(|| input(&format!("{name}_in")));
        let port = self
            .roles
            .of(name)
            .or(self.roles.of(name.trim_end_matches("_in")));
        let Some((pin, role)) = pin.zip(port) else {
            return self.shared.log.report(
                "a glitch's pin",
                self.now,
                name,
                "an input of the design",
            );
        };
        let clock = clocks::index(role.domain);
        let (now, fault) = (self.now, Fault::Glitch(name, bits));
        match role.purpose {
            Purpose::Reset => match clock {
                SOURCE => self.source.chip.suffer(now, fault),
                SINK => self.wired_sink().0.suffer(now, fault),
                _ => self.suffer(Fault::Reset(0)),
            },
            // One net clocks both ends of a handshake, so the receiver takes the beat too.
            Purpose::Clock if clock == SINK && self.sink_is_on_chip() => {
                let (sink, pins, log) = self.wired_sink();
                sink.sample(now, pins, log);
                self.clocks.extra_edge(clock, &mut self.model);
                let (sink, pins, log) = self.wired_sink();
                sink.drive(now, pins, log);
            }
            Purpose::Clock => {
                self.clocks.extra_edge(clock, &mut self.model);
                if clock == SINK {
                    self.wired_sink().0.suffer(now, fault);
                }
            }
            _ => self.glitches[clock] = Some(Glitch(pin, bits)),
        }
    }

    fn sink_is_on_chip(&self) -> bool {
        let mut ports = self.roles.ports().iter();
        ports.any(|role| role.purpose == Purpose::Net && clocks::index(role.domain) == SINK)
    }

    #[cold]
    pub(super) fn rise_with_glitch(&mut self, clock: usize) {
        let glitch = self.glitches[clock].take();
        let invert = || {
            glitch
                .iter()
                .for_each(|Glitch(pin, bits)| pin.set(pin.get() ^ bits))
        };
        invert();
        self.clocks.rise(clock, &mut self.model);
        invert();
    }

    fn stop_clock(&mut self, clock: usize, time: Time) {
        self.stopped[clock] = true;
        self.follow_controls();
        self.schedule(self.now + time, Event::ClockResumes(clock));
    }
}
