//! Buffers, in one piece or on scattered pages.

use super::Lartvio;
use crate::error::{check_multiple, check_range, need};
use crate::memory::{check_segment, table_bytes};
use crate::{Buffer, Bus, Error, Physical, Refused, Segment};
use lartvio_regmap::limit::TABLE_ENTRIES;
use lartvio_regmap::{PAGE_BYTES, PAGE_VALID};

impl<B: Bus> Lartvio<B> {
    /// A contiguous buffer from the bus's reserved region.
    pub fn request_buffer(&mut self, bytes: u32) -> Result<Buffer, Error> {
        Buffer::request(&mut self.streams.hw, bytes)
    }

    /// Gives a buffer's memory back to the region. Another driver's buffer is dropped, and frees nothing.
    pub fn release_buffer(&mut self, buffer: Buffer) {
        buffer.release(&mut self.streams.hw);
    }

    /// The same, but another driver's buffer is given back.
    pub fn try_release_buffer(&mut self, buffer: Buffer) -> Result<(), Refused> {
        if let Err(error) = buffer.check_owner(&self.streams.hw) {
            return Err(Refused { error, buffer });
        }
        self.release_buffer(buffer);
        Ok(())
    }

    /// Where the byte at `offset` lies, and how much of the buffer follows it unbroken. Another
    /// driver's buffer lies nowhere: its segment is empty.
    pub fn locate(&mut self, buffer: &Buffer, offset: u32) -> Segment {
        buffer.locate(&mut self.streams.hw, offset)
    }

    /// Copies out of a buffer, from `offset` on.
    pub fn read_buffer(
        &mut self,
        buffer: &Buffer,
        offset: u32,
        out: &mut [u8],
    ) -> Result<(), Error> {
        buffer.read(&mut self.streams.hw, offset, out)
    }

    /// Copies into a buffer, from `offset` on.
    pub fn write_buffer(
        &mut self,
        buffer: &mut Buffer,
        offset: u32,
        bytes: &[u8],
    ) -> Result<(), Error> {
        buffer.write(&mut self.streams.hw, offset, bytes)
    }

    /// A buffer on free pages of the reserved region, wherever they are. For each page, `pick`
    /// is given the number that are free, and chooses one of them.
    pub fn request_scattered(
        &mut self,
        bytes: u32,
        mut pick: impl FnMut(usize) -> usize,
    ) -> Result<Buffer, Error> {
        let table = self.new_table(bytes)?;
        let (pages, allocator) = (bytes.div_ceil(PAGE_BYTES), &mut self.streams.hw.allocator);
        let free = allocator.free_pages().count();
        if free < pages as usize {
            allocator.mark(table, table_bytes(bytes), false);
            return Err(Error::OutOfMemory { bytes });
        }
        for index in 0..pages {
            let (left, allocator) = (free - index as usize, &mut self.streams.hw.allocator);
            let page = allocator.free_pages().nth(pick(left) % left);
            let page = page.ok_or(Error::OutOfMemory { bytes })?;
            allocator.mark(page, PAGE_BYTES, true);
            self.write_entry(table, index, page);
        }
        Ok(self.paged_buffer(table, bytes, true))
    }

    /// A buffer that is these segments, one after another. Each begins on a page, and each but
    /// the last is whole pages long. The table comes from the reserved region.
    ///
    /// # Safety
    /// As for [`Buffer::from_segment`].
    pub unsafe fn map_segments(&mut self, segments: &[Segment]) -> Result<Buffer, Error> {
        let mut bytes = 0_u32;
        for segment in segments {
            check_multiple("the length of a segment before the last", bytes, PAGE_BYTES)?;
            check_segment(&self.streams.hw, *segment, PAGE_BYTES)?;
            bytes = bytes.saturating_add(segment.bytes);
        }
        let table = self.new_table(bytes)?;
        let pages = segments
            .iter()
            .flat_map(|s| (s.address..s.address + s.bytes).step_by(PAGE_BYTES as usize));
        (0..)
            .zip(pages)
            .for_each(|(index, page)| self.write_entry(table, index, page));
        Ok(self.paged_buffer(table, bytes, false))
    }

    fn paged_buffer(&self, address: u32, bytes: u32, allocated: bool) -> Buffer {
        let owner = Some(self.streams.hw.allocator.owner);
        Buffer::new(Segment { address, bytes }, true, allocated, owner)
    }

    fn new_table(&mut self, bytes: u32) -> Result<u32, Error> {
        need(self.features().page_tables, "page tables")?;
        let (what, length) = ("a scattered buffer's length", table_bytes(bytes));
        check_range(what, bytes, 1, TABLE_ENTRIES * PAGE_BYTES)?;
        self.streams
            .hw
            .allocator
            .allocate(length, length.next_power_of_two())
    }

    fn write_entry(&mut self, table: u32, index: u32, page: u32) {
        let (at, entry) = (Physical(table + 4 * index), page | PAGE_VALID);
        self.bus_mut().write_memory(at, &entry.to_le_bytes());
    }
}
