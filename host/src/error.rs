//! What can go wrong.

use crate::{Format, Rect, Size, Standard, VideoMode};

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

/// Why a transfer failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum I2cError {
    /// Nobody acknowledged this 7-bit address.
    #[error("no acknowledge at address {0:#04x}")]
    NoAddress(u8),
    /// The chip refused a byte.
    #[error("a data byte was not acknowledged")]
    NoData,
    /// A line stays low.
    #[error("{0} is held low")]
    Stuck(&'static str),
}

/// Why some bytes are no EDID. Blocks count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)] // Each variant's message says what it and its fields mean.
pub enum EdidError {
    #[error("it does not begin with the header 00 FF FF FF FF FF FF 00")]
    Header,
    #[error("it is cut short: truncated at {has} bytes, where its blocks need {needed}")]
    Cut { has: usize, needed: usize },
    #[error(
        "block {block} has a bad checksum: {found:#04x}, where its bytes need {expected:#04x}"
    )]
    Checksum {
        block: usize,
        found: u8,
        expected: u8,
    },
    #[error("it is of version {0}, and only version 1 is known")]
    Version(u8),
}

pub(crate) fn require(holds: bool, error: Error) -> Result<(), Error> {
    holds.then_some(()).ok_or(error)
}

pub(crate) fn need(is_built: bool, what: &'static str) -> Result<(), Error> {
    require(is_built, Error::NotBuilt(what))
}

pub(crate) fn check_multiple(what: &'static str, value: u32, multiple: u32) -> Result<(), Error> {
    let error = Error::Multiple {
        what,
        value,
        multiple,
    };
    require(value.is_multiple_of(multiple), error)
}

pub(crate) fn check_range(what: &'static str, value: u32, min: u32, max: u32) -> Result<(), Error> {
    let [value, min, max] = [value, min, max].map(|number| number.min(i32::MAX as u32) as i32);
    let error = Error::Range {
        what,
        value,
        min,
        max,
    };
    require((min..=max).contains(&value), error)
}

pub(crate) fn check_within(asked: Size, min: Size, max: Size) -> Result<(), Error> {
    require(
        min.fits_in(asked) && asked.fits_in(max),
        Error::Size { asked, min, max },
    )
}

pub(crate) fn check_inside(window: Rect, bounds: Size) -> Result<(), Error> {
    let Size { width, height } = window.size;
    let corner = Size::new(
        window.x.saturating_add(width),
        window.y.saturating_add(height),
    );
    require(
        corner.fits_in(bounds) && width > 0 && height > 0,
        Error::Outside { window, bounds },
    )
}

pub(crate) fn check_size(has: u32, needed: u32) -> Result<(), Error> {
    require(has >= needed, Error::BufferTooSmall { has, needed })
}

pub(crate) fn check_mode(mode: VideoMode) -> Result<(), Error> {
    mode.objection()
        .map_or(Ok(()), |why| Err(Error::Mode { mode, why }))
}

pub(crate) fn check_input_mode(mode: VideoMode) -> Result<(), Error> {
    mode.objection_as_input()
        .map_or(Ok(()), |why| Err(Error::Mode { mode, why }))
}
