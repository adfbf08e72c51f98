//! Block RAM with its own output register.

use crate::language::*;
use crate::ram::Pointer;

/// A [`GatedRam`](crate::prelude::GatedRam) that gives its word after two clocks with `r_enable`, not one.
///
/// Vendors' tools put the second register into the RAM by themselves. Yosys does not, so with
/// `LARTVIO_ECP5` defined it is made of the ECP5's own cells.
#[derive(LogicBlock, Default)]
pub struct PipelinedRam {
    pub w_clock: Signal<In, Clock>,
    pub w_enable: Signal<In, Bit>,
    pub w_address: Signal<In, Pointer>,
    pub w_data: Signal<In, Bits<32>>,
    pub r_clock: Signal<In, Clock>,
    pub r_enable: Signal<In, Bit>,
    pub r_address: Signal<In, Pointer>,
    pub r_data: Signal<Out, Bits<32>>,
    _address_bits: u32,
    _data_bits: u32,
}

impl PipelinedRam {
    /// Of `1 << address_bits` words, up to 2,048. It keeps their low `data_bits`.
    pub fn new(address_bits: u32, data_bits: u32) -> Self {
        Self {
            _address_bits: address_bits,
            _data_bits: data_bits,
            ..Default::default()
        }
    }

    /// Port A writes and port B reads.
    fn ecp5_cells(&self) -> String {
        // A cell holds 1,024 words of 18 bits or 2,048 of 9. The first kind has byte enables below its address.
        let (width, below) = match self._address_bits {
            ..=10 => (18, "4'b0011"),
            _ => (9, "3'b000"),
        };
        let pins = |name: &str, count: u32, wire: &str, first: u32| {
            String::from_iter((0..count).map(|n| format!(", .{name}{n}({wire}[{}])", first + n)))
        };
        let cell = |n: u32| {
            format!(
                "DP16KD #(.DATA_WIDTH_A({width}), .DATA_WIDTH_B({width}), .REGMODE_A(\"OUTREG\"), .REGMODE_B(\"OUTREG\"), .GSR(\"AUTO\")) cell_{n} (\n  \
                 .CLKA(w_clock), .CEA(1'b1), .OCEA(1'b0), .WEA(w_enable), .RSTA(1'b0), .CSA0(1'b0), .CSA1(1'b0), .CSA2(1'b0),\n  \
                 .CLKB(r_clock), .CEB(r_enable), .OCEB(r_enable), .WEB(1'b0), .RSTB(1'b0), .CSB0(1'b0), .CSB1(1'b0), .CSB2(1'b0)\n  {}\n  {}\n  {}\n  {});\n",
                pins("ADA", 14, "w_place", 0),
                pins("ADB", 14, "r_place", 0),
                pins("DIA", width, "written", n * width),
                pins("DOB", width, "word", n * width),
            )
        };
        let (top, kept) = (self._address_bits - 1, self._data_bits - 1);
        format!(
            "wire [13:0] w_place = {{w_address[{top}:0], {below}}}, r_place = {{r_address[{top}:0], {below}}};\n\
             wire [35:0] written = w_data, word;\n{}assign r_data = word[{kept}:0];",
            String::from_iter((0..self._data_bits.div_ceil(width)).map(cell))
        )
    }
}

impl Logic for PipelinedRam {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        Verilog::Blackbox(BlackBox {
            name: "pipelined_ram".into(),
            code: format!(
                "`ifdef LARTVIO_ECP5\n{cells}\n`else\n\
                 (* no_rw_check, ramstyle = \"no_rw_check\", ram_style = \"block\" *) reg [31:0] words [0:{last}];\n\
                 reg [31:0] word, registered;\n\
                 integer n;\n\
                 initial for (n = 0; n <= {last}; n = n + 1) words[n] = 32'd0;\n\
                 always @(posedge w_clock) if (w_enable) words[w_address[{top}:0]] <= w_data;\n\
                 always @(posedge r_clock) if (r_enable) {{registered, word}} <= {{word, words[r_address[{top}:0]]}};\n\
                 assign r_data = registered & 32'h{mask:X};\n`endif",
                cells = self.ecp5_cells(),
                last = (1 << self._address_bits) - 1,
                top = self._address_bits - 1,
                mask = u32::MAX >> (32 - self._data_bits),
            ),
        })
    }
}
