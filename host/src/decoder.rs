//! What a BT.656 decoder says of its signal.

use crate::hardware::Hardware;
use crate::link::Link;
use crate::{Bus, Error};
use core::time::Duration;
use lartvio_regmap::chips::decoder::Decoder;
use lartvio_regmap::wait::CHIP_POLL_US;

pub struct DecoderWatch {
    link: Link,
    facts: &'static Decoder,
    asked_at: Duration,
    /// It has said each time since then that it was locked, and had stayed so.
    locked_since: Option<Duration>,
}

impl DecoderWatch {
    pub fn new(link: Link, facts: &'static Decoder) -> Self {
        Self {
            link,
            facts,
            asked_at: Duration::ZERO,
            locked_since: None,
        }
    }

    /// Gives its status, if it is locked.
    fn ask(&mut self, hw: &mut Hardware<impl Bus>) -> Result<Option<u8>, Error> {
        let (facts, before) = (self.facts.status, self.locked_since.take());
        let status = self.link.read(&mut hw.bus, facts.register);
        self.asked_at = hw.now();
        let status = Some(status?).filter(|status| status & facts.mask == facts.locked);
        self.locked_since = status.map(|status| {
            before
                .filter(|_| status & facts.lost == 0)
                .unwrap_or(self.asked_at)
        });
        Ok(status)
    }

    /// Whether its signal has 525 lines, if it is locked.
    pub fn is_sixty_hz(&mut self, hw: &mut Hardware<impl Bus>) -> Result<Option<bool>, Error> {
        let (facts, Some(mut code)) = (self.facts.status, self.ask(hw)?) else {
            return Ok(None);
        };
        if facts.standard_register != facts.register {
            code = self.link.read(&mut hw.bus, facts.standard_register)?;
        }
        Ok(Some(
            facts.sixty_hz >> (code >> facts.standard_shift & 15) & 1 == 1,
        ))
    }

    /// Whether it has been making frames up at any time since then. With a lock pin, the core knows that itself.
    pub fn was_unlocked(&mut self, hw: &mut Hardware<impl Bus>, since: Duration) -> bool {
        !self.facts.has_lock_pin()
            && (self.ask(hw).is_err() || self.locked_since.is_none_or(|locked| locked > since))
    }

    /// Looks for its lock now and then, so that the first frame after that counts.
    pub fn poll(&mut self, hw: &mut Hardware<impl Bus>) {
        let due = self.asked_at + Duration::from_micros(CHIP_POLL_US.into());
        if self.locked_since.is_none() && hw.last_reading() >= due {
            self.was_unlocked(hw, due);
        }
    }
}
