//! Shows video through a picture's key colour.

use lartvio_primitives::prelude::*;

/// Takes a pixel of the video with each of the picture's within a window, and gives that one in place of the key.
///
/// It pauses for two clocks after each line.
#[derive(LogicBlock, Default)]
pub struct Keyer {
    pub clock: Signal<In, Clock>,
    /// High between fields.
    pub reset: Signal<In, Bit>,
    /// The window, in this field of the picture. It is as wide as the video.
    pub left: Signal<In, Bits<12>>,
    pub top: Signal<In, Bits<12>>,
    pub lines: Signal<In, Bits<12>>,
    pub key: Signal<In, Pixel>,

    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub ready_in: Signal<Out, Bit>,
    pub video: Signal<In, Pixel>,
    pub video_marks: Signal<In, Marks>,
    pub video_ready: Signal<Out, Bit>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    pub ready_out: Signal<In, Bit>,

    /// Of the pixel after the next.
    column: Reg<Bits<12>>,
    row: Reg<Bits<12>>,
    rows_shown: Reg<Bits<12>>,
    below_top: Reg<Bit>,
    in_rows: Reg<Bit>,
    /// The next pixel lies in the window.
    in_window: Reg<Bit>,
    /// A line ended, or `reset` was high, one and two clocks ago.
    settling: Reg<Bits<2>>,
    has_room: Signal<Local, Bit>,
    passes: Signal<Local, Bit>,
    out: Reg<Pixel>,
    out_marks: Reg<Marks>,
}

impl Logic for Keyer {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module keyer");
        self.has_room.next = !self.out_marks.q.val().valid | self.ready_out.val();
        self.ready_in.next = self.has_room.val()
            & !self.settling.q.val().any()
            & (self.video_marks.val().valid | !self.in_window.q.val());
        self.passes.next = self.ready_in.val() & self.marks_in.val().valid;
        self.video_ready.next = self.passes.val() & self.in_window.q.val();

        self.settling.d.next = (self.settling.q.val() << 1)
            | bits_as::<2>(self.reset.val() | (self.passes.val() & self.marks_in.val().line_end));
        if self.passes.val() {
            self.column.d.next = self.column.q.val() + 1;
            self.in_window.d.next = (self.in_window.q.val() & !self.video_marks.val().line_end)
                | (self.in_rows.q.val() & (self.column.q.val() == self.left.val()));
            if self.marks_in.val().line_end {
                self.row.d.next = self.row.q.val() + 1;
                self.rows_shown.d.next = self.rows_shown.q.val() + self.in_rows.q.val();
            }
        }
        if self.settling.q.val().get_bit(1) {
            self.column.d.next = 1.into();
            self.in_window.d.next = self.in_rows.q.val() & !self.left.val().any();
        }
        self.below_top.d.next = self.below_top.q.val() | (self.row.q.val() == self.top.val());
        self.in_rows.d.next = (self.below_top.q.val() | (self.row.q.val() == self.top.val()))
            & (self.rows_shown.q.val() != self.lines.val());

        if self.has_room.val() {
            self.out.d.next = self.pixel_in.val();
            if self.in_window.q.val()
                & (self.pixel_in.val().y_r == self.key.val().y_r)
                & (self.pixel_in.val().cb_g == self.key.val().cb_g)
                & (self.pixel_in.val().cr_b == self.key.val().cr_b)
            {
                self.out.d.next = self.video.val();
            }
            self.out_marks.d.next.valid = self.passes.val();
            self.out_marks.d.next.line_end = self.marks_in.val().line_end;
            self.out_marks.d.next.frame_start = self.marks_in.val().frame_start
                | (self.in_window.q.val() & self.video_marks.val().frame_start);
        }
        if self.reset.val() {
            self.row.d.next = 0.into();
            self.rows_shown.d.next = 0.into();
            self.below_top.d.next = false;
            self.out_marks.d.next.valid = false;
        }
        self.pixel_out.next = self.out.q.val();
        self.marks_out.next = self.out_marks.q.val();
    }
}
