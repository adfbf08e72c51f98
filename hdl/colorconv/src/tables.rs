//! The colour matrices, as look-up tables.

use lartvio_primitives::prelude::*;
use lartvio_regmap::ColourMatrix;

/// Table entries have seven fraction bits.
const ONE: f64 = 128.0;
/// Added to results that may be negative, so that every sum is unsigned.
const BIAS: f64 = 512.0;

/// A matrix, with an offset for each row.
#[derive(Clone, Copy)]
struct Affine {
    rows: [[f64; 3]; 3],
    offsets: [f64; 3],
}

impl Affine {
    /// A row's entries for one component.
    fn entries(&self, row: usize, component: usize) -> [u64; 16] {
        let factors = self.rows[row];
        // Half a code rounds. 15/256 is the mean of the four bits that the low nibbles' sum drops.
        let offset = self.offsets[row] + 0.5 + 7.5 / ONE;
        // A table is read twice, with weights 16 and 1, so it holds a 17th of any constant.
        // Falling tables are lifted clear of zero, and the last one in use takes what remains.
        let mut constants = factors.map(|f| (-15.0 * f * ONE).max(0.0).round());
        let last = factors.iter().rposition(|f| *f != 0.0).unwrap_or(0);
        constants[last] += offset * ONE / 17.0 - constants.iter().sum::<f64>();
        std::array::from_fn(|nibble| {
            (factors[component] * nibble as f64 * ONE + constants[component]).round() as i64 as u64
        })
    }
}

/// One direction, by BT.601 and perhaps by BT.709 too.
pub struct Conversion {
    bt601: Affine,
    bt709: Option<Affine>,
    /// Results may leave 0 to 255, and carry [`BIAS`].
    pub clamps: bool,
}

impl Conversion {
    fn new(affine: fn(ColourMatrix) -> Affine, has_bt709: bool, clamps: bool) -> Self {
        Self {
            bt601: affine(ColourMatrix::Bt601),
            bt709: has_bt709.then(|| affine(ColourMatrix::Bt709)),
            clamps,
        }
    }

    pub fn to_rgb(has_bt709: bool) -> Self {
        let affine = |matrix: ColourMatrix| {
            let rows = matrix.to_rgb();
            let offsets = rows.map(|row| BIAS - 16.0 * row[0] - 128.0 * (row[1] + row[2]));
            Affine { rows, offsets }
        };
        Self::new(affine, has_bt709, true)
    }

    pub fn to_ycbcr(has_bt709: bool) -> Self {
        let affine = |matrix: ColourMatrix| Affine {
            rows: matrix.to_ycbcr(),
            offsets: [16.0, 128.0, 128.0],
        };
        Self::new(affine, has_bt709, false)
    }

    /// For one row, each component's table.
    pub fn tables<const W: usize>(&self, row: usize) -> [Table<W>; 3] {
        [0, 1, 2].map(|component| {
            let usual = self.bt601.entries(row, component);
            let other = self.bt709.map(|affine| affine.entries(row, component));
            Table::new(usual, other.filter(|other| *other != usual))
        })
    }
}

/// A nibble's product with a constant of either matrix.
#[derive(LogicBlock, Default)]
pub struct Table<const W: usize> {
    pub bt709: Signal<In, Bit>,
    pub nibble: Signal<In, Bits<4>>,
    pub entry: Signal<Out, Bits<W>>,
    /// Four entries of 16 bits in each. One wide table costs Yosys and Verilator far more time.
    quarters: [Param<Bits<64>>; 4],
    /// BT.709 has other entries, which are these.
    differs: Param<Bit>,
    hd_quarters: [Param<Bits<64>>; 4],
    quarter: Signal<Local, Bits<64>>,
}

impl<const W: usize> Table<W> {
    fn new(bt601: [u64; 16], bt709: Option<[u64; 16]>) -> Self {
        let quarters = |entries: [u64; 16]| {
            [0, 4, 8, 12].map(|first| Param::table(16, entries[first..][..4].iter().copied()))
        };
        Self {
            quarters: quarters(bt601),
            differs: Param::new(bt709.is_some()),
            hd_quarters: quarters(bt709.unwrap_or_default()),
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
        if self.differs.val() & self.bt709.val() {
            self.quarter.next = self.hd_quarters[0].val();
            if self.nibble.val().get_bit(3) {
                self.quarter.next = self.hd_quarters[2].val();
                if self.nibble.val().get_bit(2) {
                    self.quarter.next = self.hd_quarters[3].val();
                }
            } else if self.nibble.val().get_bit(2) {
                self.quarter.next = self.hd_quarters[1].val();
            }
        }
        self.entry.next = self
            .quarter
            .val()
            .get_bits::<W>((bits_as::<6>(self.nibble.val()) << 4).index());
    }
}
