//! The clock for a camera.

use lartvio_primitives::prelude::*;

#[derive(LogicInterface, Default)]
pub struct Pins {
    /// The camera's master clock, divided from the bus clock.
    cam_xclk: Signal<Out, Bit>,
}

/// Divides `clock` by the even number nearest to 65,536 / `step`, so that every period is the
/// same and half of it is high. The pin is low unless `enable`.
#[derive(LogicBlock, Default)]
pub struct MasterClock {
    pub pins: Pins,
    pub clock: Signal<In, Clock>,
    pub enable: Signal<In, Bit>,
    pub step: Signal<In, Bits<15>>,
    /// Steps since the last edge, and half a step to round by. The top bit ends a half period.
    phase: Reg<Bits<16>>,
    first_phase: Reg<Bits<16>>,
    level: Reg<Bit>,
}

impl Logic for MasterClock {
    #[hdl_gen]
    fn update(&mut self) {
        self.first_phase.d.next =
            bits_as::<16>(self.step.val()) + bits_as::<16>(self.step.val() >> 1);
        self.phase.d.next = self.phase.q.val() + bits_as::<16>(self.step.val());
        if self.phase.q.val().get_bit(15) | !self.enable.val() {
            self.phase.d.next = self.first_phase.q.val();
            self.level.d.next = !self.level.q.val() & self.enable.val();
        }
        self.pins.cam_xclk.next = self.level.q.val();
    }
}
