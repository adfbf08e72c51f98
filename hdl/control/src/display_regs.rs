//! The display's job registers, as the settings of its blocks.

use lartvio_pipeline::Place;
use lartvio_primitives::prelude::*;

/// How a job's pixels lie in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct DisplayMode {
    pub format: Bits<4>,
    pub convert: Bit,
    pub bt709: Bit,
    pub skip: Bits<2>,
    pub last_pixel: Bits<12>,
}

register_fields! {
    Regs<X>: reads
        PICTURE_LAST_PIXEL: Bits<X>, PICTURE_LEFT: Bits<X>, PICTURE_TOP: Bits<X>, PICTURE_BOTTOM: Bits<X>,
        DISPLAY_FORMAT: Bits<4>, DISPLAY_DOUBLE, DISPLAY_CONVERT, DISPLAY_SKIP, DISPLAY_BT709,
        BORDER_Y, BORDER_CB, BORDER_CR;
    shows;
}

/// The next job, on the bus clock. It does not change while a job is pending.
#[derive(LogicBlock, Default)]
pub struct DisplaySettings<const X: usize> {
    regs: Regs<X>,
    pub place: Signal<Out, Place<X>>,
    pub mode: Signal<Out, DisplayMode>,
    pub colour: Signal<Out, Pixel>,
}

impl<const X: usize> Logic for DisplaySettings<X> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module display_settings");
        self.mode.next.last_pixel = bits_as::<12>(self.regs.PICTURE_LAST_PIXEL.val());
        self.place.next.left = self.regs.PICTURE_LEFT.val();
        self.place.next.top = self.regs.PICTURE_TOP.val();
        self.place.next.bottom = self.regs.PICTURE_BOTTOM.val();
        self.place.next.double = self.regs.DISPLAY_DOUBLE.val();
        self.mode.next.format = self.regs.DISPLAY_FORMAT.val();
        self.mode.next.convert = self.regs.DISPLAY_CONVERT.val();
        self.mode.next.bt709 = self.regs.DISPLAY_BT709.val();
        self.mode.next.skip = self.regs.DISPLAY_SKIP.val();
        self.colour.next.y_r = self.regs.BORDER_Y.val();
        self.colour.next.cb_g = self.regs.BORDER_CB.val();
        self.colour.next.cr_b = self.regs.BORDER_CR.val();
    }
}
