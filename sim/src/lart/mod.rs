//! LART's memory bus: the SA-1100, the EDO DRAM, and the wires that join them to the FPGA.

mod bus;
mod cpu;
mod dram;
mod wires;

pub(crate) use bus::{LartBus, StaticValue};
pub use cpu::Sa1100;
pub use dram::Dram;
pub use wires::{Driver, Line, Wires};

use crate::{Time, NS};

/// The FPGA's clock-to-pin delays, by group of pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PadDelays {
    /// A.
    pub address: Time,
    /// D.
    pub data: Time,
    /// nRAS.
    pub ras: Time,
    /// nCAS.
    pub cas: Time,
    /// nWE, nOE, MBREQ and the output enables.
    pub control: Time,
}

impl PadDelays {
    /// Every pin at 2 ns.
    pub const FAST: PadDelays = PadDelays::corner(0);
    /// Every pin at 7 ns.
    pub const SLOW: PadDelays = PadDelays::corner(31);

    /// One of the 32 corners: bit n of `slow` puts the nth group at 7 ns, not 2.
    pub const fn corner(slow: u8) -> Self {
        const fn pick(slow: u8, bit: u8) -> Time {
            (2 + 5 * (slow >> bit & 1) as Time) * NS
        }
        Self {
            address: pick(slow, 0),
            data: pick(slow, 1),
            ras: pick(slow, 2),
            cas: pick(slow, 3),
            control: pick(slow, 4),
        }
    }
}
