//! Shares one memory port among all the channels.

use crate::burst::{Answers, Burst, ChannelUse, Owner, Reply, Way};
use lartvio_primitives::prelude::*;

/// One channel's place at the arbiter. It picks that channel's replies out of the port's answers.
#[derive(LogicBlock, Default)]
struct Tap {
    clock: Signal<In, Clock>,
    place: Signal<In, Owner>,
    turn: Signal<In, Owner>,
    answers: Signal<In, Answers>,
    burst: Signal<Out, Burst>,
    data: Signal<Out, Bits<32>>,

    /// To and from the channel.
    asked: Linked<Signal<In, Burst>>,
    write_data: Linked<Signal<In, Bits<32>>>,
    reply: Linked<Signal<Out, Reply>>,
    take: Linked<Signal<Out, Bit>>,

    writes: Param<Bit>,
    is_reader: Signal<Local, Bit>,
    is_answered: Signal<Local, Bit>,
    said: Reg<Reply>,
}

impl Logic for Tap {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module arbiter_tap");
        self.is_reader.next = self.answers.val().reader == self.place.val();
        self.is_answered.next =
            self.writes.val() & (self.answers.val().answered == self.place.val());
        self.said.d.next.accept = self.answers.val().accept & (self.turn.val() == self.place.val());
        self.said.d.next.word = self.answers.val().word & self.is_reader.val();
        self.said.d.next.done = (self.answers.val().read_done & self.is_reader.val())
            | (self.answers.val().write_done & self.is_answered.val());
        self.said.d.next.error = (self.answers.val().read_error & self.is_reader.val())
            | (self.answers.val().write_error & self.is_answered.val());
        self.reply.next = self.said.q.val();
        self.take.next = self.writes.val()
            & self.answers.val().take
            & (self.answers.val().writer == self.place.val());
        self.burst.next = self.asked.val();
        self.data.next = self.write_data.val();
    }
}

/// Shows the port each channel's request in turn, so none gets two bursts while another waits.
///
/// Every [`DmaChannel`](crate::DmaChannel) of the design is joined to it, wherever that stands.
#[derive(LogicBlock, Default)]
pub struct Arbiter {
    pub clock: Signal<In, Clock>,
    /// These are the [`MemoryPort`](crate::MemoryPort)'s.
    pub burst: Signal<Out, Burst>,
    pub owner: Signal<Out, Owner>,
    pub answers: Signal<In, Answers>,
    pub write_data: Signal<Out, Bits<32>>,
    pub read_data: Signal<In, Bits<32>>,

    to_channels: Linked<Signal<Out, Bits<32>>>,
    taps: Row<Tap>,
    last: Param<Owner>,
    /// The bits that a place needs.
    place_mask: Param<Owner>,
    /// One bit a place, for those that write after the first that does.
    later_writers: Param<Bits<16>>,
    first_writer: Param<Owner>,
    has_one_writer: Param<Bit>,
    to_taps: Signal<Local, Answers>,
    turn: Reg<Owner>,
    accepted: Reg<Bit>,
}

impl Arbiter {
    /// For these channels, of which there is at least one.
    pub fn new(channels: &[ChannelUse]) -> Self {
        let tap = |one: &ChannelUse| Tap {
            asked: one.net("burst"),
            write_data: one.net("write_data"),
            reply: one.net("reply"),
            take: one.net("take"),
            writes: Param::new(one.way != Way::Read),
            ..Default::default()
        };
        let mut writers = (0_u32..)
            .zip(channels)
            .filter(|(_, one)| one.way != Way::Read)
            .map(|(place, _)| place);
        let first_writer = writers.next().unwrap_or(0);
        let later_writers = writers.fold(0_u32, |all, place| all | 1 << place);
        Self {
            to_channels: Linked::to("memory_read_data"),
            taps: channels.iter().map(|one| (one.name(), tap(one))).collect(),
            last: param(channels.len() as u64 - 1),
            place_mask: param(channels.len().next_power_of_two() as u64 - 1),
            later_writers: param(later_writers),
            first_writer: param(first_writer),
            has_one_writer: Param::new(later_writers == 0),
            ..Default::default()
        }
    }
}

impl Logic for Arbiter {
    #[hdl_gen]
    fn update(&mut self) {
        self.to_taps.next = self.answers.val();
        self.to_taps.next.reader = self.answers.val().reader & self.place_mask.val();
        self.to_taps.next.answered = self.answers.val().answered & self.place_mask.val();
        self.to_taps.next.writer = self.answers.val().writer & self.place_mask.val();
        self.owner.next = self.turn.q.val() & self.place_mask.val();
        if self.has_one_writer.val() {
            self.to_taps.next.writer = self.first_writer.val();
            self.to_taps.next.answered = self.first_writer.val();
        }
        self.burst.next = self.taps[0].burst.val();
        self.write_data.next = 0.into();
        for n in 0..self.taps.len() {
            self.taps[n].place.next = n.to_bits();
            self.taps[n].turn.next = self.owner.val();
            self.taps[n].answers.next = self.to_taps.val();
            if (self.first_writer.val() == n.to_bits::<4>())
                | (self.later_writers.val().get_bit(n)
                    & (self.answers.val().writer == n.to_bits::<4>()))
            {
                self.write_data.next = self.taps[n].data.val();
            }
            if self.owner.val() == n.to_bits::<4>() {
                self.burst.next = self.taps[n].burst.val();
            }
        }
        self.to_channels.next = self.read_data.val();

        self.accepted.d.next = self.answers.val().accept;
        if self.accepted.q.val() | !self.burst.val().valid {
            self.turn.d.next = (self.turn.q.val() + 1) & self.place_mask.val();
            if self.owner.val() == self.last.val() {
                self.turn.d.next = 0.into();
            }
        }
    }
}
