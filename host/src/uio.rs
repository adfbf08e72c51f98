//! The core under Linux, through a UIO device.
//!
//! Map 0 of the device is the registers, and map 1 the memory for buffers. The manual's AXI page
//! has the device-tree node.

use crate::mmio::{Mmio, Platform};
use crate::Segment;
use embedded_hal::delay::DelayNs;
use memmap2::{MmapOptions, MmapRaw};
use rustix::event::{poll, PollFd, PollFlags, Timespec};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::time::{Duration, Instant};
use std::{format, thread};

/// Shorter waits spin, since the scheduler would make I2C crawl.
const SHORTEST_SLEEP: Duration = Duration::from_micros(200);

/// An open UIO device. [`Uio::open`] gives the [`Bus`](crate::Bus).
pub struct Uio {
    device: File,
    maps: [Map; 2],
}

/// A mapping begins on a page, `lead` bytes before the segment that it is for.
struct Map {
    segment: Segment,
    lead: usize,
    pages: MmapRaw,
}

/// The device's own part of a map. Some kernel drivers round `addr` down to its page and count
/// `offset` into `size`; the others give the true address and size.
fn place(address: u32, size: u32, offset: u32, page: u32) -> Option<Segment> {
    let skipped = if address.is_multiple_of(page) {
        offset
    } else {
        0
    };
    Some(Segment {
        address: address.checked_add(skipped)?,
        bytes: size.checked_sub(skipped)?,
    })
}

impl Uio {
    /// Opens `/dev/uioN`, whose core runs at `clock_hz`.
    pub fn open(number: u32, clock_hz: u32) -> io::Result<Mmio<Uio>> {
        Self::open_at(
            format!("/dev/uio{number}").as_ref(),
            format!("/sys/class/uio/uio{number}").as_ref(),
            clock_hz,
        )
    }

    /// The same, with the device node and its sysfs folder named.
    pub fn open_at(node: &Path, sysfs: &Path, clock_hz: u32) -> io::Result<Mmio<Uio>> {
        let naming = |path: &Path| {
            let path = path.to_path_buf();
            move |cause: io::Error| {
                io::Error::new(cause.kind(), format!("{}: {cause}", path.display()))
            }
        };
        let device = File::options()
            .read(true)
            .write(true)
            .open(node)
            .map_err(naming(node))?;
        device
            .try_lock()
            .map_err(|_| io::Error::other("another program is using it"))
            .map_err(naming(node))?;
        let number = |map: u64, name: &str| {
            let path = sysfs.join(format!("maps/map{map}/{name}"));
            let parse = |text: std::string::String| {
                u32::from_str_radix(text.trim().trim_start_matches("0x"), 16)
                    .map_err(|_| io::Error::other("not a 32-bit number"))
            };
            fs::read_to_string(&path)
                .and_then(parse)
                .map_err(naming(&path))
        };
        let page = rustix::param::page_size() as u32;
        let map = |index: u64| -> io::Result<Map> {
            let (address, size) = (number(index, "addr")?, number(index, "size")?);
            let lead = match number(index, "offset") {
                Err(cause) if cause.kind() == io::ErrorKind::NotFound => 0,
                found => found?,
            };
            let segment = place(address, size, lead, page)
                .filter(|segment| segment.bytes >= lartvio_regmap::MAP_BYTES)
                .ok_or_else(|| {
                    io::Error::other(format!(
                        "map {index} is too small, or its offset lies outside it"
                    ))
                })?;
            let lead = lead.max(address % page) as usize;
            // UIO picks a map by the page number of the offset.
            let pages = MmapOptions::new()
                .offset(index * u64::from(page))
                .len(lead + segment.bytes as usize)
                .map_raw(&device)
                .map_err(naming(node))?;
            Ok(Map {
                segment,
                lead,
                pages,
            })
        };
        let maps = [map(0)?, map(1)?];
        let (base, region) = (maps[0].segment.address, maps[1].segment);
        // SAFETY: the kernel gives both maps to this device alone, and the lock gives it to us.
        Ok(unsafe { Mmio::new(Uio { device, maps }, base, clock_hz, &[region]) })
    }

    fn next_interrupt(&mut self, timeout: Duration) -> io::Result<bool> {
        // The kernel masks the interrupt each time; a 1 lets it through again.
        self.device.write_all(&1_u32.to_ne_bytes())?;
        let timeout = Timespec::try_from(timeout).ok();
        let raised = poll(
            &mut [PollFd::new(&self.device, PollFlags::IN)],
            timeout.as_ref(),
        )? > 0;
        if raised {
            self.device.read_exact(&mut [0; 4])?;
        }
        Ok(raised)
    }
}

impl DelayNs for Uio {
    fn delay_ns(&mut self, ns: u32) {
        let (start, wait) = (Instant::now(), Duration::from_nanos(ns.into()));
        if wait >= SHORTEST_SLEEP {
            thread::sleep(wait);
        }
        while start.elapsed() < wait {
            core::hint::spin_loop();
        }
    }
}

// SAFETY: `map` gives only pointers whose whole range lies in a mapping, which UIO leaves uncached.
unsafe impl Platform for Uio {
    /// # Panics
    /// If the range is in neither map, which takes a buffer from an `unsafe` constructor.
    fn map(&mut self, address: u32, bytes: usize) -> *mut u8 {
        let within = |map: &Map| {
            let offset = map.lead + address.checked_sub(map.segment.address)? as usize;
            (offset + bytes <= map.pages.len()).then(|| map.pages.as_mut_ptr().wrapping_add(offset))
        };
        self.maps
            .iter()
            .find_map(within)
            .unwrap_or_else(|| panic!("{address:#010x} lies in no map of the UIO device"))
    }

    fn wait_for_interrupt(&mut self, timeout: Duration) -> bool {
        // After a signal, or on a device without the interrupt, the driver simply looks again.
        self.next_interrupt(timeout).unwrap_or_else(|_| {
            thread::sleep(timeout.min(SHORTEST_SLEEP));
            true
        })
    }
}
