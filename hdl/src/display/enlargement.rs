//! The enlarger's job registers, on the sink's clock.

use lartvio_primitives::documented::*;
use lartvio_scanout::Enlargement;

/// The ports of [`EnlargerJob`]. An empty slot must not ask for its fields.
#[derive(LogicBlock, Default)]
pub struct AnyEnlargerJob {
    pub clock: Signal<In, Clock>,
    pub load: Signal<In, Bit>,
    pub settings: Signal<Out, Enlargement>,
}

impl Logic for AnyEnlargerJob {
    fn update(&mut self) {}
}

register_fields! {
    Fields: reads
        ENLARGE_ON, ENLARGE_WIDTH, ENLARGE_LAST_LINE, SMOOTH_ACROSS, SMOOTH_DOWN,
        STEP_ACROSS, PHASE_ACROSS, STEP_DOWN, PHASE_DOWN, FIRST_LINE;
    shows;
}

#[derive(LogicBlock, Default)]
pub struct EnlargerJob {
    fields: Fields,
    clock: Signal<In, Clock>,
    load: Signal<In, Bit>,
    settings: Signal<Out, Enlargement>,
    held: Handover<Enlargement>,
}

impl Logic for EnlargerJob {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, held);
        self.held.load.next = self.load.val();
        self.held.d.next.on = self.fields.ENLARGE_ON.val().any();
        self.held.d.next.width = self.fields.ENLARGE_WIDTH.val();
        self.held.d.next.last_line = self.fields.ENLARGE_LAST_LINE.val();
        self.held.d.next.smooth_across = self.fields.SMOOTH_ACROSS.val().any();
        self.held.d.next.smooth_down = self.fields.SMOOTH_DOWN.val().any();
        self.held.d.next.step_across = self.fields.STEP_ACROSS.val();
        self.held.d.next.phase_across = self.fields.PHASE_ACROSS.val();
        self.held.d.next.step_down = self.fields.STEP_DOWN.val();
        self.held.d.next.phase_down = self.fields.PHASE_DOWN.val();
        self.held.d.next.first_line = self.fields.FIRST_LINE.val().any();
        self.settings.next = self.held.q.val();
    }
}
