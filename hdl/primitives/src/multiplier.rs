//! A multiplier with its own registers.

use crate::language::*;

/// Gives the product after two clocks with `enable`: one for the inputs' registers, and one for the result's.
///
/// As with a [`PipelinedRam`](crate::prelude::PipelinedRam), `LARTVIO_ECP5` makes it the ECP5's own cell.
#[derive(LogicBlock, Default)]
pub struct PipelinedMultiplier {
    pub clock: Signal<In, Clock>,
    pub enable: Signal<In, Bit>,
    pub a: Signal<In, Bits<10>>,
    pub b: Signal<In, Bits<8>>,
    pub product: Signal<Out, Bits<18>>,
}

impl Logic for PipelinedMultiplier {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        let pins = |name: &str, wire: &str| {
            String::from_iter((0..18).map(|n| format!(", .{name}{n}({wire}[{n}])")))
        };
        Verilog::Blackbox(BlackBox {
            name: "pipelined_multiplier".into(),
            code: format!(
                "`ifdef LARTVIO_ECP5\n\
                 wire [17:0] wide_a = a, wide_b = b;\n\
                 MULT18X18D #(.REG_INPUTA_CLK(\"CLK0\"), .REG_INPUTB_CLK(\"CLK0\"), .REG_OUTPUT_CLK(\"CLK0\")) cell_0 (\n  \
                 .CLK0(clock), .CE0(enable), .RST0(1'b0), .SIGNEDA(1'b0), .SIGNEDB(1'b0), .SOURCEA(1'b0), .SOURCEB(1'b0)\n  {}\n  {}\n  {});\n\
                 `else\n\
                 reg [17:0] held_a, held_b, result;\n\
                 initial {{held_a, held_b, result}} = 54'd0;\n\
                 always @(posedge clock) if (enable) {{held_a, held_b, result}} <= {{8'd0, a, 10'd0, b, held_a * held_b}};\n\
                 assign product = result;\n`endif",
                pins("A", "wide_a"),
                pins("B", "wide_b"),
                pins("P", "product"),
            ),
        })
    }
}
