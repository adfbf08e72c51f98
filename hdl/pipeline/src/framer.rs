//! Picks one frame out of a source's stream, and judges it.

use lartvio_primitives::prelude::*;
use lartvio_primitives::SourceEvents;

/// How the frame is going. Each flag rises at most once between resets, so each can cross to
/// another clock by itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct FrameFlags {
    pub started: Bit,
    /// No more lines will pass, and nothing was wrong that stops a frame.
    pub finished: Bit,
    pub bad_code: Bit,
    pub bad_line: Bit,
    pub bad_field: Bit,
    pub bad_order: Bit,
    pub no_signal: Bit,
    /// The second field is about to begin, and the first may lack lines.
    pub first_cut_short: Bit,
    /// Irregular but harmless.
    pub not_interlaced: Bit,
    pub field_length: Bit,
    pub line_timing: Bit,
    pub dropout: Bit,
    /// What was behind `bad_line` or `bad_field`, in the order of the last four `FAULTS`.
    pub wrong_ends: Bits<4>,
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
/// It adds no delay, so pixels go round it. It counts lines in `Y` bits.
#[derive(LogicBlock, Default)]
pub struct Framer<const Y: usize> {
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
    /// A field up to 7 lines too long is cut. One as much too short is padded, with the lines that
    /// come after its end. Dropouts are harmless.
    pub tolerant: Signal<In, Bit>,
    /// It goes on after bad codes, lines and field lengths. Every line must then come whole.
    pub keep: Signal<In, Bit>,

    pub not_interlaced: Signal<In, Bit>,

    state: Reg<Framing>,
    verdict: Reg<FrameFlags>,

    lines_seen: Reg<Bits<Y>>,
    first_over: Reg<Bit>,
    extra_due: Reg<Bit>,
    padding: Reg<Bit>,
    /// Lines of this field that were cut or padded, and whether one more has just ended.
    slack: Reg<Bits<3>>,
    slips: Signal<Local, Bit>,
    /// The field has had the lines to let through, and its extra one too.
    enough: Signal<Local, Bit>,
    complete: Signal<Local, Bit>,
    wrong_length: Signal<Local, Bit>,
    wrong_line: Signal<Local, Bit>,
    over: Signal<Local, Bit>,
    cleared: Param<FrameFlags>,

    starting: Signal<Local, Bit>,
    in_field: Signal<Local, Bit>,
}

impl<const Y: usize> Logic for Framer<Y> {
    #[hdl_gen]
    fn update(&mut self) {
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

        self.slips.next = self.marks_in.val().valid
            & self.marks_in.val().line_end
            & (self.complete.val() | self.padding.q.val());
        self.wrong_length.next = self.events.val().bad_field
            | (self.slips.val() & self.slack.q.val().all())
            | (!self.tolerant.val()
                & (self.events.val().field_length
                    | (self.events.val().field_end & !self.complete.val())
                    | (self.marks_in.val().valid & self.complete.val())));
        self.wrong_line.next =
            self.events.val().bad_line | (self.events.val().dropout & !self.tolerant.val());
        self.over.next = (self.events.val().field_end | self.padding.q.val())
            & (self.enough.val() | self.wrong_length.val());
        self.padding.d.next = self.tolerant.val()
            & self.in_field.val()
            & (self.padding.q.val() | self.events.val().field_end);
        self.slack.d.next = self.slack.q.val() + self.slips.val();
        if !self.in_field.val() | !self.tolerant.val() {
            self.slack.d.next = 0.into();
        }

        match self.state.q.val() {
            Framing::Waiting => {
                if self.starting.val() {
                    self.state.d.next = Framing::FirstField;
                    self.verdict.d.next.started = true;
                }
            }
            Framing::FirstField => {
                if self.over.val() {
                    self.state.d.next = Framing::Passed;
                    if self.two_fields.val() {
                        self.state.d.next = Framing::Between;
                    }
                }
            }
            Framing::Between => {
                self.first_over.d.next = true;
                self.lines_seen.d.next = 0.into();
                if self.events.val().field_begin & self.keep.val() {
                    self.verdict.d.next.first_cut_short = self.verdict.q.val().bad_field;
                }
                if self.events.val().field_begin & !self.marks_in.val().field {
                    self.verdict.d.next.bad_order = true;
                    self.state.d.next = Framing::Failed;
                } else if self.starting.val() {
                    self.state.d.next = Framing::SecondField;
                }
            }
            Framing::SecondField => {
                if self.over.val() {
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

        if self.in_field.val() {
            if self.wrong_length.val() | self.events.val().field_begin {
                self.verdict.d.next.bad_field = true;
                if !self.keep.val() {
                    self.state.d.next = Framing::Failed;
                } else if self.events.val().field_begin {
                    self.state.d.next = Framing::Passed;
                }
            }
            if self.tolerant.val()
                & (self.events.val().field_length
                    | self.slips.val()
                    | (self.events.val().field_end & !self.complete.val()))
            {
                self.verdict.d.next.field_length = true;
            }
            if self.not_interlaced.val() {
                self.verdict.d.next.not_interlaced = true;
            }
            if self.events.val().line_timing {
                self.verdict.d.next.line_timing = true;
            }
            if self.events.val().dropout {
                self.verdict.d.next.dropout = true;
            }
            self.verdict.d.next.wrong_ends = bits_as::<4>(self.events.val().early_line)
                | (bits_as::<4>(self.events.val().late_line) << 1)
                | (bits_as::<4>(self.events.val().early_frame) << 2)
                | (bits_as::<4>(self.events.val().late_frame) << 3);
        }
        if self.in_field.val() | (self.state.q.val() == Framing::Between) {
            self.verdict.d.next.bad_code =
                self.events.val().bad_code | (self.keep.val() & self.verdict.q.val().bad_code);
            self.verdict.d.next.bad_line =
                self.wrong_line.val() | (self.keep.val() & self.verdict.q.val().bad_line);
            self.verdict.d.next.no_signal = self.events.val().no_signal;
            if self.events.val().no_signal
                | (!self.keep.val() & (self.events.val().bad_code | self.wrong_line.val()))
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
