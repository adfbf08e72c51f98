//! Frame buffers: getting them, and copying lines to and from them.

use super::Device;
use crate::Result;
use lartvio_host::{Buffer, Layout};

/// Gives buffers in one piece, or on shuffled pages.
pub struct Pool(Option<fastrand::Rng>);

impl Pool {
    pub fn new(scatter: Option<u64>) -> Self {
        Self(scatter.map(fastrand::Rng::with_seed))
    }

    pub fn request(&mut self, device: &mut Device, layout: Layout) -> Result<Buffer> {
        Ok(match &mut self.0 {
            Some(random) => {
                device.request_scattered(layout.bytes(), |free| random.usize(..free))?
            }
            None => device.request_buffer(layout.bytes())?,
        })
    }
}

/// `bytes` have no padding between lines.
pub fn fill(device: &mut Device, buffer: &mut Buffer, layout: Layout, bytes: &[u8]) -> Result<()> {
    for (offset, range) in layout.lines() {
        device.write_buffer(buffer, offset, &bytes[range])?;
    }
    Ok(())
}

pub fn read(device: &mut Device, buffer: &Buffer, layout: Layout) -> Result<Vec<u8>> {
    let mut bytes = vec![0; layout.frame_bytes() as usize];
    for (offset, range) in layout.lines() {
        device.read_buffer(buffer, offset, &mut bytes[range])?;
    }
    Ok(bytes)
}
