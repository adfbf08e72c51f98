//! Colour bars, for a converter that has had no picture yet.

use lartvio_host::Colour;
use lartvio_primitives::prelude::*;
use lartvio_primitives::Scan;

/// Gives the border generator its colour. The bars are at 75%, from white to black.
#[derive(LogicBlock, Default)]
pub struct TestCard {
    pub clock: Signal<In, Clock>,
    pub is_on: Signal<In, Bit>,
    pub scan: Signal<In, Scan>,
    pub colour_in: Signal<In, Pixel>,
    pub colour_out: Signal<Out, Pixel>,
    bars: [Param<Pixel>; 8],
    last_of_bar: Param<Bits<8>>,
    /// The scan, delayed until two clocks before the border takes its colour.
    asks: Reg<Bits<6>>,
    in_line: Reg<Bits<6>>,
    column: Reg<Bits<8>>,
    bar: Reg<Bits<3>>,
    colour: Reg<Pixel>,
}

impl TestCard {
    pub fn new(width: u32, is_rgb: bool) -> Self {
        let bar = |n: usize| {
            let [r, g, b] = [2, 4, 1].map(|bit| if n & bit == 0 { 191 } else { 0 });
            let Colour { y, cb, cr } = Colour::from_rgb(r, g, b);
            let [y_r, cb_g, cr_b] =
                if is_rgb { [r, g, b] } else { [y, cb, cr] }.map(ToBits::to_bits);
            Param::new(Pixel { y_r, cb_g, cr_b })
        };
        Self {
            bars: std::array::from_fn(bar),
            last_of_bar: param(width.div_ceil(8) - 1),
            ..Default::default()
        }
    }
}

impl Logic for TestCard {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module test_card");
        self.asks.d.next = (self.asks.q.val() << 1) | bits_as::<6>(self.scan.val().ask);
        self.in_line.d.next = (self.in_line.q.val() << 1) | bits_as::<6>(self.scan.val().in_line);
        if !self.in_line.q.val().get_bit(5) {
            self.column.d.next = 0.into();
            self.bar.d.next = 0.into();
        } else if self.asks.q.val().get_bit(5) {
            self.column.d.next = self.column.q.val() + 1;
            if self.column.q.val() == self.last_of_bar.val() {
                self.column.d.next = 0.into();
                self.bar.d.next = self.bar.q.val() + 1;
            }
        }
        self.colour.d.next = self.colour_in.val();
        for n in 0..8 {
            if self.is_on.val() & (self.bar.q.val() == n.to_bits::<3>()) {
                self.colour.d.next = self.bars[n].val();
            }
        }
        self.colour_out.next = self.colour.q.val();
    }
}
