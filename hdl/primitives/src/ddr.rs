//! An output that changes on both edges of its clock.

use crate::language::*;

/// Takes two bits at a rising edge, and shows `first` until the falling edge and then `second`.
/// `clear_n` lowers it at once.
///
/// It is the XOR of two flip-flops, of which one changes at a time, so it needs no vendor's cell
/// and cannot glitch. A device's own DDR cell is faster.
#[derive(LogicBlock, Default)]
pub struct DdrOut {
    pub clock: Signal<In, Clock>,
    pub clear_n: Signal<In, Bit>,
    pub first: Signal<In, Bit>,
    pub second: Signal<In, Bit>,
    pub q: Signal<Out, Bit>,
}

impl Logic for DdrOut {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        Verilog::Blackbox(BlackBox {
            name: "ddr_out".into(),
            code: "reg early, held, late; initial {early, held, late} = 3'd0;\n\
                   always @(posedge clock or negedge clear_n)\n  \
                     if (!clear_n) {early, held} <= 2'd0; else {early, held} <= {first ^ late, second};\n\
                   always @(negedge clock or negedge clear_n)\n  \
                     if (!clear_n) late <= 1'b0; else late <= held ^ early;\n\
                   assign q = early ^ late;"
                .into(),
        })
    }
}
