//! A multiplier of one LUT a bit.

use lartvio_primitives::prelude::*;

/// Five rows of long multiplication. Each halves the sum, and so rounds it down.
#[derive(LogicBlock, Default)]
struct Rows {
    value: Signal<In, Bits<14>>,
    /// The low five bits count.
    factor: Signal<In, Bits<10>>,
    sum_in: Signal<In, Bits<15>>,
    sum_out: Signal<Out, Bits<15>>,
    wide: Signal<Local, Bits<15>>,
    sum: Signal<Local, Bits<15>>,
}

impl Logic for Rows {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module multiplier_rows");
        self.wide.next =
            bits_as::<15>(self.value.val()) | (bits_as::<15>(self.value.val() >> 13) << 14);
        self.sum.next = self.sum_in.val();
        for n in 0..5 {
            self.sum.next = (self.sum.val() >> 1) | (self.sum.val() & 0x4000);
            if self.factor.val().get_bit(n) {
                self.sum.next = self.sum.val() + self.wide.val();
            }
        }
        self.sum_out.next = self.sum.val();
    }
}

/// `value` x `factor` / 512, rounded down, three clocks later. A factor's constant bits cost nothing.
#[derive(LogicBlock, Default)]
pub struct Multiplier {
    pub clock: Signal<In, Clock>,
    /// Signed, like `product`.
    pub value: Signal<In, Bits<14>>,
    /// To its one's complement.
    pub negate: Signal<In, Bit>,
    pub factor: Signal<In, Bits<10>>,
    pub product: Signal<Out, Bits<15>>,
    values: [Reg<Bits<14>>; 2],
    factors: [Reg<Bits<10>>; 2],
    rows: [Rows; 2],
    sums: [Reg<Bits<15>>; 2],
}

impl Logic for Multiplier {
    #[hdl_gen]
    fn update(&mut self) {
        self.values[0].d.next = self.value.val();
        if self.negate.val() {
            self.values[0].d.next = !self.value.val();
        }
        self.factors[0].d.next = self.factor.val();
        self.values[1].d.next = self.values[0].q.val();
        self.factors[1].d.next = self.factors[0].q.val() >> 5;
        self.rows[0].sum_in.next = 0.into();
        self.rows[1].sum_in.next = self.sums[0].q.val();
        for n in 0..2 {
            self.rows[n].value.next = self.values[n].q.val();
            self.rows[n].factor.next = self.factors[n].q.val();
            self.sums[n].d.next = self.rows[n].sum_out.val();
        }
        self.product.next = self.sums[1].q.val();
    }
}
