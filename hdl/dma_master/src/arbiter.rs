//! Shares one memory port between the two channels.

use crate::Burst;
use lartvio_primitives::documented::*;

/// Shows the port each channel's request in turn, so neither gets two bursts while the other waits.
#[derive(LogicBlock, Default)]
pub struct Arbiter {
    pub clock: Signal<In, Clock>,
    pub capture: Signal<In, Burst>,
    pub display: Signal<In, Burst>,
    /// The port has accepted `burst`.
    pub accept: Signal<In, Bit>,
    pub burst: Signal<Out, Burst>,
    /// `burst` is the display's.
    pub owner: Signal<Out, Bit>,
    turn: Reg<Bit>,
}

impl Logic for Arbiter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, turn);
        self.burst.next = self.capture.val();
        if self.turn.q.val() {
            self.burst.next = self.display.val();
        }
        if self.accept.val() | !self.burst.val().valid {
            self.turn.d.next = !self.turn.q.val();
        }
        self.owner.next = self.turn.q.val();
    }
}
