//! Planar formats. They pass the FIFO as YUYV, and are parted or joined between it and the channel.

mod join;
mod order;
mod part;
mod ring;
mod steps;
mod walk;

pub use walk::Plane;

use crate::{ChannelFaults, ChannelOptions, DmaCommand, GeometryOf};
use join::Joiner;
use lartvio_primitives::documented::*;
use lartvio_regmap::Format;
use part::{Parter, Shuffle};
use ring::{Gauge, Ring, RING_WORDS};
use steps::Steps;
use walk::Walk;

/// Stands between a side and its [`DmaOf`](crate::DmaOf), which must not copy the job. To the side
/// it has that block's contract. A pair of pixels takes two clocks, and a packed format none.
#[derive(LogicBlock, Default)]
#[non_exhaustive]
pub struct PlanesOf<const X: usize, const Y: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, DmaCommand>,
    /// The next job. With planes, `last_word` counts pairs of pixels.
    pub format: Signal<In, Bits<4>>,
    pub geometry: Signal<In, GeometryOf<X, Y>>,
    pub chroma: [Signal<In, Plane>; 2],
    pub chroma_stride: Signal<In, Bits<13>>,
    pub idle: Signal<Out, Bit>,
    pub waiting: Signal<Out, Bit>,
    pub two_fields: Signal<Out, Bit>,
    /// The FIFO's side on this clock.
    pub fifo_reset: Signal<In, Bit>,
    pub fifo_count: Signal<In, Pointer>,
    /// Words that come: from the FIFO for a write, and from memory for a read.
    pub word_in: Signal<In, Bits<32>>,
    pub word_out: Signal<Out, Bits<32>>,
    /// Memory has taken or given a word, and the FIFO must give or take one.
    pub memory_moves: Signal<In, Bit>,
    pub fifo_moves: Signal<Out, Bit>,
    /// To and from the channel.
    pub channel_command: Signal<Out, DmaCommand>,
    pub channel_geometry: Signal<Out, GeometryOf<X, Y>>,
    pub channel_fifo_reset: Signal<Out, Bit>,
    pub channel_fifo_count: Signal<Out, Pointer>,
    pub channel_idle: Signal<In, Bit>,
    pub channel_waiting: Signal<In, Bit>,
    pub channel_faults: Signal<In, ChannelFaults>,
    write: Param<Bit>,
    /// One bit a format code each.
    planar_formats: Param<Bits<16>>,
    halved_formats: Param<Bits<16>>,
    interleaved_formats: Param<Bits<16>>,
    walk: Walk<X, Y>,
    steps: Steps<X, Y>,
    shuffle: Slot<Shuffle>,
    ring: Ring,
    /// The words that the shuffle has to take, and its room.
    supply: Gauge,
    room: Gauge,
    quiet: Reg<Bit>,
    /// A field that was given up may have left words in the ring.
    clearing: Reg<Bit>,
    count: Reg<Pointer>,
}

impl<const X: usize, const Y: usize> PlanesOf<X, Y> {
    /// For the planar ones among `formats`, and lines of up to `width` pixels.
    pub fn new(options: ChannelOptions, formats: &[Format], width: u32) -> Self {
        let mask = |holds: fn(Format) -> bool| {
            let chosen = formats.iter().filter(|format| holds(**format));
            param(chosen.fold(0_u32, |mask, format| mask | 1 << format.code()))
        };
        let (write, depth) = (options.write, options.fifo_depth);
        let quad_bits = width.div_ceil(4).next_power_of_two().ilog2().max(8);
        // A read channel counts on a whole FIFO of room, so the ring's counts begin that much too low.
        let first = match write {
            true => 0,
            false => RING_WORDS.wrapping_sub(depth) % (2 * Fifo::MAX_DEPTH),
        };
        let (supply, room, shuffle) = match write {
            true => (
                Gauge::new(depth, 0),
                Gauge::new(RING_WORDS, RING_WORDS),
                Slot::with(Parter::new(quad_bits)),
            ),
            false => (
                Gauge::new(RING_WORDS, first.wrapping_neg()),
                Gauge::new(depth, depth),
                Slot::with(Joiner::new(quad_bits)),
            ),
        };
        Self {
            write: Param::new(write),
            planar_formats: mask(Format::is_planar),
            halved_formats: mask(|format| format.chroma_lines() == 2),
            interleaved_formats: mask(|format| format.chroma_planes() == 1),
            walk: Walk::new(write, options.address_bits),
            steps: Steps::new(write),
            ring: Ring::new(first),
            shuffle,
            supply,
            room,
            ..Default::default()
        }
    }
}

