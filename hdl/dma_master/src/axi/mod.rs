//! AXI4 for memory, and AXI4-Lite for the registers.

mod attributes;
mod lanes;
mod lite;
mod owners;
mod reader;
mod writer;

use crate::beat::BeatOptions;
use crate::burst::{Answers, Burst, ChannelUse, Owner};
use lartvio_primitives::prelude::*;
use lartvio_primitives::RegisterAccess;
use lite::AxiLite;
use reader::AxiReader;
use writer::AxiWriter;

#[derive(LogicInterface, Default)]
pub struct Pins {
    /// The bus clock.
    aclk: Signal<In, Clock>,
    /// Synchronous. It cuts bursts short, so reset the interconnect with it.
    aresetn: Signal<In, Bit>,
}

/// A [`MemoryPort`](crate::MemoryPort) for an AXI system. Reads and writes run side by side.
#[derive(LogicBlock, Default)]
pub struct AxiPort<const W: usize, const S: usize> {
    pub pins: Pins,
    pub clock: Signal<Out, Clock>,
    pub reset: Signal<Out, Bit>,
    pub slow: Signal<In, Bit>,
    pub burst: Signal<In, Burst>,
    pub owner: Signal<In, Owner>,
    pub answers: Signal<Out, Answers>,
    pub write_data: Signal<In, Bits<32>>,
    pub read_data: Signal<Out, Bits<32>>,
    pub access: Signal<Out, RegisterAccess>,
    pub register_data: Signal<In, Bits<32>>,
    /// `aresetn`, stretched until the channels have dropped their requests.
    resetting: Reg<Bits<4>>,
    writer: AxiWriter<W, S>,
    reader: AxiReader<W>,
    lite: AxiLite,
}

/// For these channels, with its pins under AXI's standard names.
pub fn port(channels: &[ChannelUse], beats: BeatOptions) -> Box<dyn Block> {
    match beats.words {
        1 => Box::new(AxiPort::<32, 4>::new(channels, beats)),
        2 => Box::new(AxiPort::<64, 8>::new(channels, beats)),
        _ => Box::new(AxiPort::<128, 16>::new(channels, beats)),
    }
}

impl<const W: usize, const S: usize> AxiPort<W, S> {
    fn new(channels: &[ChannelUse], beats: BeatOptions) -> Self {
        Self {
            writer: AxiWriter::new(channels),
            reader: AxiReader::new(channels, beats),
            ..Default::default()
        }
    }
}

impl<const W: usize, const S: usize> Logic for AxiPort<W, S> {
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
        self.writer.owner.next = self.owner.val();

        self.reader.reset.next = !self.pins.aresetn.val() | self.reset.val();
        self.reader.burst.next = self.burst.val();
        self.reader.owner.next = self.owner.val();
        self.read_data.next = self.reader.data.val();
        self.answers.next = self.reader.answers.val();
        self.answers.next.accept =
            self.reader.answers.val().accept | self.writer.answers.val().accept;
        self.answers.next.take = self.writer.answers.val().take;
        self.answers.next.writer = self.writer.answers.val().writer;
        self.answers.next.write_done = self.writer.answers.val().write_done;
        self.answers.next.write_error = self.writer.answers.val().write_error;
        self.answers.next.answered = self.writer.answers.val().answered;

        self.lite.reset.next = !self.pins.aresetn.val();
        self.lite.hold_off.next = self.reset.val();
        self.lite.register_data.next = self.register_data.val();
        self.access.next = self.lite.access.val();
    }
}
