//! The SAA7113 decoder. It needs no register but the raster's.

use super::standard_source::{guessed_timing, StandardSource};
use crate::{LineCare, PinTiming, SourcePart, Video};
use lartvio_videc::Bt656Source;

const TIMINGS: &[PinTiming] = &[guessed_timing(&["dec_data", "dec_lock"])];

pub fn part(name: &'static str) -> SourcePart {
    let logic = || StandardSource::of(Bt656Source::padding(), None);
    SourcePart {
        standard_rasters: true,
        television: true,
        lines: LineCare::MendedPairs,
        timings: TIMINGS,
        ..SourcePart::new(name, logic, Video::STANDARD)
    }
}
