//! Lends capture's side of the memory port to an 8080 panel's shadow; and the picture's, to keyed video.

use crate::{Burst, Reply};
use lartvio_primitives::documented::*;

/// The shadow gets one burst at a time, and only while capture has none asked for or in flight. So
/// their replies never mix, and capture waits for one burst at most.
#[derive(LogicBlock, Default)]
#[non_exhaustive]
pub struct Sharer {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub capture: Signal<In, Burst>,
    pub capture_data: Signal<In, Bits<32>>,
    pub capture_reply: Signal<Out, Reply>,
    pub capture_take: Signal<Out, Bit>,
    pub shadow: Signal<In, Burst>,
    pub shadow_data: Signal<In, Bits<32>>,
    pub shadow_reply: Signal<Out, Reply>,
    pub shadow_take: Signal<Out, Bit>,
    /// To and from the port.
    pub burst: Signal<Out, Burst>,
    pub write_data: Signal<Out, Bits<32>>,
    pub reply: Signal<In, Reply>,
    pub take: Signal<In, Bit>,
    no_reply: Param<Reply>,
    lent: Reg<Bit>,
    /// One bit a burst, filled from the bottom.
    in_flight: Reg<Bits<4>>,
}

impl Logic for Sharer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, lent, in_flight);
        if self.reply.val().accept & !self.reply.val().done {
            self.in_flight.d.next = (self.in_flight.q.val() << 1) | 1;
        } else if self.reply.val().done & !self.reply.val().accept {
            self.in_flight.d.next = self.in_flight.q.val() >> 1;
        }
        if self.lent.q.val() {
            self.lent.d.next = !self.reply.val().done;
        } else {
            self.lent.d.next = self.shadow.val().valid
                & !self.capture.val().valid
                & !self.in_flight.q.val().get_bit(0);
        }
        if self.reset.val() {
            self.lent.d.next = false;
            self.in_flight.d.next = 0.into();
        }

        self.capture_take.next = self.take.val() & !self.lent.q.val();
        self.shadow_take.next = self.take.val() & self.lent.q.val();
        if self.lent.q.val() {
            self.burst.next = self.shadow.val();
            self.write_data.next = self.shadow_data.val();
            self.capture_reply.next = self.no_reply.val();
            self.shadow_reply.next = self.reply.val();
        } else {
            self.burst.next = self.capture.val();
            self.write_data.next = self.capture_data.val();
            self.capture_reply.next = self.reply.val();
            self.shadow_reply.next = self.no_reply.val();
        }
    }
}
