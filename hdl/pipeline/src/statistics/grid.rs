//! Which block a pixel belongs to.

use lartvio_primitives::prelude::*;

/// As the registers `STATISTICS_GRID` and `STATISTICS_MODE` have it.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Grid {
    pub block_last_pixel: Bits<6>,
    pub pitch_last_pixel: Bits<8>,
    pub block_last_line: Bits<6>,
    pub pitch_last_line: Bits<9>,
    pub mosaic: Bit,
    pub phase: Bits<2>,
    pub spread: Bits<2>,
    pub double: Bit,
}

/// Where a pixel lies.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Spot {
    /// There is a pixel, and it lies in a block.
    pub valid: Bit,
    /// It is the first, or the last, of the block in this line.
    pub first: Bit,
    pub last: Bit,
    /// The block has had no line before.
    pub fresh: Bit,
    pub odd_line: Bit,
    pub block: Bits<7>,
}

/// It has no delay. Each field begins again at the grid's corner.
#[derive(LogicBlock, Default)]
pub struct Locator {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub grid: Signal<In, Grid>,
    /// A field's first pixel comes on the next clock.
    pub opens_field: Signal<In, Bit>,
    pub marks: Signal<In, Marks>,
    pub spot: Signal<Out, Spot>,
    /// Within the pitch.
    x: Reg<Bits<8>>,
    y: Reg<Bits<9>>,
    column: Reg<Bits<4>>,
    row: Reg<Bits<4>>,
    at_first: Reg<Bit>,
    in_gap_across: Reg<Bit>,
    in_gap_down: Reg<Bit>,
    on_first_line: Reg<Bit>,
    odd_line: Reg<Bit>,
    /// The grid's rows are over.
    below: Signal<Local, Bit>,
    line_ended: Reg<Bit>,
    /// One bit a field that has begun.
    begun: Reg<Bits<2>>,
}

impl Logic for Locator {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module block_locator");
        self.below.next = self.row.q.val() == 6;
        if self.grid.val().double {
            self.below.next = self.row.q.val() == 12;
        }
        self.spot.next.valid = self.marks.val().valid
            & !self.in_gap_across.q.val()
            & !self.in_gap_down.q.val()
            & !self.column.q.val().get_bit(3)
            & !self.below.val();
        self.spot.next.first = self.at_first.q.val();
        self.spot.next.last = bits_as::<6>(self.x.q.val()) == self.grid.val().block_last_pixel;
        self.spot.next.fresh = self.on_first_line.q.val() & !self.begun.q.val().get_bit(1);
        self.spot.next.odd_line = self.odd_line.q.val();
        self.spot.next.block =
            (bits_as::<7>(self.row.q.val()) << 3) | bits_as::<7>(self.column.q.val() & 7);

        if self.marks.val().valid & !self.column.q.val().get_bit(3) {
            self.x.d.next = self.x.q.val() + 1;
            self.at_first.d.next = false;
            self.in_gap_across.d.next = self.in_gap_across.q.val() | self.spot.val().last;
            if self.x.q.val() == self.grid.val().pitch_last_pixel {
                self.x.d.next = 0.into();
                self.column.d.next = self.column.q.val() + 1;
                self.at_first.d.next = true;
                self.in_gap_across.d.next = false;
            }
        }
        self.line_ended.d.next = self.marks.val().valid & self.marks.val().line_end;
        if self.line_ended.q.val() & !self.below.val() {
            self.y.d.next = self.y.q.val() + 1;
            self.odd_line.d.next = !self.odd_line.q.val();
            self.on_first_line.d.next = false;
            self.in_gap_down.d.next = self.in_gap_down.q.val()
                | (bits_as::<6>(self.y.q.val()) == self.grid.val().block_last_line);
            if self.y.q.val() == self.grid.val().pitch_last_line {
                self.y.d.next = 0.into();
                self.row.d.next = self.row.q.val() + 1;
                self.on_first_line.d.next = true;
                self.in_gap_down.d.next = false;
            }
        }
        if self.opens_field.val() | self.line_ended.q.val() {
            self.x.d.next = 0.into();
            self.column.d.next = 0.into();
            self.at_first.d.next = true;
            self.in_gap_across.d.next = false;
        }
        if self.opens_field.val() {
            self.begun.d.next = (self.begun.q.val() << 1) | 1;
            self.y.d.next = 0.into();
            self.row.d.next = 0.into();
            self.odd_line.d.next = false;
            self.on_first_line.d.next = true;
            self.in_gap_down.d.next = false;
        }
        if self.reset.val() {
            self.begun.d.next = 0.into();
        }
    }
}
