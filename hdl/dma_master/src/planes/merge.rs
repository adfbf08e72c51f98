//! From planes to YUYV.

use super::step::Step;
use lartvio_primitives::prelude::*;

/// Of two lines that share chroma, the first brings it and the second repeats it.
#[derive(LogicBlock, Default)]
pub struct Merger {
    clock: Signal<In, Clock>,
    step: Signal<In, Step>,
    ends_word: Signal<In, Bits<3>>,
    from_fifo: Signal<In, Bits<32>>,
    to_fifo: Signal<Out, Bits<32>>,
    fifo_moves: Signal<Out, Bit>,
    from_rings: [Signal<In, Bits<32>>; 3],
    to_rings: [Signal<Out, Bits<32>>; 3],
    rings_move: Signal<Out, Bits<3>>,

    /// The chroma of the line above.
    line: Ram,
    /// Where this pair lies in a word of pairs, and in a word of single samples.
    half: Signal<Local, Bits<5>>,
    lane: Signal<Local, Bits<5>>,
    /// Its samples. They are ready a clock before the step.
    luma: Reg<Bits<16>>,
    chroma: Reg<Bits<16>>,
    both: Signal<Local, Bits<16>>,
    word: Reg<Bits<32>>,
    complete: Reg<Bit>,
}

impl Merger {
    /// For lines of up to `1 << pair_bits` pairs.
    pub fn new(pair_bits: u32) -> Self {
        Self {
            line: Ram::new(pair_bits),
            ..Default::default()
        }
    }
}

impl Logic for Merger {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module plane_merger");
        self.half.next = bits_as::<5>(self.step.val().pair) << 4;
        self.lane.next = bits_as::<5>(self.step.val().pair) << 3;
        self.luma.d.next = self.from_rings[0]
            .val()
            .get_bits::<16>(self.half.val().index());
        self.chroma.d.next = bits_as::<16>(
            self.from_rings[1]
                .val()
                .get_bits::<8>(self.lane.val().index()),
        ) | (bits_as::<16>(
            self.from_rings[2]
                .val()
                .get_bits::<8>(self.lane.val().index()),
        ) << 8);
        if self.step.val().interleaved {
            self.chroma.d.next = self.from_rings[1]
                .val()
                .get_bits::<16>(self.half.val().index());
        }

        self.line.r_clock.next = self.clock.val();
        self.line.r_address.next = bits_as::<12>(self.step.val().pair);
        self.line.w_clock.next = self.clock.val();
        self.line.w_enable.next = self.step.val().valid;
        self.line.w_address.next = bits_as::<12>(self.step.val().pair);
        self.line.w_data.next = bits_as::<32>(self.chroma.q.val());
        self.both.next = bits_as::<16>(self.line.r_data.val());
        if self.step.val().has_chroma {
            self.both.next = self.chroma.q.val();
        }
        self.word.d.next = bits_as::<32>(self.luma.q.val() & 0xFF)
            | (bits_as::<32>(self.both.val() & 0xFF) << 8)
            | (bits_as::<32>(self.luma.q.val() >> 8) << 16)
            | (bits_as::<32>(self.both.val() >> 8) << 24);
        self.complete.d.next = self.step.val().valid;

        self.to_fifo.next = self.word.q.val();
        self.fifo_moves.next = self.complete.q.val();
        self.rings_move.next = 0.into();
        if self.step.val().valid {
            self.rings_move.next = self.ends_word.val();
        }
        for n in 0..3 {
            self.to_rings[n].next = 0.into();
        }
    }
}
