//! Planar formats. They pass the FIFO as YUYV, and each plane has a ring between that and its own channel.

mod merge;
mod split;
mod step;

use crate::beat::WordFilter;
use crate::burst::Way;
use crate::credit::Credit;
use crate::requester::{ChannelOptions, DmaCommand};
use lartvio_primitives::prelude::*;
use lartvio_regmap::Format;
use merge::Merger;
use split::Splitter;
use step::{Shuffle, Step};

/// Stands between a side's FIFO and its three channels. A pair of pixels takes two clocks, and a
/// packed format passes straight to the first channel. It counts pairs in `X` bits.
#[derive(LogicBlock, Default)]
pub struct Planes<const X: usize> {
    pub clock: Signal<In, Clock>,
    pub command: Signal<In, DmaCommand>,
    /// Of the next job.
    pub format: Signal<In, Bits<4>>,
    pub last_pair: Signal<In, Bits<X>>,
    /// As one channel would say them.
    pub idle: Signal<Out, Bit>,
    pub waiting: Signal<Out, Bit>,

    /// The FIFO's side on this clock.
    pub fifo_reset: Signal<In, Bit>,
    pub fifo_count: Signal<In, Pointer>,
    pub from_fifo: Signal<In, Bits<32>>,
    pub to_fifo: Signal<Out, Bits<32>>,
    pub fifo_moves: Signal<Out, Bit>,

    /// To and from the channels.
    pub commands: [Signal<Out, DmaCommand>; 3],
    pub counts: [Signal<Out, Pointer>; 3],
    pub words: [Signal<Out, Bits<32>>; 3],
    pub from_memory: Signal<In, Bits<32>>,
    pub channel_moves: [Signal<In, Bit>; 3],
    pub channel_idle: [Signal<In, Bit>; 3],
    pub channel_waiting: [Signal<In, Bit>; 3],

    is_on: Linked<Signal<Out, Bit>>,
    write: Param<Bit>,
    /// One bit a format code each.
    planar_formats: Param<Bits<16>>,
    halved_formats: Param<Bits<16>>,
    interleaved_formats: Param<Bits<16>>,
    /// This job's.
    planar: Reg<Bit>,
    halved: Reg<Bit>,
    job_last_pair: Reg<Bits<10>>,

    /// `load`, a clock ago.
    opening: Reg<Bit>,
    step: Reg<Step>,
    /// One bit a plane each: it has a channel in this job, a sample in this step, and a word that begins with that.
    used: Signal<Local, Bits<3>>,
    sampled: Signal<Local, Bits<3>>,
    begins_word: Reg<Bits<3>>,
    next_chroma: Signal<Local, Bit>,
    /// A ring lacks a word that is needed, or room for it; and that its channel will never change that.
    blocked: Signal<Local, Bit>,
    dry: Signal<Local, Bit>,
    all_idle: Signal<Local, Bit>,
    none_moving: Signal<Local, Bit>,
    to_channel: Signal<Local, DmaCommand>,
    shuffle: Slot<Shuffle>,
    rings: [Ring; 3],
    ring_credits: [Credit; 3],
    fifo_credit: Credit,
    first_count: Reg<Pointer>,
    /// A step was taken, or a read was dry, in each of the last eight clocks. By then all counts have caught up.
    history: Reg<Bits<8>>,
    reading: Reg<Bit>,
    /// A read has ended, and any channel that still has lines must give them up.
    stopping: Reg<Bit>,
    quiet: Reg<Bit>,
    stalled: Reg<Bit>,
}

impl<const X: usize> Planes<X> {
    /// A line of Y, or the longest burst twice.
    pub const RING_WORDS: u32 = if X > 10 { 512 } else { 256 };

