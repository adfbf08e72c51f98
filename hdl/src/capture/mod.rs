//! The capture side: source, window, scaler, stages, converter, packer, FIFO and write channel.

mod control;
mod edges;
mod headroom;
mod outcome;
mod repeat;
mod settings;
mod source;
mod stages;
mod statistics;

use crate::planes::CaptureChroma;
use crate::{Design, LineCare, SourcePart};
use control::{CaptureControl, CaptureStatus, VideoNews};
use edges::Edges;
use headroom::Headroom;
use lartvio_colorconv::{full_rate, ycbcr_to_rgb, Converter, Packer};
use lartvio_dma_master::{Burst, DmaOf, PlanesOf, Reply};
use lartvio_primitives::documented::*;
use lartvio_processing::RgbToHsv;
use lartvio_regmap::Format;
use lartvio_videc::*;
use repeat::Repeater;
use settings::{CaptureMode, CaptureSettings};
use source::NotedSource;
use statistics::BlockSums;

/// Its ports are the same at every width.
pub type NarrowCapture = Capture<10, 9, 11, 10>;
type WideCapture = Capture<12, 12, 13, 13>;

/// The side that this source needs.
pub fn side(design: &Design, source: SourcePart) -> Box<dyn Block> {
    match source.video.is_wide() {
        true => Box::new(WideCapture::new(design, source)),
        false => Box::new(NarrowCapture::new(design, source)),
    }
}

register_fields! {
    Fields: reads CAPTURE_AWAKE, CAPTURE_ENABLE, CAPTURE_QUEUE;
    shows
        SOURCE_SIGNAL, CAPTURE_PENDING, CAPTURE_BUSY, CAPTURE_DONE, CAPTURE_SEQUENCE,
        FAULTS0, ODDITIES0, FIELD0, SEQUENCE0, TICKS0, WRONG_ENDS0,
        FAULTS1, ODDITIES1, FIELD1, SEQUENCE1, TICKS1, WRONG_ENDS1;
}

/// From the source's pins to bursts. Its ports are on the bus clock.
///
/// It counts pixels in `X` bits and a field's lines in `Y`. `X1` and `Y1` are one more.
#[derive(LogicBlock, Default)]
pub struct Capture<const X: usize, const Y: usize, const X1: usize, const Y1: usize> {
    fields: Fields,
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub ticks: Signal<In, Bits<24>>,
    /// High for one clock as `ticks` steps.
    pub tick: Signal<In, Bit>,
    pub status: Signal<Out, CaptureStatus>,
    pub burst: Signal<Out, Burst>,
    pub reply: Signal<In, Reply>,
    pub write_data: Signal<Out, Bits<32>>,
    /// The port has used `write_data`.
    pub take: Signal<In, Bit>,
    /// For the page table's entries.
    pub read_data: Signal<In, Bits<32>>,

    settings: CaptureSettings<X, Y>,
    video_clock: Signal<Local, Clock>,
    source: Slot<NotedSource>,
    namer: Slot<FieldNamer>,
    names: Param<Bit>,
    mender: Slot<LineMender>,
    mends: Param<Bit>,
    /// The source's marks, with the namer's F.
    named: Signal<Local, Marks>,
    framer: TolerantFramer<Y>,
    window: Slot<WindowOf<X, Y, Y1>>,
    crops: Param<Bit>,
    /// The source can give RGB, which then goes round the converter.
    has_rgb: Param<Bit>,
    scaler: Slot<ScalerOf<X, X1>>,
    stage: Slot<Stage>,
    ycbcr_to_rgb: Slot<Converter>,
    hsv: Slot<RgbToHsv>,
    has_hsv: Param<Bit>,
    hsv_code: Param<Bits<4>>,
    edges: Slot<Edges<X, Y>>,
    statistics: Slot<BlockSums>,
    /// What the packer gets, unless the format is HSV or edges.
    rgb: Signal<Local, Pixel>,
    marks: Signal<Local, Marks>,
    packer: Slot<Packer>,
    fifo: Fifo,
    headroom: Slot<Headroom>,
    dma: DmaOf<X, Y, X1>,
    planes: Slot<PlanesOf<X, Y>>,
    chroma: Slot<CaptureChroma>,
    has_planes: Param<Bit>,
    control: CaptureControl,
    repeater: Slot<Repeater>,

