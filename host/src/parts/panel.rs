//! What both kinds of panel share: their options, power sequence and backlight.

use super::SinkChip;
use crate::error::check_range;
use crate::{Bus, DisplayFormat, Error, Lartvio, SinkKind};
use core::time::Duration;
use lartvio_regmap::{field, offset};

/// A panel's power sequence, from its data sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PanelWaits {
    /// From power to the first signals, and from the last signals to power off. An SSD1963 gets
    /// this long after its soft reset.
    pub power: Duration,
    /// From the first signals to the backlight, and from its going out to the last signals. An 8080
    /// panel is held in reset this long, and then given as long again.
    pub backlight: Duration,
    /// The least time without power. The driver waits this long before every start.
    pub off: Duration,
}

impl PanelWaits {
    /// Enough for most panels: 10, 200 and 500 ms.
    pub const USUAL: Self = Self::of_micros([10_000, 200_000, 500_000]);
    /// For simulation: 100, 200 and 300 us.
    pub const BRIEF: Self = Self::of_micros([100, 200, 300]);

    const fn of_micros([power, backlight, off]: [u64; 3]) -> Self {
        Self {
            power: Duration::from_micros(power),
            backlight: Duration::from_micros(backlight),
            off: Duration::from_micros(off),
        }
    }
}

/// How an RGB or LVDS panel wants its pixels. Its sync polarities are in its mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PanelOptions {
    /// Six bits a colour: the top six of the RGB pins, three LVDS lanes, or an SSD1963's 18-bit panel.
    pub bits_18: bool,
    /// With 18 bits, make the levels between from a 2x2 pattern. It is on unless you clear it.
    pub dither: bool,
    /// LVDS: JEIDA's order, not VESA's.
    pub jeida: bool,
    /// RGB, or an SSD1963's panel: it samples as its clock falls, not as it rises.
    pub falling_edge: bool,
    /// RGB: DE is active low.
    pub de_low: bool,
    /// Of the backlight's PWM, from 100 to 50,000.
    pub pwm_hz: u32,
    /// Its power sequence.
    pub waits: PanelWaits,
}

impl Default for PanelOptions {
    fn default() -> Self {
        Self {
            bits_18: false,
            dither: true,
            jeida: false,
            falling_edge: false,
            de_low: false,
            pwm_hz: 1_000,
            waits: PanelWaits::USUAL,
        }
    }
}

impl PanelOptions {
    /// Refuses what this sink would ignore.
    pub(crate) fn check(self, sink: SinkKind) -> Result<(), Error> {
        let (is_rgb, is_lvds) = (sink == SinkKind::Rgb, sink == SinkKind::Lvds);
        let is_parallel = is_rgb || sink == SinkKind::Ssd1963;
        let lacks = [
            (
                self.bits_18 && !is_parallel && !is_lvds,
                "panel to send 18 bits to",
            ),
            (self.jeida && !is_lvds, "LVDS sink to send in JEIDA's order"),
            (
                self.falling_edge && !is_parallel,
                "RGB sink or SSD1963 to set the clock edge of",
            ),
            (
                self.de_low && !is_rgb,
                "RGB sink to set the polarity of DE for",
            ),
        ];
        match lacks.into_iter().find(|(applies, _)| *applies) {
            Some((_, what)) => Err(Error::NotBuilt(what)),
            None => check_range(
                "the backlight's PWM, in Hz,",
                self.pwm_hz as i32,
                100,
                50_000,
            ),
        }
    }

    fn register(self) -> u32 {
        field::PANEL_18_BITS.put(self.bits_18.into())
            | field::PANEL_DITHER.put(self.dither.into())
            | field::PANEL_JEIDA.put(self.jeida.into())
            | field::PANEL_FALLING_EDGE.put(self.falling_edge.into())
            | field::PANEL_DE_LOW.put(self.de_low.into())
    }
}

pub fn chip<B: Bus>() -> SinkChip<B> {
    SinkChip {
        start: Lartvio::start_panel,
        stop: Lartvio::stop_panel,
    }
}

impl<B: Bus> Lartvio<B> {
    /// Sets a panel's brightness, from 0 for dark to 255 for always on, which it is at first. It
    /// lasts through sleep.
    pub fn set_backlight(&mut self, level: u8) -> Result<(), Error> {
        let lcd = self.lcd();
        if lcd.is_none() && !matches!(self.features.sink, Some(SinkKind::Rgb | SinkKind::Lvds)) {
            return Err(Error::NotBuilt("panel with a backlight"));
        }
        self.display.dimmed_by = !level;
        if lcd.is_none_or(|chip| chip.backlight_pin) {
            self.write_backlight();
        }
        lcd.map_or(Ok(()), |_| self.tell_backlight())
    }

    fn panel(&self) -> PanelOptions {
        self.display
            .format()
            .map(|format| format.panel)
            .unwrap_or_default()
    }

    pub(super) fn write_backlight(&mut self) {
        let level = u32::from(!self.display.dimmed_by);
        let steps_a_second = 256 * self.panel().pwm_hz;
        let step = self.bus.clock_hz().saturating_add(steps_a_second / 2) / steps_a_second;
        let step = step.saturating_sub(1).min(field::BACKLIGHT_STEP.max());
        self.bus.write(
            offset::BACKLIGHT,
            field::BACKLIGHT_LEVEL.put(level + level / 128) | field::BACKLIGHT_STEP.put(step),
        );
    }

    fn start_panel(&mut self, format: DisplayFormat) -> Result<(), Error> {
        let waits = format.panel.waits;
        // A reset, or another driver, may have only just cut it off.
        self.pause(waits.off);
        self.switch(&[field::PANEL_POWER], true)?;
        self.prepare_screen(format, format.panel.register())?;
        self.pause(waits.power);
        self.switch_on_after(field::PANEL_POWER, field::DISPLAY_AWAKE)?;
        self.pause(waits.backlight);
        self.write_backlight();
        self.switch_on_after(field::DISPLAY_AWAKE, field::BACKLIGHT_ON)
    }

    /// Fails if a reset during the wait has undone the step before.
    pub(super) fn switch_on_after(
        &mut self,
        earlier: lartvio_regmap::Field,
        next: lartvio_regmap::Field,
    ) -> Result<(), Error> {
        match self.switches.is_on(earlier) {
            false => Err(Error::CoreReset),
            true => self.switch(&[next], true),
        }
    }

    fn stop_panel(&mut self) {
        let waits = self.panel().waits;
        if self.switches.is_on(field::BACKLIGHT_ON) {
            self.switch_off(&[field::BACKLIGHT_ON]);
            self.pause(waits.backlight);
        }
        self.stop_screen();
        if self.switches.is_on(field::PANEL_POWER) {
            self.pause(waits.power);
            self.switch_off(&[field::PANEL_POWER]);
        }
    }
}
