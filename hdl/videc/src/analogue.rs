//! What the two analogue sources share: counting from sync pulses to pixels, and gain and offset.

use crate::{SourceEvents, SourceSettings};
use lartvio_primitives::prelude::*;

/// What a sync separator finds.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Sync {
    /// High for one clock at each line's leading edge, and not for the pulses in mid-line.
    pub line: Bit,
    /// High for one clock within the first broad pulse or just after it.
    pub vertical: Bit,
    /// BT.656's F, from `vertical` on.
    pub field: Bit,
    pub absent: Bit,
}

/// sample x gain / 4 + offset, saturating at 0 and 65,535. Four clocks of delay.
#[derive(LogicBlock, Default)]
struct Levels {
    clock: Signal<In, Clock>,
    sample: Signal<In, Bits<12>>,
    gain: Signal<In, Bits<8>>,
    /// Signed.
    offset: Signal<In, Bits<16>>,
    level: Signal<Out, Bits<16>>,
    wide: Signal<Local, Bits<14>>,
    /// The sample times each bit of the gain, then each two, then each four.
    ones: [Signal<Local, Bits<14>>; 8],
    twos: [Reg<Bits<14>>; 4],
    low_four: Reg<Bits<16>>,
    high_four: Reg<Bits<16>>,
    product: Reg<Bits<20>>,
    sum: Signal<Local, Bits<20>>,
    out: Reg<Bits<16>>,
}

impl Logic for Levels {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, low_four, high_four, product, out);
        self.wide.next = bits_as::<14>(self.sample.val());
        for n in 0..8 {
            self.ones[n].next = 0.into();
            if self.gain.val().get_bit(n) {
                self.ones[n].next = self.wide.val();
            }
        }
        for n in 0..4 {
            self.twos[n].clock.next = self.clock.val();
        }
        self.twos[0].d.next = self.ones[0].val() + (self.ones[1].val() << 1);
        self.twos[1].d.next = self.ones[2].val() + (self.ones[3].val() << 1);
        self.twos[2].d.next = self.ones[4].val() + (self.ones[5].val() << 1);
        self.twos[3].d.next = self.ones[6].val() + (self.ones[7].val() << 1);
        self.low_four.d.next =
            bits_as::<16>(self.twos[0].q.val()) + (bits_as::<16>(self.twos[1].q.val()) << 2);
        self.high_four.d.next =
            bits_as::<16>(self.twos[2].q.val()) + (bits_as::<16>(self.twos[3].q.val()) << 2);
        self.product.d.next =
            bits_as::<20>(self.low_four.q.val()) + (bits_as::<20>(self.high_four.q.val()) << 4);
        self.sum.next =
            (self.product.q.val() >> 2) + (bits_as::<20>(self.offset.val() ^ 0x8000) - 0x8000);
        self.out.d.next = bits_as::<16>(self.sum.val());
        if self.sum.val().get_bit(19) {
            self.out.d.next = 0.into();
        } else if self.sum.val().get_bits::<3>(16).any() {
            self.out.d.next = 0xFFFF.into();
        }
        self.level.next = self.out.q.val();
    }
}

/// Takes pixels from a stream of samples at 27 MHz, at the places that the settings give.
///
/// A line must last 1,656 to 1,792 clocks, which is either standard and 3% more or less. A field
/// is judged at the next vertical sync, by its number of lines.
#[derive(LogicBlock, Default)]
pub struct Digitiser {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub settings: Signal<In, SourceSettings>,
    pub sync: Signal<In, Sync>,
    pub sample: Signal<In, Bits<12>>,
    pub pixel: Signal<Out, Pixel>,
    pub marks: Signal<Out, Marks>,
    pub events: Signal<Out, SourceEvents>,
    levels: Levels,
    /// Clocks since line sync, and line syncs since vertical sync. Both stop at their top.
    age: Reg<Bits<11>>,
    lines: Reg<Bits<9>>,
    /// A vertical sync has been seen, so `lines` can be trusted.
    counting: Reg<Bit>,
    in_field: Reg<Bit>,
    rows_left: Reg<Bits<9>>,
    picture_line: Reg<Bit>,
    sampling: Reg<Bit>,
    pause: Reg<Bits<4>>,
    column: Reg<Bits<10>>,
    first_pixel: Reg<Bit>,
    whole_field: Signal<Local, Bits<9>>,
    out: Reg<Pixel>,
    out_marks: Reg<Marks>,
    out_events: Reg<SourceEvents>,
    no_events: Param<SourceEvents>,
}

