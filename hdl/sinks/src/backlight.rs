//! The backlight's PWM.

use lartvio_primitives::prelude::*;

/// `light` is high for `level` of every 256 steps. A new level counts from the next period on.
#[derive(LogicBlock, Default)]
pub struct Backlight {
    pub clock: Signal<In, Clock>,
    /// While it is low, so is `light`.
    pub enable: Signal<In, Bit>,
    pub level: Signal<In, Bits<9>>,
    /// Clocks a step, less one.
    pub step: Signal<In, Bits<16>>,
    pub light: Signal<Out, Bit>,
    /// It counts down past zero, so its top bit ends a step.
    clocks_left: Reg<Bits<17>>,
    steps: Reg<Bits<8>>,
    steps_lit: Reg<Bits<9>>,
    lit: Reg<Bit>,
}

impl Logic for Backlight {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module backlight");
        self.clocks_left.d.next = self.clocks_left.q.val() - 1;
        if self.clocks_left.q.val().get_bit(16) {
            self.clocks_left.d.next = bits_as::<17>(self.step.val()) - 1;
            self.steps.d.next = self.steps.q.val() + 1;
            if self.steps.q.val().all() {
                self.steps_lit.d.next = self.level.val();
            }
        }
        self.lit.d.next = bits_as::<9>(self.steps.q.val()) < self.steps_lit.q.val();
        if !self.enable.val() {
            self.clocks_left.d.next = 0x1_FFFF.into();
            self.steps.d.next = 255.into();
            self.steps_lit.d.next = 0.into();
            self.lit.d.next = false;
        }
        self.light.next = self.lit.q.val();
    }
}
