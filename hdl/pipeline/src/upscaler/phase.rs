//! One axis of the upscaler: where in the source a screen pixel lies.

use lartvio_primitives::prelude::*;

/// The place is `index`, less `phase` 65,536ths. Beyond either end, the end pixel stands alone.
#[derive(LogicBlock, Default)]
pub struct ScalePhase {
    pub clock: Signal<In, Clock>,
    pub restart: Signal<In, Bit>,
    /// On to the next screen pixel.
    pub advance: Signal<In, Bit>,
    pub first_index: Signal<In, Bit>,
    pub first_phase: Signal<In, Bits<16>>,
    /// Less one, so that a whole pixel fits.
    pub step: Signal<In, Bits<16>>,
    pub last: Signal<In, Bits<11>>,
    pub smooth: Signal<In, Bit>,
    pub index: Signal<Out, Bits<11>>,
    /// The sixteenths that come from the pixel before `index`.
    pub weight: Signal<Out, Bits<4>>,
    /// The next `advance` changes `index`.
    pub moves: Signal<Out, Bit>,
    at: Reg<Bits<11>>,
    phase: Reg<Bits<16>>,
    past_end: Reg<Bit>,
    /// Its top bit is high unless the step passes `index`.
    following: Signal<Local, Bits<17>>,
}

impl Logic for ScalePhase {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module scale_phase");
        self.following.next = bits_as::<17>(self.phase.q.val()) + bits_as::<17>(!self.step.val());
        self.moves.next = !self.following.val().get_bit(16) & (self.at.q.val() != self.last.val());
        if self.advance.val() {
            self.phase.d.next = bits_as::<16>(self.following.val());
            if self.moves.val() {
                self.at.d.next = self.at.q.val() + 1;
            } else if !self.following.val().get_bit(16) {
                self.past_end.d.next = true;
            }
        }
        if self.restart.val() {
            self.at.d.next = bits_as::<11>(self.first_index.val());
            self.phase.d.next = self.first_phase.val();
            self.past_end.d.next = false;
        }
        self.index.next = self.at.q.val();
        self.weight.next = 0.into();
        if self.smooth.val() & !self.past_end.q.val() & self.at.q.val().any() {
            self.weight.next = self.phase.q.val().get_bits::<4>(12);
        }
    }
}
