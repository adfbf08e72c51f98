//! The source's chip and its signal.

use super::Lartvio;
use crate::chips::{ColourStandard, Controls, Input, SVideo};
use crate::edid::Edid;
use crate::error::need;
use crate::hardware::Power;
use crate::sensor_table::SensorTable;
use crate::source::receiver;
use crate::streams::micros;
use crate::{Automatic, Bus, Error, Exposure, Sampling, SourceKind, Standard, VideoMode};
use core::time::Duration;
use lartvio_regmap::chips::decoder::DecoderSettings;
use lartvio_regmap::field;
use lartvio_regmap::limit::DECODER_LOCK_US;
use lartvio_regmap::wait::{CHIP_POLL_US, UNPLUGGED_US};

const DECODER: &str = "decoder, which has the inputs and the picture controls";

impl<B: Bus> Lartvio<B> {
    /// Starts and sets up the source. A stream that was on goes on, with all its settings.
    ///
    /// A decoder then needs up to 3 s to lock, which [`Self::detect_signal`] waits for.
    pub fn wake_capture(&mut self) -> Result<(), Error> {
        self.source.wake(&mut self.streams)
    }

    /// Puts the source in reset with its clock off. Capture asks for the bus no more.
    ///
    /// If memory holds a burst up for 100 ms this fails, and the stream goes on when it can.
    pub fn sleep_capture(&mut self) -> Result<(), Error> {
        let hw = &mut self.streams.hw;
        self.streams.capture.halt(hw)?;
        self.source.stop(hw);
        hw.capture.power = Power::Asleep;
        Ok(())
    }

    /// Says that the source chip is in reset while `dec_reset_n` is high, as the OV7660's siblings
    /// are. Call it before the source is woken.
    pub fn set_source_reset_high(&mut self, high: bool) {
        self.source.reset_high = high;
    }

    /// Whether the source, of whatever kind, is awake and has a signal now. A clock that has
    /// stopped shows within 33,000 bus clocks.
    pub fn has_signal(&mut self) -> bool {
        self.streams.capture.has_signal(&mut self.streams.hw)
    }

    fn need_source(&self, kind: SourceKind, what: &'static str) -> Result<(), Error> {
        need(self.features().source == kind, what)
    }

    /// Chooses a composite input, at any time.
    pub fn set_input(&mut self, input: Input) -> Result<(), Error> {
        self.set_decoder(
            DecoderSettings {
                input,
                s_video: None,
                ..self.source.decoder
            },
            false,
        )
    }

    /// Chooses an S-Video input, at any time.
    pub fn set_s_video(&mut self, input: SVideo) -> Result<(), Error> {
        let (input, s_video) = (Input::default(), Some(input));
        self.set_decoder(
            DecoderSettings {
                input,
                s_video,
                ..self.source.decoder
            },
            false,
        )
    }

    /// `is_for_core` says that the core's own logic takes the change, in place of a chip.
    fn set_decoder(&mut self, new: DecoderSettings, is_for_core: bool) -> Result<(), Error> {
        if !is_for_core {
            let decoder = self
                .features()
                .source
                .decoder()
                .ok_or(Error::NotBuilt(DECODER))?;
            decoder.script(new).map(drop).map_err(Error::NotBuilt)?;
        }
        let old = core::mem::replace(&mut self.source.decoder, new);
        if (old.input, old.s_video) != (new.input, new.s_video) {
            self.source.unlocked_at = self.now();
        }
        self.source.update(&mut self.streams)
    }

    /// Chooses how colour is decoded, at any time. With the wrong one a decoder's picture is grey.
    /// For the composite sources it fixes whether black has set-up.
    pub fn set_colour_standard(&mut self, colour: ColourStandard) -> Result<(), Error> {
        let is_for_core = self.features().source.has_bare_adc();
        self.set_decoder(
            DecoderSettings {
                colour,
                ..self.source.decoder
            },
            is_for_core,
        )
    }

    /// Sets brightness, contrast, saturation and hue, at any time. The composite source in colour has them too.
    pub fn set_controls(&mut self, controls: Controls) -> Result<(), Error> {
        let is_for_core = self.features().source == SourceKind::CompositeColour;
        self.set_decoder(
            DecoderSettings {
                controls,
                ..self.source.decoder
            },
            is_for_core,
        )
    }

    /// The controls as last set.
    pub fn controls(&self) -> Controls {
        self.source.decoder.controls
    }

    fn need_television(&self) -> Result<(), Error> {
        let kind = self.features().source;
        need(
            kind.is_decoder() || kind.is_analogue(),
            "television source to tell the standard of",
        )
    }

