//! The display side: channels, deinterlacer, shrinker, FIFO, unpacker, overlay, converter, upscaler, border and sink.

use crate::deinterlacing::Deinterlacing;
use crate::design::Design;
use crate::overlay::Overlay;
use crate::shrinker::Shrinker;
use lartvio_colorconv::{unpacker, ColourOptions, OutputColours, Unpacker};
use lartvio_control::{
    ClockWatch, DisplayControl, DisplayMode, DisplaySettings, DisplayStatus, RasterStatus,
};
use lartvio_dma_master::{display_fifo, ChannelFaults, ChannelOptions, FrameDma, Way};
use lartvio_encoder_border::Border;
use lartvio_pipeline::{PixelQueue, Place, SinkFlow, Upscaler};
use lartvio_primitives::prelude::*;
use lartvio_primitives::{SinkPart, SinkSlot};
use lartvio_regmap::Channel;
use lartvio_sinks::LcdDisplay;

/// Its ports are the same at every width, and for an 8080 panel.
pub type NarrowDisplay = Display<10, 9, 11>;
type WideDisplay = Display<12, 12, 13>;

/// The side that this sink needs.
pub fn side(design: &Design, sink: SinkPart) -> Box<dyn Block> {
    let formats = design.shown_formats();
    let colours = ColourOptions {
        formats: &formats,
        sink,
        programmable: design.adjuster,
        is_fast: design.has_fast_display(),
    };
    let channel = design.channel(Channel::DISPLAY, Way::Read);
    match (sink.lcd, sink.video.is_wide()) {
        (Some(chip), _) => Box::new(LcdDisplay::new(chip, colours, channel)),
        (None, true) => Box::new(WideDisplay::new(design, colours, channel)),
        (None, false) => Box::new(NarrowDisplay::new(design, colours, channel)),
    }
}

/// What any sink has.
#[derive(LogicBlock, Default)]
pub struct SinkPorts {
    pub slot: SinkSlot,
}

impl Logic for SinkPorts {
    fn update(&mut self) {}
}

/// From memory to the sink's pins. Its ports are on the bus clock.
///
/// From the unpacker to the border, pixels pass with `valid` and `ready`, and no block knows another's
/// latency. It counts pixels and a frame's lines in `X` bits, and a field's lines in `Y`. `X1` is `X` + 1.
#[derive(LogicBlock, Default)]
pub struct Display<const X: usize, const Y: usize, const X1: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// High for one clock as `TICKS` steps. Only an 8080 panel needs it.
    pub tick: Signal<In, Bit>,
    pub status: Signal<Out, DisplayStatus>,
    pub awake: Signal<Out, Bit>,
    /// From a stop of the sink's clock until the frame that it damaged has ended.
    pub clock_stopped: Signal<Out, Bit>,

    settings: DisplaySettings<X>,
    video_clock: Signal<Local, Clock>,
    control: DisplayControl,
    dma: FrameDma<X, Y, X1>,
    deinterlacing: Slot<Deinterlacing<X, Y, X1>>,
    has_deinterlacer: Param<Bit>,
    /// The words that come of those two, and how many of them have been used.
    frame_push: Signal<Local, Bit>,
    frame_word: Signal<Local, Bits<32>>,
    frame_popped: Signal<Local, Pointer>,
    /// Of all their channels.
    frame_idle: Signal<Local, Bit>,
    faults: Signal<Local, ChannelFaults>,
    shrinker: Slot<Shrinker>,
    has_shrinker: Param<Bit>,
    fifo: Slot<Fifo>,
    unpacker: Slot<Unpacker>,
    overlay: Slot<Overlay<X, Y, X1>>,
    has_overlay: Param<Bit>,
    colours: Slot<OutputColours>,
    upscaler: Slot<Upscaler>,
    has_upscaler: Param<Bit>,
    /// These two are for a sink that can wait.
    queue: Slot<PixelQueue>,
    sink_flow: Slot<SinkFlow>,
    sink_waits: Param<Bit>,
    border: Border<X, X1>,
    sink: Slot<SinkPorts>,
    watch: Slot<ClockWatch>,

    /// The sink runs from waking on; all before it runs for one field at a time.
    waking: ResetBridge,
    job: ResetBridge,
    new_job: Synchronizer<Bit>,
    job_load: Signal<Local, Bit>,
    job_place: ConfigLatch<Place<X>>,
    job_mode: ConfigLatch<DisplayMode>,
    job_colour: ConfigLatch<Pixel>,
    /// A job has given a border colour since waking.
    lit: Reg<Bit>,
    missed: Reg<Bit>,
    at_rest: Param<RasterStatus>,
    raster: Synchronizer<RasterStatus>,
}

