//! What a design must know of each memory port.

use crate::beat::BeatOptions;
use crate::burst::ChannelUse;
use crate::sa1100::Sa1100Port;
use lartvio_primitives::prelude::Block;
use lartvio_primitives::{Limit, PinTiming};
use lartvio_regmap::LART_FAST_HZ;

/// A memory port.
pub struct MemoryPart {
    pub name: &'static str,
    pub about: &'static str,
    /// Its block, which has the ports of `MemoryPort`.
    pub logic: fn(&[ChannelUse], BeatOptions) -> Box<dyn Block>,
    /// The fastest bus clock that it is built for.
    pub clock_hz: u32,
    /// The bits of a byte address that it keeps, and those of them that memory decodes.
    pub address_bits: u32,
    pub decoded: u32,
    /// Up to four bursts may be in flight.
    pub overlap: bool,
    pub reset_pin: &'static str,
    /// Its signals are nets within the chip.
    pub on_chip: bool,
    /// The instance within it whose ports serve the registers alone.
    pub register_block: Option<&'static str>,
    pub timings: &'static [PinTiming],
}

impl MemoryPart {
    pub const LART: Self = Self {
        name: "lart",
        about: "EDO DRAM, as bus master on LART's SA-1100.",
        logic: |_, _| Box::new(Sa1100Port::new()),
        clock_hz: LART_FAST_HZ,
        // IA27 picks the DRAM bank; the bits above it only say "DRAM". It ignores IA25 and IA26.
        address_bits: 28,
        decoded: 0x09FF_FFFF,
        overlap: false,
        reset_pin: "reset_n",
        on_chip: false,
        register_block: None,
        timings: &[
            PinTiming::new(
                &[
                    "a", "d", "nras", "ncas", "nwe", "noe", "ncs2", "ncs3", "mbreq",
                ],
                Limit::ClockToPin(2.0, 7.0),
                "The DRAM timing is worked out for 2 to 7 ns from clock to pin, and 3 ns of setup.",
            ),
            PinTiming::new(&["d"], Limit::HoldAndSetup(0.0, 3.0), ""),
            PinTiming::new(
                &["reset_n", "mbgnt", "a", "nwe"],
                Limit::FreeInput,
                "These are synchronised, or steady for clocks before they are used.",
            ),
            PinTiming::new(
                &["noe", "ncs2"],
                Limit::Releases("d", 13.0),
                "D must float within 13 ns of the end of a register read.",
            ),
        ],
    };

    pub const AXI: Self = Self {
        name: "axi",
        about: "AXI4, with AXI4-Lite for the registers.",
        logic: crate::axi::port,
        clock_hz: 100_000_000,
        address_bits: 32,
        decoded: u32::MAX,
        overlap: true,
        reset_pin: "aresetn",
        on_chip: true,
        register_block: Some("lite"),
        timings: &[],
    };

    /// A converter has no port, but a clock and a reset.
    pub const ABSENT: Self = Self {
        name: "none",
        about: "No memory and no host: a converter, whose screen is locked to its source.",
        clock_hz: 27_000_000,
        reset_pin: "reset_n",
        on_chip: false,
        register_block: None,
        timings: &[
            PinTiming::new(&["reset_n"], Limit::FreeInput, "It is synchronised."),
            PinTiming::new(&["source_ready", "locked"], Limit::FreeOutput, ""),
        ],
        ..Self::AXI
    };
}
