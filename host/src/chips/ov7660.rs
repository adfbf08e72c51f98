//! The OV7660 camera.

use crate::{Format, Size};
use embedded_hal::i2c::I2c;

const ADDRESS: u8 = 0x21;
const PID: u8 = 0x0A;
const VER: u8 = 0x0B;
const CLKRC: u8 = 0x11;
const COM7: u8 = 0x12;
const COM10: u8 = 0x15;
const TSLB: u8 = 0x3A;
const COM13: u8 = 0x3D;
const COM15: u8 = 0x40;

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
}

/// What the sensor sends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SensorMode {
    /// Its size.
    pub resolution: Resolution,
    /// Make `rgb565` from the sensor's YUV, not from its own RGB565.
    pub always_yuv: bool,
    /// HREF is active low.
    pub href_low: bool,
    /// VSYNC is active low.
    pub vsync_low: bool,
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
    /// The master clock for 30 frames/s.
    pub const CLOCK_HZ: u32 = 24_000_000;

    /// Its product and version registers.
    pub fn id(&mut self) -> Result<u16, I::Error> {
        Ok(u16::from_be_bytes([self.read(PID)?, self.read(VER)?]))
    }

    /// Chooses size, format and polarities, at full speed.
    pub fn set_mode(&mut self, mode: SensorMode, memory: Format) -> Result<(), I::Error> {
        let size = [0x00, 0x20, 0x10, 0x08][mode.resolution as usize];
        // COM15 asks for the full range, and for RGB565 among the RGB formats.
        let (kind, com15) = match mode.wire_format(memory) {
            Format::Sbggr8 => (0x01, 0xC0),
            Format::Rgb565 => (0x04, 0xD0),
            _ => (0x00, 0xC0),
        };
        let polarity = u8::from(mode.href_low) << 3 | u8::from(mode.vsync_low) << 1;
        // TSLB and COM13 at 0 give Y U Y V.
        for write in [
            [COM7, size | kind],
            [COM15, com15],
            [TSLB, 0],
            [COM13, 0],
            [COM10, polarity],
            [CLKRC, 0],
        ] {
            self.0.write(ADDRESS, &write)?;
        }
        Ok(())
    }

    /// SCCB has no repeated start, so the index is a transfer of its own.
    fn read(&mut self, index: u8) -> Result<u8, I::Error> {
        let mut value = [0];
        self.0.write(ADDRESS, &[index])?;
        self.0.read(ADDRESS, &mut value)?;
        Ok(value[0])
    }
}
