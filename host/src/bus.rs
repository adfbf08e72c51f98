//! What the driver needs from the machine.

use core::time::Duration;

/// A run of physical memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Segment {
    /// First byte.
    pub address: u32,
    /// Length.
    pub bytes: u32,
}

/// A physical address that the driver has vouched for. Only the driver can make one, so a
/// [`Bus`] gives no way round the ownership of buffers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Physical(pub(crate) u32);

impl Physical {
    /// The address.
    pub fn address(self) -> u32 {
        self.0
    }
}

/// Registers, time, the interrupt, and memory that the core can reach.
pub trait Bus {
    /// Reads the register at a byte offset.
    fn read(&mut self, offset: u32) -> u32;

    /// Writes the register at a byte offset, after all earlier writes to memory.
    fn write(&mut self, offset: u32, value: u32);

    /// Waits at least this long.
    fn delay_ns(&mut self, ns: u32);

    /// Waits until `irq` is high, and says whether it was. A machine without the interrupt may
    /// wait briefly and say yes.
    fn wait_for_interrupt(&mut self, timeout: Duration) -> bool;

    /// The core's bus clock.
    fn clock_hz(&self) -> u32;

    /// Memory reserved for buffers. The driver uses up to four segments and 32 MiB.
    fn region(&self) -> &[Segment];

    /// Copies from memory, as the core last wrote it.
    fn read_memory(&mut self, at: Physical, bytes: &mut [u8]);

    /// Copies to memory, so that the core will see it.
    fn write_memory(&mut self, at: Physical, bytes: &[u8]);

    /// Lets the FPGA ask for the memory bus, or no longer, on a machine that has to be told. The
    /// driver allows it once it has seen the ID, and takes it back if `open` fails and when it closes.
    fn allow_bus_master(&mut self, _allowed: bool) {}

    /// Whether the board can give a monitor or a panel this pixel clock.
    fn can_make_pixel_clock(&self, _hz: u32) -> bool {
        true
    }

    /// The fastest pixel clock that the board's pins can send, if that is less than the design is built for.
    fn max_pixel_hz(&self) -> u32 {
        u32::MAX
    }

    /// Sets the pixel clock, on a board that has a PLL for it, and returns once it is steady. The sink
    /// is asleep meanwhile.
    fn set_pixel_clock(&mut self, _hz: u32) {}
}

/// Lets the driver borrow a bus.
impl<B: Bus> Bus for &mut B {
    fn read(&mut self, offset: u32) -> u32 {
        B::read(self, offset)
    }

    fn write(&mut self, offset: u32, value: u32) {
        B::write(self, offset, value);
    }

    fn delay_ns(&mut self, ns: u32) {
        B::delay_ns(self, ns);
    }

    fn wait_for_interrupt(&mut self, timeout: Duration) -> bool {
        B::wait_for_interrupt(self, timeout)
    }

    fn clock_hz(&self) -> u32 {
        B::clock_hz(self)
    }

    fn region(&self) -> &[Segment] {
        B::region(self)
    }

    fn read_memory(&mut self, at: Physical, bytes: &mut [u8]) {
        B::read_memory(self, at, bytes);
    }

    fn write_memory(&mut self, at: Physical, bytes: &[u8]) {
        B::write_memory(self, at, bytes);
    }

    fn allow_bus_master(&mut self, allowed: bool) {
        B::allow_bus_master(self, allowed);
    }

    fn can_make_pixel_clock(&self, hz: u32) -> bool {
        B::can_make_pixel_clock(self, hz)
    }

    fn max_pixel_hz(&self) -> u32 {
        B::max_pixel_hz(self)
    }

    fn set_pixel_clock(&mut self, hz: u32) {
        B::set_pixel_clock(self, hz);
    }
}
