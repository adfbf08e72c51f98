//! Panels on an 8080 bus: reset, the host's writes, set-up and clearing.

use super::screen::marks;
use crate::error::require;
use crate::hardware::Hardware;
use crate::memory::check_segment;
use crate::streams::{micros, Streams};
use crate::{AxisTiming, Bus, DisplayFormat, Error, Segment, SinkKind, VideoMode};
use lartvio_regmap::chips::lcd::*;
use lartvio_regmap::limit::MIN_BUS_HZ;
use lartvio_regmap::wait::{LCD_WRITE_NS, PAUSE_STEP_US, UPDATE_TIMEOUT_US};
use lartvio_regmap::{field, offset, Channel, Field, CLOCKS_PER_TICK, PAGE_BYTES};

pub fn shadow_bytes(chip: LcdChip) -> u32 {
    LcdChip::shadow_bytes(chip.largest[0], chip.largest[1])
}

fn check_runs(hw: &mut Hardware<impl Bus>) -> Result<(), Error> {
    hw.notice_reset();
    require(hw.is_on(field::ENCODER_RUN), Error::CoreReset)
}

fn await_clear(
    streams: &mut Streams<impl Bus>,
    busy: Field,
    what: &'static str,
) -> Result<(), Error> {
    for _ in 0..UPDATE_TIMEOUT_US / PAUSE_STEP_US {
        if streams.hw.get(busy) == 0 {
            return Ok(());
        }
        streams.pause(micros(PAUSE_STEP_US));
        check_runs(&mut streams.hw)?;
    }
    Err(Error::Timeout(what))
}

fn send(streams: &mut Streams<impl Bus>, commands: &[(u16, &[u16])]) -> Result<(), Error> {
    for (command, data) in commands {
        for (n, word) in [command].into_iter().chain(*data).enumerate() {
            check_runs(&mut streams.hw)?;
            let write =
                field::LCD_IS_DATA.put((n > 0).into()) | field::LCD_WORD.put((*word).into());
            streams
                .hw
                .bus
                .write(offset::LCD_WRITE, write | field::LCD_SEND.put(1));
            streams.hw.bus.delay_ns(LCD_WRITE_NS);
            await_clear(streams, field::LCD_WRITING, "the panel's bus")?;
        }
    }
    Ok(())
}

pub fn send_between_updates(
    streams: &mut Streams<impl Bus>,
    command: u16,
    data: &[u16],
) -> Result<(), Error> {
    streams.hw.switch(&[field::LCD_HOLD], true)?;
    streams.hw.bus.delay_ns(LCD_WRITE_NS);
    let held = await_clear(streams, field::LCD_UPDATING, "the panel's update");
    let sent = held.and_then(|()| send(streams, &[(command, data)]));
    streams.hw.switch_off(&[field::LCD_HOLD]);
    sent
}

/// To a panel that takes it as a command.
pub fn send_backlight(streams: &mut Streams<impl Bus>, level: u8) -> Result<(), Error> {
    let level = u16::from(level);
    match streams.hw.features.sink {
        // At 218 Hz, on, and in the host's hands. A module's backlight is wired to this or to the pin.
        Some(SinkKind::Ssd1963) => {
            send_between_updates(streams, SSD1963_PWM, &[6, level, 1, 0xFF, 0, 0])
        }
        // The dimmest level is still lit.
        Some(SinkKind::Md050sd) => send_between_updates(
            streams,
            MD050SD_BACKLIGHT,
            &[(level * MD050SD_BRIGHTEST).div_ceil(255)],
        ),
        _ => Ok(()),
    }
}

fn write_timing(
    hw: &mut Hardware<impl Bus>,
    timing: WriteTiming,
    mode: VideoMode,
) -> Result<(), Error> {
    let hz = hw.bus.clock_hz();
    let [low, high] = timing.clocks(hz);
    let most = field::LCD_STROBE_CLOCKS.max();
    if low.max(high) > most {
        let ns = timing.low.max(timing.high) + WriteTiming::MARGIN_NS;
        let max = most.saturating_mul(1_000_000_000 / ns);
        let min = MIN_BUS_HZ;
        return Err(Error::BusClock { hz, min, max });
    }
    let is_turned = hw.features.lcd().is_some_and(|chip| chip.is_turned(mode));
    let clocks = u64::from(mode.frame_clocks()) * u64::from(hz) / u64::from(mode.pixel_hz);
    let period = (clocks / u64::from(CLOCKS_PER_TICK)).min(field::LCD_PERIOD.max().into());
    hw.bus.write(
        offset::LCD_TIMING,
        field::LCD_STROBE_CLOCKS.put(low - 1)
            | field::LCD_REST_CLOCKS.put(high - 2)
            | field::LCD_TURNED.put(is_turned.into())
            | field::LCD_PERIOD.put(period as u32),
    );
    Ok(())
}

