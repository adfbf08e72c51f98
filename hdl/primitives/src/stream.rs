//! The pixel stream that joins all video stages.

use crate::language::*;

/// Three components: Y, Cb and Cr, or R, G and B on the memory side of a converter.
///
/// A pixel keeps its value for its `valid` clock and, unless the stream is at full rate, the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Pixel {
    pub y_r: Bits<8>,
    pub cb_g: Bits<8>,
    pub cr_b: Bits<8>,
}

/// Says that there is a pixel, and where it lies. The other marks count only with `valid`.
///
/// In capture, pixels are at least two clocks apart, or one at full rate; lines are at least eight.
/// Nothing can stall that stream.
///
/// In the display, a pixel and its marks stay as they are until a clock on which `ready` is high too.
/// That stream has only `line_end`, and `frame_start` on any filler that follows a field's last pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Marks {
    pub valid: Bit,
    /// First pixel of a field, or of a progressive frame.
    pub frame_start: Bit,
    pub line_start: Bit,
    pub line_end: Bit,
    /// BT.656's F: low in the first, top field.
    pub field: Bit,
}

/// The ports of a pixel stage. Any block that has them fits a `Slot<Stage>`.
#[derive(LogicBlock, Default)]
pub struct Stage {
    pub clock: Signal<In, Clock>,
    /// High between frames.
    pub reset: Signal<In, Bit>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
}

impl Logic for Stage {
    #[hdl_gen]
    fn update(&mut self) {
        self.pixel_out.next = self.pixel_in.val();
        self.marks_out.next = self.marks_in.val();
    }
}
