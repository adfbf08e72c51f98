//! A host whose waits take another time than the driver asks for.

use lartvio_host::{Bus, Physical, Segment};
use lartvio_sim::Board;
use std::time::Duration;

/// A board, and the nanoseconds that each delay really takes.
pub struct Retimed(pub Board, pub fn(u32) -> u32);

impl Bus for Retimed {
    fn read(&mut self, offset: u32) -> u32 {
        self.0.read(offset)
    }
    fn write(&mut self, offset: u32, value: u32) {
        self.0.write(offset, value)
    }
    fn delay_ns(&mut self, ns: u32) {
        self.0.delay_ns(self.1(ns))
    }
    fn wait_for_interrupt(&mut self, timeout: Duration) -> bool {
        self.0.wait_for_interrupt(timeout)
    }
    fn clock_hz(&self) -> u32 {
        self.0.clock_hz()
    }
    fn region(&self) -> &[Segment] {
        self.0.region()
    }
    fn read_memory(&mut self, at: Physical, bytes: &mut [u8]) {
        self.0.read_memory(at, bytes)
    }
    fn write_memory(&mut self, at: Physical, bytes: &[u8]) {
        self.0.write_memory(at, bytes)
    }
}
