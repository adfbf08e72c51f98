//! A weighted sum of four samples.

use lartvio_primitives::prelude::*;
use lartvio_regmap::filter::{WEIGHT_BIAS, WEIGHT_ONE};

const _: () = assert!(WEIGHT_BIAS == 32 && WEIGHT_ONE == 128);

/// Takes four multipliers and three steps, or for a fast clock four, and clamps its sum.
#[derive(LogicBlock, Default)]
pub struct Fir {
    pub clock: Signal<In, Clock>,
    /// While it is low, everything stays as it is.
    pub step: Signal<In, Bit>,
    pub samples: [Signal<In, Bits<10>>; 4],
    /// As a word of `WEIGHTS`. Their bias keeps the products unsigned.
    pub weights: Signal<In, Bits<32>>,
    pub sum: Signal<Out, Bits<10>>,

    rounding: Param<Bits<21>>,
    sample: Signal<Local, Bits<10>>,
    weight: Signal<Local, Bits<8>>,
    is_fast: Param<Bit>,
    multipliers: [Slot<PipelinedMultiplier>; 4],
    products: [Reg<Bits<18>>; 4],
    product: [Signal<Local, Bits<18>>; 4],
    /// The samples' own sum, which the bias has added 32 times.
    plain_pairs: [Reg<Bits<11>>; 2],
    plain_sum: Signal<Local, Bits<12>>,
    plain_before: Reg<Bits<12>>,
    excess: Reg<Bits<21>>,
    pairs: [Reg<Bits<19>>; 2],
    total: Reg<Bits<21>>,
}

impl Fir {
    /// Its sum is rounded for a user who drops so many low bits.
    pub fn new(dropped: u32, is_fast: bool) -> Self {
        Self {
            is_fast: Param::new(is_fast),
            multipliers: [(); 4].map(|()| Slot::optional(is_fast, PipelinedMultiplier::default())),
            rounding: param((WEIGHT_ONE / 2) << dropped),
            ..Default::default()
        }
    }
}

impl Logic for Fir {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module fir");
        for n in 0..4 {
            self.sample.next = self.samples[n].val();
            self.weight.next = self.weights.val().get_bits::<8>(8 * n);
            if self.step.val() {
                self.products[n].d.next = bits_as::<18>(
                    bits_as::<16>(self.sample.val()) * bits_as::<16>(self.weight.val()),
                );
            }
            self.multipliers[n].enable.next = self.step.val();
            self.multipliers[n].a.next = self.sample.val();
            self.multipliers[n].b.next = self.weight.val();
            self.product[n].next = self.products[n].q.val();
            if self.is_fast.val() {
                self.product[n].next = self.multipliers[n].product.val();
            }
        }
        self.plain_sum.next =
            bits_as::<12>(self.plain_pairs[0].q.val()) + bits_as::<12>(self.plain_pairs[1].q.val());
        if self.step.val() {
            self.plain_pairs[0].d.next =
                bits_as::<11>(self.samples[0].val()) + bits_as::<11>(self.samples[1].val());
            self.plain_pairs[1].d.next =
                bits_as::<11>(self.samples[2].val()) + bits_as::<11>(self.samples[3].val());
            self.plain_before.d.next = self.plain_sum.val();
            self.excess.d.next = (bits_as::<21>(self.plain_sum.val()) << 5) - self.rounding.val();
            if self.is_fast.val() {
                self.excess.d.next =
                    (bits_as::<21>(self.plain_before.q.val()) << 5) - self.rounding.val();
            }
            self.pairs[0].d.next =
                bits_as::<19>(self.product[0].val()) + bits_as::<19>(self.product[1].val());
            self.pairs[1].d.next =
                bits_as::<19>(self.product[2].val()) + bits_as::<19>(self.product[3].val());
            self.total.d.next = bits_as::<21>(self.pairs[0].q.val())
                + bits_as::<21>(self.pairs[1].q.val())
                - self.excess.q.val();
        }
        self.sum.next = self.total.q.val().get_bits::<10>(7);
        if self.total.q.val().get_bit(20) {
            self.sum.next = 0.into();
        } else if (self.total.q.val() >> 17).any() {
            self.sum.next = 0x3FF.into();
        }
    }
}
