//! The parallel RGB of a DVI receiver, such as the TFP401 of Schlegel (2014).

use lartvio_primitives::prelude::*;
use lartvio_primitives::SourceEvents;

/// The control pins, each believed only when two samples agree.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct ReceiverLevels {
    pub enable: Bit,
    pub hsync: Bit,
    pub vsync: Bit,
    /// The receiver has a signal.
    pub detect: Bit,
}

/// Frames or fields at a pixel a clock.
///
/// A line begins as DE rises, and always gets its pixels: black ones if DE ends early. A frame ends
/// at the first edge of VSYNC after its lines, either way, so polarity does not matter.
#[derive(LogicBlock, Default)]
pub struct Receiver {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub last_pixel: Signal<In, Bits<12>>,
    /// From the pins. R is the top byte; the controls are DE, HSYNC, VSYNC and detect, from bit 0 up.
    pub data: Signal<In, Bits<24>>,
    pub controls: Signal<In, Bits<4>>,
    /// F, from a few clocks after VSYNC's edge.
    pub field: Signal<In, Bit>,
    pub levels: Signal<Out, ReceiverLevels>,
    /// R, G and B.
    pub pixel: Signal<Out, Pixel>,
    pub marks: Signal<Out, Marks>,
    pub events: Signal<Out, SourceEvents>,
    /// The pins, one to three clocks ago. `steady` goes with the oldest.
    words: [Reg<Bits<24>>; 3],
    newer: Reg<Bits<4>>,
    older: Reg<Bits<4>>,
    steady: Reg<Bits<4>>,
    before: Reg<ReceiverLevels>,
    /// Past a line's first pixel.
    running: Reg<Bit>,
    in_line: Signal<Local, Bit>,
    ends_line: Signal<Local, Bit>,
    column: Reg<Bits<12>>,
    /// Clocks until the next line or event may come.
    rest: Reg<Bits<4>>,
    is_free: Signal<Local, Bit>,
    in_frame: Reg<Bit>,
    had_lines: Reg<Bit>,
    end_due: Reg<Bit>,
    begin_due: Reg<Bit>,
    beat: Reg<Bits<6>>,
    out: Reg<Bits<24>>,
    out_marks: Reg<Marks>,
    out_events: Reg<SourceEvents>,
}

impl Logic for Receiver {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module receiver");
        self.words[0].d.next = self.data.val();
        self.words[1].d.next = self.words[0].q.val();
        self.words[2].d.next = self.words[1].q.val();
        self.newer.d.next = self.controls.val();
        self.older.d.next = self.newer.q.val();
        self.steady.d.next = (self.newer.q.val() & self.older.q.val())
            | (self.steady.q.val() & (self.newer.q.val() | self.older.q.val()));
        self.levels.next.enable = self.steady.q.val().get_bit(0);
        self.levels.next.hsync = self.steady.q.val().get_bit(1);
        self.levels.next.vsync = self.steady.q.val().get_bit(2);
        self.levels.next.detect = self.steady.q.val().get_bit(3);
        self.before.d.next = self.levels.val();

        self.is_free.next = !self.running.q.val() & !self.rest.q.val().any();
        self.in_line.next = self.running.q.val()
            | (self.is_free.val() & self.levels.val().enable & !self.before.q.val().enable);
        self.ends_line.next = self.column.q.val() >= self.last_pixel.val();
        self.running.d.next = self.in_line.val() & !self.ends_line.val();
        self.column.d.next = 0.into();
        if self.rest.q.val().any() {
            self.rest.d.next = self.rest.q.val() - 1;
        }
        if self.in_line.val() {
            self.column.d.next = self.column.q.val() + 1;
            self.had_lines.d.next = true;
            self.rest.d.next = 15.into();
        }
        self.out.d.next = 0.into();
        if self.levels.val().enable {
            self.out.d.next = self.words[2].q.val();
        }
        self.out_marks.d.next.valid = self.in_line.val() & self.in_frame.q.val();
        self.out_marks.d.next.frame_start = !self.had_lines.q.val();
        self.out_marks.d.next.line_start = !self.running.q.val();
        self.out_marks.d.next.line_end = self.ends_line.val();
        self.out_events.d.next.bad_line = self.in_line.val() != self.levels.val().enable;

        self.out_events.d.next.field_end = false;
        self.out_events.d.next.field_begin = false;
        if (self.levels.val().vsync != self.before.q.val().vsync)
            & (self.had_lines.q.val() | !self.in_frame.q.val())
        {
            self.end_due.d.next = true;
        }
        if self.is_free.val() & !self.levels.val().enable {
            if self.end_due.q.val() {
                self.out_events.d.next.field_end = self.in_frame.q.val();
                self.in_frame.d.next = false;
                self.end_due.d.next = false;
                self.begin_due.d.next = true;
                self.rest.d.next = 15.into();
            } else if self.begin_due.q.val() {
                self.out_events.d.next.field_begin = true;
                self.in_frame.d.next = true;
                self.out_marks.d.next.field = self.field.val();
                self.had_lines.d.next = false;
                self.begin_due.d.next = false;
            }
        }
        self.out_events.d.next.no_signal = self.reset.val() | !self.levels.val().detect;
        if self.out_events.q.val().no_signal {
            self.in_frame.d.next = false;
            self.end_due.d.next = false;
            self.begin_due.d.next = false;
        }
        self.beat.d.next = (self.beat.q.val() & 0x1F) + 1;
        self.out_events.d.next.line = self.beat.q.val().get_bit(5);

        self.pixel.next.y_r = self.out.q.val().get_bits::<8>(16);
        self.pixel.next.cb_g = self.out.q.val().get_bits::<8>(8);
        self.pixel.next.cr_b = self.out.q.val().get_bits::<8>(0);
        self.marks.next = self.out_marks.q.val();
        self.events.next = self.out_events.q.val();
    }
}
