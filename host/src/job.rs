//! The part of a job that both directions share: where the frame lies, and what it asks of the bus.

use crate::memory::Extent;
use crate::{Bus, Error, Lartvio, VideoMode};
use lartvio_regmap::{field, offset, LART_SLOW_HZ};

/// The most of the bus that video may take, in percent. The rest is refresh's and the CPU's.
const LOAD_LIMIT: u32 = 90;
/// On AXI each way has its own channels. A mode may count on this much of one, since memory stalls.
const CHANNEL_LIMIT: u32 = 75;
/// Clocks for a burst's handshake, row and precharge, with a prompt grant.
const BURST_OVERHEAD: u32 = 20;

/// A FIFO's words that are of no use as a reserve: a whole burst, and the wait for it.
pub(crate) const FIFO_SLACK: u32 = 320;

/// What a channel moves for one frame, in bytes from the start of its buffer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transfer {
    pub starts: [u32; 2],
    pub stride: u32,
    pub line_words: u32,
    pub lines: [u32; 2],
}

/// What a stream asks of the bus during its picture.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Load {
    pub line_bytes: u32,
    pub lines_a_second: u32,
    /// In a mode, which may go far faster than the bus: how long a line's pixels take.
    pub line_ns: Option<u32>,
}

/// How long so many of a mode's pixels take.
pub(crate) fn pixels_ns(mode: VideoMode, pixels: u32) -> u32 {
    (u64::from(pixels) * 1_000_000_000 / u64::from(mode.pixel_hz)) as u32
}

impl<B: Bus> Lartvio<B> {
    /// Writes the six registers from `first` on, which are alike for capture and display.
    pub(crate) fn write_transfer(&mut self, first: u32, buffer: Extent, transfer: Transfer) {
        let (base, table) = match buffer.paged {
            true => (0, buffer.address | field::CAPTURE_PAGED.put(1)),
            false => (buffer.address, 0),
        };
        let stride = transfer.stride
            | field::CAPTURE_LINES0.put_high(field::CAPTURE_LINES0_HIGH, transfer.lines[0])
            | field::CAPTURE_LINES1.put_high(field::CAPTURE_LINES1_HIGH, transfer.lines[1]);
        let extent = field::CAPTURE_LAST_WORD
            .put_wide(field::CAPTURE_LAST_WORD_HIGH, transfer.line_words - 1)
            | field::CAPTURE_LINES0.put(transfer.lines[0])
            | field::CAPTURE_LINES1.put(transfer.lines[1]);
        for (register, value) in [
            (
                offset::CAPTURE_START0,
                base.wrapping_add(transfer.starts[0]),
            ),
            (
                offset::CAPTURE_START1,
                base.wrapping_add(transfer.starts[1]),
            ),
            (offset::CAPTURE_LIMIT, base + buffer.bytes),
            (offset::CAPTURE_STRIDE, stride),
            (offset::CAPTURE_EXTENT, extent),
            (offset::CAPTURE_TABLE, table),
        ] {
            self.bus
                .write(register - offset::CAPTURE_START0 + first, value);
        }
    }

    /// Refuses streams that need too much of the bus.
    pub(crate) fn check_load(&self, streams: [Option<Load>; 2]) -> Result<(), Error> {
        let hz = self.bus.clock_hz();
        let word_clocks = match hz {
            _ if self.features.axi => 1,
            ..=LART_SLOW_HZ => 2,
            _ => 3,
        };
        let clocks_a_second = |load: Load| {
            let words = load.line_bytes.div_ceil(4);
            let clocks = words * word_clocks + (256 + words) * BURST_OVERHEAD / 256;
            u64::from(clocks) * u64::from(load.lines_a_second)
        };
        let each = || streams.into_iter().flatten();
        let by_channel = self.features.axi && each().any(|load| load.line_ns.is_some());
        let (total, limit) = match by_channel {
            true => (
                each().map(clocks_a_second).max().unwrap_or(0),
                CHANNEL_LIMIT,
            ),
            false => (each().map(clocks_a_second).sum(), LOAD_LIMIT),
        };
        let percent = (total * 100 / u64::from(hz)) as u32;
        if percent > limit {
            return Err(Error::Bandwidth { percent, limit, hz });
        }
        for load in each() {
            let Some(line_ns) = load.line_ns else {
                continue;
            };
            // It counts on three quarters of the clocks that the other stream leaves.
            let other = if by_channel {
                0
            } else {
                total - clocks_a_second(load)
            };
            let left = (u64::from(hz) - other) * 3 / 4;
            let moved = left * u64::from(line_ns) / 1_000_000_000 / u64::from(word_clocks);
            let needed = load.line_bytes.div_ceil(4).saturating_sub(moved as u32) + FIFO_SLACK;
            let has = self.features.fifo_depth;
            if needed > has {
                return Err(Error::FifoDepth { needed, has, hz });
            }
        }
        Ok(())
    }
}
