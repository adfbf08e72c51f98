//! The contract between the display and a sink.

use crate::language::*;
use crate::stream::Pixel;

/// Clocks from a sink's asking for a pixel until it has it.
pub const PICTURE_DELAY: usize = 8;

/// Where a sink is in its field. A progressive frame is one field, with `field` low.
///
/// The first three go to the bus clock, so each must come straight from a register.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
#[non_exhaustive]
pub struct Progress {
    /// High from before `in_picture` until after it. Memory is read only while it is high.
    pub fetching: Bit,
    /// High for the second, bottom field. Steady from a microsecond before `fetching` to one after.
    pub field: Bit,
    /// The picture may be in the wrong place, so the frame counts as damaged.
    pub adrift: Bit,
    /// High from the field's first `ask`, or before, until its last pixel has come.
    pub in_picture: Bit,
}

/// Where a sink is in its line. It asks for every pixel of its raster, line by line.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
#[non_exhaustive]
pub struct Scan {
    /// High from a line's first `ask`, or before, to its last. Low for eight clocks between lines.
    pub in_line: Bit,
    /// While `in_line`: it wants the pixel at `column`. Asks are two clocks apart or more, or one at full rate.
    pub ask: Bit,
    /// From 0, while `in_line`. It steps after each `ask`, and before the next.
    pub column: Bits<12>,
    /// Line of the woven frame. Steady from a clock before `in_line` to its end.
    pub row: Bits<12>,
}

/// A sink is any block that holds these as `slot`, and its own `pins` and `regs`.
///
/// It gets its border from the slot too, in the colours that it takes.
///
/// **A sink that cannot wait** keeps its own time. It holds `fetching` low for at least 2 us and
/// 16 clocks, and raises it early enough for memory to answer: two lines is usual. A field that runs
/// dry is border colour from there on, and counts as damaged.
///
/// **A sink that can wait** raises `fetching` only while `may_begin`, and `in_picture` only once it
/// has seen `ready` after that. It asks only within four clocks of `ready`, and may pause anywhere.
#[derive(LogicInterface, Default)]
#[non_exhaustive]
pub struct SinkSlot {
    /// The sink's own, from a pin. All the others are on it.
    pub clock: Signal<Out, Clock>,
    /// High while the display sleeps: the time for a [`ConfigLatch`] to copy the sink's fields.
    pub reset: Signal<In, Bit>,
    pub progress: Signal<Out, Progress>,
    pub scan: Signal<Out, Scan>,
    /// [`PICTURE_DELAY`] clocks after its `ask`, and for as long as its `column` stood after that.
    pub pixel: Signal<In, Pixel>,
    /// No job has given a border colour since waking, so `pixel` means nothing: show black.
    pub dark: Signal<In, Bit>,
    /// Both are low for a sink that cannot wait.
    pub may_begin: Signal<In, Bit>,
    pub ready: Signal<In, Bit>,
}
