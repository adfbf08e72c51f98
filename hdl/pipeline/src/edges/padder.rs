//! Makes up lines below a field, which push its last ones through the windows.

use super::window::WindowFlags;
use lartvio_primitives::prelude::*;

/// It has no delay, so pixels go round it.
#[derive(LogicBlock, Default)]
pub struct Padder<const X: usize, const Y: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// Pixels a line, and lines of each field.
    pub width: Signal<In, Bits<X>>,
    pub lines: [Signal<In, Bits<Y>>; 2],
    /// It makes a pixel only while this is high.
    pub room: Signal<In, Bit>,
    pub marks: Signal<In, Marks>,
    pub place: Signal<Out, WindowFlags>,
    pub is_padding: Signal<Out, Bit>,
    /// A pixel came while it was padding.
    pub overrun: Signal<Out, Bit>,
    full_rate: Param<Bit>,
    /// One bit a line to make.
    extra_lines: Param<Bits<8>>,
    /// Both count from 1.
    column: Reg<Bits<X>>,
    line: Reg<Bits<Y>>,
    /// One bit a field that has begun.
    begun: Reg<Bits<2>>,
    in_first_line: Reg<Bit>,
    owed: Reg<Bits<8>>,
    /// Clocks since a line ended, up to 8.
    rest: Reg<Bits<4>>,
    making: Reg<Bit>,
    begins: Signal<Local, Bit>,
    ends_line: Signal<Local, Bit>,
    /// The line that has just ended was the field's last.
    at_last_line: Reg<Bit>,
}

impl<const X: usize, const Y: usize> Padder<X, Y> {
    pub fn new(extra_lines: u32, full_rate: bool) -> Self {
        Self {
            full_rate: Param::new(full_rate),
            extra_lines: param((1_u32 << extra_lines) - 1),
            ..Default::default()
        }
    }
}

impl<const X: usize, const Y: usize> Logic for Padder<X, Y> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module edge_padder");
        self.begins.next = self.marks.val().valid & self.marks.val().frame_start;
        self.is_padding.next = self.owed.q.val().get_bit(0);
        self.place.next.valid = self.marks.val().valid | self.making.q.val();
        self.place.next.line_end = self.column.q.val() == self.width.val();
        self.place.next.first_line = self.begins.val() | self.in_first_line.q.val();
        self.place.next.outside = self.is_padding.val();
        self.overrun.next = self.marks.val().valid & self.is_padding.val();
        self.ends_line.next = self.place.val().valid & self.place.val().line_end;

        if self.place.val().valid {
            self.column.d.next = self.column.q.val() + 1;
            self.in_first_line.d.next = self.place.val().first_line & !self.place.val().line_end;
        }
        if !self.rest.q.val().get_bit(3) {
            self.rest.d.next = self.rest.q.val() + 1;
        }
        if self.reset.val() | self.ends_line.val() {
            self.column.d.next = 1.into();
            self.rest.d.next = 0.into();
        }
        // A line is counted in the pause after it.
        if self.rest.q.val() == 1 {
            self.line.d.next = self.line.q.val() + 1;
        }
        if self.begins.val() {
            self.line.d.next = 1.into();
            self.begun.d.next = (self.begun.q.val() << 1) | 1;
        }
        self.at_last_line.d.next = self.line.q.val() == self.lines[0].val();
        if self.begun.q.val().get_bit(1) {
            self.at_last_line.d.next = self.line.q.val() == self.lines[1].val();
        }
        if self.rest.q.val() == 2 {
            self.owed.d.next = self.owed.q.val() >> 1;
            if self.at_last_line.q.val() & !self.is_padding.val() {
                self.owed.d.next = self.extra_lines.val();
            }
        }
        self.making.d.next = self.is_padding.val()
            & self.room.val()
            & self.rest.q.val().get_bit(3)
            & !(self.making.q.val() & (self.place.val().line_end | !self.full_rate.val()));
        if self.reset.val() {
            self.owed.d.next = 0.into();
            self.begun.d.next = 0.into();
            self.rest.d.next = 8.into();
            self.making.d.next = false;
        }
    }
}
