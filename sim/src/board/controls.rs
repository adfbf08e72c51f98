//! The FPGA's slow outputs: I2C, the interrupt, and the chips' clock enables and resets.

use super::Board;
use crate::clocks::{SINK, SOURCE};

impl Board {
    #[cold]
    pub(super) fn follow_controls(&mut self) {
        for (pin, seen) in &mut self.controls.watched {
            *seen = pin.get();
        }
        if let Some(watch) = &mut self.lock_watch {
            watch.follow_lock(self.now);
        }
        let (now, pins, log) = (self.now, &self.controls.pins, &mut self.shared.log);
        self.irq_since = pins.irq.high().then(|| self.irq_since.unwrap_or(now));
        if self.source.master_clock.is_none() {
            let runs = self.source.is_clocked() && self.source.chip.hz() > 0;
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
