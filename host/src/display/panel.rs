//! How a panel wants its pixels and its power.

use crate::error::{check_range, need};
use crate::{Error, SinkKind};
use core::time::Duration;
use lartvio_regmap::field;
use lartvio_regmap::limit::*;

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
    pub const USUAL: Self = Self::of_micros([PANEL_POWER_US, PANEL_BACKLIGHT_US, PANEL_OFF_US]);
    /// For simulation: 100, 200 and 300 us.
    pub const BRIEF: Self = Self::of_micros([100, 200, 300]);

    const fn of_micros([power, backlight, off]: [u32; 3]) -> Self {
        Self {
            power: Duration::from_micros(power as u64),
            backlight: Duration::from_micros(backlight as u64),
            off: Duration::from_micros(off as u64),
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
            pwm_hz: PANEL_PWM_HZ,
            waits: PanelWaits::USUAL,
        }
    }
}

impl PanelOptions {
    /// Refuses what this sink would ignore.
    pub(crate) fn check(self, sink: SinkKind) -> Result<(), Error> {
        let (is_rgb, is_lvds) = (sink == SinkKind::Rgb, sink == SinkKind::Lvds);
        let is_parallel = is_rgb || sink == SinkKind::Ssd1963;
        need(
            !self.bits_18 || is_parallel || is_lvds,
            "panel to send 18 bits to",
        )?;
        need(!self.jeida || is_lvds, "LVDS sink to send in JEIDA's order")?;
        need(
            !self.falling_edge || is_parallel,
            "RGB sink or SSD1963 to set the clock edge of",
        )?;
        need(
            !self.de_low || is_rgb,
            "RGB sink to set the polarity of DE for",
        )?;
        check_range(
            "the backlight's PWM, in Hz,",
            self.pwm_hz,
            MIN_PWM_HZ,
            MAX_PWM_HZ,
        )
    }

    /// The register `BACKLIGHT`.
    pub(crate) fn backlight(self, level: u8, bus_hz: u32) -> u32 {
        let (level, steps_a_second) = (u32::from(level), 256 * self.pwm_hz);
        let step = bus_hz.saturating_add(steps_a_second / 2) / steps_a_second;
        let step = step.saturating_sub(1).min(field::BACKLIGHT_STEP.max());
        field::BACKLIGHT_LEVEL.put(level + level / 128) | field::BACKLIGHT_STEP.put(step)
    }

    pub(crate) fn register(self) -> u32 {
        field::PANEL_18_BITS.put(self.bits_18.into())
            | field::PANEL_DITHER.put(self.dither.into())
            | field::PANEL_JEIDA.put(self.jeida.into())
            | field::PANEL_FALLING_EDGE.put(self.falling_edge.into())
            | field::PANEL_DE_LOW.put(self.de_low.into())
    }
}
