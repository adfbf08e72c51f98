//! The bus side: DMA channels with their page tables, planes, the arbiter and the memory ports.

mod address;
mod arbiter;
mod axi;
mod beat;
mod burst;
mod channel;
mod credit;
mod edo;
mod edo_timing;
mod frame;
mod latency;
mod page_table;
mod part;
mod planes;
mod registers;
mod requester;
mod sa1100;
pub mod sizing;
mod static_bank;

pub use address::{AddressGenerator, FieldGeometry};
pub use arbiter::Arbiter;
pub use beat::{capture_fifo, display_fifo, BeatOptions, WordFilter};
pub use burst::{Burst, ChannelUse, MemoryPort, Reply, Way, WordAddress};
pub use channel::DmaChannel;
pub use credit::Credit;
pub use edo_timing::EdoTiming;
pub use frame::FrameDma;
pub use latency::AxiSizing;
pub use part::MemoryPart;
pub use registers::ChannelRegisters;
pub use requester::{ChannelFaults, ChannelOptions, DmaCommand, Geometry};
