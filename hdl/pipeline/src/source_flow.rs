//! Tells a source that can wait when to go on.

use lartvio_primitives::prelude::*;

/// Words that may still be on their way through the stages when `room` falls.
const MARGIN: u32 = 128;

/// Makes a source slot's `room`. It is high too while the channel is idle, so that a job whose
/// settings take fewer words than come still ends.
#[derive(LogicBlock, Default)]
pub struct SourceFlow {
    /// The source's.
    pub clock: Signal<In, Clock>,
    /// The FIFO's write side.
    pub fifo_reset: Signal<In, Bit>,
    pub push: Signal<In, Bit>,
    pub popped: Signal<In, Pointer>,
    /// The channel's, on the bus clock.
    pub idle: Signal<In, Bit>,
    pub room: Signal<Out, Bit>,
    wrap: Param<Pointer>,
    most: Param<Pointer>,
    pushed: Reg<Pointer>,
    level: Reg<Pointer>,
    is_idle: Synchronizer<Bit>,
    has_room: Reg<Bit>,
}

impl SourceFlow {
    pub fn new(fifo_depth: u32) -> Self {
        Self {
            wrap: param(2 * fifo_depth - 1),
            most: param(fifo_depth - MARGIN),
            ..Default::default()
        }
    }
}

impl Logic for SourceFlow {
    #[hdl_gen]
    fn update(&mut self) {
        if self.push.val() {
            self.pushed.d.next = self.pushed.q.val() + 1;
        }
        if self.fifo_reset.val() {
            self.pushed.d.next = 0.into();
        }
        self.level.d.next = (self.pushed.q.val() - self.popped.val()) & self.wrap.val();
        self.is_idle.d.next = self.idle.val();
        self.has_room.d.next = (self.level.q.val() < self.most.val()) | self.is_idle.q.val();
        self.room.next = self.has_room.q.val();
    }
}
