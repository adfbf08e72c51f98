//! The four-tap upscaler's tables of weights, and which bank of the core holds which.

use super::scaler::{Enlargement, ONE};
use super::Filter;
use crate::Bus;
use lartvio_regmap::filter::{CUBIC, LANCZOS, PHASES, WEIGHT_BIAS, WEIGHT_ONE};
use lartvio_regmap::{field, offset};

const WHOLE: i32 = WEIGHT_ONE as i32;
const PHASE: i32 = ONE / PHASES as i32;

/// All that one axis's weights follow from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Table {
    filter: Filter,
    step: i32,
    /// In percent.
    darkening: i32,
    /// The screen rows at the foot of each line that it darkens.
    dark_rows: i32,
    /// Each screen row lies within one line.
    is_aligned: bool,
}

impl Table {
    fn both(how: &Enlargement) -> [Self; 2] {
        let (steps, lines) = (how.steps(), how.source().height);
        let dark_rows = (how.shown.height / lines / 2) as i32;
        let is_shifted = how.field_to_place().is_some();
        let is_aligned = match how.filters[1] {
            Filter::Nearest => how
                .shown
                .height
                .is_multiple_of(lines << u32::from(is_shifted)),
            _ => how.shown.height.is_multiple_of(lines) && !is_shifted,
        };
        [0, 1].map(|axis| Self {
            filter: how.filters[axis],
            step: steps[axis],
            darkening: axis as i32 * i32::from(how.scanlines),
            dark_rows,
            is_aligned,
        })
    }

    /// What scanlines leave of a row's light. A row takes its exact share of each dark band, so that all lines lose alike.
    fn gain(&self, phase: i32) -> i32 {
        // The phases of `Nearest` are cut, not rounded.
        let middle =
            (phase * PHASE + ONE / 2 + i32::from(self.filter == Filter::Nearest) * PHASE / 2) % ONE;
        let (top, bottom, band) = (
            middle - self.step / 2,
            middle + self.step / 2,
            self.dark_rows * self.step,
        );
        let overlap = |end: i32| (bottom.min(end) - top.max(end - band)).max(0);
        let dark = match self.is_aligned {
            true => WHOLE * i32::from(middle >= ONE - band),
            false => ((overlap(0) + overlap(ONE)) * WHOLE + self.step / 2) / self.step,
        };
        WHOLE - (dark * self.darkening + 50) / 100
    }

    fn word(&self, phase: i32) -> u32 {
        let beyond_middle = phase * PHASE - ONE / 2;
        let blended = |third: i32| [0, WHOLE - third, third, 0];
        let weights = match self.filter {
            Filter::Cubic => CUBIC[phase as usize].map(i32::from),
            Filter::Lanczos => LANCZOS[phase as usize].map(i32::from),
            Filter::Linear => blended(phase * WHOLE / PHASES as i32),
            Filter::Sharp => {
                blended((WHOLE / 2 + beyond_middle * WHOLE / self.step).clamp(0, WHOLE))
            }
            Filter::Nearest => blended(WHOLE * i32::from(beyond_middle >= 0)),
        };
        // Rounding the running sums keeps the total.
        let (gain, mut sum, mut before) = (self.gain(phase), 0, 0);
        u32::from_le_bytes(weights.map(|weight| {
            sum += weight;
            let scaled = (sum * gain + WHOLE * WHOLE + WHOLE / 2) / WHOLE - WHOLE;
            (scaled - core::mem::replace(&mut before, scaled) + WEIGHT_BIAS as i32) as u8
        }))
    }
}

#[derive(Default)]
pub struct Banks {
    held: [Option<[Table; 2]>; 2],
    /// That of the running job, and that of the last one written.
    running: usize,
    pub latest: usize,
}

impl Banks {
    /// Makes `latest` one with these weights, and leaves the running job's alone. No job may be pending.
    pub fn load(&mut self, bus: &mut impl Bus, how: &Enlargement) {
        let tables = Table::both(how);
        self.latest = self.running ^ usize::from(self.held[self.running] != Some(tables));
        if self.held[self.latest].replace(tables) == Some(tables) {
            return;
        }
        for (axis, table) in (0..).zip(tables) {
            let choice = field::TABLE_IS_DOWN.put(axis) | field::TABLE_BANK.put(self.latest as u32);
            bus.write(offset::WEIGHTS_TABLE, choice);
            (0..PHASES)
                .for_each(|phase| bus.write(offset::WEIGHTS + 4 * phase, table.word(phase as i32)));
        }
    }

    /// The last job that was written has been taken.
    pub fn note_taken(&mut self) {
        self.running = self.latest;
    }

    /// A reset in mid-load would have sent weights to the wrong table.
    pub fn forget(&mut self) {
        self.held = [None; 2];
    }
}
