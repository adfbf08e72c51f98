//! Enlarges a picture on its way to the sink.

mod blend;
mod lines;
mod walk;

use blend::Blend;
use lartvio_primitives::documented::*;
use lines::Lines;
use walk::Walk;

/// A job's `ENLARGE_` registers. The register reference says what they are.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
#[non_exhaustive]
pub struct Enlargement {
    pub on: Bit,
    pub width: Bits<12>,
    pub last_line: Bits<11>,
    pub smooth_across: Bit,
    pub smooth_down: Bit,
    pub step_across: Bits<16>,
    pub phase_across: Bits<16>,
    pub step_down: Bits<16>,
    pub phase_down: Bits<15>,
    pub first_line: Bit,
}

/// Repeats pixels or blends the nearest four, in sixteenths, at a pixel a clock.
///
/// It loads two lines as soon as `reset` falls, and each further one during the last row that
/// needs its place. Rows must be 20 clocks apart for that to finish.
#[derive(LogicBlock, Default)]
#[non_exhaustive]
pub struct Enlarger {
    pub clock: Signal<In, Clock>,
    /// High between fields. `settings` must be steady for its last two clocks.
    pub reset: Signal<In, Bit>,
    pub settings: Signal<In, Enlargement>,
    /// As a [`Supply`](crate::Supply)'s.
    pub ready: Signal<In, Bit>,
    /// To the unpacker. `pixel_in` comes three clocks after `fetch`, or seven if `converted`.
    pub fetch: Signal<Out, Bit>,
    pub line_over: Signal<Out, Bit>,
    pub converted: Signal<In, Bit>,
    pub pixel_in: Signal<In, Pixel>,
    /// From the placer. `pixel_out` comes seven clocks after `want`.
    pub want: Signal<In, Bit>,
    pub row_over: Signal<In, Bit>,
    pub pixel_out: Signal<Out, Pixel>,
    /// A row began before its lines had come. It stays high until `reset`.
    pub late: Signal<Out, Bit>,
    resting: Signal<Local, Bit>,
    last_pixel: Reg<Bits<11>>,
    lines: Lines,
    across: Walk,
    down: Walk,
    /// This row is the last to need the upper line.
    frees_line: Reg<Bit>,
    takes_odd: Reg<Bits<5>>,
    /// The next pixel wanted is the first at its column of the source.
    new_column: Reg<Bit>,
    /// A column was read one to three clocks ago; the weights of one to four clocks ago.
    columns_read: Reg<Bits<3>>,
    weights: Reg<Bits<16>>,
    vertical: Blend,
    right: Reg<Bits<24>>,
    left: Reg<Bits<24>>,
    horizontal: Blend,
    out: Reg<Bits<24>>,
    in_row: Reg<Bit>,
    was_late: Reg<Bit>,
}

impl Enlarger {
    /// For lines of up to `width` pixels in memory: a power of two, at most 2,048.
    pub fn new(width: u32) -> Self {
        Self {
            lines: Lines::new(width.clamp(2, 2048)),
            ..Default::default()
        }
    }
}

impl Logic for Enlarger {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module enlarger");
        dff_setup!(
            self,
            clock,
            last_pixel,
            frees_line,
            takes_odd,
            new_column,
            columns_read
        );
        dff_setup!(self, clock, weights, right, left, out, in_row, was_late);
        clock!(self, clock, lines, across, down, vertical, horizontal);
        self.resting.next = self.reset.val() | !self.settings.val().on;
        self.last_pixel.d.next = bits_as::<11>(self.settings.val().width) - 1;

        self.across.restart.next = self.resting.val() | self.row_over.val();
        self.across.advance.next = self.want.val();
        self.across.first_index.next = false;
        self.across.first_phase.next = self.settings.val().phase_across;
        self.across.step.next = self.settings.val().step_across;
        self.across.last.next = self.last_pixel.q.val();
        self.across.smooth.next = self.settings.val().smooth_across;
        self.down.restart.next = self.resting.val();
        self.down.advance.next = self.row_over.val();
        self.down.first_index.next = self.settings.val().first_line;
        self.down.first_phase.next = bits_as::<16>(self.settings.val().phase_down) << 1;
        self.down.step.next = self.settings.val().step_down;
        self.down.last.next = self.settings.val().last_line;
        self.down.smooth.next = self.settings.val().smooth_down;
        self.frees_line.d.next = self.down.moves.val() & self.down.index.val().any();
        self.takes_odd.d.next = bits_as::<5>(self.down.weight.val());
        if self.down.index.val().get_bit(0) {
            self.takes_odd.d.next = !bits_as::<5>(self.down.weight.val());
        }

        self.lines.reset.next = self.resting.val();
        self.lines.width.next = self.settings.val().width;
        self.lines.last_pixel.next = self.last_pixel.q.val();
        self.lines.last_line.next = self.settings.val().last_line;
        self.lines.ready.next = self.ready.val();
        self.lines.converted.next = self.converted.val();
        self.lines.pixel.next = self.pixel_in.val();
        self.lines.give_up.next = self.columns_read.q.val().get_bit(0) & self.frees_line.q.val();
        self.lines.column.next = self.across.index.val();
        self.fetch.next = self.lines.fetch.val();
        self.line_over.next = self.lines.line_over.val();

        self.columns_read.d.next = (self.columns_read.q.val() << 1)
            | bits_as::<3>(self.want.val() & self.new_column.q.val());
        self.weights.d.next = (self.weights.q.val() << 4) | bits_as::<16>(self.across.weight.val());
        if self.want.val() {
            self.new_column.d.next = self.across.moves.val();
            self.in_row.d.next = true;
            if !self.in_row.q.val() & !self.lines.full.val() {
                self.was_late.d.next = true;
            }
        }
        if self.across.restart.val() {
            self.new_column.d.next = true;
            self.in_row.d.next = false;
        }
        if self.resting.val() {
            self.was_late.d.next = false;
            self.columns_read.d.next = 0.into();
        }
        self.late.next = self.was_late.q.val();

        self.vertical.a.next = self.lines.even.val();
        self.vertical.b.next = self.lines.odd.val();
        self.vertical.takes_b.next = self.takes_odd.q.val();
        if self.columns_read.q.val().get_bit(2) {
            self.right.d.next = self.vertical.mean.val();
            self.left.d.next = self.right.q.val();
        }
        self.horizontal.a.next = self.right.q.val();
        self.horizontal.b.next = self.left.q.val();
        self.horizontal.takes_b.next = bits_as::<5>(self.weights.q.val().get_bits::<4>(12));
        self.out.d.next = self.horizontal.mean.val();
        self.pixel_out.next.y_r = self.out.q.val().get_bits::<8>(0);
        self.pixel_out.next.cb_g = self.out.q.val().get_bits::<8>(8);
        self.pixel_out.next.cr_b = self.out.q.val().get_bits::<8>(16);
    }
}
