//! The frame's pixels, from the job's buffer and its border.

use super::seeker::Seeker;
use super::Rows;
use crate::display::{self, DisplayMode, DisplaySettings, CONVERTER_DELAY};
use crate::{Design, SinkPart};
use lartvio_colorconv::{Converter, Unpacker};
use lartvio_dma_master::{Burst, ChannelFaults, ChannelOptions, Dma, Geometry, Reply};
use lartvio_primitives::documented::*;
use lartvio_scanout::{Place, Placer, Scan};

/// A panel can wait, so two bursts are enough.
const FIFO_DEPTH: u32 = 512;

/// What the update's control tells the feed. The first five are high for one clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct FeedCommand {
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

/// Reads only the rows of a pass. It has the timing of a [`SinkSlot`](crate::SinkSlot) for a sink that can wait.
#[derive(LogicBlock, Default)]
pub struct Feed {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, FeedCommand>,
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
    pub burst: Signal<Out, Burst>,
    pub reply: Signal<In, Reply>,
    pub read_data: Signal<In, Bits<32>>,
    settings: DisplaySettings<10, 9>,
    geometry: Reg<Geometry>,
    place: Reg<Place>,
    mode: Reg<DisplayMode>,
    colour: Reg<Pixel>,
    black: Param<Pixel>,
    seeker: Seeker,
    dma: Dma,
    /// A FIFO on one clock. Its level is negative if it has run dry.
    ram: Ram,
    pushed: Reg<Pointer>,
    popped: Reg<Pointer>,
    next_popped: Reg<Pointer>,
    level: Reg<Pointer>,
    was_running: Reg<Bit>,
    started: Reg<Bit>,
    is_ready: Reg<Bit>,
    placer: Placer<10, 11>,
    unpacker: Slot<Unpacker>,
    converter: Slot<Converter>,
    /// `fetch`, delayed as its pixel is.
    fetched: Reg<Bits<3>>,
    no_marks: Param<Marks>,
}

impl Feed {
    pub fn new(design: &Design, sink: SinkPart) -> Self {
        let options = ChannelOptions {
            copies_job: false,
            fifo_depth: FIFO_DEPTH,
            ..design.channel(false)
        };
        Self {
            dma: Dma::new(options, design.page_tables),
            ram: Ram::new(FIFO_DEPTH.ilog2()),
            placer: Placer::new(CONVERTER_DELAY),
            unpacker: display::unpacker(design, sink),
            converter: display::converter(design, sink),
            ..Default::default()
        }
    }
}

impl Logic for Feed {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module lcd_feed");
        dff_setup!(self, clock, geometry, place, mode, colour, fetched);
        dff_setup!(
            self,
            clock,
            pushed,
            popped,
            next_popped,
            level,
            was_running,
            started,
            is_ready
        );
        clock!(self, clock, seeker, dma, placer, unpacker, converter);
        if self.command.val().load {
            self.geometry.d.next = self.settings.geometry.val();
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

        self.seeker.start.next = self.command.val().seek;
        self.seeker.rows.next = self.rows.val();
        self.seeker.top.next = self.place.q.val().top;
        self.seeker.bottom.next = self.place.q.val().bottom;
        self.seeker.first_word.next = self.geometry.q.val().start0;
        self.seeker.stride.next = self.geometry.q.val().stride;
        self.counted.next = self.seeker.counted.val();
        self.idle.next = self.seeker.idle.val() & self.dma.idle.val();

        self.dma.reset.next = self.reset.val();
        self.dma.command.next.load = self.command.val().load;
        self.dma.command.next.start = self.command.val().start;
        self.dma.command.next.field = false;
        self.dma.command.next.cancel = !self.command.val().running;
        self.dma.geometry.next = self.geometry.q.val();
        self.dma.geometry.next.start0 = self.seeker.address.val();
        self.dma.geometry.next.lines0 = self.seeker.lines.val();
        self.dma.mapping.next = self.settings.mapping.val();
        self.dma.fifo_reset.next = !self.was_running.q.val();
        self.dma.fifo_count.next = self.popped.q.val();
        self.dma.reply.next = self.reply.val();
        self.dma.read_data.next = self.read_data.val();
        self.burst.next = self.dma.burst.val();
        self.faults.next = self.dma.faults.val();
        self.faults.next.limit = self.dma.faults.val().limit | self.seeker.beyond.val();

        self.ram.w_clock.next = self.clock.val();
        self.ram.w_enable.next = self.dma.keep_word.val();
        self.ram.w_address.next = self.pushed.q.val();
        self.ram.w_data.next = self.read_data.val();
        if self.dma.keep_word.val() {
            self.pushed.d.next = self.pushed.q.val() + 1;
        }
        self.ram.r_clock.next = self.clock.val();
        self.ram.r_address.next = self.popped.q.val();
        if self.unpacker.pop.val() {
            self.ram.r_address.next = self.next_popped.q.val();
            self.popped.d.next = self.next_popped.q.val();
            self.next_popped.d.next = self.next_popped.q.val() + 1;
        }
        self.level.d.next = self.pushed.q.val() - self.popped.q.val();
        // Sixteen words cover every pixel that may still be asked for, or is on its way.
        self.is_ready.d.next =
            (self.level.q.val() >> 4).any() | (self.started.q.val() & self.dma.idle.val());
        self.was_running.d.next = self.command.val().running;
        self.started.d.next =
            self.command.val().running & (self.started.q.val() | self.command.val().start);
        if !self.was_running.q.val() {
            self.pushed.d.next = 0.into();
            self.popped.d.next = 0.into();
            self.next_popped.d.next = 1.into();
            self.level.d.next = 0.into();
        }
        self.ready.next = self.is_ready.q.val();
        self.starved.next = self.level.q.val().get_bit(11);

        self.placer.place.next = self.place.q.val();
        self.placer.scan.next = self.scan.val();
        self.placer.converted.next = self.mode.q.val().convert;
        self.unpacker.reset.next = !self.was_running.q.val();
        self.unpacker.format.next = self.mode.q.val().format;
        self.unpacker.skip.next = self.mode.q.val().skip;
        self.unpacker.fetch.next = self.placer.fetch.val();
        self.unpacker.line_over.next = self.placer.line_over.val();
        self.unpacker.word.next = self.ram.r_data.val();
        self.unpacker.empty.next = false;
        self.fetched.d.next = (self.fetched.q.val() << 1) | bits_as::<3>(self.placer.fetch.val());
        self.converter.reset.next = false;
        self.converter.bt709.next = self.mode.q.val().bt709;
        self.converter.pixel_in.next = self.unpacker.pixel.val();
        self.converter.marks_in.next = self.no_marks.val();
        self.converter.marks_in.next.valid = self.fetched.q.val().get_bit(2);
        self.pixel.next = self.colour.q.val();
        if self.placer.shown.val() {
            self.pixel.next = self.unpacker.pixel.val();
            if self.mode.q.val().convert {
                self.pixel.next = self.converter.pixel_out.val();
            }
        }
    }
}
