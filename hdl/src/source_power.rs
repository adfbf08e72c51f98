//! The two pins by which any source's chips are woken.

use crate::{Limit, PinTiming};
use lartvio_primitives::documented::*;

pub const TIMINGS: &[PinTiming] = &[PinTiming::new(
    &["dec_clock_enable", "dec_reset_n"],
    Limit::FreeOutput,
    "",
)];

#[derive(LogicInterface, Default)]
struct Pins {
    /// For the oscillator and the reset pin of the source's chips.
    dec_clock_enable: Signal<Out, Bit>,
    dec_reset_n: Signal<Out, Bit>,
}

register_fields! { Fields: reads SOURCE_CLOCK, SOURCE_RUN; shows; }

#[derive(LogicBlock, Default)]
pub struct SourcePower {
    pins: Pins,
    fields: Fields,
}

impl Logic for SourcePower {
    #[hdl_gen]
    fn update(&mut self) {
        self.pins.dec_clock_enable.next = self.fields.SOURCE_CLOCK.val().any();
        self.pins.dec_reset_n.next = self.fields.SOURCE_RUN.val().any();
    }
}
