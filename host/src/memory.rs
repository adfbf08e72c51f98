//! Buffers: whose they are, where they lie, and copying to and from them.

use crate::allocator::Owner;
use crate::{Bus, Error, Lartvio, Physical, Refused};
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
///
/// It is good only with the driver that gave it: any other refuses it with [`Error::ForeignBuffer`].
#[derive(Debug, PartialEq, Eq)]
pub struct Buffer {
    pub(crate) extent: Extent,
    /// Its pixels' memory is the allocator's.
    allocated: bool,
    /// The driver whose region holds its pixels or its page table, if any does.
    owner: Option<Owner>,
    /// It was requested by `read_frame`, and the user has never queued it.
    pub(crate) for_reading: bool,
}

impl Buffer {
    /// A buffer in memory that the driver does not manage. It is checked when it is queued, and
    /// any driver takes it.
    ///
    /// # Safety
    /// The hardware will write there. Nothing else may use that memory while the buffer exists.
    pub unsafe fn from_segment(segment: Segment) -> Self {
        let Segment { address, bytes } = segment;
        Self::new(
            Extent {
                address,
                bytes,
                paged: false,
            },
            false,
            None,
        )
    }

    pub(crate) fn new(extent: Extent, allocated: bool, owner: Option<Owner>) -> Self {
        Self {
            extent,
            allocated,
            owner,
            for_reading: false,
        }
    }

    /// Its length.
    pub fn bytes(&self) -> u32 {
        self.extent.bytes
    }
}

pub(crate) fn table_bytes(buffer_bytes: u32) -> u32 {
    4 * buffer_bytes.div_ceil(PAGE_BYTES)
}

impl<B: Bus> Lartvio<B> {
    /// A contiguous buffer from the bus's reserved region.
    pub fn request_buffer(&mut self, bytes: u32) -> Result<Buffer, Error> {
        let address = self.allocator.allocate(bytes, PAGE_BYTES)?;
        let extent = Extent {
            address,
            bytes,
            paged: false,
        };
        Ok(Buffer::new(extent, true, Some(self.allocator.owner)))
    }

    /// Gives a buffer's memory back to the region. Another driver's buffer is dropped, and frees nothing.
    pub fn release_buffer(&mut self, buffer: Buffer) {
        let _ = self.try_release_buffer(buffer);
    }

    /// The same, but another driver's buffer is given back.
    pub fn try_release_buffer(&mut self, buffer: Buffer) -> Result<(), Refused> {
        if let Err(error) = self.check_owner(&buffer) {
            return Err(Refused { error, buffer });
        }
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
        Ok(())
    }

    /// Where the byte at `offset` lies, and how much of the buffer follows it unbroken. Another
    /// driver's buffer lies nowhere: its segment is empty.
    pub fn locate(&mut self, buffer: &Buffer, offset: u32) -> Segment {
        if self.check_owner(buffer).is_err() {
            return Segment {
                address: 0,
                bytes: 0,
            };
        }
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
        self.check_owner(buffer)?;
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

    fn check_owner(&self, buffer: &Buffer) -> Result<(), Error> {
        match buffer.owner {
            Some(owner) if owner != self.allocator.owner => Err(Error::ForeignBuffer),
            _ => Ok(()),
        }
    }

    /// Whether the hardware can be given `needed` bytes of this buffer.
    pub(crate) fn check_buffer(&self, buffer: &Buffer, needed: u32) -> Result<(), Error> {
        let Extent {
            address,
            bytes,
            paged,
        } = buffer.extent;
        self.check_owner(buffer)?;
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
