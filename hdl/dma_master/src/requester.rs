//! Asks for a frame's bursts.

use crate::address::AddressGenerator;
use crate::burst::{Burst, Reply, Way, WordAddress};
use lartvio_primitives::prelude::*;
use lartvio_regmap::Channel;

lartvio_primitives::sized_struct! {
    /// Where a frame lies in memory, in words.
    pub struct Geometry<X, Y> {
        pub start0: WordAddress,
        pub start1: WordAddress,
        /// The first word that must not be touched.
        pub limit: WordAddress,
        pub stride: Bits<13>,
        /// Words a line, less one.
        pub last_word: Bits<X>,
        pub lines0: Bits<Y>,
        pub lines1: Bits<Y>,
    }
}

/// What a channel is built for.
#[derive(Clone, Copy, Debug)]
pub struct ChannelOptions {
    /// Its page of registers.
    pub channel: Channel,
    pub way: Way,
    /// Of byte addresses.
    pub address_bits: u32,
    /// In words: a power of two, and at least a 1 KB row.
    pub fifo_depth: u32,
    /// Up to four bursts may be in flight, not just one.
    pub overlap: bool,
    /// It keeps a copy of the job. Otherwise `geometry` must stay as it is until the channel is idle.
    pub copies_job: bool,
    /// It never goes back to the first field without a `load`, which saves logic.
    pub fields_in_order: bool,
    pub page_table: bool,
}

/// What a channel is told.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct DmaCommand {
    /// Takes the job over. Only while it is idle.
    pub load: Bit,
    /// Starts a field. Only while it is idle.
    pub start: Bit,
    pub field: Bit,
    /// Asks for no more bursts. Those asked for still run to their end.
    pub cancel: Bit,
    /// For a channel that goes either way. Steady until it is idle again.
    pub write: Bit,
}

/// Each is high for one clock, and ends the field.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct ChannelFaults {
    pub limit: Bit,
    pub memory: Bit,
    pub page: Bit,
}

/// Asks for a field's bursts. A write burst starts only when the FIFO holds all its words; a read
/// burst, only when the FIFO has room for them.
///
/// The widths are those of [`AddressGenerator`].
#[derive(LogicBlock, Default)]
pub struct Requester<const X: usize, const Y: usize, const X1: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, DmaCommand>,
    pub geometry: Signal<In, Geometry<X, Y>>,
    pub fifo_reset: Signal<In, Bit>,
    /// Words that the video side has pushed (for a write) or popped (for a read).
    pub fifo_count: Signal<In, Pointer>,
    pub burst: Signal<Out, Burst>,
    pub reply: Signal<In, Reply>,
    /// Nothing is asked for or in flight. Falls on the clock after `start`.
    pub idle: Signal<Out, Bit>,
    /// The next burst is waiting for the FIFO.
    pub waiting: Signal<Out, Bit>,
    /// The job has a second field. Valid until that one starts.
    pub two_fields: Signal<Out, Bit>,
    /// Bursts have been accepted and are not done.
    pub flying: Signal<Out, Bit>,
    /// A word that has been read belongs in the FIFO. After an error none does: it would be out of place.
    pub keep_word: Signal<Out, Bit>,
    pub faults: Signal<Out, ChannelFaults>,
    only_writes: Param<Bit>,
    may_write: Param<Bit>,
    copies_job: Param<Bit>,
    wrap: Param<Pointer>,
    /// A read starts with a whole FIFO of room.
    first_credit: Param<Pointer>,
    flight_mask: Param<Bits<4>>,
    fields_in_order: Param<Bit>,
    /// The job. Its two fields change places as needed, so each multiplexer shares a flip-flop's cell.
    held_start: Reg<WordAddress>,
    held_lines: Reg<Bits<Y>>,
    limit: Reg<WordAddress>,
    stride: Reg<Bits<13>>,
    last_word: Reg<Bits<X>>,
    other_start: Reg<WordAddress>,
    other_lines: Reg<Bits<Y>>,
    swapped: Reg<Bit>,
    swapping: Reg<Bit>,
    starting: Reg<Bit>,
    address_mask: Param<WordAddress>,
    addresses: AddressGenerator<X, Y, X1>,
    /// `first_credit` less the words of all accepted bursts, and less those of the next too.
    credit: Reg<Pointer>,
    credit_after: Reg<Pointer>,
    enough: Reg<Bit>,
    asking: Reg<Bit>,
    /// One bit a burst, filled from the bottom.
    in_flight: Reg<Bits<4>>,
    stopping: Reg<Bit>,
    quiet: Reg<Bit>,
    failed: Reg<ChannelFaults>,
}

impl<const X: usize, const Y: usize, const X1: usize> Requester<X, Y, X1> {
    /// A channel for one direction.
    pub fn new(options: ChannelOptions) -> Self {
        Self {
            only_writes: Param::new(options.way == Way::Write),
            may_write: Param::new(options.way == Way::Either),
            fields_in_order: Param::new(options.fields_in_order),
            copies_job: Param::new(options.copies_job),
            address_mask: param((1_u64 << (options.address_bits - 2)) - 1),
            wrap: param(2 * options.fifo_depth - 1),
            first_credit: param(options.fifo_depth * u32::from(options.way == Way::Read)),
            flight_mask: param(if options.overlap { 0b1111_u8 } else { 1 }),
            addresses: AddressGenerator::new(options.address_bits),
            ..Default::default()
        }
    }
}