impl<const X: usize, const Y: usize> Logic for PlanesOf<X, Y> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module planes");
        dff_setup!(self, clock, quiet, clearing, count);
        clock!(self, clock, walk, steps, shuffle, ring, supply, room);
        self.walk.reset.next = self.reset.val();
        self.walk.command.next = self.command.val();
        self.walk.geometry.next = self.geometry.val();
        self.walk.chroma[0].next = self.chroma[0].val();
        self.walk.chroma[1].next = self.chroma[1].val();
        self.walk.chroma_stride.next = self.chroma_stride.val();
        self.walk.next_kind.next.planar =
            self.planar_formats.val().get_bit(self.format.val().index());
        self.walk.next_kind.next.halved =
            self.halved_formats.val().get_bit(self.format.val().index());
        self.walk.next_kind.next.interleaved = self
            .interleaved_formats
            .val()
            .get_bit(self.format.val().index());
        self.walk.channel_idle.next = self.channel_idle.val();
        self.walk.channel_failed.next = self.channel_faults.val().limit
            | self.channel_faults.val().memory
            | self.channel_faults.val().page;
        self.channel_command.next = self.command.val();
        self.channel_command.next.start = self.walk.start.val();
        self.channel_command.next.field = false;
        self.channel_geometry.next = self.walk.piece.val();
        self.two_fields.next = self.walk.two_fields.val();
        self.quiet.d.next = self.walk.idle.val()
            & self.steps.idle.val()
            & self.channel_idle.val()
            & !self.command.val().start;
        self.idle.next = self.quiet.q.val();

        self.steps.cancel.next = self.reset.val() | self.walk.stopped.val();
        self.steps.kind.next = self.walk.kind.val();
        self.steps.last_pair.next = self.walk.last_pair.val();
        self.steps.open.next = self.walk.opening.val();
        self.steps.lines.next = self.walk.lines.val();
        self.shuffle.kind.next = self.walk.kind.val();
        self.shuffle.plane.next = self.steps.plane.val();
        self.shuffle.odd.next = self.steps.odd.val();
        self.shuffle.due.next = self.steps.due.val();
        for n in 0..4 {
            self.shuffle.steps[n].next = self.steps.steps[n].val();
        }
        self.steps.go.next = self.steps.due.val().valid
            & (self.supply.may_take.val() | !self.shuffle.takes.val())
            & (self.room.may_take.val() | !self.shuffle.gives.val());
        self.supply.take.next = self.steps.go.val() & self.shuffle.takes.val();
        self.room.take.next = self.steps.go.val() & self.shuffle.gives.val();

        self.clearing.d.next = self.quiet.q.val();
        self.ring.clear.next = self.clearing.q.val();
        if self.write.val() {
            self.supply.clear.next = self.fifo_reset.val();
            self.supply.given.next = self.fifo_count.val();
            self.shuffle.word_in.next = self.word_in.val();
            self.fifo_moves.next = self.shuffle.pop.val();
            self.room.clear.next = self.clearing.q.val();
            self.room.given.next = self.ring.popped.val();
            self.ring.push.next = self.shuffle.push.val();
            self.ring.data_in.next = self.shuffle.word_out.val();
            self.ring.pop.next = self.memory_moves.val();
            self.word_out.next = self.ring.data_out.val();
            self.count.d.next = self.ring.pushed.val();
        } else {
            self.ring.push.next = self.memory_moves.val();
            self.ring.data_in.next = self.word_in.val();
            self.ring.pop.next = self.shuffle.pop.val();
            self.supply.clear.next = self.clearing.q.val();
            self.supply.given.next = self.ring.pushed.val();
            self.shuffle.word_in.next = self.ring.data_out.val();
            self.room.clear.next = self.fifo_reset.val();
            self.room.given.next = self.fifo_count.val();
            self.fifo_moves.next = self.shuffle.push.val();
            self.word_out.next = self.shuffle.word_out.val();
            self.count.d.next = self.ring.popped.val();
        }
        self.channel_fifo_reset.next = self.clearing.q.val();
        self.waiting.next = self.channel_waiting.val()
            & self.steps.due.val().valid
            & self.shuffle.takes.val()
            & self.supply.is_empty.val();
        if !self.walk.kind.val().planar {
            self.fifo_moves.next = self.memory_moves.val();
            self.word_out.next = self.word_in.val();
            self.count.d.next = self.fifo_count.val();
            self.channel_fifo_reset.next = self.fifo_reset.val();
            self.waiting.next = self.channel_waiting.val();
        }
        self.channel_fifo_count.next = self.count.q.val();
    }
}
