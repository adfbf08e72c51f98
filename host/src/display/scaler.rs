//! The registers of the upscaler and the shrinker.

use super::Filter;
use crate::area::{self, Rows};
use crate::hardware::Hardware;
use crate::{Bus, Size};
use lartvio_regmap::filter::PHASES;
use lartvio_regmap::{field, offset};

/// A pixel that the upscaler takes, in the unit of its steps.
pub const ONE: i32 = 1 << 20;

/// A picture, and what becomes of it.
#[derive(Clone, Copy, Debug)]
pub struct Enlargement {
    /// As memory or the deinterlacer gives it.
    pub stored: Size,
    pub shown: Size,
    /// It is this field of a frame.
    pub field: Option<u32>,
    /// Across and down.
    pub filters: [Filter; 2],
    pub scanlines: u8,
}

impl Enlargement {
    /// What the upscaler takes.
    pub fn source(&self) -> Size {
        Size::new(
            self.stored.width.min(self.shown.width),
            self.stored.height.min(self.shown.height),
        )
    }

    pub fn shrinks(&self) -> bool {
        self.source() != self.stored
    }

    /// The shrinker needs the upscaler's lines as a reserve.
    pub fn is_needed(&self) -> bool {
        self.stored != self.shown || self.field.is_some()
    }

    /// From one screen pixel to the next, across and down.
    pub fn steps(&self) -> [i32; 2] {
        let (source, shown) = (self.source(), self.shown);
        [(source.width, shown.width), (source.height, shown.height)]
            .map(|(source, shown)| ((source * ONE as u32 + shown / 2) / shown) as i32)
    }

    /// The field whose height the upscaler must set right, unless the shrinker has.
    pub fn field_to_place(&self) -> Option<u32> {
        self.field
            .filter(|_| self.stored.height <= self.shown.height)
    }

    /// The place of the first screen pixel's last tap, on each axis. Pixels' centres correspond.
    pub fn starts(&self, taps: u32) -> [i32; 2] {
        let phases = if taps == 4 { PHASES as i32 } else { 16 };
        let (steps, fields) = (self.steps(), [None, self.field_to_place()]);
        [0, 1].map(|axis| {
            let shift = match (self.filters[axis], fields[axis]) {
                // Whole rows cannot be a quarter of a line up and down, so they are half a line up and none.
                (Filter::Nearest, field) => i32::from(field == Some(0)) * ONE / 2,
                // The logic cuts a place to its phase, so half of one rounds it.
                (_, field) => {
                    field.map_or(0, |field| ONE / 4 - field as i32 * ONE / 2) + ONE / 2 / phases
                }
            };
            steps[axis] / 2 - ONE / 2 + shift + taps as i32 * ONE / 2
        })
    }

    pub fn write_upscaler(&self, hw: &mut Hardware<impl Bus>, bank: u32) {
        let (steps, starts) = (self.steps(), self.starts(hw.features.taps()));
        let smooth = self
            .filters
            .map(|filter| u32::from(filter != Filter::Nearest));
        let registers = [
            field::ENLARGE_LAST_PIXEL.put(self.shown.width - 1)
                | field::SMOOTH_ACROSS.put(smooth[0])
                | field::SMOOTH_DOWN.put(smooth[1])
                | field::WEIGHTS_BANK.put(bank)
                | field::ENLARGE_ON.put(self.is_needed().into()),
            field::STEP_ACROSS.put(steps[0] as u32 - 1),
            field::STEP_DOWN.put(steps[1] as u32 - 1),
            field::START_ACROSS.put(starts[0] as u32 >> 6)
                | field::START_DOWN.put(starts[1] as u32 >> 6),
        ];
        hw.write_row(offset::ENLARGE_MODE, &registers);
    }

    /// With the bits of `SHRINK_MODE` that say how the picture lies in memory.
    pub fn write_shrinker(&self, hw: &mut Hardware<impl Bus>, format: u32) {
        if !self.shrinks() {
            return hw.bus.write(offset::SHRINK_MODE, 0);
        }
        let (stored, source) = (self.stored, self.source());
        let rows = match self.field.filter(|_| self.field_to_place().is_none()) {
            Some(field) => Rows::of_field(2 * stored.height, source.height, field),
            None => Rows::of_picture(stored.height, source.height),
        };
        let registers = [
            format | field::SHRINK_ON.put(1) | field::SHRINK_LAST_PIXEL.put(stored.width - 1),
            area::step(stored.width, source.width),
            field::SHRINK_LINE.put(rows.line) | field::SHRINK_ROW.put(rows.row),
            field::SHRINK_ABOVE.put(rows.above as u32)
                | field::SHRINK_SURPLUS.put(stored.height - source.height),
        ];
        hw.write_row(offset::SHRINK_MODE, &registers);
    }
}
