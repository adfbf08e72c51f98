//! One call for one frame.

use super::Lartvio;
use crate::error::check_size;
use crate::streams::Streams;
use crate::{Buffer, Bus, Error, Frame, FrameInfo, OnDamage, Refused, Statistics};
use core::time::Duration;

impl<B: Bus> Lartvio<B> {
    /// Copies a fresh, good frame into `out`, with no padding between lines.
    ///
    /// The first call requests two buffers and turns the stream on, so later calls get every frame
    /// if they keep up. It passes over damaged frames, those that ended over a frame ago, and those
    /// that began before the input or a control was last changed.
    ///
    /// With [`OnDamage::Keep`] it gives damaged frames too. With [`OnDamage::Repeat`] each call after
    /// the first gives the next frame time. If that has no good frame, the result says `repeated`
    /// and `out` is left as it is; so pass the same `out` each time.
    pub fn read_frame(&mut self, out: &mut [u8], timeout: Duration) -> Result<FrameInfo, Error> {
        let plan = self.streams.capture.plan.ok_or(Error::NoFormat)?;
        let layout = plan.layout;
        check_size(
            out.len().try_into().unwrap_or(u32::MAX),
            layout.frame_bytes(),
        )?;
        self.streams.capture.await_halt(&mut self.streams.hw)?;
        if self.streams.capture.overlay.is_some() {
            return Err(Error::Overlay("is using the capture stream"));
        }
        if !self.streams.capture.streaming {
            while let Some(frame) = self.try_dequeue_capture() {
                self.recycle(frame.buffer);
            }
        }
        while self.streams.capture.held() < 2 {
            let mut buffer = self.request_buffer(layout.bytes())?;
            buffer.for_reading = true;
            if let Err(Refused { error, buffer }) =
                self.streams.capture.enqueue(&mut self.streams.hw, buffer)
            {
                self.release_buffer(buffer);
                return Err(error);
            }
        }
        self.capture_on()?;
        let began = self.now();
        let repeats = plan.asked.on_damage == OnDamage::Repeat;
        let last = self.last_read.filter(|_| repeats);
        let oldest = began.saturating_sub(2 * plan.signal.frame_time);
        loop {
            let left = timeout.saturating_sub(self.now() - began);
            if let Some(last) = last {
                if self.awaits_nothing_at(last.position.wrapping_add(1), left)? {
                    let again = FrameInfo {
                        timestamp: last.timestamp + plan.period(),
                        position: last.position.wrapping_add(1),
                        repeated: true,
                        ..last
                    };
                    return Ok(*self.last_read.insert(again));
                }
            }
            let frame = self.dequeue_capture(left)?;
            let info = frame.info;
            let wanted = (info.damage.is_none() || plan.asked.on_damage == OnDamage::Keep)
                && (info.timestamp >= oldest || last.is_some())
                && Some(info.timestamp) > self.source.changed_at;
            if wanted {
                for (offset, range) in layout.lines() {
                    self.read_buffer(&frame.buffer, offset, &mut out[range])?;
                }
                self.last_sums = self.statistics(&frame)?;
            }
            self.recycle(frame.buffer);
            if wanted {
                return Ok(*self.last_read.insert(info));
            }
        }
    }

    /// Those of the frame that [`Self::read_frame`] last gave.
    pub fn statistics_of_last_read(&self) -> Option<&Statistics> {
        self.last_sums.as_ref()
    }

    /// Waits until a frame is there, or this frame time is over. Says whether it has no good frame.
    fn awaits_nothing_at(&mut self, position: u32, mut left: Duration) -> Result<bool, Error> {
        let is_past = |later: u32| later.wrapping_sub(position) as i32 > 0;
        let known = |streams: &mut Streams<B>| match streams.capture.done.front() {
            Some(Frame { info, .. }) => Some(info.damage.is_none() && is_past(info.position)),
            None => is_past(streams.capture.tally.counters.frame_times).then_some(true),
        };
        // Without a signal no interrupt comes.
        let step = self
            .streams
            .capture
            .plan
            .map_or(left, |plan| plan.period() / 4);
        loop {
            if let Some(nothing) = self.streams.wait_for(left.min(step), known) {
                return Ok(nothing);
            }
            left = left.saturating_sub(step);
            if left.is_zero() {
                return Err(Error::Timeout("a frame"));
            }
        }
    }

    /// A buffer is refused only if it is too small for a format that came after it.
    fn recycle(&mut self, buffer: Buffer) {
        if let Err(refused) = self.streams.capture.enqueue(&mut self.streams.hw, buffer) {
            self.release_buffer(refused.buffer);
        }
    }
}
