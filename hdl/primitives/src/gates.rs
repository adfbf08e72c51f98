//! How a frame lock steers a sink's raster: by repeating a row of either vertical porch.

use crate::language::*;
use crate::link::Linked;

/// What the raster says.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Gates {
    /// High for one clock.
    pub row_ends: Bit,
    /// After this row comes vertical sync, or the picture, unless it is repeated.
    pub at_front: Bit,
    pub at_back: Bit,
}

/// What the lock answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Steering {
    /// With `row_ends`, and only at a gate: repeat the row.
    pub hold: Bit,
    /// For an interlaced sink, at the front gate: F of the coming field.
    pub field: Bit,
}

/// The raster's or the lock's end of those.
pub fn raster_gates<D: Direction>() -> Linked<Signal<D, Gates>> {
    Linked::to("raster_gates")
}

/// The same for the answer.
pub fn raster_steering<D: Direction>() -> Linked<Signal<D, Steering>> {
    Linked::to("raster_steering")
}

/// Joins a raster to the design's frame lock.
#[derive(LogicBlock, Default)]
pub struct LockPort {
    pub gates: Signal<In, Gates>,
    pub steering: Signal<Out, Steering>,
    to_lock: Linked<Signal<Out, Gates>>,
    from_lock: Linked<Signal<In, Steering>>,
}

impl LockPort {
    /// One that is joined.
    pub fn new() -> Self {
        Self {
            to_lock: raster_gates(),
            from_lock: raster_steering(),
            ..Default::default()
        }
    }
}

impl Logic for LockPort {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module lock_port");
        self.to_lock.next = self.gates.val();
        self.steering.next = self.from_lock.val();
    }
}
