//! Both colour converters: one 3x3 matrix multiplier with two sets of tables.

use lartvio_primitives::prelude::*;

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

/// Studio-range YCbCr to full-range RGB, clamped.
pub fn ycbcr_to_rgb() -> Matrix<13> {
    let (red, blue) = (2.0 * (1.0 - KR) / CHROMA, 2.0 * (1.0 - KB) / CHROMA);
    let rows = [
        [1.0 / LUMA, 0.0, red],
        [1.0 / LUMA, -blue * KB / KG, -red * KR / KG],
        [1.0 / LUMA, blue, 0.0],
    ];
    let offset = |row: [f64; 3]| BIAS - 16.0 * row[0] - 128.0 * (row[1] + row[2]);
    Matrix::new(rows, rows.map(offset), true)
}

/// Full-range RGB to studio-range YCbCr, which cannot leave its range.
pub fn rgb_to_ycbcr() -> Matrix<11> {
    let (blue, red) = (CHROMA / (2.0 * (1.0 - KB)), CHROMA / (2.0 * (1.0 - KR)));
    let rows = [
        [KR * LUMA, KG * LUMA, KB * LUMA],
        [-KR * blue, -KG * blue, (1.0 - KB) * blue],
        [(1.0 - KR) * red, -KG * red, -KB * red],
    ];
    Matrix::new(rows, [16.0, 128.0, 128.0], false)
}

/// A nibble's product with a constant.
#[derive(LogicBlock, Default)]
struct Table<const W: usize> {
    nibble: Signal<In, Bits<4>>,
    entry: Signal<Out, Bits<W>>,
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

/// One result: a pixel's low nibbles on one clock, its high nibbles on the next.
#[derive(LogicBlock, Default)]
struct Row<const W: usize> {
    clock: Signal<In, Clock>,
    nibbles: [Signal<In, Bits<4>>; 3],
    /// `products` holds the high nibbles' sum.
    finish: Signal<In, Bit>,
    result: Signal<Out, Bits<8>>,
    tables: [Table<W>; 3],
    clamps: Param<Bit>,
    products: Reg<Bits<W>>,
    low: Reg<Bits<W>>,
    /// Three fraction bits.
    total: Signal<Local, Bits<14>>,
    out: Reg<Bits<8>>,
}

impl<const W: usize> Row<W> {
    fn new(factors: [f64; 3], offset: f64, clamps: bool) -> Self {
        // Half a code rounds. 15/256 is the mean of the four bits that `low` drops.
        let offset = offset + 0.5 + 7.5 / ONE;
        // A table is read twice, with weights 16 and 1, so it holds a 17th of any constant.
        // Falling tables are lifted clear of zero, and the last one in use takes what remains.
        let mut constants = factors.map(|f| (-15.0 * f * ONE).max(0.0).round());
        let last = factors.iter().rposition(|f| *f != 0.0).unwrap_or(0);
        constants[last] += offset * ONE / 17.0 - constants.iter().sum::<f64>();
        let table = |n: usize| {
            let entry = |nibble: u32| (factors[n] * f64::from(nibble) * ONE + constants[n]).round();
            Table::new(|nibble| entry(nibble) as i64 as u64)
        };
        Self {
            tables: [0, 1, 2].map(table),
            clamps: Param::new(clamps),
            ..Default::default()
        }
    }
}

impl<const W: usize> Logic for Row<W> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module matrix_row");
        dff_setup!(self, clock, products, low, out);
        for n in 0..3 {
            self.tables[n].nibble.next = self.nibbles[n].val();
        }
        self.products.d.next =
            self.tables[0].entry.val() + self.tables[1].entry.val() + self.tables[2].entry.val();
        self.low.d.next = self.products.q.val() >> 4;
        self.total.next = bits_as::<14>(self.products.q.val()) + bits_as::<14>(self.low.q.val());
        if self.finish.val() {
            self.out.d.next = self.total.val().get_bits::<8>(3);
            if self.clamps.val() & (self.total.val().get_bits::<3>(11) != 0b010) {
                self.out.d.next = 0.into();
                if self.total.val().get_bits::<2>(12).any() {
                    self.out.d.next = 255.into();
                }
            }
        }
        self.result.next = self.out.q.val();
    }
}

/// A [`Stage`] that multiplies each pixel by a constant matrix, with [`Self::DELAY`] clocks of delay.
///
/// A product by a 4-bit number is one LUT a bit, so each component is taken in two nibbles, on
/// the two clocks that a pixel lasts, and both share the tables and adders.
#[derive(LogicBlock, Default)]
pub struct Matrix<const W: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    nibbles: [Reg<Bits<4>>; 3],
    rows: [Row<W>; 3],
    /// `valid`, one to four clocks ago.
    busy: Reg<Bits<4>>,
    early: Reg<Marks>,
    late: Reg<Marks>,
}

impl<const W: usize> Matrix<W> {
    /// Clocks from a pixel's `valid` at the input to that at the output.
    pub const DELAY: usize = 4;

    fn new(factors: [[f64; 3]; 3], offsets: [f64; 3], clamps: bool) -> Self {
        Self {
            rows: [0, 1, 2].map(|n| Row::new(factors[n], offsets[n], clamps)),
            ..Default::default()
        }
    }
}

impl<const W: usize> Logic for Matrix<W> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module matrix");
        dff_setup!(self, clock, busy, early, late);
        self.busy.d.next = (self.busy.q.val() << 1) | bits_as::<4>(self.marks_in.val().valid);
        if self.reset.val() {
            self.busy.d.next = 0.into();
        }
        if self.marks_in.val().valid {
            self.early.d.next = self.marks_in.val();
            self.nibbles[0].d.next = self.pixel_in.val().y_r.get_bits::<4>(0);
            self.nibbles[1].d.next = self.pixel_in.val().cb_g.get_bits::<4>(0);
            self.nibbles[2].d.next = self.pixel_in.val().cr_b.get_bits::<4>(0);
        } else {
            self.nibbles[0].d.next = self.pixel_in.val().y_r.get_bits::<4>(4);
            self.nibbles[1].d.next = self.pixel_in.val().cb_g.get_bits::<4>(4);
            self.nibbles[2].d.next = self.pixel_in.val().cr_b.get_bits::<4>(4);
        }
        if self.busy.q.val().get_bit(1) {
            self.late.d.next = self.early.q.val();
        }
        for row in 0..3 {
            self.nibbles[row].clock.next = self.clock.val();
            self.rows[row].clock.next = self.clock.val();
            self.rows[row].finish.next = self.busy.q.val().get_bit(2);
            self.rows[row].nibbles[0].next = self.nibbles[0].q.val();
            self.rows[row].nibbles[1].next = self.nibbles[1].q.val();
            self.rows[row].nibbles[2].next = self.nibbles[2].q.val();
        }
        self.pixel_out.next.y_r = self.rows[0].result.val();
        self.pixel_out.next.cb_g = self.rows[1].result.val();
        self.pixel_out.next.cr_b = self.rows[2].result.val();
        self.marks_out.next = self.late.q.val();
        self.marks_out.next.valid = self.busy.q.val().get_bit(3);
    }
}
