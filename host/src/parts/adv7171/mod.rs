//! The ADV7171 as a sink.

pub mod chip;

use super::{Screen, Signal, SinkChip, SinkRules};
use crate::device::chip_error;
use crate::error::check_range;
use crate::{Bus, DisplayFormat, Error, Lartvio, Size, Standard, Timing};
use chip::Adv7171;
use lartvio_regmap::{field, offset};

pub const RULES: SinkRules = SinkRules {
    screen: |asked, _| {
        check_range("the HSYNC trim", asked.hsync_trim.into(), -8, 7)?;
        Ok(Screen {
            size: Size::of(asked.standard),
            smallest: match asked.standard {
                Standard::Miniature => Size::new(4, 2),
                _ => Size::new(144, 80),
            },
            lines_a_second: Signal::of(asked.standard).lines_a_second,
        })
    },
    programmable_timing: false,
    lcd: None,
};

pub fn chip<B: Bus>() -> SinkChip<B> {
    SinkChip {
        start: Lartvio::start_encoder,
        stop: Lartvio::stop_encoder,
    }
}

impl<B: Bus> Lartvio<B> {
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
