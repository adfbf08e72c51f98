//! The ports by which capture knows its source.

use crate::{LineCare, SourcePart};
use lartvio_primitives::documented::*;
use lartvio_videc::{SourceNotes, SourceSlot};

/// What any source has.
#[derive(LogicBlock, Default)]
struct AnySource {
    slot: SourceSlot,
}

impl Logic for AnySource {
    fn update(&mut self) {}
}

/// Those ports, `notes` and `bus_clock`. As a block, it gives a source without notes empty ones.
#[derive(LogicBlock, Default)]
pub struct NotedSource {
    pub slot: SourceSlot,
    pub notes: Signal<Out, SourceNotes>,
    pub bus_clock: Signal<In, Clock>,
    own: Slot<AnySource>,
    no_notes: Param<SourceNotes>,
}

impl Logic for NotedSource {
    #[hdl_gen]
    fn update(&mut self) {
        self.own.slot.reset.next = self.slot.reset.val();
        self.own.slot.load.next = self.slot.load.val();
        self.own.slot.expected.next = self.slot.expected.val();
        self.own.slot.room.next = self.slot.room.val();
        self.slot.clock.next = self.own.slot.clock.val();
        self.slot.pixel.next = self.own.slot.pixel.val();
        self.slot.marks.next = self.own.slot.marks.val();
        self.slot.events.next = self.own.slot.events.val();
        self.notes.next = self.no_notes.val();
    }
}

/// The part's block, with the ports of a [`NotedSource`].
pub fn noted(part: SourcePart) -> Box<dyn Block> {
    match part.television || part.lines != LineCare::None {
        true => (part.logic)(),
        false => Box::new(NotedSource {
            own: Slot::new(Some((part.logic)())),
            ..Default::default()
        }),
    }
}
