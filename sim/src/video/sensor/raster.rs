//! The OV7660's two rasters, of which the OV7670 has the first, and the window in them.

const VREF: usize = 0x03;
const COM1: usize = 0x04;
const HSTART: usize = 0x17;
const HSTOP: usize = 0x18;
const VSTART: usize = 0x19;
const VSTOP: usize = 0x1A;
const HREF: usize = 0x32;
const DM_LNL: usize = 0x92;
/// COM1 leaves out every second row.
const ROW_SKIP: u8 = 0x0C;

/// Part of the VGA window.
pub fn reset(registers: &mut [u8; 256]) {
    registers[HSTART..=VSTOP].copy_from_slice(&[0x13, 0x59, 0x02, 0x72]);
}

/// What the registers make of a frame. Both rasters give about 30 frames/s from 24 MHz.
#[derive(Default)]
pub struct Raster {
    /// The mode's pixels.
    pub size: (usize, usize),
    /// The pixels and lines that the window lets through. It counts the raster's columns and rows, not the mode's.
    pub window: (usize, usize),
    /// Master clocks a line, two for each column.
    pub line_clocks: usize,
    /// With the idle ones.
    pub lines: usize,
    /// Master clocks a PCLK, before CLKRC.
    pub slowdown: usize,
}

impl Raster {
    pub fn of(registers: &[u8; 256]) -> Self {
        let r = |index: usize| usize::from(registers[index]);
        // The raster's columns and lines, and the columns and rows of a pixel.
        let (size, (columns, lines), (across, down)) = match r(COM7) >> 3 & 7 {
            0b100 => ((352, 288), (1040, 384), (2, 1)),
            0b001 => ((176, 144), (1040, 384), (4, 1)),
            0b010 => ((320, 240), (784, 510), (2, 2)),
            _ => ((640, 480), (784, 510), (1, 1)),
        };
        let (left, right) = (
            r(HSTART) << 3 | r(HREF) & 7,
            r(HSTOP) << 3 | r(HREF) >> 3 & 7,
        );
        let (top, bottom) = (
            r(VSTART) << 2 | r(VREF) & 3,
            r(VSTOP) << 2 | r(VREF) >> 2 & 3,
        );
        let skip = 1 + usize::from(registers[COM1] & ROW_SKIP != 0);
        Self {
            size,
            window: (
                (right + 3 * columns - left) % columns / across,
                bottom.saturating_sub(top) / down / skip,
            ),
            line_clocks: 2 * columns,
            lines: lines + (r(DM_LNL + 1) << 8 | r(DM_LNL)),
            slowdown: across << (r(COM7) & 1),
        }
    }
}

pub const COM7: usize = 0x12;
