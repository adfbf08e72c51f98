//! Fits the standard-definition sources of `lartvio_videc` to the source slot.

use crate::{Limit, PinTiming};
use lartvio_primitives::documented::*;
use lartvio_videc::{SourceEvents, SourceNotes, SourceSettings, SourceSlot};

/// For a chip of whose outputs no figure was at hand.
pub const fn guessed_timing(ports: &'static [&'static str]) -> PinTiming {
    PinTiming::new(
        ports,
        Limit::HoldAndSetup(2.0, 12.0),
        "No data sheet figure was at hand for the source's outputs; this leaves 12 ns of setup.",
    )
}

/// The port of a block that makes a source's settings from its own fields.
#[derive(LogicBlock, Default)]
pub struct OwnSettings {
    settings: Signal<Out, SourceSettings>,
}

impl Logic for OwnSettings {
    fn update(&mut self) {}
}

/// The ports of a [`Source`](lartvio_videc::Source) that has notes too.
#[derive(LogicBlock, Default)]
struct Front {
    clock: Signal<Out, Clock>,
    reset: Signal<In, Bit>,
    settings: Signal<In, SourceSettings>,
    pixel: Signal<Out, Pixel>,
    marks: Signal<Out, Marks>,
    events: Signal<Out, SourceEvents>,
    notes: Signal<Out, SourceNotes>,
}

impl Logic for Front {
    fn update(&mut self) {}
}

#[derive(LogicBlock, Default)]
pub struct StandardSource {
    pub slot: SourceSlot,
    pub notes: Signal<Out, SourceNotes>,
    pub bus_clock: Signal<In, Clock>,
    own: Slot<OwnSettings>,
    held: Slot<Handover<SourceSettings>>,
    front: Slot<Front>,
}

impl StandardSource {
    pub fn of(front: impl Block + 'static, own: Option<Box<dyn Block>>) -> Box<dyn Block> {
        Box::new(Self {
            front: Slot::with(front),
            held: Slot::optional(own.is_some(), Handover::<SourceSettings>::default()),
            own: Slot::new(own),
            ..Default::default()
        })
    }
}

impl Logic for StandardSource {
    #[hdl_gen]
    fn update(&mut self) {
        self.held.clock.next = self.front.clock.val();
        self.held.load.next = self.slot.load.val();
        self.held.d.next = self.own.settings.val();
        self.front.reset.next = self.slot.reset.val();
        self.front.settings.next = self.held.q.val();
        self.front.settings.next.last_pixel = bits_as::<10>(self.slot.expected.val().last_pixel);
        self.front.settings.next.lines = bits_as::<9>(self.slot.expected.val().lines);
        self.front.settings.next.lines_525 = self.slot.expected.val().lines_525;
        self.slot.clock.next = self.front.clock.val();
        self.slot.pixel.next = self.front.pixel.val();
        self.slot.marks.next = self.front.marks.val();
        self.slot.events.next = self.front.events.val();
        self.notes.next = self.front.notes.val();
    }
}
