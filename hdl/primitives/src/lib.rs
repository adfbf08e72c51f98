//! What every lartvio block is built from: registers, RAM, pads, the clock crossings and the FIFO;
//! and the contracts of a stage, a source and a sink.
//!
//! Only the emitted Verilog is ever simulated, so the primitives have no Rust behaviour.

/// The methods of `Block` that only rust-hdl's own simulator calls.
#[doc(hidden)]
#[macro_export]
macro_rules! without_behaviour {
    () => {
        fn connect_all(&mut self) {}
        fn update_all(&mut self) {}
        fn has_changed(&self) -> bool {
            false
        }
    };
}

mod adder;
mod cast;
mod crossing;
mod ddr;
mod fifo;
#[doc(hidden)]
pub mod gates;
mod language;
mod link;
mod multiplier;
mod pad;
mod param;
mod part;
mod pipeline;
mod pipelined_fifo;
mod pipelined_ram;
mod ram;
mod register;
mod regs;
mod ring;
mod rom;
mod sink;
mod sized;
mod skid;
mod slot;
mod source;
mod stream;
mod timing;
pub mod vendor;

#[doc(hidden)]
pub use fifo::CountCrossing;
pub use lartvio_regmap as regmap;
pub use part::{MakeLogic, RepairKind, SinkPart, SourcePart, StagePart, Video};
#[doc(hidden)]
pub use pastey::paste;
pub use regs::{
    linked_field, register_access, register_name, register_net, visit_field, RegisterAccess, Width,
};
pub use sink::{Progress, Scan, SinkSlot, PICTURE_DELAY};
pub use source::{Expected, SourceEvents, SourceSlot};
pub use timing::{Limit, PinTiming};

/// Everything that a block's source file needs, rust-hdl included. Its derives pass doc comments on to the Verilog.
pub mod prelude {
    pub use crate::adder::AddWithCarry;
    pub use crate::crossing::{ConfigLatch, ResetBridge, ResetSynchronizer, Synchronizer};
    pub use crate::ddr::DdrOut;
    pub use crate::fifo::Fifo;
    pub use crate::language::*;
    pub use crate::link::{Linked, Row};
    pub use crate::multiplier::PipelinedMultiplier;
    pub use crate::pad::{OpenDrain, Pad};
    pub use crate::param::{param, Number, OptionalInput, Param};
    pub use crate::pipeline::PipelineControl;
    pub use crate::pipelined_fifo::PipelinedFifo;
    pub use crate::pipelined_ram::PipelinedRam;
    pub use crate::ram::{GatedRam, Pointer, Ram};
    pub use crate::register::{ClearReg, Reg};
    pub use crate::register_fields;
    pub use crate::ring::Ring;
    pub use crate::rom::Rom;
    pub use crate::skid::{PixelSkid, SkidBuffer};
    pub use crate::slot::Slot;
    pub use crate::stream::{Marks, Pixel, Stage};
}
