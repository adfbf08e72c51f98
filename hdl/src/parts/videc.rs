//! Videc: an ADC with a sync separator.

use super::composite::{Sampling, ADC_TIMING};
use super::standard_source::StandardSource;
use crate::{Limit, LineCare, PinTiming, SourcePart, Video};
use lartvio_regmap::{field, Format};
use lartvio_videc::VidecSource;

const TIMINGS: &[PinTiming] = &[
    ADC_TIMING,
    PinTiming::new(
        &["sep_hsync_n", "sep_vsync_n", "sep_odd", "sep_no_signal"],
        Limit::FreeInput,
        "The sync separator knows no clock, so these are synchronised.",
    ),
];

pub fn part(name: &'static str) -> SourcePart {
    let logic = || StandardSource::of(VidecSource::default(), Some(Box::<Sampling>::default()));
    SourcePart {
        own_format: Some(Format::Y16),
        television: true,
        lines: LineCare::Own,
        // Its gain is a whole number up to 15.
        narrowed: &[(field::LEVEL_GAIN, 15 << 2)],
        timings: TIMINGS,
        ..SourcePart::new(name, logic, Video::STANDARD)
    }
}
