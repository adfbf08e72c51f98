//! Tells a signal that is not interlaced, and pairs its fields.

use lartvio_primitives::documented::*;

/// Names the fields of a signal that has only one kind 0 and 1 in turn, so that they make frames.
///
/// Once F has alternated, one repeat is a fault and keeps its name; the next is believed.
#[derive(LogicBlock, Default)]
pub struct FieldNamer {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// Otherwise every field keeps its name.
    pub enable: Signal<In, Bit>,
    pub field_begin: Signal<In, Bit>,
    pub field: Signal<In, Bit>,
    /// From `field_begin` to the next.
    pub name: Signal<Out, Bit>,
    /// From the clock after.
    pub renaming: Signal<Out, Bit>,
    seen_one: Reg<Bit>,
    last_field: Reg<Bit>,
    last_name: Reg<Bit>,
    alternated: Reg<Bit>,
    same: Signal<Local, Bit>,
    is_renaming: Reg<Bit>,
}

impl Logic for FieldNamer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            seen_one,
            last_field,
            last_name,
            alternated,
            is_renaming
        );
        self.same.next = self.field.val() == self.last_field.q.val();
        self.name.next = self.last_name.q.val();
        if self.field_begin.val() {
            self.seen_one.d.next = true;
            self.last_field.d.next = self.field.val();
            self.alternated.d.next = self.seen_one.q.val() & !self.same.val();
            self.is_renaming.d.next = false;
            self.name.next = self.field.val();
            if self.enable.val()
                & self.seen_one.q.val()
                & self.same.val()
                & !self.alternated.q.val()
            {
                self.is_renaming.d.next = true;
                self.name.next = !self.last_name.q.val();
            }
        }
        self.last_name.d.next = self.name.val();
        if self.reset.val() {
            self.seen_one.d.next = false;
        }
        self.renaming.next = self.is_renaming.q.val();
    }
}
