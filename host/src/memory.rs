//! Buffers, page tables, and the allocator for the reserved region.

use crate::{Bus, Error, Lartvio, Physical};
use lartvio_regmap::PAGE_BYTES;

/// A run of physical memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Segment {
    /// First byte.
    pub address: u32,
    /// Length.
    pub bytes: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Extent {
    /// Of the bytes, or of the page table.
    pub address: u32,
    pub bytes: u32,
    pub paged: bool,
}

/// The sole right to some memory. It can be neither copied nor cloned, and it is given up to the
/// driver while the hardware uses it:
///
/// ```compile_fail,E0382
/// # use lartvio_host::*;
/// fn scribble(device: &mut Lartvio<impl Bus>, mut buffer: Buffer) {
///     device.queue_capture(buffer);
///     device.write_buffer(&mut buffer, 0, &[0]);
/// }
/// ```
#[derive(Debug, PartialEq, Eq)]
pub struct Buffer {
    pub(crate) extent: Extent,
    /// Its pixels' memory is the allocator's.
    allocated: bool,
}

impl Buffer {
    /// A buffer in memory that the driver does not manage. It is checked when it is queued.
    ///
    /// # Safety
    /// The hardware will write there. Nothing else may use that memory while the buffer exists.
    pub unsafe fn from_segment(segment: Segment) -> Self {
        Self::new(segment.address, segment.bytes, false, false)
    }

    pub(crate) fn new(address: u32, bytes: u32, paged: bool, allocated: bool) -> Self {
        let extent = Extent {
            address,
            bytes,
            paged,
        };
        Self { extent, allocated }
    }

    /// Its length.
    pub fn bytes(&self) -> u32 {
        self.extent.bytes
    }
}

const MAX_PAGES: u32 = 8192;

/// One bit a page, numbered through the region's segments.
pub(crate) struct Allocator {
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

pub(crate) fn table_bytes(buffer_bytes: u32) -> u32 {
    4 * buffer_bytes.div_ceil(PAGE_BYTES)
}

impl<B: Bus> Lartvio<B> {
    /// A contiguous buffer from the bus's reserved region.
    pub fn request_buffer(&mut self, bytes: u32) -> Result<Buffer, Error> {
        Ok(Buffer::new(
            self.allocator.allocate(bytes, PAGE_BYTES)?,
            bytes,
            false,
            true,
        ))
    }

    /// Gives a buffer's memory back to the region.
    pub fn release_buffer(&mut self, buffer: Buffer) {
        let Extent {
            address,
            bytes,
            paged,
        } = buffer.extent;
        if buffer.allocated {
            for offset in (0..bytes).step_by(if paged { PAGE_BYTES } else { bytes.max(1) } as usize)
            {
                let piece = self.locate(&buffer, offset);
                self.allocator.mark(piece.address, piece.bytes, false);
            }
        }
        if paged {
            self.allocator.mark(address, table_bytes(bytes), false);
        }
    }

    /// Where the byte at `offset` lies, and how much of the buffer follows it unbroken.
    pub fn locate(&mut self, buffer: &Buffer, offset: u32) -> Segment {
        let Extent {
            address,
            bytes,
            paged,
        } = buffer.extent;
        let bytes = bytes.saturating_sub(offset);
        if !paged || bytes == 0 {
            return Segment {
                address: address.wrapping_add(offset),
                bytes,
            };
        }
        let mut entry = [0; 4];
        self.bus
            .read_memory(Physical(address + 4 * (offset / PAGE_BYTES)), &mut entry);
        Segment {
            address: (u32::from_le_bytes(entry) & !(PAGE_BYTES - 1)) + offset % PAGE_BYTES,
            bytes: bytes.min(PAGE_BYTES - offset % PAGE_BYTES),
        }
    }

    /// Copies out of a buffer, from `offset` on.
    pub fn read_buffer(
        &mut self,
        buffer: &Buffer,
        offset: u32,
        out: &mut [u8],
    ) -> Result<(), Error> {
        self.for_pieces(buffer, offset, out.len(), |bus, at, range| {
            bus.read_memory(at, &mut out[range])
        })
    }

    /// Copies into a buffer, from `offset` on.
    pub fn write_buffer(
        &mut self,
        buffer: &mut Buffer,
        offset: u32,
        bytes: &[u8],
    ) -> Result<(), Error> {
        self.for_pieces(buffer, offset, bytes.len(), |bus, at, range| {
            bus.write_memory(at, &bytes[range])
        })
    }

    fn for_pieces(
        &mut self,
        buffer: &Buffer,
        offset: u32,
        count: usize,
        mut copy: impl FnMut(&mut B, Physical, core::ops::Range<usize>),
    ) -> Result<(), Error> {
        check_size(
            buffer.bytes(),
            offset.saturating_add(count.try_into().unwrap_or(u32::MAX)),
        )?;
        let mut done = 0;
        while done < count {
            let piece = self.locate(buffer, offset + done as u32);
            let end = count.min(done + piece.bytes as usize);
            copy(&mut self.bus, Physical(piece.address), done..end);
            done = end;
        }
        Ok(())
    }

    /// Whether the hardware can be given `needed` bytes of this buffer.
    pub(crate) fn check_buffer(&self, buffer: &Buffer, needed: u32) -> Result<(), Error> {
        let Extent {
            address,
            bytes,
            paged,
        } = buffer.extent;
        check_size(bytes, needed)?;
        let bytes = if paged { table_bytes(bytes) } else { bytes };
        self.check_segment(Segment { address, bytes }, 4)
    }

    pub(crate) fn check_segment(
        &self,
        Segment { address, bytes }: Segment,
        alignment: u32,
    ) -> Result<(), Error> {
        if !address.is_multiple_of(alignment) {
            return Err(Error::Misaligned { address, alignment });
        }
        // The limit register holds the first address past the buffer.
        let end = address.checked_add(bytes).ok_or(Error::BufferTooSmall {
            has: !address,
            needed: bytes,
        })?;
        let holds =
            |chunk: &Segment| address >= chunk.address && end <= chunk.address + chunk.bytes;
        match self.features.axi || crate::sa1100::DRAM_CHUNKS.iter().any(holds) {
            true => Ok(()),
            false => Err(Error::AcrossGap { address }),
        }
    }
}

pub(crate) fn check_size(has: u32, needed: u32) -> Result<(), Error> {
    match has >= needed {
        true => Ok(()),
        false => Err(Error::BufferTooSmall { has, needed }),
    }
}
