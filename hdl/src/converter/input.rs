//! A converter's way to its ring: source, repair, framer, crop, area filter and stages.

use crate::capture::SourcePorts;
use lartvio_control::{CaptureMode, CaptureSettings};
use lartvio_converter::{FieldKind, Plan};
use lartvio_host::Fields;
use lartvio_pipeline::*;
use lartvio_primitives::prelude::*;
use lartvio_primitives::{Expected, RepairKind, SourcePart, StagePart};

/// Its ports are the same at every width.
pub type NarrowInput = Input<10, 9, 10>;
pub type WideInput = Input<12, 12, 13>;

register_fields! { Regs: reads CAPTURE_AWAKE; shows; }

/// It gives every field, in whole lines, and goes on after damage. The widths are those of capture.
#[derive(LogicBlock, Default)]
pub struct Input<const X: usize, const Y: usize, const Y1: usize> {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    /// The rest are on this.
    pub source_clock: Signal<Out, Clock>,
    pub pixel: Signal<Out, Pixel>,
    pub marks: Signal<Out, Marks>,
    pub kind: Signal<Out, FieldKind>,

    settings: CaptureSettings<X, Y>,
    video_clock: Signal<Local, Clock>,
    waking: ResetBridge,
    raster: ConfigLatch<Expected>,
    window: ConfigLatch<Crop<X, Y>>,
    mode: ConfigLatch<CaptureMode>,
    source: Slot<SourcePorts>,
    has_fields: Param<Bit>,
    field_parity: Slot<FieldParity>,
    relabels: Param<Bit>,
    labelled: Signal<Local, Marks>,
    line_repair: Slot<LineRepair>,
    repairs: Param<Bit>,
    /// All behind the repair start afresh for each field, in this many clocks.
    restarting: Reg<Bits<4>>,
    restart: Signal<Local, Bit>,
    framer: Framer<Y>,
    framed: Signal<Local, Pixel>,
    crop: Slot<Cropper<X, Y, Y1>>,
    crops: Param<Bit>,
    cropped: Signal<Local, Marks>,
    area_filter: Slot<AreaDownscaler<12, 16>>,
    shrinks: Param<Bit>,
    stage: Slot<Stage>,
}

impl<const X: usize, const Y: usize, const Y1: usize> Input<X, Y, Y1> {
    pub fn new(plan: &Plan, source: SourcePart, stages: &[StagePart]) -> Self {
        let repairs = matches!(
            source.lines,
            RepairKind::Buffered | RepairKind::BufferedPairs
        );
        Self {
            source: Slot::new(Some((source.logic)())),
            has_fields: Param::new(plan.profiles[0].capture.fields == Fields::Alternate),
            field_parity: Slot::optional(source.television, FieldParity::default()),
            relabels: Param::new(source.television),
            line_repair: Slot::optional(
                repairs,
                LineRepair::new(source.lines == RepairKind::BufferedPairs),
            ),
            repairs: Param::new(repairs),
            crop: Slot::optional(plan.crops, Cropper::<X, Y, Y1>::default()),
            crops: Param::new(plan.crops),
            area_filter: match source.video.is_wide() {
                true => Slot::optional(plan.shrinks, AreaDownscaler::<12, 16>::new(2048)),
                false => Slot::optional(plan.shrinks, AreaDownscaler::<9, 14>::new(1024)),
            },
            shrinks: Param::new(plan.shrinks),
            stage: Slot::new(Some(chain(stages))),
            ..Default::default()
        }
    }
}

