//! Words to bits, with no vendor's cell. These are modules of their own, outside the core.

use lartvio_primitives::prelude::*;
use std::array::from_fn;

/// For the DVI sink's three lanes and its clock: two bits on each `bit_clock`, which is five times
/// the pixel clock.
pub fn tmds_serialiser() -> Serialiser<10, 4> {
    Serialiser::new(2)
}

/// For the LVDS sink's four lanes and its clock: one bit on each `bit_clock`, which is seven times
/// the pixel clock.
pub fn lvds_serialiser() -> Serialiser<7, 5> {
    Serialiser::new(1)
}

#[derive(LogicBlock, Default)]
struct Lane<const W: usize> {
    clock: Signal<In, Clock>,
    take: Signal<In, Bit>,
    taken: Signal<In, Bit>,
    word: Signal<In, Bits<W>>,
    serial: Signal<Out, Bit>,
    both_edges: Param<Bit>,
    held: ConfigLatch<Bits<W>>,
    shifter: Reg<Bits<W>>,
    pin: DdrOut,
}

impl<const W: usize> Logic for Lane<W> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module lane");
        self.held.load.next = self.take.val();
        self.held.d.next = self.word.val();
        self.pin.clear_n.next = true;
        self.pin.first.next = self.shifter.q.val().get_bit(0);
        self.pin.second.next = self.shifter.q.val().get_bit(0);
        self.shifter.d.next = self.shifter.q.val() >> 1;
        if self.both_edges.val() {
            self.pin.second.next = self.shifter.q.val().get_bit(1);
            self.shifter.d.next = self.shifter.q.val() >> 2;
        }
        if self.taken.val() {
            self.shifter.d.next = self.held.q.val();
        }
        self.serial.next = self.pin.q.val();
    }
}

/// Sends `LANES` words of `W` bits for each pixel clock, bit 0 first.
///
/// The clocks must be locked to each other, in any phase. It takes the words about midway between
/// their changes, and moves that moment only if they come more than a `bit_clock` off. So it
/// needs no reset, and an edge that falls on an edge costs no bit.
#[derive(LogicBlock)]
pub struct Serialiser<const W: usize, const LANES: usize> {
    pub pixel_clock: Signal<In, Clock>,
    pub bit_clock: Signal<In, Clock>,
    pub word: [Signal<In, Bits<W>>; LANES],
    pub serial: [Signal<Out, Bit>; LANES],
    /// The bit of `turn` for a word's last `bit_clock`.
    last_turn: Param<Bits<3>>,
    toggle: Reg<Bit>,
    crossed: Synchronizer<Bit>,
    toggle_before: Reg<Bit>,
    /// One bit for each `bit_clock` of a word. The words are taken on the first.
    turn: Reg<Bits<8>>,
    lanes: [Lane<W>; LANES],
}

impl<const W: usize, const LANES: usize> Serialiser<W, LANES> {
    fn new(bits_a_clock: usize) -> Self {
        let lane = |_| Lane {
            both_edges: Param::new(bits_a_clock == 2),
            ..Default::default()
        };
        Self {
            last_turn: param((W / bits_a_clock - 1) as u64),
            lanes: from_fn(lane),
            word: from_fn(|_| Signal::default()),
            serial: from_fn(|_| Signal::default()),
            pixel_clock: Signal::default(),
            bit_clock: Signal::default(),
            toggle: Reg::default(),
            crossed: Synchronizer::default(),
            toggle_before: Reg::default(),
            turn: Reg::default(),
        }
    }
}

impl<const W: usize, const LANES: usize> Logic for Serialiser<W, LANES> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, pixel_clock, toggle);
        dff_setup!(self, bit_clock, toggle_before, turn);
        clock!(self, bit_clock, crossed);
        self.toggle.d.next = !self.toggle.q.val();
        self.crossed.d.next = self.toggle.q.val();
        self.toggle_before.d.next = self.crossed.q.val();
        self.turn.d.next = self.turn.q.val() << 1;
        if self.turn.q.val().get_bit(self.last_turn.val().index()) {
            self.turn.d.next = 1.into();
        }
        if (self.crossed.q.val() != self.toggle_before.q.val())
            & !self.turn.q.val().get_bit(self.last_turn.val().index())
            & !self.turn.q.val().get_bits::<2>(0).any()
        {
            self.turn.d.next = 2.into();
        }
        for n in 0..LANES {
            self.lanes[n].clock.next = self.bit_clock.val();
            self.lanes[n].take.next = self.turn.q.val().get_bit(0);
            self.lanes[n].taken.next = self.turn.q.val().get_bit(1);
            self.lanes[n].word.next = self.word[n].val();
            self.serial[n].next = self.lanes[n].serial.val();
        }
    }
}
