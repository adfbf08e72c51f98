//! The two pins by which any source's chips are woken.

use lartvio_primitives::prelude::*;
use lartvio_primitives::{Limit, PinTiming};

#[derive(LogicInterface, Default)]
struct Pins {
    /// For the oscillator and the reset pin of the source's chips.
    dec_clock_enable: Signal<Out, Bit>,
    dec_reset_n: Signal<Out, Bit>,
}

register_fields! { Regs: reads SOURCE_CLOCK, SOURCE_RUN; shows; }

#[derive(LogicBlock, Default)]
pub struct SourcePower {
    pins: Pins,
    regs: Regs,
}

impl SourcePower {
    pub const TIMINGS: &'static [PinTiming] = &[PinTiming::new(
        &["dec_clock_enable", "dec_reset_n"],
        Limit::FreeOutput,
        "",
    )];
}

impl Logic for SourcePower {
    #[hdl_gen]
    fn update(&mut self) {
        self.pins.dec_clock_enable.next = self.regs.SOURCE_CLOCK.val();
        self.pins.dec_reset_n.next = self.regs.SOURCE_RUN.val();
    }
}
