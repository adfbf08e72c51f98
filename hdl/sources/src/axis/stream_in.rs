//! Frames from AXI4-Stream video.

use lartvio_primitives::prelude::*;
use lartvio_primitives::{Expected, SourceEvents};

/// One transfer.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Beat {
    pub valid: Bit,
    /// R, B and G, from the top byte down, as AMD's video cores have them.
    pub data: Bits<24>,
    /// TUSER and TLAST.
    pub starts_frame: Bit,
    pub ends_line: Bit,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Taking {
    /// Dropping beats up to a TUSER, which then waits for a job.
    Seeking,
    Pixels,
    /// Filling a short line with black.
    Padding,
    /// Dropping what is left of a long one.
    Overrun,
    /// All lines have come. A beat without TUSER would be one too many.
    Listening,
    Ending,
}

/// Takes one frame for each job, a pixel a clock, and gives every line of it whole.
///
/// `ready` depends on registers only. It is low for 16 clocks after a line, and while there is no
/// `room`. A frame is over at the next TUSER, or after 4,096 quiet clocks.
#[derive(LogicBlock, Default)]
pub struct StreamIn {
    pub clock: Signal<In, Clock>,
    /// The stream's own reset. The others never lose a frame's first beat.
    pub stream_reset: Signal<In, Bit>,
    pub beat: Signal<In, Beat>,
    pub ready: Signal<Out, Bit>,
    /// These are the slot's.
    pub reset: Signal<In, Bit>,
    pub load: Signal<In, Bit>,
    pub room: Signal<In, Bit>,
    pub expected: Signal<In, Expected>,
    /// R, G and B.
    pub pixel: Signal<Out, Pixel>,
    pub marks: Signal<Out, Marks>,
    /// Each wrong end stays until the job is over, so that it outlasts any delay of the pixels.
    pub events: Signal<Out, SourceEvents>,
    held: Reg<Beat>,
    state: Reg<Taking>,
    /// This job has had no pixel yet.
    is_fresh: Reg<Bit>,
    column: Reg<Bits<12>>,
    at_last_column: Reg<Bit>,
    lines_left: Reg<Bits<12>>,
    /// Clocks until the next line or event may come.
    rest: Reg<Bits<8>>,
    may_go: Reg<Bit>,
    quiet: Reg<Bits<13>>,
    /// `held` begins the next frame, is used up, or is a pixel. A pixel or black goes out.
    is_foreign: Signal<Local, Bit>,
    using: Signal<Local, Bit>,
    passing: Signal<Local, Bit>,
    giving: Signal<Local, Bit>,
    /// The sign of life stops if the sender does in mid-frame, or if a line never ends.
    pulse: Reg<Bits<6>>,
    stirred: Reg<Bit>,
    out: Reg<Bits<24>>,
    out_marks: Reg<Marks>,
    out_events: Reg<SourceEvents>,
}

impl Logic for StreamIn {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module stream_in");
        self.is_foreign.next = self.held.q.val().starts_frame & !self.is_fresh.q.val();
        self.passing.next = (self.state.q.val() == Taking::Pixels)
            & self.may_go.q.val()
            & self.held.q.val().valid
            & !self.is_foreign.val();
        self.giving.next =
            self.passing.val() | ((self.state.q.val() == Taking::Padding) & self.may_go.q.val());
        self.using.next = self.passing.val()
            | (!self.held.q.val().starts_frame
                & ((self.state.q.val() == Taking::Seeking)
                    | (self.state.q.val() == Taking::Overrun)));
        self.ready.next = !self.held.q.val().valid | self.using.val();
        if self.ready.val() {
            self.held.d.next = self.beat.val();
        }

        if self.rest.q.val().any() {
            self.rest.d.next = self.rest.q.val() - 1;
        }
        self.may_go.d.next = self.room.val() & !self.rest.q.val().any();
        if self.giving.val() {
            self.is_fresh.d.next = false;
            self.column.d.next = self.column.q.val() + 1;
            self.at_last_column.d.next = self.column.q.val() + 1 == self.expected.val().last_pixel;
            if self.at_last_column.q.val() {
                self.column.d.next = 0.into();
                self.lines_left.d.next = self.lines_left.q.val() - 1;
                self.rest.d.next = 15.into();
                self.may_go.d.next = false;
            }
        }

