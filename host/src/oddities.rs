//! What can be odd about a frame without harming it.

use crate::error::write_causes;
use core::fmt;
use lartvio_regmap::ODDITIES;

/// Why a frame is not regular: a set of causes. Tapes and consoles have them all the time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Oddities(u8);

impl Oddities {
    /// The signal had one kind of field only: 240p or 288p. A woven frame holds two of its pictures.
    pub const NOT_INTERLACED: Oddities = Oddities(1 << 0);
    /// A field was a few lines long or short, and was cut or padded with black.
    pub const FIELD_LENGTH: Oddities = Oddities(1 << 1);
    /// A line came early or late, as at a tape's head switch.
    pub const LINE_TIMING: Oddities = Oddities(1 << 2);
    /// Sync pulses were missing, and their lines hold whatever came in their time.
    pub const DROPOUT: Oddities = Oddities(1 << 3);

    /// From an `ODDITIES` field; `None` if it is clear.
    pub fn from_bits(bits: u32) -> Option<Oddities> {
        (bits != 0).then_some(Oddities(bits as u8))
    }

    /// Whether they have a cause in common.
    pub fn intersects(self, other: Oddities) -> bool {
        self.0 & other.0 != 0
    }
}

impl core::ops::BitOr for Oddities {
    type Output = Oddities;

    fn bitor(self, other: Oddities) -> Oddities {
        Oddities(self.0 | other.0)
    }
}

impl fmt::Display for Oddities {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_causes(f, self.0.into(), ODDITIES)
    }
}
