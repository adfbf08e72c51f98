//! One lane of DVI's TMDS code.

use lartvio_primitives::prelude::*;

/// A byte, or while `enable` is low two control bits, as a word of ten bits, [`Self::DELAY`] clocks
/// later. Bit 0 is sent first.
///
/// All that does not depend on the running balance is worked out in stages before it, which leaves
/// one 4-bit sum and a choice in the loop.
#[derive(LogicBlock, Default)]
pub struct TmdsEncoder {
    pub clock: Signal<In, Clock>,
    pub enable: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    pub control: Signal<In, Bits<2>>,
    pub word: Signal<Out, Bits<10>>,
    /// By nibble: its ones, and those less five.
    ones: Param<Bits<64>>,
    ones_less_five: Param<Bits<64>>,
    /// `enable`, one to four clocks ago.
    enables: Reg<Bits<4>>,
    /// The control bits travel in the byte's place.
    taken: Reg<Bits<8>>,
    /// Each bit is the XOR of the byte's bits up to it.
    folded: Signal<Local, Bits<8>>,
    parities: Reg<Bits<8>>,
    /// The ones among bits 1 to 3, and 4 to 6.
    low_ones: Signal<Local, Bits<2>>,
    high_ones: Signal<Local, Bits<2>>,
    carry: Signal<Local, Bit>,
    uses_xnor: Reg<Bit>,
    /// The nine bits with few transitions, in two stages.
    coded: [Reg<Bits<9>>; 2],
    /// The ones among their low eight, less five. With bit 8 added, that is half of what
    /// the word adds to the balance; and so is its complement, for the inverted word.
    excess: Reg<Bits<4>>,
    /// Half of the ones less the zeros sent since blanking: -4 to 4.
    balance: Reg<Bits<4>>,
    inverts: Signal<Local, Bit>,
    plain: AddWithCarry<4>,
    inverted: AddWithCarry<4>,
    out: Reg<Bits<10>>,
}

impl TmdsEncoder {
    /// With its tables.
    pub fn new() -> Self {
        let table = |plus: u32| {
            Param::table(
                4,
                (0..16_u32).map(|n| u64::from((n.count_ones() + plus) % 16)),
            )
        };
        Self {
            ones: table(0),
            ones_less_five: table(16 - 5),
            ..Default::default()
        }
    }
}

impl Logic for TmdsEncoder {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module tmds_encoder");
        self.enables.d.next = (self.enables.q.val() << 1) | bits_as::<4>(self.enable.val());
        self.taken.d.next = bits_as::<8>(self.control.val());
        if self.enable.val() {
            self.taken.d.next = self.data.val();
        }

        self.folded.next = self.taken.q.val() ^ (self.taken.q.val() << 1);
        self.folded.next = self.folded.val() ^ (self.folded.val() << 2);
        self.parities.d.next = self.folded.val() ^ (self.folded.val() << 4);
        // Over four ones, or four without bit 0, is the same as four or more among bits 1 to 7.
        self.low_ones.next = self
            .ones
            .val()
            .get_bits::<2>((bits_as::<6>(self.taken.q.val().get_bits::<3>(1)) << 2).index());
        self.high_ones.next = self
            .ones
            .val()
            .get_bits::<2>((bits_as::<6>(self.taken.q.val().get_bits::<3>(4)) << 2).index());
        self.carry.next = (self.low_ones.val().get_bit(0) & self.high_ones.val().get_bit(0))
            | ((self.low_ones.val().get_bit(0) | self.high_ones.val().get_bit(0))
                & self.taken.q.val().get_bit(7));
        self.uses_xnor.d.next = (self.low_ones.val().get_bit(1) & self.high_ones.val().get_bit(1))
            | ((self.low_ones.val().get_bit(1) | self.high_ones.val().get_bit(1))
                & self.carry.val());

        // XNOR in place of XOR inverts every second bit.
        self.coded[0].d.next = bits_as::<9>(self.parities.q.val()) | 0x100;
        if self.uses_xnor.q.val() {
            self.coded[0].d.next = bits_as::<9>(self.parities.q.val() ^ 0xAA);
        }

        self.coded[1].d.next = self.coded[0].q.val();
        self.excess.d.next =
            self.ones_less_five
                .val()
                .get_bits::<4>((bits_as::<6>(self.coded[0].q.val().get_bits::<4>(0)) << 2).index())
                + self.ones.val().get_bits::<4>(
                    (bits_as::<6>(self.coded[0].q.val().get_bits::<4>(4)) << 2).index(),
                );

        self.inverts.next = self.balance.q.val().get_bit(3) == self.excess.q.val().get_bit(3);
        if self.excess.q.val().all() | !self.balance.q.val().any() {
            self.inverts.next = !self.coded[1].q.val().get_bit(8);
        }
        self.plain.a.next = self.balance.q.val();
        self.plain.b.next = self.excess.q.val();
        self.plain.carry.next = self.coded[1].q.val().get_bit(8);
        self.inverted.a.next = self.balance.q.val();
        self.inverted.b.next = !self.excess.q.val();
        self.inverted.carry.next = self.coded[1].q.val().get_bit(8);
        self.balance.d.next = self.plain.sum.val();
        self.out.d.next = bits_as::<10>(self.coded[1].q.val());
        if self.inverts.val() {
            self.balance.d.next = self.inverted.sum.val();
            self.out.d.next = bits_as::<10>(self.coded[1].q.val()) ^ 0x2FF;
        }
        if !self.enables.q.val().get_bit(3) {
            self.balance.d.next = 0.into();
            // By now bit 0 is the first control bit, and bit 1 the XOR of both.
            self.out.d.next = 0x154.into();
            if self.coded[1].q.val().get_bit(0) {
                self.out.d.next = 0x0AB.into();
            }
            if !self.coded[1].q.val().get_bit(1) {
                self.out.d.next = 0x354.into();
                if self.coded[1].q.val().get_bit(0) {
                    self.out.d.next = 0x2AB.into();
                }
            }
        }
        self.word.next = self.out.q.val();
    }
}
