//! An SSD1963 with a 10 MHz crystal. It makes the mode's raster for its panel.

use super::{lcd, SinkChip, SinkRules};
use crate::{AxisTiming, Bus, DisplayFormat, Error, Lartvio, LcdChip};
use core::time::Duration;
use lartvio_regmap::WriteTiming;

const SOFT_RESET: u16 = 0x01;
const PANEL: u16 = 0xB0;
const LINE: u16 = 0xB4;
const FRAME: u16 = 0xB6;
const PLL: u16 = 0xE0;
const PLL_FACTORS: u16 = 0xE2;
const PIXEL_CLOCK: u16 = 0xE6;

const PLL_HZ: u64 = 100_000_000;
const PLL_LOCK: Duration = Duration::from_micros(100);
/// Until the PLL takes over, each half of a write lasts a period and a half of the crystal.
const SLOW: WriteTiming = WriteTiming::new([150, 150, 300, 4, 1]);

pub const RULES: SinkRules = SinkRules {
    screen: |asked, _| lcd::screen(LcdChip::SSD1963, asked),
    programmable_timing: true,
    lcd: Some(LcdChip::SSD1963),
};

pub fn chip<B: Bus>() -> SinkChip<B> {
    SinkChip {
        start: |device, format| device.start_lcd(format, set_up),
        stop: Lartvio::stop_lcd,
    }
}

fn bytes(value: u32) -> [u16; 2] {
    [value as u16 >> 8, value as u16 & 0xFF]
}

/// The total, the start of the picture after sync begins, the pulse, and zeros for where that lies.
fn period(axis: AxisTiming) -> [u16; 8] {
    let ([a, b], [c, d]) = (bytes(axis.total() - 1), bytes(axis.sync + axis.back));
    [a, b, c, d, axis.sync as u16 - 1, 0, 0, 0]
}

fn set_up<B: Bus>(device: &mut Lartvio<B>, format: DisplayFormat) -> Result<(), Error> {
    let mode = format.mode_or_standard();
    device.write_lcd_timing(SLOW, mode)?;
    // Times 30, over 3.
    device.lcd_command(PLL_FACTORS, &[29, 2, 0x54])?;
    device.lcd_command(PLL, &[1])?;
    device.pause(PLL_LOCK);
    device.lcd_command(PLL, &[3])?;
    device.lcd_command(SOFT_RESET, &[])?;
    device.pause(format.panel.waits.power);
    device.write_lcd_timing(LcdChip::SSD1963.timing, mode)?;

    let step = ((u64::from(mode.pixel_hz) << 20) / PLL_HZ) as u32 - 1;
    let [middle, low] = bytes(step);
    device.lcd_command(PIXEL_CLOCK, &[(step >> 16) as u16, middle, low])?;
    let signals = u16::from(!format.panel.bits_18) << 5
        | u16::from(format.panel.falling_edge) << 2
        | u16::from(mode.across.sync_high) << 1
        | u16::from(mode.down.sync_high);
    let ([a, b], [c, d]) = (bytes(mode.width() - 1), bytes(mode.height() - 1));
    device.lcd_command(PANEL, &[signals, 0, a, b, c, d, 0])?;
    device.lcd_command(LINE, &period(mode.across))?;
    device.lcd_command(FRAME, &period(mode.down)[..7])?;
    device.send_set_up()
}
