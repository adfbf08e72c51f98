//! Composite video from a bare ADC.

use crate::clamp::Clamp;
use crate::colour_filter::ColourFilter;
use crate::digitiser::{self, Digitiser};
use crate::flywheel::Flywheel;
use crate::gain::AutomaticGain;
use crate::setup::SetupDetector;
use crate::slicer::SyncSlicer;
use crate::status::AnalogueStatus;
use lartvio_primitives::prelude::*;
use lartvio_primitives::{PinTiming, SourcePart, SourceSlot};

pub const ADC_TIMING: PinTiming = PinTiming::guessed(&["adc_data"]);

pub fn part(name: &'static str) -> SourcePart {
    SourcePart {
        timings: &[ADC_TIMING],
        ..digitiser::part(name, || Box::<CompositeSource>::default())
    }
}

#[derive(LogicInterface, Default)]
pub struct Pins {
    /// 27 MHz.
    pub(crate) adc_clock: Signal<In, Clock>,
    /// Unsigned.
    pub(crate) adc_data: Signal<In, Bits<12>>,
}

/// A source that finds sync itself, in samples of about 2,000 codes a volt.
///
/// The back porch becomes code 64, whatever the signal's offset.
#[derive(LogicBlock, Default)]
pub struct CompositeSource {
    pub pins: Pins,
    slot: SourceSlot,

    clock: Signal<Local, Clock>,
    filter: ColourFilter,
    slicer: SyncSlicer,
    clamp: Clamp,
    flywheel: Flywheel,

    setup: SetupDetector,
    gain: AutomaticGain,
    digitiser: Digitiser,
    status: AnalogueStatus,
}

impl Logic for CompositeSource {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module composite_source");
        self.clock.next = self.pins.adc_clock.val();
        self.slot.clock.next = self.clock.val();
        clock!(self, clock, clamp, setup);
        clock!(self, clock, filter, slicer, flywheel, gain, digitiser);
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

        self.setup.lines_525.next = self.slot.expected.val().lines_525;
        self.setup.enable.next = self.gain.is_automatic.val();
        self.setup.is_pal.next = false;
        self.setup.is_pal_60.next = false;
        self.setup.sync.next = self.flywheel.sync.val();
        self.setup.found.next = self.digitiser.found.val();
        self.setup.is_inside.next = self.digitiser.is_inside.val();
        self.setup.luma.next = bits_as::<14>(self.flywheel.delayed.val()) - 256;
        self.setup.height.next = self.slicer.height.val().get_bits::<12>(4);
        self.setup.is_measured.next = self.slicer.is_measured.val();

        self.gain.line.next = self.flywheel.sync.val().line;
        self.gain.lacks_setup.next = self.setup.lacks_setup.val();
        self.gain.has_high_white.next = self.setup.has_high_white.val();
        self.gain.lines_525.next = self.slot.expected.val().lines_525;
        self.gain.update.next = self.digitiser.events.val().field_begin;
        self.gain.height.next = self.slicer.height.val();
        self.gain.sample.next = self.flywheel.delayed.val();

        self.digitiser.sync.next = self.flywheel.sync.val();
        self.digitiser.sample.next = self.gain.scaled.val();
        self.digitiser.cb.next = 0.into();
        self.digitiser.cr.next = 0.into();
        self.digitiser.reset.next = self.slot.reset.val();
        self.digitiser.load.next = self.slot.load.val();
        self.digitiser.expected.next = self.slot.expected.val();
        self.slot.pixel.next = self.digitiser.pixel.val();
        self.slot.marks.next = self.digitiser.marks.val();
        self.slot.events.next = self.digitiser.events.val();
        self.status.clock.next = self.slot.bus_clock.val();
        self.status.found.next = self.digitiser.found.val();
    }
}
