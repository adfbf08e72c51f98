//! Block RAM that is only read.

use crate::language::*;
use crate::ram::Pointer;

/// Gives the word at `address` a clock later.
#[derive(LogicBlock, Default)]
pub struct Rom {
    pub clock: Signal<In, Clock>,
    pub address: Signal<In, Pointer>,
    pub data: Signal<Out, Bits<32>>,
    _words: Vec<u32>,
}

impl Rom {
    /// Of up to 4,096 words.
    pub fn new(mut words: Vec<u32>) -> Self {
        words.resize(words.len().next_power_of_two().max(2), 0);
        Self {
            _words: words,
            ..Default::default()
        }
    }
}

impl Logic for Rom {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        let fill = |(n, word): (usize, &u32)| {
            format!(
                "{}words[{n}] = 32'h{word:08X};",
                if n % 4 == 0 { "\n  " } else { " " }
            )
        };
        Verilog::Blackbox(BlackBox {
            name: "rom".into(),
            code: format!(
                "(* rom_style = \"block\" *) reg [31:0] words [0:{last}];\n\
                 reg [31:0] word;\n\
                 initial begin{filled}\nend\n\
                 always @(posedge clock) word <= words[address[{top}:0]];\n\
                 assign data = word;",
                last = self._words.len() - 1,
                filled = String::from_iter(self._words.iter().enumerate().map(fill)),
                top = self._words.len().ilog2() - 1,
            ),
        })
    }
}
