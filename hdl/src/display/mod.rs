//! The display side: read channel, FIFO, unpacker, converter, enlarger, border and sink.

mod adjustment;
mod control;
mod enlargement;
mod layer;
mod settings;

use crate::lcd::LcdDisplay;
use crate::planes::DisplayChroma;
use crate::{Design, SinkPart};
use adjustment::Adjustment;
use control::{DisplayControl, RasterNews};
use enlargement::{AnyEnlargerJob, EnlargerJob};
use lartvio_colorconv::{full_rate, rgb_to_ycbcr, ycbcr_to_rgb, Converter, Matrix, Unpacker};
use lartvio_dma_master::{Burst, DmaOf, PlanesOf, Reply};
use lartvio_primitives::documented::*;
use lartvio_scanout::{ClockWatch, Enlarger, PlaceOf, Placer, SinkSlot, Supply, PICTURE_DELAY};
use layer::VideoLayer;

pub use control::DisplayStatus;
pub use settings::{DisplayMode, DisplaySettings};

pub const CONVERTER_DELAY: usize = Matrix::<11>::DELAY;
const _: () = assert!(1 + Unpacker::DELAY + CONVERTER_DELAY == PICTURE_DELAY);

type NarrowDisplay = Display<10, 9, 11>;
type WideDisplay = Display<12, 12, 13>;

/// The side that this sink needs.
pub fn side(design: &Design, sink: SinkPart) -> Box<dyn Block> {
    match (sink.lcd, sink.video.is_wide()) {
        (Some(chip), _) => Box::new(LcdDisplay::new(design, sink, chip)),
        (None, true) => Box::new(WideDisplay::new(design, sink)),
        (None, false) => Box::new(NarrowDisplay::new(design, sink)),
    }
}

/// The ports of a display side. Only that of an 8080 panel has the last five, and it lacks `clock_stopped`.
#[derive(LogicBlock, Default)]
pub struct AnyDisplay {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub status: Signal<Out, DisplayStatus>,
    pub burst: Signal<Out, Burst>,
    pub reply: Signal<In, Reply>,
    pub read_data: Signal<In, Bits<32>>,
    pub clock_stopped: Signal<Out, Bit>,
    pub tick: Signal<In, Bit>,
    pub shadow_burst: Signal<Out, Burst>,
    pub shadow_reply: Signal<In, Reply>,
    pub shadow_data: Signal<Out, Bits<32>>,
    pub shadow_take: Signal<In, Bit>,
}

impl Logic for AnyDisplay {
    fn update(&mut self) {}
}

/// From memory's words to pixels, at the sink's rate.
pub fn unpacker(design: &Design, sink: SinkPart) -> Slot<Unpacker> {
    match sink.video.full_rate {
        true => Slot::with(full_rate::Unpacker::new(&design.shown_formats())),
        false => Slot::with(Unpacker::new(&design.shown_formats())),
    }
}

/// To the colours that the sink takes, if any format has others and no adjuster does it.
pub fn converter(design: &Design, sink: SinkPart) -> Slot<Converter> {
    let formats = design.shown_formats();
    let converts = formats.iter().any(|f| f.is_rgb() != sink.takes_rgb) && !design.adjuster;
    let has_bt709 = sink.video.has_bt709();
    match (sink.takes_rgb, sink.video.full_rate) {
        (false, false) => Slot::optional(converts, rgb_to_ycbcr(has_bt709)),
        (false, true) => Slot::optional(converts, full_rate::rgb_to_ycbcr(has_bt709)),
        (true, false) => Slot::optional(converts, ycbcr_to_rgb(has_bt709)),
        (true, true) => Slot::optional(converts, full_rate::ycbcr_to_rgb(has_bt709)),
    }
}

