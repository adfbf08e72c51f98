//! The bus side: address generators, channels, page tables, the arbiter and the memory ports.

mod address;
mod arbiter;
mod burst;
mod channel;
mod edo;
mod edo_timing;
mod sa1100;
pub mod sizing;
mod static_bank;

pub use address::{AddressGenerator, Geometry};
pub use arbiter::Arbiter;
pub use burst::{Burst, MemoryPort, RegisterAccess, Reply, WordAddress};
pub use channel::{Channel, ChannelFaults, ChannelOptions};
pub use edo::EdoMaster;
pub use edo_timing::EdoTiming;
pub use sa1100::Sa1100Port;
