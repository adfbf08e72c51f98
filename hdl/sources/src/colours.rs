//! What the sources of RGB share.

use lartvio_colorconv::{full_rate, Converter};
use lartvio_primitives::prelude::*;

register_fields! { Regs: reads SOURCE_KEEP_RGB, CAPTURE_BT709; shows; }

/// Passes R, G and B on, or makes Y, Cb and Cr of them, as the job's format needs.
#[derive(LogicBlock, Default)]
pub struct SourceColours {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    /// These two are the slot's.
    pub reset: Signal<In, Bit>,
    pub load: Signal<In, Bit>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    keeps_rgb: ConfigLatch<Bit>,
    bt709: ConfigLatch<Bit>,
    rgb_to_ycbcr: Slot<Converter>,
    pixel: Reg<Pixel>,
    marks: Reg<Marks>,
}

impl SourceColours {
    pub fn new() -> Self {
        Self {
            rgb_to_ycbcr: Slot::with(full_rate::rgb_to_ycbcr(true)),
            ..Default::default()
        }
    }
}

impl Logic for SourceColours {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module source_colours");
        self.keeps_rgb.load.next = self.load.val();
        self.keeps_rgb.d.next = self.regs.SOURCE_KEEP_RGB.val();
        self.bt709.load.next = self.load.val();
        self.bt709.d.next = self.regs.CAPTURE_BT709.val();
        self.rgb_to_ycbcr.bt709.next = self.bt709.q.val();
        self.rgb_to_ycbcr.ready_out.next = true;
        self.rgb_to_ycbcr.reset.next = self.reset.val();
        self.rgb_to_ycbcr.pixel_in.next = self.pixel_in.val();
        self.rgb_to_ycbcr.marks_in.next = self.marks_in.val();
        self.pixel.d.next = self.rgb_to_ycbcr.pixel_out.val();
        self.marks.d.next = self.rgb_to_ycbcr.marks_out.val();
        if self.keeps_rgb.q.val() {
            self.pixel.d.next = self.pixel_in.val();
            self.marks.d.next = self.marks_in.val();
        }
        self.pixel_out.next = self.pixel.q.val();
        self.marks_out.next = self.marks.q.val();
    }
}