    /// For the planar ones among `formats`.
    pub fn new(options: ChannelOptions, formats: &[Format]) -> Self {
        let mask = |holds: fn(Format) -> bool| {
            param(Format::mask(
                formats.iter().copied().filter(|format| holds(*format)),
            ))
        };
        let (write, depth, ring) = (
            options.way == Way::Write,
            options.fifo_depth,
            Self::RING_WORDS,
        );
        // The first channel counts on a whole FIFO of room to read into, so its ring's counts begin that much too low.
        let first = [
            u32::from(!write) * (ring.wrapping_sub(depth) % (2 * Fifo::MAX_DEPTH)),
            0,
            0,
        ];
        let pair_bits = (2 * ring).ilog2();
        Self {
            is_on: WordFilter::Planes.is_on(options.channel),
            write: Param::new(write),
            planar_formats: mask(Format::is_planar),
            halved_formats: mask(|format| format.chroma_lines() == 2),
            interleaved_formats: mask(|format| format.chroma_planes() == 1),
            shuffle: match write {
                true => Slot::with(Splitter::new(pair_bits)),
                false => Slot::with(Merger::new(pair_bits)),
            },
            rings: first.map(|first| Ring::new(ring, first)),
            ring_credits: first
                .map(|first| Credit::new(ring, if write { ring } else { first.wrapping_neg() })),
            fifo_credit: Credit::new(depth, if write { 0 } else { depth }),
            ..Default::default()
        }
    }
}

