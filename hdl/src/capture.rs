//! The capture side: source, repair, framer, crop, downscaler, stages, converter, packer, FIFO and channels.

use crate::design::Design;
use lartvio_colorconv::{full_rate, ycbcr_to_rgb, Converter, Packer, RgbToHsv};
use lartvio_control::{CaptureControl, CaptureMode, CaptureSettings, CaptureStatus, SourceStatus};
use lartvio_dma_master::{capture_fifo, ChannelOptions, FrameDma, Way};
use lartvio_pipeline::*;
use lartvio_primitives::prelude::*;
use lartvio_primitives::{Expected, RepairKind, SourcePart, SourceSlot};
use lartvio_regmap::{Channel, Format};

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

/// What any source has.
#[derive(LogicBlock, Default)]
pub struct SourcePorts {
    pub slot: SourceSlot,
}

impl Logic for SourcePorts {
    fn update(&mut self) {}
}

/// From the source's pins to bursts. Its ports are on the bus clock.
///
/// It counts pixels in `X` bits and a field's lines in `Y`. `X1` and `Y1` are one more.
#[derive(LogicBlock, Default)]
pub struct Capture<const X: usize, const Y: usize, const X1: usize, const Y1: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub ticks: Signal<In, Bits<24>>,
    /// High for one clock as `ticks` steps.
    pub tick: Signal<In, Bit>,
    pub status: Signal<Out, CaptureStatus>,

    settings: CaptureSettings<X, Y>,
    video_clock: Signal<Local, Clock>,
    source: Slot<SourcePorts>,
    field_parity: Slot<FieldParity>,
    relabels: Param<Bit>,
    line_repair: Slot<LineRepair>,
    repairs: Param<Bit>,
    /// The source's marks, with F as relabelled.
    labelled: Signal<Local, Marks>,
    framer: Framer<Y>,
    crop: Slot<Cropper<X, Y, Y1>>,
    crops: Param<Bit>,
    /// The source can give RGB, which then goes round the converter.
    has_rgb: Param<Bit>,
    /// It has one of these two.
    downscaler: Slot<Downscaler<X, X1>>,
    area_filter: Slot<AreaDownscaler<12, 16>>,
    has_area_filter: Param<Bit>,
    /// What either takes.
    cropped: Signal<Local, Pixel>,
    cropped_marks: Signal<Local, Marks>,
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
    fifo: Slot<Fifo>,
    source_flow: Slot<SourceFlow>,
    dma: FrameDma<X, Y, X1>,
    control: CaptureControl,
    /// The source runs from waking on; the rest of the video side runs for one job at a time.
    waking: ResetBridge,
    job: ResetBridge,
    job_raster: ConfigLatch<Expected>,
    job_crop: ConfigLatch<Crop<X, Y>>,
    job_scale: ConfigLatch<Scale<X>>,
    job_mode: ConfigLatch<CaptureMode>,
    source_status: Reg<SourceStatus>,
    crossed_status: Synchronizer<SourceStatus>,
    flags: Synchronizer<FrameFlags>,
}

