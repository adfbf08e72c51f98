//! The lartvio video controller: its register file, its two sides, and the named designs.
//!
//! ```
//! let verilog = lartvio_hdl::Design::lart().emit("lartvio")?;
//! assert!(verilog.text.contains("module lartvio ("));
//! # Ok::<(), lartvio_hdl::Error>(())
//! ```
#![warn(missing_docs)]

mod capture;
mod capture_control;
mod controller;
mod design;
mod display;
mod display_control;
mod faults;
mod general;
mod outcome;
mod registers;

pub use design::{Design, Memory, Source};
pub use lartvio_dma_master::sizing;
pub use lartvio_verilog::{emit, Direction, Emitted, Error, Port, Register};
