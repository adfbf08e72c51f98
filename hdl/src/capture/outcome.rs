//! Capture results, kept for the host.

use lartvio_primitives::prelude::*;

/// What became of a job.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Outcome {
    pub faults: Bits<11>,
    pub field: Bit,
    pub number: Bits<12>,
    pub ticks: Bits<24>,
}

/// One result. There are two, since a running and a pending job can both end unattended.
#[derive(LogicBlock, Default)]
pub struct ResultSlot {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// Keep which frame it is, and what was wrong with it.
    pub stamp: Signal<In, Bit>,
    pub judge: Signal<In, Bit>,
    pub current: Signal<In, Outcome>,
    pub kept: Signal<Out, Outcome>,
    at_power_up: Param<Outcome>,
    outcome: Reg<Outcome>,
}

impl Logic for ResultSlot {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, outcome);
        if self.stamp.val() {
            self.outcome.d.next.field = self.current.val().field;
            self.outcome.d.next.number = self.current.val().number;
            self.outcome.d.next.ticks = self.current.val().ticks;
        }
        if self.judge.val() {
            self.outcome.d.next.faults = self.current.val().faults;
        }
        if self.reset.val() {
            self.outcome.d.next = self.at_power_up.val();
        }
        self.kept.next = self.outcome.q.val();
    }
}
