//! The request interface between channels and memory ports.

use lartvio_primitives::documented::*;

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

/// The host's access to the register file.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct RegisterAccess {
    /// `index` is valid. Read data follows two clocks later.
    pub active: Bit,
    pub index: Bits<6>,
    /// High for one clock, at least one after `active` rose.
    pub write: Bit,
    pub data: Bits<32>,
}

/// The ports of a host bus: memory on one side, registers on the other. A real one also has
/// `pins`, and takes its clock and reset from them.
#[derive(LogicBlock, Default)]
pub struct MemoryPort {
    pub clock: Signal<Out, Clock>,
    pub reset: Signal<Out, Bit>,
    /// The bus clock is slow enough for two clocks a DRAM word.
    pub slow: Signal<In, Bit>,
    pub burst: Signal<In, Burst>,
    /// `burst` is the display's, not the capture's.
    pub owner: Signal<In, Bit>,
    pub capture_reply: Signal<Out, Reply>,
    pub display_reply: Signal<Out, Reply>,
    pub write_data: Signal<In, Bits<32>>,
    /// `write_data` has been used. Only capture's side of the port writes.
    pub take: Signal<Out, Bit>,
    pub read_data: Signal<Out, Bits<32>>,
    pub access: Signal<Out, RegisterAccess>,
    pub register_data: Signal<In, Bits<32>>,
}

impl Logic for MemoryPort {
    fn update(&mut self) {}
}
