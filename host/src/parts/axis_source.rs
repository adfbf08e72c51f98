//! AXI4-Stream video, coming in. Its mode gives the frames' size, and the rate that memory must keep up with.

pub use super::rgb_source::RULES;

use super::SourceChip;
use crate::Bus;

pub type State = ();

pub fn chip<B: Bus>() -> SourceChip<B> {
    SourceChip::NONE
}
