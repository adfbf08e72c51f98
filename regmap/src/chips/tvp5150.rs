//! The TVP5150 video decoder.

use super::decoder::{ControlRegisters, Decoder, Status, LACKING};
use crate::{Chip, Step};

/// It needs 20 ms after power.
const CHIP: Chip = Chip {
    deaf_ms: 25,
    ..Chip::new("TVP5150", &[0x5C, 0x5D], &SET_UP)
};

const SET_UP: [Step; 5] = [
    Step::Expect(0x80, &[0x51, 0x50]),
    // It may find every standard.
    Step::Set(0x04, 0x00),
    // BT.656, with the timing of its fourth edition.
    Step::Set(0x0D, 0x47),
    Step::Set(0x30, 0x00),
    // The data pins, which are off after reset.
    Step::Set(0x03, 0x09),
];

/// Its lock on the colour burst is not asked for, since a monochrome signal has none.
#[rustfmt::skip]
pub const DECODER: Decoder = Decoder {
    chip: &CHIP,
    status: Status { register: 0x88, mask: 0x06, locked: 0x06, lost: 0x10, standard_register: 0x8C, standard_shift: 0, sixty_hz: 0x0222 },
    input_registers: [0x00, 0],
    inputs: [[0x00, 0], [0x02, 0], [LACKING, 0], [LACKING, 0], [0x01, 0], [LACKING, 0]],
    colour_register: 0x28,
    colours: [0x00, LACKING, 0x0A, LACKING, 0x08, 0x06, LACKING, 0x02, 0x0C, 0x02],
    controls: ControlRegisters { indices: [0x09, 0x0C, 0x0B, 0x0A, 0], nominal: [0x80; 3], hue_steps: 1 },
};
