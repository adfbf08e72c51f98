//! Registers that cut a stream's `valid` and `ready` paths.

use crate::language::*;
use crate::register::Reg;
use crate::stream::{Marks, Pixel};

/// Passes an item on every clock, a clock later. All its outputs come straight from registers.
#[derive(LogicBlock, Default)]
pub struct SkidBuffer<T: Synth> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub data_in: Signal<In, T>,
    pub valid_in: Signal<In, Bit>,
    pub ready_in: Signal<Out, Bit>,
    pub data_out: Signal<Out, T>,
    pub valid_out: Signal<Out, Bit>,
    pub ready_out: Signal<In, Bit>,
    first: Reg<T>,
    has_first: Reg<Bit>,
    /// The item that came as the first was held up.
    second: Reg<T>,
    has_room: Reg<Bit>,
}

impl<T: Synth> Logic for SkidBuffer<T> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module skid_buffer");
        if self.has_room.q.val() {
            self.second.d.next = self.data_in.val();
            self.has_room.d.next = !self.valid_in.val();
        }
        if !self.has_first.q.val() | self.ready_out.val() {
            self.first.d.next = self.second.q.val();
            if self.has_room.q.val() {
                self.first.d.next = self.data_in.val();
            }
            self.has_first.d.next = self.valid_in.val() | !self.has_room.q.val();
            self.has_room.d.next = true;
        }
        if self.reset.val() {
            self.has_first.d.next = false;
            self.has_room.d.next = true;
        }
        self.ready_in.next = self.has_room.q.val();
        self.data_out.next = self.first.q.val();
        self.valid_out.next = self.has_first.q.val();
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct MarkedPixel {
    y_r: Bits<8>,
    cb_g: Bits<8>,
    cr_b: Bits<8>,
    frame_start: Bit,
    line_end: Bit,
}

/// A [`SkidBuffer`] for the display's stream.
#[derive(LogicBlock, Default)]
pub struct PixelSkid {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub ready_in: Signal<Out, Bit>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    pub ready_out: Signal<In, Bit>,
    buffer: SkidBuffer<MarkedPixel>,
}

impl Logic for PixelSkid {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module pixel_skid");
        self.buffer.reset.next = self.reset.val();
        self.buffer.data_in.next.y_r = self.pixel_in.val().y_r;
        self.buffer.data_in.next.cb_g = self.pixel_in.val().cb_g;
        self.buffer.data_in.next.cr_b = self.pixel_in.val().cr_b;
        self.buffer.data_in.next.frame_start = self.marks_in.val().frame_start;
        self.buffer.data_in.next.line_end = self.marks_in.val().line_end;
        self.buffer.valid_in.next = self.marks_in.val().valid;
        self.ready_in.next = self.buffer.ready_in.val();
        self.pixel_out.next.y_r = self.buffer.data_out.val().y_r;
        self.pixel_out.next.cb_g = self.buffer.data_out.val().cb_g;
        self.pixel_out.next.cr_b = self.buffer.data_out.val().cr_b;
        self.marks_out.next.valid = self.buffer.valid_out.val();
        self.marks_out.next.frame_start = self.buffer.data_out.val().frame_start;
        self.marks_out.next.line_end = self.buffer.data_out.val().line_end;
        self.marks_out.next.line_start = false;
        self.marks_out.next.field = false;
        self.buffer.ready_out.next = self.ready_out.val();
    }
}
