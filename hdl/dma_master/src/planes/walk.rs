//! Gives a channel its field, a line of a plane at a time.

use super::order::{Kind, Order};
use crate::{DmaCommand, GeometryOf, WordAddress};
use lartvio_primitives::documented::*;

/// Where one plane lies in memory, in words.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
#[non_exhaustive]
pub struct Plane {
    pub start0: WordAddress,
    pub start1: WordAddress,
    /// The first word that must not be touched.
    pub limit: WordAddress,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Turn {
    Idle,
    /// Each plane goes to its field's first line.
    Open,
    /// The order moves on.
    Advance,
    Settle,
    Choose,
    /// The channel is moving the piece.
    Moving,
}

/// Holds the job in the channel's stead. A format without planes is one piece.
///
/// A line's address only rises, and stops at the last address, so none lies below its plane's start.
#[derive(LogicBlock, Default)]
pub struct Walk<const X: usize, const Y: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, DmaCommand>,
    /// The next job. With planes, `last_word` counts pairs of pixels.
    pub geometry: Signal<In, GeometryOf<X, Y>>,
    pub chroma: [Signal<In, Plane>; 2],
    pub chroma_stride: Signal<In, Bits<13>>,
    pub next_kind: Signal<In, Kind>,
    /// This job.
    pub kind: Signal<Out, Kind>,
    pub last_pair: Signal<Out, Bits<X>>,
    pub two_fields: Signal<Out, Bit>,
    /// High for one clock as a field of `lines` begins.
    pub opening: Signal<Out, Bit>,
    pub lines: Signal<Out, Bits<Y>>,
    pub idle: Signal<Out, Bit>,
    /// The field was cancelled, or has failed.
    pub stopped: Signal<Out, Bit>,
    /// To and from the channel, which is always told of field 0.
    pub piece: Signal<Out, GeometryOf<X, Y>>,
    pub start: Signal<Out, Bit>,
    pub channel_idle: Signal<In, Bit>,
    pub channel_failed: Signal<In, Bit>,
    address_mask: Param<WordAddress>,
    state: Reg<Turn>,
    job: Reg<GeometryOf<X, Y>>,
    held: [Reg<Plane>; 2],
    planes: [Signal<Local, Plane>; 3],
    plane: Signal<Local, Plane>,
    held_stride: Reg<Bits<13>>,
    held_kind: Reg<Kind>,
    second: Reg<Bit>,
    order: Order<Y>,
    /// Each plane's next line.
    line: [Reg<WordAddress>; 3],
    chosen: Reg<GeometryOf<X, Y>>,
    /// The line after the chosen one: its low 13 bits and the rest, each under its carry.
    after_low: Reg<Bits<14>>,
    after_high: Reg<Bits<18>>,
    after: Signal<Local, WordAddress>,
    /// Registered decisions.
    is_opening: Reg<Bit>,
    is_choosing: Reg<Bit>,
    stepping: Reg<Bits<3>>,
    starting: Reg<Bit>,
    stopping: Reg<Bit>,
}

impl<const X: usize, const Y: usize> Walk<X, Y> {
    pub fn new(write: bool, address_bits: u32) -> Self {
        Self {
            address_mask: param((1_u64 << (address_bits - 2)) - 1),
            order: Order::new(write),
            ..Default::default()
        }
    }
}

