//! The buffer between the channel and the logic that parts or joins planes.

use lartvio_primitives::documented::*;

/// Two of the longest bursts.
pub const RING_WORDS: u32 = 512;

/// A FIFO on one clock. Its users reckon from the counts, and see a word three clocks after its `push`.
#[derive(LogicBlock, Default)]
pub struct Ring {
    pub clock: Signal<In, Clock>,
    pub clear: Signal<In, Bit>,
    pub push: Signal<In, Bit>,
    pub data_in: Signal<In, Bits<32>>,
    pub pop: Signal<In, Bit>,
    pub data_out: Signal<Out, Bits<32>>,
    pub pushed: Signal<Out, Pointer>,
    pub popped: Signal<Out, Pointer>,
    /// Where both counts begin: a multiple of its length.
    first: Param<Pointer>,
    ram: Ram,
    pushes: Reg<Pointer>,
    pops: Reg<Pointer>,
    next_pops: Reg<Pointer>,
}

impl Ring {
    pub fn new(first: u32) -> Self {
        Self {
            first: param(first),
            ram: Ram::new(RING_WORDS.ilog2()),
            ..Default::default()
        }
    }
}

impl Logic for Ring {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module plane_ring");
        dff_setup!(self, clock, pushes, pops, next_pops);
        self.ram.w_clock.next = self.clock.val();
        self.ram.w_enable.next = self.push.val();
        self.ram.w_address.next = self.pushes.q.val();
        self.ram.w_data.next = self.data_in.val();
        if self.push.val() {
            self.pushes.d.next = self.pushes.q.val() + 1;
        }
        self.ram.r_clock.next = self.clock.val();
        self.ram.r_address.next = self.pops.q.val();
        if self.pop.val() {
            self.ram.r_address.next = self.next_pops.q.val();
            self.pops.d.next = self.next_pops.q.val();
            self.next_pops.d.next = self.next_pops.q.val() + 1;
        }
        if self.clear.val() {
            self.pushes.d.next = self.first.val();
            self.pops.d.next = self.first.val();
            self.next_pops.d.next = self.first.val() + 1;
        }
        self.data_out.next = self.ram.r_data.val();
        self.pushed.next = self.pushes.q.val();
        self.popped.next = self.pops.q.val();
    }
}

/// Says whether a FIFO has a word, or room for one, that is not yet spoken for.
///
/// It allows one on every clock while there are four, and otherwise one on every fourth.
#[derive(LogicBlock, Default)]
pub struct Gauge {
    pub clock: Signal<In, Clock>,
    /// For at least two clocks, with the FIFO's own reset.
    pub clear: Signal<In, Bit>,
    /// The other side's count.
    pub given: Signal<In, Pointer>,
    pub take: Signal<In, Bit>,
    pub may_take: Signal<Out, Bit>,
    pub is_empty: Signal<Out, Bit>,
    wrap: Param<Pointer>,
    first_credit: Param<Pointer>,
    /// `take`, one and two clocks ago.
    took: Reg<Bits<2>>,
    credit: Reg<Pointer>,
    level: Reg<Pointer>,
    allowed: Reg<Bit>,
    empty: Reg<Bit>,
}

impl Gauge {
    /// For a FIFO of `depth` words. `first_credit` plus `given` is what there is after `clear`.
    pub fn new(depth: u32, first_credit: u32) -> Self {
        Self {
            wrap: param(2 * depth - 1),
            first_credit: param(first_credit % (2 * depth)),
            ..Default::default()
        }
    }
}

impl Logic for Gauge {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module gauge");
        dff_setup!(self, clock, took, credit, level, allowed, empty);
        self.took.d.next = (self.took.q.val() << 1) | bits_as::<2>(self.take.val());
        if self.took.q.val().get_bit(0) {
            self.credit.d.next = self.credit.q.val() - 1;
        }
        self.level.d.next = (self.given.val() + self.credit.q.val()) & self.wrap.val();
        if self.clear.val() {
            self.credit.d.next = self.first_credit.val();
            self.level.d.next = 0.into();
        }
        self.allowed.d.next = (self.level.q.val() >> 2).any()
            | (self.level.q.val().get_bits::<2>(0).any()
                & !self.took.q.val().any()
                & !self.take.val());
        self.empty.d.next = !self.level.q.val().any() & !self.allowed.q.val();
        self.may_take.next = self.allowed.q.val();
        self.is_empty.next = self.empty.q.val();
    }
}
