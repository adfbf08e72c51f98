//! The lartvio video controller: its register file, its two sides, and the named designs.
//!
//! ```
//! let verilog = lartvio_hdl::Design::lart().emit("lartvio")?;
//! assert!(verilog.text.contains("module lartvio ("));
//! # Ok::<(), lartvio_hdl::Error>(())
//! ```
#![warn(missing_docs)]

mod capture;
mod controller;
mod design;
mod display;
mod faults;
mod features;
mod further;
mod general;
mod job_bits;
mod lcd;
mod part;
mod parts;
mod pins;
mod planes;
mod registers;
mod source_power;
mod storage;

pub use design::Design;
pub use lartvio_dma_master::sizing;
pub use lartvio_scanout::{Progress, Scan, SinkSlot, PICTURE_DELAY};
pub use lartvio_verilog::{emit, Direction, Emitted, Error, Port, Register};
pub use lartvio_verilog::{name_objection, Interface, Protocol};
pub use lartvio_verilog::{Domain, Peer, Purpose, Role, Roles};
pub use lartvio_videc::{Expected, SourceEvents, SourceSlot};
pub use part::{LineCare, MakeLogic, SinkPart, SourcePart, StagePart, Video};
pub use parts::{Memory, Sink, Source};
pub use pins::{Limit, PinTiming};
