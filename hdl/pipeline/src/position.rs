//! The picture's place in the raster.

use lartvio_primitives::prelude::*;
use lartvio_primitives::{Scan, PICTURE_DELAY};

const _: () = assert!(PICTURE_DELAY == 8);

lartvio_primitives::sized_struct! {
    /// The picture's place in the woven frame. `bottom` lies just outside it.
    pub struct Place<X> {
        pub left: Bits<X>,
        pub top: Bits<X>,
        pub bottom: Bits<X>,
        /// Each pixel from memory fills two. An interlaced sink's lines are doubled by reading them in both fields.
        pub double: Bit,
    }
}

/// Follows a sink's raster, and says a clock before each pixel is due whether it may be the picture's.
///
/// It counts pixels and lines in `X` bits. `X1` is `X` + 1.
#[derive(LogicBlock, Default)]
pub struct PicturePosition<const X: usize, const X1: usize> {
    pub clock: Signal<In, Clock>,
    pub place: Signal<In, Place<X>>,
    pub scan: Signal<In, Scan>,
    /// The sink must have its next pixel on the next clock.
    pub due: Signal<Out, Bit>,
    /// In the picture's rows, from its left edge to the end of the raster's line.
    pub past_left: Signal<Out, Bit>,

    not_row: Signal<Local, Bits<X>>,
    carry_bit: Number<X>,
    below_top: Signal<Local, Bit>,
    above_bottom: Signal<Local, Bit>,
    in_rows: Reg<Bit>,
    in_columns: Signal<Local, Bit>,
    /// Delay lines; bit 0 is a clock behind the scan.
    asks: Reg<Bits<7>>,
    covered: Reg<Bits<7>>,
}

impl<const X: usize, const X1: usize> Logic for PicturePosition<X, X1> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module picture_position");
        // x + !row overflows if x > row, and both sums share the one complement.
        self.not_row.next = !bits_as::<X>(self.scan.val().row);
        self.below_top.next = !(bits_as::<X1>(self.place.val().top)
            + bits_as::<X1>(self.not_row.val()))
        .get_bit(self.carry_bit.val().index());
        self.above_bottom.next = (bits_as::<X1>(self.place.val().bottom)
            + bits_as::<X1>(self.not_row.val()))
        .get_bit(self.carry_bit.val().index());
        self.in_rows.d.next = self.below_top.val() & self.above_bottom.val();
        self.in_columns.next = self.scan.val().in_line
            & self.in_rows.q.val()
            & (self.covered.q.val().get_bit(0)
                | (bits_as::<X>(self.scan.val().column) == self.place.val().left));

        self.asks.d.next =
            (self.asks.q.val() << 1) | bits_as::<7>(self.scan.val().in_line & self.scan.val().ask);
        self.covered.d.next = (self.covered.q.val() << 1) | bits_as::<7>(self.in_columns.val());
        self.due.next = self.asks.q.val().get_bit(6);
        self.past_left.next = self.covered.q.val().get_bit(6);
    }
}