impl<const X: usize, const Y: usize, const X1: usize> Logic for Requester<X, Y, X1> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module requester");
        self.starting.d.next = self.command.val().start;
        self.swapping.d.next =
            self.command.val().start & (self.command.val().field != self.swapped.q.val());
        if self.command.val().load {
            self.held_start.d.next = self.geometry.val().start0;
            self.held_lines.d.next = self.geometry.val().lines0;
            self.limit.d.next = self.geometry.val().limit & self.address_mask.val();
            self.stride.d.next = self.geometry.val().stride;
            self.last_word.d.next = self.geometry.val().last_word;
            self.other_start.d.next = self.geometry.val().start1;
            self.other_lines.d.next = self.geometry.val().lines1;
            self.swapped.d.next = false;
        } else if self.swapping.q.val() {
            self.held_start.d.next = self.other_start.q.val();
            self.held_lines.d.next = self.other_lines.q.val();
            if !self.fields_in_order.val() {
                self.other_start.d.next = self.held_start.q.val();
                self.other_lines.d.next = self.held_lines.q.val();
                self.swapped.d.next = !self.swapped.q.val();
            }
        }
        self.stopping.d.next = self.command.val().cancel
            | self.reply.val().error
            | self.reply.val().unmapped
            | (self.stopping.q.val() & !self.quiet.q.val());
        self.addresses.geometry.next.start = self.held_start.q.val();
        self.addresses.geometry.next.lines = self.held_lines.q.val();
        self.addresses.geometry.next.not_limit = !self.limit.q.val() & self.address_mask.val();
        self.addresses.geometry.next.stride = self.stride.q.val();
        self.addresses.geometry.next.last_word = self.last_word.q.val();
        self.two_fields.next = self.other_lines.q.val().any();
        if !self.copies_job.val() {
            self.addresses.geometry.next.start = self.geometry.val().start0;
            self.addresses.geometry.next.lines = self.geometry.val().lines0;
            if self.command.val().field {
                self.addresses.geometry.next.start = self.geometry.val().start1;
                self.addresses.geometry.next.lines = self.geometry.val().lines1;
            }
            self.addresses.geometry.next.not_limit =
                !self.geometry.val().limit & self.address_mask.val();
            self.addresses.geometry.next.stride = self.geometry.val().stride;
            self.addresses.geometry.next.last_word = self.geometry.val().last_word;
            self.two_fields.next = self.geometry.val().lines1.any();
        }
        self.addresses.start.next = self.starting.q.val();
        self.addresses.taken.next = self.reply.val().accept;
        self.addresses.cancel.next =
            self.reset.val() | (self.stopping.q.val() & !self.asking.q.val());

        if self.reply.val().accept {
            self.credit.d.next = self.credit_after.q.val();
        }
        if self.fifo_reset.val() {
            self.credit.d.next = self.first_credit.val();
        }
        self.credit_after.d.next =
            (self.credit.q.val() + !bits_as::<12>(self.addresses.length.val())) & self.wrap.val();
        // What would be left is less than a FIFO's depth either way, so the top bit is its sign.
        self.enough.d.next = !((self.fifo_count.val() + self.credit_after.q.val())
            & (self.wrap.val() ^ (self.wrap.val() >> 1)))
            .any();

        if self.addresses.offering.val()
            & self.enough.q.val()
            & !self.stopping.q.val()
            & (self.in_flight.q.val() != self.flight_mask.val())
        {
            self.asking.d.next = true;
        }
        if self.reply.val().accept {
            self.asking.d.next = false;
        }
        if self.reply.val().accept & !self.reply.val().done {
            self.in_flight.d.next = ((self.in_flight.q.val() << 1) | 1) & self.flight_mask.val();
        } else if self.reply.val().done & !self.reply.val().accept {
            self.in_flight.d.next = self.in_flight.q.val() >> 1;
        }
        self.failed.d.next.limit = self.addresses.beyond.val();
        self.failed.d.next.memory = self.reply.val().error;
        self.failed.d.next.page = self.reply.val().unmapped;
        // A fault shows no later than `idle`.
        self.quiet.d.next = self.addresses.idle.val()
            & !self.command.val().start
            & !self.starting.q.val()
            & !self.asking.q.val()
            & !self.in_flight.q.val().get_bit(0);
        if self.reset.val() {
            self.asking.d.next = false;
            self.in_flight.d.next = 0.into();
        }

        self.burst.next.valid = self.asking.q.val();
        self.burst.next.write =
            self.only_writes.val() | (self.may_write.val() & self.command.val().write);
        self.burst.next.address = self.addresses.address.val();
        self.burst.next.length = self.addresses.length.val();
        self.flying.next = self.in_flight.q.val().get_bit(0);
        self.keep_word.next = self.reply.val().word & !self.stopping.q.val();
        self.idle.next = self.quiet.q.val();
        self.waiting.next = self.addresses.offering.val() & !self.enough.q.val();
        self.faults.next = self.failed.q.val();
    }
}
