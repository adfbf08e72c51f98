//! From 4:4:4 to 4:2:2.

use lartvio_primitives::prelude::*;

/// Two pixels and the chroma that they share.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Pair {
    pub cb: Bits<8>,
    pub y0: Bits<8>,
    pub cr: Bits<8>,
    pub y1: Bits<8>,
}

/// Gives the pair that the pixel now at the input completes, with their mean chroma rounded up.
///
/// `pair` follows the input without delay, and is right on both clocks of a second pixel.
#[derive(LogicBlock, Default)]
pub struct PairMean {
    pub clock: Signal<In, Clock>,
    /// The input is the first pixel of a pair.
    pub first: Signal<In, Bit>,
    pub pixel: Signal<In, Pixel>,
    pub pair: Signal<Out, Pair>,
    held: Reg<Pixel>,
}

impl Logic for PairMean {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module pair_mean");
        dff_setup!(self, clock, held);
        if self.first.val() {
            self.held.d.next = self.pixel.val();
        }
        self.pair.next.y0 = self.held.q.val().y_r;
        self.pair.next.y1 = self.pixel.val().y_r;
        // Ones below both operands carry in the rounding, without a second adder.
        self.pair.next.cb = (((bits_as::<10>(self.held.q.val().cb_g) << 1) | 1)
            + ((bits_as::<10>(self.pixel.val().cb_g) << 1) | 1))
            .get_bits::<8>(2);
        self.pair.next.cr = (((bits_as::<10>(self.held.q.val().cr_b) << 1) | 1)
            + ((bits_as::<10>(self.pixel.val().cr_b) << 1) | 1))
            .get_bits::<8>(2);
    }
}
