//! The dual-clock FIFO.

use crate::crossing::Synchronizer;
use crate::language::*;
use crate::param::{param, Param};
use crate::ram::{Pointer, Ram};
use crate::register::Reg;

/// Carries one side's word count to the other side in Gray code.
#[derive(LogicBlock, Default)]
pub struct CountCrossing {
    pub from_clock: Signal<In, Clock>,
    pub from_reset: Signal<In, Bit>,
    pub count_in: Signal<In, Pointer>,
    pub to_clock: Signal<In, Clock>,
    pub to_reset: Signal<In, Bit>,
    pub count_out: Signal<Out, Pointer>,
    /// The bits that cross. Leaving out low ones rounds the count down.
    carried: Param<Pointer>,
    gray: Reg<Pointer>,
    crossed: Synchronizer<Pointer>,
    folded: Signal<Local, Pointer>,
    binary: Reg<Pointer>,
}

impl CountCrossing {
    pub fn in_steps_of(words: u32) -> Self {
        Self {
            carried: param(2 * Fifo::MAX_DEPTH - words),
            ..Default::default()
        }
    }
}

impl Logic for CountCrossing {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module count_crossing");
        dff_setup!(self, from_clock, gray);
        dff_setup!(self, to_clock, binary);
        clock!(self, to_clock, crossed);
        self.gray.d.next = (self.count_in.val() ^ (self.count_in.val() >> 1)) & self.carried.val();
        if self.from_reset.val() {
            self.gray.d.next = 0.into();
        }
        self.crossed.d.next = self.gray.q.val();
        self.folded.next = self.crossed.q.val() ^ (self.crossed.q.val() >> 1);
        self.folded.next = self.folded.val() ^ (self.folded.val() >> 2);
        self.folded.next = self.folded.val() ^ (self.folded.val() >> 4);
        self.binary.d.next = (self.folded.val() ^ (self.folded.val() >> 8)) & self.carried.val();
        if self.to_reset.val() {
            self.binary.d.next = 0.into();
        }
        self.count_out.next = self.binary.q.val();
    }
}

/// 32-bit words from `w_clock` to `r_clock`, in block RAM, one a clock on either side.
///
/// `r_data` shows the oldest word unless `r_empty`. Pushing when `w_full` or popping when
/// `r_empty` is the user's error: a DMA channel reckons from the counts, and could not afford the
/// guard's delay. Reset both sides through one [`ResetBridge`], either way round.
#[derive(LogicBlock, Default)]
pub struct Fifo {
    pub w_clock: Signal<In, Clock>,
    pub w_reset: Signal<In, Bit>,
    pub w_push: Signal<In, Bit>,
    pub w_data: Signal<In, Bits<32>>,
    pub w_full: Signal<Out, Bit>,
    /// Words popped since reset, as far as the write side knows.
    pub w_popped: Signal<Out, Pointer>,
    pub r_clock: Signal<In, Clock>,
    pub r_reset: Signal<In, Bit>,
    pub r_pop: Signal<In, Bit>,
    pub r_data: Signal<Out, Bits<32>>,
    pub r_empty: Signal<Out, Bit>,
    /// Words pushed since reset, as far as the read side knows.
    pub r_pushed: Signal<Out, Pointer>,
    depth: Param<Pointer>,
    wrap: Param<Pointer>,
    looks_ahead: Param<Bit>,
    w_count: Reg<Pointer>,
    r_count: Reg<Pointer>,
    r_following: Signal<Local, Pointer>,
    pushes: CountCrossing,
    pops: CountCrossing,
    ram: Ram,
}

impl Fifo {
    /// The most words that a [`Pointer`] can count.
    pub const MAX_DEPTH: u32 = 2048;

    /// A FIFO of at least `depth` words: the next power of two from 2 to [`Self::MAX_DEPTH`].
    pub fn new(depth: u32) -> Self {
        let depth = depth.clamp(2, Self::MAX_DEPTH).next_power_of_two();
        Self {
            depth: param(depth),
            wrap: param(2 * depth - 1),
            looks_ahead: Param::new(true),
            pushes: CountCrossing::in_steps_of(1),
            pops: CountCrossing::in_steps_of(1),
            ram: Ram::new(depth.ilog2()),
            ..Default::default()
        }
    }

    /// With less logic. Pops must be two clocks apart, and free their room a quarter of the depth at a time.
    pub fn lean(depth: u32) -> Self {
        Self {
            looks_ahead: Param::new(false),
            pops: CountCrossing::in_steps_of(
                (depth / 4)
                    .clamp(2, Self::MAX_DEPTH / 4)
                    .next_power_of_two(),
            ),
            ..Self::new(depth)
        }
    }
}

impl Logic for Fifo {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module fifo");
        dff_setup!(self, w_clock, w_count);
        dff_setup!(self, r_clock, r_count);

        self.ram.w_clock.next = self.w_clock.val();
        self.ram.w_enable.next = self.w_push.val();
        self.ram.w_address.next = self.w_count.q.val();
        self.ram.w_data.next = self.w_data.val();
        if self.w_push.val() {
            self.w_count.d.next = (self.w_count.q.val() + 1) & self.wrap.val();
        }
        if self.w_reset.val() {
            self.w_count.d.next = 0.into();
        }
        self.w_popped.next = self.pops.count_out.val();
        self.w_full.next = (self.w_count.q.val() ^ self.w_popped.val()) == self.depth.val();

        self.ram.r_clock.next = self.r_clock.val();
        self.r_following.next = (self.r_count.q.val() + 1) & self.wrap.val();
        self.ram.r_address.next = self.r_count.q.val();
        if self.r_pop.val() & self.looks_ahead.val() {
            self.ram.r_address.next = self.r_following.val();
        }
        if self.r_pop.val() {
            self.r_count.d.next = self.r_following.val();
        }
        if self.r_reset.val() {
            self.r_count.d.next = 0.into();
        }
        self.r_data.next = self.ram.r_data.val();
        self.r_pushed.next = self.pushes.count_out.val();
        self.r_empty.next = self.r_count.q.val() == self.r_pushed.val();

        self.pushes.from_clock.next = self.w_clock.val();
        self.pushes.from_reset.next = self.w_reset.val();
        self.pushes.count_in.next = self.w_count.q.val();
        self.pushes.to_clock.next = self.r_clock.val();
        self.pushes.to_reset.next = self.r_reset.val();
        self.pops.from_clock.next = self.r_clock.val();
        self.pops.from_reset.next = self.r_reset.val();
        self.pops.count_in.next = self.r_count.q.val();
        self.pops.to_clock.next = self.w_clock.val();
        self.pops.to_reset.next = self.w_reset.val();
    }
}
