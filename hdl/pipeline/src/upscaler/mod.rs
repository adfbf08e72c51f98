//! Enlarges a picture on its way to the sink.

mod blend;
mod line_store;
mod phase;

use blend::Blend;
use lartvio_primitives::prelude::*;
use line_store::LineStore;
use phase::ScalePhase;

register_fields! {
    Regs: reads
        ENLARGE_ON, ENLARGE_LAST_PIXEL: Bits<11>, PICTURE_LAST_LINE: Bits<11>, SMOOTH_ACROSS, SMOOTH_DOWN,
        STEP_ACROSS, PHASE_ACROSS, STEP_DOWN, PHASE_DOWN, FIRST_LINE;
    shows;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Settings {
    on: Bit,
    last_column: Bits<11>,
    last_line: Bits<11>,
    smooth_across: Bit,
    smooth_down: Bit,
    step_across: Bits<16>,
    phase_across: Bits<16>,
    step_down: Bits<16>,
    phase_down: Bits<15>,
    first_line: Bit,
}

/// Repeats pixels or blends the nearest four, in sixteenths, at a pixel a clock. If it is off, it is a wire.
///
/// It loads two lines as soon as `reset` falls, and each further one during the last row that
/// needs its place. A row begins once its lines are whole, so rows are at least ten clocks apart.
#[derive(LogicBlock, Default)]
pub struct Upscaler {
    regs: Regs,
    pub clock: Signal<In, Clock>,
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
    /// All six stages move on; and a pixel enters the first.
    step: Signal<Local, Bit>,
    begins: Signal<Local, Bit>,
    row_over: Signal<Local, Bit>,
    in_row: Reg<Bit>,
    column: Reg<Bits<11>>,
    /// The next row's weights, and the store's room, are not yet right.
    settling: Reg<Bits<2>>,
    /// This row is the last to need the upper line; and it has just read a pixel of that.
    frees_line: Reg<Bit>,
    freed: Reg<Bit>,
    takes_odd: Reg<Bits<5>>,
    /// The next pixel is the first at its column of the source.
    new_column: Reg<Bit>,
    /// By stage: it holds a pixel, a row's last, or the first at its column; and the weights.
    valid: Reg<Bits<6>>,
    ends: Reg<Bits<6>>,
    columns_read: Reg<Bits<3>>,
    weights: Reg<Bits<16>>,
    vertical: Blend,
    right: Reg<Bits<24>>,
    left: Reg<Bits<24>>,
    horizontal: Blend,
}

impl Upscaler {
    /// For lines of up to `width` pixels in memory: a power of two, at most 2,048.
    pub fn new(width: u32) -> Self {
        Self {
            lines: LineStore::new(width.clamp(2, 2048)),
            ..Default::default()
        }
    }
}

impl Logic for Upscaler {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module upscaler");
        self.settings.load.next = self.load.val();
        self.settings.d.next.on = self.regs.ENLARGE_ON.val();
        self.settings.d.next.last_column = self.regs.ENLARGE_LAST_PIXEL.val();
        self.settings.d.next.last_line = self.regs.PICTURE_LAST_LINE.val();
        self.settings.d.next.smooth_across = self.regs.SMOOTH_ACROSS.val();
        self.settings.d.next.smooth_down = self.regs.SMOOTH_DOWN.val();
        self.settings.d.next.step_across = self.regs.STEP_ACROSS.val();
        self.settings.d.next.phase_across = self.regs.PHASE_ACROSS.val();
        self.settings.d.next.step_down = self.regs.STEP_DOWN.val();
        self.settings.d.next.phase_down = self.regs.PHASE_DOWN.val();
        self.settings.d.next.first_line = self.regs.FIRST_LINE.val();
        self.resting.d.next = self.reset.val() | !self.settings.q.val().on;

        self.step.next = !self.valid.q.val().get_bit(5) | self.ready_out.val();
        self.begins.next = self.in_row.q.val() & self.step.val();
        self.row_over.next = self.settling.q.val() == 0b01;
        self.across.restart.next = !self.in_row.q.val();
        self.across.advance.next = self.step.val();
        self.across.first_index.next = false;
        self.across.first_phase.next = self.settings.q.val().phase_across;
        self.across.step.next = self.settings.q.val().step_across;
        self.across.last.next = self.last_pixel.val();
        self.across.smooth.next = self.settings.q.val().smooth_across;
        self.down.restart.next = self.resting.q.val();
        self.down.advance.next = self.row_over.val();
        self.down.first_index.next = self.settings.q.val().first_line;
        self.down.first_phase.next = bits_as::<16>(self.settings.q.val().phase_down) << 1;
        self.down.step.next = self.settings.q.val().step_down;
        self.down.last.next = self.settings.q.val().last_line;
        self.down.smooth.next = self.settings.q.val().smooth_down;
        self.frees_line.d.next = self.down.moves.val() & self.down.index.val().any();
        self.takes_odd.d.next = bits_as::<5>(self.down.weight.val());
        if self.down.index.val().get_bit(0) {
            self.takes_odd.d.next = !bits_as::<5>(self.down.weight.val());
        }

        self.freed.d.next = self.begins.val() & self.new_column.q.val() & self.frees_line.q.val();
        self.lines.reset.next = self.resting.q.val();
        self.lines.last_pixel.next = self.last_pixel.val();
        self.lines.last_line.next = self.settings.q.val().last_line;
        self.lines.pixel_in.next = self.pixel_in.val();
        self.lines.marks_in.next = self.marks_in.val();
        self.lines.give_up.next = self.freed.q.val();
        self.lines.read.next = self.step.val();
        self.lines.column.next = self.across.index.val();

        // A row's weights last until its last pixel has left the first stage.
        self.settling.d.next = (self.settling.q.val() << 1)
            | bits_as::<2>(self.ends.q.val().get_bit(0) & self.step.val());
        if !self.in_row.q.val() {
            self.column.d.next = 0.into();
            self.new_column.d.next = true;
            self.in_row.d.next = !self.lines.ready_in.val()
                & !self.ends.q.val().get_bit(0)
                & !self.settling.q.val().any();
        } else if self.step.val() {
            self.column.d.next = self.column.q.val() + 1;
            self.new_column.d.next = self.across.moves.val();
            self.in_row.d.next = self.column.q.val() != self.settings.q.val().last_column;
        }
        if self.step.val() {
            self.valid.d.next = (self.valid.q.val() << 1) | bits_as::<6>(self.in_row.q.val());
            self.ends.d.next = (self.ends.q.val() << 1)
                | bits_as::<6>(
                    self.in_row.q.val()
                        & (self.column.q.val() == self.settings.q.val().last_column),
                );
            self.columns_read.d.next = (self.columns_read.q.val() << 1)
                | bits_as::<3>(self.in_row.q.val() & self.new_column.q.val());
            self.weights.d.next =
                (self.weights.q.val() << 4) | bits_as::<16>(self.across.weight.val());
            if self.columns_read.q.val().get_bit(2) {
                self.right.d.next = self.vertical.mean.val();
                self.left.d.next = self.right.q.val();
            }
        }
        if self.resting.q.val() {
            self.in_row.d.next = false;
            self.freed.d.next = false;
            self.settling.d.next = 0.into();
            self.valid.d.next = 0.into();
            self.ends.d.next = 0.into();
        }

        self.vertical.step.next = self.step.val();
        self.vertical.a.next = self.lines.even.val();
        self.vertical.b.next = self.lines.odd.val();
        self.vertical.takes_b.next = self.takes_odd.q.val();
        self.horizontal.step.next = self.step.val();
        self.horizontal.a.next = self.right.q.val();
        self.horizontal.b.next = self.left.q.val();
        self.horizontal.takes_b.next = bits_as::<5>(self.weights.q.val().get_bits::<4>(12));

        self.pixel_out.next = self.pixel_in.val();
        self.marks_out.next = self.marks_in.val();
        self.ready_in.next = self.ready_out.val();
        if self.settings.q.val().on {
            self.pixel_out.next.y_r = self.horizontal.mean.val().get_bits::<8>(0);
            self.pixel_out.next.cb_g = self.horizontal.mean.val().get_bits::<8>(8);
            self.pixel_out.next.cr_b = self.horizontal.mean.val().get_bits::<8>(16);
            self.marks_out.next.valid = self.valid.q.val().get_bit(5);
            self.marks_out.next.line_end = self.ends.q.val().get_bit(5);
            self.marks_out.next.frame_start = false;
            self.ready_in.next = self.lines.ready_in.val() & !self.resting.q.val();
        }
    }
}
