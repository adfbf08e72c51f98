//! Pixels in stock for a sink that can wait.

use lartvio_primitives::prelude::*;

/// A FIFO of 64 pixels. Such a sink hears late that it must stop asking, so it may go on only while there are `plenty`.
#[derive(LogicBlock, Default)]
pub struct PixelQueue {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// It takes every valid pixel, and 24 more may come after `room` has fallen.
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub room: Signal<Out, Bit>,
    /// It holds 16, which covers every pixel that may still be asked for or is on its way.
    pub plenty: Signal<Out, Bit>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    pub ready_out: Signal<In, Bit>,

    ring: Ring,
    level: Reg<Bits<6>>,
    no_marks: Param<Marks>,
}

impl PixelQueue {
    pub fn new() -> Self {
        Self {
            ring: Ring::new(64, 0),
            ..Default::default()
        }
    }
}

impl Logic for PixelQueue {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module pixel_queue");
        self.ring.clear.next = self.reset.val();
        self.ring.push.next = self.marks_in.val().valid;
        self.ring.data_in.next = bits_as::<32>(self.pixel_in.val().y_r)
            | (bits_as::<32>(self.pixel_in.val().cb_g) << 8)
            | (bits_as::<32>(self.pixel_in.val().cr_b) << 16)
            | (bits_as::<32>(self.marks_in.val().line_end) << 24)
            | (bits_as::<32>(self.marks_in.val().frame_start) << 25);
        self.ring.pop.next = self.ready_out.val();

        self.level.d.next =
            bits_as::<6>(self.ring.pushed.val()) - bits_as::<6>(self.ring.popped.val());
        if self.reset.val() {
            self.level.d.next = 0.into();
        }
        self.room.next = !self.level.q.val().get_bit(5);
        self.plenty.next = (self.level.q.val() >> 4).any();

        self.pixel_out.next.y_r = self.ring.data_out.val().get_bits::<8>(0);
        self.pixel_out.next.cb_g = self.ring.data_out.val().get_bits::<8>(8);
        self.pixel_out.next.cr_b = self.ring.data_out.val().get_bits::<8>(16);
        self.marks_out.next = self.no_marks.val();
        self.marks_out.next.valid = self.level.q.val().any();
        self.marks_out.next.line_end = self.ring.data_out.val().get_bit(24);
        self.marks_out.next.frame_start = self.ring.data_out.val().get_bit(25);
    }
}
