//! The request interface between channels and memory ports.

use lartvio_primitives::prelude::*;
use lartvio_primitives::RegisterAccess;
use lartvio_regmap::Channel;

/// A byte address without its two low bits.
pub type WordAddress = Bits<30>;

/// A run of words inside one 1 KB row. Once `valid`, it stays unchanged until accepted.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Burst {
    pub valid: Bit,
    pub write: Bit,
    pub address: WordAddress,
    /// Words, less one. A write's are all at hand, and a read's all have room.
    pub length: Bits<8>,
}

/// What a port says to one requester. Each is high for one clock an event.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Reply {
    pub accept: Bit,
    /// `read_data` holds a word.
    pub word: Bit,
    /// A burst is over. It comes after the burst's `accept` and not before its last `word`.
    pub done: Bit,
    /// Memory refused the word or burst.
    pub error: Bit,
    /// The burst's page is not mapped, and nothing was moved.
    pub unmapped: Bit,
}

/// Which way a channel moves its words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Way {
    /// From memory.
    #[default]
    Read,
    /// To memory.
    Write,
    /// As each command says.
    Either,
}

/// What the arbiter and the port must know of a channel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ChannelUse {
    pub channel: Channel,
    pub way: Way,
    /// It has a page table, whose entries it reads.
    pub paged: bool,
}

impl ChannelUse {
    /// One of the nets between it and the arbiter.
    pub(crate) fn net<T: Default>(self, signal: &str) -> Linked<T> {
        let tag = self.channel.0 << 3 | (self.way as u32) << 1 | u32::from(self.paged);
        Linked::tagged(format!("{}_channel_{signal}", self.name()), tag)
    }

    pub(crate) fn name(self) -> String {
        self.channel.name().to_lowercase()
    }

    /// The channels that a block holds, at any depth, by rising number.
    pub fn all_in(block: &dyn Block) -> Vec<Self> {
        let ports = lartvio_verilog::linked_ports(block).into_iter();
        let requests =
            ports.filter(|port| port.drives && port.link.net.ends_with("_channel_burst_valid"));
        let mut all = Vec::from_iter(requests.map(|port| Self {
            channel: Channel(port.link.tag >> 3),
            way: [Way::Read, Way::Write, Way::Either][(port.link.tag >> 1 & 3) as usize],
            paged: port.link.tag & 1 == 1,
        }));
        all.sort_by_key(|one| one.channel);
        all
    }
}

/// A channel's place among those that a design has.
pub type Owner = Bits<4>;

/// The ports of a host bus: memory on one side, registers on the other. A real one also has
/// `pins`, and takes its clock and reset from them.
///
/// Its answers are not registered: the arbiter does that for each channel.
#[derive(LogicBlock, Default)]
pub struct MemoryPort {
    pub clock: Signal<Out, Clock>,
    pub reset: Signal<Out, Bit>,
    /// The bus clock is slow enough for two clocks a DRAM word.
    pub slow: Signal<In, Bit>,
    pub burst: Signal<In, Burst>,
    pub owner: Signal<In, Owner>,
    pub answers: Signal<Out, Answers>,
    pub write_data: Signal<In, Bits<32>>,
    /// It comes a clock after its `word`.
    pub read_data: Signal<Out, Bits<32>>,
    pub access: Signal<Out, RegisterAccess>,
    pub register_data: Signal<In, Bits<32>>,
}

impl Logic for MemoryPort {
    fn update(&mut self) {}
}

/// What a port says to the arbiter.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Answers {
    /// Of the burst that it is being shown.
    pub accept: Bit,
    /// It has used `write_data`, which it wants from `writer`.
    pub take: Bit,
    pub writer: Owner,
    /// As in a [`Reply`], for a burst of `reader`. A port that runs one burst at a time says all here.
    pub word: Bit,
    pub read_done: Bit,
    pub read_error: Bit,
    pub reader: Owner,
    /// The same for a write of `answered`.
    pub write_done: Bit,
    pub write_error: Bit,
    pub answered: Owner,
}
