//! The writes that open a window.

use super::bus::Word;
use super::runs::{Rows, Run};
use lartvio_primitives::prelude::*;
use lartvio_regmap::{Edge, LcdChip, WindowWrite};

/// Spells out a chip's [`window`](LcdChip::window). `word` follows `step` after two clocks.
#[derive(LogicBlock, Default)]
pub struct WindowCommands {
    pub clock: Signal<In, Clock>,
    pub columns: Signal<In, Run>,
    pub rows: Signal<In, Rows>,
    /// The window's columns are the chip's rows, and the other way round.
    pub turned: Signal<In, Bit>,
    pub step: Signal<In, Bits<4>>,
    pub is_last: Signal<Out, Bit>,
    pub word: Signal<Out, Word>,
    /// By step: one bit each, or a nibble of the command.
    commands: Param<Bits<16>>,
    low_nibbles: Param<Bits<64>>,
    high_nibbles: Param<Bits<64>>,
    vertical: Param<Bits<16>>,
    far: Param<Bits<16>>,
    high_bytes: Param<Bits<16>>,
    low_bytes: Param<Bits<16>>,
    pairs: Param<Bits<16>>,
    last: Param<Bits<16>>,
    edges: Signal<Local, Run>,
    chosen: Reg<Bits<10>>,
    far_edge: Reg<Bits<8>>,
    spelt: Reg<Word>,
}

impl WindowCommands {
    pub fn new(chip: LcdChip) -> Self {
        let writes = || chip.window.iter().copied();
        let steps =
            |holds: fn(WindowWrite) -> bool| Param::table(1, writes().map(|w| holds(w).into()));
        let nibbles = |shift: u32| {
            let nibble = |write| match write {
                WindowWrite::Command(code) => u64::from(code) >> shift,
                _ => 0,
            };
            Param::table(4, writes().map(nibble))
        };
        Self {
            commands: steps(|write| matches!(write, WindowWrite::Command(_))),
            low_nibbles: nibbles(0),
            high_nibbles: nibbles(4),
            vertical: steps(|write| matches!(edge_of(write), Edge::Top | Edge::Bottom)),
            far: steps(|write| matches!(edge_of(write), Edge::Right | Edge::Bottom)),
            high_bytes: steps(|write| matches!(write, WindowWrite::High(_))),
            low_bytes: steps(|write| matches!(write, WindowWrite::Low(_))),
            pairs: steps(|write| write == WindowWrite::Columns),
            last: param(1_u64 << (chip.window.len() - 1)),
            ..Default::default()
        }
    }
}

fn edge_of(write: WindowWrite) -> Edge {
    match write {
        WindowWrite::Whole(edge) | WindowWrite::High(edge) | WindowWrite::Low(edge) => edge,
        _ => Edge::Left,
    }
}

impl Logic for WindowCommands {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module lcd_window");
        self.edges.next = self.columns.val();
        if self.vertical.val().get_bit(self.step.val().index()) != self.turned.val() {
            self.edges.next.first = bits_as::<10>(self.rows.val().first);
            self.edges.next.last = bits_as::<10>(self.rows.val().last);
        }
        self.chosen.d.next = self.edges.val().first;
        if self.far.val().get_bit(self.step.val().index()) {
            self.chosen.d.next = self.edges.val().last;
        }
        self.far_edge.d.next = bits_as::<8>(self.edges.val().last);

        self.spelt.d.next.is_data = !self.commands.val().get_bit(self.step.val().index());
        self.spelt.d.next.value = bits_as::<16>(self.chosen.q.val());
        if self.commands.val().get_bit(self.step.val().index()) {
            self.spelt.d.next.value = (bits_as::<16>(
                self.high_nibbles
                    .val()
                    .get_bits::<4>((bits_as::<6>(self.step.val()) << 2).index()),
            ) << 4)
                | bits_as::<16>(
                    self.low_nibbles
                        .val()
                        .get_bits::<4>((bits_as::<6>(self.step.val()) << 2).index()),
                );
        } else if self.high_bytes.val().get_bit(self.step.val().index()) {
            self.spelt.d.next.value = bits_as::<16>(self.chosen.q.val() >> 8);
        } else if self.low_bytes.val().get_bit(self.step.val().index()) {
            self.spelt.d.next.value = bits_as::<16>(self.chosen.q.val() & 0xFF);
        } else if self.pairs.val().get_bit(self.step.val().index()) {
            self.spelt.d.next.value = (bits_as::<16>(self.far_edge.q.val()) << 8)
                | bits_as::<16>(self.chosen.q.val() & 0xFF);
        }
        self.word.next = self.spelt.q.val();
        self.word.next.valid = true;
        self.is_last.next = self.last.val().get_bit(self.step.val().index());
    }
}
