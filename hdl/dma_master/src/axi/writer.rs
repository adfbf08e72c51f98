//! AXI4's write channels.

use super::attributes::{attributes, Attributes};
use super::lanes::WriteLanes;
use super::owners::OwnerQueue;
use crate::burst::{Answers, Burst, ChannelUse, Owner, Way};
use lartvio_primitives::prelude::*;

/// Memory's write channels: INCR bursts of up to 256 words, within 1 KiB.
#[derive(LogicInterface, Default)]
pub struct Pins<const W: usize, const S: usize> {
    m_axi_awid: Signal<Out, Bit>,
    m_axi_awaddr: Signal<Out, Bits<32>>,
    m_axi_awlen: Signal<Out, Bits<8>>,
    m_axi_awsize: Signal<Out, Bits<3>>,
    m_axi_awburst: Signal<Out, Bits<2>>,
    m_axi_awlock: Signal<Out, Bit>,
    m_axi_awcache: Signal<Out, Bits<4>>,
    m_axi_awprot: Signal<Out, Bits<3>>,
    m_axi_awvalid: Signal<Out, Bit>,
    m_axi_awready: Signal<In, Bit>,
    m_axi_wdata: Signal<Out, Bits<W>>,
    m_axi_wstrb: Signal<Out, Bits<S>>,
    m_axi_wlast: Signal<Out, Bit>,
    m_axi_wvalid: Signal<Out, Bit>,
    m_axi_wready: Signal<In, Bit>,
    m_axi_bid: Signal<In, Bit>,
    m_axi_bresp: Signal<In, Bits<2>>,
    m_axi_bvalid: Signal<In, Bit>,
    m_axi_bready: Signal<Out, Bit>,
}

/// Sends one burst's data at a time, without a pause of its own; responses may lag behind.
/// A burst is `done` only with its response. `W` is the bus's bits, and `S` its bytes.
#[derive(LogicBlock, Default)]
pub struct AxiWriter<const W: usize, const S: usize> {
    pub pins: Pins<W, S>,
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub burst: Signal<In, Burst>,
    pub owner: Signal<In, Owner>,
    pub answers: Signal<Out, Answers>,
    pub data: Signal<In, Bits<32>>,

    attributes: Param<Attributes>,
    asked: Reg<Burst>,
    /// Neither the address nor any data is waiting.
    free: Reg<Bit>,
    /// Beats are still to be taken from the FIFO, and the complement of how many after the next.
    taking: Reg<Bit>,
    not_left: Reg<Bits<8>>,
    /// 1, but -1 during a load, for which iCE40's carry chain then needs no LUTs.
    left_step: Signal<Local, Bits<8>>,
    word: Reg<Bits<W>>,
    strobes: Reg<Bits<S>>,
    is_wide: Param<Bit>,
    lanes: Slot<WriteLanes<W, S>>,
    /// The burst that it is shown, in beats.
    beats: Signal<Local, Burst>,
    word_valid: Reg<Bit>,
    word_last: Reg<Bit>,
    giver: Reg<Owner>,
    owners: OwnerQueue,
    no_answers: Param<Answers>,
}

impl<const W: usize, const S: usize> AxiWriter<W, S> {
    pub fn new(channels: &[ChannelUse]) -> Self {
        Self {
            owners: OwnerQueue::new(channels, |one| one.way != Way::Read),
            attributes: attributes(W),
            is_wide: Param::new(W > 32),
            lanes: Slot::optional(W > 32, WriteLanes::<W, S>::new(channels)),
            ..Default::default()
        }
    }
}

impl<const W: usize, const S: usize> Logic for AxiWriter<W, S> {
    #[hdl_gen]
    fn update(&mut self) {
        self.answers.next = self.no_answers.val();
        self.left_step.next = 1.into();
        if self.free.q.val() {
            self.left_step.next = 0xFF.into();
        }
        if self.pins.m_axi_awready.val() {
            self.asked.d.next.valid = false;
        }
        self.answers.next.take =
            self.taking.q.val() & (!self.word_valid.q.val() | self.pins.m_axi_wready.val());
        if !self.word_valid.q.val() | self.pins.m_axi_wready.val() {
            self.word.d.next = bits_as::<W>(self.data.val());
            if self.is_wide.val() {
                self.word.d.next = self.lanes.data.val();
            }
            self.strobes.d.next = self.lanes.strobes.val();
            self.word_valid.d.next = self.taking.q.val();
            self.word_last.d.next = self.not_left.q.val().all();
            self.taking.d.next = self.taking.q.val() & !self.not_left.q.val().all();
            self.not_left.d.next = self.not_left.q.val() + self.left_step.val();
        }
        self.answers.next.accept = self.free.q.val()
            & self.burst.val().valid
            & self.burst.val().write
            & !self.owners.full.val();
        self.free.d.next =
            !self.asked.q.val().valid & !self.taking.q.val() & !self.word_valid.q.val();
        self.lanes.burst.next = self.burst.val();
        self.lanes.owner.next = self.owner.val();
        self.lanes.load.next = self.free.q.val();
        self.lanes.step.next = self.answers.val().take;
        self.lanes.is_last.next = self.not_left.q.val().all();
        self.lanes.word.next = self.data.val();
        self.beats.next = self.burst.val();
        if self.is_wide.val() {
            self.beats.next = self.lanes.beats.val();
        }
        if self.free.q.val() {
            self.asked.d.next = self.beats.val();
            self.not_left.d.next = !self.beats.val().length;
            self.giver.d.next = self.owner.val();
            self.asked.d.next.valid = self.answers.val().accept;
            self.taking.d.next = self.answers.val().accept;
            self.free.d.next = !self.answers.val().accept;
        }

        self.owners.reset.next = self.reset.val();
        self.owners.push.next = self.answers.val().accept;
        self.owners.owner.next = self.owner.val();
        self.owners.pop.next = self.pins.m_axi_bvalid.val();
        self.answers.next.writer = self.giver.q.val();
        self.answers.next.write_done = self.pins.m_axi_bvalid.val();
        self.answers.next.write_error =
            self.pins.m_axi_bvalid.val() & self.pins.m_axi_bresp.val().get_bit(1);
        self.answers.next.answered = self.owners.oldest.val();
        if self.reset.val() {
            self.asked.d.next.valid = false;
            self.taking.d.next = false;
            self.word_valid.d.next = false;
        }

        self.pins.m_axi_awvalid.next = self.asked.q.val().valid;
        self.pins.m_axi_awid.next = false;
        self.pins.m_axi_awaddr.next = bits_as::<32>(self.asked.q.val().address) << 2;
        self.pins.m_axi_awlen.next = self.asked.q.val().length;
        self.pins.m_axi_awsize.next = self.attributes.val().size;
        if self.lanes.is_whole.val() {
            self.pins.m_axi_awsize.next = self.attributes.val().whole_size;
        }
        self.pins.m_axi_awburst.next = self.attributes.val().burst;
        self.pins.m_axi_awcache.next = self.attributes.val().cache;
        self.pins.m_axi_awlock.next = false;
        self.pins.m_axi_awprot.next = 0.into();
        self.pins.m_axi_wvalid.next = self.word_valid.q.val();
        self.pins.m_axi_wdata.next = self.word.q.val();
        self.pins.m_axi_wlast.next = self.word_last.q.val();
        self.pins.m_axi_wstrb.next = 0b1111.into();
        if self.is_wide.val() {
            self.pins.m_axi_wstrb.next = self.strobes.q.val();
        }
        self.pins.m_axi_bready.next = true;
    }
}
