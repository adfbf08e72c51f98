//! What can go wrong.

use crate::edid::EdidError;
use crate::{Buffer, Format, I2cError, Rect, Size, Standard, VideoMode};
use core::fmt;
use lartvio_regmap::FAULTS;

/// Why the driver refused, or gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)] // Each variant's message says what it and its fields mean.
pub enum Error {
    #[error("no lartvio board: the ID register reads {found:#010x}")]
    NoBoard { found: u32 },
    #[error("the core's register map has version {found}, and this driver needs version {needed}; use the driver that was emitted with the core")]
    Version { found: u32, needed: u32 },
    #[error("the bus clock must be from {min} to {max} Hz, not {hz}")]
    BusClock { hz: u32, min: u32, max: u32 },
    #[error("the {chip} does not answer on I2C: {cause}")]
    Chip { chip: &'static str, cause: I2cError },
    #[error("the chip at the {chip}'s I2C address has the ID {found:#x}")]
    WrongChip { chip: &'static str, found: u32 },
    #[error("this design has no {0}")]
    NotBuilt(&'static str),
    #[error("this design or source cannot do the format {0}")]
    Format(Format),
    #[error("the size {asked} is out of range: it must be from {min} to {max}")]
    Size { asked: Size, min: Size, max: Size },
    #[error("the window {window} does not lie inside {bounds}")]
    Outside { window: Rect, bounds: Size },
    #[error("{what} must be a multiple of {multiple}, not {value}")]
    Multiple {
        what: &'static str,
        value: u32,
        multiple: u32,
    },
    #[error("{what} must be from {min} to {max}, not {value}")]
    Range {
        what: &'static str,
        value: i32,
        min: i32,
        max: i32,
    },
    #[error("the buffer holds {has} bytes, but {needed} are needed")]
    BufferTooSmall { has: u32, needed: u32 },
    #[error("the buffer at {address:#010x} is not aligned to {alignment} bytes")]
    Misaligned { address: u32, alignment: u32 },
    #[error("the buffer at {address:#010x} does not lie within one of LART's 8 MB chunks of DRAM")]
    AcrossGap { address: u32 },
    #[error("the reserved region has no room for {bytes} more bytes")]
    OutOfMemory { bytes: u32 },
    #[error("the queue is full")]
    QueueFull,
    #[error("no buffer is queued")]
    NothingQueued,
    #[error("set a format first")]
    NoFormat,
    #[error("that cannot change while streaming; stop the stream first")]
    Streaming,
    #[error("the stream is off or asleep")]
    NotStreaming,
    #[error("overlay {0}")]
    Overlay(&'static str),
    #[error("these modes need {percent}% of the bus at {hz} Hz, and {limit}% is the most; choose a smaller size or format, or another bus clock")]
    Bandwidth { percent: u32, limit: u32, hz: u32 },
    #[error("no video signal")]
    NoSignal,
    #[error("the signal is {found}, but capture is set to {expected}")]
    WrongStandard { found: Standard, expected: Standard },
    #[error("timed out waiting for {0}")]
    Timeout(&'static str),
    #[error("the buffer belongs to another driver, or to one that has been closed")]
    ForeignBuffer,
    #[error("the core was reset; turn the stream on again")]
    CoreReset,
    #[error(
        "this design's source or sink is the user's own; give its raster in the format's `own`"
    )]
    OwnRasterNeeded,
    #[error("the mode {mode} cannot be used: {why}")]
    Mode { mode: VideoMode, why: &'static str },
    #[error("at {hz} Hz the bus falls {needed} words behind in each line, and the FIFO holds {has}; choose a smaller size or format, or a faster bus clock")]
    FifoDepth { needed: u32, has: u32, hz: u32 },
    #[error("no monitor is plugged in")]
    NoMonitor,
    #[error("bad EDID: {0}")]
    Edid(#[from] EdidError),
    #[error("this design can make none of the monitor's modes")]
    NoCommonMode,
    #[error("the pixel clock has stopped")]
    NoPixelClock,
    #[error("the signal is {found}, but capture is set to {expected}")]
    WrongSize { found: Size, expected: Size },
}

/// An error, with the buffer that the call would otherwise have kept.
#[derive(Debug, thiserror::Error)]
#[error("{error}")]
pub struct Refused {
    /// Why.
    pub error: Error,
    /// The caller's again.
    pub buffer: Buffer,
}

impl From<Refused> for Error {
    fn from(refused: Refused) -> Self {
        refused.error
    }
}

pub(crate) fn check_multiple(what: &'static str, value: u32, multiple: u32) -> Result<(), Error> {
    match value.is_multiple_of(multiple) {
        true => Ok(()),
        false => Err(Error::Multiple {
            what,
            value,
            multiple,
        }),
    }
}

pub(crate) fn check_range(what: &'static str, value: i32, min: i32, max: i32) -> Result<(), Error> {
    match (min..=max).contains(&value) {
        true => Ok(()),
        false => Err(Error::Range {
            what,
            value,
            min,
            max,
        }),
    }
}

/// Why a frame is damaged: a set of causes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Damage(u16);

impl Damage {
    /// A timing code was corrupt.
    pub const CODE: Damage = Damage(1 << 0);
    /// A line was too short or too long.
    pub const LINE: Damage = Damage(1 << 1);
    /// A field had too few or too many lines.
    pub const FIELD: Damage = Damage(1 << 2);
    /// A field was missing or repeated.
    pub const ORDER: Damage = Damage(1 << 3);
    /// The signal or its clock was lost.
    pub const SIGNAL: Damage = Damage(1 << 4);
    /// The FIFO overflowed or ran dry.
    pub const FIFO: Damage = Damage(1 << 5);
    /// The host stopped the frame.
    pub const STOPPED: Damage = Damage(1 << 6);
    /// The frame reached the end of its buffer.
    pub const LIMIT: Damage = Damage(1 << 7);
    /// Memory answered with an error.
    pub const MEMORY: Damage = Damage(1 << 8);
    /// A page table entry was invalid.
    pub const PAGE: Damage = Damage(1 << 9);
    /// The registers contradicted each other.
    pub const SETTINGS: Damage = Damage(1 << 10);
    /// With [`Self::LINE`], from AXI4-Stream: TLAST came early.
    pub const EARLY_LINE_END: Damage = Damage(1 << 11);
    /// Likewise, late.
    pub const LATE_LINE_END: Damage = Damage(1 << 12);
    /// With [`Self::FIELD`], from AXI4-Stream: the next TUSER came early.
    pub const EARLY_FRAME_END: Damage = Damage(1 << 13);
    /// Likewise, late.
    pub const LATE_FRAME_END: Damage = Damage(1 << 14);

    /// From a `FAULTS` field; `None` if it is clear.
    pub fn from_bits(bits: u32) -> Option<Damage> {
        (bits != 0).then_some(Damage(bits as u16))
    }

    /// Whether they have a cause in common.
    pub fn intersects(self, other: Damage) -> bool {
        self.0 & other.0 != 0
    }
}

impl core::ops::BitOr for Damage {
    type Output = Damage;

    fn bitor(self, other: Damage) -> Damage {
        Damage(self.0 | other.0)
    }
}

impl fmt::Display for Damage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_causes(f, self.0, FAULTS)
    }
}

/// What `causes` says of each bit that is set.
pub(crate) fn write_causes<'a>(
    f: &mut fmt::Formatter<'_>,
    bits: u16,
    causes: impl IntoIterator<Item = &'a (&'a str, &'a str)>,
) -> fmt::Result {
    let mut separator = "";
    for (bit, (_, cause)) in causes.into_iter().enumerate() {
        if bits >> bit & 1 == 1 {
            write!(f, "{separator}{cause}")?;
            separator = "; ";
        }
    }
    Ok(())
}
