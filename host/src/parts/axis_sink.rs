//! AXI4-Stream video, going out. Its mode gives the frames' size, and the rate that memory must keep up with.

pub use super::screen::RULES;

use super::SinkChip;
use crate::Bus;
use lartvio_regmap::field;

pub fn chip<B: Bus>() -> SinkChip<B> {
    SinkChip {
        start: |device, format| {
            device.write_mode(format.mode_or_standard(), 0);
            device.switch(&[field::DISPLAY_AWAKE], true)
        },
        stop: |device| device.switch_off(&[field::DISPLAY_AWAKE]),
    }
}