impl<const X: usize, const Y: usize> Logic for Walk<X, Y> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module plane_walk");
        dff_setup!(self, clock, state, job, held_stride, held_kind, second);
        dff_setup!(self, clock, chosen, after_low, after_high, is_opening);
        dff_setup!(self, clock, is_choosing, stepping, starting, stopping);
        clock!(self, clock, order);
        for n in 0..2 {
            self.held[n].clock.next = self.clock.val();
            if self.command.val().load {
                self.held[n].d.next = self.chroma[n].val();
            }
        }
        if self.command.val().load {
            self.job.d.next = self.geometry.val();
            self.held_stride.d.next = self.chroma_stride.val();
            self.held_kind.d.next = self.next_kind.val();
        }
        self.planes[0].next.start0 = self.job.q.val().start0;
        self.planes[0].next.start1 = self.job.q.val().start1;
        self.planes[0].next.limit = self.job.q.val().limit;
        self.planes[1].next = self.held[0].q.val();
        self.planes[2].next = self.held[1].q.val();
        self.lines.next = self.job.q.val().lines0;
        if self.second.q.val() {
            self.lines.next = self.job.q.val().lines1;
        }

        self.after_low.d.next = bits_as::<14>(self.chosen.q.val().start0.get_bits::<13>(0))
            + bits_as::<14>(self.chosen.q.val().stride);
        self.after_high.d.next = bits_as::<18>(self.chosen.q.val().start0 >> 13)
            + bits_as::<18>(self.after_low.q.val().get_bit(13));
        self.after.next = (bits_as::<30>(self.after_high.q.val()) << 13)
            | bits_as::<30>(self.after_low.q.val().get_bits::<13>(0));
        if (self.after_high.q.val() & (bits_as::<18>(self.address_mask.val() >> 13) + 1)).any() {
            self.after.next = self.address_mask.val();
        }
        for n in 0..3 {
            self.line[n].clock.next = self.clock.val();
            self.plane.next = self.planes[n].val();
            if self.is_opening.q.val() {
                self.line[n].d.next = self.plane.val().start0;
                if self.second.q.val() {
                    self.line[n].d.next = self.plane.val().start1;
                }
            } else if self.stepping.q.val().get_bit(n) {
                self.line[n].d.next = self.after.val() & self.address_mask.val();
            }
        }

        if self.is_choosing.q.val() {
            self.chosen.d.next.start0 = self.line[0].q.val();
            self.chosen.d.next.limit = self.planes[0].val().limit;
            self.chosen.d.next.stride = self.job.q.val().stride;
            self.chosen.d.next.last_word = self.job.q.val().last_word;
            self.chosen.d.next.lines0 = self.lines.val();
            if self.held_kind.q.val().planar {
                self.chosen.d.next.last_word = self.job.q.val().last_word >> 1;
                self.chosen.d.next.lines0 = 1.into();
            }
            if !self.order.plane.val().get_bit(0) {
                self.chosen.d.next.start0 = self.line[2].q.val();
                self.chosen.d.next.limit = self.planes[2].val().limit;
                if self.order.plane.val().get_bit(1) {
                    self.chosen.d.next.start0 = self.line[1].q.val();
                    self.chosen.d.next.limit = self.planes[1].val().limit;
                }
                self.chosen.d.next.stride = self.held_stride.q.val();
                if !self.held_kind.q.val().interleaved {
                    self.chosen.d.next.last_word = self.job.q.val().last_word >> 2;
                }
            }
        }

        self.order.kind.next = self.held_kind.q.val();
        self.order.open.next = self.is_opening.q.val();
        self.order.lines.next = self.lines.val();
        self.order.advance.next = self.state.q.val() == Turn::Advance;
        self.is_opening.d.next = false;
        self.is_choosing.d.next = false;
        self.stepping.d.next = 0.into();
        self.starting.d.next = false;
        self.stopping.d.next =
            self.stopping.q.val() | self.command.val().cancel | self.channel_failed.val();
        match self.state.q.val() {
            Turn::Idle => {
                if self.command.val().start {
                    self.second.d.next = self.command.val().field;
                    self.stopping.d.next = self.command.val().cancel;
                    self.is_opening.d.next = true;
                    self.state.d.next = Turn::Open;
                }
            }
            Turn::Open => self.state.d.next = Turn::Settle,
            Turn::Advance => self.state.d.next = Turn::Settle,
            Turn::Settle => {
                self.is_choosing.d.next = true;
                self.state.d.next = Turn::Choose;
            }
            Turn::Choose => {
                self.state.d.next = Turn::Advance;
                if self.stopping.q.val() | self.order.over.val() {
                    self.state.d.next = Turn::Idle;
                } else if self.order.wanted.val() {
                    self.starting.d.next = true;
                    self.state.d.next = Turn::Moving;
                }
            }
            Turn::Moving => {
                if self.channel_idle.val() & !self.starting.q.val() {
                    self.state.d.next = Turn::Idle;
                    if self.held_kind.q.val().planar {
                        self.stepping.d.next = self.order.plane.val();
                        self.state.d.next = Turn::Advance;
                    }
                }
            }
            _ => self.state.d.next = Turn::Idle,
        }
        if self.reset.val() {
            self.state.d.next = Turn::Idle;
            self.starting.d.next = false;
            self.is_choosing.d.next = false;
        }

        self.kind.next = self.held_kind.q.val();
        self.last_pair.next = self.job.q.val().last_word;
        self.two_fields.next = self.job.q.val().lines1.any();
        self.opening.next = self.is_opening.q.val();
        self.idle.next = self.state.q.val() == Turn::Idle;
        self.stopped.next = self.stopping.q.val();
        self.piece.next = self.chosen.q.val();
        self.start.next = self.starting.q.val();
    }
}
