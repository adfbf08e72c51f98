//! A frame's sums of red, green, blue and focus over a grid of blocks (Zikmund 2009).

use crate::error::{check_range, need};
use crate::hardware::Hardware;
use crate::{Buffer, Bus, Error, Format, Rect, Size};
use lartvio_regmap::limit::*;
use lartvio_regmap::{field, offset};

const MOST_BLOCKS: usize = (2 * GRID_COLUMNS * GRID_ROWS) as usize;
const BLOCK_BYTES: usize = 8;

/// The first two bytes of a Bayer mosaic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Blue and green, as the OV7660 sends it.
    #[default]
    Bg,
    /// Green and blue.
    Gb,
    /// Green and red.
    Gr,
    /// Red and green.
    Rg,
}

/// What to sum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StatisticsOptions {
    /// Twelve rows of blocks of half the height, not six of squares.
    pub double: bool,
    /// Greens that lie between the two of a focus pair: up to 2.
    pub spread: u8,
    /// For `sbggr8`.
    pub phase: Phase,
}

/// Where the blocks lie in the frame. The first is at its corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grid {
    /// Blocks across, and down.
    pub blocks: Size,
    /// Pixels of each.
    pub block: Size,
    /// From one to the next.
    pub pitch: Size,
}

impl Grid {
    /// The largest even blocks that fit, spread over the frame.
    pub(super) fn new(
        size: Size,
        format: Format,
        options: StatisticsOptions,
    ) -> Result<Self, Error> {
        need(format != Format::Y16, "statistics of y16")?;
        check_range(
            "the spread of a focus pair",
            options.spread.into(),
            0,
            MAX_SPREAD,
        )?;
        let halves = 1 + u32::from(options.double);
        let blocks = Size::new(GRID_COLUMNS, GRID_ROWS * halves);
        for (what, length, count) in [
            (
                "the width of a frame with statistics",
                size.width,
                GRID_COLUMNS,
            ),
            (
                "the height of a frame with statistics",
                size.height,
                GRID_ROWS,
            ),
        ] {
            check_range(what, length, count * SMALLEST_BLOCK, MAX_RASTER)?;
        }
        let pitch = Size::new(
            size.width / blocks.width / 2 * 2,
            size.height / blocks.height / 2 * 2,
        );
        let side = LARGEST_BLOCK.min(pitch.width).min(halves * pitch.height);
        let side = side / (2 * halves) * 2 * halves;
        Ok(Self {
            blocks,
            block: Size::new(side, side / halves),
            pitch,
        })
    }

    /// A block's pixels.
    pub fn place(&self, column: u32, row: u32) -> Rect {
        Rect {
            x: column * self.pitch.width,
            y: row * self.pitch.height,
            size: self.block,
        }
    }

    fn count(&self) -> usize {
        (self.blocks.width * self.blocks.height) as usize
    }

    /// What a buffer needs for the sums.
    pub(super) fn bytes(&self) -> u32 {
        (BLOCK_BYTES * self.count()) as u32
    }

    pub(super) fn write(
        &self,
        bus: &mut impl Bus,
        options: StatisticsOptions,
        wire: Format,
        two_fields: bool,
    ) {
        let is_mosaic = wire == Format::Sbggr8;
        let across = |pixels: u32| (pixels >> u32::from(is_mosaic)) - 1;
        let down = |lines: u32| (lines >> u32::from(two_fields)) - 1;
        let grid = field::BLOCK_LAST_PIXEL.put(across(self.block.width))
            | field::PITCH_LAST_PIXEL.put(across(self.pitch.width))
            | field::BLOCK_LAST_LINE.put(down(self.block.height))
            | field::PITCH_LAST_LINE.put(down(self.pitch.height));
        let mode = field::SUMS_OF_MOSAIC.put(is_mosaic.into())
            | field::MOSAIC_PHASE.put(options.phase as u32)
            | field::SUMS_CONVERT.put((wire == Format::Yuyv).into())
            | field::FOCUS_SPREAD.put(options.spread.into())
            | field::SUMS_DOUBLE.put(options.double.into());
        bus.write(offset::STATISTICS_GRID, grid);
        bus.write(offset::STATISTICS_MODE, mode);
    }
}

/// One block's sums, rounded down. They are scaled so that a white block of the largest size has 65,280.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BlockSums {
    /// Red.
    pub red: u16,
    /// Green.
    pub green: u16,
    /// Blue.
    pub blue: u16,
    /// The differences within pairs of greens along a line. Blur lowers it.
    pub focus: u16,
}

/// The sums of one frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statistics {
    grid: Grid,
    blocks: [BlockSums; MOST_BLOCKS],
}

impl Statistics {
    fn from_bytes(grid: Grid, bytes: &[u8]) -> Self {
        let mut blocks = [BlockSums::default(); MOST_BLOCKS];
        for (block, bytes) in blocks.iter_mut().zip(bytes.chunks_exact(BLOCK_BYTES)) {
            let [red, green, blue, focus] =
                [0, 2, 4, 6].map(|at| u16::from_le_bytes([bytes[at], bytes[at + 1]]));
            *block = BlockSums {
                red,
                green,
                blue,
                focus,
            };
        }
        Self { grid, blocks }
    }

    /// Reads a result's sums from the core, and keeps them in the job's buffer, if it has its own, just before `end`.
    pub(super) fn fetch(
        hw: &mut Hardware<impl Bus>,
        grid: Grid,
        result: u32,
        buffer: Option<&mut Buffer>,
        end: u32,
    ) -> Self {
        let bytes = &mut [0; BLOCK_BYTES * MOST_BLOCKS][..grid.bytes() as usize];
        hw.bus
            .write(offset::STATISTICS_RESULT, field::SUMS_RESULT.put(result));
        for (word, bytes) in (offset::SUMS..).step_by(4).zip(bytes.chunks_exact_mut(4)) {
            bytes.copy_from_slice(&hw.bus.read(word).to_le_bytes());
        }
        // The buffer is ours, and was checked to hold this.
        let _ = buffer.map(|buffer| buffer.write(hw, end - grid.bytes(), bytes));
        Self::from_bytes(grid, bytes)
    }

    /// Those that a buffer holds just before `end`.
    pub(crate) fn kept_in(
        hw: &mut Hardware<impl Bus>,
        grid: Grid,
        buffer: &Buffer,
        end: u32,
    ) -> Result<Self, Error> {
        let bytes = &mut [0; BLOCK_BYTES * MOST_BLOCKS][..grid.bytes() as usize];
        buffer.read(hw, end - grid.bytes(), bytes)?;
        Ok(Self::from_bytes(grid, bytes))
    }

    /// Where its blocks lie.
    pub fn grid(&self) -> Grid {
        self.grid
    }

    /// Row by row.
    pub fn blocks(&self) -> &[BlockSums] {
        &self.blocks[..self.grid.count()]
    }

    /// The mean level of a block with this sum, in 256ths.
    pub fn level(&self, sum: u16) -> u32 {
        u32::from(sum) * LARGEST_BLOCK.pow(2) / self.grid.block.width.pow(2)
    }
}
