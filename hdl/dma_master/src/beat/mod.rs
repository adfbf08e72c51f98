//! Whole beats of a wide bus, for the two channels that may need more than a word a clock.
//!
//! A channel and the arbiter pass only a beat's first word. The others go straight between the port
//! and that side's FIFO, on the nets of this module. Any other burst has a word in each beat.

mod capture_fifo;
mod display_fifo;
mod nets;

pub use capture_fifo::capture_fifo;
pub use display_fifo::display_fifo;
pub use nets::*;
