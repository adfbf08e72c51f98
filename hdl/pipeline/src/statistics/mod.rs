//! The block sums, with their registers.

mod grid;
mod sums;

use grid::Grid;
use lartvio_primitives::prelude::*;
use lartvio_primitives::{register_access, RegisterAccess};
use sums::Statistics;

register_fields! {
    Regs: reads
        BLOCK_LAST_PIXEL, PITCH_LAST_PIXEL, BLOCK_LAST_LINE, PITCH_LAST_LINE, SUMS_OF_MOSAIC,
        MOSAIC_PHASE, SUMS_CONVERT, FOCUS_SPREAD, SUMS_DOUBLE, SUMS_RESULT;
    shows SUM_LOW, SUM_HIGH;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Job {
    converts: Bit,
    result: Bit,
}

/// Watches the pixels before the converter, or after it.
#[derive(LogicBlock, Default)]
pub struct BlockSums {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    /// High between jobs.
    pub reset: Signal<In, Bit>,
    pub plain: Signal<In, Pixel>,
    pub plain_marks: Signal<In, Marks>,
    pub converted: Signal<In, Pixel>,
    pub converted_marks: Signal<In, Marks>,
    /// On the bus clock: which result the next job will have.
    pub bus_clock: Signal<In, Clock>,
    pub result: Signal<In, Bit>,
    access: Linked<Signal<In, RegisterAccess>>,
    grid: ConfigLatch<Grid>,
    job: ConfigLatch<Job>,
    sums: Statistics,
}

impl BlockSums {
    pub fn new() -> Self {
        Self {
            access: register_access(),
            sums: Statistics::new(),
            ..Default::default()
        }
    }
}

impl Logic for BlockSums {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module block_sums");
        clock!(self, clock, grid, job, sums);
        self.grid.load.next = self.reset.val();
        self.grid.d.next.block_last_pixel = self.regs.BLOCK_LAST_PIXEL.val();
        self.grid.d.next.pitch_last_pixel = self.regs.PITCH_LAST_PIXEL.val();
        self.grid.d.next.block_last_line = self.regs.BLOCK_LAST_LINE.val();
        self.grid.d.next.pitch_last_line = self.regs.PITCH_LAST_LINE.val();
        self.grid.d.next.mosaic = self.regs.SUMS_OF_MOSAIC.val();
        self.grid.d.next.phase = self.regs.MOSAIC_PHASE.val();
        self.grid.d.next.spread = self.regs.FOCUS_SPREAD.val();
        self.grid.d.next.double = self.regs.SUMS_DOUBLE.val();
        self.job.load.next = self.reset.val();
        self.job.d.next.converts = self.regs.SUMS_CONVERT.val();
        self.job.d.next.result = self.result.val();

        self.sums.reset.next = self.reset.val();
        self.sums.grid.next = self.grid.q.val();
        self.sums.result.next = self.job.q.val().result;
        self.sums.pixel.next = self.plain.val();
        self.sums.marks.next = self.plain_marks.val();
        if self.job.q.val().converts {
            self.sums.pixel.next = self.converted.val();
            self.sums.marks.next = self.converted_marks.val();
        }
        self.sums.bus_clock.next = self.bus_clock.val();
        self.sums.choice.next = bits_as::<8>(self.access.val().index.get_bits::<7>(1))
            | (bits_as::<8>(self.regs.SUMS_RESULT.val()) << 7);
        self.regs.SUM_LOW.next = self.sums.chosen[0].val();
        self.regs.SUM_HIGH.next = self.sums.chosen[1].val();
        if self.access.val().index.get_bit(0) {
            self.regs.SUM_LOW.next = self.sums.chosen[2].val();
            self.regs.SUM_HIGH.next = self.sums.chosen[3].val();
        }
    }
}
