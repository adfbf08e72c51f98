//! A weighted mean of two pixels.

use lartvio_primitives::prelude::*;

/// The rounded mean of 16 shares, two steps later. Bits 0 to 3 of `takes_b` give 1, 2, 4 and 8 of
/// them to `b`, and bit 4 the last. Choosing before adding needs no multiplier and no signs.
#[derive(LogicBlock, Default)]
struct Component {
    clock: Signal<In, Clock>,
    step: Signal<In, Bit>,
    a: Signal<In, Bits<8>>,
    b: Signal<In, Bits<8>>,
    takes_b: Signal<In, Bits<5>>,
    mean: Signal<Out, Bits<8>>,
    chosen: [Signal<Local, Bits<8>>; 5],
    ones: Reg<Bits<9>>,
    twos: Reg<Bits<10>>,
    eights: Reg<Bits<8>>,
    sum: Reg<Bits<12>>,
}

impl Logic for Component {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module component_blend");
        for n in 0..5 {
            self.chosen[n].next = self.a.val();
            if self.takes_b.val().get_bit(n) {
                self.chosen[n].next = self.b.val();
            }
        }
        if self.step.val() {
            self.ones.d.next =
                bits_as::<9>(self.chosen[0].val()) + bits_as::<9>(self.chosen[4].val());
            self.twos.d.next =
                bits_as::<10>(self.chosen[1].val()) + (bits_as::<10>(self.chosen[2].val()) << 1);
            self.eights.d.next = self.chosen[3].val();
            // The ones in the empty low bits add the 8 that rounds.
            self.sum.d.next = bits_as::<12>(self.ones.q.val())
                + ((bits_as::<12>(self.twos.q.val()) << 1) | 1)
                + ((bits_as::<12>(self.eights.q.val()) << 3) | 7);
        }
        self.mean.next = self.sum.q.val().get_bits::<8>(4);
    }
}

/// That for each byte of two pixels.
#[derive(LogicBlock, Default)]
pub struct Blend {
    pub clock: Signal<In, Clock>,
    /// While it is low, everything stays as it is.
    pub step: Signal<In, Bit>,
    pub a: Signal<In, Bits<24>>,
    pub b: Signal<In, Bits<24>>,
    pub takes_b: Signal<In, Bits<5>>,
    pub mean: Signal<Out, Bits<24>>,
    components: [Component; 3],
}

impl Logic for Blend {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module blend");
        for n in 0..3 {
            self.components[n].step.next = self.step.val();
            self.components[n].a.next = self.a.val().get_bits::<8>(8 * n);
            self.components[n].b.next = self.b.val().get_bits::<8>(8 * n);
            self.components[n].takes_b.next = self.takes_b.val();
        }
        self.mean.next = bits_as::<24>(self.components[0].mean.val())
            | (bits_as::<24>(self.components[1].mean.val()) << 8)
            | (bits_as::<24>(self.components[2].mean.val()) << 16);
    }
}
