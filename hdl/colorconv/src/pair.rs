//! From 4:4:4 to 4:2:2.

use lartvio_primitives::prelude::*;

/// Gives the mean chroma, rounded up, of the pixel now at the input and the one before.
///
/// One adder serves both: `chroma` is Cb on a pixel's first clock and Cr on its second, without delay.
#[derive(LogicBlock, Default)]
pub struct PairMean {
    pub clock: Signal<In, Clock>,
    /// This is a pixel's first clock, or its second.
    pub early: Signal<In, Bit>,
    pub late: Signal<In, Bit>,
    pub pixel: Signal<In, Pixel>,
    pub chroma: Signal<Out, Bits<8>>,
    sample: Signal<Local, Bits<8>>,
    /// The last two samples, the older on top.
    held: Reg<Bits<16>>,
    twice_mean: AddWithCarry<9>,
}

impl Logic for PairMean {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module pair_mean");
        self.sample.next = self.pixel.val().cb_g;
        if self.late.val() {
            self.sample.next = self.pixel.val().cr_b;
        }
        if self.early.val() | self.late.val() {
            self.held.d.next = (self.held.q.val() << 8) | bits_as::<16>(self.sample.val());
        }
        self.twice_mean.a.next = bits_as::<9>(self.held.q.val() >> 8);
        self.twice_mean.b.next = bits_as::<9>(self.sample.val());
        self.twice_mean.carry.next = true;
        self.chroma.next = self.twice_mean.sum.val().get_bits::<8>(1);
    }
}