    /// The source runs from waking on; the rest of the video side runs for one job at a time.
    waking: ResetBridge,
    job: ResetBridge,
    job_raster: Handover<Expected>,
    job_crop: Handover<CropOf<X, Y>>,
    job_scale: Handover<ScaleOf<X>>,
    job_mode: Handover<CaptureMode>,
    video_news: Reg<VideoNews>,
    news: Synchronizer<VideoNews>,
    flags: Synchronizer<FrameFlags>,
    notes: Synchronizer<FrameNotes>,
}

impl<const X: usize, const Y: usize, const X1: usize, const Y1: usize> Capture<X, Y, X1, Y1> {
    fn new(design: &Design, source: SourcePart) -> Self {
        let has = |format: Format| design.formats.contains(&format);
        let needs_rgb = design.formats.iter().any(|format| format.comes_from_rgb());
        let converts = (needs_rgb && !source.takes_modes) || design.statistics;
        let has_bt709 = source.video.has_bt709();
        let care = design.line_care();
        let mends = matches!(care, LineCare::Mended | LineCare::MendedPairs);
        Self {
            namer: Slot::optional(design.is_tolerant(), FieldNamer::default()),
            names: Param::new(design.is_tolerant()),
            mender: Slot::optional(mends, LineMender::new(care == LineCare::MendedPairs)),
            mends: Param::new(mends),
            source: Slot::new(Some(source::noted(source))),
            window: Slot::optional(design.any_size, WindowOf::<X, Y, Y1>::default()),
            crops: Param::new(design.any_size),
            has_rgb: Param::new(source.gives_rgb),
            scaler: match design.any_size {
                true => Slot::with(ScalerOf::<X, X1>::new()),
                false => Slot::with(HalverOf::<X>::default()),
            },
            stage: Slot::new(Some(stages::chain(&design.all_stages()))),
            ycbcr_to_rgb: match source.video.full_rate {
                true => Slot::optional(converts, full_rate::ycbcr_to_rgb(has_bt709)),
                false => Slot::optional(converts, ycbcr_to_rgb(has_bt709)),
            },
            hsv: Slot::optional(has(Format::Hsv24), RgbToHsv::default()),
            has_hsv: Param::new(has(Format::Hsv24)),
            hsv_code: param(Format::Hsv24.code()),
            edges: Slot::optional(
                has(Format::Edges),
                Edges::<X, Y>::new(source, design.edge_rounds),
            ),
            statistics: Slot::optional(design.statistics, BlockSums::new()),
            packer: match source.video.full_rate {
                true => Slot::with(full_rate::Packer::new(&design.formats)),
                false => Slot::with(Packer::new(&design.formats)),
            },
            fifo: match design.lean {
                true => Fifo::lean(design.fifo_words()),
                false => Fifo::new(design.fifo_words()),
            },
            headroom: Slot::optional(source.can_wait, Headroom::new(design.fifo_words())),
            control: CaptureControl::new(design.lean),
            dma: design.dma(true).with_fields_in_order(),
            planes: design.planes(true, source.video),
            chroma: Slot::optional(design.has_planes(), CaptureChroma::default()),
            has_planes: Param::new(design.has_planes()),
            repeater: Slot::optional(design.key, Repeater::default()),
            ..Default::default()
        }
    }
}

