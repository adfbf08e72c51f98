//! AXI4 for memory, and AXI4-Lite for the registers.

mod lite;
mod reader;
mod writer;

use crate::{Burst, RegisterAccess, Reply};
use lartvio_primitives::documented::*;
use lite::AxiLite;
use reader::AxiReader;
use writer::AxiWriter;

/// Four bytes a beat, rising addresses, and normal, bufferable, modifiable memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Attributes {
    size: Bits<3>,
    burst: Bits<2>,
    cache: Bits<4>,
}

fn attributes() -> Param<Attributes> {
    Param::new(Attributes {
        size: bits(2),
        burst: bits(1),
        cache: bits(3),
    })
}

#[derive(LogicInterface, Default)]
pub struct Pins {
    /// The bus clock.
    aclk: Signal<In, Clock>,
    /// Synchronous. It cuts bursts short, so reset the interconnect with it.
    aresetn: Signal<In, Bit>,
}

/// A [`MemoryPort`](crate::MemoryPort) for an AXI system. Reads and writes run side by side.
#[derive(LogicBlock, Default)]
pub struct AxiPort {
    pub pins: Pins,
    pub clock: Signal<Out, Clock>,
    pub reset: Signal<Out, Bit>,
    pub slow: Signal<In, Bit>,
    pub burst: Signal<In, Burst>,
    pub owner: Signal<In, Bit>,
    pub capture_reply: Signal<Out, Reply>,
    pub display_reply: Signal<Out, Reply>,
    pub write_data: Signal<In, Bits<32>>,
    pub take: Signal<Out, Bit>,
    pub read_data: Signal<Out, Bits<32>>,
    pub access: Signal<Out, RegisterAccess>,
    pub register_data: Signal<In, Bits<32>>,
    /// `aresetn`, stretched until the channels have dropped their requests.
    resetting: Reg<Bits<4>>,
    writer: AxiWriter,
    reader: AxiReader,
    lite: AxiLite,
}

impl AxiPort {
    /// With its pins under AXI's standard names.
    pub fn new() -> Self {
        Self {
            writer: AxiWriter::new(),
            reader: AxiReader::new(),
            ..Default::default()
        }
    }
}

impl Logic for AxiPort {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module axi_port");
        self.clock.next = self.pins.aclk.val();
        dff_setup!(self, clock, resetting);
        clock!(self, clock, writer, reader, lite);
        self.resetting.d.next = self.resetting.q.val() >> 1;
        if !self.pins.aresetn.val() {
            self.resetting.d.next = 0b1111.into();
        }
        self.reset.next = self.resetting.q.val().get_bit(0);

        self.writer.reset.next = !self.pins.aresetn.val() | self.reset.val();
        self.writer.burst.next = self.burst.val();
        self.writer.data.next = self.write_data.val();
        self.take.next = self.writer.take.val();

        self.reader.reset.next = !self.pins.aresetn.val() | self.reset.val();
        self.reader.burst.next = self.burst.val();
        self.reader.owner.next = self.owner.val();
        self.read_data.next = self.reader.data.val();
        self.display_reply.next = self.reader.display_reply.val();
        // Capture reads its page table only when it has no write in flight.
        self.capture_reply.next = self.reader.capture_reply.val();
        self.capture_reply.next.accept =
            self.reader.capture_reply.val().accept | self.writer.reply.val().accept;
        self.capture_reply.next.done =
            self.reader.capture_reply.val().done | self.writer.reply.val().done;
        self.capture_reply.next.error =
            self.reader.capture_reply.val().error | self.writer.reply.val().error;

        self.lite.reset.next = !self.pins.aresetn.val();
        self.lite.hold_off.next = self.reset.val();
        self.lite.register_data.next = self.register_data.val();
        self.access.next = self.lite.access.val();
    }
}
