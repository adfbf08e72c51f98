//! What can be wrong with a frame, and what can be odd about it without harm.

use core::fmt;
use lartvio_regmap::{FAULTS, ODDITIES};

bitflags::bitflags! {
    /// Why a frame is damaged: the bits of a `FAULTS` field.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Damage: u32 {
        /// A timing code was corrupt.
        const CODE = 1 << 0;
        /// A line was too short or too long.
        const LINE = 1 << 1;
        /// A field had too few or too many lines.
        const FIELD = 1 << 2;
        /// A field was missing or repeated.
        const ORDER = 1 << 3;
        /// The signal or its clock was lost.
        const SIGNAL = 1 << 4;
        /// The FIFO overflowed or ran dry.
        const FIFO = 1 << 5;
        /// The host stopped the frame.
        const STOPPED = 1 << 6;
        /// The frame reached the end of its buffer.
        const LIMIT = 1 << 7;
        /// Memory answered with an error.
        const MEMORY = 1 << 8;
        /// A page table entry was invalid.
        const PAGE = 1 << 9;
        /// The registers contradicted each other.
        const SETTINGS = 1 << 10;
        /// With [`Self::LINE`], from AXI4-Stream: TLAST came early.
        const EARLY_LINE_END = 1 << 11;
        /// Likewise, late.
        const LATE_LINE_END = 1 << 12;
        /// With [`Self::FIELD`], from AXI4-Stream: the next TUSER came early.
        const EARLY_FRAME_END = 1 << 13;
        /// Likewise, late.
        const LATE_FRAME_END = 1 << 14;
    }

    /// Why a frame is not regular: the bits of an `ODDITIES` field. Tapes and consoles have them all the time.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Oddities: u32 {
        /// The signal had one kind of field only: 240p or 288p. A woven frame holds two of its pictures.
        const NOT_INTERLACED = 1 << 0;
        /// A field was a few lines long or short, and was cut or padded with black.
        const FIELD_LENGTH = 1 << 1;
        /// A line came early or late, as at a tape's head switch.
        const LINE_TIMING = 1 << 2;
        /// Sync pulses were missing, and their lines hold whatever came in their time.
        const DROPOUT = 1 << 3;
    }
}

impl Damage {
    /// From the field; `None` if it is clear.
    pub fn of(bits: u32) -> Option<Self> {
        (bits != 0).then_some(Self::from_bits_retain(bits))
    }
}

impl Oddities {
    /// From the field; `None` if it is clear.
    pub fn of(bits: u32) -> Option<Self> {
        (bits != 0).then_some(Self::from_bits_retain(bits))
    }
}

fn write_causes(f: &mut fmt::Formatter<'_>, bits: u32, causes: &[(&str, &str)]) -> fmt::Result {
    let mut set = (0..).zip(causes).filter(|(bit, _)| bits >> bit & 1 == 1);
    set.try_fold("", |separator, (_, (_, cause))| {
        write!(f, "{separator}{cause}").map(|()| "; ")
    })
    .map(drop)
}

impl fmt::Display for Damage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_causes(f, self.bits(), FAULTS)
    }
}

impl fmt::Display for Oddities {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_causes(f, self.bits(), ODDITIES)
    }
}
