//! A TMDS receiver's decoding of pixels and control words, which DVI and HDMI share.

use super::Sample;
use crate::verilator::Pin;
use crate::{Log, Time};

/// For the control values 0 to 3.
const CONTROL_WORDS: [u32; 4] = [0x354, 0x0AB, 0x154, 0x2AB];
const CLOCK_WORD: u32 = 0b00000_11111;
/// Of the ones less the zeros since blanking.
const MOST_IMBALANCE: i32 = 8;

/// The byte, if the word is one that an encoder may choose for it.
#[inline]
fn decode(word: u32) -> Option<u8> {
    let plain = if word & 0x200 == 0 { word } else { !word } as u8;
    let by_xor = word & 0x100 != 0;
    let byte = plain ^ plain << 1 ^ if by_xor { 0 } else { 0xFE };
    let needs_xnor = byte.count_ones() > 4 || (byte.count_ones() == 4 && byte & 1 == 0);
    (needs_xnor != by_xor).then_some(byte)
}

/// The three lanes' words, unless the clock lane stands still. It adds them to `recording`.
#[inline]
pub(crate) fn words(
    now: Time,
    pins: &[Pin],
    recording: &mut Vec<u8>,
    log: &mut Log,
) -> Option<[u32; 3]> {
    match pins[3].get() {
        0 => return None,
        CLOCK_WORD => {}
        other => log.report(
            "TMDS clock",
            now,
            format_args!("{other:010b}"),
            "0000011111",
        ),
    }
    let words = [0, 1, 2].map(|lane| pins[lane].get());
    recording.extend(
        words
            .into_iter()
            .flat_map(|word| (word as u16).to_le_bytes()),
    );
    Some(words)
}

/// The two bits of a control word.
#[inline]
pub(crate) fn control(word: u32) -> Option<usize> {
    CONTROL_WORDS.iter().position(|own| *own == word)
}

#[derive(Default)]
pub(crate) struct Decoder {
    /// Of each lane, once it has seen blanking.
    balances: [Option<i32>; 3],
    /// VSYNC above HSYNC. They hold through the picture.
    syncs: usize,
}

impl Decoder {
    /// A clock without a pixel. With no `syncs`, they stay as they are.
    #[inline]
    pub fn blanking(&mut self, syncs: Option<usize>) -> Sample {
        (self.syncs, self.balances) = (syncs.unwrap_or(self.syncs), [Some(0); 3]);
        self.sample(false)
    }

    #[inline]
    fn sample(&self, enable: bool) -> Sample {
        Sample {
            enable,
            hsync: self.syncs & 1 == 1,
            vsync: self.syncs & 2 == 2,
            rgb: [0; 3],
        }
    }

    #[inline]
    pub fn pixel(&mut self, now: Time, words: [u32; 3], log: &mut Log) -> Sample {
        let mut sample = self.sample(true);
        for (lane, word) in words.into_iter().enumerate() {
            let balance = &mut self.balances[lane];
            *balance = balance.map(|sum| sum + 2 * word.count_ones() as i32 - 10);
            if let Some(sum) = balance.take_if(|sum| sum.abs() > MOST_IMBALANCE) {
                log.report(
                    "TMDS balance",
                    now,
                    format_args!("{sum} on lane {lane}"),
                    "-8 to 8",
                );
            }
            match decode(word) {
                Some(byte) => sample.rgb[2 - lane] = byte,
                None => log.report(
                    "TMDS code",
                    now,
                    format_args!("{word:#05x} on lane {lane}"),
                    "the fewest transitions",
                ),
            }
        }
        sample
    }

    /// A clock as DVI has it.
    #[inline]
    pub fn dvi(&mut self, now: Time, words: [u32; 3], log: &mut Log) -> Sample {
        match words.map(control) {
            [syncs @ Some(_), Some(0), Some(0)] => self.blanking(syncs),
            [None, None, None] => self.pixel(now, words, log),
            [first, ..] => {
                let allowed = "all lanes at once, with syncs on lane 0 alone";
                log.report("TMDS blanking", now, format_args!("{words:03x?}"), allowed);
                self.sample(first.is_none())
            }
        }
    }

    /// What came before says nothing of the balance.
    pub fn forget(&mut self) {
        self.balances = [None; 3];
    }
}
