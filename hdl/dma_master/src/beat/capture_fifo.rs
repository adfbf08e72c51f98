//! Capture's FIFO.

use super::nets::{Lane, WRITE_MORE, WRITE_WORDS};
use lartvio_primitives::prelude::*;
use lartvio_primitives::CountCrossing;

/// A FIFO of `depth` words, for beats of so many.
pub fn capture_fifo(depth: u32, words: u32) -> Slot<Fifo> {
    match words {
        1 => Slot::with(Fifo::new(depth)),
        2 => Slot::with(BeatsOut::<64>::new(depth)),
        _ => Slot::with(BeatsOut::<128>::new(depth)),
    }
}

/// Fills one FIFO for each lane in turn, so that a beat can take a word from each.
/// `w_popped` is rounded down to whole beats.
#[derive(LogicBlock, Default)]
struct BeatsOut<const W: usize> {
    w_clock: Signal<In, Clock>,
    w_reset: Signal<In, Bit>,
    w_push: Signal<In, Bit>,
    w_data: Signal<In, Bits<32>>,
    w_full: Signal<Out, Bit>,
    w_popped: Signal<Out, Pointer>,
    r_clock: Signal<In, Clock>,
    r_reset: Signal<In, Bit>,
    r_pop: Signal<In, Bit>,
    r_data: Signal<Out, Bits<32>>,
    r_pushed: Signal<Out, Pointer>,

    more: Linked<Signal<In, Lane>>,
    words: Linked<Signal<Out, Bits<W>>>,
    last_lane: Param<Lane>,
    lane_bits: Param<Bits<2>>,
    wrap: Param<Pointer>,
    w_count: Reg<Pointer>,
    pushes: CountCrossing,
    /// The bank of the oldest word.
    r_turn: Reg<Lane>,
    /// Which of the beat's words a bank gives, and that word.
    index: Signal<Local, Lane>,
    word: Signal<Local, Bits<32>>,
    gathered: Signal<Local, Bits<W>>,
    banks: Row<Fifo>,
}

impl<const W: usize> BeatsOut<W> {
    fn new(depth: u32) -> Self {
        let lanes = W as u32 / 32;
        Self {
            more: Linked::to(WRITE_MORE),
            words: Linked::to(WRITE_WORDS),
            last_lane: param(lanes - 1),
            lane_bits: param(lanes.ilog2()),
            wrap: param(2 * depth - 1),
            pushes: CountCrossing::in_steps_of(1),
            banks: (0..lanes)
                .map(|n| (n.to_string(), Fifo::new(depth / lanes)))
                .collect(),
            ..Default::default()
        }
    }
}

impl<const W: usize> Logic for BeatsOut<W> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module beats_out");
        dff_setup!(self, w_clock, w_count);
        dff_setup!(self, r_clock, r_turn);
        if self.w_reset.val() {
            self.w_count.d.next = 0.into();
        } else if self.w_push.val() {
            self.w_count.d.next = (self.w_count.q.val() + 1) & self.wrap.val();
        }
        if self.r_reset.val() {
            self.r_turn.d.next = 0.into();
        } else if self.r_pop.val() {
            self.r_turn.d.next = (self.r_turn.q.val() + self.more.val() + 1) & self.last_lane.val();
        }
        self.pushes.count_in.next = self.w_count.q.val();
        self.pushes.from_reset.next = self.w_reset.val();
        self.pushes.from_clock.next = self.w_clock.val();
        self.pushes.to_reset.next = self.r_reset.val();
        self.pushes.to_clock.next = self.r_clock.val();
        self.r_pushed.next = self.pushes.count_out.val();

        self.w_full.next = false;
        self.w_popped.next = 0.into();
        self.gathered.next = 0.into();
        for n in 0..self.banks.len() {
            self.banks[n].w_clock.next = self.w_clock.val();
            self.banks[n].w_reset.next = self.w_reset.val();
            self.banks[n].w_data.next = self.w_data.val();
            self.banks[n].w_push.next = false;
            if (bits_as::<2>(self.w_count.q.val()) & self.last_lane.val()) == n.to_bits::<2>() {
                self.banks[n].w_push.next = self.w_push.val();
                self.w_full.next = self.banks[n].w_full.val();
            }
            // The last bank's count stands.
            self.w_popped.next = self.banks[n].w_popped.val() << self.lane_bits.val();
            self.index.next = (n.to_bits::<2>() - self.r_turn.q.val()) & self.last_lane.val();
            self.banks[n].r_clock.next = self.r_clock.val();
            self.banks[n].r_reset.next = self.r_reset.val();
            self.banks[n].r_pop.next = self.r_pop.val() & (self.index.val() <= self.more.val());
            self.word.next = self.banks[n].r_data.val();
            self.gathered.next = self.gathered.val()
                | (bits_as::<W>(self.word.val()) << (bits_as::<7>(self.index.val()) << 5));
        }
        self.words.next = self.gathered.val();
        self.r_data.next = bits_as::<32>(self.gathered.val());
    }
}
