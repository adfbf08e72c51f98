//! The bus side: address generators, channels, page tables, planes, the arbiter and the memory ports.

mod address;
mod arbiter;
mod axi;
mod burst;
mod channel;
mod dma;
mod edo;
mod edo_timing;
mod page_table;
mod planes;
mod sa1100;
mod shadow;
mod sharer;
pub mod sizing;
mod static_bank;

pub use address::{AddressGenerator, AddressGeneratorOf, FieldGeometry, FieldGeometryOf};
pub use arbiter::Arbiter;
pub use axi::AxiPort;
pub use burst::{Burst, MemoryPort, RegisterAccess, Reply, WordAddress};
pub use channel::{Channel, ChannelFaults, ChannelOf, ChannelOptions, Geometry, GeometryOf};
pub use dma::{Dma, DmaCommand, DmaOf};
pub use edo::EdoMaster;
pub use edo_timing::EdoTiming;
pub use page_table::{PageTable, Table};
pub use planes::{Plane, PlanesOf};
pub use sa1100::Sa1100Port;
pub use shadow::ShadowMover;
pub use sharer::Sharer;
