//! The sink, of whatever kind: waking and sleeping.

use crate::switches::Power;
use crate::{Bus, Error, Lartvio};

impl<B: Bus> Lartvio<B> {
    /// Starts and sets up the sink. A stream that was on goes on, with its buffer and settings.
    pub fn wake_display(&mut self) -> Result<(), Error> {
        let plan = self.display.plan.ok_or(Error::NoFormat)?;
        self.notice_reset();
        if self.display.power != Power::Awake {
            self.await_display_halt()?;
            (plan.sink.chip().start)(self, plan.asked).inspect_err(|_| self.stop_sink())?;
            self.display.power = Power::Awake;
        }
        self.service_display();
        Ok(())
    }

    /// Puts the sink in reset with its clock off. The display asks for the bus no more.
    ///
    /// If memory holds a burst up for 100 ms this fails, and the stream goes on when it can.
    pub fn sleep_display(&mut self) -> Result<(), Error> {
        self.halt_display()?;
        // A panel's waits serve interrupts, which must not start the stream again.
        self.display.power = Power::Asleep;
        self.stop_sink();
        Ok(())
    }

    pub(crate) fn stop_sink(&mut self) {
        if let Some(sink) = self.features.sink {
            (sink.chip().stop)(self);
        }
    }
}
