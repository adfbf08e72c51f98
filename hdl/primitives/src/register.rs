//! Flip-flops.

use rust_hdl_core::prelude::*;

/// A rising-edge register that powers up as zero. A reset is an ordinary, last assignment to `d`.
#[derive(LogicBlock, Default)]
pub struct Reg<T: Synth> {
    pub clock: Signal<In, Clock>,
    pub d: Signal<In, T>,
    pub q: Signal<Out, T>,
}

impl<T: Synth> Logic for Reg<T> {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        Verilog::Blackbox(BlackBox {
            name: lartvio_verilog::REGISTER.into(),
            code: String::new(),
        })
    }
}

/// A register that `clear_n` empties at once, whether its clock runs or not.
#[derive(LogicBlock, Default)]
pub struct ClearReg<const N: usize> {
    pub clock: Signal<In, Clock>,
    pub clear_n: Signal<In, Bit>,
    pub d: Signal<In, Bits<N>>,
    pub q: Signal<Out, Bits<N>>,
}

impl<const N: usize> Logic for ClearReg<N> {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        Verilog::Blackbox(BlackBox {
            name: "clear_reg".into(),
            code: format!(
                "reg [{top}:0] cleared = {N}'d0;\n\
                 always @(posedge clock or negedge clear_n)\n  \
                   if (!clear_n) cleared <= {N}'d0; else cleared <= d;\n\
                 assign q = cleared;",
                top = N - 1
            ),
        })
    }
}
