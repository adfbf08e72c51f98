//! Whether black lies above blanking, as in NTSC-M, or at it, as in Japan and on most consoles.

use crate::flywheel::Sync;
use crate::status::Found;
use lartvio_primitives::prelude::*;

register_fields! { Regs: reads SETUP_FIXED, SETUP_ABSENT, SETUP_PAL_60; shows; }

/// A signal of 525 lines is taken to have set-up until its picture holds something darker than that allows:
/// under 5 IRE, for 48 pixels in 8 lines. The below-black strip of SMPTE's bars is narrower, and the
/// blank margin above a picture of 224 lines is shorter.
///
/// It then has none for as long as it lasts, so that levels change once at the most.
#[derive(LogicBlock, Default)]
pub struct SetupDetector {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    pub lines_525: Signal<In, Bit>,
    /// The gain is automatic. Otherwise the levels are the user's, and nothing is looked for.
    pub enable: Signal<In, Bit>,
    /// PAL without set-up has the levels of 625 lines, and PAL 60 never has set-up.
    pub is_pal: Signal<In, Bit>,
    pub is_pal_60: Signal<In, Bit>,
    pub sync: Signal<In, Sync>,
    pub found: Signal<In, Found>,
    /// The sample lies well inside the picture.
    pub is_inside: Signal<In, Bit>,
    /// Signed, from the porch.
    pub luma: Signal<In, Bits<14>>,
    /// Of line sync, which is 40 IRE; and whether this line's agrees with that.
    pub height: Signal<In, Bits<12>>,
    pub is_measured: Signal<In, Bit>,
    pub lacks_setup: Signal<Out, Bit>,
    /// And white is at 100 IRE, not at the 93 of a 625-line signal.
    pub has_high_white: Signal<Out, Bit>,
    is_fixed: Synchronizer<Bit>,
    is_absent: Synchronizer<Bit>,
    is_told_pal_60: Synchronizer<Bit>,
    is_dark: Reg<Bit>,
    /// Up by 1 for a dark sample and down by 2 for another, so that noise does not count. It stops at 96.
    run: Reg<Bits<7>>,
    /// It stops at 8.
    dark_lines: Reg<Bits<4>>,
}

impl Logic for SetupDetector {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module setup_detector");
        self.is_fixed.d.next = self.regs.SETUP_FIXED.val();
        self.is_absent.d.next = self.regs.SETUP_ABSENT.val();
        self.is_told_pal_60.d.next = self.regs.SETUP_PAL_60.val();
        self.is_dark.d.next = self.is_inside.val()
            & (self.luma.val().get_bit(13)
                | (self.luma.val().get_bits::<11>(2) < bits_as::<11>(self.height.val() >> 5)));
        if self.sync.val().line {
            self.run.d.next = 0.into();
            if !self.dark_lines.q.val().get_bit(3) {
                self.dark_lines.d.next = 0.into();
                if (self.run.q.val() >> 5 == 3) & self.is_measured.val() {
                    self.dark_lines.d.next = self.dark_lines.q.val() + 1;
                }
            }
        } else if self.run.q.val() >> 5 != 3 {
            if self.is_dark.q.val() {
                self.run.d.next = self.run.q.val() + 1;
            } else if (self.run.q.val() >> 1).any() {
                self.run.d.next = self.run.q.val() - 2;
            }
        }
        if self.sync.val().absent
            | !self.enable.val()
            | !self.lines_525.val()
            | (self.found.val().fits_625 & !self.found.val().fits_525)
        {
            self.dark_lines.d.next = 0.into();
        }

        self.lacks_setup.next =
            self.lines_525.val() & (self.dark_lines.q.val().get_bit(3) | self.is_pal_60.val());
        if self.is_fixed.q.val() {
            self.lacks_setup.next = self.lines_525.val() & self.is_absent.q.val();
        }
        self.has_high_white.next =
            self.lacks_setup.val() & !self.is_pal.val() & !self.is_told_pal_60.q.val();
    }
}
