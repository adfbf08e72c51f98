//! What every video source gives.

use lartvio_primitives::prelude::*;

/// The raster that a source should expect.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct SourceSettings {
    pub last_pixel: Bits<10>,
    pub lines_525: Bit,
}

/// What a source says beside its pixels. Each is high for one clock unless stated.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct SourceEvents {
    /// A field's first picture line is at least a microsecond away. `Marks::field` is valid.
    pub field_begin: Bit,
    /// The field's picture lines are over.
    pub field_end: Bit,
    /// A line has gone by, picture or not.
    pub line: Bit,
    pub bad_code: Bit,
    pub bad_line: Bit,
    /// High for as long as the signal is missing.
    pub no_signal: Bit,
}

/// The ports of a source. A real one also has `pins`, and takes its clock from them.
#[derive(LogicBlock, Default)]
pub struct Source {
    pub clock: Signal<Out, Clock>,
    pub reset: Signal<In, Bit>,
    pub settings: Signal<In, SourceSettings>,
    pub pixel: Signal<Out, Pixel>,
    pub marks: Signal<Out, Marks>,
    pub events: Signal<Out, SourceEvents>,
}

impl Logic for Source {
    fn update(&mut self) {}
}
