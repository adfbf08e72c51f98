//! Makes whole lines of a digital source's, so that each later line keeps its place in memory.

use lartvio_primitives::prelude::*;
use lartvio_primitives::SourceEvents;

/// Says when a line that the source did not bring is due.
#[derive(LogicBlock, Default)]
struct LineWatch {
    clock: Signal<In, Clock>,
    /// In eights of clocks.
    half_line: Signal<In, Bits<7>>,
    field_begin: Signal<In, Bit>,
    line_start: Signal<In, Bit>,
    /// High for one clock, half a line after a line should have begun.
    overdue: Signal<Out, Bit>,
    age: Reg<Bits<10>>,
    halves: Reg<Bits<2>>,
}

impl Logic for LineWatch {
    #[hdl_gen]
    fn update(&mut self) {
        self.age.d.next = self.age.q.val() + 1;
        self.overdue.next = false;
        if self.field_begin.val() | self.line_start.val() {
            self.age.d.next = 1.into();
            self.halves.d.next = bits_as::<2>(self.field_begin.val()) << 1;
        } else if self.age.q.val().get_bits::<7>(3) == self.half_line.val() {
            self.age.d.next = 1.into();
            self.overdue.next = self.halves.q.val().get_bit(1);
            self.halves.d.next = 1.into();
            if self.halves.q.val().get_bit(0) {
                self.halves.d.next = 2.into();
            }
        }
    }
}

/// Gives every line exactly its pixels, with black for those that never came. Four clocks of delay.
///
/// A short line still takes its whole time to send, so the next waits in a ring.
#[derive(LogicBlock, Default)]
pub struct LineRepair {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub last_pixel: Signal<In, Bits<10>>,
    /// In eights of clocks, or 0 if it is not known.
    pub half_line: Signal<In, Bits<7>>,
    /// A line that does not come at all is made up, and called bad.
    pub fills_gaps: Signal<In, Bit>,

    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub events_in: Signal<In, SourceEvents>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    pub events_out: Signal<Out, SourceEvents>,
    /// Each two pixels share their chroma, and so a word.
    paired: Param<Bit>,
    wrap: Param<Bits<10>>,
    ring: Ram,
    watch: LineWatch,
    in_field: Reg<Bit>,
    made_up: Signal<Local, Bit>,
    arrives: Signal<Local, Bit>,
    no_line_yet: Reg<Bit>,
    second_of_pair: Reg<Bit>,
    first_luma: Reg<Bits<8>>,
    /// Where the next word goes, where the newest line begins, and the word being sent.
    head: Reg<Bits<10>>,
    newest: Reg<Bits<10>>,
    tail: Reg<Bits<10>>,
    waiting: Reg<Bit>,
    sending: Reg<Bit>,
    fetching: Reg<Bit>,
    column: Reg<Bits<10>>,
    /// The line being sent has no more pixels.
    dry: Reg<Bit>,
    rest: Reg<Bits<3>>,
    free: Signal<Local, Bit>,
    /// The field's first pixel has not been sent, so no frame is there yet to be marked.
    starts_field: Reg<Bit>,
    bad_line: Reg<Bit>,
    /// The field ends after the line being sent, or after the one that is waiting.
    ends_now: Reg<Bit>,
    ends_later: Reg<Bit>,
    marks: Reg<Marks>,
}

impl LineRepair {
    /// For 4:2:2 in a ring of 512 pixels, or else for any pixels in one of 1,024.
    pub fn new(paired: bool) -> Self {
        let address_bits = if paired { 8 } else { 10 };
        Self {
            paired: Param::new(paired),
            wrap: param((1_u32 << address_bits) - 1),
            ring: Ram::new(address_bits),
            ..Default::default()
        }
    }
}

