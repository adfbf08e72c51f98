//! What every lartvio block is built from: registers, RAM, pads, the clock crossings, the FIFO
//! and the pixel stream.
//!
//! Only the emitted Verilog is ever simulated, so the primitives have no Rust behaviour.

mod adder;
mod cast;
mod crossing;
mod ddr;
mod fields;
mod fifo;
mod pad;
mod param;
mod ram;
mod register;
mod sized;
mod slot;
mod stream;

#[doc(hidden)]
pub use {lartvio_regmap as regmap, pastey::paste};

/// Everything that a block's source file needs, rust-hdl included.
pub mod prelude {
    pub use crate::adder::AddWithCarry;
    pub use crate::cast::bits_as;
    pub use crate::crossing::{Handover, ResetBridge, ResetSynchronizer, Synchronizer};
    pub use crate::ddr::DdrOut;
    pub use crate::fifo::{Fifo, Pointer};
    pub use crate::pad::{OpenDrain, Pad};
    pub use crate::param::{param, Number, Param};
    pub use crate::ram::Ram;
    pub use crate::register::{ClearReg, Reg};
    pub use crate::slot::Slot;
    pub use crate::stream::{Marks, Pixel, Stage};
    pub use crate::{comment, dff_setup, register_fields};
    pub use rust_hdl_core::prelude::*;
}

/// The [`prelude`], with derives that pass doc comments on to the Verilog.
///
/// It is apart because a file that takes both it and rust-hdl's own prelude would have two of each derive.
pub mod documented {
    pub use crate::prelude::*;
    pub use lartvio_derive::{LogicBlock, LogicInterface};
    #[doc(hidden)]
    pub use lartvio_verilog::tell_docs;
}

/// Gives registers their clock and makes them hold unless assigned.
#[macro_export]
macro_rules! dff_setup {
    ($self:ident, $clock:ident, $($register:ident),+ $(,)?) => {
        $(
            $self.$register.clock.next = $self.$clock.val();
            $self.$register.d.next = $self.$register.q.val();
        )+
    };
}

/// `comment!("module NAME")` names a block's Verilog module, in place of its instance name.
#[macro_export]
macro_rules! comment {
    ($text:literal) => {};
}
