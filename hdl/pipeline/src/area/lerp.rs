//! A weighted sum of two values, without a multiplier.

use lartvio_primitives::prelude::*;

/// `share` x `a` + (256 - `share`) x `b` - 256 x `less`, cut to 20 bits, four clocks later.
///
/// Each bit of `share` chooses between `a` and `b`, and a tree adds the choices, one sum a clock.
#[derive(LogicBlock, Default)]
pub struct Lerp {
    pub clock: Signal<In, Clock>,
    pub a: Signal<In, Bits<12>>,
    pub b: Signal<In, Bits<12>>,
    pub share: Signal<In, Bits<8>>,
    pub less: Signal<In, Bits<12>>,
    /// Three clocks after those: `sum` is to change.
    pub load: Signal<In, Bit>,
    pub sum: Signal<Out, Bits<20>>,

    /// Ones for the empty low bits of three terms. They add 128.
    rounding: Param<Bits<2>>,
    chosen: [Signal<Local, Bits<12>>; 8],
    lowest: Reg<Bits<13>>,
    middle: [Reg<Bits<12>>; 6],
    highest: Reg<Bits<13>>,
    pairs: [Reg<Bits<14>>; 4],
    halves: [Reg<Bits<16>>; 2],
    total: Reg<Bits<20>>,
}

impl Lerp {
    /// One that adds 128, so that its sum's upper 12 bits are rounded.
    pub fn rounded() -> Self {
        Self {
            rounding: param(3_u8),
            ..Default::default()
        }
    }
}

impl Logic for Lerp {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module lerp");
        for n in 0..8 {
            self.chosen[n].next = self.b.val();
            if self.share.val().get_bit(n) {
                self.chosen[n].next = self.a.val();
            }
        }
        self.lowest.d.next = bits_as::<13>(self.chosen[0].val()) + bits_as::<13>(self.b.val());
        for n in 0..6 {
            self.middle[n].d.next = self.chosen[n + 1].val();
        }
        self.highest.d.next =
            bits_as::<13>(self.chosen[7].val()) - (bits_as::<13>(self.less.val()) << 1);

        self.pairs[0].d.next =
            bits_as::<14>(self.lowest.q.val()) + (bits_as::<14>(self.middle[0].q.val()) << 1);
        self.pairs[1].d.next =
            bits_as::<14>(self.middle[1].q.val()) + (bits_as::<14>(self.middle[2].q.val()) << 1);
        self.pairs[2].d.next = bits_as::<14>(self.middle[3].q.val())
            + ((bits_as::<14>(self.middle[4].q.val()) << 1)
                | bits_as::<14>(self.rounding.val() >> 1));
        self.pairs[3].d.next = bits_as::<14>(self.middle[5].q.val())
            + ((bits_as::<14>(self.highest.q.val()) << 1)
                | bits_as::<14>(self.rounding.val() >> 1));
        self.halves[0].d.next =
            bits_as::<16>(self.pairs[0].q.val()) + (bits_as::<16>(self.pairs[1].q.val()) << 2);
        self.halves[1].d.next = bits_as::<16>(self.pairs[2].q.val())
            + ((bits_as::<16>(self.pairs[3].q.val()) << 2) | bits_as::<16>(self.rounding.val()));
        if self.load.val() {
            self.total.d.next = bits_as::<20>(self.halves[0].q.val())
                + (bits_as::<20>(self.halves[1].q.val()) << 4);
        }
        self.sum.next = self.total.q.val();
    }
}
