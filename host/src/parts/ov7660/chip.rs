//! The OV7660 camera.

use super::table::SensorTable;
use crate::{Format, Size};
use core::time::Duration;
use embedded_hal::i2c::I2c;

pub(super) const ADDRESS: u8 = 0x21;
const VREF: u8 = 0x03;
pub(super) const COM1: u8 = 0x04;
const PID: u8 = 0x0A;
const VER: u8 = 0x0B;
const CLKRC: u8 = 0x11;
const COM7: u8 = 0x12;
const COM10: u8 = 0x15;
const HSTART: u8 = 0x17;
const HSTOP: u8 = 0x18;
const VSTART: u8 = 0x19;
const VSTOP: u8 = 0x1A;
const HREF: u8 = 0x32;
const TSLB: u8 = 0x3A;
const COM13: u8 = 0x3D;
const COM15: u8 = 0x40;
const MTX1: u8 = 0x4F;
const MTXS: u8 = 0x58;
const DM_LNL: u8 = 0x92;
const DM_LNH: u8 = 0x93;

const SOFT_RESET: u8 = 0x80;
const FULL_SPEED: u8 = 0x80;
/// COM13: gamma and the colour matrix.
const PROCESSED: u8 = 0x98;
/// COM10's polarities, and COM15's range and choice among the RGB formats.
const POLARITY_BITS: u8 = 0x0A;
const RANGE_AND_RGB_BITS: u8 = 0xF0;
/// The whole array: columns 154 to 10 of a count that wraps at 784, and rows 8 to 488.
const VGA_WINDOW: [[u8; 2]; 6] = [
    [HSTART, 0x13],
    [HSTOP, 0x01],
    [HREF, 0x92],
    [VSTART, 0x02],
    [VSTOP, 0x7A],
    [VREF, 0x00],
];
/// CIF and QCIF have another raster: columns 322 to 1026, and rows 8 to 296.
const CIF_WINDOW: [[u8; 2]; 6] = [
    [HSTART, 0x28],
    [HSTOP, 0x80],
    [HREF, 0x92],
    [VSTART, 0x02],
    [VSTOP, 0x4A],
    [VREF, 0x00],
];

const NOMINAL_HZ: u32 = 24_000_000;

/// The master clock that the core makes for the sensor.
///
/// It must be high for 45 to 55% of a period, so it is an even division of the bus clock. Above
/// 24 MHz, idle lines keep the rate at 30 frames/s; below, the rate falls with the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SensorClock {
    /// Bus clocks a period.
    pub divisor: u32,
    /// Its frequency.
    pub hz: u32,
    /// Its clocks a frame.
    pub frame_clocks: u32,
    line_clocks: u32,
}

impl SensorClock {
    /// The fastest that the driver chooses.
    pub const MAX_HZ: u32 = 32_000_000;

    /// The slowest from 24 MHz up to [`Self::MAX_HZ`], or else the fastest below 24 MHz. Its frames are VGA's.
    pub fn for_bus(bus_hz: u32) -> Self {
        Self::for_resolution(bus_hz, Resolution::Vga)
    }

    pub(crate) fn for_resolution(bus_hz: u32, resolution: Resolution) -> Self {
        let Size {
            width: line_clocks,
            height: lines,
        } = resolution.raster();
        let half = (bus_hz / (2 * NOMINAL_HZ)).max(bus_hz.div_ceil(2 * Self::MAX_HZ));
        let divisor = 2 * half.max(1);
        let hz = bus_hz / divisor;
        Self {
            divisor,
            hz,
            frame_clocks: line_clocks * (hz / (30 * line_clocks)).max(lines),
            line_clocks,
        }
    }

    /// How long a frame lasts.
    pub fn frame_time(self) -> Duration {
        Duration::from_secs(self.frame_clocks.into()) / self.hz.max(1)
    }

    pub(crate) fn lines_a_second(self) -> u32 {
        self.hz / self.line_clocks
    }
}

/// A size that the sensor can send.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Resolution {
    /// 640x480.
    #[default]
    Vga,
    /// 352x288.
    Cif,
    /// 320x240.
    Qvga,
    /// 176x144.
    Qcif,
}

impl Resolution {
    /// From the largest down.
    pub const ALL: [Resolution; 4] = [
        Resolution::Vga,
        Resolution::Cif,
        Resolution::Qvga,
        Resolution::Qcif,
    ];

    /// In pixels.
    pub const fn size(self) -> Size {
        match self {
            Resolution::Vga => Size::new(640, 480),
            Resolution::Cif => Size::new(352, 288),
            Resolution::Qvga => Size::new(320, 240),
            Resolution::Qcif => Size::new(176, 144),
        }
    }

    /// Master clocks a line, and lines a frame without idle ones.
    pub const fn raster(self) -> Size {
        match self {
            Resolution::Vga | Resolution::Qvga => Size::new(1568, 510),
            Resolution::Cif | Resolution::Qcif => Size::new(2080, 384),
        }
    }

    const fn window(self) -> [[u8; 2]; 6] {
        match self {
            Resolution::Vga | Resolution::Qvga => VGA_WINDOW,
            Resolution::Cif | Resolution::Qcif => CIF_WINDOW,
        }
    }

