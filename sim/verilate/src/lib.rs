//! Compiles emitted Verilog with Verilator, for `lartvio_sim::verilator`.
//!
//! The `verilator` crate predates Verilator 5 and `marlin` needs 5.025, which Debian 12 lacks, so
//! this runs Verilator itself and adds a small generated shim.
//!
//! [`load`] compiles a model while the program runs, and keeps it in the user's cache.
//!
//! To link one into a crate instead, call [`Build::finish`] in `build.rs`. In the crate,
//! `include!(concat!(env!("OUT_DIR"), "/models.rs"))` then defines one `static` a model, named as
//! its root module in capitals.
#![warn(missing_docs)]

mod cache;
mod harness;
mod linked;
mod loaded;
mod verilator;
mod workshop;

pub use cache::{entry, Entry, Make};
pub use harness::{signals, Signal};
pub use linked::Build;
pub use loaded::{load, LoadError};
pub use workshop::{abandon_builds, Program, Workshop};

/// Why a model could not be built.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum Error {
    #[error("Verilator 5 was not found. Run `make setup`, or `apt-get install verilator g++`, or name it in VERILATOR")]
    NoVerilator,
    #[error("Verilator failed on {model}:\n{log}")]
    Verilator { model: String, log: String },
    #[error("compiling Verilator's output failed: {0}")]
    Compiler(#[from] cc::Error),
    #[error(transparent)]
    Io(#[from] std::io::Error),
}
