//! What the panels on an 8080 bus share: reset, the host's writes, clearing, and the shadow.

use super::{screen, Screen};
use crate::switches::Power;
use crate::{Bus, DisplayFormat, Error, Lartvio, LcdChip, Segment, SinkKind, Size, VideoMode};
use core::time::Duration;
use lartvio_regmap::{field, offset, Channel, WriteTiming, CLOCKS_PER_TICK, PAGE_BYTES};

/// For a whole frame on the slowest panel, at a slow bus clock.
const UPDATE_TIMEOUT: Duration = Duration::from_secs(2);
/// The slowest write of the host's is over by then, at any usual bus clock.
const WRITE_NS: u32 = 1_000;
const POLL: Duration = Duration::from_micros(500);
/// The MD050SD's, and its brightest level.
const BACKLIGHT_COMMAND: u16 = 0x01;
const BRIGHTEST: u16 = 16;
/// The SSD1963's.
const PWM_COMMAND: u16 = 0xBE;

/// The panel waits for memory, so it asks no rate of the bus.
pub fn screen(chip: LcdChip, asked: &DisplayFormat) -> Result<Screen, Error> {
    let mode = asked.mode_or_standard();
    match chip.objection(mode) {
        Some(why) => Err(Error::Mode { mode, why }),
        None => Ok(Screen {
            size: Size::of_mode(mode),
            smallest: Size::new(1, 1),
            lines_a_second: 0,
        }),
    }
}

type SetUp<B> = fn(&mut Lartvio<B>, DisplayFormat) -> Result<(), Error>;

impl<B: Bus> Lartvio<B> {
    pub(crate) fn lcd(&self) -> Option<LcdChip> {
        self.features.sink?.rules().lcd
    }

    fn need_lcd(&self) -> Result<LcdChip, Error> {
        self.lcd().ok_or(Error::NotBuilt("panel on an 8080 bus"))
    }

    /// Before the user can take the memory. A region that is too small fails when the panel wakes.
    pub(crate) fn reserve_shadow(&mut self) {
        self.display.shadow = self.lcd().and_then(|chip| {
            let bytes = LcdChip::shadow_bytes(chip.largest[0], chip.largest[1]);
            let address = self.allocator.allocate(bytes, PAGE_BYTES).ok()?;
            Some(Segment { address, bytes })
        });
    }

    /// Where the core keeps what an 8080 panel holds. The driver takes it from the region as it
    /// opens, and the core writes there while the display is awake.
    pub fn panel_shadow(&self) -> Option<Segment> {
        self.display.shadow
    }

    /// Has an 8080 panel's next frame sent whole, as after interference on its bus.
    pub fn refresh_panel(&mut self) -> Result<(), Error> {
        self.need_lcd()?;
        self.notice_reset();
        self.display.power.check_awake()?;
        self.bus
            .write(offset::DISPLAY_COMMAND, field::LCD_REFRESH.put(1));
        Ok(())
    }

    /// Sends an 8080 panel a command of your own and its data, between two updates. It lasts until
    /// the display sleeps. If it changes the picture, [refresh](Self::refresh_panel) the panel.
    pub fn panel_command(&mut self, command: u16, data: &[u16]) -> Result<(), Error> {
        self.need_lcd()?;
        self.notice_reset();
        self.display.power.check_awake()?;
        self.command_between_updates(command, data)
    }

    fn command_between_updates(&mut self, command: u16, data: &[u16]) -> Result<(), Error> {
        self.switch(&[field::LCD_HOLD], true)?;
        self.bus.delay_ns(WRITE_NS);
        let sent = self
            .await_lcd(field::LCD_UPDATING, "the panel's update")
            .and_then(|()| self.lcd_command(command, data));
        self.switch_off(&[field::LCD_HOLD]);
        sent
    }

    pub(super) fn lcd_command(&mut self, command: u16, data: &[u16]) -> Result<(), Error> {
        self.lcd_write(field::LCD_WORD.put(command.into()))?;
        data.iter().try_for_each(|word| {
            self.lcd_write(field::LCD_IS_DATA.put(1) | field::LCD_WORD.put((*word).into()))
        })
    }

    fn lcd_write(&mut self, write: u32) -> Result<(), Error> {
        self.check_lcd_runs()?;
        self.bus
            .write(offset::LCD_WRITE, write | field::LCD_SEND.put(1));
        self.bus.delay_ns(WRITE_NS);
        self.await_lcd(field::LCD_WRITING, "the panel's bus")
    }

    fn check_lcd_runs(&mut self) -> Result<(), Error> {
        self.notice_reset();
        match self.switches.is_on(field::ENCODER_RUN) {
            false => Err(Error::CoreReset),
            true => Ok(()),
        }
    }

    fn await_lcd(&mut self, busy: lartvio_regmap::Field, what: &'static str) -> Result<(), Error> {
        for _ in 0..UPDATE_TIMEOUT.as_micros() / POLL.as_micros() {
            if self.is_clear(busy) {
                return Ok(());
            }
            self.pause(POLL);
            self.check_lcd_runs()?;
        }
        Err(Error::Timeout(what))
    }

