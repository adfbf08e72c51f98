//! What each pin is for, and its timing.

use crate::design::Design;
use crate::parts::{Memory, Source};
use lartvio_primitives::{Limit, PinTiming};
use lartvio_sources::SourcePower;
use lartvio_verilog::{Domain, Emitted, Peer, Pin, Port, Purpose, Roles};

const GENERAL: &[PinTiming] = &[
    PinTiming::new(&["scl", "sda"], Limit::FreeInput, "The host times these."),
    PinTiming::new(&["scl", "sda"], Limit::FreeOutput, ""),
];
/// Only where it is a pin. Within a chip it goes to logic on the bus clock, and is timed.
const INTERRUPT: &[PinTiming] = &[PinTiming::new(&["irq"], Limit::FreeOutput, "")];

impl Design {
    /// The timing of its pins, each with the clock that it is against.
    pub fn pin_timings(&self) -> Vec<(Domain, PinTiming)> {
        let source = self.source;
        let has_host = self.memory != Memory::Absent;
        let has_i2c = has_host || self.converter_plan().is_ok_and(|plan| plan.has_i2c());
        let parts = [
            (Domain::Bus, has_i2c.then_some(GENERAL)),
            (
                Domain::Bus,
                (has_host && !self.memory.part().on_chip).then_some(INTERRUPT),
            ),
            (Domain::Bus, source.map(|_| SourcePower::TIMINGS)),
            (Domain::Bus, Some(self.memory.part().timings)),
            (Domain::Capture, source.map(|part| part.timings)),
            (self.sink_domain(), self.sink.map(|part| part.timings)),
        ];
        let each = |(domain, timings): (Domain, Option<&'static [PinTiming]>)| {
            timings.into_iter().flatten().map(move |one| (domain, *one))
        };
        parts.into_iter().flat_map(each).collect()
    }

    /// The fastest that a clock runs, if the design has it.
    pub fn clock_hz(&self, domain: Domain) -> Option<u32> {
        match domain {
            Domain::Capture => self
                .source
                .map(|part| self.max_source_hz.unwrap_or(part.video.clock_hz)),
            Domain::Display if self.sink_domain() == Domain::Bus => None,
            Domain::Display => self
                .sink
                .map(|part| self.max_sink_hz.unwrap_or(part.video.clock_hz)),
            _ => Some(self.bus_hz()),
        }
    }

    /// The clock that the sink's pins are on.
    fn sink_domain(&self) -> Domain {
        match self.sink.and_then(|part| part.lcd) {
            Some(_) => Domain::Bus,
            None => Domain::Display,
        }
    }

    /// Whether a video clock's ports are those of AXI4-Stream.
    pub(crate) fn is_stream(&self, domain: Domain) -> bool {
        match domain {
            Domain::Capture => self.source.is_some_and(|part| part.is_stream),
            Domain::Display => self.sink.is_some_and(|part| part.is_stream),
            _ => false,
        }
    }

    /// By the slot in which a port's block stands.
    fn place_of(&self, port: &Port) -> (Peer, Domain) {
        let mut path = port.owner.split('.');
        match [path.next(), path.next().filter(|block| !block.is_empty())] {
            [Some("capture"), _] => (Peer::Source, Domain::Capture),
            [Some("source_power" | "source_bus_logic"), _] => (Peer::Source, Domain::Bus),
            [Some("display"), _] => (Peer::Sink, self.sink_domain()),
            [Some("sink_bus_logic"), _] => (Peer::Sink, Domain::Bus),
            [Some("general" | "player"), Some(_pad)] => (Peer::I2c, Domain::Bus),
            [Some("general"), None] | [Some("custom_block"), _] => (Peer::Host, Domain::Bus),
            [Some("port"), _] if self.memory == Memory::Absent => (Peer::Host, Domain::Bus),
            [_, block @ Some(_)] if block == self.memory.part().register_block => {
                (Peer::Registers, Domain::Bus)
            }
            _ => (Peer::Memory, Domain::Bus),
        }
    }

    pub(crate) fn roles(&self, emitted: &Emitted, pins: &[Pin]) -> Result<Roles, String> {
        let (mut roles, memory, timings) =
            (Roles::default(), self.memory.part(), self.pin_timings());
        let source = self.source.map(|part| part.name);
        roles.add_part("source", source.unwrap_or(Source::Absent.name()));
        roles.add_part("sink", self.sink_name());
        roles.add_part("memory", self.memory.name());
        roles.add_part("fifo_words", self.fifo_words());
        for port in &emitted.ports {
            let (name, (peer, domain)) = (port.name.as_str(), self.place_of(port));
            let is_its_pad = |pad: &&Pin| {
                pad.is_pad && emitted.ports_of(&pad.name).iter().any(|p| p.name == name)
            };
            let pin = pins.iter().find(is_its_pad).map_or(name, |pad| &pad.name);
            let limits = || {
                let own = timings.iter().filter(|(_, one)| one.ports.contains(&pin));
                own.map(|(_, one)| one.limit)
            };
            let is_free = |limit: Limit| matches!(limit, Limit::FreeInput | Limit::FreeOutput);
            let purpose = match peer {
                _ if pins.iter().any(|pin| pin.is_clock && pin.name == name) => Purpose::Clock,
                _ if name == memory.reset_pin => Purpose::Reset,
                _ if self.is_stream(domain) && name.ends_with("_aresetn") => Purpose::Reset,
                _ if self.is_stream(domain) => Purpose::Net,
                Peer::Memory | Peer::Registers if memory.on_chip => Purpose::Net,
                Peer::Host => Purpose::Control,
                _ if limits().all(is_free) && limits().any(|l| l == Limit::FreeOutput) => {
                    Purpose::Control
                }
                _ => Purpose::Data,
            };
            roles.add_port(name, purpose, peer, domain);
        }
        let timed = timings.iter().flat_map(|(_, one)| one.ports);
        if let Some(port) = timed
            .into_iter()
            .find(|port| emitted.ports_of(port).is_empty())
        {
            return Err(format!("a part's `timings` name `{port}`, which is no pin"));
        }
        for (domain, part) in [(Domain::Capture, "source"), (Domain::Display, "sink")] {
            let clocks = roles
                .with(Purpose::Clock)
                .filter(|role| role.domain == domain);
            if self.clock_hz(domain).is_some() && clocks.count() != 1 {
                return Err(format!(
                    "the {part}'s `pins` must hold one input of the type `Clock`"
                ));
            }
        }
        Ok(roles)
    }
}
