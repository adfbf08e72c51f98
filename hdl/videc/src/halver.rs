//! Horizontal scaling by one or two.

use crate::Scale;
use lartvio_primitives::prelude::*;

/// Stands in for the [`Scaler`](crate::Scaler) where full and half size are enough, with the same results.
///
/// It relies on both pixels of a pair having the same chroma, as those of every source but an
/// RGB camera do. It adds no delay.
#[derive(LogicBlock, Default)]
pub struct Halver {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub scale: Signal<In, Scale>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    /// The pixel before this one.
    last_y: Reg<Bits<8>>,
    last_marks: Reg<Marks>,
    odd: Reg<Bit>,
}

impl Logic for Halver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, last_y, last_marks, odd);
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
        self.pixel_out.next = self.pixel_in.val();
        self.marks_out.next = self.marks_in.val();
        if self.scale.val().whole.get_bit(0) {
            // Ones below both operands carry in the rounding.
            self.pixel_out.next.y_r = (((bits_as::<10>(self.last_y.q.val()) << 1) | 1)
                + ((bits_as::<10>(self.pixel_in.val().y_r) << 1) | 1))
                .get_bits::<8>(2);
            self.marks_out.next = self.last_marks.q.val();
            self.marks_out.next.valid = self.marks_in.val().valid & self.odd.q.val();
            self.marks_out.next.line_end = self.marks_in.val().line_end;
        }
    }
}
