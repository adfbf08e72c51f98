//! Composite video from a bare ADC.

use crate::analogue::Digitiser;
use crate::clamp::Clamp;
use crate::colour_filter::ColourFilter;
use crate::flywheel::Flywheel;
use crate::gain::AutomaticGain;
use crate::slicer::SyncSlicer;
use crate::{SourceEvents, SourceNotes, SourceSettings};
use lartvio_primitives::documented::*;

#[derive(LogicInterface, Default)]
pub struct Pins {
    /// 27 MHz.
    pub(crate) adc_clock: Signal<In, Clock>,
    /// Unsigned.
    pub(crate) adc_data: Signal<In, Bits<12>>,
}

/// The ports of a block that says whether gain is automatic.
#[derive(LogicBlock, Default)]
pub(crate) struct GainSwitch {
    pub clock: Signal<In, Clock>,
    pub follows_sync: Signal<Out, Bit>,
}

impl Logic for GainSwitch {
    fn update(&mut self) {}
}

/// A [`Source`](crate::Source) that finds sync itself, in samples of about 2,000 codes a volt.
///
/// The back porch becomes code 64, whatever the signal's offset. By default its gain is fixed.
#[derive(LogicBlock, Default)]
pub struct CompositeSource {
    pub pins: Pins,
    pub clock: Signal<Out, Clock>,
    pub reset: Signal<In, Bit>,
    pub settings: Signal<In, SourceSettings>,
    pub pixel: Signal<Out, Pixel>,
    pub marks: Signal<Out, Marks>,
    pub events: Signal<Out, SourceEvents>,
    pub notes: Signal<Out, SourceNotes>,
    filter: ColourFilter,
    slicer: SyncSlicer,
    clamp: Clamp,
    flywheel: Flywheel,
    gain_switch: Slot<GainSwitch>,
    gain: AutomaticGain,
    digitiser: Digitiser,
}

impl CompositeSource {
    /// Its gain follows the height of sync while `switch`, a block with the input `clock`, holds
    /// its output `follows_sync` high.
    pub fn with_gain_switch(switch: impl Block + 'static) -> Self {
        Self {
            gain_switch: Slot::with(switch),
            ..Default::default()
        }
    }
}

impl Logic for CompositeSource {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module composite_source");
        self.clock.next = self.pins.adc_clock.val();
        clock!(self, clock, clamp);
        clock!(
            self,
            clock,
            filter,
            slicer,
            flywheel,
            gain_switch,
            gain,
            digitiser
        );
        self.filter.sample.next = self.pins.adc_data.val();
        self.filter.in_burst.next = self.flywheel.in_burst.val();
        self.filter.height.next = self.slicer.height.val().get_bits::<12>(4);
        self.slicer.sample.next = self.filter.smooth.val();
        self.slicer.hit.next = self.flywheel.hit.val();
        self.slicer.line.next = self.flywheel.sync.val().line;
        self.slicer.absent.next = self.flywheel.sync.val().absent;

        self.clamp.level.next =
            bits_as::<14>(self.filter.picture.val()) + 256 - bits_as::<14>(self.slicer.porch.val());
        self.flywheel.pulses.next = self.slicer.pulses.val();
        self.flywheel.sample.next = self.clamp.code.val();
        // With the gain's three clocks, a sample meets its line as `back_porch` has it.
        self.flywheel.lag.next = 325.into();
        self.flywheel.finds_field.next = true;

        self.gain.enable.next = self.gain_switch.follows_sync.val();
        self.gain.lines_525.next = self.settings.val().lines_525;
        self.gain.update.next = self.digitiser.events.val().field_begin;
        self.gain.height.next = self.slicer.height.val();
        self.gain.sample.next = self.flywheel.delayed.val();

        self.digitiser.sync.next = self.flywheel.sync.val();
        self.digitiser.sample.next = self.gain.scaled.val();
        self.digitiser.cb.next = 0.into();
        self.digitiser.cr.next = 0.into();
        self.digitiser.reset.next = self.reset.val();
        self.digitiser.settings.next = self.settings.val();
        self.pixel.next = self.digitiser.pixel.val();
        self.marks.next = self.digitiser.marks.val();
        self.events.next = self.digitiser.events.val();
        self.notes.next = self.digitiser.notes.val();
    }
}
