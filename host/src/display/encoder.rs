//! The encoder chip: waking and sleeping.

use crate::chips::Adv7171;
use crate::device::chip_error;
use crate::switches::Power;
use crate::{Bus, DisplayFormat, Error, Lartvio, Timing};
use lartvio_regmap::{field, offset};

impl<B: Bus> Lartvio<B> {
    /// Starts and sets up the encoder. A stream that was on goes on, with its buffer and settings.
    pub fn wake_display(&mut self) -> Result<(), Error> {
        let format = self.display.plan.ok_or(Error::NoFormat)?.asked;
        self.notice_reset();
        if self.display.power != Power::Awake {
            self.await_display_halt()?;
            self.start_encoder(format)
                .inspect_err(|_| self.stop_encoder())?;
            self.display.power = Power::Awake;
        }
        self.service_display();
        Ok(())
    }

    /// Puts the encoder in reset with its clock off. The display asks for the bus no more.
    ///
    /// If memory holds a burst up for 100 ms this fails, and the stream goes on when it can.
    pub fn sleep_display(&mut self) -> Result<(), Error> {
        self.halt_display()?;
        self.stop_encoder();
        self.display.power = Power::Asleep;
        Ok(())
    }

    fn start_encoder(&mut self, format: DisplayFormat) -> Result<(), Error> {
        self.bus.write(
            offset::DISPLAY_TIMING,
            field::DISPLAY_STANDARD.put(format.standard as u32)
                | field::EMBEDDED_CODES.put((format.timing == Timing::EmbeddedCodes).into())
                | field::HSYNC_TRIM.put(format.hsync_trim as u32),
        );
        self.power_up(field::ENCODER_CLOCK, field::ENCODER_RUN, false)?;
        // The raster is listening before the encoder starts, so it catches the first VSYNC.
        self.switch(&[field::DISPLAY_AWAKE], true)?;
        Adv7171::find(self.i2c())
            .and_then(|mut encoder| encoder.set_up(format.standard, format.timing))
            .map_err(chip_error("ADV7171"))
    }

    fn stop_encoder(&mut self) {
        self.switch_off(&[field::DISPLAY_AWAKE, field::ENCODER_RUN]);
        // The raster's reset needs a few of the encoder's clocks.
        self.bus.delay_ns(1_000);
        self.switch_off(&[field::ENCODER_CLOCK]);
    }
}
