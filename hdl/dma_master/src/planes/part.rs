//! From YUYV to planes.

use super::order::Kind;
use super::steps::Step;
use lartvio_primitives::documented::*;

/// The ports of a [`Parter`] and of a [`Joiner`](super::join::Joiner).
#[derive(LogicBlock, Default)]
pub struct Shuffle {
    pub clock: Signal<In, Clock>,
    pub kind: Signal<In, Kind>,
    /// From [`Steps`](super::steps::Steps).
    pub plane: Signal<In, Bits<3>>,
    pub odd: Signal<In, Bit>,
    pub due: Signal<In, Step>,
    pub steps: [Signal<In, Step>; 4],
    /// The step that is due needs a new word, and room for one.
    pub takes: Signal<Out, Bit>,
    pub gives: Signal<Out, Bit>,
    pub word_in: Signal<In, Bits<32>>,
    pub pop: Signal<Out, Bit>,
    pub word_out: Signal<Out, Bits<32>>,
    pub push: Signal<Out, Bit>,
}

impl Logic for Shuffle {
    fn update(&mut self) {}
}

/// Passes a line's Y on and keeps its chroma, which follows from RAM. Of two lines that share
/// chroma it keeps the mean, rounded up.
#[derive(LogicBlock, Default)]
pub struct Parter {
    clock: Signal<In, Clock>,
    kind: Signal<In, Kind>,
    plane: Signal<In, Bits<3>>,
    odd: Signal<In, Bit>,
    due: Signal<In, Step>,
    steps: [Signal<In, Step>; 4],
    takes: Signal<Out, Bit>,
    gives: Signal<Out, Bit>,
    word_in: Signal<In, Bits<32>>,
    pop: Signal<Out, Bit>,
    word_out: Signal<Out, Bits<32>>,
    push: Signal<Out, Bit>,
    /// Cb and Cr of each quad's first pair, and of its second.
    rams: [Ram; 2],
    word: Reg<Bits<32>>,
    kept: Signal<Local, Bits<16>>,
    averages: Reg<Bit>,
    sample: Reg<Bits<16>>,
    above: Reg<Bits<16>>,
    twice_cb: AddWithCarry<9>,
    twice_cr: AddWithCarry<9>,
    mean: Reg<Bits<16>>,
    half: Reg<Bits<16>>,
    low: Reg<Bits<16>>,
    high: Reg<Bits<16>>,
    complete: Reg<Bit>,
}

impl Parter {
    pub fn new(quad_bits: u32) -> Self {
        Self {
            rams: [quad_bits; 2].map(Ram::new),
            ..Default::default()
        }
    }
}

impl Logic for Parter {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module plane_parter");
        dff_setup!(self, clock, word, averages, sample, above, mean, half, low, high, complete);
        self.takes.next = self.plane.val().get_bit(0);
        self.gives.next = self.due.val().ends_word;
        self.pop.next = self.steps[0].val().valid & self.plane.val().get_bit(0);
        self.word.d.next = self.word_in.val();
        for n in 0..2 {
            self.rams[n].r_clock.next = self.clock.val();
            self.rams[n].r_address.next = bits_as::<12>(self.steps[0].val().quad);
            self.rams[n].w_clock.next = self.clock.val();
            self.rams[n].w_address.next = bits_as::<12>(self.steps[3].val().quad);
            self.rams[n].w_data.next = bits_as::<32>(self.mean.q.val());
        }
        self.rams[0].w_enable.next =
            self.steps[3].val().valid & self.plane.val().get_bit(0) & !self.steps[3].val().upper;
        self.rams[1].w_enable.next =
            self.steps[3].val().valid & self.plane.val().get_bit(0) & self.steps[3].val().upper;

        self.kept.next = bits_as::<16>(self.rams[0].r_data.val());
        if self.steps[1].val().upper {
            self.kept.next = bits_as::<16>(self.rams[1].r_data.val());
        }
        self.averages.d.next = self.kind.val().halved & self.odd.val();
        self.sample.d.next = bits_as::<16>(self.word.q.val().get_bits::<8>(8))
            | (bits_as::<16>(self.word.q.val().get_bits::<8>(24)) << 8);
        self.above.d.next = self.kept.val();
        self.twice_cb.a.next = bits_as::<9>(self.sample.q.val() & 0xFF);
        self.twice_cb.b.next = bits_as::<9>(self.above.q.val() & 0xFF);
        self.twice_cb.carry.next = true;
        self.twice_cr.a.next = bits_as::<9>(self.sample.q.val() >> 8);
        self.twice_cr.b.next = bits_as::<9>(self.above.q.val() >> 8);
        self.twice_cr.carry.next = true;
        self.mean.d.next = self.sample.q.val();
        if self.averages.q.val() {
            self.mean.d.next = bits_as::<16>(self.twice_cb.sum.val() >> 1)
                | (bits_as::<16>(self.twice_cr.sum.val() >> 1) << 8);
        }

        if self.plane.val().get_bit(0) {
            self.half.d.next = bits_as::<16>(self.word.q.val().get_bits::<8>(0))
                | (bits_as::<16>(self.word.q.val().get_bits::<8>(16)) << 8);
        } else if self.kind.val().interleaved {
            self.half.d.next = self.kept.val();
        } else if self.plane.val().get_bit(1) {
            self.half.d.next = bits_as::<16>(self.rams[0].r_data.val() & 0xFF)
                | (bits_as::<16>(self.rams[1].r_data.val()) << 8);
        } else {
            self.half.d.next = (bits_as::<16>(self.rams[0].r_data.val()) >> 8)
                | bits_as::<16>(self.rams[1].r_data.val() & 0xFF00);
        }
        if self.steps[2].val().valid & !self.steps[2].val().upper {
            self.low.d.next = self.half.q.val();
        }
        self.high.d.next = self.half.q.val();
        self.complete.d.next = self.steps[2].val().valid & self.steps[2].val().ends_word;
        self.push.next = self.complete.q.val();
        self.word_out.next =
            bits_as::<32>(self.low.q.val()) | (bits_as::<32>(self.high.q.val()) << 16);
    }
}
