//! A stereo ADC that is the master of its I2S bus, as a PCM1808 can be.

use crate::{Time, NS};
use std::collections::VecDeque;

/// The PCM1808's tCKDO and tCKLR at their most: from BCK's fall until the other two have changed. Until then they are noise.
const OUTPUT_DELAY: Time = 20 * NS;

/// The form of an ADC's output.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sound {
    /// Samples a second, by its own crystal.
    pub hz: f64,
    /// Of each sample: 16 to 24.
    pub bits: u32,
    /// BCK's periods for each: from `bits` to 32.
    pub slot_bits: u32,
}

impl Sound {
    /// In slots of 32 bits, from a crystal that is 50 ppm fast.
    pub fn new(hz: u32, bits: u32) -> Self {
        Self {
            hz: f64::from(hz) * 1.000_05,
            bits,
            slot_bits: 32,
        }
    }
}

/// Its pins stand still until it is started. With no samples left it sends silence.
#[derive(Default)]
pub struct Adc {
    /// Left and right, with 24 bits.
    pub samples: VecDeque<[i32; 2]>,
    running: Option<(Sound, Time)>,
    /// Halves of BCK's period since it was started, and the time of the next change.
    halves: u64,
    next_change: Time,
    is_settling: bool,
    pair: [i32; 2],
    last_bit: bool,
    levels: [bool; 3],
}

impl Adc {
    /// Starts its clocks, with a left sample.
    pub fn start(&mut self, now: Time, sound: Sound) {
        (
            self.running,
            self.halves,
            self.next_change,
            self.is_settling,
        ) = (Some((sound, now)), 0, now, false);
    }

    /// Stops them where they are.
    pub fn stop(&mut self) {
        self.running = None;
    }

    /// BCK, LRCK and the data.
    #[inline]
    pub(super) fn levels(&mut self, now: Time) -> [bool; 3] {
        while let Some((sound, began)) = self.running.filter(|_| now >= self.next_change) {
            self.change(sound, began);
        }
        let [bck, lrck, data] = self.levels;
        [bck, lrck != self.is_settling, data != self.is_settling]
    }

    fn change(&mut self, sound: Sound, began: Time) {
        let slot = u64::from(sound.slot_bits);
        if self.halves % 2 == 1 {
            self.levels[0] = true;
        } else if !self.is_settling {
            let (word, bit) = (self.halves / 2 / slot, (self.halves / 2 % slot) as u32);
            if (word % 2, bit) == (0, 0) {
                self.pair = self.samples.pop_front().unwrap_or_default();
            }
            // The data is a bit behind LRCK.
            let level = bit < sound.bits && self.pair[word as usize % 2] >> (23 - bit) & 1 == 1;
            self.levels = [
                false,
                word % 2 == 1,
                std::mem::replace(&mut self.last_bit, level),
            ];
            self.is_settling = true;
            self.next_change += OUTPUT_DELAY;
            return;
        }
        (self.is_settling, self.halves) = (false, self.halves + 1);
        self.next_change =
            began + (self.halves as f64 * 1e12 / (4.0 * slot as f64 * sound.hz)) as Time;
    }
}
