//! The lartvio video controller: the designs, their rules, and the wiring of both sides.
//!
//! ```
//! let verilog = lartvio_hdl::Design::lart().emit("lartvio")?;
//! assert!(verilog.text.contains("module lartvio ("));
//! # Ok::<(), lartvio_hdl::Error>(())
//! ```
#![warn(missing_docs)]

mod capture;
mod controller;
mod converter;
mod deinterlacing;
mod design;
mod display;
mod emit;
mod features;
mod overlay;
mod parts;
mod pins;
mod shrinker;
mod storage;

pub use design::{Design, MakeCustomBlock, Refusal};
pub use lartvio_converter::{Converter, Plan as ConverterPlan, Profile};
pub use lartvio_dma_master::{
    sizing, AxiSizing, ChannelOptions, ChannelRegisters, DmaChannel, DmaCommand, Way,
};
pub use lartvio_primitives::{Expected, SourceEvents, SourceSlot};
pub use lartvio_primitives::{
    Limit, MakeLogic, PinTiming, RepairKind, SinkPart, SourcePart, StagePart, Video,
};
pub use lartvio_primitives::{Progress, Scan, SinkSlot, PICTURE_DELAY};
pub use lartvio_sinks::VendorCells;
pub use lartvio_verilog::{check_name, Interface, Protocol};
pub use lartvio_verilog::{emit, Direction, Emitted, Error, Port, Register};
pub use lartvio_verilog::{Domain, Peer, Purpose, Role, Roles};
pub use parts::{Memory, Sink, Source};
