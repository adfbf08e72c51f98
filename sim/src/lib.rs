//! The simulated board: the emitted Verilog in Verilator, among pin-level models of its chips.
//!
//! A [`Board`] is a [`lartvio_host::Bus`], so the real driver runs on it. The models see pins only,
//! keep time in picoseconds, share no logic with the RTL, and log a [`Violation`] for each data
//! sheet rule that is broken.
//!
//! ```
//! use lartvio_host::{CaptureFormat, Lartvio, Standard};
//! use lartvio_sim::{video::Picture, Board, Setup};
//! use std::time::Duration;
//!
//! let mut device = Lartvio::open(Board::new(Setup::new(Standard::Miniature))?)?;
//! device.bus_mut().show(Picture::filled(96, 32, [81, 90, 240]));
//! device.set_capture_format(CaptureFormat::new(Standard::Miniature))?;
//! let mut rgb = vec![0; 96 * 32 * 3];
//! device.read_frame(&mut rgb, Duration::from_millis(5))?;
//! assert_eq!(rgb[..3], [254, 0, 0]);
//! assert!(device.bus().violations().is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(missing_docs)]

/// Declares a struct of pins, each found by its field's name, or unconnected.
macro_rules! pins {
    ($struct:ident: $($name:ident),* $(,)?) => {
        pub(crate) struct $struct { $(pub $name: crate::verilator::Pin),* }

        impl $struct {
            fn of(model: &crate::verilator::Model) -> Self {
                Self { $($name: model.optional(stringify!($name))),* }
            }
        }
    };
}

pub mod axi;
mod board;
pub mod bt601;
mod bus;
mod clocks;
mod fault;
pub mod hdmi;
mod host;
pub mod i2c;
pub mod lart;
pub mod lcd;
pub mod matrix;
mod parts;
mod probes;
pub mod screen;
mod setup;
mod shared;
mod slots;
mod source;
pub mod verilator;
pub mod video;
mod violation;
pub mod wave;

pub use board::Board;
pub use clocks::Clocks;
pub use fault::Fault;
pub use parts::sink as sink_model;
pub use setup::{compiled, Setup, SetupError};
pub use shared::Usage;
pub use slots::{Displayed, SinkModel, SourceModel};
pub use source::Source;
pub use violation::{Log, Violation};

/// A moment or a span, in picoseconds.
pub type Time = u64;
/// A nanosecond.
pub const NS: Time = 1_000;
/// A microsecond.
pub const US: Time = 1_000_000;
/// A millisecond.
pub const MS: Time = 1_000_000_000;
/// Later than anything.
pub const NEVER: Time = Time::MAX / 2;

/// A duration in picoseconds.
pub fn time_of(duration: std::time::Duration) -> Time {
    (duration.as_nanos() * u128::from(NS)).min((NEVER / 2).into()) as Time
}
