//! The sink, of whatever kind: starting and stopping it, and its backlight.

pub mod lcd;
pub mod monitor;
pub mod screen;

use crate::hardware::Power;
use crate::streams::Streams;
use crate::{Bus, DisplayFormat, Error, MonitorSignal, PanelOptions, Segment, SinkKind, Timing};
use lartvio_regmap::chips::adv7171;
use lartvio_regmap::{field, offset};

#[derive(Default)]
pub struct Sink {
    /// How far the backlight is below 255.
    pub dimmed_by: u8,
    /// An 8080 panel's.
    pub shadow: Option<Segment>,
    /// A monitor's, as of the last start.
    pub signal: Option<MonitorSignal>,
}

fn panel_of(streams: &Streams<impl Bus>) -> PanelOptions {
    streams
        .display
        .plan
        .map(|plan| plan.asked.panel)
        .unwrap_or_default()
}

fn start_encoder(streams: &mut Streams<impl Bus>, format: DisplayFormat) -> Result<(), Error> {
    let is_slave = format.timing == Timing::EmbeddedCodes;
    let timing = field::DISPLAY_STANDARD.put(format.standard as u32)
        | field::EMBEDDED_CODES.put(is_slave.into())
        | field::HSYNC_TRIM.put(format.hsync_trim as u32);
    streams.hw.bus.write(offset::DISPLAY_TIMING, timing);
    streams.power_up(field::ENCODER_CLOCK, field::ENCODER_RUN, false)?;
    // The raster is listening before the encoder starts, so it catches the first VSYNC.
    streams.hw.switch(&[field::DISPLAY_AWAKE], true)?;
    let link = streams.find(&adv7171::CHIP)?;
    streams.play(link, adv7171::set_up(format.standard, is_slave))
}

impl Sink {
    pub fn start(
        &mut self,
        streams: &mut Streams<impl Bus>,
        kind: SinkKind,
        format: DisplayFormat,
    ) -> Result<(), Error> {
        let (hw, mode) = (&mut streams.hw, format.mode_or_standard());
        match (kind, kind.lcd(), format.own) {
            (_, Some(chip), _) => {
                lcd::start(streams, chip, format, self.shadow)?;
                if chip.backlight_pin {
                    self.light(streams)?;
                }
                return lcd::send_backlight(streams, !self.dimmed_by);
            }
            (SinkKind::Adv7171, ..) => return start_encoder(streams, format),
            (SinkKind::Rgb | SinkKind::Lvds, ..) => return self.start_panel(streams, format),
            (.., Some(own)) => hw.bus.write(offset::OWN_SINK, own.settings),
            (SinkKind::Axis, ..) => screen::write_mode(hw, mode, 0),
            _ => self.signal = Some(monitor::prepare(streams, kind, &format)?),
        }
        streams.hw.switch(&[field::DISPLAY_AWAKE], true)
    }

    fn start_panel(
        &self,
        streams: &mut Streams<impl Bus>,
        format: DisplayFormat,
    ) -> Result<(), Error> {
        let (mode, waits) = (format.mode_or_standard(), format.panel.waits);
        // A reset, or another driver, may have only just cut it off.
        streams.pause(waits.off);
        streams.hw.switch(&[field::PANEL_POWER], true)?;
        screen::prepare(&mut streams.hw, mode, format.panel.register())?;
        streams.pause(waits.power);
        streams
            .hw
            .switch_on_after(field::PANEL_POWER, field::DISPLAY_AWAKE)?;
        streams.pause(waits.backlight);
        self.light(streams)
    }

    fn light(&self, streams: &mut Streams<impl Bus>) -> Result<(), Error> {
        self.write_backlight(streams);
        streams
            .hw
            .switch_on_after(field::DISPLAY_AWAKE, field::BACKLIGHT_ON)
    }

    fn write_backlight(&self, streams: &mut Streams<impl Bus>) {
        let word = panel_of(streams).backlight(!self.dimmed_by, streams.hw.bus.clock_hz());
        streams.hw.bus.write(offset::BACKLIGHT, word);
    }

    /// A panel that takes it as a command, and sleeps, is told as it wakes.
    pub fn set_backlight(
        &mut self,
        streams: &mut Streams<impl Bus>,
        level: u8,
    ) -> Result<(), Error> {
        self.dimmed_by = !level;
        if streams
            .hw
            .features
            .lcd()
            .is_none_or(|chip| chip.backlight_pin)
        {
            self.write_backlight(streams);
        }
        streams.hw.notice_reset();
        match streams.hw.display.power {
            Power::Awake => lcd::send_backlight(streams, level),
            _ => Ok(()),
        }
    }
}

/// Each step is there only for a sink that has taken it.
pub fn stop(streams: &mut Streams<impl Bus>) {
    let waits = panel_of(streams).waits;
    if let Some(chip) = streams.hw.features.lcd() {
        return lcd::stop(streams, chip);
    }
    if streams.hw.is_on(field::BACKLIGHT_ON) {
        streams.hw.switch_off(&[field::BACKLIGHT_ON]);
        streams.pause(waits.backlight);
    }
    if streams.hw.features.sink == Some(SinkKind::Adv7171) {
        streams
            .hw
            .switch_off(&[field::DISPLAY_AWAKE, field::ENCODER_RUN]);
        // The raster's reset needs a few of the encoder's clocks.
        streams.hw.bus.delay_ns(1_000);
    }
    streams
        .hw
        .switch_off(&[field::DISPLAY_AWAKE, field::ENCODER_CLOCK]);
    if streams.hw.is_on(field::PANEL_POWER) {
        streams.pause(waits.power);
        streams.hw.switch_off(&[field::PANEL_POWER]);
    }
}