impl<const X: usize, const Y: usize, const X1: usize, const Y1: usize> Capture<X, Y, X1, Y1> {
    fn new(design: &Design, source: SourcePart) -> Self {
        let has = |format: Format| design.formats.contains(&format);
        let needs_rgb = design.formats.iter().any(|format| format.comes_from_rgb());
        let converts = (needs_rgb && !source.programmable_timing) || design.statistics;
        let has_bt709 = source.video.has_bt709();
        let channel = ChannelOptions {
            fields_in_order: true,
            ..design.channel(Channel::CAPTURE, Way::Write)
        };
        let repair = design.line_repair();
        let repairs = matches!(repair, RepairKind::Buffered | RepairKind::BufferedPairs);
        Self {
            field_parity: Slot::optional(design.is_tolerant(), FieldParity::default()),
            relabels: Param::new(design.is_tolerant()),
            line_repair: Slot::optional(
                repairs,
                LineRepair::new(repair == RepairKind::BufferedPairs),
            ),
            repairs: Param::new(repairs),
            source: Slot::new(Some((source.logic)())),
            crop: Slot::optional(design.crop_and_scale, Cropper::<X, Y, Y1>::default()),
            crops: Param::new(design.crop_and_scale),
            has_rgb: Param::new(source.gives_rgb),
            downscaler: match design.crop_and_scale {
                true => Slot::optional(!design.has_area_filter(), Downscaler::<X, X1>::new()),
                false => Slot::with(Halver::<X>::default()),
            },
            area_filter: match source.video.is_wide() {
                true => Slot::optional(
                    design.has_area_filter(),
                    AreaDownscaler::<12, 16>::new(2048),
                ),
                false => {
                    Slot::optional(design.has_area_filter(), AreaDownscaler::<9, 14>::new(1024))
                }
            },
            has_area_filter: Param::new(design.has_area_filter()),
            stage: Slot::new(Some(chain(&design.stages))),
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
            fifo: match design.single_job {
                true => Slot::with(Fifo::lean(design.fifo_words())),
                false => capture_fifo(design.fifo_words(), design.beat_words()),
            },
            source_flow: Slot::optional(source.can_wait, SourceFlow::new(design.fifo_words())),
            control: CaptureControl::new(design.single_job),
            dma: FrameDma::new(channel, &design.formats),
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
        dff_setup!(self, video_clock, source_status);
        clock!(
            self,
            video_clock,
            field_parity,
            line_repair,
            framer,
            crop,
            downscaler,
            area_filter,
            stage,
            ycbcr_to_rgb,
            packer
        );
        clock!(self, video_clock, job_raster, job_crop, job_scale, job_mode);
        clock!(
            self,
            clock,
            waking,
            job,
            crossed_status,
            flags,
            dma,
            control,
            settings
        );

        self.waking.far_clock.next = self.video_clock.val();
        self.waking.run.next = self.control.awake.val();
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

        self.source.slot.bus_clock.next = self.clock.val();
        self.source.slot.reset.next = self.waking.far_reset.val();
        self.source.slot.load.next = self.job.far_reset.val();
        self.source.slot.expected.next = self.job_raster.q.val();

        self.field_parity.reset.next = self.waking.far_reset.val();
        self.field_parity.enable.next = self.job_mode.q.val().tolerant;
        self.field_parity.field_begin.next = self.source.slot.events.val().field_begin;
        self.field_parity.field.next = self.source.slot.marks.val().field;
        self.labelled.next = self.source.slot.marks.val();
        if self.relabels.val() {
            self.labelled.next.field = self.field_parity.label.val();
        }

        self.line_repair.reset.next = self.waking.far_reset.val();
        self.line_repair.last_pixel.next = bits_as::<10>(self.job_raster.q.val().last_pixel);
        self.line_repair.half_line.next = self.job_mode.q.val().half_line;
        self.line_repair.fills_gaps.next = self.job_mode.q.val().keep;

        self.line_repair.pixel_in.next = self.source.slot.pixel.val();
        self.line_repair.marks_in.next = self.labelled.val();
        self.line_repair.events_in.next = self.source.slot.events.val();

        self.framer.reset.next = self.job.far_reset.val();
        self.framer.any_field.next = self.job_mode.q.val().any_field;
        self.framer.two_fields.next = self.job_mode.q.val().two_fields;
        self.framer.lines.next = bits_as::<Y>(self.job_raster.q.val().lines);
        self.framer.extra_line.next =
            self.job_raster.q.val().lines_525 & !self.source.slot.events.val().ends_at_262;
        self.framer.tolerant.next = self.job_mode.q.val().tolerant;
        self.framer.keep.next = self.job_mode.q.val().keep;

        self.framer.not_interlaced.next = self.field_parity.relabelling.val();
        self.framer.events.next = self.source.slot.events.val();
        self.framer.marks_in.next = self.labelled.val();
        self.cropped.next = self.source.slot.pixel.val();
        if self.repairs.val() {
            self.framer.events.next = self.line_repair.events_out.val();
            self.framer.marks_in.next = self.line_repair.marks_out.val();
            self.cropped.next = self.line_repair.pixel_out.val();
        }

        self.crop.reset.next = self.job.far_reset.val();
        self.crop.crop.next = self.job_crop.q.val();
        self.crop.row.next = self.framer.row.val();
        self.crop.second.next = self.framer.second.val();
        self.crop.marks_in.next = self.framer.marks_out.val();

        self.cropped_marks.next = self.framer.marks_out.val();
        if self.crops.val() {
            self.cropped_marks.next = self.crop.marks_out.val();
        }

        self.stage.reset.next = self.job.far_reset.val();
        if self.has_area_filter.val() {
            // The crop then passes every line.
            self.crop.crop.next.kept0 = self.job_crop.q.val().lines;
            self.crop.crop.next.kept1 =
                self.job_crop.q.val().lines - bits_as::<Y>(self.area_filter.is_short.val());
            self.area_filter.reset.next = self.job.far_reset.val();
            self.area_filter.not_interlaced.next = self.field_parity.relabelling.val();
            self.area_filter.pixel_in.next = self.cropped.val();
            self.area_filter.marks_in.next = self.cropped_marks.val();
            self.stage.pixel_in.next = self.area_filter.pixel_out.val();
            self.stage.marks_in.next = self.area_filter.marks_out.val();
        } else {
            self.downscaler.reset.next = self.job.far_reset.val();
            self.downscaler.scale.next = self.job_scale.q.val();
            self.downscaler.pixel_in.next = self.cropped.val();
            self.downscaler.marks_in.next = self.cropped_marks.val();
            self.stage.pixel_in.next = self.downscaler.pixel_out.val();
            self.stage.marks_in.next = self.downscaler.marks_out.val();
        }

        self.ycbcr_to_rgb.ready_out.next = true;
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
        self.edges.room.next = self.source_flow.room.val();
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
            self.packer.push.val() & !self.fifo.w_full.val() & !self.source_status.q.val().overflow;
        clock!(self, video_clock, source_flow);
        self.source_flow.fifo_reset.next = self.job.far_reset.val();
        self.source_flow.push.next = self.fifo.w_push.val();
        self.source_flow.popped.next = self.fifo.w_popped.val();
        self.source_flow.idle.next = self.dma.idle.val();
        self.source.slot.room.next = self.source_flow.room.val();
        self.source_status.d.next.overflow = !self.job.far_reset.val()
            & (self.source_status.q.val().overflow
                | self.edges.overrun.val()
                | (self.packer.push.val() & self.fifo.w_full.val()));
        self.source_status.d.next.lines =
            self.source_status.q.val().lines ^ self.source.slot.events.val().line;
        if self.source.slot.events.val().field_begin {
            self.source_status.d.next.first_fields =
                self.source_status.q.val().first_fields ^ !self.labelled.val().field;
            self.source_status.d.next.second_fields =
                self.source_status.q.val().second_fields ^ self.labelled.val().field;
        }
        self.source_status.d.next.signal =
            !self.source.slot.events.val().no_signal & !self.waking.far_reset.val();
        self.crossed_status.d.next = self.source_status.q.val();
        self.flags.d.next = self.framer.flags.val();

        self.fifo.r_clock.next = self.clock.val();
        self.fifo.r_reset.next = !self.job.running.val();
        self.fifo.r_pop.next = self.dma.moves.val();

        self.dma.reset.next = self.reset.val();
        self.dma.command.next = self.control.command.val();
        self.dma.format.next = self.settings.mode.val().format;
        self.dma.fifo_reset.next = !self.job.running.val();
        self.dma.fifo_count.next = self.fifo.r_pushed.val();
        self.dma.write_data.next = self.fifo.r_data.val();
        self.settings.lines[0].next = self.dma.geometry.val().lines0;
        self.settings.lines[1].next = self.dma.geometry.val().lines1;

        self.control.reset.next = self.reset.val();
        self.control.any_field.next = self.settings.mode.val().any_field;
        self.control.ticks.next = self.ticks.val();
        self.control.tick.next = self.tick.val();
        self.control.running.next = self.job.running.val();
        self.control.flags.next = self.flags.q.val();

        self.control.keep.next = self.settings.mode.val().keep;
        self.control.source.next = self.crossed_status.q.val();
        self.control.idle.next = self.dma.idle.val();
        self.control.waiting.next = self.dma.waiting.val() & !self.edges.is_finishing.val();
        self.control.two_fields.next = self.dma.two_fields.val();
        self.control.channel_faults.next = self.dma.faults.val();

        self.status.next = self.control.status.val();
    }
}
