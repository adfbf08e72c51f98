//! Cropping, and the choice of lines that scales vertically.

use lartvio_primitives::prelude::*;

lartvio_primitives::sized_struct! {
    /// A window in one field of the source.
    pub struct Crop<X, Y> {
        pub left: Bits<X>,
        /// Inclusive.
        pub right: Bits<X>,
        pub top: Bits<Y>,
        pub lines: Bits<Y>,
        /// Lines to keep, of the first field and of the second. The first also sets their spacing.
        pub kept0: Bits<Y>,
        pub kept1: Bits<Y>,
    }
}

/// Passes the marks of the pixels inside a [`Crop`], with no delay, so pixels go round it.
///
/// It counts pixels in `X` bits, and lines in `Y`. `Y1` is `Y` + 1.
#[derive(LogicBlock, Default)]
pub struct Cropper<const X: usize, const Y: usize, const Y1: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub crop: Signal<In, Crop<X, Y>>,
    /// From the [`Framer`](crate::Framer).
    pub row: Signal<In, Bits<Y>>,
    pub second: Signal<In, Bit>,
    pub marks_in: Signal<In, Marks>,
    pub marks_out: Signal<Out, Marks>,
    column: Reg<Bits<X>>,
    across: Reg<Bit>,
    was_second: Reg<Bit>,
    below_top: Reg<Bit>,
    /// Lines since the top, times `kept0`, modulo `lines`. It begins half-way, so that each line
    /// that is kept is the one nearest to its place.
    phase: Reg<Bits<Y>>,
    next_phase: Signal<Local, Bits<Y1>>,
    wrapped: Signal<Local, Bits<Y1>>,
    borrow_bit: Number<Y>,
    /// This line is one of the chosen, if any are still wanted.
    due: Reg<Bit>,
    lines_left: Reg<Bits<Y>>,
    keep_line: Reg<Bit>,
    nothing_sent: Reg<Bit>,
}

impl<const X: usize, const Y: usize, const Y1: usize> Logic for Cropper<X, Y, Y1> {
    #[hdl_gen]
    fn update(&mut self) {
        self.marks_out.next.field = self.marks_in.val().field;
        self.marks_out.next.frame_start = self.nothing_sent.q.val();
        self.marks_out.next.line_start = !self.across.q.val();
        self.marks_out.next.line_end = self.column.q.val() == self.crop.val().right;
        self.marks_out.next.valid = self.marks_in.val().valid
            & self.keep_line.q.val()
            & (self.across.q.val() | (self.column.q.val() == self.crop.val().left));
        if self.marks_out.val().valid {
            self.across.d.next = !self.marks_out.val().line_end;
            self.nothing_sent.d.next = false;
        }

        // Between lines there is time to settle whether the next is kept.
        if self.row.val() == self.crop.val().top {
            self.below_top.d.next = true;
        }
        self.keep_line.d.next = (self.below_top.q.val() | (self.row.val() == self.crop.val().top))
            & self.due.q.val()
            & self.lines_left.q.val().any();
        self.next_phase.next =
            bits_as::<Y1>(self.phase.q.val()) + bits_as::<Y1>(self.crop.val().kept0);
        self.wrapped.next = self.next_phase.val() - bits_as::<Y1>(self.crop.val().lines);
        self.due.d.next = !self.wrapped.val().get_bit(self.borrow_bit.val().index());
        if self.marks_in.val().valid {
            self.column.d.next = self.column.q.val() + 1;
            if self.marks_in.val().line_end {
                self.column.d.next = 0.into();
                self.across.d.next = false;
                if self.keep_line.q.val() {
                    self.lines_left.d.next = self.lines_left.q.val() - 1;
                }
                if self.below_top.q.val() {
                    self.phase.d.next = bits_as::<Y>(self.next_phase.val());
                    if self.due.q.val() {
                        self.phase.d.next = bits_as::<Y>(self.wrapped.val());
                    }
                }
            }
        }

        self.was_second.d.next = self.second.val();
        if self.reset.val() | (self.second.val() & !self.was_second.q.val()) {
            self.column.d.next = 0.into();
            self.across.d.next = false;
            self.below_top.d.next = false;
            self.phase.d.next = self.crop.val().lines >> 1;
            self.nothing_sent.d.next = true;
            self.lines_left.d.next = self.crop.val().kept1;
            if self.reset.val() {
                self.lines_left.d.next = self.crop.val().kept0;
            }
        }
    }
}
