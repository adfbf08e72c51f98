//! Keyed video: a second channel, FIFO and unpacker beside the picture's.

use crate::{Design, SinkPart};
use lartvio_colorconv::Unpacker;
use lartvio_dma_master::{Burst, ChannelFaults, ChannelOptions, DmaCommand, DmaOf, Reply, Sharer};
use lartvio_primitives::documented::*;
use lartvio_processing::Keyer;
use lartvio_scanout::Supply;

register_fields! {
    Fields: reads
        VIDEO_START0_WORD, VIDEO_START1_WORD, VIDEO_LIMIT_WORD, VIDEO_STRIDE_WORDS, VIDEO_PAGED,
        VIDEO_TABLE_WORD, VIDEO_LAST_WORD, VIDEO_LAST_WORD_HIGH, VIDEO_LINES0, VIDEO_LINES0_HIGH,
        VIDEO_LINES1, VIDEO_LINES1_HIGH, VIDEO_LEFT, VIDEO_RIGHT, VIDEO_TOP0, VIDEO_TOP1,
        KEY_Y, KEY_CB, KEY_CR, VIDEO_FORMAT;
    shows;
}

/// The part of the job that the sink's clock needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Placement {
    left: Bits<12>,
    right: Bits<12>,
    top0: Bits<12>,
    top1: Bits<12>,
    lines0: Bits<12>,
    lines1: Bits<12>,
    format: Bits<4>,
}

/// It obeys the commands of the picture's channel, and gets the port while that one has no use for it.
#[derive(LogicBlock, Default)]
pub struct VideoLayer<const X: usize, const Y: usize, const X1: usize> {
    fields: Fields,
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, DmaCommand>,
    pub fifo_reset: Signal<In, Bit>,
    pub idle: Signal<Out, Bit>,
    pub faults: Signal<Out, ChannelFaults>,
    /// As a [`Supply`] has them.
    pub fetching: Signal<In, Bit>,
    pub has_job: Signal<In, Bit>,
    /// To and from the picture's channel, and the port.
    pub picture_burst: Signal<In, Burst>,
    pub picture_reply: Signal<Out, Reply>,
    pub burst: Signal<Out, Burst>,
    pub reply: Signal<In, Reply>,
    pub read_data: Signal<In, Bits<32>>,
    /// The rest are on the sink's clock.
    pub video_clock: Signal<In, Clock>,
    pub video_reset: Signal<In, Bit>,
    pub load: Signal<In, Bit>,
    pub second_field: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    pub starved: Signal<Out, Bit>,
    /// As a [`Keyer`] has them.
    pub fetch: Signal<In, Bit>,
    pub line_over: Signal<In, Bit>,
    pub picture: Signal<In, Pixel>,
    pub pixel: Signal<Out, Pixel>,
    lines0: Signal<Local, Bits<12>>,
    lines1: Signal<Local, Bits<12>>,
    dma: DmaOf<X, Y, X1>,
    sharer: Sharer,
    fifo: Fifo,
    supply: Slot<Supply>,
    unpacker: Slot<Unpacker>,
    place: Handover<Placement>,
    key: Handover<Pixel>,
    keyer: Keyer,
}

impl<const X: usize, const Y: usize, const X1: usize> VideoLayer<X, Y, X1> {
    pub fn new(design: &Design, sink: SinkPart, is_waited_for: bool) -> Self {
        // The sharer lends the port for one burst at a time.
        let options = ChannelOptions {
            overlap: false,
            ..design.channel(false)
        };
        Self {
            dma: DmaOf::new(options, design.page_tables),
            fifo: Fifo::new(design.fifo_words()),
            supply: Slot::optional(is_waited_for, Supply::new(design.fifo_words())),
            unpacker: super::unpacker(design, sink),
            ..Default::default()
        }
    }
}