impl Logic for Digitiser {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            age,
            lines,
            counting,
            in_field,
            rows_left,
            picture_line,
            sampling,
            pause,
            column,
            first_pixel
        );
        dff_setup!(self, clock, out, out_marks, out_events);
        clock!(self, clock, levels);
        self.levels.sample.next = self.sample.val();
        self.levels.gain.next = self.settings.val().gain;
        self.levels.offset.next = self.settings.val().offset;
        self.out_events.d.next = self.no_events.val();
        self.out_events.d.next.no_signal = self.sync.val().absent;
        self.out_events.d.next.line = self.sync.val().line;
        self.out_events.d.next.bad_line = self.age.q.val() == 1792;
        if !self.age.q.val().all() {
            self.age.d.next = self.age.q.val() + 1;
        }

        self.out_marks.d.next.valid = false;
        if self.picture_line.q.val() & (self.age.q.val() == self.settings.val().back_porch) {
            self.sampling.d.next = true;
            self.pause.d.next = 0.into();
            self.column.d.next = 0.into();
        } else if self.pause.q.val().any() {
            self.pause.d.next = self.pause.q.val() - 1;
        } else if self.sampling.q.val() {
            // Pixels are at least two clocks apart.
            self.pause.d.next = self.settings.val().pixel_wait
                | bits_as::<4>(!self.settings.val().pixel_wait.any());
            self.column.d.next = self.column.q.val() + 1;
            self.sampling.d.next = self.column.q.val() != self.settings.val().last_pixel;
            self.first_pixel.d.next = false;
            self.out_marks.d.next.valid = true;
            self.out_marks.d.next.frame_start = self.first_pixel.q.val();
            self.out_marks.d.next.line_start = !self.column.q.val().any();
            self.out_marks.d.next.line_end = self.column.q.val() == self.settings.val().last_pixel;
            self.out.d.next.y_r = self.levels.level.val().get_bits::<8>(8);
            self.out.d.next.cb_g = 128.into();
            self.out.d.next.cr_b = 128.into();
            if self.settings.val().raw {
                self.out.d.next.cb_g = self.levels.level.val().get_bits::<8>(0);
            }
        }

        if self.sync.val().line {
            self.age.d.next = 0.into();
            self.sampling.d.next = false;
            self.out_events.d.next.bad_line = self.sampling.q.val() | (self.age.q.val() < 1656);
            self.lines.d.next = self.lines.q.val() + !self.lines.q.val().all();
            self.picture_line.d.next = self.rows_left.q.val().any();
            if self.rows_left.q.val().any() {
                self.rows_left.d.next = self.rows_left.q.val() - 1;
            }
            if self.counting.q.val()
                & (self.lines.q.val()
                    == bits_as::<9>(self.settings.val().skip_lines) + self.sync.val().field)
            {
                self.in_field.d.next = true;
                self.picture_line.d.next = true;
                self.first_pixel.d.next = true;
                self.out_marks.d.next.field = self.sync.val().field;
                self.out_events.d.next.field_begin = true;
                // Of 525 lines, the first field has line 263 as well.
                self.rows_left.d.next = self.settings.val().lines
                    - bits_as::<9>(self.sync.val().field | !self.settings.val().lines_525);
            }
        }
        self.whole_field.next = bits_as::<9>(self.out_marks.q.val().field) | 312;
        if self.settings.val().lines_525 {
            self.whole_field.next = bits_as::<9>(self.out_marks.q.val().field) | 262;
        }
        if self.sync.val().vertical | self.lines.q.val().all() {
            self.out_events.d.next.field_end = self.in_field.q.val();
            self.out_events.d.next.bad_field =
                self.in_field.q.val() & (self.lines.q.val() != self.whole_field.val());
            self.counting.d.next = self.sync.val().vertical;
            self.in_field.d.next = false;
            self.lines.d.next = 0.into();
            self.rows_left.d.next = 0.into();
        }
        if self.reset.val() | self.sync.val().absent {
            self.counting.d.next = false;
            self.in_field.d.next = false;
            self.rows_left.d.next = 0.into();
        }
        self.pixel.next = self.out.q.val();
        self.marks.next = self.out_marks.q.val();
        self.events.next = self.out_events.q.val();
    }
}
