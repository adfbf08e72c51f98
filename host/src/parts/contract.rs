//! What the driver asks of a source's or a sink's own file.

use super::States;
use crate::i2c::Listener;
use crate::{Bus, CaptureFormat, DisplayFormat, Error, Features, Format, Lartvio, Size, Standard};
use core::time::Duration;
use lartvio_regmap::LcdChip;

/// What a source sends, for a format.
#[derive(Clone, Copy, Debug)]
pub struct Signal {
    pub interlaced: bool,
    /// The first field has a line more, as line 263 of 525.
    pub lines_525: bool,
    /// What its pixels are: `Yuyv` for any YCbCr.
    pub wire: Format,
    pub lines_a_second: u32,
    pub frame_time: Duration,
    /// So many frames in so many seconds.
    pub rate: (u32, u32),
}

impl Signal {
    pub fn of(standard: Standard) -> Self {
        let raster = standard.raster();
        Self {
            interlaced: true,
            lines_525: standard == Standard::Ntsc,
            wire: Format::Yuyv,
            lines_a_second: Standard::CLOCK_HZ / raster.line_clocks,
            frame_time: standard.frame_time(),
            rate: (Standard::CLOCK_HZ, raster.line_clocks * raster.frame_lines),
        }
    }
}

/// Takes a register's offset and its value.
pub type Write<'a> = &'a mut dyn FnMut(u32, u32);

/// What a source makes of a format.
#[derive(Clone, Copy)]
pub struct SourceRules {
    /// Its whole picture.
    pub size: fn(&CaptureFormat) -> Size,
    /// With a bus clock of so many hertz. It refuses what only this source cannot do.
    pub signal: fn(&CaptureFormat, Features, u32) -> Result<Signal, Error>,
    /// Writes its own job registers.
    pub write: fn(&CaptureFormat, Write<'_>),
    /// The format for samples that only it has.
    pub own_format: Option<Format>,
    /// It heeds [`CaptureFormat::sampling`].
    pub is_sampled: bool,
}

impl SourceRules {
    /// A source of a standard's raster, with no registers.
    pub const STANDARD: Self = Self {
        size: |asked| Size::of(asked.standard),
        signal: |asked, _, _| Ok(Signal::of(asked.standard)),
        write: |_, _| {},
        own_format: None,
        is_sampled: false,
    };
}

type Step<B> = fn(&mut Lartvio<B>) -> Result<(), Error>;

/// How a source's chip is woken and kept informed.
pub struct SourceChip<B: Bus> {
    /// Before its clock starts.
    pub prepare: Step<B>,
    /// After its reset pin has been released.
    pub start: Step<B>,
    /// Sends it all that the user has chosen.
    pub tell: Step<B>,
    /// After a new format it must be told again, and its logic given time to settle.
    pub follows_format: bool,
    /// What keeps frames from coming, if the source does.
    pub trouble: fn(&mut Lartvio<B>) -> Option<Error>,
    /// Who hears of the user's own I2C transactions.
    pub listener: fn(&mut States) -> Option<&mut dyn Listener>,
}

impl<B: Bus> SourceChip<B> {
    /// For a source that needs no set-up.
    pub const NONE: Self = Self {
        prepare: |_| Ok(()),
        start: |_| Ok(()),
        tell: |_| Ok(()),
        follows_format: true,
        trouble: |device| (!device.has_signal()).then_some(Error::NoSignal),
        listener: |_| None,
    };
}

/// What a sink shows, for a format.
#[derive(Clone, Copy, Debug)]
pub struct Screen {
    pub size: Size,
    /// The smallest picture.
    pub smallest: Size,
    pub lines_a_second: u32,
}

/// What a sink makes of a format.
#[derive(Clone, Copy)]
pub struct SinkRules {
    /// It refuses what only this sink cannot do.
    pub screen: fn(&DisplayFormat, Features) -> Result<Screen, Error>,
    /// It heeds [`DisplayFormat::mode`].
    pub programmable_timing: bool,
    /// Its controller, if it is on an 8080 bus.
    pub lcd: Option<LcdChip>,
}

/// How a sink's chip is woken and put to sleep. Both must switch `DISPLAY_AWAKE` too.
pub struct SinkChip<B: Bus> {
    pub start: fn(&mut Lartvio<B>, DisplayFormat) -> Result<(), Error>,
    pub stop: fn(&mut Lartvio<B>),
}
