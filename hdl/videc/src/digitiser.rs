//! What the analogue sources share: counting from sync pulses to pixels.

use crate::field_counter::FieldCounter;
use crate::flywheel::Sync;
use crate::levels::Levels;
use crate::status::Found;
use crate::wide_screen::WideScreen;
use lartvio_primitives::prelude::*;
use lartvio_primitives::{Expected, MakeLogic, RepairKind, SourceEvents, SourcePart, Video};
use lartvio_regmap::Format;

/// What holds for any source that ends in a [`Digitiser`].
pub fn part(name: &'static str, logic: MakeLogic) -> SourcePart {
    SourcePart {
        own_format: Some(Format::Y16),
        television: true,
        lines: RepairKind::BySource,
        ..SourcePart::new(name, logic, Video::STANDARD)
    }
}

register_fields! {
    Regs: reads SOURCE_RAW, BACK_PORCH, SKIP_LINES, PIXEL_WAIT, LEVEL_GAIN, LEVEL_OFFSET; shows;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Sampling {
    /// The pixel's second component holds the sample's low byte.
    raw: Bit,
    back_porch: Bits<11>,
    skip_lines: Bits<8>,
    pixel_wait: Bits<4>,
    gain: Bits<8>,
    offset: Bits<16>,
}

/// Takes pixels from a stream of samples at 27 MHz, at the places that its registers give.
///
/// Every line has all its pixels: one that comes too early for that waits. A field that is a few
/// lines short has all its lines, of which those after vertical sync are black.
#[derive(LogicBlock, Default)]
pub struct Digitiser {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    /// These three are the slot's.
    pub reset: Signal<In, Bit>,
    pub load: Signal<In, Bit>,
    pub expected: Signal<In, Expected>,
    pub sync: Signal<In, Sync>,
    pub sample: Signal<In, Bits<12>>,
    /// Signed, and four clocks after their sample.
    pub cb: Signal<In, Bits<8>>,
    pub cr: Signal<In, Bits<8>>,
    pub pixel: Signal<Out, Pixel>,
    pub marks: Signal<Out, Marks>,
    pub events: Signal<Out, SourceEvents>,
    pub found: Signal<Out, Found>,
    /// A 525-line signal has picture here: 40 pixels from each side, 2 lines from the top and 19 from the bottom.
    pub is_inside: Signal<Out, Bit>,

    settings: ConfigLatch<Sampling>,
    levels: Levels,
    counter: FieldCounter,
    wide_screen: WideScreen,
    /// Clocks since line sync. It stops at its top.
    age: Reg<Bits<11>>,
    in_field: Reg<Bit>,
    /// The field is over, but for its last rows, and what was wrong with it.
    closing: Reg<Bit>,
    was_wrong: Reg<Bit>,
    rows_left: Reg<Bits<9>>,
    begins: Signal<Local, Bit>,
    /// This line is a row whose first pixel is still to come, and one whose time has passed.
    row_ahead: Reg<Bit>,
    row_late: Reg<Bit>,
    row_due: Signal<Local, Bit>,
    free: Signal<Local, Bit>,
    sampling: Reg<Bit>,
    padding: Reg<Bit>,
    pause: Reg<Bits<4>>,
    column: Reg<Bits<10>>,
    first_pixel: Reg<Bit>,
    out: Reg<Pixel>,
    out_marks: Reg<Marks>,
    out_events: Reg<SourceEvents>,

    no_events: Param<SourceEvents>,
}

impl Logic for Digitiser {
    #[hdl_gen]
    fn update(&mut self) {
        self.settings.load.next = self.load.val();
        self.settings.d.next.raw = self.regs.SOURCE_RAW.val();
        self.settings.d.next.back_porch = self.regs.BACK_PORCH.val();
        self.settings.d.next.skip_lines = self.regs.SKIP_LINES.val();
        self.settings.d.next.pixel_wait = self.regs.PIXEL_WAIT.val();
        self.settings.d.next.gain = self.regs.LEVEL_GAIN.val();
        self.settings.d.next.offset = self.regs.LEVEL_OFFSET.val();

        self.levels.sample.next = self.sample.val();
        self.levels.gain.next = self.settings.q.val().gain;
        self.levels.offset.next = self.settings.q.val().offset;
        self.counter.reset.next = self.reset.val();
        self.counter.lines_525.next = self.expected.val().lines_525;
        self.counter.sync.next = self.sync.val();
        self.out_events.d.next = self.no_events.val();
        self.out_events.d.next.no_signal = self.sync.val().absent;
        self.out_events.d.next.line = self.sync.val().line;

        self.age.d.next = self.age.q.val() + !self.age.q.val().all();

        self.wide_screen.is_its_line.next =
            (self.counter.lines.val() == 22) & !self.counter.field.val();
        self.wide_screen.clear.next = self.expected.val().lines_525 | !self.counter.counting.val();
        self.wide_screen.age.next = self.age.q.val();
        self.wide_screen.is_high.next = self.levels.level.val() >> 13 > 2;
        self.found.next.fits_525 = self.counter.fits_525.val();
        self.found.next.fits_625 = self.counter.fits_625.val();
        self.found.next.is_wide = self.wide_screen.is_wide.val();
        self.is_inside.next = self.counter.counting.val()
            & (self.counter.lines.val() >= 21)
            & (self.counter.lines.val() < 240)
            & (self.age.q.val() >= 320)
            & (self.age.q.val() < 1600);

        self.row_due.next =
            self.row_ahead.q.val() & (self.age.q.val() == self.settings.q.val().back_porch);
        self.free.next = !self.sampling.q.val() & !self.pause.q.val().any();
        if self.row_due.val() {
            self.row_ahead.d.next = false;
            self.row_late.d.next = true;
            self.out_events.d.next.line_timing = !self.free.val();
            self.out_events.d.next.bad_line = self.row_late.q.val();
        }
        self.out_marks.d.next.valid = false;
        if self.pause.q.val().any() {
            self.pause.d.next = self.pause.q.val() - 1;
        } else if self.sampling.q.val() {
            // Pixels are at least two clocks apart, and lines eight.
            self.pause.d.next = self.settings.q.val().pixel_wait
                | bits_as::<4>(!self.settings.q.val().pixel_wait.any());
            self.out_marks.d.next.line_end = false;
            if self.column.q.val() == bits_as::<10>(self.expected.val().last_pixel) {
                self.pause.d.next = 8.into();
                self.sampling.d.next = false;
                self.out_marks.d.next.line_end = true;
            }
            self.column.d.next = self.column.q.val() + 1;
            self.first_pixel.d.next = false;
            self.out_marks.d.next.valid = true;
            self.out_marks.d.next.frame_start = self.first_pixel.q.val();
            self.out_marks.d.next.line_start = !self.column.q.val().any();
            self.out.d.next.y_r = self.levels.level.val().get_bits::<8>(8);
            self.out.d.next.cb_g = self.cb.val() ^ 128;
            self.out.d.next.cr_b = self.cr.val() ^ 128;
            if self.settings.q.val().raw {
                self.out.d.next.cb_g = self.levels.level.val().get_bits::<8>(0);
            }
            if self.padding.q.val() {
                self.out.d.next.y_r = 16.into();
                self.out.d.next.cb_g = bits_as::<8>(!self.settings.q.val().raw) << 7;
                self.out.d.next.cr_b = 128.into();
            }
        } else if self.row_due.val() | self.row_late.q.val() {
            self.row_late.d.next = false;
            self.sampling.d.next = true;
            self.padding.d.next = self.closing.q.val();
            self.column.d.next = 0.into();
        }

        if self.closing.q.val()
            & self.free.val()
            & !(self.rows_left.q.val().any() | self.row_ahead.q.val() | self.row_late.q.val())
        {
            self.closing.d.next = false;
            self.out_events.d.next.field_end = true;
            self.out_events.d.next.bad_field = self.was_wrong.q.val();
        }
        self.begins.next = self.counter.counting.val()
            & (self.counter.lines.val()
                == bits_as::<9>(self.settings.q.val().skip_lines) + self.counter.field.val());
        if self.sync.val().line {
            self.age.d.next = 0.into();
            self.row_ahead.d.next = self.rows_left.q.val().any() | self.begins.val();
            if self.rows_left.q.val().any() {
                self.rows_left.d.next = self.rows_left.q.val() - 1;
            }
            if self.begins.val() {
                self.in_field.d.next = true;
                self.closing.d.next = false;
                self.first_pixel.d.next = true;
                self.out_marks.d.next.field = self.counter.field.val();
                self.out_events.d.next.field_begin = true;
                self.rows_left.d.next = bits_as::<9>(self.expected.val().lines) - 1;
            }
        }
        // Only what befalls a row of the picture counts. It is told after the row's first pixel,
        // since a frame is not there to be marked before.
        if self.out_marks.q.val().valid & self.out_marks.q.val().line_start & !self.padding.q.val()
        {
            self.out_events.d.next.dropout = self.sync.val().coasted | self.counter.guessed.val();
            self.out_events.d.next.line_timing = self.sync.val().stepped;
            self.out_events.d.next.bad_line = self.sync.val().lost;
        }
        if self.counter.ends.val() & self.in_field.q.val() {
            self.in_field.d.next = false;
            self.closing.d.next = true;
            self.was_wrong.d.next = self.counter.wrong.val();
            self.out_events.d.next.field_length = self.counter.odd.val();
            self.out_events.d.next.dropout = !self.sync.val().vertical & !self.counter.wrong.val();
            if self.counter.wrong.val() {
                self.rows_left.d.next = 0.into();
            }
        }
        if self.reset.val() | self.sync.val().absent {
            self.in_field.d.next = false;
            self.closing.d.next = false;
            self.rows_left.d.next = 0.into();
            self.row_ahead.d.next = false;
            self.row_late.d.next = false;
            self.sampling.d.next = false;
        }
        self.pixel.next = self.out.q.val();
        self.marks.next = self.out_marks.q.val();
        self.events.next = self.out_events.q.val();

        self.events.next.ends_at_262 = true;
    }
}
