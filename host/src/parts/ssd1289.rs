//! An SSD1289.

use super::{lcd, SinkChip, SinkRules};
use crate::{Bus, DisplayFormat, Error, Lartvio, LcdChip};

const ENTRY_MODE: u16 = 0x11;
/// RGB565, down the chip's columns, from the right.
const TURNED: u16 = 0x6068;

pub const RULES: SinkRules = SinkRules {
    screen: |asked, _| lcd::screen(LcdChip::SSD1289, asked),
    programmable_timing: true,
    lcd: Some(LcdChip::SSD1289),
};

pub fn chip<B: Bus>() -> SinkChip<B> {
    SinkChip {
        start: |device, format| device.start_lcd(format, set_up),
        stop: Lartvio::stop_lcd,
    }
}

fn set_up<B: Bus>(device: &mut Lartvio<B>, format: DisplayFormat) -> Result<(), Error> {
    device.send_set_up()?;
    match LcdChip::SSD1289.is_turned(format.mode_or_standard()) {
        true => device.lcd_command(ENTRY_MODE, &[TURNED]),
        false => Ok(()),
    }
}
