//! Where a burst's words lie on a bus of more than 32 bits.

use super::owners::OwnerQueue;
use crate::beat::{Lane, WholeBeats, READ_MORE, READ_WORDS, WRITE_MORE, WRITE_WORDS};
use crate::burst::{Burst, ChannelUse, Owner};
use lartvio_primitives::prelude::*;
use lartvio_regmap::Channel;

/// Turns a burst of words into AXI's: whole beats from an aligned address, or else narrow transfers of a word each.
#[derive(LogicBlock, Default)]
pub struct BurstShape {
    pub words: Signal<In, Burst>,
    pub owner: Signal<In, Owner>,
    pub beats: Signal<Out, Burst>,
    pub is_whole: Signal<Out, Bit>,
    /// Those of its first word and its last.
    pub first_lane: Signal<Out, Lane>,
    pub final_lane: Signal<Out, Lane>,
    whole_beats: WholeBeats,
    last_lane: Param<Lane>,
    lane_bits: Param<Bits<2>>,
    /// Its last word, from the start of its first beat. A burst stays within 256 words.
    reach: Signal<Local, Bits<8>>,
}

impl BurstShape {
    fn new(bits: usize, channel: Channel, channels: &[ChannelUse]) -> Self {
        Self {
            whole_beats: WholeBeats::new(channel, channels),
            last_lane: param(bits as u64 / 32 - 1),
            lane_bits: param((bits / 32).ilog2()),
            ..Default::default()
        }
    }
}

impl Logic for BurstShape {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module burst_shape");
        self.whole_beats.owner.next = self.owner.val();
        self.is_whole.next = self.whole_beats.is_whole.val();
        self.first_lane.next = bits_as::<2>(self.words.val().address) & self.last_lane.val();
        self.reach.next = self.words.val().length + bits_as::<8>(self.first_lane.val());
        self.final_lane.next = bits_as::<2>(self.reach.val()) & self.last_lane.val();
        self.beats.next = self.words.val();
        if self.is_whole.val() {
            self.beats.next.address =
                self.words.val().address & !bits_as::<30>(self.last_lane.val());
            self.beats.next.length = self.reach.val() >> self.lane_bits.val();
        }
    }
}

/// Puts words into their lanes, and strobes only those. `W` is the bus's bits, and `S` its bytes.
#[derive(LogicBlock, Default)]
pub struct WriteLanes<const W: usize, const S: usize> {
    pub clock: Signal<In, Clock>,
    pub burst: Signal<In, Burst>,
    pub owner: Signal<In, Owner>,
    pub beats: Signal<Out, Burst>,
    /// That burst is taken over; and it has whole beats.
    pub load: Signal<In, Bit>,
    pub is_whole: Signal<Out, Bit>,
    /// The next beat is taken; and it is the burst's last.
    pub step: Signal<In, Bit>,
    pub is_last: Signal<In, Bit>,
    /// From the arbiter.
    pub word: Signal<In, Bits<32>>,
    pub data: Signal<Out, Bits<W>>,
    pub strobes: Signal<Out, Bits<S>>,

    more: Linked<Signal<Out, Lane>>,
    words: Linked<Signal<In, Bits<W>>>,
    shape: BurstShape,
    last_lane: Param<Lane>,
    whole: Reg<Bit>,
    /// The next beat's first lane and its last; and the burst's last.
    lane: Reg<Lane>,
    top: Signal<Local, Lane>,
    final_lane: Reg<Lane>,
    from_lane: Signal<Local, Bits<16>>,
}

impl<const W: usize, const S: usize> WriteLanes<W, S> {
    pub fn new(channels: &[ChannelUse]) -> Self {
        Self {
            more: Linked::to(WRITE_MORE),
            words: Linked::to(WRITE_WORDS),
            shape: BurstShape::new(W, Channel::CAPTURE, channels),
            last_lane: param(W as u64 / 32 - 1),
            ..Default::default()
        }
    }
}

impl<const W: usize, const S: usize> Logic for WriteLanes<W, S> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module write_lanes");
        self.shape.words.next = self.burst.val();
        self.shape.owner.next = self.owner.val();
        self.beats.next = self.shape.beats.val();
        self.is_whole.next = self.whole.q.val();
        self.top.next = self.lane.q.val();
        if self.whole.q.val() & self.is_last.val() {
            self.top.next = self.final_lane.q.val();
        } else if self.whole.q.val() {
            self.top.next = self.last_lane.val();
        }
        self.more.next = (self.top.val() - self.lane.q.val()) & self.last_lane.val();
        self.data.next = (((self.words.val() >> 32) << 32) | bits_as::<W>(self.word.val()))
            << (bits_as::<7>(self.lane.q.val()) << 5);
        self.from_lane.next = bits::<16>(0xFFFF) << (bits_as::<4>(self.lane.q.val()) << 2);
        self.strobes.next = bits_as::<S>(
            self.from_lane.val() & !(bits::<16>(0xFFF0) << (bits_as::<4>(self.top.val()) << 2)),
        );
        if self.load.val() {
            self.whole.d.next = self.shape.is_whole.val();
            self.lane.d.next = self.shape.first_lane.val();
            self.final_lane.d.next = self.shape.final_lane.val();
        } else if self.step.val() {
            self.lane.d.next = (self.top.val() + 1) & self.last_lane.val();
        }
    }
}