        self.quiet.d.next = 0.into();
        self.out_events.d.next.field_begin = false;
        self.out_events.d.next.field_end = false;
        match self.state.q.val() {
            Taking::Seeking => {
                self.column.d.next = 0.into();
                self.at_last_column.d.next = false;
                self.lines_left.d.next = self.expected.val().lines;
                if self.held.q.val().valid & !self.rest.q.val().any() {
                    self.out_events.d.next.no_signal = false;
                    if self.held.q.val().starts_frame & self.is_fresh.q.val() & !self.load.val() {
                        self.out_events.d.next.field_begin = true;
                        // The slot's microsecond, at any clock.
                        self.rest.d.next = 255.into();
                        self.may_go.d.next = false;
                        self.state.d.next = Taking::Pixels;
                    }
                }
            }
            Taking::Pixels => {
                if self.passing.val() {
                    if self.held.q.val().ends_line & !self.at_last_column.q.val() {
                        self.out_events.d.next.early_line = true;
                        self.state.d.next = Taking::Padding;
                    } else if self.at_last_column.q.val() & !self.held.q.val().ends_line {
                        self.out_events.d.next.late_line = true;
                        self.state.d.next = Taking::Overrun;
                    } else if self.at_last_column.q.val() & (self.lines_left.q.val() == 1) {
                        self.state.d.next = Taking::Listening;
                    }
                } else if self.held.q.val().valid & self.is_foreign.val() {
                    self.out_events.d.next.early_frame = true;
                    self.state.d.next = Taking::Ending;
                    if self.column.q.val().any() {
                        self.state.d.next = Taking::Padding;
                    }
                }
            }
            Taking::Padding => {
                if self.giving.val() & self.at_last_column.q.val() {
                    self.state.d.next = Taking::Pixels;
                    if self.lines_left.q.val() == 1 {
                        self.state.d.next = Taking::Listening;
                    }
                }
            }
            Taking::Overrun => {
                if self.held.q.val().valid
                    & (self.held.q.val().ends_line | self.held.q.val().starts_frame)
                {
                    self.state.d.next = Taking::Pixels;
                    if !self.lines_left.q.val().any() {
                        self.state.d.next = Taking::Listening;
                    }
                }
            }
            Taking::Listening => {
                self.quiet.d.next = self.quiet.q.val() + 1;
                if self.held.q.val().valid | self.quiet.q.val().get_bit(12) {
                    self.out_events.d.next.late_frame =
                        self.held.q.val().valid & !self.held.q.val().starts_frame;
                    self.state.d.next = Taking::Ending;
                }
            }
            Taking::Ending => {
                if !self.rest.q.val().any() {
                    self.out_events.d.next.field_end = true;
                    self.state.d.next = Taking::Seeking;
                }
            }
            _ => {
                self.out_events.d.next.early_frame = true;
                self.state.d.next = Taking::Ending;
            }
        }
        if self.load.val() {
            self.state.d.next = Taking::Seeking;
            self.is_fresh.d.next = true;
            self.out_events.d.next.early_line = false;
            self.out_events.d.next.late_line = false;
            self.out_events.d.next.early_frame = false;
            self.out_events.d.next.late_frame = false;
        }
        if self.reset.val() | self.stream_reset.val() {
            self.state.d.next = Taking::Seeking;
            self.rest.d.next = 15.into();
            self.out_events.d.next.no_signal = true;
        }
        if self.stream_reset.val() {
            self.held.d.next.valid = false;
        }

        self.pulse.d.next = (self.pulse.q.val() & 0x1F) + 1;
        self.out_events.d.next.line = self.pulse.q.val().get_bit(5) & self.stirred.q.val();
        self.stirred.d.next = (self.stirred.q.val() & !self.pulse.q.val().get_bit(5))
            | ((self.state.q.val() != Taking::Overrun)
                & (self.held.q.val().valid | (self.state.q.val() != Taking::Pixels)));

        self.out.d.next = self.held.q.val().data;
        if self.state.q.val() == Taking::Padding {
            self.out.d.next = 0.into();
        }
        self.out_marks.d.next.valid = self.giving.val();
        self.out_marks.d.next.frame_start = self.is_fresh.q.val();
        self.out_marks.d.next.line_start = !self.column.q.val().any();
        self.out_marks.d.next.line_end = self.at_last_column.q.val();
        self.pixel.next.y_r = self.out.q.val().get_bits::<8>(16);
        self.pixel.next.cb_g = self.out.q.val().get_bits::<8>(0);
        self.pixel.next.cr_b = self.out.q.val().get_bits::<8>(8);
        self.marks.next = self.out_marks.q.val();

        self.events.next = self.out_events.q.val();
        self.events.next.bad_line =
            self.out_events.q.val().early_line | self.out_events.q.val().late_line;
        self.events.next.bad_field =
            self.out_events.q.val().early_frame | self.out_events.q.val().late_frame;
    }
}