impl<const X: usize, const Y: usize, const X1: usize> Logic for VideoLayer<X, Y, X1> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module video_layer");
        clock!(self, clock, dma, sharer);
        clock!(self, video_clock, supply, unpacker, place, key, keyer);
        self.lines0.next = bits_as::<12>(self.fields.VIDEO_LINES0.val())
            | (bits_as::<12>(self.fields.VIDEO_LINES0_HIGH.val()) << 9);
        self.lines1.next = bits_as::<12>(self.fields.VIDEO_LINES1.val())
            | (bits_as::<12>(self.fields.VIDEO_LINES1_HIGH.val()) << 9);
        self.dma.reset.next = self.reset.val();
        self.dma.command.next = self.command.val();
        self.dma.geometry.next.start0 = self.fields.VIDEO_START0_WORD.val();
        self.dma.geometry.next.start1 = self.fields.VIDEO_START1_WORD.val();
        self.dma.geometry.next.limit = self.fields.VIDEO_LIMIT_WORD.val();
        self.dma.geometry.next.stride = self.fields.VIDEO_STRIDE_WORDS.val();
        self.dma.geometry.next.last_word = bits_as::<X>(self.fields.VIDEO_LAST_WORD.val())
            | bits_as::<X>(bits_as::<12>(self.fields.VIDEO_LAST_WORD_HIGH.val()) << 10);
        self.dma.geometry.next.lines0 = bits_as::<Y>(self.lines0.val());
        self.dma.geometry.next.lines1 = bits_as::<Y>(self.lines1.val());
        self.dma.mapping.next.enabled = self.fields.VIDEO_PAGED.val().any();
        self.dma.mapping.next.address = self.fields.VIDEO_TABLE_WORD.val();
        self.dma.fifo_reset.next = self.fifo_reset.val();
        self.dma.fifo_count.next = self.fifo.w_popped.val();
        self.dma.read_data.next = self.read_data.val();
        self.dma.reply.next = self.sharer.shadow_reply.val();
        self.idle.next = self.dma.idle.val();
        self.faults.next = self.dma.faults.val();

        self.sharer.reset.next = self.reset.val();
        self.sharer.capture.next = self.picture_burst.val();
        self.sharer.shadow.next = self.dma.burst.val();
        self.sharer.reply.next = self.reply.val();
        self.sharer.capture_data.next = 0.into();
        self.sharer.shadow_data.next = 0.into();
        self.sharer.take.next = false;
        self.picture_reply.next = self.sharer.capture_reply.val();
        self.burst.next = self.sharer.burst.val();

        self.fifo.w_clock.next = self.clock.val();
        self.fifo.w_reset.next = self.fifo_reset.val();
        self.fifo.w_push.next = self.dma.keep_word.val();
        self.fifo.w_data.next = self.read_data.val();
        self.fifo.r_clock.next = self.video_clock.val();
        self.fifo.r_reset.next = self.video_reset.val();
        self.fifo.r_pop.next = self.unpacker.pop.val();

        self.supply.bus_clock.next = self.clock.val();
        self.supply.fetching.next = self.fetching.val();
        self.supply.has_job.next = self.has_job.val();
        self.supply.start.next = self.command.val().start;
        self.supply.idle.next = self.dma.idle.val();
        self.supply.fifo_released.next = !self.fifo_reset.val();
        self.supply.fifo_reset.next = self.video_reset.val();
        self.supply.pushed.next = self.fifo.r_pushed.val();
        self.supply.pop.next = self.unpacker.pop.val();
        self.ready.next = self.supply.ready.val();

        self.place.load.next = self.load.val();
        self.place.d.next.left = self.fields.VIDEO_LEFT.val();
        self.place.d.next.right = self.fields.VIDEO_RIGHT.val();
        self.place.d.next.top0 = self.fields.VIDEO_TOP0.val();
        self.place.d.next.top1 = self.fields.VIDEO_TOP1.val();
        self.place.d.next.lines0 = self.lines0.val();
        self.place.d.next.lines1 = self.lines1.val();
        self.place.d.next.format = self.fields.VIDEO_FORMAT.val();
        self.key.load.next = self.load.val();
        self.key.d.next.y_r = self.fields.KEY_Y.val();
        self.key.d.next.cb_g = self.fields.KEY_CB.val();
        self.key.d.next.cr_b = self.fields.KEY_CR.val();

        self.unpacker.reset.next = self.video_reset.val();
        self.unpacker.format.next = self.place.q.val().format;
        self.unpacker.skip.next = 0.into();
        self.unpacker.fetch.next = self.keyer.video_fetch.val();
        self.unpacker.line_over.next = self.line_over.val();
        self.unpacker.word.next = self.fifo.r_data.val();
        self.unpacker.empty.next = self.fifo.r_empty.val();
        self.starved.next = self.unpacker.starved.val();

        self.keyer.reset.next = self.video_reset.val();
        self.keyer.window.next.left = self.place.q.val().left;
        self.keyer.window.next.right = self.place.q.val().right;
        self.keyer.window.next.top = self.place.q.val().top0;
        self.keyer.window.next.lines = self.place.q.val().lines0;
        if self.second_field.val() {
            self.keyer.window.next.top = self.place.q.val().top1;
            self.keyer.window.next.lines = self.place.q.val().lines1;
        }
        self.keyer.key.next = self.key.q.val();
        self.keyer.fetch.next = self.fetch.val();
        self.keyer.line_over.next = self.line_over.val();
        self.keyer.picture.next = self.picture.val();
        self.keyer.video.next = self.unpacker.pixel.val();
        self.pixel.next = self.keyer.pixel.val();
    }
}
