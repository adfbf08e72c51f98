//! What the standard-definition sources share.

use lartvio_primitives::documented::*;

/// The raster that a source should expect.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct SourceSettings {
    pub last_pixel: Bits<10>,
    /// Picture lines a field.
    pub lines: Bits<9>,
    pub lines_525: Bit,
    /// The pixel's second component holds the sample's low byte, or a camera's first of two.
    pub raw: Bit,
    /// For the analogue sources. The register reference says what they are.
    pub back_porch: Bits<11>,
    pub skip_lines: Bits<8>,
    pub pixel_wait: Bits<4>,
    pub gain: Bits<8>,
    pub offset: Bits<16>,
    /// For the camera.
    pub rgb565: Bit,
    pub href_low: Bit,
    pub vsync_low: Bit,
}

/// What a source says beside its pixels. Each is high for one clock unless stated.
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
}

/// The ports of these sources. A real one also has `pins`, and takes its clock from them.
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