/// Picks the words that were asked for out of each beat. Bursts with different IDs may be interleaved.
#[derive(LogicBlock, Default)]
pub struct ReadLanes<const W: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub burst: Signal<In, Burst>,
    pub owner: Signal<In, Owner>,
    pub beats: Signal<Out, Burst>,
    pub is_whole: Signal<Out, Bit>,
    /// By ID: that burst is accepted; and the oldest ends.
    pub push: [Signal<In, Bit>; 2],
    pub pop: [Signal<In, Bit>; 2],
    /// The R channel, and whose its beat is.
    pub valid: Signal<In, Bit>,
    pub id: Signal<In, Bit>,
    pub is_last: Signal<In, Bit>,
    pub data: Signal<In, Bits<W>>,
    pub reader: Signal<In, Owner>,
    /// The first of its words, a clock later.
    pub word: Signal<Out, Bits<32>>,

    more: Linked<Signal<Out, Lane>>,
    words: Linked<Signal<Out, Bits<W>>>,
    shape: BurstShape,
    whole_beats: WholeBeats,
    last_lane: Param<Lane>,
    /// By ID: each burst's last lane above its first; one has begun; and its next lane.
    ends: [OwnerQueue; 2],
    has_begun: [Reg<Bit>; 2],
    next_lane: [Reg<Lane>; 2],
    /// This beat's first lane and its last.
    lane: Signal<Local, Lane>,
    top: Signal<Local, Lane>,
    held_more: Reg<Lane>,
    held_words: Reg<Bits<W>>,
}

impl<const W: usize> ReadLanes<W> {
    /// `displays` are the channels, or none if the display takes no whole beats.
    pub fn new(displays: &[ChannelUse]) -> Self {
        Self {
            more: Linked::to(READ_MORE),
            words: Linked::to(READ_WORDS),
            shape: BurstShape::new(W, Channel::DISPLAY, displays),
            whole_beats: WholeBeats::new(Channel::DISPLAY, displays),
            last_lane: param(W as u64 / 32 - 1),
            ends: [(); 2].map(|()| OwnerQueue::of_any_values()),
            ..Default::default()
        }
    }
}

impl<const W: usize> Logic for ReadLanes<W> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module read_lanes");
        self.shape.words.next = self.burst.val();
        self.shape.owner.next = self.owner.val();
        self.beats.next = self.shape.beats.val();
        self.is_whole.next = self.shape.is_whole.val();
        self.whole_beats.owner.next = self.reader.val();
        self.lane.next = 0.into();
        self.top.next = self.last_lane.val();
        for n in 0..2 {
            self.ends[n].reset.next = self.reset.val();
            self.ends[n].push.next = self.push[n].val();
            self.ends[n].pop.next = self.pop[n].val();
            self.ends[n].owner.next = (bits_as::<4>(self.shape.final_lane.val()) << 2)
                | bits_as::<4>(self.shape.first_lane.val());
            if bits_as::<1>(self.id.val()) == n.to_bits::<1>() {
                self.lane.next = self.ends[n].oldest.val().get_bits::<2>(0);
                if self.has_begun[n].q.val() {
                    self.lane.next = self.next_lane[n].q.val();
                }
                if !self.whole_beats.is_whole.val() {
                    self.top.next = self.lane.val();
                } else if self.is_last.val() {
                    self.top.next = self.ends[n].oldest.val().get_bits::<2>(2);
                }
                if self.valid.val() {
                    self.has_begun[n].d.next = !self.is_last.val();
                    self.next_lane[n].d.next = (self.top.val() + 1) & self.last_lane.val();
                }
            }
            if self.reset.val() {
                self.has_begun[n].d.next = false;
            }
        }
        self.held_more.d.next = 0.into();
        if self.valid.val() {
            self.held_more.d.next = (self.top.val() - self.lane.val()) & self.last_lane.val();
        }
        self.held_words.d.next =
            self.data.val() >> (bits_as::<7>(self.lane.val() & self.last_lane.val()) << 5);
        self.more.next = self.held_more.q.val();
        self.words.next = self.held_words.q.val();
        self.word.next = bits_as::<32>(self.held_words.q.val());
    }
}
