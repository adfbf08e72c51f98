//! A DMA channel: all that any user of memory has.

use crate::burst::{Burst, ChannelUse, Reply};
use crate::page_table::{PageTable, Table};
use crate::requester::{ChannelFaults, ChannelOptions, DmaCommand, Geometry, Requester};
use lartvio_primitives::prelude::*;

/// Moves a frame between memory and a FIFO, and never touches a word outside its `geometry`.
///
/// The emitter joins it to the [`Arbiter`](crate::Arbiter). It counts a line's words in `X` bits, and
/// lines in `Y`. `X1` is `X` + 1.
#[derive(LogicBlock, Default)]
pub struct DmaChannel<const X: usize, const Y: usize, const X1: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, DmaCommand>,
    /// As a rule from its [`ChannelRegisters`](crate::ChannelRegisters).
    pub geometry: Signal<In, Geometry<X, Y>>,
    pub mapping: Signal<In, Table>,
    pub fifo_reset: Signal<In, Bit>,
    /// Words that the FIFO's other side has pushed, for a write, or popped, for a read.
    pub fifo_count: Signal<In, Pointer>,
    /// The FIFO's oldest word, for a write; and what must go into it, for a read.
    pub write_data: Signal<In, Bits<32>>,
    pub read_data: Signal<Out, Bits<32>>,
    /// That word is to be popped, or pushed.
    pub moves: Signal<Out, Bit>,
    /// Nothing is asked for or in flight. Falls on the clock after a start.
    pub idle: Signal<Out, Bit>,
    /// The next burst is waiting for the FIFO.
    pub waiting: Signal<Out, Bit>,
    /// The job has a second field. Valid until that one starts.
    pub two_fields: Signal<Out, Bit>,
    pub faults: Signal<Out, ChannelFaults>,

    /// To and from the arbiter.
    burst: Linked<Signal<Out, Burst>>,
    reply: Linked<Signal<In, Reply>>,
    to_memory: Linked<Signal<Out, Bits<32>>>,
    take: Linked<Signal<In, Bit>>,
    from_memory: Linked<Signal<In, Bits<32>>>,

    requester: Requester<X, Y, X1>,
    pages: Slot<PageTable>,
    paged: Param<Bit>,
    reads: Param<Bit>,
}

impl<const X: usize, const Y: usize, const X1: usize> DmaChannel<X, Y, X1> {
    pub fn new(options: ChannelOptions) -> Self {
        let own = ChannelUse {
            channel: options.channel,
            way: options.way,
            paged: options.page_table,
        };
        Self {
            burst: own.net("burst"),
            reply: own.net("reply"),
            to_memory: own.net("write_data"),
            take: own.net("take"),
            from_memory: Linked::to("memory_read_data"),
            requester: Requester::new(options),
            pages: Slot::optional(options.page_table, PageTable::default()),
            paged: Param::new(options.page_table),
            reads: Param::new(options.way != crate::burst::Way::Write),
            ..Default::default()
        }
    }
}

impl<const X: usize, const Y: usize, const X1: usize> Logic for DmaChannel<X, Y, X1> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module channel");
        self.requester.reset.next = self.reset.val();
        self.requester.command.next = self.command.val();
        self.requester.geometry.next = self.geometry.val();
        self.requester.fifo_reset.next = self.fifo_reset.val();
        self.requester.fifo_count.next = self.fifo_count.val();
        self.idle.next = self.requester.idle.val();
        self.waiting.next = self.requester.waiting.val();
        self.two_fields.next = self.requester.two_fields.val();
        self.faults.next = self.requester.faults.val();
        self.to_memory.next = self.write_data.val();
        self.read_data.next = self.from_memory.val();
        self.moves.next = self.take.val() | (self.reads.val() & self.requester.keep_word.val());

        self.pages.reset.next = self.reset.val();
        self.pages.load.next = self.command.val().load;
        self.pages.mapping.next = self.mapping.val();
        self.pages.channel_burst.next = self.requester.burst.val();
        self.pages.in_flight.next = self.requester.flying.val();
        self.pages.reply.next = self.reply.val();
        self.pages.read_data.next = self.from_memory.val();
        if self.paged.val() {
            self.burst.next = self.pages.burst.val();
            self.requester.reply.next = self.pages.channel_reply.val();
        } else {
            self.burst.next = self.requester.burst.val();
            self.requester.reply.next = self.reply.val();
        }
    }
}
