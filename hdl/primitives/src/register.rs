//! Flip-flops.

use crate::language::*;

/// Tells Vivado and Quartus to keep these flip-flops close together, and out of shift-register cells.
const SYNCHRONISES: &str = "(* ASYNC_REG = \"TRUE\", \
    altera_attribute = \"-name SYNCHRONIZER_IDENTIFICATION FORCED_IF_ASYNCHRONOUS\" *) ";

/// A rising-edge register that powers up as zero, and holds unless `d` is assigned. A reset is an ordinary, last assignment to `d`.
///
/// `SYNC` marks a stage of a synchroniser.
#[derive(LogicBlock, Default)]
pub struct Reg<T: Synth, const SYNC: bool = false> {
    pub clock: Signal<In, Clock>,
    pub d: Signal<In, T>,
    pub q: Signal<Out, T>,
}

impl<T: Synth, const SYNC: bool> Logic for Reg<T, SYNC> {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        Verilog::Blackbox(BlackBox {
            name: lartvio_verilog::REGISTER.into(),
            code: if SYNC { SYNCHRONISES } else { "" }.into(),
        })
    }
}

/// A register that `clear_n` empties at once, whether its clock runs or not.
#[derive(LogicBlock, Default)]
pub struct ClearReg<const N: usize, const SYNC: bool = false> {
    pub clock: Signal<In, Clock>,
    pub clear_n: Signal<In, Bit>,
    pub d: Signal<In, Bits<N>>,
    pub q: Signal<Out, Bits<N>>,
}

impl<const N: usize, const SYNC: bool> Logic for ClearReg<N, SYNC> {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        let (name, attributes) = match SYNC {
            true => ("release_reg", SYNCHRONISES),
            false => ("clear_reg", ""),
        };
        Verilog::Blackbox(BlackBox {
            name: name.into(),
            code: format!(
                "{attributes}reg [{top}:0] cleared; initial cleared = {N}'d0;\n\
                 always @(posedge clock or negedge clear_n)\n  \
                   if (!clear_n) cleared <= {N}'d0; else cleared <= d;\n\
                 assign q = cleared;",
                top = N - 1
            ),
        })
    }
}
