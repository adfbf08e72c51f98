//! Compiles emitted Verilog with Verilator, for `lartvio_sim::verilator`.
//!
//! The `verilator` crate predates Verilator 5 and `marlin` needs 5.025, which Debian 12 lacks, so
//! this runs Verilator itself and adds a small generated shim.
//!
//! [`load`] compiles a model while the program runs, and keeps it in the user's cache.

#![warn(missing_docs)]

mod build_dir;
mod cache;
mod error;
mod harness;
mod loaded;
mod verilator;

pub use build_dir::{abandon_builds, BuildDir, Program};
pub use cache::{cache_folder, entry, folder_entry, Make};
pub use error::LoadError;
pub use harness::{signals, Signal};
pub use loaded::{load, Optimise};