impl<const X: usize, const Y: usize, const X1: usize, const Y1: usize> Logic
    for Capture<X, Y, X1, Y1>
{
    #[hdl_gen]
    fn update(&mut self) {
        self.video_clock.next = self.source.slot.clock.val();
        dff_setup!(self, video_clock, video_news);
        clock!(
            self,
            video_clock,
            namer,
            mender,
            framer,
            window,
            scaler,
            stage,
            ycbcr_to_rgb,
            packer
        );
        clock!(self, video_clock, job_raster, job_crop, job_scale, job_mode);
        clock!(self, clock, waking, job, news, flags, notes, dma, control, settings);

        self.waking.far_clock.next = self.video_clock.val();
        self.waking.run.next = self.fields.CAPTURE_AWAKE.val().any();
        self.job.far_clock.next = self.video_clock.val();
        self.job.run.next = self.control.run.val();
        self.job_raster.load.next = self.job.far_reset.val();
        self.job_raster.d.next = self.settings.expected.val();
        self.job_crop.load.next = self.job.far_reset.val();
        self.job_crop.d.next = self.settings.crop.val();
        self.job_scale.load.next = self.job.far_reset.val();
        self.job_scale.d.next = self.settings.scale.val();
        self.job_mode.load.next = self.job.far_reset.val();
        self.job_mode.d.next = self.settings.mode.val();

        self.source.bus_clock.next = self.clock.val();
        self.source.slot.reset.next = self.waking.far_reset.val();
        self.source.slot.load.next = self.job.far_reset.val();
        self.source.slot.expected.next = self.job_raster.q.val();

        self.namer.reset.next = self.waking.far_reset.val();
        self.namer.enable.next = self.job_mode.q.val().tolerant;
        self.namer.field_begin.next = self.source.slot.events.val().field_begin;
        self.namer.field.next = self.source.slot.marks.val().field;
        self.named.next = self.source.slot.marks.val();
        if self.names.val() {
            self.named.next.field = self.namer.name.val();
        }

        self.mender.reset.next = self.waking.far_reset.val();
        self.mender.last_pixel.next = bits_as::<10>(self.job_raster.q.val().last_pixel);
        self.mender.half_line.next = self.job_mode.q.val().half_line;
        self.mender.fills_gaps.next = self.job_mode.q.val().keep;
        self.mender.black_is_zero.next = self.source.notes.val().black_is_zero;
        self.mender.pixel_in.next = self.source.slot.pixel.val();
        self.mender.marks_in.next = self.named.val();
        self.mender.events_in.next = self.source.slot.events.val();

        self.framer.reset.next = self.job.far_reset.val();
        self.framer.any_field.next = self.job_mode.q.val().any_field;
        self.framer.two_fields.next = self.job_mode.q.val().two_fields;
        self.framer.lines.next = bits_as::<Y>(self.job_raster.q.val().lines);
        self.framer.extra_line.next =
            self.job_raster.q.val().lines_525 & !self.source.notes.val().ends_at_262;
        self.framer.tolerant.next = self.job_mode.q.val().tolerant;
        self.framer.keep.next = self.job_mode.q.val().keep;
        self.framer.notes_in.next = self.source.notes.val();
        self.framer.not_interlaced.next = self.namer.renaming.val();
        self.framer.events.next = self.source.slot.events.val();
        self.framer.marks_in.next = self.named.val();
        self.scaler.pixel_in.next = self.source.slot.pixel.val();
        if self.mends.val() {
            self.framer.events.next = self.mender.events_out.val();
            self.framer.marks_in.next = self.mender.marks_out.val();
            self.scaler.pixel_in.next = self.mender.pixel_out.val();
        }

        self.window.reset.next = self.job.far_reset.val();
        self.window.crop.next = self.job_crop.q.val();
        self.window.row.next = self.framer.row.val();
        self.window.second.next = self.framer.second.val();
        self.window.marks_in.next = self.framer.marks_out.val();

        self.scaler.reset.next = self.job.far_reset.val();
        self.scaler.scale.next = self.job_scale.q.val();
        self.scaler.marks_in.next = self.framer.marks_out.val();
        if self.crops.val() {
            self.scaler.marks_in.next = self.window.marks_out.val();
        }

        self.stage.reset.next = self.job.far_reset.val();
        self.stage.pixel_in.next = self.scaler.pixel_out.val();
        self.stage.marks_in.next = self.scaler.marks_out.val();

        self.ycbcr_to_rgb.reset.next = self.job.far_reset.val();
        self.ycbcr_to_rgb.bt709.next = self.job_mode.q.val().bt709;
        self.ycbcr_to_rgb.pixel_in.next = self.stage.pixel_out.val();
        self.ycbcr_to_rgb.marks_in.next = self.stage.marks_out.val();

        self.rgb.next = self.ycbcr_to_rgb.pixel_out.val();
        self.marks.next = self.stage.marks_out.val();
        if self.job_mode.q.val().convert {
            self.marks.next = self.ycbcr_to_rgb.marks_out.val();
        } else if self.has_rgb.val() {
            self.rgb.next = self.stage.pixel_out.val();
        }

        clock!(self, video_clock, hsv, edges, statistics);
        self.hsv.reset.next = self.job.far_reset.val();
        self.hsv.pixel_in.next = self.rgb.val();
        self.hsv.marks_in.next = self.marks.val();

        self.edges.bus_clock.next = self.clock.val();
        self.edges.reset.next = self.job.far_reset.val();
        self.edges.format.next = self.job_mode.q.val().format;
        self.edges.width.next = self.job_scale.q.val().width;
        self.edges.lines[0].next = self.job_crop.q.val().kept0;
        self.edges.lines[1].next = self.job_crop.q.val().kept1;
        self.edges.room.next = self.headroom.room.val();
        self.edges.luma.next = self.stage.pixel_out.val().y_r;
        self.edges.marks_in.next = self.stage.marks_out.val();

        self.statistics.bus_clock.next = self.clock.val();
        self.statistics.reset.next = self.job.far_reset.val();
        self.statistics.result.next = self.control.status.val().done.get_bit(0);
        self.statistics.plain.next = self.stage.pixel_out.val();
        self.statistics.plain_marks.next = self.stage.marks_out.val();
        self.statistics.converted.next = self.ycbcr_to_rgb.pixel_out.val();
        self.statistics.converted_marks.next = self.ycbcr_to_rgb.marks_out.val();

        self.packer.reset.next = self.job.far_reset.val();
        self.packer.format.next = self.job_mode.q.val().format;
        self.packer.ycbcr.next = self.stage.pixel_out.val();
        self.packer.rgb.next = self.rgb.val();
        self.packer.marks.next = self.marks.val();
        if self.has_hsv.val() & (self.job_mode.q.val().format == self.hsv_code.val()) {
            self.packer.rgb.next = self.hsv.pixel_out.val();
            self.packer.marks.next = self.hsv.marks_out.val();
        }
        if self.edges.is_on.val() {
            self.packer.ycbcr.next.y_r = bits_as::<8>(self.edges.edge_bits.val());
            self.packer.marks.next = self.edges.marks_out.val();
        }

        // After one lost word nothing more goes in, so the channel cannot complete the frame.
        self.fifo.w_clock.next = self.video_clock.val();
        self.fifo.w_reset.next = self.job.far_reset.val();
        self.fifo.w_data.next = self.packer.word.val();
        self.fifo.w_push.next =
            self.packer.push.val() & !self.fifo.w_full.val() & !self.video_news.q.val().overflow;
        clock!(self, video_clock, headroom);
        self.headroom.fifo_reset.next = self.job.far_reset.val();
        self.headroom.push.next = self.fifo.w_push.val();
        self.headroom.popped.next = self.fifo.w_popped.val();
        self.headroom.idle.next = self.dma.idle.val();
        self.source.slot.room.next = self.headroom.room.val();
        self.video_news.d.next.overflow = !self.job.far_reset.val()
            & (self.video_news.q.val().overflow
                | self.edges.overrun.val()
                | (self.packer.push.val() & self.fifo.w_full.val()));
        self.video_news.d.next.lines =
            self.video_news.q.val().lines ^ self.source.slot.events.val().line;
        if self.source.slot.events.val().field_begin {
            self.video_news.d.next.first_fields =
                self.video_news.q.val().first_fields ^ !self.named.val().field;
            self.video_news.d.next.second_fields =
                self.video_news.q.val().second_fields ^ self.named.val().field;
        }
        self.video_news.d.next.signal =
            !self.source.slot.events.val().no_signal & !self.waking.far_reset.val();
        self.fields.SOURCE_SIGNAL.next = (self.fields.CAPTURE_AWAKE.val().any()
            & self.news.q.val().signal
            & !self.control.silent.val())
        .into();
        self.news.d.next = self.video_news.q.val();
        self.flags.d.next = self.framer.flags.val();
        self.notes.d.next = self.framer.notes.val();

        self.fifo.r_clock.next = self.clock.val();
        self.fifo.r_reset.next = !self.job.running.val();
        self.fifo.r_pop.next = self.take.val();
        self.write_data.next = self.fifo.r_data.val();

        self.dma.reset.next = self.reset.val();
        self.dma.geometry.next = self.settings.geometry.val();
        self.dma.command.next = self.control.command.val();
        self.dma.mapping.next = self.settings.mapping.val();
        self.dma.read_data.next = self.read_data.val();
        self.dma.fifo_reset.next = !self.job.running.val();
        self.dma.fifo_count.next = self.fifo.r_pushed.val();
        self.dma.reply.next = self.reply.val();
        self.burst.next = self.dma.burst.val();

        self.control.reset.next = self.reset.val();
        self.control.enable.next = self.fields.CAPTURE_ENABLE.val().any();
        self.control.queue.next = self.fields.CAPTURE_QUEUE.val().any() | self.repeater.queue.val();
        self.repeater.busy.next = self.control.status.val().busy;
        self.control.any_field.next = self.settings.mode.val().any_field;
        self.control.ticks.next = self.ticks.val();
        self.control.tick.next = self.tick.val();
        self.control.running.next = self.job.running.val();
        self.control.flags.next = self.flags.q.val();
        self.control.notes.next = self.notes.q.val();
        self.control.keep.next = self.settings.mode.val().keep;
        self.control.news.next = self.news.q.val();
        self.control.idle.next = self.dma.idle.val();
        self.control.waiting.next = self.dma.waiting.val() & !self.edges.is_finishing.val();
        self.control.two_fields.next = self.dma.two_fields.val();
        self.control.channel_faults.next = self.dma.faults.val();

        if self.has_planes.val() {
            self.planes.clock.next = self.clock.val();
            self.planes.reset.next = self.reset.val();
            self.planes.command.next = self.control.command.val();
            self.planes.format.next = self.settings.mode.val().format;
            self.planes.geometry.next = self.settings.geometry.val();
            self.planes.chroma[0].next = self.chroma.planes[0].val();
            self.planes.chroma[1].next = self.chroma.planes[1].val();
            self.planes.chroma_stride.next = self.chroma.stride.val();
            self.planes.fifo_reset.next = !self.job.running.val();
            self.planes.fifo_count.next = self.fifo.r_pushed.val();
            self.planes.word_in.next = self.fifo.r_data.val();
            self.planes.memory_moves.next = self.take.val();
            self.planes.channel_idle.next = self.dma.idle.val();
            self.planes.channel_waiting.next = self.dma.waiting.val();
            self.planes.channel_faults.next = self.dma.faults.val();
            self.dma.command.next = self.planes.channel_command.val();
            self.dma.geometry.next = self.planes.channel_geometry.val();
            self.dma.fifo_reset.next = self.planes.channel_fifo_reset.val();
            self.dma.fifo_count.next = self.planes.channel_fifo_count.val();
            self.fifo.r_pop.next = self.planes.fifo_moves.val();
            self.write_data.next = self.planes.word_out.val();
            self.headroom.idle.next = self.planes.idle.val();
            self.control.idle.next = self.planes.idle.val();
            self.control.waiting.next = self.planes.waiting.val() & !self.edges.is_finishing.val();
            self.control.two_fields.next = self.planes.two_fields.val();
        }

        self.status.next = self.control.status.val();
        self.fields.CAPTURE_PENDING.next = self.status.val().pending.into();
        self.fields.CAPTURE_BUSY.next = self.status.val().busy.into();
        self.fields.CAPTURE_DONE.next = self.status.val().done;
        self.fields.CAPTURE_SEQUENCE.next = self.status.val().frames;
        self.fields.FAULTS0.next = self.control.outcomes[0].val().faults;
        self.fields.ODDITIES0.next = self.control.outcomes[0].val().oddities;
        self.fields.WRONG_ENDS0.next = self.control.outcomes[0].val().wrong_ends;
        self.fields.FIELD0.next = self.control.outcomes[0].val().field.into();
        self.fields.SEQUENCE0.next = self.control.outcomes[0].val().number;
        self.fields.TICKS0.next = self.control.outcomes[0].val().ticks;
        self.fields.FAULTS1.next = self.control.outcomes[1].val().faults;
        self.fields.ODDITIES1.next = self.control.outcomes[1].val().oddities;
        self.fields.WRONG_ENDS1.next = self.control.outcomes[1].val().wrong_ends;
        self.fields.FIELD1.next = self.control.outcomes[1].val().field.into();
        self.fields.SEQUENCE1.next = self.control.outcomes[1].val().number;
        self.fields.TICKS1.next = self.control.outcomes[1].val().ticks;
    }
}
