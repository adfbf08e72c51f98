//! The SA-1100's memory bus.

use crate::part::MemoryPart;
use crate::{Limit, PinTiming};
use lartvio_dma_master::Sa1100Port;
use lartvio_regmap::LART_FAST_HZ;

pub const PART: MemoryPart = MemoryPart {
    name: "lart",
    about: "EDO DRAM, as bus master on LART's SA-1100.",
    logic: || Box::new(Sa1100Port::new()),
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
