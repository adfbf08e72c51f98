//! The user's gain and offset, for the analogue sources.

use lartvio_primitives::prelude::*;

/// sample x gain / 4 + offset, saturating at 0 and 65,535. Four clocks of delay.
#[derive(LogicBlock, Default)]
pub struct Levels {
    pub clock: Signal<In, Clock>,
    pub sample: Signal<In, Bits<12>>,
    pub gain: Signal<In, Bits<8>>,
    /// Signed.
    pub offset: Signal<In, Bits<16>>,
    pub level: Signal<Out, Bits<16>>,
    wide: Signal<Local, Bits<14>>,
    /// The sample times each bit of the gain, then each two, then each four.
    ones: [Signal<Local, Bits<14>>; 8],
    twos: [Reg<Bits<14>>; 4],
    low_four: Reg<Bits<16>>,
    high_four: Reg<Bits<16>>,
    product: Reg<Bits<20>>,
    sum: Signal<Local, Bits<20>>,
    out: Reg<Bits<16>>,
}

impl Logic for Levels {
    #[hdl_gen]
    fn update(&mut self) {
        self.wide.next = bits_as::<14>(self.sample.val());
        for n in 0..8 {
            self.ones[n].next = 0.into();
            if self.gain.val().get_bit(n) {
                self.ones[n].next = self.wide.val();
            }
        }
        self.twos[0].d.next = self.ones[0].val() + (self.ones[1].val() << 1);
        self.twos[1].d.next = self.ones[2].val() + (self.ones[3].val() << 1);
        self.twos[2].d.next = self.ones[4].val() + (self.ones[5].val() << 1);
        self.twos[3].d.next = self.ones[6].val() + (self.ones[7].val() << 1);
        self.low_four.d.next =
            bits_as::<16>(self.twos[0].q.val()) + (bits_as::<16>(self.twos[1].q.val()) << 2);
        self.high_four.d.next =
            bits_as::<16>(self.twos[2].q.val()) + (bits_as::<16>(self.twos[3].q.val()) << 2);
        self.product.d.next =
            bits_as::<20>(self.low_four.q.val()) + (bits_as::<20>(self.high_four.q.val()) << 4);
        self.sum.next =
            (self.product.q.val() >> 2) + (bits_as::<20>(self.offset.val() ^ 0x8000) - 0x8000);
        self.out.d.next = bits_as::<16>(self.sum.val());
        if self.sum.val().get_bit(19) {
            self.out.d.next = 0.into();
        } else if self.sum.val().get_bits::<3>(16).any() {
            self.out.d.next = 0xFFFF.into();
        }
        self.level.next = self.out.q.val();
    }
}
