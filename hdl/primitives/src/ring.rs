//! A FIFO on one clock.

use crate::language::*;
use crate::param::{param, Param};
use crate::ram::{Pointer, Ram};
use crate::register::Reg;

/// Its users reckon from the counts, and see a word three clocks after its `push`.
#[derive(LogicBlock, Default)]
pub struct Ring {
    pub clock: Signal<In, Clock>,
    pub clear: Signal<In, Bit>,
    pub push: Signal<In, Bit>,
    pub data_in: Signal<In, Bits<32>>,
    pub pop: Signal<In, Bit>,
    pub data_out: Signal<Out, Bits<32>>,
    pub pushed: Signal<Out, Pointer>,
    pub popped: Signal<Out, Pointer>,
    /// Where both counts begin: a multiple of its length.
    first: Param<Pointer>,
    ram: Ram,
    pushes: Reg<Pointer>,
    pops: Reg<Pointer>,
    next_pops: Reg<Pointer>,
}

impl Ring {
    /// Of a power of two of words.
    pub fn new(words: u32, first: u32) -> Self {
        Self {
            first: param(first),
            ram: Ram::new(words.ilog2()),
            ..Default::default()
        }
    }
}

impl Logic for Ring {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module ring");
        self.ram.w_clock.next = self.clock.val();
        self.ram.w_enable.next = self.push.val();
        self.ram.w_address.next = self.pushes.q.val();
        self.ram.w_data.next = self.data_in.val();
        if self.push.val() {
            self.pushes.d.next = self.pushes.q.val() + 1;
        }
        self.ram.r_clock.next = self.clock.val();
        self.ram.r_address.next = self.pops.q.val();
        if self.pop.val() {
            self.ram.r_address.next = self.next_pops.q.val();
            self.pops.d.next = self.next_pops.q.val();
            self.next_pops.d.next = self.next_pops.q.val() + 1;
        }
        if self.clear.val() {
            self.pushes.d.next = self.first.val();
            self.pops.d.next = self.first.val();
            self.next_pops.d.next = self.first.val() + 1;
        }
        self.data_out.next = self.ram.r_data.val();
        self.pushed.next = self.pushes.q.val();
        self.popped.next = self.pops.q.val();
    }
}
