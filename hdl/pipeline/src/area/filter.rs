//! Scales down by the mean over each pixel's area.

use super::component::{AreaComponent, AreaControl};
use super::rows::{AreaRows, RowSpacing};
use lartvio_primitives::prelude::*;

/// A [`Stage`] for any ratio down to 1/32 on each axis, with 11 clocks of delay and a line of RAM.
///
/// Edges between pixels lie on 256ths of the pixels that it gives. At full size it changes nothing.
/// To scale down the picture, lines must begin at least 13 clocks apart. `Y` and `U` are as for [`RowSpacing`].
#[derive(LogicBlock, Default)]
pub struct AreaFilter<const Y: usize, const U: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// Pixels that it gives for each that it takes, in 2^20ths, less one.
    pub step: Signal<In, Bits<20>>,
    /// Its `above` and `surplus` count as a field's first pixel comes.
    pub spacing: Signal<In, RowSpacing<Y, U>>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,

    column_mask: Param<Bits<12>>,
    /// Where the next sample begins within its pixel, and where it ends.
    place: Reg<Bits<20>>,
    following: AddWithCarry<21>,
    fraction: Reg<Bits<8>>,
    begins_pixel: Reg<Bit>,
    /// By clocks since a sample came, less one: there was one; it was the first of its pixel, or of
    /// its line; it completed a pixel, or a line; and that line ends a row.
    samples: Reg<Bits<5>>,
    firsts: Reg<Bits<5>>,
    line_starts: Reg<Bits<4>>,
    pixels: Reg<Bits<11>>,
    line_ends: Reg<Bits<11>>,
    /// From seven clocks since.
    given: Reg<Bits<5>>,
    rows: AreaRows<Y, U>,
    /// Of the line that is passing.
    above: Reg<Bits<8>>,
    ends_row: Reg<Bit>,
    read_column: Reg<Bits<12>>,
    write_column: Reg<Bits<12>>,
    control: Signal<Local, AreaControl>,
    components: [AreaComponent; 3],
    /// The next pixel that it gives is its line's first, or its field's; and that field's F.
    begins_line: Reg<Bit>,
    begins_field: Reg<Bit>,
    field: Reg<Bit>,
    /// The same for the line that has last come in, whose pixels follow those on their way.
    new_field: Reg<Bit>,
    new_parity: Reg<Bit>,
}

impl<const Y: usize, const U: usize> AreaFilter<Y, U> {
    /// It gives rows of up to `width` pixels, a power of two.
    pub fn new(width: u32) -> Self {
        Self {
            column_mask: param(width - 1),
            rows: AreaRows::new(),
            components: [(); 3].map(|()| AreaComponent::new(width)),
            ..Default::default()
        }
    }
}

impl<const Y: usize, const U: usize> Logic for AreaFilter<Y, U> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module area_filter");
        self.following.a.next = bits_as::<21>(self.place.q.val());
        self.following.b.next = bits_as::<21>(self.step.val());
        self.following.carry.next = true;
        self.fraction.d.next = self.place.q.val().get_bits::<8>(12);
        if self.marks_in.val().valid {
            self.place.d.next = bits_as::<20>(self.following.sum.val());
            self.begins_pixel.d.next = self.following.sum.val().get_bit(20);
        }
        if self.reset.val() | self.line_ends.q.val().get_bit(0) {
            self.place.d.next = 0.into();
            self.begins_pixel.d.next = true;
        }
        self.samples.d.next = (self.samples.q.val() << 1) | bits_as::<5>(self.marks_in.val().valid);
        self.firsts.d.next = (self.firsts.q.val() << 1) | bits_as::<5>(self.begins_pixel.q.val());
        self.line_starts.d.next = (self.line_starts.q.val() << 1)
            | bits_as::<4>(self.marks_in.val().valid & self.marks_in.val().line_start);
        self.pixels.d.next = (self.pixels.q.val() << 1)
            | bits_as::<11>(
                self.marks_in.val().valid
                    & (self.following.sum.val().get_bit(20) | self.marks_in.val().line_end),
            );
        self.line_ends.d.next = (self.line_ends.q.val() << 1)
            | bits_as::<11>(self.marks_in.val().valid & self.marks_in.val().line_end);
        self.given.d.next = (self.given.q.val() << 1)
            | bits_as::<5>(self.pixels.q.val().get_bit(5) & self.ends_row.q.val());

        // Each line's weight is worked out while the one before it passes.
        self.rows.spacing.next = self.spacing.val();
        self.rows.restart.next = self.marks_in.val().valid & self.marks_in.val().frame_start;
        self.rows.advance.next = self.line_starts.q.val().get_bit(3);
        if self.rows.advance.val() {
            self.above.d.next = self.rows.above.val();
            self.ends_row.d.next = self.rows.ends_row.val();
        }

        self.control.next.takes = self.marks_in.val().valid;
        self.control.next.before = self.fraction.q.val();
        self.control.next.is_first = self.firsts.q.val().get_bit(0);
        self.control.next.adds = self.samples.q.val().get_bit(4);
        self.control.next.restarts = self.firsts.q.val().get_bit(4);
        self.control.next.read_column = self.read_column.q.val();
        self.control.next.above = self.above.q.val();
        self.control.next.finishes = self.pixels.q.val().get_bit(9);
        self.control.next.stores_line = self.given.q.val().get_bit(0);
        self.control.next.stores_mean =
            self.pixels.q.val().get_bit(10) & !self.given.q.val().get_bit(4);
        self.control.next.write_column = self.write_column.q.val();
        if self.pixels.q.val().get_bit(4) {
            self.read_column.d.next = (self.read_column.q.val() + 1) & self.column_mask.val();
        }
        if self.control.val().stores_line | self.control.val().stores_mean {
            self.write_column.d.next = (self.write_column.q.val() + 1) & self.column_mask.val();
        }
        if self.rows.advance.val() {
            self.read_column.d.next = 0.into();
            self.write_column.d.next = 0.into();
        }
        for n in 0..3 {
            self.components[n].control.next = self.control.val();
        }
        self.components[0].sample.next = self.pixel_in.val().y_r;
        self.components[1].sample.next = self.pixel_in.val().cb_g;
        self.components[2].sample.next = self.pixel_in.val().cr_b;
        self.pixel_out.next.y_r = self.components[0].mean.val();
        self.pixel_out.next.cb_g = self.components[1].mean.val();
        self.pixel_out.next.cr_b = self.components[2].mean.val();

        self.marks_out.next.valid = self.given.q.val().get_bit(4);
        self.marks_out.next.line_end = self.line_ends.q.val().get_bit(10);
        self.marks_out.next.line_start = self.begins_line.q.val();
        self.marks_out.next.frame_start = self.begins_field.q.val();
        self.marks_out.next.field = self.field.q.val();
        if self.marks_out.val().valid {
            self.begins_line.d.next = self.marks_out.val().line_end;
            self.begins_field.d.next = false;
        }
        if self.rows.restart.val() {
            self.new_field.d.next = true;
            self.new_parity.d.next = self.marks_in.val().field;
        }
        if self.rows.advance.val() & self.new_field.q.val() {
            self.new_field.d.next = false;
            self.begins_line.d.next = true;
            self.begins_field.d.next = true;
            self.field.d.next = self.new_parity.q.val();
        }
        if self.reset.val() {
            self.pixels.d.next = 0.into();
            self.given.d.next = 0.into();
            self.line_starts.d.next = 0.into();
        }
    }
}
