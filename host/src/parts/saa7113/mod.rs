//! The SAA7113 as a source: inputs, picture controls and signal detection.

pub mod chip;

use super::{SourceChip, SourceRules};
use crate::device::chip_error;
use crate::{Bus, Error, I2cError, I2cPins, Lartvio, SourceKind, Standard};
use chip::{ColourStandard, Controls, Input, SVideo, Saa7113};
use core::time::Duration;

const POLL: Duration = Duration::from_millis(1);
/// After power-on it may ignore I2C for 200 ms.
const WAKE_POLLS: u32 = 250;
/// Its own time to lock is not known. Linux gives similar chips 1 to 3 s.
const LOCK_LIMIT: Duration = Duration::from_secs(3);

#[derive(Default)]
pub struct State {
    input: Input,
    /// In place of `input`.
    s_video: Option<SVideo>,
    colour: ColourStandard,
    controls: Controls,
    /// When it last had to lock afresh.
    unlocked_at: Duration,
    lock_limit: Option<Duration>,
}

pub const RULES: SourceRules = SourceRules::STANDARD;

pub fn chip<B: Bus>() -> SourceChip<B> {
    SourceChip {
        start: Lartvio::start_decoder,
        tell: Lartvio::tell_decoder,
        follows_format: false,
        trouble: Lartvio::decoder_trouble,
        ..SourceChip::NONE
    }
}

impl<B: Bus> Lartvio<B> {
    /// Chooses a composite input, at any time.
    pub fn set_input(&mut self, input: Input) -> Result<(), Error> {
        self.choose_input(input, None)
    }

    /// Chooses an S-Video input, at any time.
    pub fn set_s_video(&mut self, input: SVideo) -> Result<(), Error> {
        self.choose_input(Input::default(), Some(input))
    }

    fn choose_input(&mut self, input: Input, s_video: Option<SVideo>) -> Result<(), Error> {
        self.need_decoder()?;
        if (self.parts.saa7113.input, self.parts.saa7113.s_video) != (input, s_video) {
            (self.parts.saa7113.input, self.parts.saa7113.s_video) = (input, s_video);
            self.parts.saa7113.unlocked_at = self.now();
        }
        self.update_chip()
    }

    /// Chooses how colour is decoded, at any time. With the wrong one the picture is grey.
    pub fn set_colour_standard(&mut self, standard: ColourStandard) -> Result<(), Error> {
        self.need_decoder()?;
        self.parts.saa7113.colour = standard;
        self.update_chip()
    }

    /// Sets brightness, contrast, saturation and hue, at any time. The composite source in colour has them too.
    pub fn set_controls(&mut self, controls: Controls) -> Result<(), Error> {
        if self.features.source != SourceKind::CompositeColour {
            self.need_decoder()?;
        }
        self.parts.saa7113.controls = controls;
        self.update_chip()
    }

    /// The controls as last set.
    pub fn controls(&self) -> Controls {
        self.parts.saa7113.controls
    }

    /// The standard of the signal on the chosen input, or `None` without one. Wakes the source.
    ///
    /// It waits for the decoder to lock, until 3 s after it woke or changed its input.
    pub fn detect_signal(&mut self) -> Result<Option<Standard>, Error> {
        self.need_decoder()?;
        self.wake_capture()?;
        let limit = self.parts.saa7113.lock_limit.unwrap_or(LOCK_LIMIT);
        let deadline = self.parts.saa7113.unlocked_at.saturating_add(limit);
        // The polls are counted too, in case the core's clock has stopped.
        let mut left = limit;
        loop {
            let last_look = left.is_zero() || self.now() >= deadline;
            self.capture.check_awake()?;
            match self.locked_standard()? {
                None if !last_look => self.pause(POLL),
                found => return Ok(found),
            }
            left = left.saturating_sub(POLL);
        }
    }

    /// Gives the decoder this long to lock in [`Self::detect_signal`], in place of 3 s.
    pub fn set_lock_limit(&mut self, limit: Duration) {
        self.parts.saa7113.lock_limit = Some(limit);
    }

    /// The chip's word counts only if its clock and its lines reach the core.
    fn locked_standard(&mut self) -> Result<Option<Standard>, Error> {
        let found = self.decoder(Saa7113::signal)?;
        Ok(found.filter(|_| self.has_signal()))
    }

    fn need_decoder(&self) -> Result<(), Error> {
        match self.features.source {
            SourceKind::Saa7113 => Ok(()),
            _ => Err(Error::NotBuilt(
                "SAA7113, which has the inputs, picture controls and standard detection",
            )),
        }
    }

    fn start_decoder(&mut self) -> Result<(), Error> {
        for _ in 0..WAKE_POLLS {
            if Saa7113::find(self.i2c()).is_ok() {
                break;
            }
            self.pause(POLL);
        }
        self.decoder(Saa7113::set_up)?;
        self.parts.saa7113.unlocked_at = self.now();
        Ok(())
    }

    fn decoder_trouble(&mut self) -> Option<Error> {
        match (
            self.locked_standard(),
            self.capture.format().map(|asked| asked.standard),
        ) {
            (Err(error), _) => Some(error),
            (Ok(None), _) => Some(Error::NoSignal),
            (Ok(Some(found)), Some(expected @ (Standard::Pal | Standard::Ntsc)))
                if found != expected =>
            {
                Some(Error::WrongStandard { found, expected })
            }
            _ => None,
        }
    }

    fn tell_decoder(&mut self) -> Result<(), Error> {
        let State {
            input,
            s_video,
            colour,
            controls,
            ..
        } = self.parts.saa7113;
        self.decoder(|decoder| {
            match s_video {
                Some(input) => decoder.set_s_video(input)?,
                None => decoder.set_input(input)?,
            }
            decoder.set_colour_standard(colour)?;
            decoder.set_controls(controls)
        })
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
