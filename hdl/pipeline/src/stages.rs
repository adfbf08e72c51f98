//! Pixel stages, one after another.

use lartvio_primitives::prelude::*;
use lartvio_primitives::StagePart;

/// A [`Stage`] that is all of these in order. With none, it is a wire.
pub fn chain(stages: &[StagePart]) -> Box<dyn Block> {
    match stages {
        [] => Box::<Stage>::default(),
        [only] => (only.logic)(),
        [first, rest @ ..] => Box::new(Chain {
            first: Slot::new(Some((first.logic)())),
            rest: Slot::new(Some(chain(rest))),
            ..Default::default()
        }),
    }
}

#[derive(LogicBlock, Default)]
struct Chain {
    clock: Signal<In, Clock>,
    reset: Signal<In, Bit>,
    pixel_in: Signal<In, Pixel>,
    marks_in: Signal<In, Marks>,
    pixel_out: Signal<Out, Pixel>,
    marks_out: Signal<Out, Marks>,
    first: Slot<Stage>,
    rest: Slot<Stage>,
}

impl Logic for Chain {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module chain");
        self.first.reset.next = self.reset.val();
        self.first.pixel_in.next = self.pixel_in.val();
        self.first.marks_in.next = self.marks_in.val();
        self.rest.reset.next = self.reset.val();
        self.rest.pixel_in.next = self.first.pixel_out.val();
        self.rest.marks_in.next = self.first.marks_out.val();
        self.pixel_out.next = self.rest.pixel_out.val();
        self.marks_out.next = self.rest.marks_out.val();
    }
}