register_fields! {
    Fields: reads DISPLAY_AWAKE, DISPLAY_ENABLE, DISPLAY_QUEUE, DISPLAY_WITHDRAW;
    shows DISPLAY_PENDING, DISPLAY_TAKEN, DISPLAY_BUSY, DISPLAY_FRAMES, DISPLAY_DAMAGED, DISPLAY_FAULTS,
        PIXEL_CLOCK_STOPPED;
}

/// What any sink has.
#[derive(LogicBlock, Default)]
struct AnySink {
    slot: SinkSlot,
}

impl Logic for AnySink {
    fn update(&mut self) {}
}

/// From bursts to the sink's pins. Its ports are on the bus clock.
///
/// It counts pixels and a frame's lines in `X` bits, and a field's lines in `Y`. `X1` is `X` + 1.
#[derive(LogicBlock, Default)]
pub struct Display<const X: usize, const Y: usize, const X1: usize> {
    fields: Fields,
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub status: Signal<Out, DisplayStatus>,
    pub burst: Signal<Out, Burst>,
    pub reply: Signal<In, Reply>,
    pub read_data: Signal<In, Bits<32>>,
    /// From a stop of the sink's clock until the frame that it damaged has ended.
    pub clock_stopped: Signal<Out, Bit>,

    settings: DisplaySettings<X, Y>,
    video_clock: Signal<Local, Clock>,
    control: DisplayControl,
    dma: DmaOf<X, Y, X1>,
    planes: Slot<PlanesOf<X, Y>>,
    chroma: Slot<DisplayChroma>,
    has_planes: Param<Bit>,
    fifo: Fifo,
    unpacker: Slot<Unpacker>,
    layer: Slot<VideoLayer<X, Y, X1>>,
    has_layer: Param<Bit>,
    converter: Slot<Converter>,
    adjuster: Slot<Adjustment>,
    adjusts: Param<Bit>,
    enlarger: Slot<Enlarger>,
    placer: Placer<X, X1>,
    supply: Slot<Supply>,
    sink: Slot<AnySink>,
    sink_waits: Param<Bit>,
    watch: Slot<ClockWatch>,

    /// The sink runs from waking on; the FIFO and unpacker run for one field at a time.
    waking: ResetBridge,
    job: ResetBridge,
    new_job: Synchronizer<Bit>,
    job_load: Signal<Local, Bit>,
    job_place: Handover<PlaceOf<X>>,
    job_mode: Handover<DisplayMode>,
    job_colour: Handover<Pixel>,
    job_enlargement: Slot<AnyEnlargerJob>,
    /// The enlarger then stands between the placer and the unpacker.
    enlarging: Signal<Local, Bit>,
    /// Of all that reads memory.
    idle: Signal<Local, Bit>,
    ready: Signal<Local, Bit>,
    /// From memory, with any keyed video; and that in the sink's colours.
    unpacked: Signal<Local, Pixel>,
    converting: Signal<Local, Bit>,
    picture: Signal<Local, Pixel>,
    /// A job has given a border colour since waking.
    lit: Reg<Bit>,
    /// `fetch`, delayed as its pixel is.
    fetched: Reg<Bits<3>>,
    /// This field's pixels would be out of place, and some of them were wanted.
    untrusted: Reg<Bit>,
    missed: Reg<Bit>,
    no_marks: Param<Marks>,
    no_news: Param<RasterNews>,
    news: Synchronizer<RasterNews>,
}

