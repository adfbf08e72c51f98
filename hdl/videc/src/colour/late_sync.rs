//! Sync waits for the decoder.

use crate::delay::Delay;
use crate::flywheel::Sync;
use lartvio_primitives::prelude::*;

/// It puts sync off by 67 clocks, so that pixels meet it as the monochrome source's do.
#[derive(LogicBlock, Default)]
pub struct LateSync {
    pub clock: Signal<In, Clock>,
    pub early: Signal<In, Sync>,
    pub late: Signal<Out, Sync>,
    delay: Delay<8>,
}

impl Logic for LateSync {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module sync_delay");
        self.delay.lag.next = 66.into();
        self.delay.sample.next = bits_as::<8>(self.early.val().line)
            | (bits_as::<8>(self.early.val().coasted) << 1)
            | (bits_as::<8>(self.early.val().stepped) << 2)
            | (bits_as::<8>(self.early.val().lost) << 3)
            | (bits_as::<8>(self.early.val().vertical) << 4)
            | (bits_as::<8>(self.early.val().field) << 5)
            | (bits_as::<8>(self.early.val().unsure) << 6)
            | (bits_as::<8>(self.early.val().absent) << 7);
        self.late.next.line = self.delay.delayed.val().get_bit(0);
        self.late.next.coasted = self.delay.delayed.val().get_bit(1);
        self.late.next.stepped = self.delay.delayed.val().get_bit(2);
        self.late.next.lost = self.delay.delayed.val().get_bit(3);
        self.late.next.vertical = self.delay.delayed.val().get_bit(4);
        self.late.next.field = self.delay.delayed.val().get_bit(5);
        self.late.next.unsure = self.delay.delayed.val().get_bit(6);
        self.late.next.absent = self.delay.delayed.val().get_bit(7);
    }
}
