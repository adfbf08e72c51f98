//! The allocator for the reserved region.

use crate::{Error, Segment};
use lartvio_regmap::PAGE_BYTES;

/// Tells one allocator's buffers from those of every other in the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Owner(usize);

impl Owner {
    #[cfg(target_has_atomic = "ptr")]
    fn unique() -> Self {
        use core::sync::atomic::{AtomicUsize, Ordering};
        static NEXT: AtomicUsize = AtomicUsize::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }

    /// The SA-1100 has no atomics, and one core.
    #[cfg(not(target_has_atomic = "ptr"))]
    fn unique() -> Self {
        static mut NEXT: usize = 0;
        let next = &raw mut NEXT;
        // SAFETY: only `Lartvio::open` comes here, which is not for interrupt handlers.
        unsafe {
            let own = next.read_volatile();
            next.write_volatile(own.wrapping_add(1));
            Self(own)
        }
    }
}

const MAX_PAGES: u32 = 8192;

/// One bit a page, numbered through the region's segments.
pub(crate) struct Allocator {
    pub owner: Owner,
    /// First address and page count.
    segments: heapless::Vec<(u32, u32), 4>,
    used: [u32; MAX_PAGES as usize / 32],
}

impl Allocator {
    pub fn new(region: &[Segment]) -> Self {
        let mut left = MAX_PAGES;
        let whole_pages = |segment: &Segment| {
            let lead = segment.address.wrapping_neg() % PAGE_BYTES;
            let pages = (segment.bytes.saturating_sub(lead) / PAGE_BYTES).min(left);
            left -= pages;
            (segment.address.wrapping_add(lead), pages)
        };
        Self {
            owner: Owner::unique(),
            segments: region.iter().take(4).map(whole_pages).collect(),
            used: [0; MAX_PAGES as usize / 32],
        }
    }

    /// Every page's number and address.
    fn pages(&self) -> impl Iterator<Item = (usize, u32)> + '_ {
        let addresses =
            |&(first, count): &(u32, u32)| (0..count).map(move |n| first + n * PAGE_BYTES);
        self.segments.iter().flat_map(addresses).enumerate()
    }

    pub fn free_pages(&self) -> impl Iterator<Item = u32> + '_ {
        let free = |(number, _): &(usize, u32)| self.used[number / 32] >> (number % 32) & 1 == 0;
        self.pages().filter(free).map(|(_, address)| address)
    }

    pub fn mark(&mut self, address: u32, bytes: u32, used: bool) {
        let mut marks = self.used;
        for (number, _) in self
            .pages()
            .filter(|(_, page)| page.wrapping_sub(address) < bytes)
        {
            marks[number / 32] &= !(1 << (number % 32));
            marks[number / 32] |= u32::from(used) << (number % 32);
        }
        self.used = marks;
    }

    /// The first free run that is long enough and aligned.
    pub fn allocate(&mut self, bytes: u32, alignment: u32) -> Result<u32, Error> {
        let (mut start, mut length) = (0_u32, 0_u32);
        let found = self.free_pages().any(|page| {
            if start.wrapping_add(length) != page || !start.is_multiple_of(alignment) {
                (start, length) = (page, 0);
            }
            length += PAGE_BYTES;
            length >= bytes && start.is_multiple_of(alignment)
        });
        found
            .then(|| self.mark(start, bytes, true))
            .ok_or(Error::OutOfMemory { bytes })?;
        Ok(start)
    }
}
