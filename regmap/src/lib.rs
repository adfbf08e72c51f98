//! The lartvio register map, and every other fact that the logic and both drivers share, stated once.
//!
//! The RTL's register file, the driver's accessors, the C header, the SVD file and the reference
//! page all come from [`PAGES`].
#![no_std]
#![warn(missing_docs)]

mod channel;
pub mod chips;
mod colour;
pub mod edid;
mod fact;
pub mod filter;
mod format;
mod geometry;
pub mod hdmi;
pub mod limit;
mod map;
mod mode;
mod parts;
mod raster;
mod register;
mod script;
pub mod timings;
pub mod wait;

pub use channel::Channel;
pub use chips::lcd::{Edge, LcdChip, WindowWrite, WriteTiming};
pub use colour::{ColourMatrix, FixedMatrices};
pub use fact::Fact;
pub use format::Format;
pub use geometry::{Rect, Size};
pub use limit::{LART_FAST_HZ, LART_MIN_HZ, LART_SLOW_HZ, MAX_RASTER};
pub use map::{field, offset, registers, PAGES};
pub use mode::{usual_aspect, AxisTiming, VideoMode, FOUR_BY_THREE};
pub use parts::{SinkKind, SourceKind, NO_SOURCE, OWN_PART};
pub use raster::{Raster, Standard};
pub use register::{Access, Bank, Field, Register};
pub use script::{Chip, Step};

/// What [`field::SIGNATURE`] reads: "LVI2".
pub const SIGNATURE: u32 = 0x4C56_4932;
/// What [`field::VERSION_MAJOR`] and [`field::VERSION_MINOR`] read.
pub const VERSION: [u32; 2] = [2, 0];
/// The length of the map.
pub const MAP_BYTES: u32 = 0x1000;

/// The pages in which a part of the user's own may declare any [fields](Field::new).
pub mod page {
    /// A source's. Its registers are part of the capture job.
    pub const SOURCE: u32 = 0x300;
    /// A sink's. They take writes while the display sleeps.
    pub const SINK: u32 = 0x400;
    /// That of a block with channels of its own. They take writes at any time.
    pub const CUSTOM_BLOCK: u32 = 0x700;
    /// The length of each.
    pub const BYTES: u32 = 0x100;
}
/// The value of [`field::SLOW_CLOCK_KEY`] that selects two clocks a DRAM word.
pub const SLOW_CLOCK_KEY: u32 = 0x5107;
/// Bus clocks in one step of [`field::TICKS`].
pub const CLOCKS_PER_TICK: u32 = 1024;
/// Bytes in a page of a page table.
pub const PAGE_BYTES: u32 = 4096;
/// Marks a page table entry as valid. Bits 31:12 of the entry are the page's address.
pub const PAGE_VALID: u32 = 1;

/// The bits of the `FAULTS` fields, from bit 0 up, each with what it says.
pub const FAULTS: &[(&str, &str)] = &[
    ("CODE", "a timing code was corrupt"),
    ("LINE", "a line was too short or too long"),
    ("FIELD", "a field had too few or too many lines"),
    ("ORDER", "a field was missing or repeated"),
    ("SIGNAL", "the signal or its clock was lost"),
    ("FIFO", "memory was too slow for the FIFO"),
    ("STOPPED", "the host stopped the frame"),
    ("LIMIT", "the frame reached the end of its buffer"),
    ("MEMORY", "memory answered with an error"),
    ("PAGE", "a page table entry was invalid"),
    ("SETTINGS", "the settings contradict each other"),
    ("EARLY_LINE_END", "TLAST came early"),
    ("LATE_LINE_END", "TLAST came late"),
    ("EARLY_FRAME_END", "the next TUSER came early"),
    ("LATE_FRAME_END", "the next TUSER came late"),
];

/// The bits of the `ODDITIES` fields, from bit 0 up, each with what it says.
pub const ODDITIES: &[(&str, &str)] = &[
    ("NOT_INTERLACED", "the signal was 240p or 288p"),
    ("FIELD_LENGTH", "a field was a few lines long or short"),
    ("LINE_TIMING", "a line came early or late"),
    ("DROPOUT", "sync pulses were missing"),
];

/// The bank of the register at this offset, if the map has one there or a user's part may.
pub fn bank_at(offset: u32) -> Option<Bank> {
    let mapped = || registers().find(|register| register.offset == offset);
    match (Channel::at(offset), mapped(), offset & !(page::BYTES - 1)) {
        (Some(channel), ..) => Some(channel.bank()),
        (_, Some(register), _) => Some(register.bank),
        (.., page::SOURCE) => Some(Bank::CaptureJob),
        (.., page::SINK) => Some(Bank::DisplayAsleep),
        (.., page::CUSTOM_BLOCK) => Some(Bank::General),
        _ => None,
    }
}
