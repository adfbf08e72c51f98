//! Enlarges a picture on its way to the sink.

mod blend;
mod fir;
mod four_taps;
mod line_store;
mod phase;
mod taps;
mod two_taps;
mod weights;

use four_taps::FourTaps;
use lartvio_primitives::prelude::*;
use line_store::LineStore;
use phase::ScalePhase;
use taps::{Column, RowTaps};
use two_taps::TwoTaps;
use weights::WeightTables;

register_fields! {
    Regs: reads
        ENLARGE_ON, ENLARGE_LAST_PIXEL: Bits<11>, PICTURE_LAST_LINE: Bits<11>,
        STEP_ACROSS, STEP_DOWN, START_ACROSS, START_DOWN;
    shows;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Settings {
    on: Bit,
    last_column: Bits<11>,
    last_line: Bits<11>,
    step_across: Bits<20>,
    start_across: Bits<16>,
    step_down: Bits<20>,
    start_down: Bits<16>,
}

/// A separable filter of two or four taps, at a pixel a clock. If it is off, it is a wire.
///
/// It loads a line for each tap as soon as `reset` falls, and each further one during the last row
/// that needs its place. A row begins once its lines are whole, so rows are up to 16 clocks apart.
#[derive(LogicBlock, Default)]
pub struct Upscaler {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    /// For the host's writes of weights.
    pub bus_clock: Signal<In, Clock>,
    /// High between fields.
    pub reset: Signal<In, Bit>,
    /// The time to copy a new job's registers.
    pub load: Signal<In, Bit>,
    /// Of the lines that it takes.
    pub last_pixel: Signal<In, Bits<11>>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub ready_in: Signal<Out, Bit>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    pub ready_out: Signal<In, Bit>,

    settings: ConfigLatch<Settings>,
    /// `reset`, or it is off: a clock late, when the settings are steady.
    resting: Reg<Bit>,
    lines: LineStore,
    across: ScalePhase,
    down: ScalePhase,
    /// All stages move on; and the first then reads the next column, or begins a screen pixel.
    step: Signal<Local, Bit>,
    shifts: Signal<Local, Bit>,
    begins: Signal<Local, Bit>,
    in_row: Reg<Bit>,
    /// A row's taps and weights last until its last pixel has left the second stage.
    is_draining: Reg<Bit>,
    /// Of the screen pixel after the next; and that the next is the row's last.
    screen_column: Reg<Bits<11>>,
    is_at_last: Reg<Bit>,
    is_last: Signal<Local, Bit>,
    source_column: Reg<Bits<11>>,
    is_first: Reg<Bit>,
    is_past_end: Reg<Bit>,
    /// This row is the last to need the top line; and it has just read a pixel of that.
    frees_line: Reg<Bit>,
    freed: Reg<Bit>,
    /// By stage: it holds a pixel, or a row's last.
    valid: Reg<Bits<16>>,
    ends: Reg<Bits<16>>,
    last_stage: Param<Bits<4>>,
    /// For a fast clock, the RAMs take a step more, and a skid buffer follows the filter.
    is_fast: Param<Bit>,
    column_before: Reg<Column>,
    skid: Slot<PixelSkid>,
    row: Signal<Local, RowTaps>,
    column: Signal<Local, Column>,
    /// It has one of these two.
    two_taps: Slot<TwoTaps>,
    four_taps: Slot<FourTaps>,
    tables: Slot<WeightTables>,
    filtered: Signal<Local, Bits<24>>,
    pixel: Signal<Local, Pixel>,
    marks: Signal<Local, Marks>,
}

impl Upscaler {
    /// For lines of up to `width` pixels: a power of two, at most 2,048. It has two taps or four.
    /// It `is_fast` for pixel clocks above 75 MHz.
    pub fn new(width: u32, taps: u32, is_fast: bool) -> Self {
        let steps = if taps == 4 {
            FourTaps::STEPS + 2 * u32::from(is_fast)
        } else {
            TwoTaps::STEPS
        };
        Self {
            lines: LineStore::new(width.clamp(2, 2048), taps.clamp(2, 4), is_fast),
            last_stage: param(steps - 1 + u32::from(is_fast)),
            is_fast: Param::new(is_fast),
            skid: Slot::optional(is_fast, PixelSkid::default()),
            two_taps: Slot::optional(taps != 4, TwoTaps::default()),
            four_taps: Slot::optional(taps == 4, FourTaps::new(is_fast)),
            tables: Slot::optional(taps == 4, WeightTables::new(is_fast)),
            ..Default::default()
        }
    }
}

impl Logic for Upscaler {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module upscaler");
        dff_setup!(
            self,
            clock,
            resting,
            in_row,
            is_draining,
            screen_column,
            is_at_last,
            source_column
        );
        dff_setup!(
            self,
            clock,
            is_first,
            is_past_end,
            frees_line,
            freed,
            valid,
            ends,
            column_before
        );
        clock!(self, clock, settings, lines, across, down, two_taps, four_taps, tables, skid);
        self.settings.load.next = self.load.val();
        self.settings.d.next.on = self.regs.ENLARGE_ON.val();
        self.settings.d.next.last_column = self.regs.ENLARGE_LAST_PIXEL.val();
        self.settings.d.next.last_line = self.regs.PICTURE_LAST_LINE.val();
        self.settings.d.next.step_across = self.regs.STEP_ACROSS.val();
        self.settings.d.next.start_across = self.regs.START_ACROSS.val();
        self.settings.d.next.step_down = self.regs.STEP_DOWN.val();
        self.settings.d.next.start_down = self.regs.START_DOWN.val();
        self.resting.d.next = self.reset.val() | !self.settings.q.val().on;

        self.step.next =
            !self.valid.q.val().get_bit(self.last_stage.val().index()) | self.ready_out.val();
        if self.is_fast.val() {
            self.step.next = self.skid.ready_in.val();
        }
        self.shifts.next = self.in_row.q.val() & self.across.owed.val().any();
        self.begins.next = self.in_row.q.val() & !self.across.owed.val().get_bit(1);
        self.is_last.next = self.begins.val() & self.is_at_last.q.val();
        self.across.restart.next = !self.in_row.q.val();
        self.across.start.next = self.settings.q.val().start_across;
        self.across.step.next = self.settings.q.val().step_across;
        self.across.shift.next = self.step.val();
        self.across.advance.next = self.step.val() & self.begins.val();
        self.down.restart.next = self.resting.q.val();
        self.down.start.next = self.settings.q.val().start_down;
        self.down.step.next = self.settings.q.val().step_down;
        self.down.shift.next = self.down.owed.val().any() & self.lines.can_shift.val();
        self.down.advance.next = self.ends.q.val().get_bit(1) & self.step.val();
        if self.is_fast.val() {
            self.down.advance.next = self.ends.q.val().get_bit(2) & self.step.val();
        }

        self.frees_line.d.next = self.down.moves.val() & self.lines.leaves_line.val();
        self.freed.d.next = self.step.val()
            & self.shifts.val()
            & !self.is_past_end.q.val()
            & self.frees_line.q.val();
        self.lines.reset.next = self.resting.q.val();
        self.lines.last_pixel.next = self.last_pixel.val();
        self.lines.last_line.next = self.settings.q.val().last_line;
        self.lines.pixel_in.next = self.pixel_in.val();
        self.lines.marks_in.next = self.marks_in.val();
        self.lines.shift.next = self.down.shift.val();
        self.lines.give_up.next = self.freed.q.val();
        self.lines.read.next = self.step.val();
        self.lines.column.next = self.source_column.q.val();

        if !self.in_row.q.val() {
            self.screen_column.d.next = 1.into();
            self.is_at_last.d.next = !self.settings.q.val().last_column.any();
            self.source_column.d.next = 0.into();
            self.is_first.d.next = true;
            self.is_past_end.d.next = false;
            self.is_draining.d.next = self.is_draining.q.val() & !self.down.advance.val();
            self.in_row.d.next = !self.is_draining.q.val() & !self.down.owed.val().any();
        } else if self.step.val() {
            if self.begins.val() {
                self.screen_column.d.next = self.screen_column.q.val() + 1;
                self.is_at_last.d.next =
                    self.screen_column.q.val() == self.settings.q.val().last_column;
            }
            if self.shifts.val() {
                self.source_column.d.next = self.source_column.q.val() + 1;
                self.is_first.d.next = false;
                self.is_past_end.d.next = self.is_past_end.q.val()
                    | (self.source_column.q.val() == self.last_pixel.val());
            }
            self.in_row.d.next = !self.is_last.val();
            self.is_draining.d.next = self.is_last.val();
        }
        if self.step.val() {
            self.valid.d.next = (self.valid.q.val() << 1) | bits_as::<16>(self.begins.val());
            self.ends.d.next = (self.ends.q.val() << 1) | bits_as::<16>(self.is_last.val());
        }
        if self.resting.q.val() {
            self.in_row.d.next = false;
            self.is_draining.d.next = false;
            self.freed.d.next = false;
            self.valid.d.next = 0.into();
            self.ends.d.next = 0.into();
        }

        self.row.next.lines = self.lines.taps.val();
        self.row.next.phase = self.down.phase.val();
        self.column.next.shifts = self.shifts.val();
        self.column.next.is_first = self.is_first.q.val();
        self.column.next.is_past_end = self.is_past_end.q.val();
        self.column.next.phase = self.across.phase.val();
        if self.step.val() {
            self.column_before.d.next = self.column.val();
        }
        if self.is_fast.val() {
            self.column.next = self.column_before.q.val();
        }
        self.two_taps.load.next = self.load.val();
        self.two_taps.step.next = self.step.val();
        self.two_taps.row.next = self.row.val();
        self.two_taps.column.next = self.column.val();
        self.tables.bus_clock.next = self.bus_clock.val();
        self.tables.load.next = self.load.val();
        self.tables.read[0].next = self.step.val();
        self.tables.phases[0].next = self.four_taps.phase.val();
        self.tables.read[1].next = true;
        self.tables.phases[1].next = self.down.phase.val();
        for n in 0..2 {
            self.four_taps.weights[n].next = self.tables.weights[n].val();
        }
        self.four_taps.step.next = self.step.val();
        self.four_taps.row.next = self.row.val();
        self.four_taps.column.next = self.column.val();
        for n in 0..4 {
            self.two_taps.lines[n].next = self.lines.pixels[n].val();
            self.four_taps.lines[n].next = self.lines.pixels[n].val();
        }
        self.filtered.next = self.two_taps.pixel.val() | self.four_taps.pixel.val();

        self.pixel.next = self.pixel_in.val();
        self.marks.next = self.marks_in.val();
        self.ready_in.next = self.ready_out.val();
        if self.is_fast.val() {
            self.ready_in.next = self.skid.ready_in.val();
        }
        if self.settings.q.val().on {
            self.pixel.next.y_r = self.filtered.val().get_bits::<8>(0);
            self.pixel.next.cb_g = self.filtered.val().get_bits::<8>(8);
            self.pixel.next.cr_b = self.filtered.val().get_bits::<8>(16);
            self.marks.next.valid = self.valid.q.val().get_bit(self.last_stage.val().index());
            self.marks.next.line_end = self.ends.q.val().get_bit(self.last_stage.val().index());
            self.marks.next.frame_start = false;
            self.ready_in.next = self.lines.ready_in.val() & !self.resting.q.val();
        }
        self.skid.reset.next = self.reset.val();
        self.skid.pixel_in.next = self.pixel.val();
        self.skid.marks_in.next = self.marks.val();
        self.skid.ready_out.next = self.ready_out.val();
        self.pixel_out.next = self.pixel.val();
        self.marks_out.next = self.marks.val();
        if self.is_fast.val() {
            self.pixel_out.next = self.skid.pixel_out.val();
            self.marks_out.next = self.skid.marks_out.val();
        }
    }
}
