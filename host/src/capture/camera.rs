//! What the camera sends, and its clock.

use crate::{Format, Size};
use core::time::Duration;
use lartvio_regmap::chips::ov7660::{Resolution, HZ, MAX_HZ};
use lartvio_regmap::limit::CAMERA_RATE;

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
    pub(crate) line_clocks: u32,
}

impl SensorClock {
    /// The fastest that the driver chooses.
    pub const MAX_HZ: u32 = MAX_HZ;

    /// The slowest from 24 MHz up to [`Self::MAX_HZ`], or else the fastest below 24 MHz. Its frames are VGA's.
    pub fn for_bus(bus_hz: u32) -> Self {
        Self::for_resolution(bus_hz, Resolution::Vga)
    }

    pub(crate) fn for_resolution(bus_hz: u32, resolution: Resolution) -> Self {
        let Size {
            width: line_clocks,
            height: lines,
        } = resolution.raster();
        let half = (bus_hz / (2 * HZ)).max(bus_hz.div_ceil(2 * Self::MAX_HZ));
        let divisor = 2 * half.max(1);
        let hz = bus_hz / divisor;
        Self {
            divisor,
            hz,
            frame_clocks: line_clocks * (hz / (CAMERA_RATE * line_clocks)).max(lines),
            line_clocks,
        }
    }

    /// How long a frame lasts.
    pub fn frame_time(self) -> Duration {
        Duration::from_secs(self.frame_clocks.into()) / self.hz.max(1)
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
