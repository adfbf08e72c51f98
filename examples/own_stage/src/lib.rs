//! A pixel stage that makes a negative of the picture's brightness.

use lartvio_primitives::prelude::*;

/// It has the ports of [`Stage`], and one clock of delay.
#[derive(LogicBlock, Default)]
pub struct Negative {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    pixel: Reg<Pixel>,
    marks: Reg<Marks>,
}

impl Logic for Negative {
    #[hdl_gen]
    fn update(&mut self) {
        self.pixel.d.next = self.pixel_in.val();
        // Black, 16, and white, 235, change places.
        self.pixel.d.next.y_r = 251 - self.pixel_in.val().y_r;
        self.marks.d.next = self.marks_in.val();
        self.pixel_out.next = self.pixel.q.val();
        self.marks_out.next = self.marks.q.val();
    }
}
