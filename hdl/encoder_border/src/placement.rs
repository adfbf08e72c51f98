//! The picture's place in the raster, and horizontal doubling.

use crate::Beam;
use lartvio_primitives::prelude::*;

/// The picture's rectangle in the woven frame. `right` and `bottom` lie just outside it.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Place {
    pub left: Bits<10>,
    pub right: Bits<10>,
    pub top: Bits<10>,
    pub bottom: Bits<10>,
    /// Each pixel from memory fills two. Lines are doubled by reading them in both fields.
    pub double: Bit,
}

/// Says which pixels of the raster are the picture's, and when to fetch them.
#[derive(LogicBlock, Default)]
pub struct Placement {
    pub clock: Signal<In, Clock>,
    pub place: Signal<In, Place>,
    pub beam: Signal<In, Beam>,
    /// Pixels pass a converter, so they are fetched earlier by its delay.
    pub converted: Signal<In, Bit>,
    pub fetch: Signal<Out, Bit>,
    pub line_over: Signal<Out, Bit>,
    /// The pixel that is reaching the [`Border`](crate::Border) is the picture's.
    pub shown: Signal<Out, Bit>,
    converter_delay: Param<Bits<3>>,
    below_top: Signal<Local, Bit>,
    above_bottom: Signal<Local, Bit>,
    in_rows: Reg<Bit>,
    in_columns: Signal<Local, Bit>,
    repeat_next: Reg<Bit>,
    /// Delay lines; bit 0 is a clock behind the beam.
    wanted: Reg<Bits<8>>,
    fetches: Reg<Bits<8>>,
    ends: Reg<Bits<8>>,
}

impl Placement {
    /// `converter_delay` and the unpacker's add up to one less than [`PICTURE_DELAY`](crate::PICTURE_DELAY).
    pub fn new(converter_delay: usize) -> Self {
        Self {
            converter_delay: param(converter_delay as u64),
            ..Default::default()
        }
    }
}

impl Logic for Placement {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, in_rows, repeat_next, wanted, fetches, ends);
        // x + !row overflows if x > row, and both sums share the one complement.
        self.below_top.next = !(bits_as::<11>(self.place.val().top)
            + bits_as::<11>(!self.beam.val().row))
        .get_bit(10);
        self.above_bottom.next = (bits_as::<11>(self.place.val().bottom)
            + bits_as::<11>(!self.beam.val().row))
        .get_bit(10);
        self.in_rows.d.next = self.below_top.val() & self.above_bottom.val();
        self.in_columns.next = self.beam.val().active
            & self.in_rows.q.val()
            & (self.wanted.q.val().get_bit(0)
                | (self.beam.val().tick.get_bits::<10>(1) == self.place.val().left))
            & (self.beam.val().tick.get_bits::<10>(1) != self.place.val().right);
        if !self.in_columns.val() {
            self.repeat_next.d.next = false;
        } else if self.beam.val().tick.get_bit(0) {
            self.repeat_next.d.next = self.place.val().double & !self.repeat_next.q.val();
        }
        self.wanted.d.next = (self.wanted.q.val() << 1) | bits_as::<8>(self.in_columns.val());
        self.fetches.d.next = (self.fetches.q.val() << 1)
            | bits_as::<8>(
                self.in_columns.val()
                    & !self.beam.val().tick.get_bit(0)
                    & !self.repeat_next.q.val(),
            );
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
