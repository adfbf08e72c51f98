//! The SAA7113 video decoder.

use crate::i2c::Slave;
use crate::video::decoder::{Adjustment, DecoderChip, Reception, Settings};
use crate::video::{Camera, Decoder, Lines};
use crate::{Fault, Setup, SourceModel, Time};
use lartvio_host::chips::ColourStandard;

const INPUT: usize = 0x02;
const SYNC: usize = 0x08;
const BRIGHTNESS: usize = 0x0A;
const CHROMINANCE: usize = 0x0E;
const FORMAT: usize = 0x10;
const OUTPUT: usize = 0x11;
const RTS: usize = 0x12;
const STATUS: u8 = 0x1F;
/// Register 00 reads the version, and the digit of the name whose place was last written there.
const VERSION: u8 = 0x10;
const NAME: [u8; 6] = [0x1, 0xF, 0x7, 0x1, 0x1, 0x3];
/// Registers 01 to 13 and 15 to 17 have no known reset value, so all must be written.
const REQUIRED: u128 = 0xEF_FFFE;

pub fn fit(setup: &Setup) -> (Box<dyn SourceModel>, Slave) {
    (Decoder::fitted(Saa7113::BLANK, setup), Slave::new(0x25))
}

pub fn suffers(fault: Fault) -> bool {
    fault != Fault::DropSync
}

impl Decoder {
    /// An SAA7113 just out of reset, off any board.
    pub fn saa7113(lines: Lines, seed: u64) -> Self {
        Self::of(Saa7113::BLANK, lines, seed)
    }
}

struct Saa7113 {
    registers: [u8; 128],
    written: u128,
}

impl Saa7113 {
    const BLANK: Self = Self {
        registers: [0; 128],
        written: 0,
    };

    /// Whether CSTD names the camera's colour standard, by the data sheet's table.
    fn decodes(&self, camera: &Camera, sixty_hz: bool) -> bool {
        use ColourStandard::*;
        let chosen: &[ColourStandard] = match (self.registers[CHROMINANCE] >> 4 & 7, sixty_hz) {
            (0, false) => &[Usual],
            // They differ only in the level of black.
            (0 | 4, true) => &[Usual, NtscJapan],
            (1, false) => &[Ntsc443At50Hz],
            (1, true) => &[Pal60],
            (2, false) => &[PalN],
            (2, true) => &[Ntsc443],
            (3, false) => &[NtscN],
            (3, true) => &[PalM],
            (5, false) => &[Secam],
            _ => &[],
        };
        chosen.contains(&camera.colour_standard)
    }
}

impl DecoderChip for Saa7113 {
    fn pins(&self) -> &'static [&'static str] {
        &["dec_data", "dec_lock"]
    }

    fn answers_at(&self, _: Time) -> Option<Time> {
        None
    }

    fn reset(&mut self) {
        *self = Self::BLANK;
    }

    fn exists(&self, index: u8) -> bool {
        index <= 0x62
    }

    fn write(&mut self, index: u8, value: u8) -> bool {
        self.registers[usize::from(index)] = value;
        self.written |= 1 << index;
        false
    }

    fn read(&self, index: u8, signal: Reception<'_>) -> u8 {
        match index {
            0 => VERSION | NAME.get(usize::from(self.registers[0] & 15)).unwrap_or(&0),
            STATUS if signal.is_locked => {
                0x01 | u8::from(!signal.camera.progressive) << 7 | u8::from(signal.is_sixty_hz) << 5
            }
            // Until it has locked, its word on 50 or 60 Hz is a guess.
            STATUS => 0x40 | u8::from(signal.random.bool()) << 5,
            _ => self.registers[usize::from(index) % 128],
        }
    }

    fn settings(&self, camera: &Camera, is_sixty_hz: bool) -> Settings {
        let (r, mode) = (&self.registers, self.registers[INPUT] & 15);
        let signed = |n: usize| f64::from(r[BRIGHTNESS + n] as i8);
        Settings {
            // Standard BT.656, VPO and RTS enabled, and RTS1 not acting as an output enable.
            is_sending: self.written & REQUIRED == REQUIRED
                && r[FORMAT] >> 6 == 0
                && r[OUTPUT] & 0x0C == 0x0C
                && r[RTS] >> 4 != 0,
            // Modes 6 to 9 take luminance from input 0 or 1.
            input: if (6..=9).contains(&mode) {
                mode % 2
            } else {
                mode
            },
            is_s_video: mode >= 6,
            takes_rate: r[SYNC] & 0x80 != 0 || (r[SYNC] & 0x40 != 0) == is_sixty_hz,
            takes_colour: self.decodes(camera, is_sixty_hz),
            has_early_v: false,
            shows_lock: r[RTS] & 15 == 4,
            adjustment: Adjustment {
                brightness: f64::from(r[BRIGHTNESS]) - 128.0,
                contrast: signed(1) / 71.0,
                saturation: [signed(2) / 64.0; 2],
                hue: signed(3) / 256.0,
            },
            free_run: [0x80, 0x10, 0x80],
        }
    }
}
