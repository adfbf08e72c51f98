//! Videc (Baumann 2001): an EL4583 sync separator and a 12-bit ADC.

use crate::colour_filter::ColourFilter;
use crate::composite::ADC_TIMING;
use crate::digitiser::{self, Digitiser};
use crate::flywheel::Flywheel;
use crate::status::AnalogueStatus;
use lartvio_primitives::prelude::*;
use lartvio_primitives::{Limit, PinTiming, SourcePart, SourceSlot};
use lartvio_regmap::field;

const TIMINGS: &[PinTiming] = &[
    ADC_TIMING,
    PinTiming::new(
        &["sep_hsync_n", "sep_vsync_n", "sep_odd", "sep_no_signal"],
        Limit::FreeInput,
        "The sync separator knows no clock, so these are synchronised.",
    ),
];

pub fn part(name: &'static str) -> SourcePart {
    SourcePart {
        // Its gain is a whole number up to 15.
        narrowed: &[(field::LEVEL_GAIN, 15 << 2)],
        timings: TIMINGS,
        ..digitiser::part(name, || Box::<VidecSource>::default())
    }
}

#[derive(LogicInterface, Default)]
pub struct Pins {
    /// 27 MHz.
    adc_clock: Signal<In, Clock>,
    /// Unsigned.
    adc_data: Signal<In, Bits<12>>,
    /// These four are from the sync separator.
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

/// A source whose sync pulses come from a chip. They know no clock, so they are
/// synchronised. Lines count from VSYNC's falling edge, since its width depends on a resistor.
#[derive(LogicBlock, Default)]
pub struct VidecSource {
    pub pins: Pins,
    slot: SourceSlot,

    clock: Signal<Local, Clock>,
    separated: Synchronizer<Separated>,
    vsync_was_high: Reg<Bit>,
    sample: Reg<Bits<12>>,
    filter: ColourFilter,
    flywheel: Flywheel,
    digitiser: Digitiser,
    status: AnalogueStatus,
}

impl Logic for VidecSource {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module videc_source");
        self.clock.next = self.pins.adc_clock.val();
        self.slot.clock.next = self.clock.val();
        dff_setup!(self, clock, vsync_was_high, sample);
        clock!(self, clock, separated, filter, flywheel, digitiser);
        self.separated.d.next.hsync_n = self.pins.sep_hsync_n.val();
        self.separated.d.next.vsync_n = self.pins.sep_vsync_n.val();
        self.separated.d.next.odd = self.pins.sep_odd.val();
        self.separated.d.next.no_signal = self.pins.sep_no_signal.val();
        self.vsync_was_high.d.next = self.separated.q.val().vsync_n;
        self.sample.d.next = self.pins.adc_data.val();

        self.filter.sample.next = self.sample.q.val();
        self.filter.in_burst.next = self.flywheel.in_burst.val();
        // The ADC sees nothing below black, so of a burst only the crests: 2,000 codes in all at the least.
        self.filter.height.next = 1_000.into();

        self.flywheel.pulses.next.high = self.separated.q.val().hsync_n;
        self.flywheel.pulses.next.vertical =
            self.vsync_was_high.q.val() & !self.separated.q.val().vsync_n;
        self.flywheel.pulses.next.field = !self.separated.q.val().odd;
        self.flywheel.pulses.next.absent = self.separated.q.val().no_signal;
        self.flywheel.sample.next = self.filter.picture.val();
        // With the filter's 13 clocks, a sample meets its line as `back_porch` has it.
        self.flywheel.lag.next = 316.into();
        self.flywheel.finds_field.next = false;

        self.digitiser.sync.next = self.flywheel.sync.val();
        self.digitiser.sample.next = self.flywheel.delayed.val();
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
