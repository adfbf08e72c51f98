//! The camera's clock and mode.

use crate::capture::SensorClock;
use crate::link::Link;
use crate::sensor_table::SensorTable;
use crate::streams::Streams;
use crate::{Bus, CaptureFormat, Error, Format};
use lartvio_regmap::chips::ov7660::*;
use lartvio_regmap::{field, offset, Step};

pub fn write_clock(bus: &mut impl Bus) {
    let step = (1 << 16) / SensorClock::for_bus(bus.clock_hz()).divisor;
    bus.write(offset::CAMERA_CLOCK, step.min(field::XCLK_STEP.max()));
}

/// The writes that give a sensor a format's mode. The user's table has the last word, except on the bits that the core's own settings must match.
pub fn script<'a>(
    chip: &Sensor,
    asked: Option<CaptureFormat>,
    bus_hz: u32,
    table: &'a SensorTable,
) -> impl Iterator<Item = Step> + 'a {
    let (sensor, format) =
        asked.map_or_else(Default::default, |asked| (asked.sensor, asked.format));
    let (resolution, wire) = (sensor.resolution, sensor.wire_format(format));
    let clock = SensorClock::for_resolution(bus_hz, resolution);
    let idle = clock.frame_clocks / clock.line_clocks - resolution.raster().height;
    let polarity =
        (HREF_LOW * u32::from(sensor.href_low)) | (VSYNC_LOW * u32::from(sensor.vsync_low));
    let range_and_rgb = FULL_RANGE | (RGB565 * u32::from(wire == Format::Rgb565));
    let ours = [
        [CLKRC, chip.full_speed.into()],
        [COM10, polarity],
        [DM_LNL, idle],
        [DM_LNH, idle >> 8],
    ];
    let theirs = table
        .writes()
        .filter_map(move |write| match write.map(u32::from) {
            [COM7, _] => None,
            [COM10, value] => Some([COM10, value & !(HREF_LOW | VSYNC_LOW) | polarity]),
            [COM15, value] => Some([COM15, value & !RGB_BITS | range_and_rgb]),
            other => Some(other),
        });
    let rest = ours
        .into_iter()
        .chain(theirs)
        .map(|write| write.map(|byte| byte as u8));
    let all = (chip.mode)(resolution, wire).into_iter().chain(rest);
    all.map(|[index, value]| Step::Set(index, value))
}

pub fn tell(
    streams: &mut Streams<impl Bus>,
    link: Link,
    chip: &Sensor,
    table: &SensorTable,
) -> Result<(), Error> {
    let asked = streams.capture.format();
    streams.play(link, script(chip, asked, streams.hw.bus.clock_hz(), table))?;
    let resolution = asked.map(|asked| asked.sensor.resolution);
    streams
        .capture
        .steering
        .tell(&mut streams.hw, resolution.unwrap_or_default())
}
