//! A DVI or HDMI monitor: its plug, and its EDID.

pub use super::screen::RULES;

use super::SinkChip;
use crate::device::chip_error;
use crate::edid::{self, Edid, BLOCK_BYTES};
use crate::{Bus, DisplayFormat, Error, I2cPins, Lartvio, SinkKind, Size, VideoMode};
use embedded_hal::i2c::Operation;
use lartvio_regmap::{field, offset};

const EDID_ADDRESS: u8 = 0x50;
/// It chooses a pair of blocks, until the next stop.
const SEGMENT_ADDRESS: u8 = 0x30;
/// A cable spoils a byte now and then.
const TRIES: u32 = 3;
/// Bytes a transfer. Interrupts are served between them, 1 ms apart.
const PIECE: usize = 8;

/// What the hot plug pin says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Monitor {
    /// One is plugged in.
    pub connected: bool,
    /// Counts pluggings, modulo 16. When it changes, read the EDID again.
    pub plugs: u32,
}

pub fn chip<B: Bus>() -> SinkChip<B> {
    SinkChip {
        start: |device, format| {
            device.prepare_screen(format, 0)?;
            device.switch(&[field::DISPLAY_AWAKE], true)
        },
        stop: Lartvio::stop_screen,
    }
}

impl<B: Bus> Lartvio<B> {
    /// Whether a monitor is plugged in. The display runs on either way.
    pub fn monitor(&mut self) -> Result<Monitor, Error> {
        if self.features.sink != Some(SinkKind::Dvi) {
            return Err(Error::NotBuilt("DVI sink"));
        }
        let pins = self.bus.read(offset::DDC);
        Ok(Monitor {
            connected: field::HOT_PLUG.get(pins) == 1,
            plugs: field::PLUG_COUNT.get(pins),
        })
    }

    /// Reads the monitor's EDID over DDC, with as many extension blocks as `buffer` holds. Each
    /// block takes 17 ms, during which the streams go on.
    pub fn read_edid<'a>(&mut self, buffer: &'a mut [u8]) -> Result<Edid<'a>, Error> {
        let before = self.monitor()?;
        if !before.connected {
            return Err(Error::NoMonitor);
        }
        if buffer.len() < BLOCK_BYTES {
            return Err(Error::BufferTooSmall {
                has: buffer.len() as u32,
                needed: BLOCK_BYTES as u32,
            });
        }
        let (mut read, mut blocks, mut outcome) = (0, 1, Ok(()));
        for block in buffer.chunks_exact_mut(BLOCK_BYTES) {
            if read == blocks || outcome.is_err() {
                break;
            }
            outcome = (1..TRIES).fold(self.read_block(read, block), |tried, _| {
                tried.or_else(|_| self.read_block(read, block))
            });
            if read == 0 {
                blocks = edid::announced_blocks(block);
            }
            read += 1;
        }
        // Half of it may be another monitor's.
        if self.monitor()? != before {
            return Err(Error::NoMonitor);
        }
        outcome.map(|()| Edid::of_checked(&buffer[..read * BLOCK_BYTES]))
    }

    fn read_block(&mut self, index: usize, block: &mut [u8]) -> Result<(), Error> {
        for (piece, bytes) in block.chunks_mut(PIECE).enumerate() {
            let [place, segment, ..] = (index * BLOCK_BYTES + piece * PIECE).to_le_bytes();
            let mut transfers: [(u8, &mut [Operation<'_>]); 2] = [
                (SEGMENT_ADDRESS, &mut [Operation::Write(&[segment])]),
                (
                    EDID_ADDRESS,
                    &mut [Operation::Write(&[place]), Operation::Read(bytes)],
                ),
            ];
            // A monitor with one segment need not know the pointer.
            I2cPins::ddc(&mut self.bus)
                .chain(&mut transfers[usize::from(segment == 0)..])
                .map_err(chip_error("monitor"))?;
            self.service();
        }
        Ok(edid::check_block(index, block)?)
    }

    /// Reads the monitor's EDID, and gives `format` in [the best mode](Edid::best) that the design,
    /// the board's clock and the bus allow. If `format` fills its own mode, it fills the new one.
    pub fn choose_mode(&mut self, format: DisplayFormat) -> Result<DisplayFormat, Error> {
        let fills = format.size == Size::of_mode(format.mode_or_standard())
            && format.enlarge == crate::Enlarge::None;
        let in_mode = |mode: VideoMode| DisplayFormat {
            mode: Some(mode),
            size: if fills {
                Size::of_mode(mode)
            } else {
                format.size
            },
            ..format
        };
        let mut buffer = [0; 4 * BLOCK_BYTES];
        let edid = self.read_edid(&mut buffer)?;
        let best = edid.best(|mode| self.try_display_format(in_mode(mode)).is_ok());
        best.map(in_mode).ok_or(Error::NoCommonMode)
    }
}
