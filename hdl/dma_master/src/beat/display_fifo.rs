//! The display's FIFO.

use super::nets::{Lane, READ_MORE, READ_WORDS};
use lartvio_primitives::prelude::*;

/// A FIFO of `depth` words, for beats of so many. It `is_fast` for pixel clocks above 75 MHz.
pub fn display_fifo(depth: u32, words: u32, is_fast: bool) -> Slot<Fifo> {
    let bank = || match is_fast {
        true => Slot::with(PipelinedFifo::new(depth / words)),
        false => Slot::with(Fifo::new(depth / words)),
    };
    match words {
        1 => bank(),
        2 => Slot::with(BeatsIn::<64>::new(bank)),
        _ => Slot::with(BeatsIn::<128>::new(bank)),
    }
}

/// Deals a beat's words out to one FIFO for each lane, and reads those in turn. So no count steps by
/// more than one, which a Gray code needs. `w_popped` is rounded down to whole beats.
#[derive(LogicBlock, Default)]
struct BeatsIn<const W: usize> {
    w_clock: Signal<In, Clock>,
    w_reset: Signal<In, Bit>,
    w_push: Signal<In, Bit>,
    w_data: Signal<In, Bits<32>>,
    w_popped: Signal<Out, Pointer>,
    r_clock: Signal<In, Clock>,
    r_reset: Signal<In, Bit>,
    r_pop: Signal<In, Bit>,
    r_data: Signal<Out, Bits<32>>,
    r_empty: Signal<Out, Bit>,

    more: Linked<Signal<In, Lane>>,
    words: Linked<Signal<In, Bits<W>>>,
    last_lane: Param<Lane>,
    lane_bits: Param<Bits<2>>,
    /// The bank of the next word in, and out.
    w_turn: Reg<Lane>,
    r_turn: Reg<Lane>,
    /// Which of the beat's words a bank gets.
    index: Signal<Local, Lane>,
    banks: Row<Slot<Fifo>>,
}

impl<const W: usize> BeatsIn<W> {
    fn new(bank: impl Fn() -> Slot<Fifo>) -> Self {
        let lanes = W as u32 / 32;
        Self {
            more: Linked::to(READ_MORE),
            words: Linked::to(READ_WORDS),
            last_lane: param(lanes - 1),
            lane_bits: param(lanes.ilog2()),
            banks: (0..lanes).map(|n| (n.to_string(), bank())).collect(),
            ..Default::default()
        }
    }
}

impl<const W: usize> Logic for BeatsIn<W> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module beats_in");
        dff_setup!(self, w_clock, w_turn);
        dff_setup!(self, r_clock, r_turn);
        if self.w_reset.val() {
            self.w_turn.d.next = 0.into();
        } else if self.w_push.val() {
            self.w_turn.d.next = (self.w_turn.q.val() + self.more.val() + 1) & self.last_lane.val();
        }
        if self.r_reset.val() {
            self.r_turn.d.next = 0.into();
        } else if self.r_pop.val() {
            self.r_turn.d.next = (self.r_turn.q.val() + 1) & self.last_lane.val();
        }
        self.r_data.next = self.banks[0].r_data.val();
        self.r_empty.next = self.banks[0].r_empty.val();
        self.w_popped.next = 0.into();
        for n in 0..self.banks.len() {
            self.index.next = (n.to_bits::<2>() - self.w_turn.q.val()) & self.last_lane.val();
            self.banks[n].w_clock.next = self.w_clock.val();
            self.banks[n].w_reset.next = self.w_reset.val();
            self.banks[n].w_push.next = self.w_push.val() & (self.index.val() <= self.more.val());
            self.banks[n].w_data.next = self.w_data.val();
            if self.index.val().any() {
                self.banks[n].w_data.next =
                    bits_as::<32>(self.words.val() >> (bits_as::<7>(self.index.val()) << 5));
            }
            // The last bank's count stands.
            self.w_popped.next = self.banks[n].w_popped.val() << self.lane_bits.val();
            self.banks[n].r_clock.next = self.r_clock.val();
            self.banks[n].r_reset.next = self.r_reset.val();
            self.banks[n].r_pop.next = false;
            if (self.r_turn.q.val() & self.last_lane.val()) == n.to_bits::<2>() {
                self.banks[n].r_pop.next = self.r_pop.val();
                self.r_data.next = self.banks[n].r_data.val();
                self.r_empty.next = self.banks[n].r_empty.val();
            }
        }
    }
}