fn bytes(value: u32) -> [u16; 2] {
    [value as u16 >> 8, value as u16 & 0xFF]
}

/// The total, the start of the picture after sync begins, the pulse, and zeros for where that lies.
fn period(axis: AxisTiming) -> [u16; 8] {
    let ([a, b], [c, d]) = (bytes(axis.total() - 1), bytes(axis.sync + axis.back));
    [a, b, c, d, axis.sync as u16 - 1, 0, 0, 0]
}

/// Its PLL, and the raster that it makes for its panel.
fn prepare_ssd1963(streams: &mut Streams<impl Bus>, format: DisplayFormat) -> Result<(), Error> {
    let mode = format.mode_or_standard();
    write_timing(&mut streams.hw, SSD1963_SLOW, mode)?;
    send(streams, SSD1963_PLL_ON)?;
    streams.pause(micros(SSD1963_PLL_LOCK_US.into()));
    send(streams, SSD1963_PLL_IN_USE)?;
    streams.pause(format.panel.waits.power);
    write_timing(&mut streams.hw, LcdChip::SSD1963.timing, mode)?;
    let step =
        ((u64::from(mode.pixel_hz) << 20) / (1_000_000 * u64::from(SSD1963_PLL_MHZ))) as u32 - 1;
    let signals = u16::from(!format.panel.bits_18) << 5
        | u16::from(format.panel.falling_edge) << 2
        | u16::from(mode.across.sync_high) << 1
        | u16::from(mode.down.sync_high);
    let [[middle, low], [a, b], [c, d]] = [step, mode.width() - 1, mode.height() - 1].map(bytes);
    let commands: [(u16, &[u16]); 4] = [
        (SSD1963_PIXEL_CLOCK, &[(step >> 16) as u16, middle, low]),
        (SSD1963_PANEL, &[signals, 0, a, b, c, d, 0]),
        (SSD1963_LINE, &period(mode.across)),
        (SSD1963_FRAME, &period(mode.down)[..7]),
    ];
    send(streams, &commands)
}

/// Reset, set-up, and a first whole frame.
pub fn start(
    streams: &mut Streams<impl Bus>,
    chip: LcdChip,
    format: DisplayFormat,
    shadow: Option<Segment>,
) -> Result<(), Error> {
    let (mode, bytes) = (format.mode_or_standard(), shadow_bytes(chip));
    let shadow = shadow.ok_or(Error::OutOfMemory { bytes })?;
    check_segment(&streams.hw, shadow, PAGE_BYTES)?;
    // An update that a reset has cut short may still be ending.
    streams.hw.wait_until_clear(field::DISPLAY_BUSY)?;
    streams.hw.switch(&[field::LCD_HOLD], true)?;
    streams.pause(format.panel.waits.backlight);
    streams
        .hw
        .switch_on_after(field::LCD_HOLD, field::ENCODER_RUN)?;
    streams.pause(format.panel.waits.backlight);
    let (bus, page) = (&mut streams.hw.bus, Channel::SHADOW);
    bus.write(offset::SCREEN_COLUMNS, marks(mode.across)[0]);
    bus.write(offset::SCREEN_ROWS, marks(mode.down)[0]);
    bus.write(page.offset(offset::CHANNEL_START0), shadow.address);
    bus.write(page.offset(offset::CHANNEL_LIMIT), shadow.address + bytes);
    write_timing(&mut streams.hw, chip.timing, mode)?;
    if chip == LcdChip::SSD1963 {
        prepare_ssd1963(streams, format)?;
    }
    send(streams, chip.set_up)?;
    if chip.is_turned(mode) {
        send(streams, &[(SSD1289_ENTRY_MODE, &[SSD1289_TURNED])])?;
    }
    streams
        .hw
        .switch_on_after(field::ENCODER_RUN, field::DISPLAY_AWAKE)?;
    streams.hw.switch(&[field::LCD_HOLD], false)?;
    await_clear(streams, field::LCD_STALE, "the panel to be cleared")
}

pub fn stop(streams: &mut Streams<impl Bus>, chip: LcdChip) {
    let hw = &mut streams.hw;
    if !hw.is_on(field::ENCODER_RUN) && !hw.is_on(field::LCD_HOLD) {
        return;
    }
    let was_awake = hw.is_on(field::DISPLAY_AWAKE);
    // A driver that is being dropped has not stopped its stream.
    hw.switch_off(&[
        field::BACKLIGHT_ON,
        field::DISPLAY_AWAKE,
        field::DISPLAY_ENABLE,
    ]);
    // If memory holds a burst up, the reset pin must do. The shadow stays the core's.
    if hw.wait_until_clear(field::DISPLAY_BUSY).is_ok() && was_awake && !chip.backlight_pin {
        let _ = send(streams, &[(MD050SD_BACKLIGHT, &[0])]);
    }
    streams
        .hw
        .switch_off(&[field::ENCODER_RUN, field::LCD_HOLD]);
}
