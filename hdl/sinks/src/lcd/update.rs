//! The passes of one frame's update.

use super::jobs::Duty;
use super::runs::{Rows, Run};
use super::update_cost::UpdateCost;
use lartvio_primitives::prelude::*;
use lartvio_regmap::LcdChip;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Updating {
    Resting,
    /// The job is being taken.
    Opening,
    /// The pass's rows are being cut to the screen.
    Choosing,
    Seeking,
    /// For the tearing-effect pin.
    Waiting,
    Passing,
    /// Waiting for bursts in flight, and for the end of a run.
    Draining,
    /// nCS is rising.
    Closing,
}

/// What the pass under way does.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Pass {
    pub running: Bit,
    /// It only surveys.
    pub dry: Bit,
    /// It sends every pixel of `columns`, not the runs that have changed.
    pub boxed: Bit,
}

register_fields! {
    Regs: reads LCD_HOLD, CHANGED_FIRST: Bits<9>, CHANGED_LAST: Bits<9>, CHANGES_NAMED; shows;
}

/// Surveys the rows that may have changed, and then goes over those that have again, to send the
/// runs or their box, whichever is cheaper. A whole refresh needs no survey; nor does a chip on
/// which a box can never be cheaper.
#[derive(LogicBlock, Default)]
pub struct Update {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    pub last_pixel: Signal<In, Bits<10>>,
    pub last_line: Signal<In, Bits<9>>,
    /// A frame may begin.
    pub due: Signal<In, Bit>,
    pub may_write: Signal<In, Bit>,
    pub in_frame: Signal<Out, Bit>,
    /// The job's registers may be copied.
    pub load: Signal<In, Bit>,
    pub duty: Signal<In, Duty>,
    /// To and from the bus.
    pub select: Signal<Out, Bit>,
    pub selected: Signal<In, Bit>,
    /// To and from the frame reader.
    pub seek: Signal<Out, Bit>,
    pub start: Signal<Out, Bit>,
    pub counted: Signal<In, Bit>,
    pub pass: Signal<Out, Pass>,
    pub rows: Signal<Out, Rows>,
    pub columns: Signal<Out, Run>,
    /// Every line of the pass has been through the banks.
    pub finished: Signal<In, Bit>,
    /// Nothing is seeking, moving or sending.
    pub quiet: Signal<In, Bit>,
    /// From the comparer.
    pub found: Signal<In, Bit>,
    pub run: Signal<In, Run>,
    pub line: Signal<In, Bits<9>>,
    surveys: Param<Bit>,
    update_cost: Slot<UpdateCost>,
    state: Reg<Updating>,
    /// Fills with ones in each state. A state is left only when all that it depends on has settled.
    age: Reg<Bits<5>>,
    may_leave: Signal<Local, Bit>,
    leaving: Reg<Bit>,
    /// The frame has to look at every row.
    is_all_due: Reg<Bit>,
    is_finished: Reg<Bit>,
    is_quiet: Reg<Bit>,
    named: Reg<Bit>,
    range: Reg<Rows>,
    is_too_long: Reg<Bit>,
    is_empty: Reg<Bit>,
    across: Reg<Run>,
    now: Reg<Pass>,
    framing: Reg<Bit>,
    selecting: Reg<Bit>,
    seeking: Reg<Bit>,
    starting: Reg<Bit>,
}

impl Update {
    pub fn new(chip: LcdChip) -> Self {
        Self {
            surveys: Param::new(!chip.one_row),
            update_cost: Slot::optional(!chip.one_row, UpdateCost::new(chip.window.len())),
            ..Default::default()
        }
    }
}

impl Logic for Update {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module lcd_update");
        self.update_cost.clear.next = !self.framing.q.val();
        self.update_cost.found.next = self.found.val() & self.now.q.val().dry;
        self.update_cost.run.next = self.run.val();
        self.update_cost.line.next = self.line.val();
        self.update_cost.count_line.next = self.counted.val() & !self.now.q.val().dry;
        self.across.d.next = self.update_cost.columns.val();
        if self.duty.val().whole {
            self.across.d.next.first = 0.into();
            self.across.d.next.last = self.last_pixel.val();
        }
        self.is_finished.d.next = self.finished.val();
        self.is_quiet.d.next = self.quiet.val();
        self.is_too_long.d.next = self.range.q.val().last > self.last_line.val();
        self.is_empty.d.next = self.range.q.val().first > self.range.q.val().last;
        self.is_all_due.d.next = self.duty.val().whole
            | (self.duty.val().has_job & !self.named.q.val())
            | (!self.duty.val().has_job & self.duty.val().is_new);
        if self.load.val() {
            self.named.d.next = self.regs.CHANGES_NAMED.val();
            self.range.d.next.first = self.regs.CHANGED_FIRST.val();
            self.range.d.next.last = self.regs.CHANGED_LAST.val();
        }

