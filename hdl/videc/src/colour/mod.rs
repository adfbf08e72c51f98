//! PAL and NTSC in colour, from a bare ADC.

mod aligner;
mod burst;
mod comb;
mod controls;
mod decoder;
mod demodulator;
mod frequency_check;
mod gain;
mod late_sync;
mod lock;
mod multiplier;
mod oscillator;

use crate::clamp::Clamp;
use crate::composite::{self, Pins};
use crate::digitiser::Digitiser;
use crate::flywheel::Flywheel;
use crate::gain::AutomaticGain;
use crate::setup::SetupDetector;
use crate::slicer::SyncSlicer;
use crate::status::AnalogueStatus;
use aligner::Aligner;
use controls::{ColourControls, LumaControls};
use decoder::ColourDecoder;
use lartvio_primitives::prelude::*;
use lartvio_primitives::{SourcePart, SourceSlot};
use late_sync::LateSync;

pub fn part(name: &'static str) -> SourcePart {
    SourcePart {
        logic: || Box::new(ColourSource::new()),
        ..composite::part(name)
    }
}

register_fields! { Regs: reads COLOUR_BRIGHTNESS, COLOUR_CONTRAST, COLOUR_SATURATION, COLOUR_HUE; shows; }

/// As a [`CompositeSource`](composite::CompositeSource), with the same places and levels, but in colour.
#[derive(LogicBlock, Default)]
pub struct ColourSource {
    pub pins: Pins,
    regs: Regs,
    slot: SourceSlot,

    clock: Signal<Local, Clock>,
    sample: Reg<Bits<12>>,
    slicer: SyncSlicer,
    height: Signal<Local, Bits<12>>,
    /// Puts the porch at 1,280, which leaves room for the tallest sync.
    clamp: Clamp,
    flywheel: Flywheel,
    aligner: Aligner,
    late_sync: LateSync,
    /// The bits cross one by one. As they change, a mixture of old and new may touch one pixel, or the saturation of part of a line.
    controls: Synchronizer<ColourControls>,
    decoder: ColourDecoder,

    setup: SetupDetector,
    gain: AutomaticGain,
    luma_controls: LumaControls,
    digitiser: Digitiser,
    status: AnalogueStatus,
}

impl ColourSource {
    fn new() -> Self {
        Self {
            aligner: Aligner::new(),
            decoder: ColourDecoder::new(),
            ..Default::default()
        }
    }
}

impl Logic for ColourSource {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module colour_source");
        self.clock.next = self.pins.adc_clock.val();
        self.slot.clock.next = self.clock.val();
        dff_setup!(self, clock, sample);
        clock!(self, clock, slicer, clamp, flywheel, aligner, late_sync, controls, decoder);
        clock!(self, clock, setup, gain, luma_controls, digitiser);
        self.controls.d.next.brightness = self.regs.COLOUR_BRIGHTNESS.val();
        self.controls.d.next.contrast = self.regs.COLOUR_CONTRAST.val();
        self.controls.d.next.saturation = self.regs.COLOUR_SATURATION.val();
        self.controls.d.next.hue = self.regs.COLOUR_HUE.val();

        // The slicer's own filter leaves an eighth of the subcarrier, which is little enough.
        self.sample.d.next = self.pins.adc_data.val();
        self.slicer.sample.next = self.sample.q.val();
        self.slicer.hit.next = self.flywheel.hit.val();
        self.slicer.line.next = self.flywheel.sync.val().line;
        self.slicer.absent.next = self.flywheel.sync.val().absent;
        self.height.next = self.slicer.height.val().get_bits::<12>(4);

        self.clamp.level.next =
            bits_as::<14>(self.sample.q.val()) + 1280 - bits_as::<14>(self.slicer.porch.val());
        self.flywheel.pulses.next = self.slicer.pulses.val();
        self.flywheel.sample.next = self.clamp.code.val();
        self.flywheel.lag.next = bits_as::<9>(self.aligner.lag.val()) + 348;
        self.flywheel.finds_field.next = true;
        self.aligner.sync_in.next = self.flywheel.sync.val();
        self.aligner.sample.next = self.flywheel.delayed.val();
        self.aligner.height.next = self.height.val();

        self.late_sync.early.next = self.aligner.sync_out.val();
        self.decoder.lines_525.next = self.slot.expected.val().lines_525;
        self.decoder.lacks_setup.next = self.setup.lacks_setup.val();
        self.decoder.has_high_white.next = self.setup.has_high_white.val();
        self.decoder.controls.next = self.controls.q.val();
        self.decoder.height.next = self.height.val();
        self.decoder.tick.next = self.aligner.tick.val();
        self.decoder.pixel.next = self.aligner.pixel.val();
        self.decoder.delay.next = self.aligner.delay.val();
        self.decoder.sync.next = self.late_sync.late.val();

        self.setup.lines_525.next = self.slot.expected.val().lines_525;
        self.setup.enable.next = self.gain.is_automatic.val();
        self.setup.is_pal.next = self.decoder.is_pal.val();
        self.setup.is_pal_60.next = self.decoder.is_pal_60.val();
        self.setup.sync.next = self.late_sync.late.val();
        self.setup.found.next = self.digitiser.found.val();
        self.setup.is_inside.next = self.digitiser.is_inside.val();
        self.setup.luma.next = self.decoder.luma.val() - 1280;
        self.setup.height.next = self.slicer.height.val().get_bits::<12>(4);
        self.setup.is_measured.next = self.slicer.is_measured.val();

        self.gain.line.next = self.late_sync.late.val().line;
        self.gain.lacks_setup.next = self.setup.lacks_setup.val();
        self.gain.has_high_white.next = self.setup.has_high_white.val();
        self.gain.lines_525.next = self.slot.expected.val().lines_525;
        self.gain.update.next = self.digitiser.events.val().field_begin;
        self.gain.height.next = self.slicer.height.val();
        self.gain.sample.next = 0.into();
        self.luma_controls.lines_525.next = self.slot.expected.val().lines_525;
        self.luma_controls.lacks_setup.next = self.setup.lacks_setup.val();
        self.luma_controls.has_high_white.next = self.setup.has_high_white.val();
        self.luma_controls.controls.next = self.controls.q.val();
        self.luma_controls.gain.next = self.gain.factor.val();
        self.luma_controls.tick.next = self.aligner.tick.val();
        self.luma_controls.luma.next = self.decoder.luma.val();

        self.digitiser.sync.next = self.late_sync.late.val();
        self.digitiser.sample.next = self.luma_controls.adjusted.val();
        self.digitiser.reset.next = self.slot.reset.val();
        self.digitiser.load.next = self.slot.load.val();
        self.digitiser.expected.next = self.slot.expected.val();
        self.digitiser.cb.next = self.decoder.cb.val() ^ 128;
        self.digitiser.cr.next = self.decoder.cr.val() ^ 128;
        self.slot.pixel.next = self.digitiser.pixel.val();
        self.slot.marks.next = self.digitiser.marks.val();
        self.slot.events.next = self.digitiser.events.val();
        self.status.clock.next = self.slot.bus_clock.val();
        self.status.found.next = self.digitiser.found.val();
    }
}
