//! rust-hdl as lartvio writes it.

pub use crate::cast::bits_as;
pub use crate::{comment, dff_setup};
pub use lartvio_derive::{LogicBlock, LogicInterface};
#[doc(hidden)]
pub use lartvio_verilog::tell_docs;
pub use rust_hdl_core::prelude::*;

/// Gives registers their clock. A block whose only clock is `clock` need not.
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
