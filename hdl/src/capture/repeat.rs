//! A job that needs no host.

use lartvio_primitives::documented::*;

register_fields! { Fields: reads CAPTURE_REPEAT; shows; }

/// Queues the job again while it runs, if its registers say so.
#[derive(LogicBlock, Default)]
pub struct Repeater {
    fields: Fields,
    pub busy: Signal<In, Bit>,
    pub queue: Signal<Out, Bit>,
}

impl Logic for Repeater {
    #[hdl_gen]
    fn update(&mut self) {
        self.queue.next = self.fields.CAPTURE_REPEAT.val().any() & self.busy.val();
    }
}
