//! The encoder chip: waking and sleeping.

use crate::chips::Adv7171;
use crate::device::chip_error;
use crate::{Bus, Error, Lartvio, Timing};
use lartvio_regmap::{field, offset};

impl<B: Bus> Lartvio<B> {
    /// Starts and sets up the encoder. A stream that was on goes on, with its buffer and settings.
    pub fn wake_display(&mut self) -> Result<(), Error> {
        let format = self.display.plan.ok_or(Error::NoFormat)?.asked;
        if self.display.awake {
            return Ok(());
        }
        self.bus.write(
            offset::DISPLAY_TIMING,
            field::DISPLAY_STANDARD.put(format.standard as u32)
                | field::EMBEDDED_CODES.put((format.timing == Timing::EmbeddedCodes).into())
                | field::HSYNC_TRIM.put(format.hsync_trim as u32),
        );
        self.power_up(field::ENCODER_CLOCK, field::ENCODER_RUN);
        // The raster is listening before the encoder starts, so it catches the first VSYNC.
        self.switch(&[field::DISPLAY_AWAKE], true);
        let set_up = Adv7171::find(self.i2c())
            .and_then(|mut encoder| encoder.set_up(format.standard, format.timing));
        if let Err(cause) = set_up {
            self.sleep_display()?;
            return Err(chip_error("ADV7171")(cause));
        }
        self.display.awake = true;
        if self.display.streaming {
            self.resume_display();
        }
        Ok(())
    }

    /// Puts the encoder in reset with its clock off. The display asks for the bus no more.
    pub fn sleep_display(&mut self) -> Result<(), Error> {
        self.halt_display()?;
        self.switch(&[field::DISPLAY_AWAKE, field::ENCODER_RUN], false);
        // The raster's reset needs a few of the encoder's clocks.
        self.bus.delay_ns(1_000);
        self.switch(&[field::ENCODER_CLOCK], false);
        self.display.awake = false;
        Ok(())
    }
}
