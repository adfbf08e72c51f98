//! Tells a signal that is not interlaced, and pairs its fields.

use lartvio_primitives::prelude::*;

/// 240p has only one field parity. This block labels its fields 0, 1, 0, 1, so later blocks see interlaced video.
///
/// Once F has alternated, one repeat is a fault and keeps its label; the next is believed.
#[derive(LogicBlock, Default)]
pub struct FieldParity {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// Otherwise every field keeps its F.
    pub enable: Signal<In, Bit>,
    pub field_begin: Signal<In, Bit>,
    pub field: Signal<In, Bit>,
    /// From `field_begin` to the next.
    pub label: Signal<Out, Bit>,
    /// From the clock after.
    pub relabelling: Signal<Out, Bit>,
    seen_one: Reg<Bit>,
    last_field: Reg<Bit>,
    last_label: Reg<Bit>,
    alternated: Reg<Bit>,
    same: Signal<Local, Bit>,
    is_relabelling: Reg<Bit>,
}

impl Logic for FieldParity {
    #[hdl_gen]
    fn update(&mut self) {
        self.same.next = self.field.val() == self.last_field.q.val();
        self.label.next = self.last_label.q.val();
        if self.field_begin.val() {
            self.seen_one.d.next = true;
            self.last_field.d.next = self.field.val();
            self.alternated.d.next = self.seen_one.q.val() & !self.same.val();
            self.is_relabelling.d.next = false;
            self.label.next = self.field.val();
            if self.enable.val()
                & self.seen_one.q.val()
                & self.same.val()
                & !self.alternated.q.val()
            {
                self.is_relabelling.d.next = true;
                self.label.next = !self.last_label.q.val();
            }
        }
        self.last_label.d.next = self.label.val();
        if self.reset.val() {
            self.seen_one.d.next = false;
        }
        self.relabelling.next = self.is_relabelling.q.val();
    }
}
