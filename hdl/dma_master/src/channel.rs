//! One direction of DMA.

use crate::{AddressGenerator, Burst, Geometry, Reply};
use lartvio_primitives::prelude::*;

/// What a channel is built for.
#[derive(Clone, Copy, Debug)]
pub struct ChannelOptions {
    /// From the FIFO to memory.
    pub write: bool,
    /// Of byte addresses.
    pub address_bits: u32,
    /// In words: a power of two, and at least a 1 KB row.
    pub fifo_depth: u32,
    /// Up to four bursts may be in flight, not just one.
    pub overlap: bool,
}

/// Each is high for one clock, and ends the field.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct ChannelFaults {
    pub limit: Bit,
    pub memory: Bit,
    pub page: Bit,
}

/// Asks for a field's bursts, each only when the FIFO can serve all of it without a pause.
#[derive(LogicBlock, Default)]
pub struct Channel {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// Takes `geometry` over. Only when `idle`.
    pub load: Signal<In, Bit>,
    pub geometry: Signal<In, Geometry>,
    /// Starts a field. Only when `idle`, and `field` must hold for the next clock too.
    pub start: Signal<In, Bit>,
    pub field: Signal<In, Bit>,
    /// Asks for no more bursts. Those asked for still run to their end.
    pub cancel: Signal<In, Bit>,
    pub fifo_reset: Signal<In, Bit>,
    /// Words that the video side has pushed (for a write) or popped (for a read).
    pub fifo_count: Signal<In, Pointer>,
    pub burst: Signal<Out, Burst>,
    pub reply: Signal<In, Reply>,
    /// Nothing is asked for or in flight. Falls on the clock after `start`.
    pub idle: Signal<Out, Bit>,
    /// The next burst is waiting for the FIFO.
    pub waiting: Signal<Out, Bit>,
    pub two_fields: Signal<Out, Bit>,
    pub faults: Signal<Out, ChannelFaults>,
    write: Param<Bit>,
    wrap: Param<Pointer>,
    /// A read starts with a whole FIFO of room.
    first_claim: Param<Pointer>,
    flight_mask: Param<Bits<4>>,
    held: Reg<Geometry>,
    addresses: AddressGenerator,
    /// Words of all accepted bursts, and what that leaves of `fifo_count`.
    claimed: Reg<Pointer>,
    unclaimed: Reg<Pointer>,
    enough: Reg<Bit>,
    asking: Reg<Bit>,
    /// One bit a burst, filled from the bottom.
    in_flight: Reg<Bits<4>>,
    stopping: Reg<Bit>,
    quiet: Reg<Bit>,
    failed: Reg<ChannelFaults>,
}

impl Channel {
    pub fn new(options: ChannelOptions) -> Self {
        Self {
            write: Param::new(options.write),
            wrap: param(2 * options.fifo_depth - 1),
            first_claim: param(if options.write { 0 } else { options.fifo_depth }),
            flight_mask: param(if options.overlap { 0b1111_u8 } else { 1 }),
            addresses: AddressGenerator::new(options.address_bits),
            ..Default::default()
        }
    }
}

impl Logic for Channel {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, held, claimed, unclaimed, enough, asking, in_flight, stopping, quiet,
            failed
        );
        clock!(self, clock, addresses);
        if self.load.val() {
            self.held.d.next = self.geometry.val();
        }
        self.stopping.d.next = self.cancel.val()
            | self.reply.val().error
            | self.reply.val().unmapped
            | (self.stopping.q.val() & !self.quiet.q.val());
        self.addresses.geometry.next = self.held.q.val();
        self.addresses.start.next = self.start.val();
        self.addresses.field.next = self.field.val();
        self.addresses.taken.next = self.reply.val().accept;
        self.addresses.cancel.next =
            self.reset.val() | (self.stopping.q.val() & !self.asking.q.val());

        if self.reply.val().accept {
            self.claimed.d.next = (self.claimed.q.val()
                - !bits_as::<12>(self.addresses.length.val()))
                & self.wrap.val();
        }
        if self.fifo_reset.val() {
            self.claimed.d.next = self.first_claim.val();
        }
        self.unclaimed.d.next = (self.fifo_count.val() - self.claimed.q.val()) & self.wrap.val();
        self.enough.d.next = (bits_as::<13>(self.addresses.length.val())
            - bits_as::<13>(self.unclaimed.q.val()))
        .get_bit(12);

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
            & !self.start.val()
            & !self.asking.q.val()
            & !self.in_flight.q.val().get_bit(0);
        if self.reset.val() {
            self.asking.d.next = false;
            self.in_flight.d.next = 0.into();
        }

        self.burst.next.valid = self.asking.q.val();
        self.burst.next.write = self.write.val();
        self.burst.next.address = self.addresses.address.val();
        self.burst.next.length = self.addresses.length.val();
        self.idle.next = self.quiet.q.val();
        self.waiting.next = self.addresses.offering.val() & !self.enough.q.val();
        self.two_fields.next = self.held.q.val().lines1.any();
        self.faults.next = self.failed.q.val();
    }
}
