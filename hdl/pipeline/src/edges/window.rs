//! A pixel among its eight neighbours.

use lartvio_primitives::prelude::*;

/// Says that there is a value, and where it lies. Values and lines are as far apart as pixels are.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct WindowFlags {
    pub valid: Bit,
    pub line_end: Bit,
    /// Throughout a field's first line.
    pub first_line: Bit,
    /// Throughout a line that is made up, below the field.
    pub outside: Bit,
}

/// Which neighbours lie inside the picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Sides {
    pub north: Bit,
    pub south: Bit,
    pub west: Bit,
    pub east: Bit,
}

/// Gives each line as the next one comes, so a field leaves it a line shorter.
///
/// Its outputs last as long as a pixel does. The row above keeps the bits that `new` is told.
#[derive(LogicBlock, Default)]
pub struct Neighbourhood<const N: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub value: Signal<In, Bits<N>>,
    pub place_in: Signal<In, WindowFlags>,
    /// Each from west to east.
    pub above: [Signal<Out, Bits<N>>; 3],
    pub level: [Signal<Out, Bits<N>>; 3],
    pub below: [Signal<Out, Bits<N>>; 3],
    pub sides: Signal<Out, Sides>,
    pub place_out: Signal<Out, WindowFlags>,
    full_rate: Param<Bit>,
    kept_above: Param<Bits<N>>,
    column_mask: Param<Bits<12>>,
    value_bits: Number<N>,
    column: Reg<Bits<12>>,
    /// The last line, and above it the one before.
    ram: Ram,
    /// All three wait a clock for the RAM.
    came: Reg<WindowFlags>,
    came_value: Reg<Bits<N>>,
    came_column: Reg<Bits<12>>,
    /// `line_end`, one and two clocks after `came`.
    ended: Reg<Bits<2>>,
    /// The line's last value moves to the middle.
    flushing: Signal<Local, Bit>,
    rows_above: [Reg<Bits<N>>; 3],
    rows_level: [Reg<Bits<N>>; 3],
    rows_below: [Reg<Bits<N>>; 3],
    /// The place of the east column's value, and that of the line before it.
    east: Reg<WindowFlags>,
    line_before: Reg<WindowFlags>,
    out_sides: Reg<Sides>,
    out_place: Reg<WindowFlags>,
}

impl<const N: usize> Neighbourhood<N> {
    /// For lines of up to 2 to the power of `column_bits`.
    pub fn new(column_bits: u32, full_rate: bool, kept_above: u32) -> Self {
        Self {
            full_rate: Param::new(full_rate),
            kept_above: param(kept_above),
            column_mask: param((1_u32 << column_bits) - 1),
            ram: Ram::new(column_bits),
            ..Default::default()
        }
    }
}

impl<const N: usize> Logic for Neighbourhood<N> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module edge_window");
        if self.place_in.val().valid {
            self.column.d.next = (self.column.q.val() + 1) & self.column_mask.val();
        }
        if self.reset.val() | self.ended.q.val().get_bit(0) {
            self.column.d.next = 0.into();
        }
        self.came.d.next = self.place_in.val();
        self.came_value.d.next = self.value.val();
        self.came_column.d.next = self.column.q.val();
        self.ram.r_clock.next = self.clock.val();
        self.ram.r_address.next = self.column.q.val();
        self.ram.w_clock.next = self.clock.val();
        self.ram.w_enable.next = self.came.q.val().valid;
        self.ram.w_address.next = self.came_column.q.val();
        self.ram.w_data.next = bits_as::<32>(self.came_value.q.val())
            | (bits_as::<32>(bits_as::<N>(self.ram.r_data.val()) & self.kept_above.val())
                << self.value_bits.val());

        self.ended.d.next = (self.ended.q.val() << 1)
            | bits_as::<2>(self.came.q.val().valid & self.came.q.val().line_end);
        self.flushing.next = self.ended.q.val().get_bit(1);
        if self.full_rate.val() {
            self.flushing.next = self.ended.q.val().get_bit(0);
        }
        self.out_place.d.next.valid = false;
        if self.came.q.val().valid | self.flushing.val() {
            for n in 0..2 {
                self.rows_above[n].d.next = self.rows_above[n + 1].q.val();
                self.rows_level[n].d.next = self.rows_level[n + 1].q.val();
                self.rows_below[n].d.next = self.rows_below[n + 1].q.val();
            }
            self.rows_above[2].d.next =
                bits_as::<N>(self.ram.r_data.val() >> self.value_bits.val())
                    & self.kept_above.val();
            self.rows_level[2].d.next = bits_as::<N>(self.ram.r_data.val());
            self.rows_below[2].d.next = self.came_value.q.val();
            self.east.d.next = self.came.q.val();
            self.out_place.d.next.valid = self.east.q.val().valid & !self.east.q.val().first_line;
            self.out_place.d.next.line_end = self.flushing.val();
            self.out_place.d.next.first_line = self.line_before.q.val().first_line;
            self.out_place.d.next.outside = self.line_before.q.val().outside;
            self.out_sides.d.next.north = !self.line_before.q.val().first_line;
            self.out_sides.d.next.south = !self.east.q.val().outside;
            self.out_sides.d.next.west = self.out_sides.q.val().east;
            self.out_sides.d.next.east = self.east.q.val().valid & !self.flushing.val();
        }
        if self.flushing.val() {
            self.line_before.d.next = self.east.q.val();
        }
        if self.reset.val() {
            self.came.d.next.valid = false;
            self.east.d.next.valid = false;
            self.out_place.d.next.valid = false;
        }

        for n in 0..3 {
            self.above[n].next = self.rows_above[n].q.val();
            self.level[n].next = self.rows_level[n].q.val();
            self.below[n].next = self.rows_below[n].q.val();
        }
        self.sides.next = self.out_sides.q.val();
        self.place_out.next = self.out_place.q.val();
    }
}
