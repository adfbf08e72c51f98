//! A panel's power sequence, and its backlight.

use crate::verilator::Pin;
use crate::{Log, Time, US};
use lartvio_host::PanelWaits;

/// Steps this close together are one cut of everything, as by a reset, which no rule forbids.
const AT_ONCE: Time = US;
/// Glass that is not scanned fades to white, which the backlight must not show.
const LIT_WITHOUT_CLOCK: Time = 100 * US;

/// Reports signals without power, light without signals or without their clock, and each wait that is too short.
pub struct PanelSupply {
    waits: PanelWaits,
    /// Since when each has been on.
    power: Option<Time>,
    signals: Option<Time>,
    light: Option<Time>,
    /// When each last went off.
    power_ended: Option<Time>,
    signals_ended: Option<Time>,
    light_ended: Option<Time>,
    /// The backlight's last rise, and the period and high time that it ended.
    last_rise: Option<Time>,
    pwm: Option<(Time, Time)>,
}

impl PanelSupply {
    /// `panel_power` and `panel_backlight`.
    pub(crate) const PINS: usize = 2;

    /// One that has long been off.
    pub fn new(waits: PanelWaits) -> Self {
        Self {
            waits,
            power: None,
            signals: None,
            light: None,
            power_ended: None,
            signals_ended: None,
            light_ended: None,
            last_rise: None,
            pwm: None,
        }
    }

    /// Whether the supply is on, and whether the backlight is at this moment.
    pub fn levels(&self) -> [bool; 2] {
        [self.power.is_some(), self.light.is_some()]
    }

    /// The backlight's last whole period, and how long it was on in that.
    pub fn pwm(&self) -> Option<(Time, Time)> {
        self.pwm
    }

    fn check(
        log: &mut Log,
        rule: &'static str,
        since: Option<Time>,
        now: Time,
        wait: std::time::Duration,
    ) {
        if let Some(since) = since {
            log.at_least(rule, since, now, wait.as_nanos() as u64);
        }
    }

    #[inline]
    pub(crate) fn signals_are_on(&mut self, now: Time, log: &mut Log) {
        if self.signals.is_none() {
            self.signals = Some(now);
            Self::check(
                log,
                "panel power to signals",
                self.power.or(Some(now)),
                now,
                self.waits.power,
            );
        }
    }

    /// Its clock has had no edge between these times.
    #[cold]
    pub(crate) fn clock_was_stopped(&self, since: Time, now: Time, log: &mut Log) {
        let lit_until = self.light.map(|_| now).or(self.light_ended);
        if lit_until.is_some_and(|until| until > since + LIT_WITHOUT_CLOCK) {
            log.report(
                "panel backlight without clock",
                now,
                "on",
                "off within 100 us",
            );
        }
    }

    /// Takes its two pins, and whether any signal pin is high.
    pub fn follow(&mut self, now: Time, pins: &[Pin], driven: bool, log: &mut Log) {
        let (powered, lit) = (pins[0].high(), pins[1].high());
        if driven {
            self.signals_are_on(now, log);
        } else if self.signals.take().is_some() {
            self.signals_ended = Some(now);
        }
        if lit && self.light.is_none() {
            Self::check(
                log,
                "panel signals to backlight",
                self.signals.or(Some(now)),
                now,
                self.waits.backlight,
            );
            let last = self.last_rise.replace(now).zip(self.light_ended);
            (self.light, self.pwm) = (
                Some(now),
                last.map(|(rose, fell)| (now - rose, fell - rose)),
            );
        } else if !lit && self.light.take().is_some() {
            self.light_ended = Some(now);
        }
        if powered && self.power.is_none() {
            Self::check(log, "panel off time", self.power_ended, now, self.waits.off);
            self.power = Some(now);
        } else if !powered && self.power.take().is_some() {
            self.power_ended = Some(now);
            if let Some(dark) = self
                .signals_ended
                .take()
                .filter(|dark| now > dark + AT_ONCE)
            {
                Self::check(
                    log,
                    "panel backlight to signals off",
                    self.light_ended,
                    dark,
                    self.waits.backlight,
                );
                Self::check(
                    log,
                    "panel signals off to power off",
                    Some(dark),
                    now,
                    self.waits.power,
                );
            }
        }
        if !powered && (driven || lit) {
            log.report("panel without power", now, "a pin is high", "all low");
        }
    }
}