impl<const X: usize, const Y: usize, const X1: usize> Display<X, Y, X1> {
    fn new(design: &Design, colours: ColourOptions<'_>, channel: ChannelOptions) -> Self {
        let (sink, upscales) = (colours.sink, design.upscaler_width > 0);
        let width = design.upscaler_width.clamp(2, 2048);
        Self {
            control: DisplayControl::new(!sink.video.interlaced),
            dma: FrameDma::new(channel, colours.formats),
            deinterlacing: Slot::optional(
                design.has_deinterlacer(),
                Deinterlacing::<X, Y, X1>::new(width, channel),
            ),
            has_deinterlacer: Param::new(design.has_deinterlacer()),
            shrinker: Slot::optional(
                design.has_four_taps(),
                Shrinker::new(colours.formats, width, channel.fifo_depth),
            ),
            has_shrinker: Param::new(design.has_four_taps()),
            fifo: display_fifo(channel.fifo_depth, design.beat_words(), colours.is_fast),
            unpacker: unpacker(ColourOptions {
                formats: &design.unpacked_formats(),
                ..colours
            }),
            overlay: Slot::optional(design.key, Overlay::<X, Y, X1>::new(colours, channel)),
            has_overlay: Param::new(design.key),
            colours: OutputColours::slot(colours),
            upscaler: Slot::optional(
                upscales,
                Upscaler::new(width, design.upscaler_taps, colours.is_fast),
            ),
            has_upscaler: Param::new(upscales),
            queue: Slot::optional(sink.can_wait, PixelQueue::new()),
            sink_flow: Slot::optional(sink.can_wait, SinkFlow::default()),
            sink_waits: Param::new(sink.can_wait),
            watch: Slot::optional(sink.programmable_timing, ClockWatch::default()),
            sink: Slot::new(Some((sink.logic)())),
            ..Default::default()
        }
    }
}

