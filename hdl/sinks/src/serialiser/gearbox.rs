//! Takes words from one clock, and gives them a few bits at a time on a faster one.

use lartvio_primitives::prelude::*;
use std::array::from_fn;

/// The clocks must be locked to each other, in any phase. It takes the words about midway between
/// their changes, and moves that moment only if they come more than a `clock` off. So it
/// needs no reset, and an edge that falls on an edge costs no bit.
#[derive(LogicBlock)]
pub struct Gearbox<const W: usize, const LANES: usize> {
    pub clock: Signal<In, Clock>,
    /// It changes with the words, and comes straight from a register.
    pub toggle: Signal<In, Bit>,
    pub words: [Signal<In, Bits<W>>; LANES],
    /// Each lane's next bits, from bit 0 up.
    pub due: [Signal<Out, Bits<W>>; LANES],
    bits_a_clock: Param<Bits<3>>,
    /// The bit of a turn for a word's last `clock`, and all its bits.
    last_turn: Param<Bits<3>>,
    all_turns: Param<Bits<8>>,
    crossed: Synchronizer<Bit>,
    toggle_before: Reg<Bit>,
    changed: Reg<Bit>,
    /// One bit for each `clock` of a word. The words are taken on the first. Each lane has its own, to keep its wires short.
    turns: [Reg<Bits<8>>; LANES],
    is_adrift: [Reg<Bit>; LANES],
    turn: Signal<Local, Bits<8>>,
    held: [ConfigLatch<Bits<W>>; LANES],
    shifters: [Reg<Bits<W>>; LANES],
}

impl<const W: usize, const LANES: usize> Gearbox<W, LANES> {
    pub fn new(bits_a_clock: usize) -> Self {
        Self {
            bits_a_clock: param(bits_a_clock as u64),
            last_turn: param((W / bits_a_clock - 1) as u64),
            all_turns: param((1_u64 << (W / bits_a_clock)) - 1),
            words: from_fn(|_| Signal::default()),
            due: from_fn(|_| Signal::default()),
            held: from_fn(|_| ConfigLatch::default()),
            shifters: from_fn(|_| Reg::default()),
            clock: Signal::default(),
            toggle: Signal::default(),
            crossed: Synchronizer::default(),
            toggle_before: Reg::default(),
            changed: Reg::default(),
            turns: from_fn(|_| Reg::default()),
            is_adrift: from_fn(|_| Reg::default()),
            turn: Signal::default(),
        }
    }
}

impl<const W: usize, const LANES: usize> Default for Gearbox<W, LANES> {
    fn default() -> Self {
        Self::new(W.div_ceil(8))
    }
}

impl<const W: usize, const LANES: usize> Logic for Gearbox<W, LANES> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module gearbox");
        self.crossed.d.next = self.toggle.val();
        self.toggle_before.d.next = self.crossed.q.val();
        self.changed.d.next = self.crossed.q.val() != self.toggle_before.q.val();
        for n in 0..LANES {
            self.turn.next = self.turns[n].q.val();
            self.turns[n].d.next = ((self.turn.val() << 1) & self.all_turns.val())
                | bits_as::<8>(self.turn.val().get_bit(self.last_turn.val().index()));
            self.is_adrift[n].d.next =
                self.changed.q.val() & !self.turn.val().get_bits::<3>(0).any();
            if self.is_adrift[n].q.val() {
                self.turns[n].d.next = 8.into();
            }
            self.held[n].load.next = self.turn.val().get_bit(0);
            self.held[n].d.next = self.words[n].val();
            self.shifters[n].d.next = self.shifters[n].q.val() >> self.bits_a_clock.val();
            if self.turn.val().get_bit(1) {
                self.shifters[n].d.next = self.held[n].q.val();
            }
            self.due[n].next = self.shifters[n].q.val();
        }
    }
}
