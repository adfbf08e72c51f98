//! A core that only says what it holds.

use lartvio_hdl::Design;
use lartvio_host::{Bus, Physical, Segment};
use std::time::Duration;

/// On it the driver accepts or refuses formats, before a model has been compiled.
pub struct DryBus<'a> {
    pub design: &'a Design,
    pub clock_hz: u32,
}

impl Bus for DryBus<'_> {
    fn read(&mut self, offset: u32) -> u32 {
        self.design.constant_register(offset)
    }

    fn write(&mut self, _: u32, _: u32) {}

    fn delay_ns(&mut self, _: u32) {}

    fn wait_for_interrupt(&mut self, _: Duration) -> bool {
        false
    }

    fn clock_hz(&self) -> u32 {
        self.clock_hz
    }

    fn region(&self) -> &[Segment] {
        &[]
    }

    fn read_memory(&mut self, _: Physical, _: &mut [u8]) {}

    fn write_memory(&mut self, _: Physical, _: &[u8]) {}
}
