//! The OV7660 as a source: its clock, its reset, and the user's own table.

use crate::chips::{Ov7660, SensorClock, SensorTable};
use crate::device::chip_error;
use crate::{Bus, Error, I2cPins, Lartvio, SourceKind};
use lartvio_regmap::{field, offset};

type Sensor<'a, B> = Ov7660<I2cPins<'a, B>>;

impl<B: Bus> Lartvio<B> {
    /// Sets up to 256 writes of your own for the camera, each a register and its value, in place
    /// of any before. They are sent now if it is awake, and after every wake-up and change of mode.
    ///
    /// They overrule the driver's values, except for COM7, the polarities in COM10 and the RGB
    /// format in COM15, so a vendor's table can be given whole. A register that only the old table
    /// wrote keeps its value until the next wake-up.
    pub fn set_sensor_table(&mut self, writes: &[[u8; 2]]) -> Result<(), Error> {
        if self.features.source != SourceKind::Ov7660 {
            return Err(Error::NotBuilt("camera to send a table to"));
        }
        self.capture.sensor_table = SensorTable::new(writes)?;
        self.update_chip()
    }

    pub(super) fn write_sensor_clock(&mut self) {
        let step = (1 << 16) / SensorClock::for_bus(self.bus.clock_hz()).divisor;
        self.bus
            .write(offset::CAMERA_CLOCK, step.min(field::XCLK_STEP.max()));
    }

    pub(super) fn start_sensor(&mut self) -> Result<(), Error> {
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

    pub(super) fn tell_sensor(&mut self) -> Result<(), Error> {
        let asked = self.capture.plan.map(|plan| plan.asked);
        let (mode, format) =
            asked.map_or_else(Default::default, |asked| (asked.sensor, asked.format));
        let clock = SensorClock::for_bus(self.bus.clock_hz());
        Ov7660(I2cPins::new(&mut self.bus))
            .set_mode_and_table(mode, format, clock, &self.capture.sensor_table)
            .map_err(chip_error("OV7660"))
    }
}
