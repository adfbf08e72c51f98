//! Tells a true lock from a false one.

use crate::flywheel::Sync;
use lartvio_primitives::prelude::*;

/// A subcarrier that is off by a multiple of the line rate, or in PAL of half that, has the same phase at every
/// burst. But it turns within each, by 1.7 degrees from one half to the other for each 7.8 kHz, and that moves V.
///
/// Two lines are summed, so that PAL's swing cancels. A turn of over a degree is a vote against the lock, and
/// 16 votes alike decide; noise never gives so many. A tape is not judged: its narrow band bends the burst's
/// phase, and its subcarrier is the recorder's own.
#[derive(LogicBlock, Default)]
pub struct FrequencyCheck {
    pub clock: Signal<In, Clock>,
    pub sync: Signal<In, Sync>,
    pub chroma: Signal<In, Bits<14>>,
    /// A [`BurstMeter`](super::burst::BurstMeter)'s.
    pub sums_v: Signal<In, Bit>,
    pub is_later: Signal<In, Bit>,
    pub done: Signal<In, Bit>,
    pub size: Signal<In, Bits<14>>,
    /// A [`BurstLock`](super::lock::BurstLock)'s.
    pub is_burst: Signal<In, Bit>,
    pub is_locked: Signal<In, Bit>,
    pub has_carrier: Signal<In, Bit>,
    pub is_false: Signal<Out, Bit>,
    /// High for one clock, each time that it decides so.
    pub retune: Signal<Out, Bit>,
    adder: AddWithCarry<14>,
    /// Half of V in the later halves, less that in the earlier ones.
    turn: Reg<Bits<14>>,
    amount: Signal<Local, Bits<13>>,
    has_first: Reg<Bit>,
    /// Bit 0 is a vote against, and bit 1 the way of its turn.
    vote: Signal<Local, Bits<2>>,
    last_vote: Reg<Bits<2>>,
    alike: Reg<Bits<4>>,
    verdict: Reg<Bit>,
    /// Fields for which a head switch still counts.
    tape_fields: Reg<Bits<2>>,
}

impl Logic for FrequencyCheck {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module frequency_check");
        self.adder.a.next = self.turn.q.val();
        self.adder.b.next = (self.chroma.val() >> 1) | (self.chroma.val() & 0x2000);
        if !self.is_later.val() {
            self.adder.b.next = !self.adder.b.val();
        }
        self.adder.carry.next = !self.is_later.val();
        if self.sums_v.val() {
            self.turn.d.next = self.adder.sum.val();
        }
        self.amount.next = bits_as::<13>(self.turn.q.val());
        if self.turn.q.val().get_bit(13) {
            self.amount.next = !self.amount.val();
        }
        self.vote.next = 0.into();
        if self.amount.val() > bits_as::<13>(self.size.val() >> 6) {
            self.vote.next = (bits_as::<2>(self.turn.q.val().get_bit(13)) << 1) | 1;
        }

        self.retune.next = false;
        if self.done.val() {
            self.has_first.d.next =
                self.is_burst.val() & self.is_locked.val() & !self.has_first.q.val();
            if self.has_first.q.val() | !self.is_burst.val() | !self.is_locked.val() {
                self.turn.d.next = 0.into();
            }
            if self.has_first.q.val() & self.is_burst.val() {
                self.last_vote.d.next = self.vote.val();
                self.alike.d.next = self.alike.q.val() + 1;
                if self.vote.val() != self.last_vote.q.val() {
                    self.alike.d.next = 1.into();
                } else if self.alike.q.val().all() {
                    self.verdict.d.next = self.vote.val().any();
                    self.retune.next = self.vote.val().any() & !self.tape_fields.q.val().any();
                }
            }
        }
        if self.sync.val().line & self.sync.val().stepped & self.is_locked.val() {
            self.tape_fields.d.next = 3.into();
        } else if self.sync.val().vertical & self.tape_fields.q.val().any() {
            self.tape_fields.d.next = self.tape_fields.q.val() - 1;
        }
        if self.tape_fields.q.val().any() | !self.has_carrier.val() {
            self.verdict.d.next = false;
        }
        self.is_false.next = self.verdict.q.val();
    }
}
