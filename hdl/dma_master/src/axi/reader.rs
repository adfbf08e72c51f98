//! AXI4's read channels.

use super::{attributes, Attributes};
use crate::{Burst, Reply};
use lartvio_primitives::documented::*;

/// Memory's read channels: INCR bursts of up to 256 words, within 1 KiB.
#[derive(LogicInterface, Default)]
pub struct Pins {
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
    m_axi_rdata: Signal<In, Bits<32>>,
    m_axi_rresp: Signal<In, Bits<2>>,
    m_axi_rlast: Signal<In, Bit>,
    m_axi_rvalid: Signal<In, Bit>,
    m_axi_rready: Signal<Out, Bit>,
}

/// Passes read bursts on, with ID 1 for the display's and 0 for capture's page table.
/// Every word has room by the time it is asked for, so RREADY is always high.
#[derive(LogicBlock, Default)]
pub struct AxiReader {
    pub pins: Pins,
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub burst: Signal<In, Burst>,
    pub owner: Signal<In, Bit>,
    pub capture_reply: Signal<Out, Reply>,
    pub display_reply: Signal<Out, Reply>,
    pub data: Signal<Out, Bits<32>>,
    attributes: Param<Attributes>,
    no_reply: Param<Reply>,
    asked: Reg<Burst>,
    asked_by: Reg<Bit>,
    word: Reg<Bits<32>>,
    arrival: Signal<Local, Reply>,
    to_capture: Reg<Reply>,
    to_display: Reg<Reply>,
}

impl AxiReader {
    pub fn new() -> Self {
        Self {
            attributes: attributes(),
            ..Default::default()
        }
    }
}

impl Logic for AxiReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, asked, asked_by, word, to_capture, to_display);
        self.word.d.next = self.pins.m_axi_rdata.val();
        self.arrival.next = self.no_reply.val();
        self.arrival.next.word =
            self.pins.m_axi_rvalid.val() & !self.pins.m_axi_rresp.val().get_bit(1);
        self.arrival.next.error =
            self.pins.m_axi_rvalid.val() & self.pins.m_axi_rresp.val().get_bit(1);
        self.arrival.next.done = self.pins.m_axi_rvalid.val() & self.pins.m_axi_rlast.val();
        self.to_capture.d.next = self.no_reply.val();
        self.to_display.d.next = self.no_reply.val();
        if self.pins.m_axi_rid.val() {
            self.to_display.d.next = self.arrival.val();
        } else {
            self.to_capture.d.next = self.arrival.val();
        }

        if !self.asked.q.val().valid {
            self.asked.d.next = self.burst.val();
            self.asked_by.d.next = self.owner.val();
            self.asked.d.next.valid = self.burst.val().valid & !self.burst.val().write;
            self.to_capture.d.next.accept =
                self.burst.val().valid & !self.burst.val().write & !self.owner.val();
            self.to_display.d.next.accept =
                self.burst.val().valid & !self.burst.val().write & self.owner.val();
        } else if self.pins.m_axi_arready.val() {
            self.asked.d.next.valid = false;
        }
        if self.reset.val() {
            self.asked.d.next.valid = false;
        }

        self.data.next = self.word.q.val();
        self.capture_reply.next = self.to_capture.q.val();
        self.display_reply.next = self.to_display.q.val();
        self.pins.m_axi_arvalid.next = self.asked.q.val().valid;
        self.pins.m_axi_arid.next = self.asked_by.q.val();
        self.pins.m_axi_araddr.next = bits_as::<32>(self.asked.q.val().address) << 2;
        self.pins.m_axi_arlen.next = self.asked.q.val().length;
        self.pins.m_axi_arsize.next = self.attributes.val().size;
        self.pins.m_axi_arburst.next = self.attributes.val().burst;
        self.pins.m_axi_arcache.next = self.attributes.val().cache;
        self.pins.m_axi_arlock.next = false;
        self.pins.m_axi_arprot.next = 0.into();
        self.pins.m_axi_rready.next = true;
    }
}
