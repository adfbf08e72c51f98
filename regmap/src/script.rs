//! A chip on I2C, and its set-up as a script that either driver plays, or a converter's logic.

use crate::wait::HALF_PERIOD_NS;

/// One step of a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Gives a register a value.
    Set(u8, u8),
    /// Sends a register's index, and values for it and those that follow.
    Write(&'static [u8]),
    /// The registers from this one on hold these values, or it is another chip.
    Expect(u8, &'static [u8]),
    /// The same for one register, under a mask.
    ExpectBits(u8, u8, u8),
    /// Leaves it alone for so many milliseconds.
    Wait(u8),
}

/// What a driver must know to wake a chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chip {
    /// As on its data sheet.
    pub name: &'static str,
    /// The 7-bit address that it usually has, and any other that a strap gives it.
    pub addresses: &'static [u8],
    /// How long it may ignore I2C after its reset.
    pub deaf_ms: u32,
    /// Half of the fastest clock period that it takes, whichever chip on its wires is addressed.
    pub half_period_ns: u32,
    /// What it is told after each reset.
    pub start: &'static [Step],
}

impl Chip {
    /// One that takes fast mode, and answers at once.
    pub const fn new(name: &'static str, addresses: &'static [u8], start: &'static [Step]) -> Self {
        Self {
            name,
            addresses,
            deaf_ms: 0,
            half_period_ns: HALF_PERIOD_NS,
            start,
        }
    }
}