    pub(super) fn write_lcd_timing(
        &mut self,
        timing: WriteTiming,
        mode: VideoMode,
    ) -> Result<(), Error> {
        let hz = self.bus.clock_hz();
        let [low, high] = timing.clocks(hz);
        let most = field::LCD_STROBE_CLOCKS.max();
        if low.max(high) > most {
            let ns = timing.low.max(timing.high) + WriteTiming::MARGIN_NS;
            let max = most.saturating_mul(1_000_000_000 / ns);
            let min = 1_000_000;
            return Err(Error::BusClock { hz, min, max });
        }
        let clocks = u64::from(mode.frame_clocks()) * u64::from(hz) / u64::from(mode.pixel_hz);
        let period = (clocks / u64::from(CLOCKS_PER_TICK)).min(field::LCD_PERIOD.max().into());
        self.bus.write(
            offset::LCD_TIMING,
            field::LCD_STROBE_CLOCKS.put(low - 1)
                | field::LCD_REST_CLOCKS.put(high - 2)
                | field::LCD_TURNED.put(self.need_lcd()?.is_turned(mode).into())
                | field::LCD_PERIOD.put(period as u32),
        );
        Ok(())
    }

    pub(super) fn send_set_up(&mut self) -> Result<(), Error> {
        let mut commands = self.need_lcd()?.set_up.iter();
        commands.try_for_each(|(command, data)| self.lcd_command(*command, data))
    }

    /// Reset, the chip's own `set_up`, a first whole frame, and only then the backlight.
    pub(super) fn start_lcd(
        &mut self,
        format: DisplayFormat,
        set_up: SetUp<B>,
    ) -> Result<(), Error> {
        let (chip, mode) = (self.need_lcd()?, format.mode_or_standard());
        let bytes = LcdChip::shadow_bytes(chip.largest[0], chip.largest[1]);
        let shadow = self.display.shadow.ok_or(Error::OutOfMemory { bytes })?;
        self.check_segment(shadow, PAGE_BYTES)?;
        // An update that a reset has cut short may still be ending.
        self.wait_until_clear(field::DISPLAY_BUSY)?;
        self.switch(&[field::LCD_HOLD], true)?;
        self.pause(format.panel.waits.backlight);
        self.switch_on_after(field::LCD_HOLD, field::ENCODER_RUN)?;
        self.pause(format.panel.waits.backlight);
        for (register, value) in [
            (offset::SCREEN_COLUMNS, screen::marks(mode.across)[0]),
            (offset::SCREEN_ROWS, screen::marks(mode.down)[0]),
            (
                Channel::SHADOW.offset(offset::CHANNEL_START0),
                shadow.address,
            ),
            (
                Channel::SHADOW.offset(offset::CHANNEL_LIMIT),
                shadow.address + shadow.bytes,
            ),
        ] {
            self.bus.write(register, value);
        }
        self.write_lcd_timing(chip.timing, mode)?;
        set_up(self, format)?;
        self.switch_on_after(field::ENCODER_RUN, field::DISPLAY_AWAKE)?;
        self.switch(&[field::LCD_HOLD], false)?;
        self.await_lcd(field::LCD_STALE, "the panel to be cleared")?;
        if chip.backlight_pin {
            self.write_backlight();
            self.switch_on_after(field::DISPLAY_AWAKE, field::BACKLIGHT_ON)?;
        }
        self.send_backlight()
    }

    fn send_backlight(&mut self) -> Result<(), Error> {
        let level = u16::from(!self.display.dimmed_by);
        match self.features.sink {
            // At 218 Hz, on, and in the host's hands. A module's backlight is wired to this or to the pin.
            Some(SinkKind::Ssd1963) => {
                self.command_between_updates(PWM_COMMAND, &[6, level, 1, 0xFF, 0, 0])
            }
            // The dimmest level is still lit.
            Some(SinkKind::Md050sd) => self
                .command_between_updates(BACKLIGHT_COMMAND, &[(level * BRIGHTEST).div_ceil(255)]),
            _ => Ok(()),
        }
    }

    /// To a panel that takes it as a command. One that sleeps is told as it wakes.
    pub(super) fn tell_backlight(&mut self) -> Result<(), Error> {
        self.notice_reset();
        match self.display.power {
            Power::Awake => self.send_backlight(),
            _ => Ok(()),
        }
    }

    pub(super) fn stop_lcd(&mut self) {
        if !self.switches.is_on(field::ENCODER_RUN) && !self.switches.is_on(field::LCD_HOLD) {
            return;
        }
        let was_awake = self.switches.is_on(field::DISPLAY_AWAKE);
        // A driver that is being dropped has not stopped its stream.
        self.switch_off(&[
            field::BACKLIGHT_ON,
            field::DISPLAY_AWAKE,
            field::DISPLAY_ENABLE,
        ]);
        // If memory holds a burst up, the reset pin must do. The shadow stays the core's.
        let has_ended = self.wait_until_clear(field::DISPLAY_BUSY).is_ok();
        if was_awake && has_ended && self.lcd().is_some_and(|chip| !chip.backlight_pin) {
            let _ = self.lcd_command(BACKLIGHT_COMMAND, &[0]);
        }
        self.switch_off(&[field::ENCODER_RUN, field::LCD_HOLD]);
    }
}