impl<const X: usize, const Y: usize, const X1: usize> Display<X, Y, X1> {
    fn new(design: &Design, sink: SinkPart) -> Self {
        let enlarges = design.enlarger_width > 0;
        Self {
            control: DisplayControl::new(!sink.video.interlaced),
            dma: design.dma(false),
            planes: design.planes(false, sink.video),
            chroma: Slot::optional(design.has_planes(), DisplayChroma::default()),
            has_planes: Param::new(design.has_planes()),
            layer: Slot::optional(
                design.key,
                VideoLayer::<X, Y, X1>::new(design, sink, sink.can_wait || enlarges),
            ),
            has_layer: Param::new(design.key),
            adjuster: Slot::optional(design.adjuster, Adjustment::new(sink.video.full_rate)),
            adjusts: Param::new(design.adjuster),
            fifo: Fifo::new(design.fifo_words()),
            unpacker: unpacker(design, sink),
            converter: converter(design, sink),
            placer: Placer::new(CONVERTER_DELAY),
            enlarger: Slot::optional(enlarges, Enlarger::new(design.enlarger_width)),
            job_enlargement: Slot::optional(enlarges, EnlargerJob::default()),
            supply: Slot::optional(sink.can_wait || enlarges, Supply::new(design.fifo_words())),
            sink_waits: Param::new(sink.can_wait),
            watch: Slot::optional(sink.takes_modes, ClockWatch::default()),
            sink: Slot::new(Some((sink.logic)())),
            ..Default::default()
        }
    }
}

impl<const X: usize, const Y: usize, const X1: usize> Logic for Display<X, Y, X1> {
    #[hdl_gen]
    fn update(&mut self) {
        self.video_clock.next = self.sink.slot.clock.val();
        dff_setup!(self, video_clock, lit, fetched, untrusted, missed);
        clock!(self, video_clock, unpacker, converter, placer, supply);
        clock!(self, video_clock, new_job, job_place, job_mode, job_colour);
        clock!(self, video_clock, enlarger, job_enlargement);
        clock!(self, clock, waking, job, news, dma, control, watch);

        self.control.reset.next = self.reset.val();
        self.control.enable.next = self.fields.DISPLAY_ENABLE.val().any();
        self.control.queue.next = self.fields.DISPLAY_QUEUE.val().any();
        self.control.withdraw.next = self.fields.DISPLAY_WITHDRAW.val().any();
        self.control.running.next = self.job.running.val();
        // A sink whose clock stopped as it went to sleep leaves its last news standing.
        self.control.news.next = self.no_news.val();
        if self.waking.running.val() {
            self.control.news.next = self.news.q.val();
        }
        self.watch.far_clock.next = self.video_clock.val();
        self.watch.awake.next = self.waking.running.val();
        self.watch.frame_ended.next = self.control.status.val().ended;
        self.fields.PIXEL_CLOCK_STOPPED.next = self.watch.stopped.val().into();
        self.clock_stopped.next = self.watch.was_stopped.val();
        if self.watch.was_stopped.val() {
            self.control.news.next.adrift = true;
        }
        self.idle.next = self.dma.idle.val();
        if self.has_planes.val() {
            self.idle.next = self.planes.idle.val();
        }
        self.control.idle.next = self.idle.val();
        self.control.channel_faults.next = self.dma.faults.val();
        self.status.next = self.control.status.val();
        self.fields.DISPLAY_PENDING.next = self.status.val().pending.into();
        self.fields.DISPLAY_TAKEN.next = self.status.val().taken.into();
        self.fields.DISPLAY_BUSY.next = self.status.val().busy.into();
        self.fields.DISPLAY_FRAMES.next = self.status.val().frames;
        self.fields.DISPLAY_DAMAGED.next = self.status.val().damaged;
        self.fields.DISPLAY_FAULTS.next = self.status.val().faults;

        self.dma.reset.next = self.reset.val();
        self.dma.geometry.next = self.settings.geometry.val();
        self.dma.command.next = self.control.command.val();
        self.dma.mapping.next = self.settings.mapping.val();
        self.dma.read_data.next = self.read_data.val();
        self.dma.fifo_reset.next = !self.job.running.val();
        self.dma.fifo_count.next = self.fifo.w_popped.val();
        self.dma.reply.next = self.reply.val();
        self.burst.next = self.dma.burst.val();

        self.fifo.w_clock.next = self.clock.val();
        self.fifo.w_reset.next = !self.job.running.val();
        self.fifo.w_push.next = self.dma.keep_word.val();
        self.fifo.w_data.next = self.read_data.val();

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
            self.planes.fifo_count.next = self.fifo.w_popped.val();
            self.planes.word_in.next = self.read_data.val();
            self.planes.memory_moves.next = self.dma.keep_word.val();
            self.planes.channel_idle.next = self.dma.idle.val();
            self.planes.channel_waiting.next = self.dma.waiting.val();
            self.planes.channel_faults.next = self.dma.faults.val();
            self.dma.command.next = self.planes.channel_command.val();
            self.dma.geometry.next = self.planes.channel_geometry.val();
            self.dma.fifo_reset.next = self.planes.channel_fifo_reset.val();
            self.dma.fifo_count.next = self.planes.channel_fifo_count.val();
            self.fifo.w_push.next = self.planes.fifo_moves.val();
            self.fifo.w_data.next = self.planes.word_out.val();
        }

