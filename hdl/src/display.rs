//! The display side: read channel, FIFO, unpacker, converter, border and raster.

use crate::display_control::{DisplayControl, DisplayStatus, RasterNews};
use crate::Design;
use lartvio_colorconv::{rgb_to_ycbcr, Matrix, Unpacker};
use lartvio_dma_master::{Burst, Dma, Geometry, Reply, Table};
use lartvio_encoder_border::*;
use lartvio_primitives::prelude::*;

const CONVERTER_DELAY: usize = Matrix::<11>::DELAY;
const _: () = assert!(1 + Unpacker::DELAY + CONVERTER_DELAY == PICTURE_DELAY);

/// How a job's pixels lie in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct DisplayMode {
    pub format: Bits<4>,
    pub convert: Bit,
    pub skip: Bits<2>,
}

#[derive(LogicInterface, Default)]
pub struct Pins {
    enc_clock: Signal<In, Clock>,
    enc_data: Signal<Out, Bits<8>>,
    enc_clock_enable: Signal<Out, Bit>,
    enc_reset_n: Signal<Out, Bit>,
}

/// From bursts to the encoder's pins. Its ports are on the bus clock.
#[derive(LogicBlock, Default)]
pub struct Display {
    pub pins: Pins,
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub awake: Signal<In, Bit>,
    pub enable: Signal<In, Bit>,
    pub queue: Signal<In, Bit>,
    pub withdraw: Signal<In, Bit>,
    pub encoder_clock: Signal<In, Bit>,
    pub encoder_run: Signal<In, Bit>,
    /// Must not change while `awake`.
    pub timing: Signal<In, RasterSettings>,
    /// The next job. It must not change while `status.pending`.
    pub geometry: Signal<In, Geometry>,
    pub mapping: Signal<In, Table>,
    pub place: Signal<In, Place>,
    pub mode: Signal<In, DisplayMode>,
    pub colour: Signal<In, Pixel>,
    pub status: Signal<Out, DisplayStatus>,
    pub burst: Signal<Out, Burst>,
    pub reply: Signal<In, Reply>,
    pub read_data: Signal<In, Bits<32>>,

    video_clock: Signal<Local, Clock>,
    control: DisplayControl,
    dma: Dma,
    fifo: Fifo,
    unpacker: Unpacker,
    rgb_to_ycbcr: Slot<Stage>,
    border: Border,
    placement: Placement,
    raster: Raster,
    pad_hsync: Pad<1>,
    pad_vsync: Pad<1>,

    /// The raster runs from waking on; the FIFO and unpacker run for one field at a time.
    waking: ResetBridge,
    job: ResetBridge,
    new_job: Synchronizer<Bit>,
    job_load: Signal<Local, Bit>,
    awake_timing: Handover<RasterSettings>,
    job_place: Handover<Place>,
    job_mode: Handover<DisplayMode>,
    job_colour: Handover<Pixel>,
    /// A job has given a border colour since waking.
    lit: Reg<Bit>,
    /// `fetch`, delayed as its pixel is.
    fetched: Reg<Bits<3>>,
    /// This field's pixels cannot be trusted, and some were wanted.
    late: Reg<Bit>,
    missed: Reg<Bit>,
    no_marks: Param<Marks>,
    no_news: Param<RasterNews>,
    news: Synchronizer<RasterNews>,
}

impl Display {
    pub fn new(design: &Design) -> Self {
        Self {
            dma: design.dma(false),
            fifo: Fifo::new(design.fifo_depth),
            unpacker: Unpacker::new(&design.formats),
            rgb_to_ycbcr: Slot::optional(design.formats.iter().any(|f| f.is_rgb()), rgb_to_ycbcr()),
            placement: Placement::new(CONVERTER_DELAY),
            raster: Raster::new(),
            pad_hsync: Pad::new("enc_hsync_n"),
            pad_vsync: Pad::new("enc_vsync_n"),
            ..Default::default()
        }
    }
}

