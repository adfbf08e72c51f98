//! The frame's pixels, from the job's buffer and its border.

use super::row_address::RowAddress;
use super::runs::Rows;
use lartvio_colorconv::{unpacker, ColourOptions, OutputColours, Unpacker};
use lartvio_control::{DisplayMode, DisplaySettings};
use lartvio_dma_master::{
    ChannelFaults, ChannelOptions, ChannelRegisters, Credit, DmaChannel, Geometry,
};
use lartvio_encoder_border::Border;
use lartvio_pipeline::{PixelQueue, Place};
use lartvio_primitives::prelude::*;
use lartvio_primitives::Scan;

/// A panel can wait, so two bursts are enough.
const FIFO_DEPTH: u32 = 512;

/// What the update's control tells the frame reader. The first five are high for one clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct ReaderCommand {
    /// Copy the pending job.
    pub load: Bit,
    /// There is no job, so all is border.
    pub blank: Bit,
    /// The border is black.
    pub darken: Bit,
    /// Find the pass's rows in the buffer.
    pub seek: Bit,
    /// Read them.
    pub start: Bit,
    /// While it is low, nothing more is read and the FIFO is empty.
    pub running: Bit,
}

/// Reads only the rows of a pass. It has the timing of a [`SinkSlot`](lartvio_primitives::SinkSlot) for a sink that can wait.
#[derive(LogicBlock, Default)]
pub struct FrameReader {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, ReaderCommand>,
    pub rows: Signal<In, Rows>,
    /// It is neither seeking nor reading. Falls on the clock after either begins.
    pub idle: Signal<Out, Bit>,
    /// High for one clock for each row, while seeking.
    pub counted: Signal<Out, Bit>,
    pub ready: Signal<Out, Bit>,
    pub scan: Signal<In, Scan>,
    pub pixel: Signal<Out, Pixel>,
    pub faults: Signal<Out, ChannelFaults>,
    /// The job's lines hold fewer pixels than its picture.
    pub starved: Signal<Out, Bit>,

    settings: DisplaySettings<10>,
    page: ChannelRegisters<10, 9>,
    geometry: Reg<Geometry<10, 9>>,
    place: Reg<Place<10>>,
    mode: Reg<DisplayMode>,
    colour: Reg<Pixel>,
    black: Param<Pixel>,
    row_address: RowAddress,
    dma: DmaChannel<10, 9, 11>,
    fifo: Ring,
    words: Credit,
    stopped: Reg<Bit>,
    started: Reg<Bit>,
    /// The channel has been done for one to three clocks. By then `words` has counted them all.
    done: Reg<Bits<3>>,
    unpacker: Slot<Unpacker>,
    colours: OutputColours,
    queue: PixelQueue,
    border: Border<10, 11>,
}

impl FrameReader {
    pub fn new(colours: ColourOptions<'_>, channel: ChannelOptions) -> Self {
        Self {
            page: ChannelRegisters::of(channel.channel),
            dma: DmaChannel::new(ChannelOptions {
                copies_job: false,
                fifo_depth: FIFO_DEPTH,
                ..channel
            }),
            fifo: Ring::new(FIFO_DEPTH, 0),
            words: Credit::new(FIFO_DEPTH, 0),
            unpacker: unpacker(colours),
            colours: OutputColours::new(colours),
            queue: PixelQueue::new(),
            ..Default::default()
        }
    }
}

impl Logic for FrameReader {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module frame_reader");
        if self.command.val().load {
            self.geometry.d.next = self.page.geometry.val();
            self.place.d.next = self.settings.place.val();
            self.mode.d.next = self.settings.mode.val();
            self.colour.d.next = self.settings.colour.val();
        }
        if self.command.val().blank {
            self.place.d.next.bottom = 0.into();
        }
        if self.command.val().darken {
            self.colour.d.next = self.black.val();
        }