impl<const X: usize, const Y: usize, const Y1: usize> Logic for Input<X, Y, Y1> {
    #[hdl_gen]
    fn update(&mut self) {
        self.video_clock.next = self.source.slot.clock.val();
        self.source_clock.next = self.video_clock.val();
        dff_setup!(self, video_clock, restarting);
        clock!(
            self,
            video_clock,
            raster,
            window,
            mode,
            field_parity,
            line_repair,
            framer,
            crop,
            area_filter,
            stage
        );
        clock!(self, clock, waking, settings);
        self.waking.far_clock.next = self.video_clock.val();
        self.waking.run.next = self.regs.CAPTURE_AWAKE.val();
        self.settings.lines[0].next = 0.into();
        self.settings.lines[1].next = 0.into();
        self.raster.load.next = self.waking.far_reset.val();
        self.raster.d.next = self.settings.expected.val();
        self.window.load.next = self.waking.far_reset.val();
        self.window.d.next = self.settings.crop.val();
        self.mode.load.next = self.waking.far_reset.val();
        self.mode.d.next = self.settings.mode.val();

        self.source.slot.bus_clock.next = self.clock.val();
        self.source.slot.reset.next = self.waking.far_reset.val();
        self.source.slot.load.next = self.waking.far_reset.val();
        self.source.slot.expected.next = self.raster.q.val();
        self.source.slot.room.next = false;

        self.field_parity.reset.next = self.waking.far_reset.val();
        self.field_parity.enable.next = true;
        self.field_parity.field_begin.next = self.source.slot.events.val().field_begin;
        self.field_parity.field.next = self.source.slot.marks.val().field;
        self.labelled.next = self.source.slot.marks.val();
        if self.relabels.val() {
            self.labelled.next.field = self.field_parity.label.val();
        }
        self.kind.next.is_progressive =
            self.field_parity.relabelling.val() | !self.has_fields.val();
        self.kind.next.is_bottom = self.labelled.val().field
            & !self.field_parity.relabelling.val()
            & self.has_fields.val();

        self.line_repair.reset.next = self.waking.far_reset.val();
        self.line_repair.last_pixel.next = bits_as::<10>(self.raster.q.val().last_pixel);
        self.line_repair.half_line.next = self.mode.q.val().half_line;
        self.line_repair.fills_gaps.next = true;
        self.line_repair.pixel_in.next = self.source.slot.pixel.val();
        self.line_repair.marks_in.next = self.labelled.val();
        self.line_repair.events_in.next = self.source.slot.events.val();

        self.framer.events.next = self.source.slot.events.val();
        self.framer.marks_in.next = self.labelled.val();
        self.framed.next = self.source.slot.pixel.val();
        if self.repairs.val() {
            self.framer.events.next = self.line_repair.events_out.val();
            self.framer.marks_in.next = self.line_repair.marks_out.val();
            self.framed.next = self.line_repair.pixel_out.val();
        }
        self.restarting.d.next = self.restarting.q.val() >> 1;
        if self.framer.events.val().field_begin | self.waking.far_reset.val() {
            self.restarting.d.next = 15.into();
        }
        self.restart.next = self.restarting.q.val().get_bit(0);
        self.framer.reset.next = self.restart.val();
        self.framer.any_field.next = true;
        self.framer.two_fields.next = false;
        self.framer.lines.next = bits_as::<Y>(self.raster.q.val().lines);
        self.framer.extra_line.next =
            self.raster.q.val().lines_525 & !self.source.slot.events.val().ends_at_262;
        self.framer.tolerant.next = self.relabels.val();
        self.framer.keep.next = true;
        self.framer.not_interlaced.next = false;

        self.crop.reset.next = self.restart.val();
        self.crop.crop.next = self.window.q.val();
        self.crop.crop.next.kept0 = self.window.q.val().lines;
        self.crop.row.next = self.framer.row.val();
        self.crop.second.next = false;
        self.crop.marks_in.next = self.framer.marks_out.val();
        self.cropped.next = self.framer.marks_out.val();
        if self.crops.val() {
            self.cropped.next = self.crop.marks_out.val();
        }

        self.area_filter.reset.next = self.restart.val();
        self.area_filter.not_interlaced.next = self.field_parity.relabelling.val();
        self.area_filter.pixel_in.next = self.framed.val();
        self.area_filter.marks_in.next = self.cropped.val();
        self.stage.reset.next = self.restart.val();
        self.stage.pixel_in.next = self.framed.val();
        self.stage.marks_in.next = self.cropped.val();
        if self.shrinks.val() {
            self.stage.pixel_in.next = self.area_filter.pixel_out.val();
            self.stage.marks_in.next = self.area_filter.marks_out.val();
        }
        self.pixel.next = self.stage.pixel_out.val();
        self.marks.next = self.stage.marks_out.val();
    }
}
