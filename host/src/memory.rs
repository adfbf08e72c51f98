//! Buffers: whose they are, where they lie, and copying to and from them.

use crate::allocator::Owner;
use crate::error::{check_size, require};
use crate::hardware::Hardware;
use crate::sa1100::DRAM_CHUNKS;
use crate::{Bus, Error, Physical, Segment};
use lartvio_regmap::PAGE_BYTES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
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

/// An error, with the buffer that the call would otherwise have kept.
#[derive(Debug, thiserror::Error)]
#[error("{error}")]
pub struct Refused {
    /// Why.
    pub error: Error,
    /// The caller's again.
    pub buffer: Buffer,
}

impl From<Refused> for Error {
    fn from(refused: Refused) -> Self {
        refused.error
    }
}

impl Buffer {
    /// A buffer in memory that the driver does not manage. It is checked when it is queued, and
    /// any driver takes it.
    ///
    /// # Safety
    /// The hardware will write there. Nothing else may use that memory while the buffer exists.
    pub unsafe fn from_segment(segment: Segment) -> Self {
        Self::new(segment, false, false, None)
    }

    pub(crate) fn new(at: Segment, paged: bool, allocated: bool, owner: Option<Owner>) -> Self {
        let Segment { address, bytes } = at;
        let extent = Extent {
            address,
            bytes,
            paged,
        };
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

    /// Where its page table is, if it lies on scattered pages.
    pub fn page_table(&self) -> Option<u32> {
        self.extent.paged.then_some(self.extent.address)
    }

    pub(crate) fn request(hw: &mut Hardware<impl Bus>, bytes: u32) -> Result<Self, Error> {
        let address = hw.allocator.allocate(bytes, PAGE_BYTES)?;
        let owner = Some(hw.allocator.owner);
        Ok(Self::new(Segment { address, bytes }, false, true, owner))
    }

    /// Another driver's frees nothing.
    pub(crate) fn release(self, hw: &mut Hardware<impl Bus>) {
        let Extent {
            address,
            bytes,
            paged,
        } = self.extent;
        if self.check_owner(hw).is_err() {
            return;
        }
        let step = if paged { PAGE_BYTES } else { bytes.max(1) };
        for offset in (0..bytes).step_by(step as usize).filter(|_| self.allocated) {
            let piece = self.locate(hw, offset);
            hw.allocator.mark(piece.address, piece.bytes, false);
        }
        if paged {
            hw.allocator.mark(address, table_bytes(bytes), false);
        }
    }

    pub(crate) fn locate(&self, hw: &mut Hardware<impl Bus>, offset: u32) -> Segment {
        let (mut address, mut bytes) = (self.extent.address, self.bytes().saturating_sub(offset));
        if self.check_owner(hw).is_err() {
            (address, bytes) = (0, 0);
        } else if self.extent.paged && bytes > 0 {
            let (mut entry, at) = ([0; 4], Physical(address + 4 * (offset / PAGE_BYTES)));
            hw.bus.read_memory(at, &mut entry);
            address = (u32::from_le_bytes(entry) & !(PAGE_BYTES - 1)) + offset % PAGE_BYTES;
            bytes = bytes.min(PAGE_BYTES - offset % PAGE_BYTES);
        } else {
            address = address.wrapping_add(offset);
        }
        Segment { address, bytes }
    }

    pub(crate) fn read(
        &self,
        hw: &mut Hardware<impl Bus>,
        offset: u32,
        out: &mut [u8],
    ) -> Result<(), Error> {
        self.for_pieces(hw, offset, out.len(), |bus, at, range| {
            bus.read_memory(at, &mut out[range])
        })
    }

    pub(crate) fn write(
        &mut self,
        hw: &mut Hardware<impl Bus>,
        offset: u32,
        bytes: &[u8],
    ) -> Result<(), Error> {
        self.for_pieces(hw, offset, bytes.len(), |bus, at, range| {
            bus.write_memory(at, &bytes[range])
        })
    }

    fn for_pieces<B: Bus>(
        &self,
        hw: &mut Hardware<B>,
        offset: u32,
        count: usize,
        mut copy: impl FnMut(&mut B, Physical, core::ops::Range<usize>),
    ) -> Result<(), Error> {
        self.check_owner(hw)?;
        let end = offset.saturating_add(count.try_into().unwrap_or(u32::MAX));
        check_size(self.bytes(), end)?;
        let mut done = 0;
        while done < count {
            let piece = self.locate(hw, offset + done as u32);
            let end = count.min(done + piece.bytes as usize);
            copy(&mut hw.bus, Physical(piece.address), done..end);
            done = end;
        }
        Ok(())
    }

    pub(crate) fn check_owner(&self, hw: &Hardware<impl Bus>) -> Result<(), Error> {
        let is_ours = self.owner.is_none_or(|owner| owner == hw.allocator.owner);
        require(is_ours, Error::ForeignBuffer)
    }

    /// Whether the hardware can be given `needed` bytes of it.
    pub(crate) fn check(&self, hw: &Hardware<impl Bus>, needed: u32) -> Result<(), Error> {
        let Extent {
            address,
            bytes,
            paged,
        } = self.extent;
        self.check_owner(hw)?;
        check_size(bytes, needed)?;
        let bytes = if paged { table_bytes(bytes) } else { bytes };
        check_segment(hw, Segment { address, bytes }, 4)
    }
}

pub fn table_bytes(buffer_bytes: u32) -> u32 {
    4 * buffer_bytes.div_ceil(PAGE_BYTES)
}

pub fn check_segment(hw: &Hardware<impl Bus>, at: Segment, alignment: u32) -> Result<(), Error> {
    let Segment { address, bytes } = at;
    let misaligned = Error::Misaligned { address, alignment };
    require(address.is_multiple_of(alignment), misaligned)?;
    // The limit register holds the first address past the buffer.
    check_size(!address, bytes)?;
    let holds = |chunk: &Segment| {
        address >= chunk.address && address + bytes <= chunk.address + chunk.bytes
    };
    let is_memory = hw.features.axi || DRAM_CHUNKS.iter().any(holds);
    require(is_memory, Error::AcrossGap { address })
}
