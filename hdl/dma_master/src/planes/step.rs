//! What the splitter and the merger are told.

use lartvio_primitives::prelude::*;

/// One pair of pixels. Steps are at least two clocks apart, and the rest is steady from a clock before `valid`.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Step {
    pub valid: Bit,
    /// Its number in the line.
    pub pair: Bits<10>,
    /// It is the line's last. This is right only with `valid`.
    pub is_last: Bit,
    /// This line's chroma is in memory; and it shares that with another.
    pub has_chroma: Bit,
    pub shares_chroma: Bit,
    /// Cb's plane holds Cr too.
    pub interleaved: Bit,
}

/// The ports of a [`Splitter`](super::split::Splitter) and of a [`Merger`](super::merge::Merger).
#[derive(LogicBlock, Default)]
pub struct Shuffle {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Step>,
    /// One bit a plane: this step ends a word of it.
    pub ends_word: Signal<In, Bits<3>>,
    /// The FIFO's side: a word of YUYV, and that it moves.
    pub from_fifo: Signal<In, Bits<32>>,
    pub to_fifo: Signal<Out, Bits<32>>,
    pub fifo_moves: Signal<Out, Bit>,
    /// The same for each plane's ring.
    pub from_rings: [Signal<In, Bits<32>>; 3],
    pub to_rings: [Signal<Out, Bits<32>>; 3],
    pub rings_move: Signal<Out, Bits<3>>,
}

impl Logic for Shuffle {
    fn update(&mut self) {}
}
