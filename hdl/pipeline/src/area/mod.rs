//! Capture's area filter, with its registers.

mod component;
mod filter;
mod lerp;
mod rows;

pub use filter::AreaFilter;
use lartvio_primitives::prelude::*;

register_fields! {
    Regs<Y, U>: reads
        AREA_STEP, AREA_LINEAR, AREA_SHORT, AREA_LINE: Bits<U>, AREA_ROW: Bits<U>,
        AREA_ABOVE0: Bits<U>, AREA_ABOVE1: Bits<U>, AREA_SURPLUS0: Bits<Y>, AREA_SURPLUS1: Bits<Y>;
    shows;
}

lartvio_primitives::sized_struct! {
    pub struct AreaJob<Y, U> {
        pub step: Bits<20>,
        pub linear: Bit,
        pub is_short: Bit,
        pub line: Bits<U>,
        pub row: Bits<U>,
        pub above0: Bits<U>,
        pub above1: Bits<U>,
        pub surplus0: Bits<Y>,
        pub surplus1: Bits<Y>,
    }
}

/// Filters each field by itself. It counts a field's lines in `Y` bits, and distances in `U`.
#[derive(LogicBlock, Default)]
pub struct AreaDownscaler<const Y: usize, const U: usize> {
    regs: Regs<Y, U>,
    pub clock: Signal<In, Clock>,
    /// High between jobs.
    pub reset: Signal<In, Bit>,
    /// The signal is 240p, so its two pictures lie at one height.
    pub not_interlaced: Signal<In, Bit>,
    /// The crop's second field has a line fewer than its first.
    pub is_short: Signal<Out, Bit>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    job: ConfigLatch<AreaJob<Y, U>>,
    /// The crop's marks come late in their clock.
    pixel: Reg<Pixel>,
    marks: Reg<Marks>,
    filter: AreaFilter<Y, U>,
    /// Pixels then go round the filter. Its delay would come out of the time to arm the next job,
    /// which is one line's blanking if a field has no lines to spare.
    is_full_size: Reg<Bit>,
}

impl<const Y: usize, const U: usize> AreaDownscaler<Y, U> {
    /// For lines of up to `width` pixels, a power of two.
    pub fn new(width: u32) -> Self {
        Self {
            filter: AreaFilter::new(width),
            ..Default::default()
        }
    }
}

impl<const Y: usize, const U: usize> Logic for AreaDownscaler<Y, U> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module area_downscaler");
        self.job.load.next = self.reset.val();
        self.job.d.next.step = self.regs.AREA_STEP.val();
        self.job.d.next.linear = self.regs.AREA_LINEAR.val();
        self.job.d.next.is_short = self.regs.AREA_SHORT.val();
        self.job.d.next.line = self.regs.AREA_LINE.val();
        self.job.d.next.row = self.regs.AREA_ROW.val();
        self.job.d.next.above0 = self.regs.AREA_ABOVE0.val();
        self.job.d.next.above1 = self.regs.AREA_ABOVE1.val();
        self.job.d.next.surplus0 = self.regs.AREA_SURPLUS0.val();
        self.job.d.next.surplus1 = self.regs.AREA_SURPLUS1.val();
        self.is_short.next = self.job.q.val().is_short;

        self.pixel.d.next = self.pixel_in.val();
        self.marks.d.next = self.marks_in.val();
        if self.reset.val() {
            self.marks.d.next.valid = false;
        }
        self.filter.reset.next = self.reset.val();
        self.filter.step.next = self.job.q.val().step;
        self.filter.spacing.next.line = self.job.q.val().line;
        self.filter.spacing.next.row = self.job.q.val().row;
        self.filter.spacing.next.linear = self.job.q.val().linear;
        self.filter.spacing.next.above = self.job.q.val().above0;
        self.filter.spacing.next.surplus = self.job.q.val().surplus0;
        if self.marks.q.val().field {
            self.filter.spacing.next.surplus = self.job.q.val().surplus1;
            if !self.not_interlaced.val() {
                self.filter.spacing.next.above = self.job.q.val().above1;
            }
        }
        self.filter.pixel_in.next = self.pixel.q.val();
        self.filter.marks_in.next = self.marks.q.val();
        self.pixel_out.next = self.filter.pixel_out.val();
        self.marks_out.next = self.filter.marks_out.val();
        self.is_full_size.d.next = self.job.q.val().step.all()
            & !(self.job.q.val().surplus0 | self.job.q.val().surplus1).any();
        if self.is_full_size.q.val() {
            self.pixel_out.next = self.pixel.q.val();
            self.marks_out.next = self.marks.q.val();
        }
    }
}
