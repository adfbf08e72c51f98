//! PAL and NTSC in colour, from a bare ADC.

mod aligner;
mod burst;
mod comb;
mod controls;
mod decoder;
mod demodulator;
mod gain;
mod late_sync;
mod lock;
mod multiplier;
mod oscillator;

pub use controls::ColourControls;

use crate::analogue::Digitiser;
use crate::clamp::Clamp;
use crate::composite::{GainSwitch, Pins};
use crate::flywheel::Flywheel;
use crate::gain::AutomaticGain;
use crate::slicer::SyncSlicer;
use crate::{SourceEvents, SourceNotes, SourceSettings};
use aligner::Aligner;
use controls::LumaControls;
use decoder::ColourDecoder;
use lartvio_primitives::documented::*;
use late_sync::LateSync;

/// The ports of a block that gives the user's controls.
#[derive(LogicBlock, Default)]
struct Knobs {
    clock: Signal<In, Clock>,
    controls: Signal<Out, ColourControls>,
}

impl Logic for Knobs {
    fn update(&mut self) {}
}

/// As a [`CompositeSource`](crate::CompositeSource), with the same places and levels, but in colour.
#[derive(LogicBlock, Default)]
#[non_exhaustive]
pub struct ColourSource {
    pub pins: Pins,
    pub clock: Signal<Out, Clock>,
    pub reset: Signal<In, Bit>,
    pub settings: Signal<In, SourceSettings>,
    pub pixel: Signal<Out, Pixel>,
    pub marks: Signal<Out, Marks>,
    pub events: Signal<Out, SourceEvents>,
    pub notes: Signal<Out, SourceNotes>,
    sample: Reg<Bits<12>>,
    slicer: SyncSlicer,
    height: Signal<Local, Bits<12>>,
    /// Puts the porch at 1,280, which leaves room for the tallest sync.
    clamp: Clamp,
    flywheel: Flywheel,
    aligner: Aligner,
    late_sync: LateSync,
    knobs: Slot<Knobs>,
    decoder: ColourDecoder,
    gain_switch: Slot<GainSwitch>,
    gain: AutomaticGain,
    luma_controls: LumaControls,
    digitiser: Digitiser,
}

impl ColourSource {
    /// `switch` is as a [`CompositeSource`](crate::CompositeSource::with_gain_switch)'s. `knobs` is a block
    /// with the input `clock` and the output `controls`.
    pub fn new(switch: impl Block + 'static, knobs: impl Block + 'static) -> Self {
        Self {
            aligner: Aligner::new(),
            knobs: Slot::with(knobs),
            decoder: ColourDecoder::new(),
            gain_switch: Slot::with(switch),
            ..Default::default()
        }
    }
}

impl Logic for ColourSource {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module colour_source");
        self.clock.next = self.pins.adc_clock.val();
        dff_setup!(self, clock, sample);
        clock!(self, clock, slicer, clamp, flywheel, aligner, late_sync, knobs, decoder);
        clock!(self, clock, gain_switch, gain, luma_controls, digitiser);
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
        self.decoder.lines_525.next = self.settings.val().lines_525;
        self.decoder.controls.next = self.knobs.controls.val();
        self.decoder.height.next = self.height.val();
        self.decoder.tick.next = self.aligner.tick.val();
        self.decoder.pixel.next = self.aligner.pixel.val();
        self.decoder.delay.next = self.aligner.delay.val();
        self.decoder.sync.next = self.late_sync.late.val();

        self.gain.enable.next = self.gain_switch.follows_sync.val();
        self.gain.lines_525.next = self.settings.val().lines_525;
        self.gain.update.next = self.digitiser.events.val().field_begin;
        self.gain.height.next = self.slicer.height.val();
        self.gain.sample.next = 0.into();
        self.luma_controls.lines_525.next = self.settings.val().lines_525;
        self.luma_controls.lacks_setup.next = self.decoder.lacks_setup.val();
        self.luma_controls.controls.next = self.knobs.controls.val();
        self.luma_controls.gain.next = self.gain.factor.val();
        self.luma_controls.tick.next = self.aligner.tick.val();
        self.luma_controls.luma.next = self.decoder.luma.val();

        self.digitiser.sync.next = self.late_sync.late.val();
        self.digitiser.sample.next = self.luma_controls.adjusted.val();
        self.digitiser.reset.next = self.reset.val();
        self.digitiser.settings.next = self.settings.val();
        self.digitiser.cb.next = self.decoder.cb.val() ^ 128;
        self.digitiser.cr.next = self.decoder.cr.val() ^ 128;
        self.pixel.next = self.digitiser.pixel.val();
        self.marks.next = self.digitiser.marks.val();
        self.events.next = self.digitiser.events.val();
        self.notes.next = self.digitiser.notes.val();
    }
}
