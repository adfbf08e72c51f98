//! Flow control for a FIFO whose counts come late.

use lartvio_primitives::prelude::*;

/// Says whether a FIFO has a word, or room for one, that is not yet spoken for.
///
/// It allows one on every clock while there are four, and otherwise one on every fourth.
#[derive(LogicBlock, Default)]
pub struct Credit {
    pub clock: Signal<In, Clock>,
    /// For at least two clocks, with the FIFO's own reset.
    pub clear: Signal<In, Bit>,
    /// The other side's count.
    pub given: Signal<In, Pointer>,
    pub take: Signal<In, Bit>,
    pub may_take: Signal<Out, Bit>,
    pub is_empty: Signal<Out, Bit>,
    wrap: Param<Pointer>,
    first_credit: Param<Pointer>,
    /// `take`, one and two clocks ago.
    took: Reg<Bits<2>>,
    credit: Reg<Pointer>,
    level: Reg<Pointer>,
    allowed: Reg<Bit>,
    empty: Reg<Bit>,
}

impl Credit {
    /// For a FIFO of `depth` words. `first_credit` plus `given` is what there is after `clear`.
    pub fn new(depth: u32, first_credit: u32) -> Self {
        Self {
            wrap: param(2 * depth - 1),
            first_credit: param(first_credit % (2 * depth)),
            ..Default::default()
        }
    }
}

impl Logic for Credit {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module credit");
        self.took.d.next = (self.took.q.val() << 1) | bits_as::<2>(self.take.val());
        if self.took.q.val().get_bit(0) {
            self.credit.d.next = self.credit.q.val() - 1;
        }
        self.level.d.next = (self.given.val() + self.credit.q.val()) & self.wrap.val();
        if self.clear.val() {
            self.credit.d.next = self.first_credit.val();
            self.level.d.next = 0.into();
        }
        self.allowed.d.next = (self.level.q.val() >> 2).any()
            | (self.level.q.val().get_bits::<2>(0).any()
                & !self.took.q.val().any()
                & !self.take.val());
        self.empty.d.next = !self.level.q.val().any() & !self.allowed.q.val();
        self.may_take.next = self.allowed.q.val();
        self.is_empty.next = self.empty.q.val();
    }
}
