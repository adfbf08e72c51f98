//! The part of a job that both directions share: where the frame lies, and what it asks of the bus.

use crate::memory::Extent;
use crate::{Buffer, Bus, Error, Format, Lartvio, Layout, VideoMode};
use lartvio_regmap::{field, offset, Channel, LART_SLOW_HZ, PAGE_BYTES};

/// The most of the bus that video may take, in percent. The rest is refresh's and the CPU's.
const LOAD_LIMIT: u32 = 90;
/// On AXI each way has its own channels. A mode may count on this much of one, since memory stalls.
const CHANNEL_LIMIT: u32 = 75;
/// Clocks for a burst's handshake, row and precharge, with a prompt grant.
const BURST_OVERHEAD: u32 = 20;
/// AXI memory may take 200 clocks to answer. A channel waits so long for a plane's line, and for a page's entry.
const PLANE_WAIT: u32 = 215;
const PAGE_WAIT: u32 = 204;

/// A FIFO's words that are of no use as a reserve: a whole burst, and the wait for it.
pub(crate) const FIFO_SLACK: u32 = 320;

/// Which lines of a picture each field has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldLines {
    pub first: [u32; 2],
    pub step: u32,
    pub count: [u32; 2],
}

/// What a channel moves for one frame: a picture of `width` pixels, from a corner in its buffer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transfer {
    pub layout: Layout,
    pub format: Format,
    pub corner: (u32, u32),
    pub width: u32,
    pub lines: FieldLines,
}

/// What a stream asks of the bus during its picture.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Load {
    pub format: Format,
    /// With planes, those of YUYV, of which each word takes two clocks to part or to join.
    pub line_bytes: u32,
    /// From one blanking to the next.
    pub lines: u32,
    pub lines_a_second: u32,
    /// In a mode, which may go far faster than the bus: how long a line's pixels take.
    pub line_ns: Option<u32>,
    pub paged: bool,
}

impl Load {
    /// On AXI, with the waits that nothing overlaps, and a stall on a quarter of the clocks.
    fn line_clocks(self) -> u32 {
        let (planes, sharing) = (self.format.chroma_planes(), self.format.chroma_lines());
        let words = (self.line_bytes * (sharing + 1)).div_ceil(8 * sharing);
        let pieces = u32::from(planes > 0) + planes.div_ceil(sharing);
        // Before a page's entry is read, the bursts in flight must end.
        let lookups = pieces * PAGE_WAIT + 2 * PAGE_WAIT * words / (PAGE_BYTES / 4);
        words * 4 / 3 + pieces * PLANE_WAIT + u32::from(self.paged) * lookups
    }
}

/// How long so many of a mode's pixels take.
pub(crate) fn pixels_ns(mode: VideoMode, pixels: u32) -> u32 {
    (u64::from(pixels) * 1_000_000_000 / u64::from(mode.pixel_hz)) as u32
}

impl<B: Bus> Lartvio<B> {
    /// Writes the page of a channel, and those of any further planes.
    pub(crate) fn write_transfer(&mut self, first: Channel, buffer: Extent, transfer: Transfer) {
        let Transfer {
            layout,
            format,
            corner: (x, y),
            width,
            lines,
        } = transfer;
        let (base, table) = match buffer.paged {
            true => (0, buffer.address | field::PAGED.put(1)),
            false => (buffer.address, 0),
        };
        for plane in 0..=format.chroma_planes() {
            let (left, row, stride, bytes, sharing) = match (plane, layout.chroma) {
                (0, _) => (
                    x * format.bytes(),
                    y,
                    layout.stride,
                    width * format.bytes(),
                    1,
                ),
                (_, chroma) => (
                    x / chroma.planes,
                    y / format.chroma_lines(),
                    chroma.stride,
                    width / chroma.planes,
                    format.chroma_lines(),
                ),
            };
            let corner = base + layout.plane_start(plane) + left / 4 * 4;
            let [start0, start1] = lines
                .first
                .map(|first| corner.wrapping_add((row + first) * stride));
            let limit = match format.is_planar() {
                true => base + layout.plane_start(plane + 1),
                false => base + buffer.bytes,
            };
            let last_byte = field::LAST_BYTE.put(left % 4 + bytes - 1);
            let counts = field::LINES0.put(lines.count[0] / sharing)
                | field::LINES1.put(lines.count[1] / sharing);
            let page = first.plus(plane).offset(offset::CHANNEL_START0);
            self.write_row(
                page,
                &[
                    start0,
                    start1,
                    limit,
                    lines.step * stride,
                    last_byte,
                    counts,
                    table,
                ],
            );
        }
    }

    /// Writes registers that follow each other.
    pub(crate) fn write_row(&mut self, first: u32, values: &[u32]) {
        for (register, value) in (first..).step_by(4).zip(values) {
            self.bus.write(register, *value);
        }
    }

    /// Refuses a buffer on scattered pages, if this stream has no time to look them up.
    pub(crate) fn check_pages(&self, buffer: &Buffer, load: Load) -> Result<(), Error> {
        let paged = buffer.extent.paged;
        self.check_waits(Load { paged, ..load })
    }

    fn check_waits(&self, load: Load) -> Result<(), Error> {
        if !self.features.axi || !(load.paged || load.format.is_planar()) {
            return Ok(());
        }
        // What the FIFO holds can be moved in the blanking.
        let held = 4 * (self.features.fifo_depth - FIFO_SLACK) / load.line_bytes;
        let lines_a_second = u64::from(load.lines_a_second)
            * u64::from(load.lines.saturating_sub(held))
            / u64::from(load.lines);
        let (clocks, hz) = (
            u64::from(load.line_clocks()) * lines_a_second,
            self.bus.clock_hz(),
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

    /// Refuses streams that need too much of the bus.
    pub(crate) fn check_load(&self, streams: [Option<Load>; 2]) -> Result<(), Error> {
        let hz = self.bus.clock_hz();
        let word_clocks = |load: Load| match hz {
            _ if self.features.axi => 1 + u32::from(load.format.is_planar()),
            ..=LART_SLOW_HZ => 2,
            _ => 3,
        };
        let clocks_a_second = |load: Load| {
            let words = load.line_bytes.div_ceil(4);
            let clocks = words * word_clocks(load) + (256 + words) * BURST_OVERHEAD / 256;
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
            self.check_waits(load)?;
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
            let needed = load.line_bytes.div_ceil(4).saturating_sub(moved as u32) + FIFO_SLACK;
            let has = self.features.fifo_depth;
            if needed > has {
                return Err(Error::FifoDepth { needed, has, hz });
            }
        }
        Ok(())
    }
}
