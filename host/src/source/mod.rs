//! The source, of whatever kind: waking it, its chip's settings, and its signal.

pub mod camera;
pub mod receiver;

use crate::capture::following;
use crate::decoder::DecoderWatch;
use crate::error::require;
use crate::hardware::{Hardware, Power};
use crate::link::Link;
use crate::sensor_table::SensorTable;
use crate::streams::{micros, Streams};
use crate::{Bus, Error, SourceKind};
use core::time::Duration;
use lartvio_regmap::chips::decoder::DecoderSettings;
use lartvio_regmap::wait::SETTLING_US;
use lartvio_regmap::{field, offset};

/// What the user has chosen for it, which lasts through sleep.
#[derive(Default)]
pub struct Source {
    /// The chip is in reset while its pin is high.
    pub reset_high: bool,
    pub decoder: DecoderSettings,
    /// When a decoder last had to lock afresh, and how long it may take.
    pub unlocked_at: Duration,
    pub lock_limit: Option<Duration>,
    pub table: SensorTable,
    pub edid: Option<receiver::Served>,
    /// When the chip's settings last changed.
    pub changed_at: Option<Duration>,
    /// Where the chip answered as it woke.
    link: Option<Link>,
    /// It may have missed a setting, since I2C failed.
    is_stale: bool,
}

impl Source {
    pub fn wake(&mut self, streams: &mut Streams<impl Bus>) -> Result<(), Error> {
        streams.hw.notice_reset();
        if streams.hw.capture.power != Power::Awake {
            streams.capture.await_halt(&mut streams.hw)?;
            self.start(streams)
                .inspect_err(|_| self.stop(&mut streams.hw))?;
            streams.hw.capture.power = Power::Awake;
        } else if self.is_stale {
            self.update(streams)?;
        }
        streams.capture.service(&mut streams.hw);
        Ok(())
    }

    fn start(&mut self, streams: &mut Streams<impl Bus>) -> Result<(), Error> {
        let kind = streams.hw.features.source;
        if let Some(plan) = streams.capture.plan_in_force() {
            plan.write(&mut streams.hw);
        }
        match kind {
            SourceKind::Absent => return Err(Error::NotBuilt("source to capture from")),
            _ if kind.is_camera() => camera::write_clock(&mut streams.hw.bus),
            SourceKind::Rgb => receiver::begin_serving(streams, self.edid)?,
            _ => {}
        }
        streams.power_up(field::SOURCE_CLOCK, field::SOURCE_RUN, self.reset_high)?;
        if let Some(chip) = kind.chip() {
            let link = *self.link.insert(streams.find(chip)?);
            streams.play(link, chip.start.iter().copied())?;
            streams.capture.decoder = kind.decoder().map(|facts| DecoderWatch::new(link, facts));
        }
        self.unlocked_at = streams.hw.now();
        self.tell(streams)?;
        streams
            .hw
            .switch_on_after(field::SOURCE_CLOCK, field::CAPTURE_AWAKE)
    }

    pub fn stop(&self, hw: &mut Hardware<impl Bus>) {
        hw.switch_off(&[field::CAPTURE_AWAKE]);
        // A reset of the core stops the clock as well, which is all that is left to do.
        let in_reset = self.reset_high && hw.features.source != SourceKind::Absent;
        let _ = hw.switch(&[field::SOURCE_RUN], in_reset);
        hw.switch_off(&[field::SOURCE_CLOCK]);
    }

    /// Gives the format to a source that is awake, while no job runs.
    pub fn change_format(&mut self, streams: &mut Streams<impl Bus>) -> Result<(), Error> {
        if let Some(plan) = streams.capture.plan {
            plan.write(&mut streams.hw);
        }
        if !streams.hw.features.source.is_decoder() {
            self.tell(streams)?;
            streams.pause(micros(SETTLING_US));
        }
        Ok(())
    }

    /// Sends the chip all that the user has chosen for it.
    fn tell(&mut self, streams: &mut Streams<impl Bus>) -> Result<(), Error> {
        if streams.hw.features.source.has_bare_adc() {
            streams
                .hw
                .bus
                .write(offset::BLACK_LEVEL, self.decoder.colour.black_level());
        }
        let kind = streams.hw.features.source;
        if kind == SourceKind::CompositeColour {
            streams
                .hw
                .bus
                .write(offset::COLOUR_CONTROLS, self.decoder.controls.register());
        }
        let told = match (self.link, kind.decoder(), kind.sensor()) {
            (Some(link), Some(decoder), _) => {
                streams.play(link, decoder.script(self.decoder).map_err(Error::NotBuilt)?)
            }
            (Some(link), _, Some(sensor)) => camera::tell(streams, link, sensor, &self.table),
            _ => Ok(()),
        };
        self.is_stale = told.is_err();
        told
    }

    /// After a change of settings. A chip that sleeps is told when it wakes, and one that fails to
    /// answer is told again by the next call that needs it awake.
    pub fn update(&mut self, streams: &mut Streams<impl Bus>) -> Result<(), Error> {
        streams.hw.notice_reset();
        let told = match streams.hw.capture.power {
            Power::Awake => self.tell(streams),
            _ => Ok(()),
        };
        self.changed_at = Some(streams.hw.now());
        told
    }

    /// The standard that a television source has locked to.
    pub fn locked_standard(
        &self,
        streams: &mut Streams<impl Bus>,
    ) -> Result<Option<crate::Standard>, Error> {
        let usual = streams
            .capture
            .plan_in_force()
            .map(|plan| plan.asked.standard);
        following::locked_standard(
            &mut streams.hw,
            streams.capture.decoder.as_mut(),
            usual.unwrap_or_default(),
        )
    }

    /// Fails if it is the source that keeps frames from coming.
    pub fn check_signal(&self, streams: &mut Streams<impl Bus>) -> Result<(), Error> {
        let asked = streams
            .capture
            .plan_in_force()
            .ok_or(Error::NoFormat)?
            .asked;
        let kind = streams.hw.features.source;
        if kind.is_decoder() || kind.is_analogue() {
            // An analogue source knows its standard only after some fields.
            let unsure = kind.is_analogue().then_some(asked.standard);
            let (found, expected) = (
                self.locked_standard(streams)?
                    .or(unsure)
                    .ok_or(Error::NoSignal)?,
                asked.standard,
            );
            let is_right = found == expected || expected == crate::Standard::Miniature;
            require(is_right, Error::WrongStandard { found, expected })?;
        }
        let hw = &mut streams.hw;
        require(hw.has_signal(), Error::NoSignal)?;
        let expected = asked.source_size(hw.features.source);
        let found = receiver::last_mode(hw).map_or(expected, crate::Size::of_mode);
        require(found == expected, Error::WrongSize { found, expected })
    }
}
