//! Horizontal scaling by one or two.

use crate::downscaler::Scale;
use lartvio_primitives::prelude::*;

/// Stands in for the [`Downscaler`](crate::Downscaler) where full and half size are enough, with the same results.
///
/// It relies on both pixels of a pair having the same chroma, as those of every source but an
/// RGB camera do. It adds no delay.
///
/// `X` is the width of its `scale`.
#[derive(LogicBlock, Default)]
pub struct Halver<const X: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub scale: Signal<In, Scale<X>>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    /// The pixel before this one.
    last_y: Reg<Bits<8>>,
    last_marks: Reg<Marks>,
    odd: Reg<Bit>,
    twice_mean: AddWithCarry<9>,
}

impl<const X: usize> Logic for Halver<X> {
    #[hdl_gen]
    fn update(&mut self) {
        if self.marks_in.val().valid {
            self.odd.d.next = !self.odd.q.val() & !self.marks_in.val().line_end;
        }
        if self.marks_in.val().valid & !self.odd.q.val() {
            self.last_y.d.next = self.pixel_in.val().y_r;
            self.last_marks.d.next = self.marks_in.val();
        }
        if self.reset.val() {
            self.odd.d.next = false;
        }
        self.twice_mean.a.next = bits_as::<9>(self.last_y.q.val());
        self.twice_mean.b.next = bits_as::<9>(self.pixel_in.val().y_r);
        self.twice_mean.carry.next = true;
        self.pixel_out.next = self.pixel_in.val();
        self.marks_out.next = self.marks_in.val();
        if self.scale.val().whole.get_bit(0) {
            self.pixel_out.next.y_r = self.twice_mean.sum.val().get_bits::<8>(1);
            self.marks_out.next = self.last_marks.q.val();
            self.marks_out.next.valid = self.marks_in.val().valid & self.odd.q.val();
            self.marks_out.next.line_end = self.marks_in.val().line_end;
        }
    }
}
