//! Keeps the colour subcarrier out of an analogue source's grey picture.

use crate::burst::BurstDetector;
use crate::notch::Notch;
use lartvio_primitives::prelude::*;

/// The notch for the burst's frequency. It softens the picture, so it is used only while there is
/// a burst.
#[derive(LogicBlock, Default)]
pub struct ColourFilter {
    pub clock: Signal<In, Clock>,
    pub sample: Signal<In, Bits<12>>,
    /// As the [`BurstDetector`]'s.
    pub in_burst: Signal<In, Bit>,
    pub height: Signal<In, Bits<12>>,
    /// Through the notch in any case, after 12 clocks.
    pub smooth: Signal<Out, Bits<12>>,
    /// After 13.
    pub picture: Signal<Out, Bits<12>>,
    notch: Notch,
    burst: BurstDetector,
    chosen: Reg<Bits<12>>,
}

impl Logic for ColourFilter {
    #[hdl_gen]
    fn update(&mut self) {
        self.notch.sample.next = self.sample.val();
        self.notch.ntsc.next = self.burst.is_low.val();
        self.burst.plain.next = self.notch.plain.val();
        self.burst.filtered.next = self.notch.filtered.val();
        self.burst.in_burst.next = self.in_burst.val();
        self.burst.height.next = self.height.val();
        self.chosen.d.next = self.notch.plain.val();
        if self.burst.colour.val() {
            self.chosen.d.next = self.notch.filtered.val();
        }
        self.smooth.next = self.notch.filtered.val();
        self.picture.next = self.chosen.q.val();
    }
}
