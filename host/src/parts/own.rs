//! Sources and sinks of the user's own.

use super::{Screen, Signal, SinkChip, SinkRules, SourceRules};
use crate::error::check_multiple;
use crate::{Bus, Error, Format, Side, Size};
use core::time::Duration;
use lartvio_regmap::{field, offset};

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
    /// For `OWN_SOURCE_SETTINGS` or `OWN_SINK_SETTINGS`.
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

    fn checked(raster: Option<Self>, side: Side) -> Result<Self, Error> {
        let raster = raster.ok_or(Error::OwnRasterNeeded)?;
        let (min, max) = (Size::new(2, 2), side.largest());
        raster.size.check_within(min, max)?;
        raster
            .total
            .check_within(raster.size, Size::new(0xFFFF, 0xFFFF))?;
        if side.interlaced {
            check_multiple("the height of an interlaced raster", raster.size.height, 2)?;
        }
        Ok(raster)
    }

    fn lines_a_second(&self) -> u32 {
        self.pixel_hz / self.total.width
    }
}

pub(super) const SOURCE_RULES: SourceRules = SourceRules {
    size: |asked| asked.own.map_or(Size::default(), |raster| raster.size),
    signal: |asked, features, _| {
        let raster = OwnRaster::checked(asked.own, features.capture_side)?;
        Ok(Signal {
            interlaced: features.capture_side.interlaced,
            lines_525: false,
            wire: Format::Yuyv,
            lines_a_second: raster.lines_a_second(),
            frame_time: raster.frame_time(),
            rate: (raster.pixel_hz, raster.total.width * raster.total.height),
        })
    },
    write: |asked, write| write(offset::OWN_SOURCE, asked.own.map_or(0, |own| own.settings)),
    ..SourceRules::STANDARD
};

pub(super) const SINK_RULES: SinkRules = SinkRules {
    screen: |asked, features| {
        let raster = OwnRaster::checked(asked.own, features.display_side)?;
        Ok(Screen {
            size: raster.size,
            smallest: Size::new(1, 1),
            lines_a_second: raster.lines_a_second(),
        })
    },
    programmable_timing: false,
    lcd: None,
};

pub(super) fn sink_chip<B: Bus>() -> SinkChip<B> {
    SinkChip {
        start: |device, format| {
            let settings = format.own.map_or(0, |own| own.settings);
            device.bus.write(offset::OWN_SINK, settings);
            device.switch(&[field::DISPLAY_AWAKE], true)
        },
        stop: |device| device.switch_off(&[field::DISPLAY_AWAKE]),
    }
}
