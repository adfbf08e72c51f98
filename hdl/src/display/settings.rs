//! The display's job registers, as the settings of its blocks.

use lartvio_dma_master::{GeometryOf, Table};
use lartvio_primitives::documented::*;
use lartvio_scanout::PlaceOf;

/// How a job's pixels lie in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct DisplayMode {
    pub format: Bits<4>,
    pub convert: Bit,
    pub bt709: Bit,
    pub skip: Bits<2>,
}

register_fields! {
    Fields: reads
        DISPLAY_START0_WORD, DISPLAY_START1_WORD, DISPLAY_LIMIT_WORD, DISPLAY_STRIDE_WORDS,
        DISPLAY_PAGED, DISPLAY_TABLE_WORD, DISPLAY_LAST_WORD, DISPLAY_LAST_WORD_HIGH,
        DISPLAY_LINES0, DISPLAY_LINES0_HIGH, DISPLAY_LINES1, DISPLAY_LINES1_HIGH, PICTURE_LEFT,
        PICTURE_LEFT_HIGH, PICTURE_RIGHT, PICTURE_RIGHT_HIGH, PICTURE_TOP, PICTURE_TOP_HIGH,
        PICTURE_BOTTOM, PICTURE_BOTTOM_HIGH, DISPLAY_DOUBLE, DISPLAY_FORMAT, DISPLAY_CONVERT,
        DISPLAY_SKIP, DISPLAY_BT709, BORDER_Y, BORDER_CB, BORDER_CR;
    shows;
}

/// The next job, on the bus clock. It does not change while a job is pending.
#[derive(LogicBlock, Default)]
pub struct DisplaySettings<const X: usize, const Y: usize> {
    fields: Fields,
    pub geometry: Signal<Out, GeometryOf<X, Y>>,
    pub mapping: Signal<Out, Table>,
    pub place: Signal<Out, PlaceOf<X>>,
    pub mode: Signal<Out, DisplayMode>,
    pub colour: Signal<Out, Pixel>,
    pixel_bits: Number<X>,
}

impl<const X: usize, const Y: usize> Logic for DisplaySettings<X, Y> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module display_settings");
        self.geometry.next.start0 = self.fields.DISPLAY_START0_WORD.val();
        self.geometry.next.start1 = self.fields.DISPLAY_START1_WORD.val();
        self.geometry.next.limit = self.fields.DISPLAY_LIMIT_WORD.val();
        self.geometry.next.stride = self.fields.DISPLAY_STRIDE_WORDS.val();
        self.mapping.next.enabled = self.fields.DISPLAY_PAGED.val().any();
        self.mapping.next.address = self.fields.DISPLAY_TABLE_WORD.val();
        if self.pixel_bits.val() == 10 {
            self.geometry.next.last_word = bits_as::<X>(self.fields.DISPLAY_LAST_WORD.val());
            self.geometry.next.lines0 = bits_as::<Y>(self.fields.DISPLAY_LINES0.val());
            self.geometry.next.lines1 = bits_as::<Y>(self.fields.DISPLAY_LINES1.val());
            self.place.next.left = bits_as::<X>(self.fields.PICTURE_LEFT.val());
            self.place.next.right = bits_as::<X>(self.fields.PICTURE_RIGHT.val());
            self.place.next.top = bits_as::<X>(self.fields.PICTURE_TOP.val());
            self.place.next.bottom = bits_as::<X>(self.fields.PICTURE_BOTTOM.val());
        } else {
            self.geometry.next.last_word = bits_as::<X>(self.fields.DISPLAY_LAST_WORD.val())
                | (bits_as::<X>(self.fields.DISPLAY_LAST_WORD_HIGH.val()) << 10);
            self.geometry.next.lines0 = bits_as::<Y>(self.fields.DISPLAY_LINES0.val())
                | (bits_as::<Y>(self.fields.DISPLAY_LINES0_HIGH.val()) << 9);
            self.geometry.next.lines1 = bits_as::<Y>(self.fields.DISPLAY_LINES1.val())
                | (bits_as::<Y>(self.fields.DISPLAY_LINES1_HIGH.val()) << 9);
            self.place.next.left = bits_as::<X>(self.fields.PICTURE_LEFT.val())
                | (bits_as::<X>(self.fields.PICTURE_LEFT_HIGH.val()) << 10);
            self.place.next.right = bits_as::<X>(self.fields.PICTURE_RIGHT.val())
                | (bits_as::<X>(self.fields.PICTURE_RIGHT_HIGH.val()) << 10);
            self.place.next.top = bits_as::<X>(self.fields.PICTURE_TOP.val())
                | (bits_as::<X>(self.fields.PICTURE_TOP_HIGH.val()) << 10);
            self.place.next.bottom = bits_as::<X>(self.fields.PICTURE_BOTTOM.val())
                | (bits_as::<X>(self.fields.PICTURE_BOTTOM_HIGH.val()) << 10);
        }
        self.place.next.double = self.fields.DISPLAY_DOUBLE.val().any();
        self.mode.next.format = self.fields.DISPLAY_FORMAT.val();
        self.mode.next.convert = self.fields.DISPLAY_CONVERT.val().any();
        self.mode.next.bt709 = self.fields.DISPLAY_BT709.val().any();
        self.mode.next.skip = self.fields.DISPLAY_SKIP.val();
        self.colour.next.y_r = self.fields.BORDER_Y.val();
        self.colour.next.cb_g = self.fields.BORDER_CB.val();
        self.colour.next.cr_b = self.fields.BORDER_CR.val();
    }
}