impl<const X: usize> Logic for Planes<X> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module planes");
        if self.command.val().load {
            self.planar.d.next = self.planar_formats.val().get_bit(self.format.val().index());
            self.halved.d.next = self.halved_formats.val().get_bit(self.format.val().index());
            self.step.d.next.interleaved = self
                .interleaved_formats
                .val()
                .get_bit(self.format.val().index());
            self.job_last_pair.d.next = bits_as::<10>(self.last_pair.val());
        }
        self.is_on.next = self.planar.q.val();
        self.used.next = 1
            | (bits_as::<3>(self.planar.q.val()) << 1)
            | (bits_as::<3>(self.planar.q.val() & !self.step.q.val().interleaved) << 2);
        self.sampled.next = 1.into();
        if self.step.q.val().has_chroma {
            self.sampled.next = self.used.val();
        }

        // Chroma is written with the second of two lines that share it, and read with the first.
        self.next_chroma.next = !self.halved.q.val() | !self.step.q.val().has_chroma;
        self.step.d.next.shares_chroma = self.halved.q.val();
        self.step.d.next.is_last = self.step.q.val().pair == self.job_last_pair.q.val();
        self.shuffle.ends_word.next = 0.into();
        if self.step.q.val().is_last | self.step.q.val().pair.get_bits::<2>(0).all() {
            self.shuffle.ends_word.next = self.sampled.val();
        } else if self.step.q.val().pair.get_bit(0) {
            self.shuffle.ends_word.next =
                self.sampled.val() & (1 | (bits_as::<3>(self.step.q.val().interleaved) << 1));
        }
        if self.step.q.val().valid {
            self.step.d.next.pair = self.step.q.val().pair + 1;
            self.begins_word.d.next = self.shuffle.ends_word.val();
            if self.step.q.val().is_last {
                self.step.d.next.pair = 0.into();
                self.step.d.next.has_chroma = self.next_chroma.val();
                self.begins_word.d.next = 1.into();
                if self.next_chroma.val() {
                    self.begins_word.d.next = self.used.val();
                }
            }
        }
        // A kept frame's first field may be cancelled after any line.
        if self.fifo_reset.val() | self.command.val().cancel | self.opening.q.val() {
            self.step.d.next.pair = 0.into();
            self.step.d.next.has_chroma = !(self.halved.q.val() & self.write.val());
            self.begins_word.d.next = self.used.val();
            if self.halved.q.val() & self.write.val() {
                self.begins_word.d.next = 1.into();
            }
        }
        self.opening.d.next = self.command.val().load;

        self.blocked.next = !self.fifo_credit.may_take.val();
        self.dry.next = false;
        self.all_idle.next = true;
        self.none_moving.next = true;
        self.to_channel.next = self.command.val();
        self.to_channel.next.cancel = self.command.val().cancel | self.stopping.q.val();
        for n in 0..3 {
            self.rings[n].clear.next = self.fifo_reset.val();
            self.ring_credits[n].clear.next = self.fifo_reset.val();
            self.ring_credits[n].take.next =
                self.step.q.val().valid & self.begins_word.q.val().get_bit(n);
            self.shuffle.from_rings[n].next = self.rings[n].data_out.val();
            self.words[n].next = self.rings[n].data_out.val();
            if self.write.val() {
                self.rings[n].push.next = self.shuffle.rings_move.val().get_bit(n);
                self.rings[n].data_in.next = self.shuffle.to_rings[n].val();
                self.rings[n].pop.next = self.channel_moves[n].val();
                self.ring_credits[n].given.next = self.rings[n].popped.val();
                self.counts[n].next = self.rings[n].pushed.val();
            } else {
                self.rings[n].push.next = self.channel_moves[n].val();
                self.rings[n].data_in.next = self.from_memory.val();
                self.rings[n].pop.next = self.shuffle.rings_move.val().get_bit(n);
                self.ring_credits[n].given.next = self.rings[n].pushed.val();
                self.counts[n].next = self.rings[n].popped.val();
            }
            self.blocked.next = self.blocked.val()
                | (self.begins_word.q.val().get_bit(n) & !self.ring_credits[n].may_take.val());
            self.dry.next = self.dry.val()
                | (self.begins_word.q.val().get_bit(n)
                    & self.ring_credits[n].is_empty.val()
                    & self.channel_idle[n].val());
            self.all_idle.next = self.all_idle.val() & self.channel_idle[n].val();
            self.none_moving.next = self.none_moving.val()
                & (self.channel_idle[n].val() | self.channel_waiting[n].val());
            self.to_channel.next.start = self.command.val().start & self.used.val().get_bit(n);
            self.commands[n].next = self.to_channel.val();
        }
        self.step.d.next.valid = self.planar.q.val()
            & !self.step.q.val().valid
            & !self.blocked.val()
            & !self.fifo_reset.val();
        self.fifo_credit.clear.next = self.fifo_reset.val();
        self.fifo_credit.given.next = self.fifo_count.val();
        self.fifo_credit.take.next = self.step.q.val().valid;
        self.shuffle.step.next = self.step.q.val();
        self.shuffle.from_fifo.next = self.from_fifo.val();

        self.to_fifo.next = self.shuffle.to_fifo.val();
        self.fifo_moves.next = self.shuffle.fifo_moves.val();
        self.first_count.d.next = self.counts[0].val();
        if !self.planar.q.val() {
            self.to_fifo.next = self.from_memory.val();
            self.fifo_moves.next = self.channel_moves[0].val();
            self.words[0].next = self.from_fifo.val();
            self.first_count.d.next = self.fifo_count.val();
        }
        self.counts[0].next = self.first_count.q.val();

        if self.write.val() {
            self.history.d.next =
                (self.history.q.val() << 1) | bits_as::<8>(self.step.q.val().valid);
        } else {
            self.history.d.next =
                (self.history.q.val() << 1) | bits_as::<8>(self.dry.val() & self.reading.q.val());
            self.reading.d.next = (self.reading.q.val()
                | (self.command.val().start & self.planar.q.val()))
                & !self.stopping.q.val()
                & !self.command.val().cancel
                & !self.fifo_reset.val();
            self.stopping.d.next =
                (self.stopping.q.val() | self.history.q.val().all()) & !self.fifo_reset.val();
        }
        self.quiet.d.next = self.all_idle.val() & !self.reading.q.val() & !self.command.val().start;
        self.idle.next = self.quiet.q.val();
        self.stalled.d.next =
            self.none_moving.val() & !self.all_idle.val() & !self.history.q.val().any();
        self.waiting.next = self.stalled.q.val();
    }
}
