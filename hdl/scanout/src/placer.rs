//! The picture's place in the raster, and horizontal doubling.

use crate::Scan;
use lartvio_primitives::documented::*;

lartvio_primitives::sized_struct! {
    /// The picture's rectangle in the woven frame. `right` and `bottom` lie just outside it.
    pub struct PlaceOf<X> {
        pub left: Bits<X>,
        pub right: Bits<X>,
        pub top: Bits<X>,
        pub bottom: Bits<X>,
        /// Each pixel from memory fills two. An interlaced sink's lines are doubled by reading them in both fields.
        pub double: Bit,
    }
    /// For standard-definition video.
    pub type Place = PlaceOf<10>;
}

/// Says which pixels of the raster are the picture's, and when to fetch them.
///
/// It counts pixels and lines in `X` bits. `X1` is `X` + 1.
#[derive(LogicBlock, Default)]
#[non_exhaustive]
pub struct Placer<const X: usize, const X1: usize> {
    pub clock: Signal<In, Clock>,
    pub place: Signal<In, PlaceOf<X>>,
    pub scan: Signal<In, Scan>,
    /// Pixels pass a converter, so they are fetched earlier by its delay.
    pub converted: Signal<In, Bit>,
    /// To the unpacker: take a pixel, and drop the rest of a line's last word.
    pub fetch: Signal<Out, Bit>,
    pub line_over: Signal<Out, Bit>,
    /// The pixel that is reaching the sink is the picture's.
    pub shown: Signal<Out, Bit>,
    converter_delay: Param<Bits<3>>,
    not_row: Signal<Local, Bits<X>>,
    carry_bit: Number<X>,
    below_top: Signal<Local, Bit>,
    above_bottom: Signal<Local, Bit>,
    in_rows: Reg<Bit>,
    in_columns: Signal<Local, Bit>,
    repeat_next: Reg<Bit>,
    /// Delay lines; bit 0 is a clock behind the scan.
    wanted: Reg<Bits<8>>,
    fetches: Reg<Bits<8>>,
    ends: Reg<Bits<8>>,
}

impl<const X: usize, const X1: usize> Placer<X, X1> {
    /// `converter_delay` and the unpacker's add up to one less than [`PICTURE_DELAY`](crate::PICTURE_DELAY).
    pub fn new(converter_delay: usize) -> Self {
        Self {
            converter_delay: param(converter_delay as u64),
            ..Default::default()
        }
    }
}

impl<const X: usize, const X1: usize> Logic for Placer<X, X1> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, in_rows, repeat_next, wanted, fetches, ends);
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
            & (self.wanted.q.val().get_bit(0)
                | (bits_as::<X>(self.scan.val().column) == self.place.val().left))
            & (bits_as::<X>(self.scan.val().column) != self.place.val().right);
        if !self.in_columns.val() {
            self.repeat_next.d.next = false;
        } else if self.scan.val().ask {
            self.repeat_next.d.next = self.place.val().double & !self.repeat_next.q.val();
        }
        self.wanted.d.next = (self.wanted.q.val() << 1) | bits_as::<8>(self.in_columns.val());
        self.fetches.d.next = (self.fetches.q.val() << 1)
            | bits_as::<8>(self.in_columns.val() & self.scan.val().ask & !self.repeat_next.q.val());
        self.ends.d.next =
            (self.ends.q.val() << 1) | bits_as::<8>(self.wanted.q.val().get_bits::<2>(0) == 0b10);

        self.fetch.next = self
            .fetches
            .q
            .val()
            .get_bit(self.converter_delay.val().index());
        self.line_over.next = self
            .ends
            .q
            .val()
            .get_bit(self.converter_delay.val().index());
        if self.converted.val() {
            self.fetch.next = self.fetches.q.val().get_bit(0);
            self.line_over.next = self.ends.q.val().get_bit(0);
        }
        self.shown.next = self.wanted.q.val().get_bit(7);
    }
}
