//! Shows video through a picture's key colour.

use lartvio_primitives::documented::*;

/// Where the video lies in a field of the picture. `right` lies just outside it.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
#[non_exhaustive]
pub struct KeyWindow {
    pub left: Bits<12>,
    pub right: Bits<12>,
    pub top: Bits<12>,
    pub lines: Bits<12>,
}

/// Follows the picture's unpacker, runs the video's beside it, and chooses between their pixels with no delay.
#[derive(LogicBlock, Default)]
#[non_exhaustive]
pub struct Keyer {
    pub clock: Signal<In, Clock>,
    /// High between fields.
    pub reset: Signal<In, Bit>,
    pub window: Signal<In, KeyWindow>,
    pub key: Signal<In, Pixel>,
    /// What the picture's unpacker is told, and gives three clocks later.
    pub fetch: Signal<In, Bit>,
    pub line_over: Signal<In, Bit>,
    pub picture: Signal<In, Pixel>,
    pub video_fetch: Signal<Out, Bit>,
    pub video: Signal<In, Pixel>,
    pub pixel: Signal<Out, Pixel>,
    /// Of the pixel after the next.
    column: Reg<Bits<12>>,
    row: Reg<Bits<12>>,
    rows_shown: Reg<Bits<12>>,
    below_top: Reg<Bit>,
    in_rows: Reg<Bit>,
    in_columns: Reg<Bit>,
    was_reset: Reg<Bit>,
    /// `fetch` and `video_fetch`, one and two clocks ago.
    fetched: Reg<Bits<2>>,
    video_fetched: Reg<Bits<2>>,
    has_video: Reg<Bit>,
}

impl Logic for Keyer {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module keyer");
        dff_setup!(self, clock, column, row, rows_shown, below_top, in_rows, in_columns);
        dff_setup!(self, clock, was_reset, fetched, video_fetched, has_video);
        if self.fetch.val() {
            self.column.d.next = self.column.q.val() + 1;
            self.in_columns.d.next = (self.in_columns.q.val()
                | (self.column.q.val() == self.window.val().left))
                & (self.column.q.val() != self.window.val().right);
        }
        // The window is right only from the clock after the reset.
        self.was_reset.d.next = self.reset.val();
        if self.was_reset.q.val() | self.line_over.val() {
            self.column.d.next = 1.into();
            self.in_columns.d.next = !self.window.val().left.any();
        }
        if self.line_over.val() {
            self.row.d.next = self.row.q.val() + 1;
            self.rows_shown.d.next = self.rows_shown.q.val() + self.in_rows.q.val();
        }
        self.below_top.d.next =
            self.below_top.q.val() | (self.row.q.val() == self.window.val().top);
        self.in_rows.d.next = (self.below_top.q.val()
            | (self.row.q.val() == self.window.val().top))
            & (self.rows_shown.q.val() != self.window.val().lines);
        if self.reset.val() {
            self.row.d.next = 0.into();
            self.rows_shown.d.next = 0.into();
            self.below_top.d.next = false;
        }

        self.video_fetch.next = self.fetch.val() & self.in_rows.q.val() & self.in_columns.q.val();
        self.fetched.d.next = (self.fetched.q.val() << 1) | bits_as::<2>(self.fetch.val());
        self.video_fetched.d.next =
            (self.video_fetched.q.val() << 1) | bits_as::<2>(self.video_fetch.val());
        if self.fetched.q.val().get_bit(1) {
            self.has_video.d.next = self.video_fetched.q.val().get_bit(1);
        }
        self.pixel.next = self.picture.val();
        if self.has_video.q.val()
            & (self.picture.val().y_r == self.key.val().y_r)
            & (self.picture.val().cb_g == self.key.val().cb_g)
            & (self.picture.val().cr_b == self.key.val().cr_b)
        {
            self.pixel.next = self.video.val();
        }
    }
}