impl<const X: usize, const Y: usize, const X1: usize> Logic for Display<X, Y, X1> {
    #[hdl_gen]
    fn update(&mut self) {
        self.video_clock.next = self.sink.slot.clock.val();
        dff_setup!(self, video_clock, lit, missed);
        clock!(
            self,
            video_clock,
            unpacker,
            colours,
            upscaler,
            queue,
            sink_flow,
            border
        );
        clock!(self, video_clock, new_job, job_place, job_mode, job_colour);
        clock!(
            self,
            clock,
            waking,
            job,
            raster,
            dma,
            deinterlacing,
            shrinker,
            control,
            watch
        );

        self.control.reset.next = self.reset.val();
        self.control.running.next = self.job.running.val();
        // A sink whose clock stopped as it went to sleep leaves its last status standing.
        self.control.raster.next = self.at_rest.val();
        if self.waking.running.val() {
            self.control.raster.next = self.raster.q.val();
        }
        self.watch.far_clock.next = self.video_clock.val();
        self.watch.awake.next = self.waking.running.val();
        self.watch.frame_ended.next = self.control.status.val().ended;
        self.clock_stopped.next = self.watch.was_stopped.val();
        if self.watch.was_stopped.val() {
            self.control.raster.next.sync_lost = true;
        }
        self.status.next = self.control.status.val();
        self.awake.next = self.control.awake.val();

        self.dma.reset.next = self.reset.val();
        self.dma.command.next = self.control.command.val();
        self.dma.fifo_reset.next = !self.job.running.val();
        self.dma.write_data.next = 0.into();
        self.frame_popped.next = self.fifo.w_popped.val();
        if self.has_shrinker.val() {
            self.frame_popped.next = self.shrinker.popped_in.val();
        }
        if self.has_deinterlacer.val() {
            self.deinterlacing.reset.next = self.reset.val();
            self.deinterlacing.command.next = self.control.command.val();
            self.deinterlacing.fifo_reset.next = !self.job.running.val();
            self.deinterlacing.last_word.next = self.dma.geometry.val().last_word;
            self.deinterlacing.lines.next = self.dma.geometry.val().lines0;
            self.deinterlacing.push_in.next = self.dma.moves.val();
            self.deinterlacing.word_in.next = self.dma.read_data.val();
            self.dma.fifo_count.next = self.deinterlacing.popped_in.val();
            self.frame_push.next = self.deinterlacing.push_out.val();
            self.frame_word.next = self.deinterlacing.word_out.val();
            self.deinterlacing.popped_out.next = self.frame_popped.val();
            self.frame_idle.next = self.dma.idle.val() & self.deinterlacing.idle.val();
        } else {
            self.frame_push.next = self.dma.moves.val();
            self.frame_word.next = self.dma.read_data.val();
            self.dma.fifo_count.next = self.frame_popped.val();
            self.frame_idle.next = self.dma.idle.val();
        }
        self.faults.next.limit =
            self.dma.faults.val().limit | self.deinterlacing.faults.val().limit;
        self.faults.next.memory =
            self.dma.faults.val().memory | self.deinterlacing.faults.val().memory;
        self.faults.next.page = self.dma.faults.val().page | self.deinterlacing.faults.val().page;
        self.control.idle.next = self.frame_idle.val();
        self.control.channel_faults.next = self.faults.val();

        self.fifo.w_clock.next = self.clock.val();
        self.fifo.w_reset.next = !self.job.running.val();
        if self.has_shrinker.val() {
            self.shrinker.load.next = self.control.command.val().load;
            self.shrinker.fifo_reset.next = !self.job.running.val();
            self.shrinker.shown_format.next = self.settings.mode.val().format;
            self.dma.format.next = self.shrinker.stored_format.val();
            self.shrinker.push_in.next = self.frame_push.val();
            self.shrinker.word_in.next = self.frame_word.val();
            self.fifo.w_push.next = self.shrinker.push_out.val();
            self.fifo.w_data.next = self.shrinker.word_out.val();
            self.shrinker.popped_out.next = self.fifo.w_popped.val();
        } else {
            self.dma.format.next = self.settings.mode.val().format;
            self.fifo.w_push.next = self.frame_push.val();
            self.fifo.w_data.next = self.frame_word.val();
        }

        self.waking.far_clock.next = self.video_clock.val();
        self.waking.run.next = self.control.awake.val();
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
        self.lit.d.next =
            (self.lit.q.val() | !self.job.far_reset.val()) & !self.waking.far_reset.val();

        self.sink_flow.bus_clock.next = self.clock.val();
        self.sink_flow.fetching.next = self.control.raster.val().fetching;
        self.sink_flow.has_job.next = self.status.val().busy;
        self.sink_flow.start.next = self.control.command.val().start;
        self.sink_flow.idle.next = self.dma.idle.val();
        self.sink_flow.fifo_released.next = self.control.run.val() | self.job.running.val();

        self.fifo.r_clock.next = self.video_clock.val();
        self.fifo.r_reset.next = self.job.far_reset.val();
        self.fifo.r_pop.next = self.unpacker.pop.val();
        self.unpacker.reset.next = self.job.far_reset.val();
        self.unpacker.format.next = self.job_mode.q.val().format;
        self.unpacker.skip.next = self.job_mode.q.val().skip;
        self.unpacker.last_pixel.next = self.job_mode.q.val().last_pixel;
        self.unpacker.word.next = self.fifo.r_data.val();
        self.unpacker.empty.next = self.fifo.r_empty.val();
        self.unpacker.exhausted.next = self.sink_flow.exhausted.val();

        self.colours.reset.next = self.job.far_reset.val();
        self.colours.load.next = self.job_load.val();
        self.colours.convert.next = self.job_mode.q.val().convert;
        self.colours.bt709.next = self.job_mode.q.val().bt709;
        if self.has_overlay.val() {
            self.overlay.clock.next = self.clock.val();
            self.overlay.reset.next = self.reset.val();
            self.overlay.command.next = self.control.command.val();
            self.overlay.fifo_reset.next = !self.job.running.val();
            self.overlay.fetching.next = self.control.raster.val().fetching;
            self.overlay.has_job.next = self.status.val().busy;
            self.overlay.picture_faults.next = self.faults.val();
            self.control.channel_faults.next = self.overlay.faults.val();
            self.control.idle.next = self.frame_idle.val() & self.overlay.idle.val();

            self.overlay.video_clock.next = self.video_clock.val();
            self.overlay.video_reset.next = self.job.far_reset.val();
            self.overlay.load.next = self.job_load.val();
            self.overlay.second_field.next = self.sink.slot.progress.val().field;
            self.overlay.pixel_in.next = self.unpacker.pixel_out.val();
            self.overlay.marks_in.next = self.unpacker.marks_out.val();
            self.unpacker.ready_out.next = self.overlay.ready_in.val();
            self.colours.pixel_in.next = self.overlay.pixel_out.val();
            self.colours.marks_in.next = self.overlay.marks_out.val();
            self.overlay.ready_out.next = self.colours.ready_in.val();
        } else {
            self.colours.pixel_in.next = self.unpacker.pixel_out.val();
            self.colours.marks_in.next = self.unpacker.marks_out.val();
            self.unpacker.ready_out.next = self.colours.ready_in.val();
        }

        if self.has_upscaler.val() {
            self.upscaler.reset.next = self.job.far_reset.val();
            self.upscaler.bus_clock.next = self.clock.val();
            self.upscaler.load.next = self.job_load.val();
            self.upscaler.last_pixel.next = bits_as::<11>(self.job_mode.q.val().last_pixel);
            self.upscaler.pixel_in.next = self.colours.pixel_out.val();
            self.upscaler.marks_in.next = self.colours.marks_out.val();
            self.colours.ready_out.next = self.upscaler.ready_in.val();
            self.border.pixel_in.next = self.upscaler.pixel_out.val();
            self.border.marks_in.next = self.upscaler.marks_out.val();
            self.upscaler.ready_out.next = self.border.ready_in.val();
        } else if self.sink_waits.val() {
            self.queue.reset.next = self.job.far_reset.val();
            self.queue.pixel_in.next = self.colours.pixel_out.val();
            self.queue.marks_in.next = self.colours.marks_out.val();
            self.queue.marks_in.next.valid =
                self.colours.marks_out.val().valid & self.queue.room.val();
            self.colours.ready_out.next = self.queue.room.val();
            self.border.pixel_in.next = self.queue.pixel_out.val();
            self.border.marks_in.next = self.queue.marks_out.val();
            self.queue.ready_out.next = self.border.ready_in.val();
        } else {
            self.border.pixel_in.next = self.colours.pixel_out.val();
            self.border.marks_in.next = self.colours.marks_out.val();
            self.colours.ready_out.next = self.border.ready_in.val();
        }

        self.border.reset.next = self.job.far_reset.val();
        self.border.place.next = self.job_place.q.val();
        self.border.colour.next = self.job_colour.q.val();
        self.border.in_picture.next = self.sink.slot.progress.val().in_picture;
        self.border.scan.next = self.sink.slot.scan.val();
        self.missed.d.next = self.sink.slot.progress.val().fetching
            & (self.missed.q.val() | self.border.missed.val());
        self.raster.d.next.fetching = self.sink.slot.progress.val().fetching;
        self.raster.d.next.field = self.sink.slot.progress.val().field;
        self.raster.d.next.missed = self.missed.q.val();
        self.raster.d.next.sync_lost = self.sink.slot.progress.val().adrift;

        self.sink.slot.reset.next = self.waking.far_reset.val();
        self.sink.slot.may_begin.next = self.sink_flow.may_begin.val();
        // A field without a job is all border, and needs no stream.
        self.sink.slot.ready.next =
            self.queue.plenty.val() | (self.sink_flow.exhausted.val() & self.job.far_reset.val());
        self.sink.slot.dark.next = !self.lit.q.val();
        self.sink.slot.pixel.next = self.border.pixel.val();
    }
}