impl Logic for LineRepair {
    #[hdl_gen]
    fn update(&mut self) {
        self.ring.w_clock.next = self.clock.val();
        self.ring.w_address.next = bits_as::<12>(self.head.q.val());
        self.ring.w_data.next = bits_as::<32>(self.pixel_in.val().y_r)
            | (bits_as::<32>(self.pixel_in.val().cb_g) << 8)
            | (bits_as::<32>(self.pixel_in.val().cr_b) << 16)
            | (bits_as::<32>(self.first_luma.q.val()) << 24);
        self.ring.w_enable.next = self.marks_in.val().valid
            & (!self.paired.val()
                | (self.second_of_pair.q.val() & !self.marks_in.val().line_start));
        if self.marks_in.val().valid {
            self.second_of_pair.d.next = !self.ring.w_enable.val();
            self.first_luma.d.next = self.pixel_in.val().y_r;
        }
        if self.ring.w_enable.val() {
            self.head.d.next = (self.head.q.val() + 1) & self.wrap.val();
        }

        // Each pixel is fetched on one clock and marked on the next.
        self.ring.r_clock.next = self.clock.val();
        self.ring.r_address.next = bits_as::<12>(self.tail.q.val());
        self.fetching.d.next = self.sending.q.val() & !self.fetching.q.val();
        self.marks.d.next.valid = self.fetching.q.val();
        self.rest.d.next = self.rest.q.val() + self.rest.q.val().any();
        if self.fetching.q.val() {
            self.column.d.next = self.column.q.val() + 1;
            self.marks.d.next.line_start = !self.column.q.val().any();
            self.marks.d.next.line_end = self.column.q.val() == self.last_pixel.val();
            if self.column.q.val() == self.last_pixel.val() {
                self.sending.d.next = false;
                self.rest.d.next = 1.into();
            }
            if (self.waiting.q.val() & (self.tail.q.val() == self.newest.q.val()))
                | (self.tail.q.val() == self.head.q.val())
            {
                self.dry.d.next = true;
            }
        }
        if self.marks.q.val().valid {
            if self.marks.q.val().frame_start {
                self.starts_field.d.next = false;
            }
            self.marks.d.next.frame_start = false;
            if !self.paired.val() | !self.column.q.val().get_bit(0) {
                self.tail.d.next = (self.tail.q.val() + 1) & self.wrap.val();
            }
        }
        self.pixel_out.next.y_r = self.ring.r_data.val().get_bits::<8>(0);
        if self.paired.val() & self.column.q.val().get_bit(0) {
            self.pixel_out.next.y_r = self.ring.r_data.val().get_bits::<8>(24);
        }
        self.pixel_out.next.cb_g = self.ring.r_data.val().get_bits::<8>(8);
        self.pixel_out.next.cr_b = self.ring.r_data.val().get_bits::<8>(16);
        if self.dry.q.val() {
            self.pixel_out.next.y_r = bits_as::<8>(!self.events_in.val().black_is_zero) << 4;
            self.pixel_out.next.cb_g = bits_as::<8>(!self.events_in.val().black_is_zero) << 7;
            self.pixel_out.next.cr_b = bits_as::<8>(!self.events_in.val().black_is_zero) << 7;
        }

        self.free.next = !self.sending.q.val() & !self.rest.q.val().any();
        if self.free.val() {
            self.ends_now.d.next = false;
            self.column.d.next = 0.into();
            self.dry.d.next = false;
            self.tail.d.next = self.newest.q.val();
            self.marks.d.next.frame_start = self.starts_field.q.val();
            if self.waiting.q.val() & !self.ends_now.q.val() {
                self.waiting.d.next = false;
                self.sending.d.next = true;
                self.ends_now.d.next = self.ends_later.q.val() | self.events_in.val().field_end;
                self.ends_later.d.next = false;
            } else if self.events_in.val().field_end {
                self.ends_now.d.next = true;
            }
        } else if self.events_in.val().field_end {
            self.ends_later.d.next = self.waiting.q.val();
            self.ends_now.d.next = !self.waiting.q.val();
        }

        self.watch.half_line.next = self.half_line.val();
        self.watch.field_begin.next = self.events_in.val().field_begin;
        self.watch.line_start.next = self.marks_in.val().valid & self.marks_in.val().line_start;
        self.made_up.next = self.watch.overdue.val()
            & self.in_field.q.val()
            & self.fills_gaps.val()
            & self.half_line.val().any();
        if self.events_in.val().field_begin {
            self.in_field.d.next = true;
            self.no_line_yet.d.next = true;
        } else if self.events_in.val().field_end | self.events_in.val().no_signal {
            self.in_field.d.next = false;
        }
        self.arrives.next = self.watch.line_start.val() | self.made_up.val();
        if self.arrives.val() {
            self.waiting.d.next = true;
            self.newest.d.next = self.head.q.val();
            self.no_line_yet.d.next = false;
            if self.no_line_yet.q.val() & (self.made_up.val() | self.marks_in.val().frame_start) {
                self.starts_field.d.next = true;
            }
        }

        self.bad_line.d.next = self.events_in.val().bad_line
            | self.made_up.val()
            | (self.bad_line.q.val() & self.starts_field.q.val());
        if self.reset.val() {
            self.in_field.d.next = false;
            self.waiting.d.next = false;
            self.ends_later.d.next = false;
            self.starts_field.d.next = false;
        }

        self.marks_out.next = self.marks.q.val();
        self.marks_out.next.field = self.marks_in.val().field;
        self.events_out.next = self.events_in.val();
        self.events_out.next.field_end = self.ends_now.q.val() & self.free.val();
        self.events_out.next.bad_line = self.bad_line.q.val();
    }
}
