//! Videc (Baumann 2001): an EL4583 sync separator and a 12-bit ADC.

use crate::analogue::Digitiser;
use crate::{SourceEvents, SourceSettings};
use lartvio_primitives::prelude::*;

#[derive(LogicInterface, Default)]
pub struct Pins {
    adc_clock: Signal<In, Clock>,
    adc_data: Signal<In, Bits<12>>,
    sep_hsync_n: Signal<In, Bit>,
    sep_vsync_n: Signal<In, Bit>,
    sep_odd: Signal<In, Bit>,
    sep_no_signal: Signal<In, Bit>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Separated {
    hsync_n: Bit,
    vsync_n: Bit,
    odd: Bit,
    no_signal: Bit,
}

/// A [`Source`](crate::Source) whose sync pulses come from a chip. They know no clock, so they are
/// synchronised. Lines count from VSYNC's falling edge, since its width depends on a resistor.
#[derive(LogicBlock, Default)]
pub struct VidecSource {
    pub pins: Pins,
    pub clock: Signal<Out, Clock>,
    pub reset: Signal<In, Bit>,
    pub settings: Signal<In, SourceSettings>,
    pub pixel: Signal<Out, Pixel>,
    pub marks: Signal<Out, Marks>,
    pub events: Signal<Out, SourceEvents>,
    separated: Synchronizer<Separated>,
    before_now: Reg<Separated>,
    sample: Reg<Bits<12>>,
    digitiser: Digitiser,
}

impl Logic for VidecSource {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module videc_source");
        self.clock.next = self.pins.adc_clock.val();
        dff_setup!(self, clock, before_now, sample);
        clock!(self, clock, separated, digitiser);
        self.separated.d.next.hsync_n = self.pins.sep_hsync_n.val();
        self.separated.d.next.vsync_n = self.pins.sep_vsync_n.val();
        self.separated.d.next.odd = self.pins.sep_odd.val();
        self.separated.d.next.no_signal = self.pins.sep_no_signal.val();
        self.before_now.d.next = self.separated.q.val();
        self.sample.d.next = self.pins.adc_data.val();

        self.digitiser.sync.next.line =
            self.before_now.q.val().hsync_n & !self.separated.q.val().hsync_n;
        self.digitiser.sync.next.vertical =
            self.before_now.q.val().vsync_n & !self.separated.q.val().vsync_n;
        self.digitiser.sync.next.field = !self.separated.q.val().odd;
        self.digitiser.sync.next.absent = self.separated.q.val().no_signal;
        self.digitiser.sample.next = self.sample.q.val();
        self.digitiser.reset.next = self.reset.val();
        self.digitiser.settings.next = self.settings.val();
        self.pixel.next = self.digitiser.pixel.val();
        self.marks.next = self.digitiser.marks.val();
        self.events.next = self.digitiser.events.val();
    }
}
