//! The source chip: sleep, inputs, picture controls and signal detection.

use crate::chips::{Controls, Input, Ov7660, Saa7113};
use crate::device::chip_error;
use crate::{Bus, Error, I2cError, I2cPins, Lartvio, SourceKind, Standard};
use lartvio_regmap::{field, offset};

type Sensor<'a, B> = Ov7660<I2cPins<'a, B>>;

/// After power-on the SAA7113 may ignore I2C for 200 ms.
const WAKE_POLLS: u32 = 20;
const WAKE_POLL_NS: u32 = 10_000_000;

impl<B: Bus> Lartvio<B> {
    /// Starts and sets up the source. A stream that was on goes on, with all its settings.
    pub fn wake_capture(&mut self) -> Result<(), Error> {
        if self.capture.awake {
            return Ok(());
        }
        let step = (u64::from(Sensor::<B>::CLOCK_HZ) << 16).div_ceil(self.bus.clock_hz().into());
        self.bus.write(
            offset::CAMERA_CLOCK,
            step.min(field::XCLK_STEP.max().into()) as u32,
        );
        self.power_up(field::SOURCE_CLOCK, field::SOURCE_RUN);
        let set_up = match self.features.source {
            SourceKind::Saa7113 => self.set_up_decoder(),
            SourceKind::Ov7660 => self.set_up_sensor(),
            SourceKind::Videc | SourceKind::Composite => Ok(()),
        };
        if let Err(error) = set_up {
            self.switch(&[field::SOURCE_CLOCK, field::SOURCE_RUN], false);
            return Err(error);
        }
        self.switch(&[field::CAPTURE_AWAKE], true);
        self.capture.awake = true;
        if self.capture.streaming {
            self.resume_capture();
        }
        Ok(())
    }

    /// Puts the source in reset with its clock off. Capture asks for the bus no more.
    pub fn sleep_capture(&mut self) -> Result<(), Error> {
        self.halt_capture()?;
        self.switch(&[field::CAPTURE_AWAKE, field::SOURCE_RUN], false);
        self.switch(&[field::SOURCE_CLOCK], false);
        self.capture.awake = false;
        Ok(())
    }

    /// Chooses the input, at any time.
    pub fn set_input(&mut self, input: Input) -> Result<(), Error> {
        self.need_decoder()?;
        self.capture.input = input;
        self.tell_decoder(|decoder| decoder.set_input(input))
    }

    /// Sets brightness, contrast, saturation and hue, at any time.
    pub fn set_controls(&mut self, controls: Controls) -> Result<(), Error> {
        self.need_decoder()?;
        self.capture.controls = controls;
        self.tell_decoder(|decoder| decoder.set_controls(controls))
    }

    /// The controls as last set.
    pub fn controls(&self) -> Controls {
        self.capture.controls
    }

    /// The standard of the signal on the chosen input, or `None` without one. Wakes the source.
    pub fn detect_signal(&mut self) -> Result<Option<Standard>, Error> {
        self.need_decoder()?;
        self.wake_capture()?;
        self.decoder(Saa7113::signal)
    }

    /// Whether the source, of whatever kind, is awake and has a signal.
    pub fn has_signal(&mut self) -> bool {
        self.capture.awake && field::SOURCE_SIGNAL.get(self.bus.read(offset::STATUS)) == 1
    }

    fn need_decoder(&self) -> Result<(), Error> {
        match self.features.source {
            SourceKind::Saa7113 => Ok(()),
            _ => Err(Error::NotBuilt(
                "SAA7113, which has the inputs, picture controls and standard detection",
            )),
        }
    }

    fn set_up_sensor(&mut self) -> Result<(), Error> {
        match Ov7660(self.i2c()).id().map_err(chip_error("OV7660"))? {
            id if id == Sensor::<B>::ID => self.set_sensor_mode(),
            id => Err(Error::WrongChip {
                chip: "OV7660",
                found: id.into(),
            }),
        }
    }

    pub(super) fn set_sensor_mode(&mut self) -> Result<(), Error> {
        let Some(plan) = self
            .capture
            .plan
            .filter(|_| self.features.source == SourceKind::Ov7660)
        else {
            return Ok(());
        };
        Ov7660(self.i2c())
            .set_mode(plan.asked.sensor, plan.asked.format)
            .map_err(chip_error("OV7660"))
    }

    pub(super) fn why_no_frame(&mut self) -> Error {
        let expected = self.capture.plan.map(|plan| plan.asked.standard);
        match (self.detect_signal(), expected) {
            (Err(Error::NotBuilt(_)), _) if self.has_signal() => Error::Timeout("a frame"),
            (Err(Error::NotBuilt(_)), _) => Error::NoSignal,
            (Err(error), _) => error,
            (Ok(None), _) => Error::NoSignal,
            (Ok(Some(found)), Some(expected @ (Standard::Pal | Standard::Ntsc)))
                if found != expected =>
            {
                Error::WrongStandard { found, expected }
            }
            _ => Error::Timeout("a frame"),
        }
    }

    fn set_up_decoder(&mut self) -> Result<(), Error> {
        for _ in 0..WAKE_POLLS {
            if Saa7113::find(self.i2c()).is_ok() {
                break;
            }
            self.bus.delay_ns(WAKE_POLL_NS);
        }
        let (input, controls) = (self.capture.input, self.capture.controls);
        self.decoder(|decoder| {
            decoder.set_up()?;
            decoder.set_input(input)?;
            decoder.set_controls(controls)
        })
    }

    /// A sleeping decoder is told when it wakes.
    fn tell_decoder<'a>(
        &'a mut self,
        tell: impl FnOnce(&mut Saa7113<I2cPins<'a, B>>) -> Result<(), I2cError>,
    ) -> Result<(), Error> {
        match self.capture.awake {
            true => self.decoder(tell),
            false => Ok(()),
        }
    }

    fn decoder<'a, T>(
        &'a mut self,
        talk: impl FnOnce(&mut Saa7113<I2cPins<'a, B>>) -> Result<T, I2cError>,
    ) -> Result<T, Error> {
        let found = Saa7113::find(self.i2c());
        found
            .and_then(|mut decoder| talk(&mut decoder))
            .map_err(chip_error("SAA7113"))
    }
}
