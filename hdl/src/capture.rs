//! The capture side: source, window, scaler, converter, packer, FIFO and write channel.

use crate::capture_control::{CaptureControl, CaptureStatus, VideoNews};
use crate::outcome::Outcome;
use crate::{Design, Source as SourceKind};
use lartvio_colorconv::{ycbcr_to_rgb, Packer};
use lartvio_dma_master::{Burst, Dma, Geometry, Reply, Table};
use lartvio_primitives::prelude::*;
use lartvio_videc::*;

/// The settings of a job that belong to no one stage.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct CaptureMode {
    pub format: Bits<4>,
    pub convert: Bit,
    pub any_field: Bit,
    pub two_fields: Bit,
}

/// From the source's pins to bursts. Its ports are on the bus clock.
#[derive(LogicBlock, Default)]
pub struct Capture {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub awake: Signal<In, Bit>,
    pub enable: Signal<In, Bit>,
    pub queue: Signal<In, Bit>,
    pub ticks: Signal<In, Bits<24>>,
    pub tick: Signal<In, Bit>,
    /// The next job. It must not change while `status.pending`.
    pub geometry: Signal<In, Geometry>,
    pub mapping: Signal<In, Table>,
    pub raster: Signal<In, SourceSettings>,
    pub crop: Signal<In, Crop>,
    pub scale: Signal<In, Scale>,
    pub mode: Signal<In, CaptureMode>,
    pub status: Signal<Out, CaptureStatus>,
    pub outcomes: [Signal<Out, Outcome>; 2],
    pub burst: Signal<Out, Burst>,
    pub reply: Signal<In, Reply>,
    pub write_data: Signal<Out, Bits<32>>,
    pub take: Signal<In, Bit>,
    pub read_data: Signal<In, Bits<32>>,
    pub has_signal: Signal<Out, Bit>,

    video_clock: Signal<Local, Clock>,
    source: Slot<Source>,
    framer: Framer,
    window: Slot<Window>,
    crops: Param<Bit>,
    /// The source can give RGB, which then goes round the converter.
    has_rgb: Param<Bit>,
    scaler: Slot<Scaler>,
    stage: Slot<Stage>,
    ycbcr_to_rgb: Slot<Stage>,
    packer: Packer,
    fifo: Fifo,
    dma: Dma,
    control: CaptureControl,

    /// The source runs from waking on; the rest of the video side runs for one job at a time.
    waking: ResetBridge,
    job: ResetBridge,
    job_raster: Handover<SourceSettings>,
    job_crop: Handover<Crop>,
    job_scale: Handover<Scale>,
    job_mode: Handover<CaptureMode>,
    video_news: Reg<VideoNews>,
    news: Synchronizer<VideoNews>,
    flags: Synchronizer<FrameFlags>,
}

impl Capture {
    pub fn new(design: &Design) -> Self {
        let has_rgb = design.source == SourceKind::Ov7660;
        let own_stage = design.stage.map(|make| make());
        Self {
            source: match design.source {
                SourceKind::Saa7113 => Slot::with(Bt656Source::default()),
                SourceKind::Videc => Slot::with(VidecSource::default()),
                SourceKind::Composite => Slot::with(CompositeSource::default()),
                SourceKind::Ov7660 => Slot::with(CameraSource::default()),
            },
            window: Slot::optional(design.any_size, Window::default()),
            crops: Param::new(design.any_size),
            has_rgb: Param::new(has_rgb),
            scaler: match design.any_size {
                true => Slot::with(Scaler::new()),
                false => Slot::with(Halver::default()),
            },
            stage: Slot::new(own_stage.or_else(|| Some(Box::new(Stage::default())))),
            ycbcr_to_rgb: Slot::optional(design.formats.iter().any(|f| f.is_rgb()), ycbcr_to_rgb()),
            packer: Packer::new(&design.formats),
            fifo: match design.lean {
                true => Fifo::lean(design.fifo_depth),
                false => Fifo::new(design.fifo_depth),
            },
            control: CaptureControl::new(design.lean),
            dma: design.dma(true),
            ..Default::default()
        }
    }
}