        self.age.d.next = (self.age.q.val() << 1) | 1;
        self.may_leave.next = false;
        self.seeking.d.next = false;
        self.starting.d.next = false;
        match self.state.q.val() {
            Updating::Resting => {
                self.now.d.next.running = false;
                self.selecting.d.next = false;
                self.framing.d.next = false;
                self.may_leave.next = self.due.val() & !self.regs.LCD_HOLD.val();
                if self.leaving.q.val() {
                    self.framing.d.next = true;
                    self.selecting.d.next = true;
                    self.state.d.next = Updating::Opening;
                }
            }
            Updating::Opening => {
                self.now.d.next.dry = self.surveys.val() & !self.duty.val().whole;
                self.may_leave.next = self.selected.val() | !self.selecting.q.val();
                if self.leaving.q.val() {
                    self.state.d.next = Updating::Closing;
                    if self.is_all_due.q.val() {
                        self.range.d.next.first = 0.into();
                        self.range.d.next.last = 511.into();
                        self.state.d.next = Updating::Choosing;
                    } else if self.duty.val().is_new {
                        self.state.d.next = Updating::Choosing;
                    }
                }
            }
            Updating::Choosing => {
                if self.is_too_long.q.val() & self.age.q.val().get_bit(0) {
                    self.range.d.next.last = self.last_line.val();
                }
                self.may_leave.next = true;
                if self.leaving.q.val() {
                    self.seeking.d.next = !self.is_empty.q.val();
                    self.state.d.next = Updating::Seeking;
                    if self.is_empty.q.val() {
                        self.state.d.next = Updating::Closing;
                    }
                }
            }
            Updating::Seeking => {
                self.may_leave.next = self.is_quiet.q.val();
                if self.leaving.q.val() {
                    self.state.d.next = Updating::Waiting;
                }
            }
            Updating::Waiting => {
                self.now.d.next.boxed = self.duty.val().whole
                    | (!self.now.q.val().dry & self.update_cost.prefers_box.val());
                self.may_leave.next =
                    self.may_write.val() | self.now.q.val().dry | self.duty.val().stop;
                if self.leaving.q.val() {
                    self.now.d.next.running = !self.duty.val().stop;
                    self.state.d.next = Updating::Passing;
                }
            }
            Updating::Passing => {
                // The channel takes a few clocks to forget that it was cancelled.
                self.starting.d.next = self.now.q.val().running & (self.age.q.val() == 0b1);
                self.may_leave.next = self.is_finished.q.val() | self.duty.val().stop;
                if self.leaving.q.val() {
                    self.now.d.next.running = false;
                    self.state.d.next = Updating::Draining;
                }
            }
            Updating::Draining => {
                self.may_leave.next = self.is_quiet.q.val();
                if self.leaving.q.val() {
                    self.state.d.next = Updating::Closing;
                    self.now.d.next.dry = false;
                    if self.now.q.val().dry & self.update_cost.any.val() & !self.duty.val().stop {
                        self.range.d.next = self.update_cost.rows.val();
                        self.state.d.next = Updating::Choosing;
                    }
                }
            }
            Updating::Closing => {
                self.selecting.d.next = false;
                self.may_leave.next = !self.selected.val();
                if self.leaving.q.val() {
                    self.state.d.next = Updating::Resting;
                }
            }
        }
        self.leaving.d.next =
            self.may_leave.val() & self.age.q.val().get_bit(4) & !self.leaving.q.val();
        if self.leaving.q.val() {
            self.age.d.next = 0.into();
        }

        self.in_frame.next = self.framing.q.val();
        self.select.next = self.selecting.q.val();
        self.seek.next = self.seeking.q.val();
        self.start.next = self.starting.q.val();
        self.pass.next = self.now.q.val();
        self.rows.next = self.range.q.val();
        self.columns.next = self.across.q.val();
    }
}
