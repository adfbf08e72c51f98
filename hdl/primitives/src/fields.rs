//! A block's own registers.

/// Declares the ports by which a block reads and shows fields of the register map.
///
/// A block at any depth that holds them as `fields` is joined to the register file, and only fields
/// that some block reads are built. They are on the bus clock.
///
/// ```
/// use lartvio_primitives::prelude::*;
///
/// register_fields! { Fields: reads OWN_SINK_SETTINGS; shows; }
/// ```
#[macro_export]
macro_rules! register_fields {
    ($name:ident: reads $($read:ident),*; shows $($shown:ident),*;) => {
        #[derive(LogicInterface, Default)]
        #[allow(non_snake_case)]
        struct $name {
            $($read: Signal<In, Bits<{ $crate::regmap::field::$read.width as usize }>>,)*
            $($shown: Signal<Out, Bits<{ $crate::regmap::field::$shown.width as usize }>>,)*
        }
    };
}
