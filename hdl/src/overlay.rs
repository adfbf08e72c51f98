//! Keyed video: a second channel, FIFO and unpacker beside the picture's.

use lartvio_colorconv::{unpacker, ColourOptions, Unpacker};
use lartvio_dma_master::{display_fifo, ChannelFaults, ChannelOptions, DmaCommand, FrameDma};
use lartvio_pipeline::{Keyer, SinkFlow};
use lartvio_primitives::prelude::*;
use lartvio_regmap::Channel;

register_fields! {
    Regs: reads
        VIDEO_LEFT: Bits<12>, VIDEO_LAST_PIXEL: Bits<12>, VIDEO_TOP0: Bits<12>, VIDEO_TOP1: Bits<12>,
        KEY_Y, KEY_CB, KEY_CR, VIDEO_FORMAT: Bits<4>;
    shows;
}

/// The part of the job that the sink's clock needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Placement {
    left: Bits<12>,
    last_pixel: Bits<12>,
    top0: Bits<12>,
    top1: Bits<12>,
    lines0: Bits<12>,
    lines1: Bits<12>,
    format: Bits<4>,
}

/// It obeys the commands of the picture's channel.
#[derive(LogicBlock, Default)]
pub struct Overlay<const X: usize, const Y: usize, const X1: usize> {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, DmaCommand>,
    pub fifo_reset: Signal<In, Bit>,
    pub idle: Signal<Out, Bit>,
    /// Those of the picture's channel, and those with its own.
    pub picture_faults: Signal<In, ChannelFaults>,
    pub faults: Signal<Out, ChannelFaults>,
    /// As a [`SinkFlow`] has them.
    pub fetching: Signal<In, Bit>,
    pub has_job: Signal<In, Bit>,

    /// The rest are on the sink's clock.
    pub video_clock: Signal<In, Clock>,
    pub video_reset: Signal<In, Bit>,
    pub load: Signal<In, Bit>,
    pub second_field: Signal<In, Bit>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub ready_in: Signal<Out, Bit>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    pub ready_out: Signal<In, Bit>,

    dma: FrameDma<X, Y, X1>,
    fifo: Slot<Fifo>,
    sink_flow: Slot<SinkFlow>,
    unpacker: Slot<Unpacker>,
    place: ConfigLatch<Placement>,
    key: ConfigLatch<Pixel>,
    keyer: Keyer,
}

impl<const X: usize, const Y: usize, const X1: usize> Overlay<X, Y, X1> {
    /// With the options of the picture's own blocks.
    pub fn new(colours: ColourOptions<'_>, picture: ChannelOptions) -> Self {
        Self {
            dma: FrameDma::new(
                ChannelOptions {
                    channel: Channel::VIDEO,
                    ..picture
                },
                &[],
            ),
            fifo: display_fifo(picture.fifo_depth, 1, colours.is_fast),
            sink_flow: Slot::optional(colours.sink.can_wait, SinkFlow::default()),
            unpacker: unpacker(colours),
            ..Default::default()
        }
    }
}

impl<const X: usize, const Y: usize, const X1: usize> Logic for Overlay<X, Y, X1> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module overlay");
        clock!(self, clock, dma);
        clock!(self, video_clock, sink_flow, unpacker, place, key, keyer);
        self.dma.reset.next = self.reset.val();
        self.dma.command.next = self.command.val();
        self.dma.format.next = 0.into();
        self.dma.fifo_reset.next = self.fifo_reset.val();
        self.dma.fifo_count.next = self.fifo.w_popped.val();
        self.dma.write_data.next = 0.into();
        self.idle.next = self.dma.idle.val();
        self.faults.next.limit = self.dma.faults.val().limit | self.picture_faults.val().limit;
        self.faults.next.memory = self.dma.faults.val().memory | self.picture_faults.val().memory;
        self.faults.next.page = self.dma.faults.val().page | self.picture_faults.val().page;

        self.fifo.w_clock.next = self.clock.val();
        self.fifo.w_reset.next = self.fifo_reset.val();
        self.fifo.w_push.next = self.dma.moves.val();
        self.fifo.w_data.next = self.dma.read_data.val();
        self.fifo.r_clock.next = self.video_clock.val();
        self.fifo.r_reset.next = self.video_reset.val();
        self.fifo.r_pop.next = self.unpacker.pop.val();

        self.sink_flow.bus_clock.next = self.clock.val();
        self.sink_flow.fetching.next = self.fetching.val();
        self.sink_flow.has_job.next = self.has_job.val();
        self.sink_flow.start.next = self.command.val().start;
        self.sink_flow.idle.next = self.dma.idle.val();
        self.sink_flow.fifo_released.next = !self.fifo_reset.val();

        self.place.load.next = self.load.val();
        self.place.d.next.left = self.regs.VIDEO_LEFT.val();
        self.place.d.next.last_pixel = self.regs.VIDEO_LAST_PIXEL.val();
        self.place.d.next.top0 = self.regs.VIDEO_TOP0.val();
        self.place.d.next.top1 = self.regs.VIDEO_TOP1.val();
        self.place.d.next.lines0 = bits_as::<12>(self.dma.geometry.val().lines0);
        self.place.d.next.lines1 = bits_as::<12>(self.dma.geometry.val().lines1);
        self.place.d.next.format = self.regs.VIDEO_FORMAT.val();
        self.key.load.next = self.load.val();
        self.key.d.next.y_r = self.regs.KEY_Y.val();
        self.key.d.next.cb_g = self.regs.KEY_CB.val();
        self.key.d.next.cr_b = self.regs.KEY_CR.val();

        self.unpacker.reset.next = self.video_reset.val();
        self.unpacker.format.next = self.place.q.val().format;
        self.unpacker.skip.next = 0.into();
        self.unpacker.last_pixel.next = self.place.q.val().last_pixel;
        self.unpacker.word.next = self.fifo.r_data.val();
        self.unpacker.empty.next = self.fifo.r_empty.val();
        self.unpacker.exhausted.next = self.sink_flow.exhausted.val();
        self.unpacker.ready_out.next = self.keyer.video_ready.val();

        self.keyer.reset.next = self.video_reset.val();
        self.keyer.left.next = self.place.q.val().left;
        self.keyer.top.next = self.place.q.val().top0;
        self.keyer.lines.next = self.place.q.val().lines0;
        if self.second_field.val() {
            self.keyer.top.next = self.place.q.val().top1;
            self.keyer.lines.next = self.place.q.val().lines1;
        }
        self.keyer.key.next = self.key.q.val();
        self.keyer.video.next = self.unpacker.pixel_out.val();
        self.keyer.video_marks.next = self.unpacker.marks_out.val();
        self.keyer.pixel_in.next = self.pixel_in.val();
        self.keyer.marks_in.next = self.marks_in.val();
        self.ready_in.next = self.keyer.ready_in.val();
        self.pixel_out.next = self.keyer.pixel_out.val();
        self.marks_out.next = self.keyer.marks_out.val();
        self.keyer.ready_out.next = self.ready_out.val();
    }
}
