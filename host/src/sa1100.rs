//! What an SA-1100 must be told before the board exists for it.

use crate::Segment;

/// Where the core's registers are: static bank 2.
pub const REGISTER_BASE: u32 = 0x1000_0000;

const fn chunk(address: u32) -> Segment {
    Segment {
        address,
        bytes: 8 << 20,
    }
}

/// LART's DRAM. Between the chunks lie their aliases.
pub const DRAM_CHUNKS: [Segment; 4] = [
    chunk(0xC000_0000),
    chunk(0xC100_0000),
    chunk(0xC800_0000),
    chunk(0xC900_0000),
];

const GPDR: u32 = 0x9004_0004;
const GPCR: u32 = 0x9004_000C;
const GAFR: u32 = 0x9004_001C;
const TUCR: u32 = 0x9003_0008;
const MSC1: u32 = 0xA000_0014;

const MBGNT: u32 = 1 << 21;
const MBREQ: u32 = 1 << 22;
const RCLK_OUT: u32 = 1 << 26;
const TUCR_MR: u32 = 1 << 10;
const TUCR_TSEL: u32 = 7 << 29;
const TSEL_MEMORY_CLOCK: u32 = 4 << 29;

/// Memory clocks for a read, for nWE low, and for recovery in twos. They give the core the 10, 6
/// and 3 bus clocks that it needs, even when its clock is half the memory clock.
const READ_CLOCKS: u32 = 26;
const WRITE_CLOCKS: u32 = 16;
const RECOVERY: u32 = 4;

/// The CPU's own registers, by physical address.
pub trait SystemRegisters {
    /// Reads one.
    fn read_system(&mut self, address: u32) -> u32;
    /// Writes one.
    fn write_system(&mut self, address: u32, value: u32);
}

/// Sets up static bank 2, the memory clock output and the bus master handshake.
pub fn set_up(cpu: &mut impl SystemRegisters) {
    // Non-burst, 32 bits wide.
    modify(
        cpu,
        MSC1,
        0xFFFF,
        RECOVERY << 13 | (WRITE_CLOCKS - 1) << 8 | (READ_CLOCKS - 1) << 3,
    );
    // MBGNT must be low before it becomes an output, and the pins set before the function is.
    cpu.write_system(GPCR, MBGNT);
    modify(cpu, GPDR, MBREQ, MBGNT | RCLK_OUT);
    modify(cpu, GAFR, 0, MBGNT | MBREQ | RCLK_OUT);
    modify(cpu, TUCR, TUCR_TSEL, TSEL_MEMORY_CLOCK | TUCR_MR);
}

fn modify(cpu: &mut impl SystemRegisters, address: u32, clear: u32, set: u32) {
    let old = cpu.read_system(address);
    cpu.write_system(address, old & !clear | set);
}
