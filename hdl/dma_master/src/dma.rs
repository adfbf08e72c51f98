//! A channel, with its page table if the design has them.

use crate::{Burst, ChannelFaults, ChannelOf, ChannelOptions, GeometryOf, PageTable, Reply, Table};
use lartvio_primitives::documented::*;

/// What a side's control tells its DMA. [`ChannelOf`] says when each may come.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct DmaCommand {
    pub load: Bit,
    pub start: Bit,
    pub field: Bit,
    pub cancel: Bit,
}

/// Wiring only. The ports are [`ChannelOf`]'s and [`PageTable`]'s.
///
/// The widths are those of [`ChannelOf`].
#[derive(LogicBlock, Default)]
pub struct DmaOf<const X: usize, const Y: usize, const X1: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, DmaCommand>,
    pub geometry: Signal<In, GeometryOf<X, Y>>,
    pub mapping: Signal<In, Table>,
    pub fifo_reset: Signal<In, Bit>,
    pub fifo_count: Signal<In, Pointer>,
    pub burst: Signal<Out, Burst>,
    pub reply: Signal<In, Reply>,
    pub read_data: Signal<In, Bits<32>>,
    pub keep_word: Signal<Out, Bit>,
    pub idle: Signal<Out, Bit>,
    pub waiting: Signal<Out, Bit>,
    pub two_fields: Signal<Out, Bit>,
    pub faults: Signal<Out, ChannelFaults>,
    channel: ChannelOf<X, Y, X1>,
    pages: Slot<PageTable>,
    paged: Param<Bit>,
}

/// For standard-definition video.
pub type Dma = DmaOf<10, 9, 11>;

impl<const X: usize, const Y: usize, const X1: usize> DmaOf<X, Y, X1> {
    /// Without `page_tables`, `mapping` is ignored.
    pub fn new(options: ChannelOptions, page_tables: bool) -> Self {
        Self {
            channel: ChannelOf::new(options),
            pages: Slot::optional(page_tables, PageTable::default()),
            paged: Param::new(page_tables),
            ..Default::default()
        }
    }

    /// As [`ChannelOf::with_fields_in_order`].
    pub fn with_fields_in_order(self) -> Self {
        Self {
            channel: self.channel.with_fields_in_order(),
            ..self
        }
    }
}

impl<const X: usize, const Y: usize, const X1: usize> Logic for DmaOf<X, Y, X1> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, channel, pages);
        self.channel.reset.next = self.reset.val();
        self.channel.load.next = self.command.val().load;
        self.channel.start.next = self.command.val().start;
        self.channel.field.next = self.command.val().field;
        self.channel.cancel.next = self.command.val().cancel;
        self.channel.geometry.next = self.geometry.val();
        self.channel.fifo_reset.next = self.fifo_reset.val();
        self.channel.fifo_count.next = self.fifo_count.val();
        self.keep_word.next = self.channel.keep_word.val();
        self.idle.next = self.channel.idle.val();
        self.waiting.next = self.channel.waiting.val();
        self.two_fields.next = self.channel.two_fields.val();
        self.faults.next = self.channel.faults.val();

        self.pages.reset.next = self.reset.val();
        self.pages.load.next = self.command.val().load;
        self.pages.mapping.next = self.mapping.val();
        self.pages.channel_burst.next = self.channel.burst.val();
        self.pages.in_flight.next = self.channel.flying.val();
        self.pages.reply.next = self.reply.val();
        self.pages.read_data.next = self.read_data.val();
        if self.paged.val() {
            self.burst.next = self.pages.burst.val();
            self.channel.reply.next = self.pages.channel_reply.val();
        } else {
            self.burst.next = self.channel.burst.val();
            self.channel.reply.next = self.reply.val();
        }
    }
}
