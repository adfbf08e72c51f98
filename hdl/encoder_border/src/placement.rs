//! The picture's place in an encoder's raster.

use crate::Beam;
use lartvio_primitives::documented::*;
use lartvio_scanout::{Place, Placer, Scan};

/// A [`Beam`], as the sink slot wants it.
#[derive(LogicBlock, Default)]
#[non_exhaustive]
pub struct BeamScan {
    pub beam: Signal<In, Beam>,
    pub scan: Signal<Out, Scan>,
}

impl Logic for BeamScan {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module beam_scan");
        self.scan.next.in_line = self.beam.val().active;
        self.scan.next.ask = !self.beam.val().tick.get_bit(0);
        self.scan.next.column = bits_as::<12>(self.beam.val().tick >> 1);
        self.scan.next.row = bits_as::<12>(self.beam.val().row);
    }
}

/// A [`Placer`] that follows a [`Beam`].
#[derive(LogicBlock, Default)]
pub struct Placement {
    pub clock: Signal<In, Clock>,
    pub place: Signal<In, Place>,
    pub beam: Signal<In, Beam>,
    pub converted: Signal<In, Bit>,
    pub fetch: Signal<Out, Bit>,
    pub line_over: Signal<Out, Bit>,
    pub shown: Signal<Out, Bit>,
    as_scan: BeamScan,
    placer: Placer<10, 11>,
}

impl Placement {
    /// As [`Placer::new`].
    pub fn new(converter_delay: usize) -> Self {
        Self {
            placer: Placer::new(converter_delay),
            ..Default::default()
        }
    }
}

impl Logic for Placement {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, placer);
        self.as_scan.beam.next = self.beam.val();
        self.placer.scan.next = self.as_scan.scan.val();
        self.placer.place.next = self.place.val();
        self.placer.converted.next = self.converted.val();
        self.fetch.next = self.placer.fetch.val();
        self.line_over.next = self.placer.line_over.val();
        self.shown.next = self.placer.shown.val();
    }
}
