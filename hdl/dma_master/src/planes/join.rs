//! From planes to YUYV.

use super::order::Kind;
use super::steps::Step;
use lartvio_primitives::documented::*;

/// Keeps a line's chroma in RAM, and joins it to Y as that comes. It has the ports of a
/// [`Shuffle`](super::part::Shuffle).
#[derive(LogicBlock, Default)]
pub struct Joiner {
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
    /// Each quad's two samples of Cb, and of Cr.
    rams: [Ram; 2],
    word: Reg<Bits<32>>,
    half: Signal<Local, Bits<16>>,
    cb: Reg<Bits<16>>,
    cr: Reg<Bits<16>>,
    shift: Signal<Local, Bits<4>>,
    joined: Reg<Bits<32>>,
    complete: Reg<Bit>,
}

impl Joiner {
    pub fn new(quad_bits: u32) -> Self {
        Self {
            rams: [quad_bits; 2].map(Ram::new),
            ..Default::default()
        }
    }
}

impl Logic for Joiner {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module plane_joiner");
        dff_setup!(self, clock, word, cb, cr, joined, complete);
        self.takes.next = !self.due.val().upper;
        self.gives.next = self.plane.val().get_bit(0);
        self.pop.next = self.steps[0].val().valid & self.steps[0].val().ends_word;
        self.word.d.next = self.word_in.val();
        self.half.next = self.word.q.val().get_bits::<16>(0);
        if self.steps[1].val().upper {
            self.half.next = self.word.q.val().get_bits::<16>(16);
        }

        self.cb.d.next = self.half.val();
        self.cr.d.next = self.half.val();
        if self.kind.val().interleaved {
            self.cb.d.next =
                bits_as::<16>((self.word.q.val() & 0xFF) | ((self.word.q.val() >> 8) & 0xFF00));
            self.cr.d.next = bits_as::<16>(
                ((self.word.q.val() >> 8) & 0xFF) | ((self.word.q.val() >> 16) & 0xFF00),
            );
        }
        for n in 0..2 {
            self.rams[n].r_clock.next = self.clock.val();
            self.rams[n].r_address.next = bits_as::<12>(self.steps[0].val().quad);
            self.rams[n].w_clock.next = self.clock.val();
            self.rams[n].w_address.next = bits_as::<12>(self.steps[2].val().quad);
        }
        self.rams[0].w_data.next = bits_as::<32>(self.cb.q.val());
        self.rams[1].w_data.next = bits_as::<32>(self.cr.q.val());
        self.rams[0].w_enable.next = self.steps[2].val().valid & self.plane.val().get_bit(1);
        self.rams[1].w_enable.next = self.steps[2].val().valid
            & (self.plane.val().get_bit(2)
                | (self.plane.val().get_bit(1) & self.kind.val().interleaved));

        self.shift.next = bits_as::<4>(self.steps[1].val().upper) << 3;
        self.joined.d.next = bits_as::<32>(self.half.val() & 0xFF)
            | (((self.rams[0].r_data.val() >> self.shift.val()) & 0xFF) << 8)
            | (bits_as::<32>(self.half.val() >> 8) << 16)
            | ((self.rams[1].r_data.val() >> self.shift.val()) << 24);
        self.complete.d.next = self.steps[1].val().valid & self.plane.val().get_bit(0);
        self.push.next = self.complete.q.val();
        self.word_out.next = self.joined.q.val();
    }
}
