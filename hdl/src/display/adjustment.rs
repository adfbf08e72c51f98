//! The adjuster, with its registers.

use lartvio_primitives::documented::*;
use lartvio_processing::{Adjuster, MatrixRow};

register_fields! {
    Fields: reads
        FACTOR00, FACTOR01, FACTOR02, OFFSET0, FACTOR10, FACTOR11, FACTOR12, OFFSET1,
        FACTOR20, FACTOR21, FACTOR22, OFFSET2;
    shows;
}

/// An [`Adjuster`] that takes its matrix with each job.
#[derive(LogicBlock, Default)]
pub struct Adjustment {
    fields: Fields,
    pub clock: Signal<In, Clock>,
    pub load: Signal<In, Bit>,
    pub valid: Signal<In, Bit>,
    pub pixel_in: Signal<In, Pixel>,
    pub pixel_out: Signal<Out, Pixel>,
    rows: [Handover<MatrixRow>; 3],
    matrix: Adjuster,
}

impl Adjustment {
    pub fn new(full_rate: bool) -> Self {
        Self {
            matrix: Adjuster::new(full_rate),
            ..Default::default()
        }
    }
}

impl Logic for Adjustment {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module adjustment");
        clock!(self, clock, matrix);
        self.rows[0].d.next.first = self.fields.FACTOR00.val();
        self.rows[0].d.next.second = self.fields.FACTOR01.val();
        self.rows[0].d.next.third = self.fields.FACTOR02.val();
        self.rows[0].d.next.offset = self.fields.OFFSET0.val();
        self.rows[1].d.next.first = self.fields.FACTOR10.val();
        self.rows[1].d.next.second = self.fields.FACTOR11.val();
        self.rows[1].d.next.third = self.fields.FACTOR12.val();
        self.rows[1].d.next.offset = self.fields.OFFSET1.val();
        self.rows[2].d.next.first = self.fields.FACTOR20.val();
        self.rows[2].d.next.second = self.fields.FACTOR21.val();
        self.rows[2].d.next.third = self.fields.FACTOR22.val();
        self.rows[2].d.next.offset = self.fields.OFFSET2.val();
        for n in 0..3 {
            self.rows[n].clock.next = self.clock.val();
            self.rows[n].load.next = self.load.val();
            self.matrix.rows[n].next = self.rows[n].q.val();
        }
        self.matrix.valid.next = self.valid.val();
        self.matrix.pixel_in.next = self.pixel_in.val();
        self.pixel_out.next = self.matrix.pixel_out.val();
    }
}
