//! Scales a picture down on its way from memory to the display's FIFO.

use lartvio_colorconv::full_rate::Unpacker;
use lartvio_dma_master::WordFilter;
use lartvio_pipeline::{AreaFilter, SourceFlow};
use lartvio_primitives::prelude::*;
use lartvio_regmap::limit::SHRINK_PAUSE;
use lartvio_regmap::{Channel, Format};

const _: () = assert!(SHRINK_PAUSE == 16);

register_fields! {
    Regs: reads
        SHRINK_ON, SHRINK_FORMAT: Bits<4>, SHRINK_SKIP, SHRINK_LAST_PIXEL: Bits<12>, SHRINK_STEP,
        SHRINK_LINE, SHRINK_ROW, SHRINK_ABOVE, SHRINK_SURPLUS: Bits<12>;
    shows;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Job {
    is_on: Bit,
    format: Bits<4>,
    skip: Bits<2>,
    last_pixel: Bits<12>,
    step: Bits<20>,
    line: Bits<16>,
    row: Bits<16>,
    above: Bits<16>,
    surplus: Bits<12>,
}

/// An unpacker and an area filter, at a pixel on each bus clock: the sink's clock would be too slow for
/// a picture that has more pixels than the screen. It gives a word for each pixel. If it is off, it is a wire.
#[derive(LogicBlock, Default)]
pub struct Shrinker {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    /// The time to copy a new job's registers.
    pub load: Signal<In, Bit>,
    pub fifo_reset: Signal<In, Bit>,
    /// Of the next job: the format that the FIFO gets, and that in memory.
    pub shown_format: Signal<In, Bits<4>>,
    pub stored_format: Signal<Out, Bits<4>>,
    /// To what feeds it, it is a FIFO; and to the FIFO, a channel.
    pub push_in: Signal<In, Bit>,
    pub word_in: Signal<In, Bits<32>>,
    pub popped_in: Signal<Out, Pointer>,
    pub push_out: Signal<Out, Bit>,
    pub word_out: Signal<Out, Bits<32>>,
    pub popped_out: Signal<In, Pointer>,

    job: Reg<Job>,
    tells_port: Linked<Signal<Out, Bit>>,
    resting: Reg<Bit>,
    popped: Reg<Pointer>,
    fifo: Fifo,
    /// A word between the FIFO's RAM and the unpacker, for the sake of the bus clock.
    word: Reg<Bits<32>>,
    has_word: Reg<Bit>,
    unpacker: Unpacker,
    /// Clocks since a line ended, as far as they count.
    pause: Reg<Bits<4>>,
    may_take: Reg<Bit>,
    begins_line: Reg<Bit>,
    begins_frame: Reg<Bit>,
    pixel: Reg<Pixel>,
    marks: Reg<Marks>,
    filter: AreaFilter<12, 16>,
    flow: SourceFlow,
}

impl Shrinker {
    /// For these formats, and to give rows of up to `width` pixels.
    pub fn new(formats: &[Format], width: u32, fifo_depth: u32) -> Self {
        Self {
            tells_port: WordFilter::Shrinker.is_on(Channel::DISPLAY),
            fifo: Fifo::new(fifo_depth),
            unpacker: Unpacker::new(formats, 4096),
            filter: AreaFilter::new(width),
            flow: SourceFlow::new(fifo_depth),
            ..Default::default()
        }
    }
}

impl Logic for Shrinker {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module shrinker");
        self.stored_format.next = self.shown_format.val();
        if self.regs.SHRINK_ON.val() {
            self.stored_format.next = self.regs.SHRINK_FORMAT.val();
        }
        if self.load.val() {
            self.job.d.next.is_on = self.regs.SHRINK_ON.val();
            self.job.d.next.format = self.regs.SHRINK_FORMAT.val();
            self.job.d.next.skip = self.regs.SHRINK_SKIP.val();
            self.job.d.next.last_pixel = self.regs.SHRINK_LAST_PIXEL.val();
            self.job.d.next.step = self.regs.SHRINK_STEP.val();
            self.job.d.next.line = self.regs.SHRINK_LINE.val();
            self.job.d.next.row = self.regs.SHRINK_ROW.val();
            self.job.d.next.above = self.regs.SHRINK_ABOVE.val();
            self.job.d.next.surplus = self.regs.SHRINK_SURPLUS.val();
        }
        self.tells_port.next = self.job.q.val().is_on;
        self.resting.d.next = self.fifo_reset.val() | !self.job.q.val().is_on;

        self.fifo.w_clock.next = self.clock.val();
        self.fifo.w_reset.next = self.resting.q.val();
        self.fifo.w_push.next = self.push_in.val();
        self.fifo.w_data.next = self.word_in.val();
        self.fifo.r_clock.next = self.clock.val();
        self.fifo.r_reset.next = self.resting.q.val();
        self.fifo.r_pop.next =
            !self.fifo.r_empty.val() & (!self.has_word.q.val() | self.unpacker.pop.val());
        if !self.has_word.q.val() | self.unpacker.pop.val() {
            self.word.d.next = self.fifo.r_data.val();
            self.has_word.d.next = !self.fifo.r_empty.val();
        }
        self.unpacker.reset.next = self.resting.q.val();
        self.unpacker.format.next = self.job.q.val().format;
        self.unpacker.skip.next = self.job.q.val().skip;
        self.unpacker.last_pixel.next = self.job.q.val().last_pixel;
        self.unpacker.word.next = self.word.q.val();
        self.unpacker.empty.next = !self.has_word.q.val();
        self.unpacker.exhausted.next = false;
        self.unpacker.ready_out.next = self.may_take.q.val();

        self.pixel.d.next = self.unpacker.pixel_out.val();
        self.marks.d.next.valid = self.unpacker.marks_out.val().valid & self.may_take.q.val();
        self.marks.d.next.line_start = self.begins_line.q.val();
        self.marks.d.next.frame_start = self.begins_frame.q.val();
        self.marks.d.next.line_end = self.unpacker.marks_out.val().line_end;
        self.marks.d.next.field = false;
        self.may_take.d.next = self.flow.room.val() & (self.pause.q.val() == 14);
        if self.pause.q.val() != 14 {
            self.pause.d.next = self.pause.q.val() + 1;
        }
        if self.unpacker.marks_out.val().valid & self.may_take.q.val() {
            self.begins_frame.d.next = false;
            self.begins_line.d.next = self.unpacker.marks_out.val().line_end;
            if self.unpacker.marks_out.val().line_end {
                self.may_take.d.next = false;
                self.pause.d.next = 0.into();
            }
        }
        if self.resting.q.val() {
            self.has_word.d.next = false;
            self.marks.d.next.valid = false;
            self.begins_line.d.next = true;
            self.begins_frame.d.next = true;
        }

        self.filter.reset.next = self.resting.q.val();
        self.filter.step.next = self.job.q.val().step;
        self.filter.spacing.next.line = self.job.q.val().line;
        self.filter.spacing.next.row = self.job.q.val().row;
        self.filter.spacing.next.linear = false;
        self.filter.spacing.next.above = self.job.q.val().above;
        self.filter.spacing.next.surplus = self.job.q.val().surplus;
        self.filter.pixel_in.next = self.pixel.q.val();
        self.filter.marks_in.next = self.marks.q.val();

        self.flow.fifo_reset.next = self.fifo_reset.val();
        self.flow.push.next = self.filter.marks_out.val().valid;
        self.flow.popped.next = self.popped_out.val();
        self.flow.idle.next = false;
        self.popped_in.next = self.popped.q.val();
        self.popped.d.next = self.popped_out.val();
        self.push_out.next = self.push_in.val();
        self.word_out.next = self.word_in.val();
        if self.job.q.val().is_on {
            self.popped.d.next = self.fifo.w_popped.val();
            self.push_out.next = self.filter.marks_out.val().valid;
            self.word_out.next = bits_as::<32>(self.filter.pixel_out.val().cr_b)
                | (bits_as::<32>(self.filter.pixel_out.val().cb_g) << 8)
                | (bits_as::<32>(self.filter.pixel_out.val().y_r) << 16);
        }
    }
}
