//! Sources and sinks of the user's own.

use crate::error::{check_multiple, check_within};
use crate::{Error, Side, Size};
use core::time::Duration;

/// All that the driver needs to know of a source or a sink of your own. Set up any chip that it
/// has through [`Lartvio::i2c`](crate::Lartvio::i2c).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OwnRaster {
    /// Its picture, both fields.
    pub size: Size,
    /// The same with the blanking.
    pub total: Size,
    /// Pixels a second, with the blanking's. 0 for a sink that waits, and so has no pace to keep.
    pub pixel_hz: u32,
    /// For the register `OWN_SOURCE` or `OWN_SINK`.
    pub settings: u32,
}

impl OwnRaster {
    /// With `settings` at 0.
    pub const fn new(size: Size, total: Size, pixel_hz: u32) -> Self {
        Self {
            size,
            total,
            pixel_hz,
            settings: 0,
        }
    }

    /// How long a frame lasts, or zero without a pace.
    pub fn frame_time(&self) -> Duration {
        let pixels = u64::from(self.total.width) * u64::from(self.total.height);
        let time = Duration::from_secs(pixels).checked_div(self.pixel_hz);
        time.unwrap_or_default()
    }

    pub(crate) fn checked(raster: Option<Self>, side: Side) -> Result<Self, Error> {
        let raster = raster.ok_or(Error::OwnRasterNeeded)?;
        let (min, max) = (Size::new(2, 2), side.largest());
        check_within(raster.size, min, max)?;
        check_within(raster.total, raster.size, Size::new(0xFFFF, 0xFFFF))?;
        if side.interlaced {
            check_multiple("the height of an interlaced raster", raster.size.height, 2)?;
        }
        Ok(raster)
    }

    pub(crate) fn lines_a_second(&self) -> u32 {
        self.pixel_hz / self.total.width
    }
}
