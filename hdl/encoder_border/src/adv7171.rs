//! The ADV7171 encoder.

use crate::bt656_out::Bt656Encoder;
use crate::locked_raster::LockedRaster;
use crate::raster::{Raster, RasterSettings};
use lartvio_primitives::prelude::*;
use lartvio_primitives::{Limit, PinTiming, SinkPart, SinkSlot, Video};

const SYNCS: &[&str] = &["enc_hsync_n", "enc_vsync_n"];
const TIMINGS: &[PinTiming] = &[
    PinTiming::new(
        &["enc_data"],
        Limit::OtherHoldAndSetup(4.0, 3.5),
        "ADV7171: data setup 3.5 ns and hold 4 ns; its sync outputs are valid within 16 ns.",
    ),
    PinTiming::new(SYNCS, Limit::ValidAfter(0.0, 16.0), ""),
    PinTiming::new(SYNCS, Limit::FreeOutput, ""),
    PinTiming::new(&["enc_clock_enable", "enc_reset_n"], Limit::FreeOutput, ""),
];

pub fn part(name: &'static str) -> SinkPart {
    SinkPart {
        timings: TIMINGS,
        locked_logic: Some(|| Box::new(Encoder::new(LockedRaster::new()))),
        ..SinkPart::new(
            name,
            || Box::new(Encoder::new(Raster::new())),
            Video::STANDARD,
        )
    }
}

#[derive(LogicInterface, Default)]
struct Pins {
    /// 27 MHz.
    enc_clock: Signal<In, Clock>,
    /// Cb, Y, Cr, Y.
    enc_data: Signal<Out, Bits<8>>,
    /// For the encoder's oscillator.
    enc_clock_enable: Signal<Out, Bit>,
    enc_reset_n: Signal<Out, Bit>,
}

register_fields! {
    Regs: reads ENCODER_CLOCK, ENCODER_RUN, DISPLAY_STANDARD, EMBEDDED_CODES, HSYNC_TRIM; shows;
}

/// An interlaced sink of YCbCr that cannot wait. It follows the encoder's raster, or leads it with
/// BT.656 codes.
#[derive(LogicBlock, Default)]
struct Encoder {
    pins: Pins,
    regs: Regs,
    slot: SinkSlot,
    clock: Signal<Local, Clock>,
    timing: ConfigLatch<RasterSettings>,
    raster: Slot<Raster>,

    bytes: Bt656Encoder,
    pad_hsync: Pad<1>,
    pad_vsync: Pad<1>,
}

impl Encoder {
    fn new(raster: impl Block + 'static) -> Self {
        Self {
            raster: Slot::with(raster),
            pad_hsync: Pad::new(SYNCS[0]),
            pad_vsync: Pad::new(SYNCS[1]),
            ..Default::default()
        }
    }
}

impl Logic for Encoder {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module adv7171_sink");
        self.clock.next = self.pins.enc_clock.val();
        self.slot.clock.next = self.clock.val();
        clock!(self, clock, timing, raster, bytes);
        self.pins.enc_clock_enable.next = self.regs.ENCODER_CLOCK.val();
        self.pins.enc_reset_n.next = self.regs.ENCODER_RUN.val();
        self.timing.load.next = self.slot.reset.val();
        self.timing.d.next.standard = self.regs.DISPLAY_STANDARD.val();
        self.timing.d.next.embedded = self.regs.EMBEDDED_CODES.val();
        self.timing.d.next.trim = self.regs.HSYNC_TRIM.val();

        // As slave, the encoder wants its sync pins high.
        self.pad_hsync.drive.next = 1.into();
        self.pad_vsync.drive.next = 1.into();
        self.pad_hsync.enable.next = self.regs.EMBEDDED_CODES.val();
        self.pad_vsync.enable.next = self.regs.EMBEDDED_CODES.val();
        self.raster.reset.next = self.slot.reset.val();
        self.raster.settings.next = self.timing.q.val();
        self.raster.hsync_n.next = self.pad_hsync.sense.val().any();
        self.raster.vsync_n.next = self.pad_vsync.sense.val().any();

        self.slot.scan.next.in_line = self.raster.beam.val().active;
        self.slot.scan.next.ask = !self.raster.beam.val().tick.get_bit(0);
        self.slot.scan.next.column = bits_as::<12>(self.raster.beam.val().tick >> 1);
        self.slot.scan.next.row = bits_as::<12>(self.raster.beam.val().row);
        self.slot.progress.next.fetching = self.raster.fetching.val();
        self.slot.progress.next.field = self.raster.beam.val().field;
        self.slot.progress.next.adrift = self.raster.adrift.val();
        self.slot.progress.next.in_picture = self.raster.beam.val().picture_line;

        self.bytes.pixel.next = self.slot.pixel.val();
        self.bytes.dark.next = self.slot.dark.val();
        self.bytes.beam.next = self.raster.beam.val();
        self.bytes.embedded.next = self.timing.q.val().embedded;
        self.pins.enc_data.next = self.bytes.data.val();
    }
}
