//! What a design must know of each kind of part.

use crate::timing::PinTiming;
use lartvio_regmap::limit::USUAL_PIXEL_HZ;
use lartvio_regmap::{ColourMatrix, Field, Format, LcdChip, Standard, MAX_RASTER, OWN_PART};
use rust_hdl_core::prelude::Block;

/// Makes a part's logic.
pub type MakeLogic = fn() -> Box<dyn Block>;

/// The most video that a source gives or a sink takes. Its side's widths and rate follow from this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Video {
    /// Pixels a line.
    pub width: u32,
    /// Lines a frame.
    pub height: u32,
    /// A frame is two fields.
    pub interlaced: bool,
    /// The fastest that its clock runs.
    pub clock_hz: u32,
    /// Pixels may come on every clock, not only on every second.
    pub full_rate: bool,
}

impl Video {
    /// PAL and NTSC.
    pub const STANDARD: Video = Video::interlaced(720, 576, Standard::CLOCK_HZ);

    /// Every [`VideoMode`](lartvio_regmap::VideoMode) of up to 75 MHz.
    pub const MODES: Video =
        Video::progressive(MAX_RASTER, MAX_RASTER, USUAL_PIXEL_HZ).at_full_rate();

    /// With a pixel on every second clock at most.
    pub const fn progressive(width: u32, height: u32, clock_hz: u32) -> Self {
        Self {
            width,
            height,
            interlaced: false,
            clock_hz,
            full_rate: false,
        }
    }

    /// The same in two fields.
    pub const fn interlaced(width: u32, height: u32, clock_hz: u32) -> Self {
        Self {
            interlaced: true,
            ..Self::progressive(width, height, clock_hz)
        }
    }

    /// With a pixel on every clock.
    pub const fn at_full_rate(self) -> Self {
        Self {
            full_rate: true,
            ..self
        }
    }

    /// It outgrows 10 bits for a line's pixels or 9 for a field's lines, so its side has 12 for both.
    pub const fn is_wide(self) -> bool {
        let field_lines = self.height.div_ceil(1 + self.interlaced as u32);
        self.width > 1023 || field_lines > 511
    }

    /// It reaches HD, so its side has BT.709 beside BT.601.
    pub const fn has_bt709(self) -> bool {
        matches!(
            ColourMatrix::for_size(self.width, self.height),
            ColourMatrix::Bt709
        )
    }

    /// What a line's RAM must hold. It may be more than `width`, if an analogue source samples finely.
    pub const fn longest_line(self) -> u32 {
        1024 << self.is_wide() as u32
    }
}

/// How a source's lines are kept whole, which a frame needs to go on after damage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RepairKind {
    /// They are not, so a frame stops at its first fault.
    None,
    /// The source gives every line all its pixels itself.
    BySource,
    /// Capture repairs them. The source is narrow, and gives a pixel on every second clock.
    Buffered,
    /// The same for 4:2:2, in a third of the RAM.
    BufferedPairs,
}

/// A source. Start from [`SourcePart::new`].
#[derive(Clone, Copy, Debug)]
pub struct SourcePart {
    /// One word, by which the simulator chooses its model.
    pub name: &'static str,
    /// Its block, which holds a [`SourceSlot`](crate::SourceSlot) as `slot`.
    pub logic: MakeLogic,
    /// What it gives.
    pub video: Video,
    /// Any logic of its own on the bus clock: a block with the input `clock`, and `pins` and `regs`.
    pub bus_logic: Option<MakeLogic>,
    /// The format for samples that only it has.
    pub own_format: Option<Format>,
    /// It can give R, G and B, which then go round the converter.
    pub gives_rgb: bool,
    /// Its frames are always the whole raster of a [`Standard`].
    pub standard_rasters: bool,
    /// Its raster is a [`VideoMode`](lartvio_regmap::VideoMode), and it gives RGB or YCbCr as the
    /// format needs, so capture has no converter.
    pub programmable_timing: bool,
    /// A design may build it for modes of up to 165 MHz.
    pub has_fast_modes: bool,
    /// It takes television signals, so the framer may be told to put up with their oddities.
    pub television: bool,
    /// What a bad line does to the lines after it.
    pub lines: RepairKind,
    /// It heeds the slot's `room`, so slow memory costs it no pixel.
    pub can_wait: bool,
    /// Its pins are one AXI4-Stream, named as the standard has it, after a prefix.
    pub is_stream: bool,
    /// Fields of which it uses only these bits.
    pub narrowed: &'static [(Field, u32)],
    /// For the constraint files.
    pub timings: &'static [PinTiming],
    /// What `SOURCE_KIND` reads.
    pub code: u32,
}

