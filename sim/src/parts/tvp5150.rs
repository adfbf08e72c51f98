//! The TVP5150AM1 video decoder. Its registers and their values after reset are as Linux's driver has them.

pub use super::saa7113::suffers;
use crate::i2c::Slave;
use crate::video::decoder::{Adjustment, DecoderChip, Reception, Settings};
use crate::video::{Camera, Decoder};
use crate::{Setup, SourceModel, Time, MS, US};
use lartvio_host::chips::ColourStandard::*;

const INPUT: usize = 0x00;
const OPERATION: usize = 0x02;
const MISCELLANEOUS: usize = 0x03;
const AUTOSWITCH_MASK: usize = 0x04;
const BRIGHTNESS: usize = 0x09;
const SATURATION: usize = 0x0A;
const HUE: usize = 0x0B;
const CONTRAST: usize = 0x0C;
const OUTPUT_FORMAT: usize = 0x0D;
const STANDARD: usize = 0x28;
const REVISION: usize = 0x30;

/// The clock is on, and the data pins are off. It finds only NTSC M, PAL and SECAM.
#[rustfmt::skip]
const AFTER_RESET: [(usize, u8); 16] = [
    (0x01, 0x15), (MISCELLANEOUS, 0x01), (AUTOSWITCH_MASK, 0xDC), (0x06, 0x10), (0x07, 0x60), (BRIGHTNESS, 0x80), (SATURATION, 0x80), (CONTRAST, 0x80),
    (OUTPUT_FORMAT, 0x47), (0x0F, 0x08), (0x15, 0x01), (0x16, 0x80), (0x1A, 0x0C), (0x1B, 0x14), (0x2E, 0x0F), (0x2F, 0x01),
];

pub fn fit(setup: &Setup) -> (Box<dyn SourceModel>, Slave) {
    (Decoder::fitted(Tvp5150([0; 256]), setup), Slave::new(0x5C))
}

struct Tvp5150([u8; 256]);

/// As register 8C has it. Register 28 has the same codes, plus one.
fn code_of(camera: &Camera, is_sixty_hz: bool) -> Option<u8> {
    match (camera.colour_standard, is_sixty_hz) {
        (Usual | NtscJapan | NtscM, true) => Some(1),
        (Usual, false) => Some(3),
        (PalM, true) => Some(5),
        (PalN, false) => Some(7),
        (Ntsc443, true) => Some(9),
        (Secam, false) => Some(11),
        _ => None,
    }
}

impl DecoderChip for Tvp5150 {
    fn answers_at(&self, now: Time) -> Option<Time> {
        Some((now + 200 * US).max(20 * MS))
    }

    fn reset(&mut self) {
        self.0 = [0; 256];
        AFTER_RESET
            .into_iter()
            .for_each(|(index, value)| self.0[index] = value);
    }

    fn write(&mut self, index: u8, value: u8) -> bool {
        self.0[usize::from(index)] = value;
        false
    }

    fn read(&self, index: u8, signal: Reception<'_>) -> u8 {
        let has_colour = self
            .settings(signal.camera, signal.is_sixty_hz)
            .takes_colour;
        let usual = if signal.is_sixty_hz { 1 } else { 3 };
        match (index, signal.is_locked) {
            (0x80..=0x83, _) => [0x51, 0x50, 0x04, 0x00][usize::from(index & 3)],
            (0x88, is_locked) => {
                let locks = (0x06 | u8::from(has_colour) << 3) * u8::from(is_locked);
                locks
                    | u8::from(std::mem::take(signal.was_lost)) << 4
                    | u8::from(!signal.is_sixty_hz) << 5
            }
            (0x8C, true) => {
                u8::from(self.0[STANDARD] == 0) << 7
                    | code_of(signal.camera, signal.is_sixty_hz)
                        .filter(|_| has_colour)
                        .unwrap_or(usual)
            }
            (0x8C, false) => 0x81 + 2 * signal.random.u8(..6),
            _ => self.0[usize::from(index)],
        }
    }

    fn settings(&self, camera: &Camera, is_sixty_hz: bool) -> Settings {
        let (r, code) = (&self.0, code_of(camera, is_sixty_hz));
        let told = (r[STANDARD] & 15).checked_sub(1);
        let is_masked = |code: u8| code > 3 && r[AUTOSWITCH_MASK] >> (code / 2) & 1 == 1;
        Settings {
            // Awake, with its clock and its data pins on, and with codes in place of separate syncs.
            is_sending: r[OPERATION] & 1 == 0
                && r[MISCELLANEOUS] & 0x09 == 0x09
                && r[OUTPUT_FORMAT] & 7 == 7,
            input: r[INPUT] >> 1 & !r[INPUT] & 1,
            is_s_video: r[INPUT] & 1 == 1,
            takes_rate: told.is_none_or(|told| [1, 5, 9].contains(&told) == is_sixty_hz),
            takes_colour: code
                .is_some_and(|code| told.map_or(!is_masked(code), |told| told == code)),
            has_early_v: r[REVISION] & 1 == 1,
            shows_lock: false,
            adjustment: Adjustment {
                brightness: f64::from(r[BRIGHTNESS]) - 128.0,
                contrast: f64::from(r[CONTRAST]) / 128.0,
                saturation: [f64::from(r[SATURATION]) / 128.0; 2],
                hue: f64::from(r[HUE] as i8) / 256.0,
            },
            free_run: [0x80, 0x10, 0x80],
        }
    }
}
