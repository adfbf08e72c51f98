//! An MD050SD.

use super::{lcd, SinkChip, SinkRules};
use crate::{Bus, Lartvio, LcdChip};

pub const RULES: SinkRules = SinkRules {
    screen: |asked, _| lcd::screen(LcdChip::MD050SD, asked),
    programmable_timing: true,
    lcd: Some(LcdChip::MD050SD),
};

pub fn chip<B: Bus>() -> SinkChip<B> {
    SinkChip {
        start: |device, format| device.start_lcd(format, |device, _| device.send_set_up()),
        stop: Lartvio::stop_lcd,
    }
}
