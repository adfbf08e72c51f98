//! AXI4's read channels.

use super::attributes::{attributes, Attributes};
use super::lanes::ReadLanes;
use super::owners::OwnerQueue;
use crate::beat::BeatOptions;
use crate::burst::{Answers, Burst, ChannelUse, Owner, Way};
use lartvio_primitives::prelude::*;

/// Memory's read channels: INCR bursts of up to 256 words, within 1 KiB.
#[derive(LogicInterface, Default)]
pub struct Pins<const W: usize> {
    m_axi_arid: Signal<Out, Bit>,
    m_axi_araddr: Signal<Out, Bits<32>>,
    m_axi_arlen: Signal<Out, Bits<8>>,
    m_axi_arsize: Signal<Out, Bits<3>>,
    m_axi_arburst: Signal<Out, Bits<2>>,
    m_axi_arlock: Signal<Out, Bit>,
    m_axi_arcache: Signal<Out, Bits<4>>,
    m_axi_arprot: Signal<Out, Bits<3>>,
    m_axi_arvalid: Signal<Out, Bit>,
    m_axi_arready: Signal<In, Bit>,
    m_axi_rid: Signal<In, Bit>,
    m_axi_rdata: Signal<In, Bits<W>>,
    m_axi_rresp: Signal<In, Bits<2>>,
    m_axi_rlast: Signal<In, Bit>,
    m_axi_rvalid: Signal<In, Bit>,
    m_axi_rready: Signal<Out, Bit>,
}

/// Passes read bursts on. A channel that writes has ID 0, so that its page table's entries need not
/// wait behind a picture, and the others have ID 1.
/// Every word has room by the time it is asked for, so RREADY is always high.
#[derive(LogicBlock, Default)]
pub struct AxiReader<const W: usize> {
    pub pins: Pins<W>,
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub burst: Signal<In, Burst>,
    pub owner: Signal<In, Owner>,
    pub answers: Signal<Out, Answers>,
    pub data: Signal<Out, Bits<32>>,

    attributes: Param<Attributes>,
    no_answers: Param<Answers>,
    /// One bit an owner.
    ids: Param<Bits<16>>,
    id: Signal<Local, Bit>,
    /// By ID.
    owners: [OwnerQueue; 2],
    asked: Reg<Burst>,
    asked_id: Reg<Bit>,
    asked_whole: Reg<Bit>,
    word: Reg<Bits<32>>,
    is_wide: Param<Bit>,
    lanes: Slot<ReadLanes<W>>,
}

impl<const W: usize> AxiReader<W> {
    pub fn new(channels: &[ChannelUse], beats: BeatOptions) -> Self {
        let displays = if beats.has_display_fifo {
            channels
        } else {
            &[]
        };
        Self {
            is_wide: Param::new(W > 32),
            lanes: Slot::optional(W > 32, ReadLanes::<W>::new(displays)),
            attributes: attributes(W),
            ids: Param::table(1, channels.iter().map(|one| (one.way == Way::Read).into())),
            owners: [
                OwnerQueue::new(channels, |one| {
                    one.way == Way::Either || (one.way == Way::Write && one.paged)
                }),
                OwnerQueue::new(channels, |one| one.way == Way::Read),
            ],
            ..Default::default()
        }
    }
}

impl<const W: usize> Logic for AxiReader<W> {
    #[hdl_gen]
    fn update(&mut self) {
        self.id.next = self.ids.val().get_bit(self.owner.val().index());
        self.answers.next = self.no_answers.val();
        self.answers.next.accept = !self.asked.q.val().valid
            & self.burst.val().valid
            & !self.burst.val().write
            & !self.owners[0].full.val()
            & !self.owners[1].full.val();
        if !self.asked.q.val().valid {
            self.asked.d.next = self.burst.val();
            if self.is_wide.val() {
                self.asked.d.next = self.lanes.beats.val();
            }
            self.asked_whole.d.next = self.lanes.is_whole.val();
            self.asked.d.next.valid = self.answers.val().accept;
            self.asked_id.d.next = self.id.val();
        } else if self.pins.m_axi_arready.val() {
            self.asked.d.next.valid = false;
        }
        if self.reset.val() {
            self.asked.d.next.valid = false;
        }

        self.word.d.next = bits_as::<32>(self.pins.m_axi_rdata.val());
        self.data.next = self.word.q.val();
        if self.is_wide.val() {
            self.data.next = self.lanes.word.val();
        }
        self.answers.next.word =
            self.pins.m_axi_rvalid.val() & !self.pins.m_axi_rresp.val().get_bit(1);
        self.answers.next.read_error =
            self.pins.m_axi_rvalid.val() & self.pins.m_axi_rresp.val().get_bit(1);
        self.answers.next.read_done = self.pins.m_axi_rvalid.val() & self.pins.m_axi_rlast.val();
        self.answers.next.reader = self.owners[0].oldest.val();
        if self.pins.m_axi_rid.val() {
            self.answers.next.reader = self.owners[1].oldest.val();
        }
        for n in 0..2 {
            self.owners[n].reset.next = self.reset.val();
            self.owners[n].owner.next = self.owner.val();
            self.owners[n].push.next =
                self.answers.val().accept & (bits_as::<1>(self.id.val()) == n.to_bits::<1>());
            self.owners[n].pop.next = self.answers.val().read_done
                & (bits_as::<1>(self.pins.m_axi_rid.val()) == n.to_bits::<1>());
            self.lanes.push[n].next = self.owners[n].push.val();
            self.lanes.pop[n].next = self.owners[n].pop.val();
        }
        self.lanes.reset.next = self.reset.val();
        self.lanes.burst.next = self.burst.val();
        self.lanes.owner.next = self.owner.val();
        self.lanes.valid.next = self.pins.m_axi_rvalid.val();
        self.lanes.id.next = self.pins.m_axi_rid.val();
        self.lanes.is_last.next = self.pins.m_axi_rlast.val();
        self.lanes.data.next = self.pins.m_axi_rdata.val();
        self.lanes.reader.next = self.answers.val().reader;

        self.pins.m_axi_arvalid.next = self.asked.q.val().valid;
        self.pins.m_axi_arid.next = self.asked_id.q.val();
        self.pins.m_axi_araddr.next = bits_as::<32>(self.asked.q.val().address) << 2;
        self.pins.m_axi_arlen.next = self.asked.q.val().length;
        self.pins.m_axi_arsize.next = self.attributes.val().size;
        if self.asked_whole.q.val() {
            self.pins.m_axi_arsize.next = self.attributes.val().whole_size;
        }
        self.pins.m_axi_arburst.next = self.attributes.val().burst;
        self.pins.m_axi_arcache.next = self.attributes.val().cache;
        self.pins.m_axi_arlock.next = false;
        self.pins.m_axi_arprot.next = 0.into();
        self.pins.m_axi_rready.next = true;
    }
}
