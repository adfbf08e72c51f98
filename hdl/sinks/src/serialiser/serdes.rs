//! A serialiser of cells that take whole words.

use lartvio_primitives::prelude::*;
use lartvio_primitives::vendor::GowinLane;

/// `pixel_clock` must rise with `bit_clock`: take both from one PLL without a shift, or divide the one from the other.
#[derive(LogicBlock, Default)]
pub struct Serdes {
    pub pixel_clock: Signal<In, Clock>,
    pub bit_clock: Signal<In, Clock>,
    /// The PLL's lock. Its rise brings the lanes into step.
    pub reset_n: Signal<In, Bit>,
    pub word: [Signal<In, Bits<10>>; 4],
    pub serial_p: [Signal<Out, Bit>; 4],
    pub serial_n: [Signal<Out, Bit>; 4],
    locked: ResetSynchronizer,
    /// The cells must leave their reset in step with the pixel clock.
    resets: Reg<Bit>,
    /// Every vendor's lane has the same ports.
    lanes: [Slot<GowinLane>; 4],
}

impl Serdes {
    pub fn new(lane: fn() -> Slot<GowinLane>) -> Self {
        Self {
            lanes: [(); 4].map(|()| lane()),
            ..Default::default()
        }
    }
}

impl Logic for Serdes {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, pixel_clock, resets);
        clock!(self, pixel_clock, locked);
        self.locked.reset_n.next = self.reset_n.val();
        self.resets.d.next = !self.locked.released.val().get_bit(5);
        for n in 0..4 {
            self.lanes[n].pixel_clock.next = self.pixel_clock.val();
            self.lanes[n].bit_clock.next = self.bit_clock.val();
            self.lanes[n].reset.next = self.resets.q.val();
            self.lanes[n].word.next = self.word[n].val();
            self.serial_p[n].next = self.lanes[n].p.val();
            self.serial_n[n].next = self.lanes[n].n.val();
        }
    }
}
