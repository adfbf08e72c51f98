//! The contract between a source and capture.

use crate::SourceEvents;
use lartvio_primitives::documented::*;

/// The raster that the job expects. Anything else is damage.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
#[non_exhaustive]
pub struct Expected {
    pub last_pixel: Bits<12>,
    /// Picture lines a field.
    pub lines: Bits<12>,
    pub lines_525: Bit,
}

/// What lartvio's own sources say beyond their [`SourceEvents`], on an output `notes`.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
#[non_exhaustive]
pub struct SourceNotes {
    /// Odd but harmless, each high for a clock or more before `field_end` is over.
    pub field_length: Bit,
    pub line_timing: Bit,
    pub dropout: Bit,
    /// From `field_begin` on: of 525 lines, this field does not bring line 263.
    pub ends_at_262: Bit,
    /// Its pixels are not YCbCr, so black is all zeros.
    pub black_is_zero: Bit,
    /// Which way a `bad_line` or a `bad_field` was wrong, and with it.
    pub early_line: Bit,
    pub late_line: Bit,
    pub early_frame: Bit,
    pub late_frame: Bit,
}

/// A source is any block that holds these as `slot`, and its own `pins` and `fields`.
///
/// For each field it gives `field_begin`, its lines, and `field_end` at least eight clocks after them.
/// A progressive frame is one field with F = 0. Capture counts the lines, but the source must judge
/// their length, and say `bad_line`; and `bad_code` if F changes within a field. It must give `line`
/// at least once in 30,000 bus clocks.
#[derive(LogicInterface, Default)]
#[non_exhaustive]
pub struct SourceSlot {
    /// The source's own, from a pin. All the others are on it.
    pub clock: Signal<Out, Clock>,
    /// High while capture sleeps.
    pub reset: Signal<In, Bit>,
    /// High between jobs: the time for a [`Handover`] to copy the source's fields.
    pub load: Signal<In, Bit>,
    pub expected: Signal<In, Expected>,
    /// For a source that can wait: it gives a pixel only within four clocks of this. Low for any other.
    pub room: Signal<In, Bit>,
    /// Y, Cb and Cr.
    pub pixel: Signal<Out, Pixel>,
    pub marks: Signal<Out, Marks>,
    pub events: Signal<Out, SourceEvents>,
}
