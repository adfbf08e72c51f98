//! What the upscaler's control tells its filter, whichever that is.

use lartvio_primitives::prelude::*;

/// It goes with a read of the lines. Their pixels come a step later.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Column {
    /// The taps move on along the line.
    pub shifts: Bit,
    /// It is the line's first, which all taps take; or lies past its last, which is repeated.
    pub is_first: Bit,
    pub is_past_end: Bit,
    /// Of the screen pixel, if it gives one.
    pub phase: Bits<6>,
}

/// The rest, which changes only between rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct RowTaps {
    /// Two bits for each tap, from the last: which of `lines` it takes.
    pub lines: Bits<8>,
    pub phase: Bits<6>,
}
