//! The bus of real hardware: memory-mapped registers.

use crate::sa1100::{self, SystemRegisters};
use crate::{Bus, Physical, Segment};
use core::sync::atomic::{fence, Ordering};
use core::time::Duration;
use embedded_hal::delay::DelayNs;

/// How often a [`Platform`] without the interrupt looks at the registers.
const POLL: Duration = Duration::from_micros(100);

/// What differs from one machine to the next.
///
/// # Safety
/// `map` must return a pointer that is valid for volatile access to those bytes, uncached.
pub unsafe trait Platform: DelayNs {
    /// Where a physical range is mapped. Without an MMU that is the address itself.
    fn map(&mut self, address: u32, bytes: usize) -> *mut u8;

    /// Sleeps until the core's `irq` is high, and says whether it was. By default it polls.
    fn wait_for_interrupt(&mut self, timeout: Duration) -> bool {
        self.delay_ns(timeout.min(POLL).as_nanos() as u32);
        timeout > POLL
    }
}

/// A [`Bus`] of volatile loads and stores. On LART, pass it to
/// [`sa1100::set_up`](crate::sa1100::set_up) first.
pub struct Mmio<P> {
    platform: P,
    base: u32,
    clock_hz: u32,
    region: heapless::Vec<Segment, 4>,
    /// An SA-1100 has been set up through it. On another machine those addresses are not ours.
    on_sa1100: bool,
}

impl<P: Platform> Mmio<P> {
    /// The core at the physical address `base`, with up to four segments of memory for buffers.
    ///
    /// # Safety
    /// Nothing else may use the registers or the region.
    pub unsafe fn new(platform: P, base: u32, clock_hz: u32, region: &[Segment]) -> Self {
        let region = region.iter().copied().take(4).collect();
        Self {
            platform,
            base,
            clock_hz,
            region,
            on_sa1100: false,
        }
    }

    fn load(&mut self, address: u32) -> u32 {
        // SAFETY: the platform vouches for the pointer, and the mask aligns it.
        let value = unsafe {
            self.platform
                .map(address & !3, 4)
                .cast::<u32>()
                .read_volatile()
        };
        fence(Ordering::SeqCst);
        value
    }

    fn store(&mut self, address: u32, value: u32) {
        fence(Ordering::SeqCst);
        // SAFETY: as in `load`.
        unsafe {
            self.platform
                .map(address & !3, 4)
                .cast::<u32>()
                .write_volatile(value)
        }
    }
}

impl<P: Platform> SystemRegisters for Mmio<P> {
    fn read_system(&mut self, address: u32) -> u32 {
        self.load(address)
    }

    fn write_system(&mut self, address: u32, value: u32) {
        self.on_sa1100 |= address == sa1100::TUCR;
        self.store(address, value);
    }
}

impl<P: Platform> Bus for Mmio<P> {
    fn read(&mut self, offset: u32) -> u32 {
        self.load(self.base + offset % lartvio_regmap::MAP_BYTES)
    }

    fn write(&mut self, offset: u32, value: u32) {
        self.store(self.base + offset % lartvio_regmap::MAP_BYTES, value);
    }

    fn delay_ns(&mut self, ns: u32) {
        self.platform.delay_ns(ns);
    }

    fn wait_for_interrupt(&mut self, timeout: Duration) -> bool {
        self.platform.wait_for_interrupt(timeout)
    }

    fn clock_hz(&self) -> u32 {
        self.clock_hz
    }

    fn region(&self) -> &[Segment] {
        &self.region
    }

    fn allow_bus_master(&mut self, allowed: bool) {
        if self.on_sa1100 {
            sa1100::allow_bus_master(self, allowed);
        }
    }

    // Uncached memory may fault on the unaligned accesses of a `memcpy`, so both copies use whole
    // aligned words where they can, and bytes elsewhere.
    fn read_memory(&mut self, at: Physical, bytes: &mut [u8]) {
        let mut from = self.platform.map(at.address(), bytes.len());
        let width = if from.cast::<u32>().is_aligned() {
            4
        } else {
            1
        };
        for piece in bytes.chunks_mut(width) {
            // SAFETY: the platform vouches for the range, and `from` walks through it.
            unsafe {
                match piece {
                    [_, _, _, _] => {
                        piece.copy_from_slice(&from.cast::<u32>().read_volatile().to_ne_bytes())
                    }
                    _ => (0..piece.len()).for_each(|n| piece[n] = from.add(n).read_volatile()),
                }
                from = from.add(piece.len());
            }
        }
    }

    fn write_memory(&mut self, at: Physical, bytes: &[u8]) {
        let mut to = self.platform.map(at.address(), bytes.len());
        let width = if to.cast::<u32>().is_aligned() { 4 } else { 1 };
        for piece in bytes.chunks(width) {
            // SAFETY: as in `read_memory`.
            unsafe {
                match *piece {
                    [a, b, c, d] => to
                        .cast::<u32>()
                        .write_volatile(u32::from_ne_bytes([a, b, c, d])),
                    _ => (0..piece.len()).for_each(|n| to.add(n).write_volatile(piece[n])),
                }
                to = to.add(piece.len());
            }
        }
    }
}
