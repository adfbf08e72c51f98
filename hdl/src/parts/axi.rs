//! An AXI system.

use crate::part::MemoryPart;
use lartvio_dma_master::AxiPort;

pub const PART: MemoryPart = MemoryPart {
    name: "axi",
    about: "AXI4, with AXI4-Lite for the registers.",
    logic: || Box::new(AxiPort::new()),
    clock_hz: 100_000_000,
    address_bits: 32,
    decoded: u32::MAX,
    overlap: true,
    reset_pin: "aresetn",
    on_chip: true,
    register_block: Some("lite"),
    timings: &[],
};
