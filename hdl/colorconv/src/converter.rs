//! What both converters look like from outside, at either rate.

use lartvio_primitives::prelude::*;

/// The ports of a [`Stage`], the choice of matrix, and `ready`, which capture ties high.
#[derive(LogicBlock, Default)]
pub struct Converter {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// BT.709, if the converter has it, and otherwise BT.601. Steady while pixels pass.
    pub bt709: Signal<In, Bit>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub ready_in: Signal<Out, Bit>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    pub ready_out: Signal<In, Bit>,
}

impl Logic for Converter {
    fn update(&mut self) {}
}
