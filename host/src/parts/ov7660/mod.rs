//! The OV7660 as a source: its clock, its reset, and the user's own table.

mod automatic;
pub mod chip;
mod table;

pub use automatic::{Automatic, Exposure, Steering};

use super::{Signal, SourceChip, SourceRules};
use crate::device::chip_error;
use crate::{Bus, Error, Format, I2cPins, Lartvio, SourceKind};
use chip::{Ov7660, SensorClock};
use lartvio_regmap::{field, offset};
use table::SensorTable;

type Sensor<'a, B> = Ov7660<I2cPins<'a, B>>;

pub type State = SensorTable;

pub const RULES: SourceRules = SourceRules {
    size: |asked| asked.sensor.resolution.size(),
    signal: |asked, _, bus_hz| {
        let clock = SensorClock::for_resolution(bus_hz, asked.sensor.resolution);
        Ok(Signal {
            interlaced: false,
            lines_525: false,
            wire: asked.sensor.wire_format(asked.format),
            lines_a_second: clock.lines_a_second(),
            frame_time: clock.frame_time(),
            // Whole idle lines bring it only near 30.
            rate: match clock.hz < 30 * clock.frame_clocks {
                true => (clock.hz, clock.frame_clocks),
                false => (30, 1),
            },
        })
    },
    write: |asked, write| {
        let wire = asked.sensor.wire_format(asked.format);
        let mode = field::SOURCE_RAW.put((wire == Format::Sbggr8).into())
            | field::SOURCE_RGB565.put(wire.is_rgb().into())
            | field::HREF_LOW.put(asked.sensor.href_low.into())
            | field::VSYNC_LOW.put(asked.sensor.vsync_low.into());
        write(offset::SOURCE_MODE, mode);
    },
    own_format: Some(Format::Sbggr8),
    is_sampled: false,
};

pub fn chip<B: Bus>() -> SourceChip<B> {
    SourceChip {
        prepare: Lartvio::write_sensor_clock,
        start: Lartvio::start_sensor,
        tell: Lartvio::tell_sensor,
        listener: |states| Some(&mut states.ov7660),
        ..SourceChip::NONE
    }
}

impl<B: Bus> Lartvio<B> {
    /// Sets up to 256 writes of your own for the camera, each a register and its value, in place
    /// of any before. They are sent now if it is awake, and after every wake-up and change of mode.
    ///
    /// They overrule the driver's values, except for COM7, the polarities in COM10, and the range
    /// and the RGB format in COM15, so a vendor's table can be given whole. A register that only the old table
    /// wrote keeps its value until the next wake-up.
    pub fn set_sensor_table(&mut self, writes: &[[u8; 2]]) -> Result<(), Error> {
        if self.features.source != SourceKind::Ov7660 {
            return Err(Error::NotBuilt("camera to send a table to"));
        }
        self.parts.ov7660 = SensorTable::new(writes)?;
        self.update_chip()
    }

    fn write_sensor_clock(&mut self) -> Result<(), Error> {
        let step = (1 << 16) / SensorClock::for_bus(self.bus.clock_hz()).divisor;
        self.bus
            .write(offset::CAMERA_CLOCK, step.min(field::XCLK_STEP.max()));
        Ok(())
    }

    fn start_sensor(&mut self) -> Result<(), Error> {
        let mut sensor = Ov7660(I2cPins::new(&mut self.bus));
        let id = sensor.id().map_err(chip_error("OV7660"))?;
        if id != Sensor::<B>::ID {
            return Err(Error::WrongChip {
                chip: "OV7660",
                found: id.into(),
            });
        }
        sensor.reset().map_err(chip_error("OV7660"))?;
        self.pause(Sensor::<B>::RESET_TIME);
        Ok(())
    }

    fn tell_sensor(&mut self) -> Result<(), Error> {
        let asked = self.capture.format();
        let (mode, format) =
            asked.map_or_else(Default::default, |asked| (asked.sensor, asked.format));
        let clock = SensorClock::for_resolution(self.bus.clock_hz(), mode.resolution);
        Ov7660(I2cPins::new(&mut self.bus))
            .set_mode_and_table(mode, format, clock, &self.parts.ov7660)
            .map_err(chip_error("OV7660"))?;
        self.tell_steering()
    }
}
