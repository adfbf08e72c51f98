//! A sample, within the ADC's range.

use lartvio_primitives::prelude::*;

/// A signed level as a code from 0 to 4,095, a clock later.
#[derive(LogicBlock, Default)]
pub struct Clamp {
    pub clock: Signal<In, Clock>,
    pub level: Signal<In, Bits<14>>,
    pub code: Signal<Out, Bits<12>>,
    clamped: Reg<Bits<12>>,
}

impl Logic for Clamp {
    #[hdl_gen]
    fn update(&mut self) {
        self.clamped.d.next = bits_as::<12>(self.level.val());
        if self.level.val().get_bit(13) {
            self.clamped.d.next = 0.into();
        } else if self.level.val().get_bit(12) {
            self.clamped.d.next = 0xFFF.into();
        }
        self.code.next = self.clamped.q.val();
    }
}
