//! Composite video from a bare ADC.

use crate::analogue::Digitiser;
use crate::notch::Notch;
use crate::slicer::SyncSlicer;
use crate::{SourceEvents, SourceSettings};
use lartvio_primitives::prelude::*;

#[derive(LogicInterface, Default)]
pub struct Pins {
    adc_clock: Signal<In, Clock>,
    adc_data: Signal<In, Bits<12>>,
}

/// A [`Source`](crate::Source) that finds sync itself, in samples of about 2,000 codes a volt.
///
/// The back porch becomes code 64, whatever the signal's offset. The colour filter softens the
/// picture, so it is used only while there is a colour burst.
#[derive(LogicBlock, Default)]
pub struct CompositeSource {
    pub pins: Pins,
    pub clock: Signal<Out, Clock>,
    pub reset: Signal<In, Bit>,
    pub settings: Signal<In, SourceSettings>,
    pub pixel: Signal<Out, Pixel>,
    pub marks: Signal<Out, Marks>,
    pub events: Signal<Out, SourceEvents>,
    notch: Notch,
    slicer: SyncSlicer,
    /// What the filter has removed during this line's burst.
    burst: Reg<Bits<12>>,
    removed: Reg<Bits<13>>,
    /// Lines with a burst, less those without; colour while in its upper half.
    colour_votes: Reg<Bits<4>>,
    chosen: Reg<Bits<12>>,
    above_porch: Signal<Local, Bits<14>>,
    clamped: Reg<Bits<12>>,
    digitiser: Digitiser,
}

impl Logic for CompositeSource {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module composite_source");
        self.clock.next = self.pins.adc_clock.val();
        dff_setup!(self, clock, burst, removed, colour_votes, chosen, clamped);
        clock!(self, clock, notch, slicer, digitiser);
        self.notch.sample.next = self.pins.adc_data.val();
        self.notch.ntsc.next = self.settings.val().lines_525;
        self.slicer.sample.next = self.notch.filtered.val();

        // Over 32 clocks the burst's upper halves sum to about 3,000, and noise at 30 dB to 300.
        self.removed.d.next =
            bits_as::<13>(self.notch.plain.val()) - bits_as::<13>(self.notch.filtered.val());
        if self.slicer.in_burst.val()
            & !self.removed.q.val().get_bit(12)
            & !self.burst.q.val().get_bits::<2>(10).any()
        {
            self.burst.d.next = self.burst.q.val() + (bits_as::<12>(self.removed.q.val()) & 0x3FF);
        }
        if self.slicer.sync.val().line {
            self.burst.d.next = 0.into();
            if self.burst.q.val().get_bits::<2>(10).any() {
                self.colour_votes.d.next =
                    self.colour_votes.q.val() + !self.colour_votes.q.val().all();
            } else if self.colour_votes.q.val().any() {
                self.colour_votes.d.next = self.colour_votes.q.val() - 1;
            }
        }
        self.chosen.d.next = self.notch.plain.val();
        if self.colour_votes.q.val().get_bit(3) {
            self.chosen.d.next = self.notch.filtered.val();
        }

        self.above_porch.next =
            bits_as::<14>(self.chosen.q.val()) + 64 - bits_as::<14>(self.slicer.porch.val());
        self.clamped.d.next = bits_as::<12>(self.above_porch.val());
        if self.above_porch.val().get_bit(13) {
            self.clamped.d.next = 0.into();
        } else if self.above_porch.val().get_bit(12) {
            self.clamped.d.next = 0xFFF.into();
        }

        self.digitiser.sync.next = self.slicer.sync.val();
        self.digitiser.sample.next = self.clamped.q.val();
        self.digitiser.reset.next = self.reset.val();
        self.digitiser.settings.next = self.settings.val();
        self.pixel.next = self.digitiser.pixel.val();
        self.marks.next = self.digitiser.marks.val();
        self.events.next = self.digitiser.events.val();
    }
}
