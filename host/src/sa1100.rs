//! What an SA-1100 must be told before the board exists for it.

use crate::Segment;
use lartvio_regmap::limit::{LART_CHUNKS, LART_CHUNK_BYTES};
use lartvio_regmap::{offset, SIGNATURE};

/// Where the core's registers are: static bank 2.
pub const REGISTER_BASE: u32 = 0x1000_0000;

const fn chunk(n: usize) -> Segment {
    Segment {
        address: LART_CHUNKS[n],
        bytes: LART_CHUNK_BYTES,
    }
}

/// LART's DRAM. Between the chunks lie their aliases.
pub const DRAM_CHUNKS: [Segment; 4] = [chunk(0), chunk(1), chunk(2), chunk(3)];

const GPDR: u32 = 0x9004_0004;
const GPCR: u32 = 0x9004_000C;
const GAFR: u32 = 0x9004_001C;
pub(crate) const TUCR: u32 = 0x9003_0008;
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

/// The CPU's own registers, and the core's ID, by physical address.
pub trait SystemRegisters {
    /// Reads one.
    fn read_system(&mut self, address: u32) -> u32;
    /// Writes one.
    fn write_system(&mut self, address: u32, value: u32);
}

/// Sets up static bank 2 and the memory clock output. Then, if the core's ID can be read, it sets
/// up the bus master handshake too; if not, it makes sure that the CPU ignores MBREQ.
pub fn set_up(cpu: &mut impl SystemRegisters) {
    set_up_bank(cpu);
    let found = cpu.read_system(REGISTER_BASE + offset::ID);
    allow_bus_master(cpu, found == SIGNATURE);
}

/// Sets up static bank 2 and the memory clock output, and no more.
pub fn set_up_bank(cpu: &mut impl SystemRegisters) {
    // Non-burst, 32 bits wide.
    modify(
        cpu,
        MSC1,
        0xFFFF,
        RECOVERY << 13 | (WRITE_CLOCKS - 1) << 8 | (READ_CLOCKS - 1) << 3,
    );
    modify(cpu, GPDR, 0, RCLK_OUT);
    modify(cpu, GAFR, 0, RCLK_OUT);
    modify(cpu, TUCR, TUCR_TSEL, TSEL_MEMORY_CLOCK);
}

/// Makes the CPU heed MBREQ, or ignore it and hold MBGNT low. An FPGA that is not configured may
/// pull MBREQ high, and a CPU that heeds it then never gets its bus back.
pub fn allow_bus_master(cpu: &mut impl SystemRegisters, allowed: bool) {
    // MBGNT must be low before it becomes an output, and the pins set before the function is.
    cpu.write_system(GPCR, MBGNT);
    modify(cpu, GPDR, MBREQ, MBGNT);
    if allowed {
        modify(cpu, GAFR, 0, MBGNT | MBREQ);
        modify(cpu, TUCR, 0, TUCR_MR);
    } else {
        modify(cpu, TUCR, TUCR_MR, 0);
        modify(cpu, GAFR, MBGNT | MBREQ, 0);
    }
}

fn modify(cpu: &mut impl SystemRegisters, address: u32, clear: u32, set: u32) {
    let old = cpu.read_system(address);
    cpu.write_system(address, old & !clear | set);
}
