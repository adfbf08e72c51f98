//! Notices that a sink's clock has stopped.

use lartvio_primitives::prelude::*;

register_fields! { Regs: reads; shows PIXEL_CLOCK_STOPPED; }

/// Sends a bit to the far clock and back, again and again. Unlike a divided clock that cannot
/// alias, whichever clock is the faster.
#[derive(LogicBlock, Default)]
pub struct ClockWatch {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    pub far_clock: Signal<In, Clock>,
    /// The far clock is meant to run.
    pub awake: Signal<In, Bit>,
    pub frame_ended: Signal<In, Bit>,
    /// The bit has been away for 1,024 clocks, while `awake`, since the last frame ended.
    pub was_stopped: Signal<Out, Bit>,
    sent: Reg<Bit>,
    there: Synchronizer<Bit>,
    back: Synchronizer<Bit>,
    waited: Reg<Bits<11>>,
    noted: Reg<Bit>,
}

impl Logic for ClockWatch {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module clock_watch");
        dff_setup!(self, clock, sent, waited, noted);
        clock!(self, far_clock, there);
        clock!(self, clock, back);
        self.there.d.next = self.sent.q.val();
        self.back.d.next = self.there.q.val();
        self.regs.PIXEL_CLOCK_STOPPED.next = self.waited.q.val().get_bit(10);
        if self.back.q.val() == self.sent.q.val() {
            self.sent.d.next = !self.sent.q.val();
            self.waited.d.next = 0.into();
        } else if !self.waited.q.val().get_bit(10) {
            self.waited.d.next = self.waited.q.val() + 1;
        }
        self.noted.d.next = self.awake.val()
            & (self.waited.q.val().get_bit(10) | (self.noted.q.val() & !self.frame_ended.val()));
        self.was_stopped.next = self.noted.q.val();
    }
}