    /// The standard that the source is locked to now, if it is awake and has one.
    pub fn locked_standard(&mut self) -> Result<Option<Standard>, Error> {
        self.need_television()?;
        match self.streams.hw.capture.power {
            Power::Awake => self.source.locked_standard(&mut self.streams),
            _ => Ok(None),
        }
    }

    /// The standard of the signal on the chosen input, or `None` without one. Wakes the source.
    ///
    /// It waits for the decoder to lock, until 3 s after it woke or changed its input.
    pub fn detect_signal(&mut self) -> Result<Option<Standard>, Error> {
        self.need_television()?;
        self.wake_capture()?;
        // The polls are counted too, in case the core's clock has stopped.
        let mut left = self.source.lock_limit.unwrap_or(micros(DECODER_LOCK_US));
        let deadline = self.source.unlocked_at.saturating_add(left);
        loop {
            let last_look = left.is_zero() || self.now() >= deadline;
            self.streams.hw.capture.power.check_awake()?;
            match self.source.locked_standard(&mut self.streams)? {
                None if !last_look => self.streams.pause(micros(CHIP_POLL_US)),
                found => return Ok(found),
            }
            left = left.saturating_sub(micros(CHIP_POLL_US));
        }
    }

    /// Gives the decoder this long to lock in [`Self::detect_signal`], in place of 3 s.
    pub fn set_lock_limit(&mut self, limit: Duration) {
        self.source.lock_limit = Some(limit);
    }

    /// The sampling that an analogue source has by default, to be changed and put in a
    /// [`CaptureFormat`].
    pub fn default_sampling(&self, standard: Standard) -> Sampling {
        Sampling::bt601(self.features().source, standard)
    }

    /// Sets up to 256 writes of your own for the camera, each a register and its value, in place
    /// of any before. They are sent now if it is awake, and after every wake-up and change of mode.
    ///
    /// They overrule the driver's values, except for COM7, the polarities in COM10, and the range
    /// and the RGB format in COM15, so a vendor's table can be given whole. A register that only the old table
    /// wrote keeps its value until the next wake-up.
    pub fn set_sensor_table(&mut self, writes: &[[u8; 2]]) -> Result<(), Error> {
        need(
            self.features().source.is_camera(),
            "camera to send a table to",
        )?;
        self.source.table = SensorTable::new(writes)?;
        self.source.update(&mut self.streams)
    }

    /// Has the driver steer the camera by the [statistics](crate::CaptureFormat::statistics), if the
    /// format has them. When a setting changes, [`Self::service`] spends up to 2 ms on I2C.
    pub fn set_automatic(&mut self, loops: Automatic) -> Result<(), Error> {
        let what = "camera with statistics to steer";
        need(self.features().source.is_camera(), what)?;
        need(self.features().statistics, what)?;
        let steering = &mut self.streams.capture.steering;
        (steering.loops, steering.next) = (Some(loops), None);
        self.source.update(&mut self.streams)
    }

    /// What the loops have set. They go on from there after a sleep.
    pub fn exposure(&self) -> Exposure {
        self.streams.capture.steering.now
    }

    /// Serves this EDID, of one or two blocks, from now on. If one was being served, hot plug drops
    /// for 100 ms, so that the computer reads again.
    ///
    /// Without this call, the first wake-up serves one for the capture format's mode.
    pub fn serve_edid(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.need_source(SourceKind::Rgb, "RGB source")?;
        let edid = Edid::parse(bytes)?;
        edid.flaws().next().map_or(Ok(()), Err)?;
        self.source.edid = Some(receiver::padded(edid.bytes())?);
        self.streams.hw.notice_reset();
        if self.streams.hw.is_on(field::EDID_SERVE) {
            self.streams.hw.switch_off(&[field::EDID_SERVE]);
            self.streams.pause(micros(UNPLUGGED_US));
        }
        receiver::begin_serving(&mut self.streams, self.source.edid)
    }

    /// The raster of the RGB source's last frame, unless there is no signal or it makes no sense.
    /// The first frame of a signal is measured wrongly; [`Self::measure_mode`] waits that out.
    pub fn last_measured_mode(&mut self) -> Option<VideoMode> {
        receiver::last_mode(&mut self.streams.hw)
    }

    /// Wakes the RGB source, and waits for two frames in a row with the same raster.
    pub fn measure_mode(&mut self, timeout: Duration) -> Result<VideoMode, Error> {
        self.need_source(SourceKind::Rgb, "RGB source")?;
        self.wake_capture()?;
        receiver::measure(&mut self.streams, timeout)
    }
}
