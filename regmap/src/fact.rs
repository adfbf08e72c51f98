//! Numbers that both drivers need.

/// A number's name and its value, for the C driver's tables.
pub type Fact = (&'static str, u32);

/// Declares each as a constant, and lists them all in `FACTS`.
macro_rules! facts {
    ($type:ty: $($(#[$doc:meta])* $name:ident = $value:expr;)*) => {
        $($(#[$doc])* pub const $name: $type = $value;)*
        /// This module's numbers.
        pub const FACTS: &[$crate::fact::Fact] = &[$((stringify!($name), $name as u32)),*];
    };
}
pub(crate) use facts;
