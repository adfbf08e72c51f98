//! What is due to happen to the board.

use crate::verilator::Pin;
use crate::{Fault, Time};

#[derive(Clone, Copy)]
pub enum Event {
    Fault(Fault),
    ClockResumes(usize),
    ResetEnds,
    Replug,
    /// A whole frame's time since the last.
    Measure(Time),
}

/// A pin, and the bits of it to invert.
pub struct Glitch(pub Pin, pub u32);
