//! The source chip, of whatever kind: waking, sleeping and its signal.

use crate::switches::Power;
use crate::{Bus, Error, Lartvio, SourceKind};
use core::time::Duration;
use lartvio_regmap::{field, offset};

/// For the source's logic to be rid of what it began under the old settings: a field's first line,
/// or the composite source's vote on colour, which takes 8 lines.
const SETTLING: Duration = Duration::from_millis(1);

impl<B: Bus> Lartvio<B> {
    /// Starts and sets up the source. A stream that was on goes on, with all its settings.
    ///
    /// An SAA7113 then needs up to 3 s to lock, which [`Self::detect_signal`] waits for.
    pub fn wake_capture(&mut self) -> Result<(), Error> {
        self.notice_reset();
        if self.capture.power != Power::Awake {
            self.await_capture_halt()?;
            self.start_source().inspect_err(|_| self.stop_source())?;
            self.capture.power = Power::Awake;
        } else if self.capture.chip_is_stale {
            self.update_chip()?;
        }
        self.service_capture();
        Ok(())
    }

    /// Puts the source in reset with its clock off. Capture asks for the bus no more.
    ///
    /// If memory holds a burst up for 100 ms this fails, and the stream goes on when it can.
    pub fn sleep_capture(&mut self) -> Result<(), Error> {
        self.halt_capture()?;
        self.stop_source();
        self.capture.power = Power::Asleep;
        Ok(())
    }

    /// Says that the source chip is in reset while `dec_reset_n` is high, as the OV7660's siblings
    /// are. Call it before the source is woken.
    pub fn set_source_reset_high(&mut self, high: bool) {
        self.capture.reset_high = high;
    }

    /// Whether the source, of whatever kind, is awake and has a signal now. A clock that has
    /// stopped shows within 33,000 bus clocks.
    pub fn has_signal(&mut self) -> bool {
        self.capture.power == Power::Awake
            && field::SOURCE_SIGNAL.get(self.bus.read(offset::CAPTURE_STATUS)) == 1
    }

    fn start_source(&mut self) -> Result<(), Error> {
        let chip = self.features.source.chip();
        if let Some(plan) = self.capture.plan {
            plan.write(&mut self.bus);
        }
        (chip.prepare)(self)?;
        self.power_up(
            field::SOURCE_CLOCK,
            field::SOURCE_RUN,
            self.capture.reset_high,
        )?;
        (chip.start)(self)?;
        self.tell_chip()?;
        // A reset while we waited for the chip has switched it off again.
        if !self.switches.is_on(field::SOURCE_CLOCK) {
            return Err(Error::CoreReset);
        }
        self.switch(&[field::CAPTURE_AWAKE], true)
    }

    fn stop_source(&mut self) {
        self.switch_off(&[field::CAPTURE_AWAKE]);
        // A reset of the core stops the clock as well, which is all that is left to do.
        let in_reset = self.capture.reset_high && self.features.source != SourceKind::Absent;
        let _ = self.switch(&[field::SOURCE_RUN], in_reset);
        self.switch_off(&[field::SOURCE_CLOCK]);
    }

    /// Gives the format to a source that is awake, while no job runs.
    pub(super) fn change_source_format(&mut self) -> Result<(), Error> {
        if let Some(plan) = self.capture.plan {
            plan.write(&mut self.bus);
        }
        if self.features.source.chip::<B>().follows_format {
            self.tell_chip()?;
            self.pause(SETTLING);
        }
        Ok(())
    }

    /// Sends the chip all that the user has chosen for it.
    fn tell_chip(&mut self) -> Result<(), Error> {
        let told = (self.features.source.chip().tell)(self);
        self.capture.chip_is_stale = told.is_err();
        told
    }

    /// After a change of settings. A chip that sleeps is told when it wakes, and one that fails to
    /// answer is told again by the next call that needs it awake.
    pub(crate) fn update_chip(&mut self) -> Result<(), Error> {
        self.notice_reset();
        let told = match self.capture.power {
            Power::Awake => self.tell_chip(),
            _ => Ok(()),
        };
        self.capture.changed_at = Some(self.now());
        told
    }

    pub(super) fn why_no_frame(&mut self) -> Error {
        (self.features.source.chip().trouble)(self).unwrap_or(Error::Timeout("a frame"))
    }
}
