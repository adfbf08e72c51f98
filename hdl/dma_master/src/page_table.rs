//! Buffers on scattered 4 KiB pages.

use crate::burst::{Burst, Reply, WordAddress};
use lartvio_primitives::prelude::*;

/// A job's page table: one word a page, with the page's address above a valid bit 0.
///
/// It has up to 4,096 entries, and is aligned to a power of two that holds it, so that an entry's
/// address needs no sum.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Table {
    pub enabled: Bit,
    pub address: WordAddress,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Lookup {
    Idle,
    /// The burst's page has been compared with the one remembered.
    Compared,
    /// Asking for the entry.
    Fetch,
    /// The entry is on its way.
    Await,
    Judge,
    /// Asking for the burst, at its true address.
    Pass,
    /// Accepting the burst, and then ending it with nothing moved.
    Refuse,
    Refused,
}

/// Sits between a channel and the arbiter, and reads the table itself when the page changes.
///
/// A burst never leaves its 1 KB row, so it never leaves its page. The table's end is the
/// channel's limit, so no entry past it is ever read.
#[derive(LogicBlock, Default)]
pub struct PageTable {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// Takes `mapping` over, and forgets the last entry. Only while the channel is idle.
    pub load: Signal<In, Bit>,
    pub mapping: Signal<In, Table>,
    pub channel_burst: Signal<In, Burst>,
    pub channel_reply: Signal<Out, Reply>,
    /// The channel has bursts in flight. An entry is read only when it has none, so that their
    /// replies cannot mix.
    pub in_flight: Signal<In, Bit>,
    pub burst: Signal<Out, Burst>,
    pub reply: Signal<In, Reply>,
    pub read_data: Signal<In, Bits<32>>,
    no_reply: Param<Reply>,
    state: Reg<Lookup>,
    held: Reg<Table>,
    /// The page remembered, as the complement that the channel keeps too; where it is, and whether that is known.
    not_page: Reg<Bits<12>>,
    frame: Reg<Bits<20>>,
    /// The bits of an address that no table reaches. They go round `frame`, which saves their multiplexers.
    top: Signal<Local, Bits<8>>,
    known: Reg<Bit>,
    same_page: Reg<Bit>,
    too_far: Reg<Bit>,
    failed: Reg<Bit>,
    asking: Reg<Bit>,
    /// From asking for an entry until the channel may hear replies again.
    fetching: Reg<Bit>,
    own_reply: Reg<Reply>,
}

impl Logic for PageTable {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module page_table");
        self.same_page.d.next =
            self.channel_burst.val().address.get_bits::<12>(10) == !self.not_page.q.val();
        self.top.next = self.channel_burst.val().address.get_bits::<8>(22);
        self.too_far.d.next = self.top.val().any();
        if !self.held.q.val().enabled {
            self.frame.d.next = bits_as::<20>(self.channel_burst.val().address.get_bits::<12>(10));
        } else if self.fetching.q.val() & self.reply.val().word {
            self.frame.d.next = self.read_data.val().get_bits::<20>(12);
        }
        if self.fetching.q.val() {
            if self.reply.val().word {
                self.known.d.next = self.read_data.val().get_bit(0);
            }
            if self.reply.val().error {
                self.failed.d.next = true;
            }
        }

        self.own_reply.d.next = self.no_reply.val();
        match self.state.q.val() {
            Lookup::Idle => {
                self.asking.d.next = false;
                self.fetching.d.next = false;
                self.failed.d.next = false;
                if self.channel_burst.val().valid {
                    self.state.d.next = Lookup::Compared;
                }
            }
            Lookup::Compared => {
                if !self.held.q.val().enabled
                    | (self.known.q.val() & self.same_page.q.val() & !self.too_far.q.val())
                {
                    self.asking.d.next = true;
                    self.state.d.next = Lookup::Pass;
                } else if !self.in_flight.val() {
                    self.known.d.next = false;
                    self.not_page.d.next = !self.channel_burst.val().address.get_bits::<12>(10);
                    self.fetching.d.next = true;
                    self.state.d.next = Lookup::Refuse;
                    if !self.too_far.q.val() {
                        self.asking.d.next = true;
                        self.state.d.next = Lookup::Fetch;
                    }
                }
            }
            Lookup::Fetch => {
                if self.reply.val().accept {
                    self.asking.d.next = false;
                    self.state.d.next = Lookup::Await;
                }
            }
            Lookup::Await => {
                if self.reply.val().done {
                    self.state.d.next = Lookup::Judge;
                }
            }
            Lookup::Judge => {
                self.state.d.next = Lookup::Refuse;
                if self.known.q.val() & !self.failed.q.val() {
                    self.state.d.next = Lookup::Idle;
                }
            }
            Lookup::Pass => {
                if self.reply.val().accept {
                    self.asking.d.next = false;
                    self.state.d.next = Lookup::Idle;
                }
            }
            Lookup::Refuse => {
                self.known.d.next = false;
                self.own_reply.d.next.accept = true;
                self.state.d.next = Lookup::Refused;
            }
            Lookup::Refused => {
                self.own_reply.d.next.done = true;
                self.own_reply.d.next.error = self.failed.q.val();
                self.own_reply.d.next.unmapped = !self.failed.q.val();
                self.state.d.next = Lookup::Idle;
            }
        }
        if self.load.val() {
            self.held.d.next = self.mapping.val();
            self.known.d.next = false;
        }
        if self.reset.val() {
            self.state.d.next = Lookup::Idle;
            self.asking.d.next = false;
        }

        self.burst.next = self.channel_burst.val();
        self.burst.next.valid = self.asking.q.val();
        self.burst.next.address = (bits_as::<30>(self.top.val()) << 22)
            | (bits_as::<30>(self.frame.q.val()) << 10)
            | (self.channel_burst.val().address & 0x3FF);
        self.channel_reply.next = self.reply.val();
        if self.fetching.q.val() {
            self.burst.next.write = false;
            self.burst.next.address =
                self.held.q.val().address | bits_as::<30>(!self.not_page.q.val());
            self.burst.next.length = 0.into();
            self.channel_reply.next = self.own_reply.q.val();
        }
    }
}
