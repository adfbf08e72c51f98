//! The dual-clock FIFO, for a fast reader.

use crate::fifo::CountCrossing;
use crate::language::*;
use crate::param::{param, Param};
use crate::pipelined_ram::PipelinedRam;
use crate::ram::Pointer;
use crate::register::Reg;

/// A [`Fifo`](crate::prelude::Fifo) whose `r_data` and `r_empty` come straight from registers, three clocks later.
/// `w_popped` counts the words in those too, and there is no `r_pushed`.
#[derive(LogicBlock, Default)]
pub struct PipelinedFifo {
    pub w_clock: Signal<In, Clock>,
    pub w_reset: Signal<In, Bit>,
    pub w_push: Signal<In, Bit>,
    pub w_data: Signal<In, Bits<32>>,
    pub w_full: Signal<Out, Bit>,
    pub w_popped: Signal<Out, Pointer>,
    pub r_clock: Signal<In, Clock>,
    pub r_reset: Signal<In, Bit>,
    pub r_pop: Signal<In, Bit>,
    pub r_data: Signal<Out, Bits<32>>,
    pub r_empty: Signal<Out, Bit>,
    depth: Param<Pointer>,
    wrap: Param<Pointer>,
    w_count: Reg<Pointer>,
    r_count: Reg<Pointer>,
    /// The RAM's first register holds a word, and its second.
    has_word: Reg<Bits<2>>,
    /// `r_count` + 1; and that the RAM has the word at `r_count`.
    r_following: Reg<Pointer>,
    has_more: Reg<Bit>,
    pushes: CountCrossing,
    pops: CountCrossing,
    ram: PipelinedRam,
}

impl PipelinedFifo {
    /// Of a power of two of words, from 2 to 2,048.
    pub fn new(depth: u32) -> Self {
        Self {
            depth: param(depth),
            wrap: param(2 * depth - 1),
            pushes: CountCrossing::in_steps_of(1),
            pops: CountCrossing::in_steps_of(1),
            ram: PipelinedRam::new(depth.ilog2(), 32),
            ..Default::default()
        }
    }
}

impl Logic for PipelinedFifo {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module pipelined_fifo");
        dff_setup!(self, w_clock, w_count);
        dff_setup!(self, r_clock, r_count, r_following, has_word, has_more);
        self.ram.w_clock.next = self.w_clock.val();
        self.ram.w_enable.next = self.w_push.val();
        self.ram.w_address.next = self.w_count.q.val();
        self.ram.w_data.next = self.w_data.val();
        if self.w_reset.val() {
            self.w_count.d.next = 0.into();
        } else if self.w_push.val() {
            self.w_count.d.next = (self.w_count.q.val() + 1) & self.wrap.val();
        }
        self.w_popped.next = self.pops.count_out.val();
        self.w_full.next = (self.w_count.q.val() ^ self.w_popped.val()) == self.depth.val();

        self.has_more.d.next = self.r_count.q.val() != self.pushes.count_out.val();
        self.r_empty.next = !self.has_word.q.val().get_bit(1);
        self.r_data.next = self.ram.r_data.val();
        self.ram.r_clock.next = self.r_clock.val();
        self.ram.r_address.next = self.r_count.q.val();
        self.ram.r_enable.next = self.r_empty.val() | self.r_pop.val();
        if self.r_reset.val() {
            self.r_count.d.next = 0.into();
            self.r_following.d.next = 1.into();
            self.has_word.d.next = 0.into();
            self.has_more.d.next = false;
        } else if self.ram.r_enable.val() {
            self.has_word.d.next =
                (self.has_word.q.val() << 1) | bits_as::<2>(self.has_more.q.val());
            if self.has_more.q.val() {
                self.r_count.d.next = self.r_following.q.val();
                self.r_following.d.next = (self.r_following.q.val() + 1) & self.wrap.val();
                self.has_more.d.next = self.r_following.q.val() != self.pushes.count_out.val();
            }
        }

        self.pushes.count_in.next = self.w_count.q.val();
        self.pops.count_in.next = self.r_count.q.val();
        self.pushes.from_clock.next = self.w_clock.val();
        self.pops.to_clock.next = self.w_clock.val();
        self.pushes.from_reset.next = self.w_reset.val();
        self.pops.to_reset.next = self.w_reset.val();
        self.pushes.to_clock.next = self.r_clock.val();
        self.pops.from_clock.next = self.r_clock.val();
        self.pushes.to_reset.next = self.r_reset.val();
        self.pops.from_reset.next = self.r_reset.val();
    }
}
