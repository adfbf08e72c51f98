//! The edge finder, with its registers.

mod filter;
mod finder;
mod padder;
mod smoothing;
mod window;

pub use finder::{EdgeFinder, MOST_ROUNDS};

use finder::EdgeSettings;
use lartvio_primitives::prelude::*;
use lartvio_primitives::SourcePart;
use lartvio_regmap::Format;

register_fields! { Regs: reads EDGE_THRESHOLD, EDGE_FILTER, EDGE_PULL; shows; }

/// It is at rest unless the job's format is `edges`.
#[derive(LogicBlock, Default)]
pub struct Edges<const X: usize, const Y: usize> {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    /// High between jobs.
    pub reset: Signal<In, Bit>,
    pub format: Signal<In, Bits<4>>,
    pub is_on: Signal<Out, Bit>,
    /// The rest are an [`EdgeFinder`]'s.
    pub width: Signal<In, Bits<X>>,
    pub lines: [Signal<In, Bits<Y>>; 2],
    pub room: Signal<In, Bit>,
    pub luma: Signal<In, Bits<8>>,
    pub marks_in: Signal<In, Marks>,
    pub edge_bits: Signal<Out, Bits<2>>,
    pub marks_out: Signal<Out, Marks>,
    pub overrun: Signal<Out, Bit>,
    /// On the bus clock.
    pub bus_clock: Signal<In, Clock>,
    pub is_finishing: Signal<Out, Bit>,
    own_format: Param<Bits<4>>,
    heeds_room: Param<Bit>,
    chosen: Reg<Bit>,
    settings: ConfigLatch<EdgeSettings>,
    finder: EdgeFinder<X, Y>,
    finishing: Synchronizer<Bit>,
}

impl<const X: usize, const Y: usize> Edges<X, Y> {
    pub fn new(source: SourcePart, rounds: u32) -> Self {
        Self {
            own_format: param(Format::Edges.code()),
            heeds_room: Param::new(source.can_wait),
            finder: EdgeFinder::new(source.video.longest_line(), source.video.full_rate, rounds),
            ..Default::default()
        }
    }
}

impl<const X: usize, const Y: usize> Logic for Edges<X, Y> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module edges");
        dff_setup!(self, clock, chosen);
        clock!(self, clock, settings, finder);
        clock!(self, bus_clock, finishing);
        self.chosen.d.next = self.format.val() == self.own_format.val();
        self.is_on.next = self.chosen.q.val();
        self.settings.load.next = self.reset.val();
        self.settings.d.next.threshold = self.regs.EDGE_THRESHOLD.val();
        self.settings.d.next.filter = self.regs.EDGE_FILTER.val();
        self.settings.d.next.pull = self.regs.EDGE_PULL.val();
        self.finder.reset.next = self.reset.val() | !self.chosen.q.val();
        self.finder.settings.next = self.settings.q.val();
        self.finder.width.next = self.width.val();
        self.finder.lines[0].next = self.lines[0].val();
        self.finder.lines[1].next = self.lines[1].val();
        self.finder.room.next = self.room.val() | !self.heeds_room.val();
        self.finder.luma.next = self.luma.val();
        self.finder.marks_in.next = self.marks_in.val();
        self.edge_bits.next = self.finder.edge_bits.val();
        self.marks_out.next = self.finder.marks_out.val();
        self.overrun.next = self.finder.overrun.val();
        self.finishing.d.next = self.finder.is_finishing.val();
        self.is_finishing.next = self.finishing.q.val();
    }
}
