//! Capture's job registers, as the settings of its blocks.

use lartvio_dma_master::{GeometryOf, Table};
use lartvio_primitives::documented::*;
use lartvio_videc::{CropOf, Expected, ScaleOf};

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
    Fields: reads
        CAPTURE_START0_WORD, CAPTURE_START1_WORD, CAPTURE_LIMIT_WORD, CAPTURE_STRIDE_WORDS,
        CAPTURE_PAGED, CAPTURE_TABLE_WORD, CAPTURE_LAST_WORD, CAPTURE_LAST_WORD_HIGH,
        CAPTURE_LINES0, CAPTURE_LINES0_HIGH, CAPTURE_LINES1, CAPTURE_LINES1_HIGH, SOURCE_LAST_PIXEL,
        SOURCE_LAST_PIXEL_HIGH, SOURCE_LINES, SOURCE_LINES_HIGH, CROP_LEFT, CROP_LEFT_HIGH,
        CROP_RIGHT, CROP_RIGHT_HIGH, CROP_TOP, CROP_TOP_HIGH, CROP_LINES, CROP_LINES_HIGH,
        SCALE_WIDTH, SCALE_WIDTH_HIGH, SCALE_REMAINDER, SCALE_REMAINDER_HIGH, SOURCE_525,
        SCALE_WHOLE, CAPTURE_FORMAT, CAPTURE_CONVERT, CAPTURE_ANY_FIELD, CAPTURE_TOLERANT,
        CAPTURE_KEEP, SOURCE_HALF_LINE, CAPTURE_BT709;
    shows;
}

/// The next job, on the bus clock. It does not change while a job is pending.
#[derive(LogicBlock, Default)]
pub struct CaptureSettings<const X: usize, const Y: usize> {
    fields: Fields,
    pub clock: Signal<In, Clock>,
    pub geometry: Signal<Out, GeometryOf<X, Y>>,
    pub mapping: Signal<Out, Table>,
    pub expected: Signal<Out, Expected>,
    pub crop: Signal<Out, CropOf<X, Y>>,
    pub scale: Signal<Out, ScaleOf<X>>,
    pub mode: Signal<Out, CaptureMode>,
    pixel_bits: Number<X>,
    /// It crosses to the source's clock, so it needs a register of its own.
    two_fields: Reg<Bit>,
}

impl<const X: usize, const Y: usize> Logic for CaptureSettings<X, Y> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module capture_settings");
        dff_setup!(self, clock, two_fields);
        self.geometry.next.start0 = self.fields.CAPTURE_START0_WORD.val();
        self.geometry.next.start1 = self.fields.CAPTURE_START1_WORD.val();
        self.geometry.next.limit = self.fields.CAPTURE_LIMIT_WORD.val();
        self.geometry.next.stride = self.fields.CAPTURE_STRIDE_WORDS.val();
        self.mapping.next.enabled = self.fields.CAPTURE_PAGED.val().any();
        self.mapping.next.address = self.fields.CAPTURE_TABLE_WORD.val();
        self.expected.next.lines_525 = self.fields.SOURCE_525.val().any();
        self.scale.next.whole = self.fields.SCALE_WHOLE.val();
        if self.pixel_bits.val() == 10 {
            self.geometry.next.last_word = bits_as::<X>(self.fields.CAPTURE_LAST_WORD.val());
            self.geometry.next.lines0 = bits_as::<Y>(self.fields.CAPTURE_LINES0.val());
            self.geometry.next.lines1 = bits_as::<Y>(self.fields.CAPTURE_LINES1.val());
            self.expected.next.last_pixel = bits_as::<12>(self.fields.SOURCE_LAST_PIXEL.val());
            self.expected.next.lines = bits_as::<12>(self.fields.SOURCE_LINES.val());
            self.crop.next.left = bits_as::<X>(self.fields.CROP_LEFT.val());
            self.crop.next.right = bits_as::<X>(self.fields.CROP_RIGHT.val());
            self.crop.next.top = bits_as::<Y>(self.fields.CROP_TOP.val());
            self.crop.next.lines = bits_as::<Y>(self.fields.CROP_LINES.val());
            self.scale.next.width = bits_as::<X>(self.fields.SCALE_WIDTH.val());
            self.scale.next.remainder = bits_as::<X>(self.fields.SCALE_REMAINDER.val());
        } else {
            self.geometry.next.last_word = bits_as::<X>(self.fields.CAPTURE_LAST_WORD.val())
                | (bits_as::<X>(self.fields.CAPTURE_LAST_WORD_HIGH.val()) << 10);
            self.geometry.next.lines0 = bits_as::<Y>(self.fields.CAPTURE_LINES0.val())
                | (bits_as::<Y>(self.fields.CAPTURE_LINES0_HIGH.val()) << 9);
            self.geometry.next.lines1 = bits_as::<Y>(self.fields.CAPTURE_LINES1.val())
                | (bits_as::<Y>(self.fields.CAPTURE_LINES1_HIGH.val()) << 9);
            self.expected.next.last_pixel = bits_as::<12>(self.fields.SOURCE_LAST_PIXEL.val())
                | (bits_as::<12>(self.fields.SOURCE_LAST_PIXEL_HIGH.val()) << 10);
            self.expected.next.lines = bits_as::<12>(self.fields.SOURCE_LINES.val())
                | (bits_as::<12>(self.fields.SOURCE_LINES_HIGH.val()) << 9);
            self.crop.next.left = bits_as::<X>(self.fields.CROP_LEFT.val())
                | (bits_as::<X>(self.fields.CROP_LEFT_HIGH.val()) << 10);
            self.crop.next.right = bits_as::<X>(self.fields.CROP_RIGHT.val())
                | (bits_as::<X>(self.fields.CROP_RIGHT_HIGH.val()) << 10);
            self.crop.next.top = bits_as::<Y>(self.fields.CROP_TOP.val())
                | (bits_as::<Y>(self.fields.CROP_TOP_HIGH.val()) << 9);
            self.crop.next.lines = bits_as::<Y>(self.fields.CROP_LINES.val())
                | (bits_as::<Y>(self.fields.CROP_LINES_HIGH.val()) << 9);
            self.scale.next.width = bits_as::<X>(self.fields.SCALE_WIDTH.val())
                | (bits_as::<X>(self.fields.SCALE_WIDTH_HIGH.val()) << 10);
            self.scale.next.remainder = bits_as::<X>(self.fields.SCALE_REMAINDER.val())
                | (bits_as::<X>(self.fields.SCALE_REMAINDER_HIGH.val()) << 10);
        }
        self.crop.next.kept0 = self.geometry.val().lines0;
        self.crop.next.kept1 = self.geometry.val().lines1;
        self.two_fields.d.next = self.geometry.val().lines1.any();
        self.mode.next.two_fields = self.two_fields.q.val();
        self.mode.next.format = self.fields.CAPTURE_FORMAT.val();
        self.mode.next.convert = self.fields.CAPTURE_CONVERT.val().any();
        self.mode.next.bt709 = self.fields.CAPTURE_BT709.val().any();
        self.mode.next.any_field = self.fields.CAPTURE_ANY_FIELD.val().any();
        self.mode.next.tolerant = self.fields.CAPTURE_TOLERANT.val().any();
        self.mode.next.keep = self.fields.CAPTURE_KEEP.val().any();
        self.mode.next.half_line = self.fields.SOURCE_HALF_LINE.val();
    }
}
