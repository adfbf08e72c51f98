//! The block sums, with their registers.

use lartvio_primitives::documented::*;
use lartvio_processing::{Grid, Statistics};

register_fields! {
    Fields: reads
        BLOCK_LAST_PIXEL, PITCH_LAST_PIXEL, BLOCK_LAST_LINE, PITCH_LAST_LINE, SUMS_OF_MOSAIC,
        MOSAIC_PHASE, SUMS_CONVERT, FOCUS_SPREAD, SUMS_DOUBLE, SUMS_BLOCK, SUMS_RESULT;
    shows SUM_RED, SUM_GREEN, SUM_BLUE, SUM_FOCUS;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Job {
    converts: Bit,
    result: Bit,
}

/// Watches the pixels before the converter, or after it.
#[derive(LogicBlock, Default)]
pub struct BlockSums {
    fields: Fields,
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
    grid: Handover<Grid>,
    job: Handover<Job>,
    sums: Statistics,
}

impl BlockSums {
    pub fn new() -> Self {
        Self {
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
        self.grid.d.next.block_last_pixel = self.fields.BLOCK_LAST_PIXEL.val();
        self.grid.d.next.pitch_last_pixel = self.fields.PITCH_LAST_PIXEL.val();
        self.grid.d.next.block_last_line = self.fields.BLOCK_LAST_LINE.val();
        self.grid.d.next.pitch_last_line = self.fields.PITCH_LAST_LINE.val();
        self.grid.d.next.mosaic = self.fields.SUMS_OF_MOSAIC.val().any();
        self.grid.d.next.phase = self.fields.MOSAIC_PHASE.val();
        self.grid.d.next.spread = self.fields.FOCUS_SPREAD.val();
        self.grid.d.next.double = self.fields.SUMS_DOUBLE.val().any();
        self.job.load.next = self.reset.val();
        self.job.d.next.converts = self.fields.SUMS_CONVERT.val().any();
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
        self.sums.choice.next = bits_as::<8>(self.fields.SUMS_BLOCK.val())
            | (bits_as::<8>(self.fields.SUMS_RESULT.val()) << 7);
        self.fields.SUM_RED.next = self.sums.chosen[0].val();
        self.fields.SUM_GREEN.next = self.sums.chosen[1].val();
        self.fields.SUM_BLUE.next = self.sums.chosen[2].val();
        self.fields.SUM_FOCUS.next = self.sums.chosen[3].val();
    }
}
