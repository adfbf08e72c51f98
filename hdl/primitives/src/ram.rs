//! Block RAM.

use crate::language::*;

/// A count of words, modulo twice the FIFO's depth.
pub type Pointer = Bits<12>;

/// Words with a write port on one clock and a registered read port on another.
///
/// It powers up as zeros. Reading the word that is being written gives an undefined value.
#[derive(LogicBlock, Default)]
pub struct Ram {
    pub w_clock: Signal<In, Clock>,
    pub w_enable: Signal<In, Bit>,
    pub w_address: Signal<In, Pointer>,
    pub w_data: Signal<In, Bits<32>>,
    pub r_clock: Signal<In, Clock>,
    pub r_address: Signal<In, Pointer>,
    pub r_data: Signal<Out, Bits<32>>,
    _address_bits: u32,
}

impl Ram {
    /// A RAM of `1 << address_bits` words. Higher address bits are ignored.
    pub fn new(address_bits: u32) -> Self {
        Self {
            _address_bits: address_bits,
            ..Default::default()
        }
    }
}

impl Logic for Ram {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        primitive("ram", self._address_bits, "")
    }
}

/// A [`Ram`] whose `r_data` stays as it is while `r_enable` is low.
#[derive(LogicBlock, Default)]
pub struct GatedRam {
    pub w_clock: Signal<In, Clock>,
    pub w_enable: Signal<In, Bit>,
    pub w_address: Signal<In, Pointer>,
    pub w_data: Signal<In, Bits<32>>,
    pub r_clock: Signal<In, Clock>,
    pub r_enable: Signal<In, Bit>,
    pub r_address: Signal<In, Pointer>,
    pub r_data: Signal<Out, Bits<32>>,
    _address_bits: u32,
}

impl GatedRam {
    /// As [`Ram::new`].
    pub fn new(address_bits: u32) -> Self {
        Self {
            _address_bits: address_bits,
            ..Default::default()
        }
    }
}

impl Logic for GatedRam {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        primitive("gated_ram", self._address_bits, "if (r_enable) ")
    }
}

fn primitive(name: &str, address_bits: u32, gate: &str) -> Verilog {
    // In LUTs, a FIFO's words would cross between its clocks where no constraint covers them.
    let style = match address_bits {
        8.. => ", ram_style = \"block\"",
        _ => "",
    };
    Verilog::Blackbox(BlackBox {
        name: name.into(),
        code: format!(
            "(* no_rw_check, ramstyle = \"no_rw_check\"{style} *) reg [31:0] words [0:{last}];\n\
             reg [31:0] word;\n\
             integer n;\n\
             initial for (n = 0; n <= {last}; n = n + 1) words[n] = 32'd0;\n\
             always @(posedge w_clock) if (w_enable) words[w_address[{top}:0]] <= w_data;\n\
             always @(posedge r_clock) {gate}word <= words[r_address[{top}:0]];\n\
             assign r_data = word;",
            last = (1 << address_bits) - 1,
            top = address_bits.saturating_sub(1)
        ),
    })
}
