//! The SAA7113 video decoder.

use super::decoder::{ControlRegisters, Decoder, Status};
use crate::{Chip, Step};

/// After power-on it may ignore I2C for 200 ms.
const CHIP: Chip = Chip {
    deaf_ms: 250,
    ..Chip::new("SAA7113", &[0x25, 0x24], &[Step::Write(&SET_UP)])
};

/// Amplifier and anti-alias filter on.
const FUSE: u8 = 0xC0;
/// The modes with luminance on AI11 or AI12, and chroma with the same gain on AI21 or AI22.
const S_VIDEO: u8 = FUSE | 8;
/// Register 09 with the chroma trap, and without: S-Video's luminance has no subcarrier.
const TRAP: u8 = 0x01;
const NO_TRAP: u8 = 0x81;

/// Registers 01 to 17, whose reset values are undefined: the data sheet's start values, with automatic
/// 50/60 Hz and BT.656 output. Register 12 puts vertical and horizontal lock on both RTS pins, for `dec_lock`.
const SET_UP: [u8; 24] = [
    0x01, 0x08, FUSE, 0x33, 0x00, 0x00, 0xE9, 0x0D, 0x98, TRAP, 0x80, 0x47, 0x40, 0x00, 0x01, 0x2A,
    0x00, 0x0C, 0x44, 0x00, 0x00, 0x00, 0x00, 0x00,
];

/// A code of the field CSTD has one meaning at 50 Hz and another at 60.
#[rustfmt::skip]
pub const DECODER: Decoder = Decoder {
    chip: &CHIP,
    status: Status { register: 0x1F, mask: 0x40, locked: 0, lost: 0, standard_register: 0x1F, standard_shift: 5, sixty_hz: 0xAA },
    input_registers: [0x02, 0x09],
    inputs: [[FUSE, TRAP], [FUSE | 1, TRAP], [FUSE | 2, TRAP], [FUSE | 3, TRAP], [S_VIDEO, NO_TRAP], [S_VIDEO | 1, NO_TRAP]],
    colour_register: 0x0E,
    colours: [0x01, 0x11, 0x21, 0x11, 0x21, 0x31, 0x31, 0x41, 0x51, 0x01],
    controls: ControlRegisters { indices: [0x0A, 0x0B, 0x0D, 0x0C, 0], nominal: [0x80, 0x47, 0x40], hue_steps: 1 },
};