    /// COM1, less the exposure's low bits. QCIF has every second row of CIF.
    pub(super) const fn row_skip(self) -> u8 {
        match self {
            Resolution::Qcif => 0x04,
            _ => 0,
        }
    }
}

/// What the sensor sends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SensorMode {
    /// Its size.
    pub resolution: Resolution,
    /// Make `rgb565` from the sensor's YUV, as is the default. Otherwise its own is stored, and stages get R, G and B.
    pub always_yuv: bool,
    /// HREF is active low.
    pub href_low: bool,
    /// VSYNC is active low.
    pub vsync_low: bool,
}

impl Default for SensorMode {
    fn default() -> Self {
        Self {
            resolution: Resolution::default(),
            always_yuv: true,
            href_low: false,
            vsync_low: false,
        }
    }
}

impl SensorMode {
    /// What the sensor must send for a format in memory: `Sbggr8`, `Rgb565` or `Yuyv`.
    pub fn wire_format(self, memory: Format) -> Format {
        match memory {
            Format::Sbggr8 => memory,
            Format::Rgb565 if !self.always_yuv => memory,
            _ => Format::Yuyv,
        }
    }
}

/// An OV7660 on an I2C bus. It answers only while its master clock runs.
pub struct Ov7660<I>(pub I);

impl<I: I2c> Ov7660<I> {
    /// What [`Self::id`] should give.
    pub const ID: u16 = 0x7660;
    /// The master clock for 30 frames/s with no idle lines.
    pub const CLOCK_HZ: u32 = NOMINAL_HZ;
    /// How long it must be left alone after [`Self::reset`].
    pub const RESET_TIME: Duration = Duration::from_millis(20);
    /// The factors from R, G and B to Cr and then to Cb, in 128ths: for YUV, and for its own RGB565.
    pub const MATRICES: [[i16; 6]; 2] =
        [[102, -107, 5, -25, -64, 89], [179, -179, 0, -61, -176, 228]];

    /// Its product and version registers.
    pub fn id(&mut self) -> Result<u16, I::Error> {
        Ok(u16::from_be_bytes([self.read(PID)?, self.read(VER)?]))
    }

    /// The soft reset, which it needs before its first mode.
    pub fn reset(&mut self) -> Result<(), I::Error> {
        self.0.write(ADDRESS, &[COM7, SOFT_RESET])
    }

    /// Chooses size, format and polarities, with the whole window and at full speed.
    pub fn set_mode(&mut self, mode: SensorMode, memory: Format) -> Result<(), I::Error> {
        let nominal = SensorClock::for_resolution(2 * NOMINAL_HZ, mode.resolution);
        self.set_mode_and_table(mode, memory, nominal, &SensorTable::default())
    }

    /// The table has the last word, except on the bits that the core's own settings must match.
    pub(crate) fn set_mode_and_table(
        &mut self,
        mode: SensorMode,
        memory: Format,
        clock: SensorClock,
        table: &SensorTable,
    ) -> Result<(), I::Error> {
        let size = [0x00, 0x20, 0x10, 0x08][mode.resolution as usize];
        let wire = mode.wire_format(memory);
        // COM15 asks for the full range, which the port expects, and for RGB565 among the RGB formats.
        let (kind, com13, com15) = match wire {
            Format::Sbggr8 => (0x05, 0, 0xC0),
            Format::Rgb565 => (0x04, PROCESSED, 0xD0),
            _ => (0x00, PROCESSED, 0xC0),
        };
        let polarity = u8::from(mode.href_low) << 3 | u8::from(mode.vsync_low) << 1;
        let [idle_low, idle_high, ..] = (clock.frame_clocks / clock.line_clocks
            - mode.resolution.raster().height)
            .to_le_bytes();
        let factors = Self::MATRICES[usize::from(wire == Format::Rgb565)];
        let matrix = (MTX1..)
            .zip(factors)
            .map(|(index, factor)| [index, factor.unsigned_abs() as u8]);
        // Only the second to the fifth factor have a sign. A zero takes the usual one, which is minus.
        let signs = (0..4)
            .map(|bit| u8::from(factors[1 + bit] <= 0) << bit)
            .sum();
        // TSLB and COM13's two low bits at 0 give Y U Y V.
        let ours = [
            [COM7, size | kind],
            [COM15, com15],
            [TSLB, 0],
            [COM13, com13],
            [COM10, polarity],
            [CLKRC, FULL_SPEED],
            [DM_LNL, idle_low],
            [DM_LNH, idle_high],
            [COM1, mode.resolution.row_skip()],
            [MTXS, signs],
        ];
        let theirs = table.writes().filter_map(|[index, value]| match index {
            COM7 => None,
            COM10 => Some([index, value & !POLARITY_BITS | polarity]),
            COM15 => Some([index, value & !RANGE_AND_RGB_BITS | com15]),
            _ => Some([index, value]),
        });
        let mut writes = ours
            .into_iter()
            .chain(matrix)
            .chain(mode.resolution.window())
            .chain(theirs);
        writes.try_for_each(|write| self.0.write(ADDRESS, &write))
    }

    /// SCCB has no repeated start, so the index is a transfer of its own.
    fn read(&mut self, index: u8) -> Result<u8, I::Error> {
        let mut value = [0];
        self.0.write(ADDRESS, &[index])?;
        self.0.read(ADDRESS, &mut value)?;
        Ok(value[0])
    }
}
