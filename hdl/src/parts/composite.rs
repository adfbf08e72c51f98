//! A bare ADC, and the registers that Videc shares with it.

use super::standard_source::{guessed_timing, StandardSource};
use crate::{LineCare, PinTiming, SourcePart, Video};
use lartvio_primitives::documented::*;
use lartvio_regmap::Format;
use lartvio_videc::{CompositeSource, SourceSettings};

pub const ADC_TIMING: PinTiming = guessed_timing(&["adc_data"]);

pub fn part(name: &'static str) -> SourcePart {
    let logic = || {
        let front = CompositeSource::with_gain_switch(GainSwitch::default());
        StandardSource::of(front, Some(Box::<Sampling>::default()))
    };
    SourcePart {
        own_format: Some(Format::Y16),
        television: true,
        lines: LineCare::Own,
        timings: &[ADC_TIMING],
        ..SourcePart::new(name, logic, Video::STANDARD)
    }
}

register_fields! {
    Fields: reads SOURCE_RAW, BACK_PORCH, SKIP_LINES, PIXEL_WAIT, LEVEL_GAIN, LEVEL_OFFSET; shows;
}

#[derive(LogicBlock, Default)]
pub struct Sampling {
    fields: Fields,
    settings: Signal<Out, SourceSettings>,
    unused: Param<SourceSettings>,
}

impl Logic for Sampling {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module sampling_settings");
        self.settings.next = self.unused.val();
        self.settings.next.raw = self.fields.SOURCE_RAW.val().any();
        self.settings.next.back_porch = self.fields.BACK_PORCH.val();
        self.settings.next.skip_lines = self.fields.SKIP_LINES.val();
        self.settings.next.pixel_wait = self.fields.PIXEL_WAIT.val();
        self.settings.next.gain = self.fields.LEVEL_GAIN.val();
        self.settings.next.offset = self.fields.LEVEL_OFFSET.val();
    }
}

register_fields! { GainFields: reads LEVEL_AUTOMATIC; shows; }

#[derive(LogicBlock, Default)]
pub struct GainSwitch {
    fields: GainFields,
    clock: Signal<In, Clock>,
    follows_sync: Signal<Out, Bit>,
    chosen: Synchronizer<Bit>,
}

impl Logic for GainSwitch {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, chosen);
        self.chosen.d.next = self.fields.LEVEL_AUTOMATIC.val().any();
        self.follows_sync.next = self.chosen.q.val();
    }
}
