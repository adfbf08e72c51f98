//! Picks one frame out of a source's stream, and judges it.

use crate::SourceEvents;
use lartvio_primitives::prelude::*;

/// How the frame is going. Each flag rises at most once between resets, so each can cross to
/// another clock by itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct FrameFlags {
    pub started: Bit,
    /// Every line has passed, and nothing was wrong.
    pub finished: Bit,
    pub bad_code: Bit,
    pub bad_line: Bit,
    pub bad_field: Bit,
    pub bad_order: Bit,
    pub no_signal: Bit,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Framing {
    Waiting,
    FirstField,
    Between,
    SecondField,
    Passed,
    Failed,
}

/// Lets through the marks of one frame after each reset, and stops at the first thing wrong.
///
/// It adds no delay, so pixels go round it.
///
/// It counts lines in `Y` bits.
#[derive(LogicBlock, Default)]
pub struct FramerOf<const Y: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub any_field: Signal<In, Bit>,
    pub two_fields: Signal<In, Bit>,
    /// Picture lines a field.
    pub lines: Signal<In, Bits<Y>>,
    /// The field with F = 0 has one more, as line 263 of 525. It is expected, but not let through.
    pub extra_line: Signal<In, Bit>,
    pub events: Signal<In, SourceEvents>,
    pub marks_in: Signal<In, Marks>,
    pub marks_out: Signal<Out, Marks>,
    /// The line of the field that is passing.
    pub row: Signal<Out, Bits<Y>>,
    /// High from the end of the first field.
    pub second: Signal<Out, Bit>,
    pub flags: Signal<Out, FrameFlags>,
    state: Reg<Framing>,
    verdict: Reg<FrameFlags>,
    lines_seen: Reg<Bits<Y>>,
    first_over: Reg<Bit>,
    extra_due: Reg<Bit>,
    /// The field has had the lines to let through, and its extra one too.
    enough: Signal<Local, Bit>,
    complete: Signal<Local, Bit>,
    cleared: Param<FrameFlags>,
    starting: Signal<Local, Bit>,
    in_field: Signal<Local, Bit>,
}

/// For standard-definition video.
pub type Framer = FramerOf<9>;

impl<const Y: usize> Logic for FramerOf<Y> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, verdict, lines_seen, first_over, extra_due);
        self.starting.next = self.marks_in.val().valid
            & self.marks_in.val().frame_start
            & (((self.state.q.val() == Framing::Waiting)
                & (self.any_field.val() | !self.marks_in.val().field))
                | (self.state.q.val() == Framing::Between));
        self.in_field.next = (self.state.q.val() == Framing::FirstField)
            | (self.state.q.val() == Framing::SecondField);
        self.marks_out.next = self.marks_in.val();
        self.enough.next = self.lines_seen.q.val() == self.lines.val();
        self.complete.next = self.enough.val() & !self.extra_due.q.val();
        self.marks_out.next.valid = self.starting.val()
            | (self.marks_in.val().valid & self.in_field.val() & !self.enough.val());
        if self.marks_out.val().valid & self.marks_in.val().line_end {
            self.lines_seen.d.next = self.lines_seen.q.val() + 1;
        }
        if !self.in_field.val() {
            self.extra_due.d.next = self.extra_line.val() & !self.marks_in.val().field;
        } else if self.enough.val() & self.marks_in.val().valid & self.marks_in.val().line_end {
            self.extra_due.d.next = false;
        }

        match self.state.q.val() {
            Framing::Waiting => {
                if self.starting.val() {
                    self.state.d.next = Framing::FirstField;
                    self.verdict.d.next.started = true;
                }
            }
            Framing::FirstField => {
                if self.events.val().field_end {
                    self.state.d.next = Framing::Passed;
                    if self.two_fields.val() {
                        self.state.d.next = Framing::Between;
                    }
                }
            }
            Framing::Between => {
                self.first_over.d.next = true;
                self.lines_seen.d.next = 0.into();
                if self.events.val().field_begin & !self.marks_in.val().field {
                    self.verdict.d.next.bad_order = true;
                    self.state.d.next = Framing::Failed;
                } else if self.starting.val() {
                    self.state.d.next = Framing::SecondField;
                }
            }
            Framing::SecondField => {
                if self.events.val().field_end {
                    self.state.d.next = Framing::Passed;
                }
            }
            Framing::Passed => self.verdict.d.next.finished = true,
            Framing::Failed => {}
            _ => {
                self.verdict.d.next.bad_field = true;
                self.state.d.next = Framing::Failed;
            }
        }

        if self.in_field.val()
            & (self.events.val().field_begin
                | self.events.val().bad_field
                | (self.events.val().field_end & !self.complete.val())
                | (self.marks_in.val().valid & self.complete.val()))
        {
            self.verdict.d.next.bad_field = true;
            self.state.d.next = Framing::Failed;
        }
        if self.in_field.val() | (self.state.q.val() == Framing::Between) {
            self.verdict.d.next.bad_code = self.events.val().bad_code;
            self.verdict.d.next.bad_line = self.events.val().bad_line;
            self.verdict.d.next.no_signal = self.events.val().no_signal;
            if self.events.val().bad_code | self.events.val().bad_line | self.events.val().no_signal
            {
                self.state.d.next = Framing::Failed;
            }
        }
        if self.reset.val() {
            self.state.d.next = Framing::Waiting;
            self.verdict.d.next = self.cleared.val();
            self.lines_seen.d.next = 0.into();
            self.first_over.d.next = false;
        }
        self.row.next = self.lines_seen.q.val();
        self.second.next = self.first_over.q.val();
        self.flags.next = self.verdict.q.val();
    }
}
