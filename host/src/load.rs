//! What the streams ask of the bus, and whether it has that to give.

use crate::hardware::Hardware;
use crate::{Buffer, Bus, Error, Format, VideoMode};
use lartvio_regmap::limit::*;
use lartvio_regmap::PAGE_BYTES;

/// What a stream asks of the bus during its picture.
#[derive(Clone, Copy, Debug)]
pub struct Load {
    pub format: Format,
    /// With planes, those of YUYV, of which each word takes two clocks to part or to join.
    pub line_bytes: u32,
    /// Those of them that fill whole beats of a wide bus. The others take a beat for each word.
    pub beat_bytes: u32,
    /// From one blanking to the next.
    pub lines: u32,
    pub lines_a_second: u32,
    /// In a mode, which may go far faster than the bus: how long a line's pixels take.
    pub line_ns: Option<u32>,
    pub paged: bool,
}

impl Load {
    /// How many fewer beats a line takes than it has words.
    fn saved_beats(self, hw: &Hardware<impl Bus>) -> u32 {
        self.beat_bytes / 4 - (self.beat_bytes / 4).div_ceil(hw.features.axi_width / 32)
    }

    /// On AXI, with the waits that nothing overlaps, and a stall on a quarter of the clocks.
    fn line_clocks(self, hw: &Hardware<impl Bus>) -> u32 {
        let (planes, sharing) = (self.format.chroma_planes(), self.format.chroma_lines());
        let words = (self.line_bytes * (sharing + 1)).div_ceil(8 * sharing);
        let pieces = u32::from(planes > 0) + planes.div_ceil(sharing);
        // Before a page's entry is read, the bursts in flight must end.
        let lookups = pieces * PAGE_WAIT + 2 * PAGE_WAIT * words / (PAGE_BYTES / 4);
        (words - self.saved_beats(hw)) * 4 / 3
            + pieces * PLANE_WAIT
            + u32::from(self.paged) * lookups
    }

    /// Refuses a buffer that cannot hold `bytes`, or whose pages this stream has no time to look up.
    pub fn check_buffer(
        self,
        hw: &Hardware<impl Bus>,
        buffer: &Buffer,
        bytes: u32,
    ) -> Result<(), Error> {
        buffer.check(hw, bytes)?;
        let paged = buffer.extent.paged;
        Load { paged, ..self }.check_waits(hw)
    }

    fn check_waits(self, hw: &Hardware<impl Bus>) -> Result<(), Error> {
        if !hw.features.axi || !(self.paged || self.format.is_planar()) {
            return Ok(());
        }
        // What the FIFO holds can be moved in the blanking.
        let held = 4 * (hw.features.fifo_depth - FIFO_SLACK) / self.line_bytes;
        let lines_a_second = u64::from(self.lines_a_second)
            * u64::from(self.lines.saturating_sub(held))
            / u64::from(self.lines);
        let (clocks, hz) = (
            u64::from(self.line_clocks(hw)) * lines_a_second,
            hw.bus.clock_hz(),
        );
        match (100 * clocks).div_ceil(hz.into()) as u32 {
            percent @ 101.. => Err(Error::Bandwidth {
                percent,
                limit: 100,
                hz,
            }),
            _ => Ok(()),
        }
    }
}

/// How long so many of a mode's pixels take.
pub fn pixels_ns(mode: VideoMode, pixels: u32) -> u32 {
    (u64::from(pixels) * 1_000_000_000 / u64::from(mode.pixel_hz)) as u32
}

/// The bus clocks that a word of this format takes.
pub fn word_clocks(hw: &Hardware<impl Bus>, format: Format) -> u32 {
    match hw.bus.clock_hz() {
        _ if hw.features.axi => 1 + u32::from(format.is_planar()),
        ..=LART_SLOW_HZ => 2,
        _ => 3,
    }
}

/// Refuses streams that need too much of the bus.
pub fn check_load(hw: &Hardware<impl Bus>, streams: [Option<Load>; 2]) -> Result<(), Error> {
    let hz = hw.bus.clock_hz();
    let word_clocks = |load: Load| word_clocks(hw, load.format);
    let clocks_a_second = |load: Load| {
        let words = load.line_bytes.div_ceil(4);
        let clocks =
            words * word_clocks(load) - load.saved_beats(hw) + (256 + words) * BURST_OVERHEAD / 256;
        u64::from(clocks) * u64::from(load.lines_a_second)
    };
    let each = || streams.into_iter().flatten();
    let by_channel = hw.features.axi && each().any(|load| load.line_ns.is_some());
    let (total, limit) = match by_channel {
        true => (
            each().map(clocks_a_second).max().unwrap_or(0),
            AXI_LOAD_LIMIT,
        ),
        false => (each().map(clocks_a_second).sum(), LOAD_LIMIT),
    };
    let percent = (total * 100 / u64::from(hz)) as u32;
    if percent > limit {
        return Err(Error::Bandwidth { percent, limit, hz });
    }
    for load in each() {
        load.check_waits(hw)?;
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
        let moved = left * u64::from(line_ns) / 1_000_000_000 / u64::from(word_clocks(load));
        let words = load.line_bytes.div_ceil(4);
        let moved = moved * u64::from(words) / u64::from(words - load.saved_beats(hw));
        let needed = words.saturating_sub(moved as u32) + FIFO_SLACK;
        let has = hw.features.fifo_depth;
        if needed > has {
            return Err(Error::FifoDepth { needed, has, hz });
        }
    }
    Ok(())
}