        self.waking.far_clock.next = self.video_clock.val();
        self.waking.run.next = self.fields.DISPLAY_AWAKE.val().any();
        self.job.far_clock.next = self.video_clock.val();
        self.job.run.next = self.control.run.val();
        self.new_job.d.next = self.control.command.val().load;
        self.job_load.next = self.job.far_reset.val() & self.new_job.q.val();
        self.job_place.load.next = self.job_load.val();
        self.job_place.d.next = self.settings.place.val();
        self.job_mode.load.next = self.job_load.val();
        self.job_mode.d.next = self.settings.mode.val();
        self.job_colour.load.next = self.job_load.val();
        self.job_colour.d.next = self.settings.colour.val();
        self.job_enlargement.load.next = self.job_load.val();
        self.enlarging.next = self.job_enlargement.settings.val().on;
        self.lit.d.next =
            (self.lit.q.val() | !self.job.far_reset.val()) & !self.waking.far_reset.val();

        self.placer.place.next = self.job_place.q.val();
        self.placer.scan.next = self.sink.slot.scan.val();
        self.converting.next = self.job_mode.q.val().convert | self.adjusts.val();
        self.placer.converted.next = self.converting.val() | self.enlarging.val();

        self.fifo.r_clock.next = self.video_clock.val();
        self.fifo.r_reset.next = self.job.far_reset.val();
        self.fifo.r_pop.next = self.unpacker.pop.val();
        self.unpacker.reset.next = self.job.far_reset.val();
        self.unpacker.format.next = self.job_mode.q.val().format;
        self.unpacker.skip.next = self.job_mode.q.val().skip;
        self.unpacker.fetch.next = self.placer.fetch.val();
        self.unpacker.line_over.next = self.placer.line_over.val();
        if self.enlarging.val() {
            self.unpacker.fetch.next = self.enlarger.fetch.val();
            self.unpacker.line_over.next = self.enlarger.line_over.val();
        }
        self.unpacker.word.next = self.fifo.r_data.val();
        self.unpacker.empty.next = self.fifo.r_empty.val();

        self.unpacked.next = self.unpacker.pixel.val();
        self.ready.next = self.supply.ready.val();
        if self.has_layer.val() {
            self.layer.clock.next = self.clock.val();
            self.layer.reset.next = self.reset.val();
            self.layer.command.next = self.control.command.val();
            self.layer.fifo_reset.next = !self.job.running.val();
            self.layer.fetching.next = self.control.news.val().fetching;
            self.layer.has_job.next = self.status.val().busy;
            self.layer.picture_burst.next = self.dma.burst.val();
            self.layer.reply.next = self.reply.val();
            self.layer.read_data.next = self.read_data.val();
            self.layer.video_clock.next = self.video_clock.val();
            self.layer.video_reset.next = self.job.far_reset.val();
            self.layer.load.next = self.job_load.val();
            self.layer.second_field.next = self.sink.slot.progress.val().field;
            self.layer.fetch.next = self.unpacker.fetch.val();
            self.layer.line_over.next = self.unpacker.line_over.val();
            self.layer.picture.next = self.unpacker.pixel.val();
            self.dma.reply.next = self.layer.picture_reply.val();
            self.burst.next = self.layer.burst.val();
            self.control.idle.next = self.idle.val() & self.layer.idle.val();
            self.control.channel_faults.next.limit =
                self.dma.faults.val().limit | self.layer.faults.val().limit;
            self.control.channel_faults.next.memory =
                self.dma.faults.val().memory | self.layer.faults.val().memory;
            self.control.channel_faults.next.page =
                self.dma.faults.val().page | self.layer.faults.val().page;
            self.unpacked.next = self.layer.pixel.val();
            self.ready.next = self.supply.ready.val() & self.layer.ready.val();
        }

