//! Capture's job registers, as the settings of its blocks.

use lartvio_pipeline::{Crop, Scale};
use lartvio_primitives::prelude::*;
use lartvio_primitives::Expected;

/// The settings of a job that belong to no one stage.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct CaptureMode {
    pub format: Bits<4>,
    pub convert: Bit,
    pub bt709: Bit,
    pub any_field: Bit,
    pub two_fields: Bit,
    pub tolerant: Bit,
    pub keep: Bit,
    pub half_line: Bits<7>,
}

register_fields! {
    Regs<X, Y>: reads
        SOURCE_LAST_PIXEL: Bits<X>, SOURCE_LINES: Bits<Y>, CROP_LEFT: Bits<X>, CROP_RIGHT: Bits<X>,
        CROP_TOP: Bits<Y>, CROP_LINES: Bits<Y>, SCALE_WIDTH: Bits<X>, SCALE_REMAINDER: Bits<X>,
        SCALE_WHOLE: Bits<3>, CAPTURE_FORMAT: Bits<4>, SOURCE_525, CAPTURE_CONVERT, CAPTURE_ANY_FIELD,
        CAPTURE_TOLERANT, CAPTURE_KEEP, SOURCE_HALF_LINE, CAPTURE_BT709;
    shows;
}

/// The next job, on the bus clock. It does not change while a job is pending.
#[derive(LogicBlock, Default)]
pub struct CaptureSettings<const X: usize, const Y: usize> {
    regs: Regs<X, Y>,
    pub clock: Signal<In, Clock>,
    /// The lines of each field that the channel writes.
    pub lines: [Signal<In, Bits<Y>>; 2],
    pub expected: Signal<Out, Expected>,
    pub crop: Signal<Out, Crop<X, Y>>,
    pub scale: Signal<Out, Scale<X>>,
    pub mode: Signal<Out, CaptureMode>,
    /// It crosses to the source's clock, so it needs a register of its own.
    two_fields: Reg<Bit>,
}

impl<const X: usize, const Y: usize> Logic for CaptureSettings<X, Y> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module capture_settings");
        self.expected.next.last_pixel = bits_as::<12>(self.regs.SOURCE_LAST_PIXEL.val());
        self.expected.next.lines = bits_as::<12>(self.regs.SOURCE_LINES.val());
        self.expected.next.lines_525 = self.regs.SOURCE_525.val();
        self.crop.next.left = self.regs.CROP_LEFT.val();
        self.crop.next.right = self.regs.CROP_RIGHT.val();
        self.crop.next.top = self.regs.CROP_TOP.val();
        self.crop.next.lines = self.regs.CROP_LINES.val();
        self.crop.next.kept0 = self.lines[0].val();
        self.crop.next.kept1 = self.lines[1].val();
        self.scale.next.width = self.regs.SCALE_WIDTH.val();
        self.scale.next.whole = self.regs.SCALE_WHOLE.val();
        self.scale.next.remainder = self.regs.SCALE_REMAINDER.val();

        self.two_fields.d.next = self.lines[1].val().any();
        self.mode.next.two_fields = self.two_fields.q.val();
        self.mode.next.format = self.regs.CAPTURE_FORMAT.val();
        self.mode.next.convert = self.regs.CAPTURE_CONVERT.val();
        self.mode.next.bt709 = self.regs.CAPTURE_BT709.val();
        self.mode.next.any_field = self.regs.CAPTURE_ANY_FIELD.val();
        self.mode.next.tolerant = self.regs.CAPTURE_TOLERANT.val();
        self.mode.next.keep = self.regs.CAPTURE_KEEP.val();
        self.mode.next.half_line = self.regs.SOURCE_HALF_LINE.val();
    }
}
