//! Glitches on each input pin of a design in turn.

use crate::Rig;
use fastrand::Rng;
use lartvio_hdl::{Design, Direction, Domain, Purpose, Role};
use lartvio_host::Standard;
use lartvio_sim::{Fault, Setup, Time, NS};
use std::time::Duration;

/// A design's inputs and their widths, shuffled. AXI's signals and clock are left out: they are
/// nets within the chip, not pins.
pub struct Pins(Vec<(&'static str, u32)>);

impl Pins {
    pub fn of(design: &Design, random: &mut Rng) -> Self {
        let verilog = design.emit("lartvio").expect("a design");
        let (roles, ports) = (verilog.roles.clone(), verilog.ports);
        let setup = Setup::for_design(design, Standard::Miniature).expect("a design");
        let signals = setup.model.pins();
        let on_chip = |name: &str| {
            let is_net = |role: &Role| role.purpose == Purpose::Net;
            let is_bus_clock = roles.clock(Domain::Bus) == Some(name);
            roles.of(name).is_some_and(is_net) || (is_bus_clock && roles.ports().iter().any(is_net))
        };
        let inputs = ports
            .iter()
            .filter(|port| port.direction != Direction::Output && !on_chip(&port.name));
        let mut pins: Vec<_> = inputs
            .map(|port| {
                let name = |signal: &'static str| signal.strip_suffix("_in").unwrap_or(signal);
                let found = signals
                    .iter()
                    .map(|signal| name(signal.name))
                    .find(|n| *n == port.name);
                (found.expect("a port of the model"), port.width as u32)
            })
            .collect();
        random.shuffle(&mut pins);
        Self(pins)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn keep(&mut self, wanted: impl Fn(&str) -> bool) {
        self.0.retain(|(name, _)| wanted(name));
    }

    /// Glitches a bit of the next pin, at `at` or as soon after as the promise's limits allow.
    pub fn glitch_next(&mut self, rig: &mut Rig, at: Time, random: &mut Rng) -> Fault {
        self.0.rotate_left(1);
        let (name, width) = self.0[0];
        while let Some(left) = at.checked_sub(rig.board().now()).filter(|left| *left >= NS) {
            rig.wait(Duration::from_nanos(left / NS));
        }
        // These break a burst, and a wrong bit in a page table's entry sends a write astray.
        let outside_bursts =
            matches!(name, "reset_n" | "bus_clock") || (name == "d" && rig.scatter.is_some());
        let request = rig.board().model().optional("mbreq");
        // An extra clock would cut an 8080 panel's strobe short.
        let select_n = rig.board().model().find("lcd_cs_n");
        let is_writing = || name == "bus_clock" && select_n.as_ref().is_some_and(|pin| !pin.high());
        while outside_bursts && (request.high() || is_writing()) {
            rig.board().run_for(5 * NS);
        }
        let fault = Fault::Glitch(name, 1 << random.u32(..width));
        rig.board().inject(0, fault);
        // The host keeps off meanwhile: a wrong bit in a register access is a fault of its own.
        rig.board().run_for(1_000 * NS);
        fault
    }
}
