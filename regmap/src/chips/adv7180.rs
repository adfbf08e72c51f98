//! The ADV7180 video decoder.

use super::decoder::{ControlRegisters, Decoder, Status, LACKING};
use crate::{Chip, Step};

/// It needs 5 ms after reset.
const CHIP: Chip = Chip {
    deaf_ms: 10,
    ..Chip::new("ADV7180", &[0x20, 0x21], &SET_UP)
};

/// It has no soft reset, whose write the chip does not acknowledge.
const SET_UP: [Step; 4] = [
    // Each revision has other low bits.
    Step::ExpectBits(0x11, 0xF8, 0x18),
    // Powered up.
    Step::Set(0x0F, 0x04),
    // BT.656, with the timing of its fourth edition.
    Step::Set(0x04, 0xC5),
    Step::Set(0xE6, 0x4F),
];

/// Its hue turns the other way, by up to 90 degrees.
#[rustfmt::skip]
pub const DECODER: Decoder = Decoder {
    chip: &CHIP,
    status: Status { register: 0x10, mask: 0x01, locked: 0x01, lost: 0x02, standard_register: 0x10, standard_shift: 4, sixty_hz: 0x8F8F },
    input_registers: [0x00, 0],
    inputs: [[0, 0], [1, 0], [2, 0], [3, 0], [6, 0], [7, 0]],
    colour_register: 0x00,
    colours: [0x00, 0x60, 0x70, LACKING, 0xC0, 0xB0, LACKING, 0x40, 0xE0, 0x50],
    controls: ControlRegisters { indices: [0x0A, 0x08, 0x0B, 0xE3, 0xE4], nominal: [0, 0x80, 0x80], hue_steps: -2 },
};