        self.fetched.d.next = (self.fetched.q.val() << 1) | bits_as::<3>(self.unpacker.fetch.val());
        self.converter.reset.next = false;
        self.converter.bt709.next = self.job_mode.q.val().bt709;
        self.converter.pixel_in.next = self.unpacked.val();
        self.converter.marks_in.next = self.no_marks.val();
        self.converter.marks_in.next.valid = self.fetched.q.val().get_bit(2);
        self.adjuster.clock.next = self.video_clock.val();
        self.adjuster.load.next = self.job_load.val();
        self.adjuster.valid.next = self.fetched.q.val().get_bit(2);
        self.adjuster.pixel_in.next = self.unpacked.val();

        self.picture.next = self.unpacked.val();
        if self.adjusts.val() {
            self.picture.next = self.adjuster.pixel_out.val();
        } else if self.job_mode.q.val().convert {
            self.picture.next = self.converter.pixel_out.val();
        }

        self.enlarger.reset.next = self.job.far_reset.val();
        self.enlarger.settings.next = self.job_enlargement.settings.val();
        self.enlarger.ready.next = self.ready.val();
        self.enlarger.converted.next = self.converting.val();
        self.enlarger.pixel_in.next = self.picture.val();
        self.enlarger.want.next = self.placer.fetch.val();
        self.enlarger.row_over.next = self.placer.line_over.val();

        // A field that starts once its picture has begun would lie too low.
        self.untrusted.d.next = self.sink.slot.progress.val().in_picture
            & (self.untrusted.q.val()
                | self.job.far_reset.val()
                | self.unpacker.starved.val()
                | self.layer.starved.val()
                | self.enlarger.late.val());
        self.missed.d.next = self.sink.slot.progress.val().fetching
            & (self.missed.q.val() | (self.untrusted.q.val() & self.placer.shown.val()));
        self.news.d.next.fetching = self.sink.slot.progress.val().fetching;
        self.news.d.next.field = self.sink.slot.progress.val().field;
        self.news.d.next.missed = self.missed.q.val();
        self.news.d.next.adrift = self.sink.slot.progress.val().adrift;

        self.supply.bus_clock.next = self.clock.val();
        self.supply.fetching.next = self.control.news.val().fetching;
        self.supply.has_job.next = self.status.val().busy;
        self.supply.start.next = self.control.command.val().start;
        self.supply.idle.next = self.idle.val();
        self.supply.fifo_released.next = self.control.run.val() | self.job.running.val();
        self.supply.fifo_reset.next = self.job.far_reset.val();
        self.supply.pushed.next = self.fifo.r_pushed.val();
        self.supply.pop.next = self.unpacker.pop.val();

        self.sink.slot.reset.next = self.waking.far_reset.val();
        self.sink.slot.may_begin.next = self.sink_waits.val() & self.supply.may_begin.val();
        self.sink.slot.ready.next = self.sink_waits.val() & self.ready.val();
        self.sink.slot.dark.next = !self.lit.q.val();
        self.sink.slot.pixel.next = self.job_colour.q.val();
        if self.placer.shown.val() & !self.untrusted.q.val() {
            self.sink.slot.pixel.next = self.picture.val();
            if self.enlarging.val() {
                self.sink.slot.pixel.next = self.enlarger.pixel_out.val();
            }
        }
    }
}