impl SourcePart {
    /// With none of the extras.
    pub const fn new(name: &'static str, logic: MakeLogic, video: Video) -> Self {
        Self {
            name,
            logic,
            video,
            bus_logic: None,
            own_format: None,
            gives_rgb: false,
            standard_rasters: false,
            programmable_timing: false,
            has_fast_modes: false,
            television: false,
            lines: RepairKind::None,
            can_wait: false,
            is_stream: false,
            narrowed: &[],
            code: OWN_PART,
            timings: &[],
        }
    }
}

/// A sink. Start from [`SinkPart::new`].
#[derive(Clone, Copy, Debug)]
pub struct SinkPart {
    /// One word, by which the simulator chooses its model.
    pub name: &'static str,
    /// Its block, which holds a [`SinkSlot`](crate::SinkSlot) as `slot`.
    pub logic: MakeLogic,
    /// What it takes.
    pub video: Video,
    /// It takes full-range R, G and B, not studio-range Y, Cb and Cr.
    pub takes_rgb: bool,
    /// It heeds the slot's `may_begin` and `ready`.
    pub can_wait: bool,
    /// As a [source's](SourcePart::is_stream).
    pub is_stream: bool,
    /// Its raster is a [`VideoMode`](lartvio_regmap::VideoMode). A stop of its clock damages a frame.
    pub programmable_timing: bool,
    /// As a [source's](SourcePart::has_fast_modes).
    pub has_fast_modes: bool,
    /// Any logic of its own on the bus clock, as a [source's](SourcePart::bus_logic).
    pub bus_logic: Option<MakeLogic>,
    /// Its block for a design without memory, if it has one: a frame lock steers that one's raster.
    pub locked_logic: Option<MakeLogic>,
    /// If its ports are words: a root module that turns them into bits.
    pub serialiser: Option<MakeLogic>,
    /// For the constraint files.
    pub timings: &'static [PinTiming],
    /// What `SINK_KIND` reads.
    pub code: u32,
    /// Its controller, if it is a panel on an 8080 bus. It then has no slot and no clock of its own.
    pub lcd: Option<LcdChip>,
    /// Its `bus_logic` also has the input `clock_stopped`.
    pub hears_of_clock: bool,
}

impl SinkPart {
    /// One that takes YCbCr, and cannot wait.
    pub const fn new(name: &'static str, logic: MakeLogic, video: Video) -> Self {
        Self {
            name,
            logic,
            video,
            takes_rgb: false,
            can_wait: false,
            is_stream: false,
            programmable_timing: false,
            has_fast_modes: false,
            bus_logic: None,
            locked_logic: None,
            serialiser: None,
            timings: &[],
            code: OWN_PART,
            lcd: None,
            hears_of_clock: false,
        }
    }
}

/// A pixel stage. Start from [`StagePart::new`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct StagePart {
    /// Its block, which has the ports of [`Stage`](crate::prelude::Stage).
    pub logic: MakeLogic,
    /// It can take a pixel on every clock.
    pub full_rate: bool,
}

impl StagePart {
    /// One that needs its pixels two clocks apart.
    pub const fn new(logic: MakeLogic) -> Self {
        Self {
            logic,
            full_rate: false,
        }
    }

    /// One that does not.
    pub const fn at_full_rate(self) -> Self {
        Self {
            full_rate: true,
            ..self
        }
    }
}