        self.row_address.start.next = self.command.val().seek;
        self.row_address.rows.next = self.rows.val();
        self.row_address.top.next = self.place.q.val().top;
        self.row_address.bottom.next = self.place.q.val().bottom;
        self.row_address.first_word.next = self.geometry.q.val().start0;
        self.row_address.stride.next = self.geometry.q.val().stride;
        self.counted.next = self.row_address.counted.val();
        self.idle.next = self.row_address.idle.val() & self.dma.idle.val();

        self.dma.reset.next = self.reset.val();
        self.dma.command.next.load = self.command.val().load;
        self.dma.command.next.start = self.command.val().start;
        self.dma.command.next.field = false;
        self.dma.command.next.write = false;
        self.dma.command.next.cancel = !self.command.val().running;
        self.dma.geometry.next = self.geometry.q.val();
        self.dma.geometry.next.start0 = self.row_address.address.val();
        self.dma.geometry.next.lines0 = self.row_address.lines.val();
        self.dma.mapping.next = self.page.mapping.val();
        self.dma.fifo_reset.next = self.stopped.q.val();
        self.dma.fifo_count.next = self.fifo.popped.val();
        self.dma.write_data.next = 0.into();
        self.faults.next = self.dma.faults.val();
        self.faults.next.limit = self.dma.faults.val().limit | self.row_address.beyond.val();

        self.stopped.d.next = !self.command.val().running;
        self.started.d.next =
            self.command.val().running & (self.started.q.val() | self.command.val().start);
        self.done.d.next = 0.into();
        if self.started.q.val() & self.dma.idle.val() {
            self.done.d.next = (self.done.q.val() << 1) | 1;
        }
        self.fifo.clear.next = self.stopped.q.val();
        self.fifo.push.next = self.dma.moves.val();
        self.fifo.data_in.next = self.dma.read_data.val();
        self.fifo.pop.next = self.unpacker.pop.val();
        self.words.clear.next = self.stopped.q.val();
        self.words.given.next = self.fifo.pushed.val();
        self.words.take.next = self.unpacker.pop.val();

        // The stream is held up at its head, so that no `ready` need run through it at the bus clock's rate.
        self.unpacker.reset.next = self.stopped.q.val();
        self.unpacker.format.next = self.mode.q.val().format;
        self.unpacker.skip.next = self.mode.q.val().skip;
        self.unpacker.last_pixel.next = self.mode.q.val().last_pixel;
        self.unpacker.word.next = self.fifo.data_out.val();
        self.unpacker.empty.next = !(self.queue.room.val() & self.words.may_take.val());
        self.unpacker.exhausted.next =
            self.queue.room.val() & self.done.q.val().get_bit(2) & self.words.is_empty.val();
        self.unpacker.ready_out.next = true;
        self.colours.reset.next = self.stopped.q.val();
        self.colours.load.next = false;
        self.colours.convert.next = self.mode.q.val().convert;
        self.colours.bt709.next = self.mode.q.val().bt709;
        self.colours.pixel_in.next = self.unpacker.pixel_out.val();
        self.colours.marks_in.next = self.unpacker.marks_out.val();
        self.colours.ready_out.next = true;
        self.queue.reset.next = self.stopped.q.val();
        self.queue.pixel_in.next = self.colours.pixel_out.val();
        self.queue.marks_in.next = self.colours.marks_out.val();
        self.queue.ready_out.next = self.border.ready_in.val();
        self.ready.next = self.queue.plenty.val();

        self.border.reset.next = false;
        self.border.place.next = self.place.q.val();
        self.border.colour.next = self.colour.q.val();
        self.border.pixel_in.next = self.queue.pixel_out.val();
        self.border.marks_in.next = self.queue.marks_out.val();
        self.border.in_picture.next = !self.stopped.q.val();
        self.border.scan.next = self.scan.val();
        self.pixel.next = self.border.pixel.val();
        self.starved.next = self.border.missed.val() & !self.stopped.q.val();
    }
}
