//! The border generator: the end of the display's elastic path.

use lartvio_pipeline::{PicturePosition, Place};
use lartvio_primitives::prelude::*;
use lartvio_primitives::Scan;

/// Gives a sink each pixel that it asks for: the stream's where the picture lies, and a colour elsewhere.
///
/// If the stream has no pixel when one is due, the rest of the field is border, since it would be
/// out of place. The widths are those of [`PicturePosition`].
#[derive(LogicBlock, Default)]
pub struct Border<const X: usize, const X1: usize> {
    pub clock: Signal<In, Clock>,
    /// The stream's. If it is high within the picture, the field would lie too low.
    pub reset: Signal<In, Bit>,
    pub place: Signal<In, Place<X>>,
    pub colour: Signal<In, Pixel>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub ready_in: Signal<Out, Bit>,

    /// These three are those of a [`SinkSlot`](lartvio_primitives::SinkSlot).
    pub in_picture: Signal<In, Bit>,
    pub scan: Signal<In, Scan>,
    pub pixel: Signal<Out, Pixel>,
    /// High for a clock as border stands in for a pixel of the picture.
    pub missed: Signal<Out, Bit>,

    position: PicturePosition<X, X1>,
    /// The pixel that is due is the picture's; and the stream has it.
    wanted: Signal<Local, Bit>,
    shown: Signal<Local, Bit>,
    /// The stream's pixel has been shown once, and must be again.
    repeating: Reg<Bit>,
    line_over: Reg<Bit>,
    untrusted: Reg<Bit>,
    was_missed: Reg<Bit>,
    out: Reg<Pixel>,
}

impl<const X: usize, const X1: usize> Logic for Border<X, X1> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module border");
        self.position.place.next = self.place.val();
        self.position.scan.next = self.scan.val();

        self.wanted.next =
            self.position.due.val() & self.position.past_left.val() & !self.line_over.q.val();
        self.shown.next = self.wanted.val()
            & self.marks_in.val().valid
            & !self.marks_in.val().frame_start
            & !self.untrusted.q.val();
        self.ready_in.next =
            self.wanted.val() & (self.repeating.q.val() | !self.place.val().double);
        if !self.position.past_left.val() {
            self.repeating.d.next = false;
            self.line_over.d.next = false;
        } else if self.wanted.val() {
            self.repeating.d.next = !self.ready_in.val();
            self.line_over.d.next = self.ready_in.val() & self.marks_in.val().line_end;
        }

        if self.position.due.val() {
            self.out.d.next = self.colour.val();
            if self.shown.val() {
                self.out.d.next = self.pixel_in.val();
            }
        }
        self.was_missed.d.next = self.wanted.val() & !self.shown.val();
        self.untrusted.d.next = self.in_picture.val()
            & (self.untrusted.q.val() | self.reset.val() | (self.wanted.val() & !self.shown.val()));
        self.pixel.next = self.out.q.val();
        self.missed.next = self.was_missed.q.val();
    }
}
