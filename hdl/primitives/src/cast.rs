//! Width changes.

use rust_hdl_core::prelude::*;

/// What [`bits_as`] accepts.
pub trait Unsigned {
    /// The low 64 bits.
    fn low_bits(self) -> u64;
}

impl Unsigned for Bit {
    fn low_bits(self) -> u64 {
        self.into()
    }
}

impl<const N: usize> Unsigned for Bits<N> {
    fn low_bits(self) -> u64 {
        (0..N.min(64))
            .map(|n| u64::from(self.get_bit(n)) << n)
            .sum()
    }
}

/// `value` cut or zero-extended to `N` bits. `#[hdl_gen]` knows a cast by the prefix `bits`.
///
/// `value` must not mention a loop variable: the macro evaluates it outside the loop.
pub fn bits_as<const N: usize>(value: impl Unsigned) -> Bits<N> {
    bits(value.low_bits() & (u64::MAX >> (64 - N.min(64))))
}
