//! Which way a run goes through the core.

use crate::mixture::Needs;
use lartvio_host::Lartvio;
use lartvio_sim::Board;

pub type Device = Lartvio<Board>;

/// The way that the pixels take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Path {
    Loopback,
    Capture,
    Display,
}

impl Path {
    pub fn needs(self) -> Needs {
        Needs {
            source: self != Path::Display,
            sink: self != Path::Capture,
        }
    }
}