impl Logic for Display {
    #[hdl_gen]
    fn update(&mut self) {
        self.video_clock.next = self.pins.enc_clock.val();
        dff_setup!(self, video_clock, lit, fetched, late, missed);
        clock!(
            self,
            video_clock,
            unpacker,
            rgb_to_ycbcr,
            border,
            placement,
            raster
        );
        clock!(
            self,
            video_clock,
            new_job,
            awake_timing,
            job_place,
            job_mode,
            job_colour
        );
        clock!(self, clock, waking, job, news, dma, control);
        self.pins.enc_clock_enable.next = self.encoder_clock.val();
        self.pins.enc_reset_n.next = self.encoder_run.val();

        self.control.reset.next = self.reset.val();
        self.control.enable.next = self.enable.val();
        self.control.queue.next = self.queue.val();
        self.control.withdraw.next = self.withdraw.val();
        self.control.running.next = self.job.running.val();
        // An encoder whose clock stopped as it went to sleep leaves its last news standing.
        self.control.news.next = self.no_news.val();
        if self.waking.running.val() {
            self.control.news.next = self.news.q.val();
        }
        self.control.idle.next = self.dma.idle.val();
        self.control.channel_faults.next = self.dma.faults.val();
        self.status.next = self.control.status.val();

        self.dma.reset.next = self.reset.val();
        self.dma.geometry.next = self.geometry.val();
        self.dma.command.next = self.control.command.val();
        self.dma.mapping.next = self.mapping.val();
        self.dma.read_data.next = self.read_data.val();
        self.dma.fifo_reset.next = !self.job.running.val();
        self.dma.fifo_count.next = self.fifo.w_popped.val();
        self.dma.reply.next = self.reply.val();
        self.burst.next = self.dma.burst.val();

        self.fifo.w_clock.next = self.clock.val();
        self.fifo.w_reset.next = !self.job.running.val();
        self.fifo.w_push.next = self.dma.keep_word.val();
        self.fifo.w_data.next = self.read_data.val();

        self.waking.far_clock.next = self.video_clock.val();
        self.waking.run.next = self.awake.val();
        self.awake_timing.load.next = self.waking.far_reset.val();
        self.awake_timing.d.next = self.timing.val();
        self.job.far_clock.next = self.video_clock.val();
        self.job.run.next = self.control.run.val();
        self.new_job.d.next = self.control.command.val().load;
        self.job_load.next = self.job.far_reset.val() & self.new_job.q.val();
        self.job_place.load.next = self.job_load.val();
        self.job_place.d.next = self.place.val();
        self.job_mode.load.next = self.job_load.val();
        self.job_mode.d.next = self.mode.val();
        self.job_colour.load.next = self.job_load.val();
        self.job_colour.d.next = self.colour.val();
        self.lit.d.next =
            (self.lit.q.val() | !self.job.far_reset.val()) & !self.waking.far_reset.val();

        // As slave, the encoder wants its sync pins high.
        self.pad_hsync.drive.next = 1.into();
        self.pad_vsync.drive.next = 1.into();
        self.pad_hsync.enable.next = self.timing.val().embedded;
        self.pad_vsync.enable.next = self.timing.val().embedded;
        self.raster.reset.next = self.waking.far_reset.val();
        self.raster.settings.next = self.awake_timing.q.val();
        self.raster.hsync_n.next = self.pad_hsync.sense.val().any();
        self.raster.vsync_n.next = self.pad_vsync.sense.val().any();

        self.placement.place.next = self.job_place.q.val();
        self.placement.beam.next = self.raster.beam.val();
        self.placement.converted.next = self.job_mode.q.val().convert;

        self.fifo.r_clock.next = self.video_clock.val();
        self.fifo.r_reset.next = self.job.far_reset.val();
        self.fifo.r_pop.next = self.unpacker.pop.val();
        self.unpacker.reset.next = self.job.far_reset.val();
        self.unpacker.format.next = self.job_mode.q.val().format;
        self.unpacker.skip.next = self.job_mode.q.val().skip;
        self.unpacker.fetch.next = self.placement.fetch.val();
        self.unpacker.line_over.next = self.placement.line_over.val();
        self.unpacker.word.next = self.fifo.r_data.val();
        self.unpacker.empty.next = self.fifo.r_empty.val();

        self.fetched.d.next =
            (self.fetched.q.val() << 1) | bits_as::<3>(self.placement.fetch.val());
        self.rgb_to_ycbcr.reset.next = false;
        self.rgb_to_ycbcr.pixel_in.next = self.unpacker.pixel.val();
        self.rgb_to_ycbcr.marks_in.next = self.no_marks.val();
        self.rgb_to_ycbcr.marks_in.next.valid = self.fetched.q.val().get_bit(2);

        // A field that starts once its picture lines have begun would lie too low.
        self.late.d.next = self.raster.beam.val().picture_line
            & (self.late.q.val() | self.job.far_reset.val() | self.unpacker.starved.val());
        self.missed.d.next = self.raster.fetching.val()
            & (self.missed.q.val() | (self.late.q.val() & self.placement.shown.val()));
        self.news.d.next.fetching = self.raster.fetching.val();
        self.news.d.next.field = self.raster.beam.val().field;
        self.news.d.next.missed = self.missed.q.val();
        self.news.d.next.adrift = self.raster.adrift.val();

        self.border.beam.next = self.raster.beam.val();
        self.border.embedded.next = self.awake_timing.q.val().embedded;
        self.border.dark.next = !self.lit.q.val();
        self.border.colour.next = self.job_colour.q.val();
        self.border.shown.next = self.placement.shown.val() & !self.late.q.val();
        self.border.pixel.next = self.unpacker.pixel.val();
        if self.job_mode.q.val().convert {
            self.border.pixel.next = self.rgb_to_ycbcr.pixel_out.val();
        }
        self.pins.enc_data.next = self.border.data.val();
    }
}
