//! The contract between a source and capture.

use crate::language::*;
use crate::stream::{Marks, Pixel};

/// The raster that the job expects. Anything else is damage.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
#[non_exhaustive]
pub struct Expected {
    pub last_pixel: Bits<12>,
    /// Picture lines a field.
    pub lines: Bits<12>,
    pub lines_525: Bit,
}

/// What a source says beside its pixels. Each is high for one clock unless stated, and low if the source does not assign it.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct SourceEvents {
    /// A field's first picture line is at least a microsecond away. `Marks::field` is valid.
    pub field_begin: Bit,
    /// The field's picture lines are over.
    pub field_end: Bit,
    /// A sign of life, about once a line.
    pub line: Bit,
    pub bad_code: Bit,
    pub bad_line: Bit,
    /// With `field_end`: the field's blanking had too few or too many lines.
    pub bad_field: Bit,
    /// High for as long as the signal is missing.
    pub no_signal: Bit,

    /// Irregular but harmless. Each is high for a clock or more before `field_end` is over.
    pub field_length: Bit,
    pub line_timing: Bit,
    pub dropout: Bit,
    /// From `field_begin` on: of 525 lines, this field does not bring line 263.
    pub ends_at_262: Bit,
    /// High while its pixels are not YCbCr, so that black is all zeros.
    pub black_is_zero: Bit,
    /// Which way a `bad_line` or a `bad_field` was wrong, and with it.
    pub early_line: Bit,
    pub late_line: Bit,
    pub early_frame: Bit,
    pub late_frame: Bit,
}

/// A source is any block that holds these as `slot`, and its own `pins` and `regs`.
///
/// For each field it gives `field_begin`, its lines, and `field_end` at least eight clocks after them.
/// A progressive frame is one field with F = 0. Capture counts the lines, but the source must judge
/// their length, and say `bad_line`; and `bad_code` if F changes within a field. It must give `line`
/// at least once in 30,000 bus clocks.
#[derive(LogicInterface, Default)]
#[non_exhaustive]
pub struct SourceSlot {
    /// The source's own, from a pin. Its pixels and all the rest are on it.
    pub clock: Signal<Out, Clock>,
    /// The one that its registers are on.
    pub bus_clock: Signal<In, Clock>,
    /// High while capture sleeps.
    pub reset: Signal<In, Bit>,
    /// High between jobs: the time for a [`ConfigLatch`] to copy the source's fields.
    pub load: Signal<In, Bit>,
    pub expected: Signal<In, Expected>,
    /// For a source that can wait: it gives a pixel only within four clocks of this. Low for any other.
    pub room: Signal<In, Bit>,
    /// Y, Cb and Cr.
    pub pixel: Signal<Out, Pixel>,
    pub marks: Signal<Out, Marks>,
    pub events: Signal<Out, SourceEvents>,
}
