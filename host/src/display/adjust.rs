//! The output's brightness, contrast and saturation, as one matrix from memory's colours to the sink's.

use crate::hardware::Hardware;
use crate::{Bus, ColourMatrix};
use lartvio_regmap::limit::NOMINAL_ADJUSTMENT;
use lartvio_regmap::{field, offset, FixedMatrices};

const ONE: i64 = 1 << 16;
const SAME: [[i32; 3]; 3] = [[1 << 16, 0, 0], [0, 1 << 16, 0], [0, 0, 1 << 16]];
const BLACK: [i64; 3] = [16, 128, 128];

/// What the display does to its picture, but not to its border.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Adjustment {
    /// Added to Y.
    pub brightness: i8,
    /// The gain of Y above black, in 128ths.
    pub contrast: u8,
    /// That of Cb and Cr.
    pub saturation: u8,
}

impl Default for Adjustment {
    fn default() -> Self {
        Self::new(0, NOMINAL_ADJUSTMENT as u8, NOMINAL_ADJUSTMENT as u8)
    }
}

fn rounded(value: i64, bits: u32) -> i64 {
    (value + (1 << (bits - 1))) >> bits
}

impl Adjustment {
    /// 0, 128 and 128 change nothing.
    pub const fn new(brightness: i8, contrast: u8, saturation: u8) -> Self {
        Self {
            brightness,
            contrast,
            saturation,
        }
    }

    pub(super) fn write(self, hw: &mut Hardware<impl Bus>, matrix: ColourMatrix, from_rgb: bool) {
        let rows = [0, 1, 2].map(|row| self.row(row, matrix, from_rgb, hw.features.sink_takes_rgb));
        hw.write_row(offset::MATRIX0_FIRST, rows.as_flattened());
    }

    /// A row's two registers. The offset makes mid-scale exact, which halves the factors' error.
    fn row(self, row: usize, matrix: ColourMatrix, from_rgb: bool, to_rgb: bool) -> [u32; 2] {
        let gains = [self.contrast, self.saturation, self.saturation].map(i64::from);
        let chosen = |converts: bool, both: [[[i32; 3]; 3]; 2]| {
            let rows = if converts {
                both[matrix as usize]
            } else {
                SAME
            };
            rows.map(|row| row.map(i64::from))
        };
        let before = chosen(from_rgb, FixedMatrices::BINARY.to_ycbcr);
        let after = chosen(to_rgb, FixedMatrices::BINARY.to_rgb)[row];
        let through = |value: &dyn Fn(usize) -> i64| -> i64 {
            (0..3).map(|n| after[n] * gains[n] * value(n)).sum()
        };
        // The products have 39 fraction bits.
        let factors = [0, 1, 2].map(|column| rounded(through(&|n| before[n][column]), 30));
        let middle = through(&|n| {
            128 * before[n].iter().sum::<i64>() - i64::from(!from_rgb) * BLACK[n] * ONE
        }) + ((after[0] * i64::from(self.brightness)) << 23)
            + ((i64::from(!to_rgb) * BLACK[row]) << 39);
        let offset = rounded(middle - (factors.iter().sum::<i64>() << 37), 35) + 8;
        [
            field::FACTOR00.put(factors[0] as u32) | field::FACTOR01.put(factors[1] as u32),
            field::FACTOR02.put(factors[2] as u32) | field::OFFSET0.put(offset as u32),
        ]
    }
}
