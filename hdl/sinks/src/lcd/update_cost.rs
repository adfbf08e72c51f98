//! Weighs a frame's runs against the one rectangle that holds them all.

use super::runs::{Rows, Run};
use lartvio_primitives::prelude::*;

/// Adds up what the runs cost, and then takes off what their box does, line by line.
#[derive(LogicBlock, Default)]
pub struct UpdateCost {
    pub clock: Signal<In, Clock>,
    /// Forgets every run.
    pub clear: Signal<In, Bit>,
    /// Runs are two clocks apart or more, and their lines come from the top down.
    pub found: Signal<In, Bit>,
    pub run: Signal<In, Run>,
    pub line: Signal<In, Bits<9>>,
    /// Afterwards, once for each of the box's lines.
    pub count_line: Signal<In, Bit>,
    /// The box, if there is any run. These follow after two clocks.
    pub any: Signal<Out, Bit>,
    pub columns: Signal<Out, Run>,
    pub rows: Signal<Out, Rows>,
    /// The box takes no more writes than the runs.
    pub prefers_box: Signal<Out, Bit>,
    /// What a run costs beyond the difference of its ends, and the box's window, negated.
    run_writes: Param<Bits<11>>,
    first_balance: Param<Bits<21>>,
    has_runs: Reg<Bit>,
    across: Reg<Run>,
    down: Reg<Rows>,
    /// The run of a clock ago, and how it lies to the box.
    was_found: Reg<Bit>,
    last_run: Reg<Run>,
    is_left: Reg<Bit>,
    is_right: Reg<Bit>,
    /// The difference of its ends, a clock later.
    span: Reg<Bits<10>>,
    has_span: Reg<Bit>,
    /// The runs' writes less the box's, and what is added to that next. Both are signed.
    balance: Reg<Bits<21>>,
    change: Reg<Bits<21>>,
}

impl UpdateCost {
    pub fn new(window_writes: usize) -> Self {
        Self {
            run_writes: param(window_writes as u64 + 1),
            first_balance: param((1 << 21) - window_writes as u64),
            ..Default::default()
        }
    }
}

impl Logic for UpdateCost {
    #[hdl_gen]
    fn update(&mut self) {
        self.was_found.d.next = self.found.val();
        // Between runs it holds the box, so that one subtraction serves both.
        self.last_run.d.next = self.across.q.val();
        if self.found.val() {
            self.last_run.d.next = self.run.val();
            self.down.d.next.last = self.line.val();
        }
        if !self.has_runs.q.val() {
            self.down.d.next.first = self.line.val();
        }
        self.is_left.d.next = self.run.val().first < self.across.q.val().first;
        self.is_right.d.next = self.run.val().last > self.across.q.val().last;
        if self.was_found.q.val() {
            self.has_runs.d.next = true;
            if self.is_left.q.val() | !self.has_runs.q.val() {
                self.across.d.next.first = self.last_run.q.val().first;
            }
            if self.is_right.q.val() | !self.has_runs.q.val() {
                self.across.d.next.last = self.last_run.q.val().last;
            }
        }
        self.span.d.next = self.last_run.q.val().last - self.last_run.q.val().first;
        self.has_span.d.next = self.was_found.q.val();

        self.change.d.next = 0.into();
        if self.has_span.q.val() {
            self.change.d.next =
                bits_as::<21>(bits_as::<11>(self.span.q.val()) + self.run_writes.val());
        } else if self.count_line.val() {
            self.change.d.next = !bits_as::<21>(self.span.q.val());
        }
        self.balance.d.next = self.balance.q.val() + self.change.q.val();
        if self.clear.val() {
            self.has_runs.d.next = false;
            self.balance.d.next = self.first_balance.val();
        }

        self.any.next = self.has_runs.q.val();
        self.columns.next = self.across.q.val();
        self.rows.next = self.down.q.val();
        self.prefers_box.next = !self.balance.q.val().get_bit(20);
    }
}
