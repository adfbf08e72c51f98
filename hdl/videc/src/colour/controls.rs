//! Brightness, contrast, saturation and hue.

use super::multiplier::Multiplier;
use crate::clamp::Clamp;
use lartvio_primitives::prelude::*;

/// As the register `COLOUR_CONTROLS` has them: each signed, and 0 for no change.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct ColourControls {
    /// In steps of Y.
    pub brightness: Bits<8>,
    /// In 128ths.
    pub contrast: Bits<8>,
    /// In 64ths.
    pub saturation: Bits<7>,
    /// In 256ths of a turn.
    pub hue: Bits<8>,
}

/// The automatic gain, contrast about mid-grey, and brightness. One multiplier serves both factors in a pixel's two clocks.
#[derive(LogicBlock, Default)]
pub struct LumaControls {
    pub clock: Signal<In, Clock>,
    pub lines_525: Signal<In, Bit>,
    /// A [`SetupDetector`](crate::setup::SetupDetector)'s.
    pub lacks_setup: Signal<In, Bit>,
    pub has_high_white: Signal<In, Bit>,
    pub controls: Signal<In, ColourControls>,
    /// In 256ths.
    pub gain: Signal<In, Bits<10>>,
    /// Low in the first clock of `luma`, which has its porch at 1,280.
    pub tick: Signal<In, Bit>,
    pub luma: Signal<In, Bits<14>>,
    /// Eight clocks later, with its porch at 64.
    pub adjusted: Signal<Out, Bits<12>>,
    /// Mid-grey as it comes, above the porch, and as it goes.
    grey_in: Signal<Local, Bits<14>>,
    grey_out: Signal<Local, Bits<14>>,
    brightness: Signal<Local, Bits<14>>,
    thrice: Signal<Local, Bits<14>>,
    lift: Signal<Local, Bits<14>>,
    offset: Reg<Bits<14>>,
    multiplier: Multiplier,
    clamp: Clamp,
    out: Reg<Bits<12>>,
}

impl Logic for LumaControls {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module luma_controls");
        self.brightness.next = (bits_as::<14>(self.controls.val().brightness) ^ 0x80) - 0x80;
        self.thrice.next = self.brightness.val() + (self.brightness.val() << 1);
        // A step of Y is 6.03 codes on 525 lines, and 6.39 on 625.
        self.grey_in.next = 783.into();
        self.grey_out.next = 847.into();
        self.lift.next = self.thrice.val() << 1;
        if !self.lines_525.val() {
            self.grey_in.next = 716.into();
            self.grey_out.next = 780.into();
            self.lift.next = self.lift.val() + (((self.thrice.val() >> 3) ^ 0x400) - 0x400);
        } else if self.has_high_white.val() {
            self.grey_in.next = 676.into();
        } else if self.lacks_setup.val() {
            self.grey_in.next = 682.into();
        }
        self.offset.d.next = self.grey_out.val() + self.lift.val();

        self.multiplier.negate.next = false;
        self.multiplier.value.next = (self.luma.val() - 1280) << 1;
        self.multiplier.factor.next = self.gain.val();
        if self.tick.val() {
            self.multiplier.value.next =
                bits_as::<14>(self.multiplier.product.val()) - self.grey_in.val();
            self.multiplier.factor.next = bits_as::<10>(self.controls.val().contrast ^ 128) << 2;
            self.out.d.next = self.clamp.code.val();
        }
        self.clamp.level.next = bits_as::<14>(self.multiplier.product.val()) + self.offset.q.val();
        self.adjusted.next = self.out.q.val();
    }
}
