//! One call for one frame.

use crate::memory::check_size;
use crate::{Bus, Error, FrameInfo, Lartvio};
use core::time::Duration;

impl<B: Bus> Lartvio<B> {
    /// Copies a fresh, good frame into `out`, with no padding between lines.
    ///
    /// The first call requests two buffers and turns the stream on, so later calls get every frame
    /// if they keep up. Damaged frames, and those that ended over a frame ago, are passed over.
    pub fn read_frame(&mut self, out: &mut [u8], timeout: Duration) -> Result<FrameInfo, Error> {
        let plan = self.capture.plan.ok_or(Error::NoFormat)?;
        let layout = plan.layout;
        check_size(
            out.len().try_into().unwrap_or(u32::MAX),
            layout.line_bytes * layout.size.height,
        )?;
        if self.capture.overlay.is_some() {
            return Err(Error::Overlay("is using the capture stream"));
        }
        while self.capture.queued.len() + self.capture.done.len() < 2 {
            let buffer = self.request_buffer(layout.bytes())?;
            self.queue_capture(buffer)?;
        }
        self.capture_on()?;
        let began = self.now();
        let oldest = began.saturating_sub(2 * plan.asked.standard.frame_time());
        loop {
            let left = timeout.saturating_sub(self.now() - began);
            let frame = self.dequeue_capture(left)?;
            let wanted = frame.info.damage.is_none() && frame.info.timestamp >= oldest;
            if wanted {
                let lines = out.chunks_mut(layout.line_bytes as usize);
                for (y, line) in (0..layout.size.height).zip(lines) {
                    self.read_buffer(&frame.buffer, y * layout.stride, line)?;
                }
            }
            self.queue_capture(frame.buffer)?;
            if wanted {
                return Ok(frame.info);
            }
        }
    }
}
