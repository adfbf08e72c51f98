//! The FPGA's slow outputs: I2C, the interrupt, and the chips' clock enables and resets.

use super::Board;
use crate::clocks::{SINK, SOURCE};
use crate::verilator::{Model, Pin};
use lartvio_hdl::{Purpose, Roles};

pins! { Pins: irq, scl_in, scl_oe, sda_in, sda_oe, rx_scl, rx_sda_in }

pub(super) struct Controls {
    /// Each with its value as last seen.
    watched: Vec<(Pin, u32)>,
    pins: Pins,
}

impl Controls {
    pub fn new(model: &Model, roles: &Roles) -> Self {
        let signals = roles.with(Purpose::Control).flat_map(|role| {
            ["", "_oe"].map(|suffix| model.find(&format!("{}{suffix}", role.port)))
        });
        let pins = Pins::of(model);
        for pulled_up in [&pins.scl_in, &pins.sda_in, &pins.rx_scl, &pins.rx_sda_in] {
            pulled_up.set(true);
        }
        Self {
            watched: signals.flatten().map(|pin| (pin, 0)).collect(),
            pins,
        }
    }

    /// Since [`Board::follow_controls`].
    #[inline]
    pub fn have_changed(&self) -> bool {
        self.watched.iter().any(|(pin, seen)| pin.get() != *seen)
    }
}

impl Board {
    #[cold]
    pub(super) fn follow_controls(&mut self) {
        for (pin, seen) in &mut self.controls.watched {
            *seen = pin.get();
        }
        let (now, pins, log) = (self.now, &self.controls.pins, &mut self.shared.log);
        self.irq_since = pins.irq.high().then(|| self.irq_since.unwrap_or(now));
        if self.source.master_clock.is_none() {
            let runs = self.source.is_clocked() && self.source.chip.model().hz() > 0;
            self.clocks.run(SOURCE, runs && !self.stopped[SOURCE], now);
        }
        let sink = self.other_sink.as_deref_mut().unwrap_or(&mut self.encoder);
        sink.follow(now, &self.sink_pins, log);
        let runs = sink.power(&self.sink_pins) && sink.hz() > 0;
        self.clocks.run(SINK, runs && !self.stopped[SINK], now);

        // A slave answers a falling SCL by moving SDA, which the other must see in turn.
        let scl = !pins.scl_oe.high();
        for _ in 0..2 {
            let slaves = [Some(self.source.on_i2c(now)), sink.i2c(&self.sink_pins)];
            let is_pulled = slaves.iter().flatten().any(|(slave, _)| slave.pulling());
            let sda = !(pins.sda_oe.high() || is_pulled);
            for (slave, registers) in slaves.into_iter().flatten() {
                slave.watch(now, scl, sda, registers, log);
            }
            pins.sda_in.set(sda);
        }
        pins.scl_in.set(scl);
    }
}
