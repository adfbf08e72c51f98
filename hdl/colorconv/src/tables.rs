//! BT.601's two matrices, as look-up tables.

use lartvio_primitives::documented::*;

const KR: f64 = 0.299;
const KB: f64 = 0.114;
const KG: f64 = 1.0 - KR - KB;
/// Studio range over full range.
const LUMA: f64 = 219.0 / 255.0;
const CHROMA: f64 = 224.0 / 255.0;

/// Table entries have seven fraction bits.
const ONE: f64 = 128.0;
/// Added to results that may be negative, so that every sum is unsigned.
const BIAS: f64 = 512.0;

/// A matrix, with an offset for each row.
pub struct Conversion {
    rows: [[f64; 3]; 3],
    offsets: [f64; 3],
    /// Results may leave 0 to 255, and carry [`BIAS`].
    pub clamps: bool,
}

impl Conversion {
    pub fn to_rgb() -> Self {
        let (red, blue) = (2.0 * (1.0 - KR) / CHROMA, 2.0 * (1.0 - KB) / CHROMA);
        let rows = [
            [1.0 / LUMA, 0.0, red],
            [1.0 / LUMA, -blue * KB / KG, -red * KR / KG],
            [1.0 / LUMA, blue, 0.0],
        ];
        let offset = |row: [f64; 3]| BIAS - 16.0 * row[0] - 128.0 * (row[1] + row[2]);
        Self {
            rows,
            offsets: rows.map(offset),
            clamps: true,
        }
    }

    pub fn to_ycbcr() -> Self {
        let (blue, red) = (CHROMA / (2.0 * (1.0 - KB)), CHROMA / (2.0 * (1.0 - KR)));
        Self {
            rows: [
                [KR * LUMA, KG * LUMA, KB * LUMA],
                [-KR * blue, -KG * blue, (1.0 - KB) * blue],
                [(1.0 - KR) * red, -KG * red, -KB * red],
            ],
            offsets: [16.0, 128.0, 128.0],
            clamps: false,
        }
    }

    /// For one row, each component's table.
    pub fn tables<const W: usize>(&self, row: usize) -> [Table<W>; 3] {
        let factors = self.rows[row];
        // Half a code rounds. 15/256 is the mean of the four bits that the low nibbles' sum drops.
        let offset = self.offsets[row] + 0.5 + 7.5 / ONE;
        // A table is read twice, with weights 16 and 1, so it holds a 17th of any constant.
        // Falling tables are lifted clear of zero, and the last one in use takes what remains.
        let mut constants = factors.map(|f| (-15.0 * f * ONE).max(0.0).round());
        let last = factors.iter().rposition(|f| *f != 0.0).unwrap_or(0);
        constants[last] += offset * ONE / 17.0 - constants.iter().sum::<f64>();
        let table = |n: usize| {
            let entry = |nibble: u32| (factors[n] * f64::from(nibble) * ONE + constants[n]).round();
            Table::new(|nibble| entry(nibble) as i64 as u64)
        };
        [0, 1, 2].map(table)
    }
}

/// A nibble's product with a constant.
#[derive(LogicBlock, Default)]
pub struct Table<const W: usize> {
    pub nibble: Signal<In, Bits<4>>,
    pub entry: Signal<Out, Bits<W>>,
    /// Four entries of 16 bits in each. One wide table costs Yosys and Verilator far more time.
    quarters: [Param<Bits<64>>; 4],
    quarter: Signal<Local, Bits<64>>,
}

impl<const W: usize> Table<W> {
    fn new(entry: impl Fn(u32) -> u64) -> Self {
        Self {
            quarters: [0, 4, 8, 12].map(|first| Param::table(16, (first..first + 4).map(&entry))),
            ..Default::default()
        }
    }
}

impl<const W: usize> Logic for Table<W> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module matrix_table");
        self.quarter.next = self.quarters[0].val();
        if self.nibble.val().get_bit(3) {
            self.quarter.next = self.quarters[2].val();
            if self.nibble.val().get_bit(2) {
                self.quarter.next = self.quarters[3].val();
            }
        } else if self.nibble.val().get_bit(2) {
            self.quarter.next = self.quarters[1].val();
        }
        self.entry.next = self
            .quarter
            .val()
            .get_bits::<W>((bits_as::<6>(self.nibble.val()) << 4).index());
    }
}
