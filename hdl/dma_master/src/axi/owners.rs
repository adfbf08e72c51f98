//! Whose burst memory will answer next.

use crate::burst::{ChannelUse, Owner};
use lartvio_primitives::prelude::*;

/// The owners of up to eight bursts in flight with one ID, which AXI answers in order. If only one
/// channel uses that ID, it costs nothing.
#[derive(LogicBlock, Default)]
pub struct OwnerQueue {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub push: Signal<In, Bit>,
    pub owner: Signal<In, Owner>,
    pub pop: Signal<In, Bit>,
    pub oldest: Signal<Out, Owner>,
    pub full: Signal<Out, Bit>,

    is_shared: Param<Bit>,
    only_owner: Param<Owner>,
    /// The oldest is first. An empty place follows `owner`.
    places: [Reg<Owner>; 8],
    /// One bit a place, filled from the bottom.
    filled: Reg<Bits<8>>,
}

impl OwnerQueue {
    /// For those of `channels` that use the ID.
    pub fn new(channels: &[ChannelUse], uses_it: fn(&ChannelUse) -> bool) -> Self {
        let mut places = (0_u32..).zip(channels).filter(|(_, one)| uses_it(one));
        Self {
            only_owner: param(places.next().map_or(0, |(place, _)| place)),
            is_shared: Param::new(places.next().is_some()),
            ..Default::default()
        }
    }

    /// For four other bits that go with each burst.
    pub fn of_any_values() -> Self {
        Self {
            is_shared: Param::new(true),
            ..Default::default()
        }
    }
}

impl Logic for OwnerQueue {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module owner_queue");
        self.oldest.next = self.only_owner.val();
        self.full.next = false;
        if self.is_shared.val() {
            for n in 0..8 {
                if self.pop.val() | !self.filled.q.val().get_bit(n) {
                    self.places[n].d.next = self.owner.val();
                }
            }
            for n in 0..7 {
                if self.pop.val() & self.filled.q.val().get_bit(n + 1) {
                    self.places[n].d.next = self.places[n + 1].q.val();
                }
            }
            if self.push.val() & !self.pop.val() {
                self.filled.d.next = (self.filled.q.val() << 1) | 1;
            } else if self.pop.val() & !self.push.val() {
                self.filled.d.next = self.filled.q.val() >> 1;
            }
            if self.reset.val() {
                self.filled.d.next = 0.into();
            }
            self.oldest.next = self.places[0].q.val();
            self.full.next = self.filled.q.val().get_bit(7);
        }
    }
}
