//! From YUYV to planes.

use super::step::Step;
use lartvio_primitives::prelude::*;

/// Of two lines that share chroma it gives the mean, rounded up, with the second.
#[derive(LogicBlock, Default)]
pub struct Splitter {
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
    /// Cb and Cr of this pair, and of the one above. `placing` says in which byte of a word they go.
    chroma: Signal<Local, Bits<16>>,
    own: Reg<Bits<16>>,
    above: Reg<Bits<16>>,
    placing: Reg<Bits<4>>,
    twice_cb: AddWithCarry<9>,
    twice_cr: AddWithCarry<9>,
    luma: [Reg<Bits<16>>; 2],
    cb: [Reg<Bits<8>>; 4],
    cr: [Reg<Bits<8>>; 4],
    /// `ends_word` of the step a clock ago, and for chroma two.
    ended: Reg<Bits<3>>,
    chroma_ended: Reg<Bits<3>>,
}

impl Splitter {
    /// For lines of up to `1 << pair_bits` pairs.
    pub fn new(pair_bits: u32) -> Self {
        Self {
            line: Ram::new(pair_bits),
            ..Default::default()
        }
    }
}

impl Logic for Splitter {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module plane_splitter");
        self.chroma.next = bits_as::<16>(self.from_fifo.val().get_bits::<8>(8))
            | (bits_as::<16>(self.from_fifo.val().get_bits::<8>(24)) << 8);
        self.line.r_clock.next = self.clock.val();
        self.line.r_address.next = bits_as::<12>(self.step.val().pair);
        self.line.w_clock.next = self.clock.val();
        self.line.w_enable.next = self.step.val().valid;
        self.line.w_address.next = bits_as::<12>(self.step.val().pair);
        self.line.w_data.next = bits_as::<32>(self.chroma.val());
        self.own.d.next = self.chroma.val();
        self.above.d.next = self.chroma.val();
        if self.step.val().shares_chroma {
            self.above.d.next = bits_as::<16>(self.line.r_data.val());
        }
        self.twice_cb.a.next = bits_as::<9>(self.own.q.val() & 0xFF);
        self.twice_cb.b.next = bits_as::<9>(self.above.q.val() & 0xFF);
        self.twice_cb.carry.next = true;
        self.twice_cr.a.next = bits_as::<9>(self.own.q.val() >> 8);
        self.twice_cr.b.next = bits_as::<9>(self.above.q.val() >> 8);
        self.twice_cr.carry.next = true;

        self.placing.d.next = 0.into();
        self.ended.d.next = 0.into();
        if self.step.val().valid {
            self.placing.d.next = bits::<4>(1) << bits_as::<2>(self.step.val().pair);
            if self.step.val().interleaved {
                self.placing.d.next = bits::<4>(3) << (bits_as::<2>(self.step.val().pair) << 1);
            }
            self.ended.d.next = self.ends_word.val();
        }
        self.chroma_ended.d.next = self.ended.q.val() & 0b110;
        for n in 0..2 {
            if self.step.val().valid & (bits_as::<1>(self.step.val().pair) == n.to_bits::<1>()) {
                self.luma[n].d.next = bits_as::<16>(
                    (self.from_fifo.val() & 0xFF) | ((self.from_fifo.val() >> 8) & 0xFF00),
                );
            }
        }
        for n in 0..4 {
            if self.placing.q.val().get_bit(n) {
                self.cb[n].d.next = self.twice_cb.sum.val().get_bits::<8>(1);
                self.cr[n].d.next = self.twice_cr.sum.val().get_bits::<8>(1);
                if self.step.val().interleaved & bits::<4>(0b1010).get_bit(n) {
                    self.cb[n].d.next = self.twice_cr.sum.val().get_bits::<8>(1);
                }
            }
        }

        self.to_fifo.next = 0.into();
        self.fifo_moves.next = self.step.val().valid;
        self.rings_move.next = (self.ended.q.val() & 1) | self.chroma_ended.q.val();
        self.to_rings[0].next =
            bits_as::<32>(self.luma[0].q.val()) | (bits_as::<32>(self.luma[1].q.val()) << 16);
        self.to_rings[1].next = bits_as::<32>(self.cb[0].q.val())
            | (bits_as::<32>(self.cb[1].q.val()) << 8)
            | (bits_as::<32>(self.cb[2].q.val()) << 16)
            | (bits_as::<32>(self.cb[3].q.val()) << 24);
        self.to_rings[2].next = bits_as::<32>(self.cr[0].q.val())
            | (bits_as::<32>(self.cr[1].q.val()) << 8)
            | (bits_as::<32>(self.cr[2].q.val()) << 16)
            | (bits_as::<32>(self.cr[3].q.val()) << 24);
    }
}
