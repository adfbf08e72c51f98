//! The ADV7180 video decoder. Its registers are as Linux's driver has them.

pub use super::saa7113::suffers;
use crate::i2c::Slave;
use crate::video::decoder::{Adjustment, DecoderChip, Reception, Settings};
use crate::video::{Camera, Decoder};
use crate::{Setup, SourceModel, Time, MS};
use lartvio_host::chips::ColourStandard::*;

const INPUT: usize = 0x00;
const OUTPUT: usize = 0x03;
const EXTENDED_OUTPUT: usize = 0x04;
const CONTRAST: usize = 0x08;
const BRIGHTNESS: usize = 0x0A;
const HUE: usize = 0x0B;
const PAGE: usize = 0x0E;
const POWER: usize = 0x0F;
const SATURATIONS: [usize; 2] = [0xE3, 0xE4];

#[rustfmt::skip]
const AFTER_RESET: [(usize, u8); 7] = [
    (OUTPUT, 0x0C), (EXTENDED_OUTPUT, 0x45), (0x07, 0x7F), (CONTRAST, 0x80), (SATURATIONS[0], 0x80), (SATURATIONS[1], 0x80), (0xE6, 0x04),
];

pub fn fit(setup: &Setup) -> (Box<dyn SourceModel>, Slave) {
    let revision = [0x1B, 0x1C, 0x1E][(setup.seed % 3) as usize];
    (
        Decoder::fitted(
            Adv7180 {
                registers: [0; 256],
                revision,
            },
            setup,
        ),
        Slave::new(0x20),
    )
}

struct Adv7180 {
    registers: [u8; 256],
    revision: u8,
}

/// As its status has it, and the values of the standard's field that name it.
fn code_of(camera: &Camera, is_sixty_hz: bool) -> Option<(u8, &'static [u8])> {
    match (camera.colour_standard, is_sixty_hz) {
        (Usual | NtscJapan | NtscM, true) => Some((0, &[0, 1, 2, 3, 4, 5])),
        (Ntsc443, true) => Some((1, &[0, 1, 2, 3, 7])),
        (PalM, true) => Some((2, &[0, 1, 2, 3, 10, 11])),
        (Pal60, true) => Some((3, &[0, 1, 2, 3, 6])),
        (Usual, false) => Some((4, &[0, 1, 2, 3, 8, 9])),
        (Secam, false) => Some((5, &[0, 1, 2, 3, 14, 15])),
        (PalN, false) => Some((6, &[0, 1, 2, 3, 12, 13])),
        _ => None,
    }
}

impl DecoderChip for Adv7180 {
    fn answers_at(&self, now: Time) -> Option<Time> {
        Some(now + 5 * MS)
    }

    fn reset(&mut self) {
        self.registers = [0; 256];
        AFTER_RESET
            .into_iter()
            .for_each(|(index, value)| self.registers[index] = value);
    }

    /// On any other page, only the choice of page is one of these registers.
    fn write(&mut self, index: u8, value: u8) -> bool {
        let is_here = self.registers[PAGE] == 0 || usize::from(index) == PAGE;
        if is_here {
            self.registers[usize::from(index)] = value;
        }
        self.registers[POWER] & 0x80 != 0
    }

    fn read(&self, index: u8, signal: Reception<'_>) -> u8 {
        match index {
            0x10 => {
                let has_colour = self
                    .settings(signal.camera, signal.is_sixty_hz)
                    .takes_colour;
                let found = code_of(signal.camera, signal.is_sixty_hz).filter(|_| has_colour);
                let code = match signal.is_locked {
                    true => found.map_or(8 + 4 * u8::from(!signal.is_sixty_hz), |(code, _)| code),
                    false => signal.random.u8(..8),
                };
                code << 4
                    | u8::from(std::mem::take(signal.was_lost)) << 1
                    | u8::from(signal.is_locked)
            }
            0x11 => self.revision,
            _ => self.registers[usize::from(index)],
        }
    }

    fn settings(&self, camera: &Camera, is_sixty_hz: bool) -> Settings {
        let r = &self.registers;
        let (standard, input) = (r[INPUT] >> 4, r[INPUT] & 15);
        Settings {
            // Its pins are on after reset, with eight bits.
            is_sending: r[POWER] & 0x20 == 0 && r[OUTPUT] & 0x7C == 0x0C,
            input: input % 6,
            is_s_video: input >= 6,
            takes_rate: standard < 4 || [4, 5, 6, 7, 10, 11].contains(&standard) == is_sixty_hz,
            takes_colour: code_of(camera, is_sixty_hz)
                .is_some_and(|(_, names)| names.contains(&standard)),
            has_early_v: r[EXTENDED_OUTPUT] & 0x80 == 0,
            shows_lock: false,
            adjustment: Adjustment {
                brightness: f64::from(r[BRIGHTNESS] as i8),
                contrast: f64::from(r[CONTRAST]) / 128.0,
                saturation: SATURATIONS.map(|index| f64::from(r[index]) / 128.0),
                hue: -f64::from(r[HUE] as i8) / 512.0,
            },
            // Blue.
            free_run: [0xF0, 0x29, 0x6E],
        }
    }
}