impl Logic for Capture {
    #[hdl_gen]
    fn update(&mut self) {
        self.video_clock.next = self.source.clock.val();
        dff_setup!(self, video_clock, video_news);
        clock!(
            self,
            video_clock,
            framer,
            window,
            scaler,
            stage,
            ycbcr_to_rgb,
            packer
        );
        clock!(self, video_clock, job_raster, job_crop, job_scale, job_mode);
        clock!(self, clock, waking, job, news, flags, dma, control);

        self.waking.far_clock.next = self.video_clock.val();
        self.waking.run.next = self.awake.val();
        self.job.far_clock.next = self.video_clock.val();
        self.job.run.next = self.control.run.val();
        self.job_raster.load.next = self.job.far_reset.val();
        self.job_raster.d.next = self.raster.val();
        self.job_crop.load.next = self.job.far_reset.val();
        self.job_crop.d.next = self.crop.val();
        self.job_scale.load.next = self.job.far_reset.val();
        self.job_scale.d.next = self.scale.val();
        self.job_mode.load.next = self.job.far_reset.val();
        self.job_mode.d.next = self.mode.val();

        self.source.reset.next = self.waking.far_reset.val();
        self.source.settings.next = self.job_raster.q.val();

        self.framer.reset.next = self.job.far_reset.val();
        self.framer.any_field.next = self.job_mode.q.val().any_field;
        self.framer.two_fields.next = self.job_mode.q.val().two_fields;
        self.framer.lines.next = self.job_raster.q.val().lines;
        self.framer.extra_line.next = self.job_raster.q.val().lines_525;
        self.framer.events.next = self.source.events.val();
        self.framer.marks_in.next = self.source.marks.val();

        self.window.reset.next = self.job.far_reset.val();
        self.window.crop.next = self.job_crop.q.val();
        self.window.row.next = self.framer.row.val();
        self.window.second.next = self.framer.second.val();
        self.window.marks_in.next = self.framer.marks_out.val();

        self.scaler.reset.next = self.job.far_reset.val();
        self.scaler.scale.next = self.job_scale.q.val();
        self.scaler.pixel_in.next = self.source.pixel.val();
        self.scaler.marks_in.next = self.framer.marks_out.val();
        if self.crops.val() {
            self.scaler.marks_in.next = self.window.marks_out.val();
        }

        self.stage.reset.next = self.job.far_reset.val();
        self.stage.pixel_in.next = self.scaler.pixel_out.val();
        self.stage.marks_in.next = self.scaler.marks_out.val();

        self.ycbcr_to_rgb.reset.next = self.job.far_reset.val();
        self.ycbcr_to_rgb.pixel_in.next = self.stage.pixel_out.val();
        self.ycbcr_to_rgb.marks_in.next = self.stage.marks_out.val();

        self.packer.reset.next = self.job.far_reset.val();
        self.packer.format.next = self.job_mode.q.val().format;
        self.packer.ycbcr.next = self.stage.pixel_out.val();
        self.packer.rgb.next = self.ycbcr_to_rgb.pixel_out.val();
        self.packer.marks.next = self.stage.marks_out.val();
        if self.job_mode.q.val().convert {
            self.packer.marks.next = self.ycbcr_to_rgb.marks_out.val();
        } else if self.has_rgb.val() {
            self.packer.rgb.next = self.stage.pixel_out.val();
        }

        // After one lost word nothing more goes in, so the channel cannot complete the frame.
        self.fifo.w_clock.next = self.video_clock.val();
        self.fifo.w_reset.next = self.job.far_reset.val();
        self.fifo.w_data.next = self.packer.word.val();
        self.fifo.w_push.next =
            self.packer.push.val() & !self.fifo.w_full.val() & !self.video_news.q.val().overflow;
        self.video_news.d.next.overflow = !self.job.far_reset.val()
            & (self.video_news.q.val().overflow
                | (self.packer.push.val() & self.fifo.w_full.val()));
        self.video_news.d.next.lines =
            self.video_news.q.val().lines ^ self.source.events.val().line;
        if self.source.events.val().field_begin {
            self.video_news.d.next.first_fields =
                self.video_news.q.val().first_fields ^ !self.source.marks.val().field;
            self.video_news.d.next.second_fields =
                self.video_news.q.val().second_fields ^ self.source.marks.val().field;
        }
        self.video_news.d.next.signal =
            !self.source.events.val().no_signal & !self.waking.far_reset.val();
        self.has_signal.next =
            self.awake.val() & self.news.q.val().signal & !self.control.silent.val();
        self.news.d.next = self.video_news.q.val();
        self.flags.d.next = self.framer.flags.val();

        self.fifo.r_clock.next = self.clock.val();
        self.fifo.r_reset.next = !self.job.running.val();
        self.fifo.r_pop.next = self.take.val();
        self.write_data.next = self.fifo.r_data.val();

        self.dma.reset.next = self.reset.val();
        self.dma.geometry.next = self.geometry.val();
        self.dma.command.next = self.control.command.val();
        self.dma.mapping.next = self.mapping.val();
        self.dma.read_data.next = self.read_data.val();
        self.dma.fifo_reset.next = !self.job.running.val();
        self.dma.fifo_count.next = self.fifo.r_pushed.val();
        self.dma.reply.next = self.reply.val();
        self.burst.next = self.dma.burst.val();

        self.control.reset.next = self.reset.val();
        self.control.enable.next = self.enable.val();
        self.control.queue.next = self.queue.val();
        self.control.any_field.next = self.mode.val().any_field;
        self.control.ticks.next = self.ticks.val();
        self.control.tick.next = self.tick.val();
        self.control.running.next = self.job.running.val();
        self.control.flags.next = self.flags.q.val();
        self.control.news.next = self.news.q.val();
        self.control.idle.next = self.dma.idle.val();
        self.control.waiting.next = self.dma.waiting.val();
        self.control.two_fields.next = self.dma.two_fields.val();
        self.control.channel_faults.next = self.dma.faults.val();
        self.status.next = self.control.status.val();
        for n in 0..2 {
            self.outcomes[n].next = self.control.outcomes[n].val();
        }
    }
}
