//! The C driver: against the Rust one, and on the simulated board.

mod alike;
mod capture;
mod display;
mod draw;
mod lcd;
mod portable;
mod processing;

use lartvio_host::{Bus, CaptureFormat, DisplayFormat, Segment};
use lartvio_regmap::{PAGE_BYTES, PAGE_VALID};
use lartvio_sim::{Board, Setup};
use lartvio_testbench::c_driver::types::{Buffer, Layout};
use lartvio_testbench::c_driver::{CDriver, Handle};
use std::ops::{Deref, DerefMut};

/// Where each byte of a frame without padding lies.
fn places(layout: Layout) -> impl Iterator<Item = u32> {
    let chroma_bytes = layout.line_bytes / (1 + u32::from(layout.ends[2] > 0));
    (0..3).flat_map(move |n| {
        let (stride, bytes) = match n {
            0 => (layout.stride, layout.line_bytes),
            _ => (layout.chroma_stride.max(1), chroma_bytes),
        };
        (layout.starts[n]..layout.ends[n])
            .step_by(stride as usize)
            .flat_map(move |line| line..line + bytes)
    })
}

/// The C driver on a board, with buffers. A broken rule or a stray write fails the test.
struct CRig {
    driver: CDriver<Board>,
    /// The next free page.
    free: u32,
    writable: Vec<Segment>,
    captured: Layout,
}

impl Deref for CRig {
    type Target = CDriver<Board>;

    fn deref(&self) -> &Self::Target {
        &self.driver
    }
}

impl DerefMut for CRig {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.driver
    }
}

impl CRig {
    fn new(setup: Setup) -> Self {
        Self::with_interrupt(setup, true)
    }

    fn with_interrupt(setup: Setup, has_interrupt: bool) -> Self {
        let mut board = Board::new(setup).unwrap();
        board.allow_writes(Vec::new());
        let mut rig = Self {
            free: board.region()[0].address,
            driver: CDriver::open(lartvio_host::Lartvio::open(board).unwrap(), has_interrupt)
                .unwrap(),
            writable: Vec::new(),
            captured: Layout::default(),
        };
        if let bytes @ 1.. = rig.shadow_bytes() {
            let shadow = rig.buffer(bytes).get().address;
            rig.set_shadow(shadow).unwrap();
        }
        rig
    }

    fn allocate(&mut self, bytes: u32) -> u32 {
        let address = self.free;
        self.free += (bytes + 4).next_multiple_of(PAGE_BYTES);
        address
    }

    fn buffer(&mut self, bytes: u32) -> Handle {
        let address = self.allocate(bytes);
        self.writable.push(Segment { address, bytes });
        self.driver.bus().allow_writes(self.writable.clone());
        Handle::new(Buffer {
            address,
            bytes,
            ..Buffer::default()
        })
    }

    /// It begins within a page, and its pages lie in falling order.
    fn scattered(&mut self, bytes: u32) -> Handle {
        let offset = 0x7F4;
        let pages = (offset + bytes).div_ceil(PAGE_BYTES);
        let (table, first) = (self.allocate(4 * pages), self.allocate(pages * PAGE_BYTES));
        for n in 0..pages {
            let page = first + (pages - 1 - n) * PAGE_BYTES;
            self.bus()
                .poke(table + 4 * n, &(page | PAGE_VALID).to_le_bytes());
            let start = offset.saturating_sub(n * PAGE_BYTES);
            let end = (offset + bytes - n * PAGE_BYTES).min(PAGE_BYTES);
            self.writable.push(Segment {
                address: page + start,
                bytes: end - start,
            });
        }
        self.driver.bus().allow_writes(self.writable.clone());
        Handle::new(Buffer {
            address: table,
            offset,
            bytes,
            paged: true,
            ..Buffer::default()
        })
    }

    fn address_of(&mut self, buffer: Buffer, at: u32) -> u32 {
        let at = buffer.offset + at;
        if !buffer.paged {
            return buffer.address + at;
        }
        let mut entry = [0; 4];
        self.bus()
            .peek(buffer.address + at / PAGE_BYTES * 4, &mut entry);
        (u32::from_le_bytes(entry) & !PAGE_VALID) + at % PAGE_BYTES
    }

    fn start_capture(&mut self, format: CaptureFormat, make: fn(&mut Self, u32) -> Handle) {
        self.driver
            .set_capture_format(&format.into(), &mut self.captured)
            .unwrap();
        for _ in 0..3 {
            let buffer = make(self, self.captured.bytes);
            self.queue_capture(buffer).unwrap();
        }
        self.capture_on().unwrap();
    }

    /// The next frame, and its bytes without padding. Its buffer is queued again.
    fn next_frame(&mut self) -> (Buffer, Vec<u8>) {
        let mut taken = None;
        self.dequeue_capture(200_000, &mut taken).unwrap();
        let (buffer, layout) = (taken.unwrap().get(), self.captured);
        let places = Vec::from_iter(places(layout));
        let mut bytes = vec![0; places.len()];
        for (at, byte) in places.into_iter().zip(bytes.chunks_mut(1)) {
            let address = self.address_of(buffer, at);
            self.bus().peek(address, byte);
        }
        self.queue_capture(taken.unwrap()).unwrap();
        (buffer, bytes)
    }

    /// Turns the stream off, and counts the buffers that come back.
    fn stop_capture(&mut self) -> usize {
        self.capture_off().unwrap();
        std::iter::from_fn(|| self.take_capture().or_else(|| self.reclaim_capture())).count()
    }

    fn start_display(&mut self, format: DisplayFormat) -> Layout {
        let mut layout = Layout::default();
        self.set_display_format(&format.into(), &mut layout)
            .unwrap();
        self.display_on().unwrap();
        layout
    }

    /// A buffer that holds these lines.
    fn filled(&mut self, layout: Layout, bytes: &[u8]) -> Handle {
        let buffer = self.buffer(layout.bytes);
        for (at, byte) in places(layout).zip(bytes) {
            self.bus().poke(buffer.get().address + at, &[*byte]);
        }
        buffer
    }
}

impl Drop for CRig {
    fn drop(&mut self) {
        let closed = self.close();
        if !std::thread::panicking() {
            closed.unwrap();
            assert_eq!(self.bus().violations().first(), []);
        }
    }
}
