//! From a camera's full-range YCbCr to the studio range that the rest of the core works in.

use lartvio_primitives::prelude::*;

/// Takes 0 to 255 onto Y's 16 to 235, and onto Cb's and Cr's 16 to 240, within 0.53 of a step.
/// It has no delay.
#[derive(LogicBlock, Default)]
pub struct StudioRange {
    pub full: Signal<In, Pixel>,
    pub studio: Signal<Out, Pixel>,
    y: Signal<Local, Bits<16>>,
    cb: Signal<Local, Bits<16>>,
    cr: Signal<Local, Bits<16>>,
}

impl Logic for StudioRange {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module studio_range");
        self.y.next = bits_as::<16>(self.full.val().y_r);
        self.cb.next = bits_as::<16>(self.full.val().cb_g);
        self.cr.next = bits_as::<16>(self.full.val().cr_b);
        // 220/256 and 225/256 stand for 219/255 and 224/255. The offsets centre their errors.
        self.studio.next.y_r = ((self.y.val() << 8) - (self.y.val() << 5) - (self.y.val() << 2)
            + 4204)
            .get_bits::<8>(8);
        self.studio.next.cb_g =
            ((self.cb.val() << 8) - (self.cb.val() << 5) + self.cb.val() + 4096).get_bits::<8>(8);
        self.studio.next.cr_b =
            ((self.cr.val() << 8) - (self.cr.val() << 5) + self.cr.val() + 4096).get_bits::<8>(8);
    }
}
