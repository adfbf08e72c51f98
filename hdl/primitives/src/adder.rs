//! A sum with a carry in.

use crate::language::*;

/// `a + b + carry`, cut to `N` bits, of which there are at most 31.
///
/// The carry goes in as a bit below both operands, so one carry chain does for both sums.
#[derive(LogicBlock, Default)]
pub struct AddWithCarry<const N: usize> {
    pub a: Signal<In, Bits<N>>,
    pub b: Signal<In, Bits<N>>,
    pub carry: Signal<In, Bit>,
    pub sum: Signal<Out, Bits<N>>,
}

impl<const N: usize> Logic for AddWithCarry<N> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module add_with_carry");
        self.sum.next = (((bits_as::<32>(self.a.val()) << 1) | bits_as::<32>(self.carry.val()))
            + ((bits_as::<32>(self.b.val()) << 1) | 1))
            .get_bits::<N>(1);
    }
}
