//! Buffers on scattered pages.

use crate::memory::{table_bytes, Extent};
use crate::{Buffer, Bus, Error, Lartvio, Physical, Segment};
use lartvio_regmap::{PAGE_BYTES, PAGE_VALID};

/// A table has at most 4,096 entries.
const MAX_BYTES: u32 = 4096 * PAGE_BYTES;

impl<B: Bus> Lartvio<B> {
    /// A buffer on free pages of the reserved region, wherever they are. For each page, `pick`
    /// is given the number that are free, and chooses one of them.
    pub fn request_scattered(
        &mut self,
        bytes: u32,
        mut pick: impl FnMut(usize) -> usize,
    ) -> Result<Buffer, Error> {
        let pages = bytes.div_ceil(PAGE_BYTES);
        let table = self.new_table(bytes)?;
        let free = self.allocator.free_pages().count();
        if free < pages as usize {
            self.allocator.mark(table, table_bytes(bytes), false);
            return Err(Error::OutOfMemory { bytes });
        }
        for index in 0..pages {
            let left = free - index as usize;
            let page = self
                .allocator
                .free_pages()
                .nth(pick(left) % left)
                .ok_or(Error::OutOfMemory { bytes })?;
            self.allocator.mark(page, PAGE_BYTES, true);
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
            crate::error::check_multiple(
                "the length of a segment before the last",
                bytes,
                PAGE_BYTES,
            )?;
            self.check_segment(*segment, PAGE_BYTES)?;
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

    fn paged_buffer(&self, table: u32, bytes: u32, allocated: bool) -> Buffer {
        let extent = Extent {
            address: table,
            bytes,
            paged: true,
        };
        Buffer::new(extent, allocated, Some(self.allocator.owner))
    }

    fn new_table(&mut self, bytes: u32) -> Result<u32, Error> {
        if !self.features.page_tables {
            return Err(Error::NotBuilt("page tables"));
        }
        crate::error::check_range(
            "a scattered buffer's length",
            bytes.min(i32::MAX as u32) as i32,
            1,
            MAX_BYTES as i32,
        )?;
        self.allocator
            .allocate(table_bytes(bytes), table_bytes(bytes).next_power_of_two())
    }

    fn write_entry(&mut self, table: u32, index: u32, page: u32) {
        self.bus.write_memory(
            Physical(table + 4 * index),
            &(page | PAGE_VALID).to_le_bytes(),
        );
    }
}
