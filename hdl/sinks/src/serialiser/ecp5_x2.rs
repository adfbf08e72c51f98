//! A serialiser on the ECP5's edge clock.

use super::gearbox::Gearbox;
use lartvio_primitives::prelude::*;
use lartvio_primitives::vendor::{Ecp5EdgeClock, Ecp5Gear};

/// Sends two words as five groups of four bits, so that its logic runs at half of `bit_clock`.
/// The clocks must come from one PLL, in any phase.
#[derive(LogicBlock, Default)]
pub struct Ecp5X2Serialiser {
    pub pixel_clock: Signal<In, Clock>,
    pub bit_clock: Signal<In, Clock>,
    /// The PLL's lock. The lanes are brought into step within 40 pixel clocks of its rise.
    pub reset_n: Signal<In, Bit>,
    pub word: [Signal<In, Bits<10>>; 4],
    pub serial: [Signal<Out, Bit>; 4],

    locked: ResetSynchronizer,
    /// The edge clock stops; the divider and the cells are reset and released; and it starts again.
    start_up: ClearReg<6>,
    stops: Reg<Bit>,
    resets: Reg<Bit>,
    clocks: Ecp5EdgeClock,
    half_clock: Signal<Local, Clock>,
    /// Bit 0 is high with a pair's second word.
    count: Reg<Bits<2>>,
    earlier: [Reg<Bits<10>>; 4],
    pairs: [Reg<Bits<20>>; 4],
    gearbox: Gearbox<20, 4>,
    outputs: [Ecp5Gear; 4],
    bits_in: Signal<Local, Bits<10>>,
    bits_before: Signal<Local, Bits<10>>,
}

impl Ecp5X2Serialiser {
    pub fn new() -> Self {
        Self {
            gearbox: Gearbox::new(4),
            ..Default::default()
        }
    }
}

impl Logic for Ecp5X2Serialiser {
    #[hdl_gen]
    fn update(&mut self) {
        self.half_clock.next = self.clocks.half_clock.val();
        dff_setup!(self, pixel_clock, stops, resets, count);
        clock!(self, pixel_clock, locked, start_up);
        clock!(self, half_clock, gearbox);
        self.locked.reset_n.next = self.reset_n.val();
        self.start_up.clear_n.next = self.locked.released.val().get_bit(2);
        self.start_up.d.next = self.start_up.q.val() + !self.start_up.q.val().get_bit(5);
        self.stops.d.next = !self.start_up.q.val().get_bit(5);
        self.resets.d.next = self.start_up.q.val() >> 3 == 1;
        self.clocks.clock.next = self.bit_clock.val();
        self.clocks.stop.next = self.stops.q.val();
        self.clocks.reset.next = self.resets.q.val();

        self.count.d.next = self.count.q.val() + 1;
        self.gearbox.toggle.next = self.count.q.val().get_bit(1);
        for n in 0..4 {
            self.earlier[n].clock.next = self.pixel_clock.val();
            self.earlier[n].d.next = self.word[n].val();
            self.pairs[n].clock.next = self.pixel_clock.val();
            self.pairs[n].d.next = self.pairs[n].q.val();
            self.bits_in.next = self.word[n].val();
            self.bits_before.next = self.earlier[n].q.val();
            if self.count.q.val().get_bit(0) {
                self.pairs[n].d.next = (bits_as::<20>(self.bits_in.val()) << 10)
                    | bits_as::<20>(self.bits_before.val());
            }
            self.gearbox.words[n].next = self.pairs[n].q.val();
            self.outputs[n].half_clock.next = self.half_clock.val();
            self.outputs[n].edge_clock.next = self.clocks.edge_clock.val();
            self.outputs[n].reset.next = self.resets.q.val();
            self.outputs[n].data.next = self.gearbox.due[n].val().get_bits::<4>(0);
            self.serial[n].next = self.outputs[n].q.val();
        }
    }
}
