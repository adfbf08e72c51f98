//! The capture queue and its stream.

use super::overlay::Target;
use super::tally::Tally;
use super::{CaptureCounters, Frame};
use crate::job::Load;
use crate::switches::{Engine, Power};
use crate::{Buffer, Bus, Damage, Error, Lartvio, Refused, MAX_BUFFERS};
use core::time::Duration;

impl<B: Bus> Lartvio<B> {
    /// Gives a buffer to be filled. Two are enough for every frame, if each comes back within a
    /// frame's time.
    pub fn queue_capture(&mut self, mut buffer: Buffer) -> Result<(), Refused> {
        buffer.for_reading = false;
        self.enqueue(buffer)
    }

    pub(super) fn enqueue(&mut self, mut buffer: Buffer) -> Result<(), Refused> {
        self.poll_capture_halt();
        let checked = match self.capture.plan {
            None => Err(Error::NoFormat),
            _ if self.capture.queued.len() + self.capture.done.len() == MAX_BUFFERS => {
                Err(Error::QueueFull)
            }
            _ if self.capture.overlay.is_some() => {
                Err(Error::Overlay("is using the capture stream"))
            }
            Some(plan) => self
                .check_buffer(&buffer, plan.layout.bytes())
                .and_then(|()| self.check_pages(&buffer, plan.load)),
        };
        if let Err(error) = checked {
            return Err(Refused { error, buffer });
        }
        if self.capture.engine == Engine::Running {
            self.blacken(&mut buffer);
        }
        let full = |buffer| Refused {
            error: Error::QueueFull,
            buffer,
        };
        self.capture.queued.push_back(buffer).map_err(full)?;
        self.service_capture();
        Ok(())
    }

    /// The oldest finished frame, if there is one. It does not serve the interrupt.
    pub fn try_dequeue_capture(&mut self) -> Option<Frame> {
        self.poll_capture_halt();
        self.capture.done.pop_front()
    }

    /// The oldest finished frame, good or damaged. If none comes in time, the error says why.
    pub fn dequeue_capture(&mut self, timeout: Duration) -> Result<Frame, Error> {
        let ready = |device: &mut Self| match device.try_dequeue_capture() {
            Some(frame) => Some(Ok(frame)),
            None => device.check_filling().err().map(Err),
        };
        ready(self)
            .or_else(|| self.wait_for(timeout, ready))
            .unwrap_or_else(|| Err(self.why_no_frame()))
    }

    fn check_filling(&self) -> Result<(), Error> {
        if !self.capture.streaming {
            return Err(Error::NotStreaming);
        }
        self.capture.power.check_awake()?;
        match self.capture.queued.is_empty() {
            true => Err(Error::NothingQueued),
            false => Ok(()),
        }
    }

    /// Takes back a buffer that was queued but not filled, once the stream is off and the hardware
    /// has let go.
    pub fn reclaim_capture(&mut self) -> Option<Buffer> {
        self.poll_capture_halt();
        let stopped = !self.capture.streaming && self.capture.engine == Engine::Idle;
        stopped.then(|| self.capture.queued.pop_front())?
    }

    /// Wakes the source if need be, and starts filling buffers.
    pub fn capture_on(&mut self) -> Result<(), Error> {
        let plan = self.capture.plan.ok_or(Error::NoFormat)?;
        self.notice_reset();
        self.await_capture_halt()?;
        self.start_capture(plan.load, None)
    }

    /// The hardware must not be draining.
    pub(super) fn start_capture(
        &mut self,
        load: Load,
        overlay: Option<Target>,
    ) -> Result<(), Error> {
        if self.capture.streaming {
            return self.wake_capture();
        }
        self.check_load([Some(load), self.display.load()])?;
        if self.capture.power == Power::Awake {
            self.change_source_format()?;
        }
        self.wake_capture()?;
        (self.capture.tally, self.capture.last_read) = (Tally::default(), None);
        self.capture.last_sums = None;
        (self.capture.streaming, self.capture.overlay) = (true, overlay);
        self.service_capture();
        Ok(())
    }

    /// Stops capture or overlay. Finished frames can still be dequeued; for the other buffers see
    /// [`Self::reclaim_capture`]. The source stays awake.
    ///
    /// If memory holds a burst up for 100 ms this fails, but the stream is off all the same. The
    /// buffers can be reclaimed once that burst has ended.
    pub fn capture_off(&mut self) -> Result<(), Error> {
        self.capture.streaming = false;
        let stopped = self.halt_capture();
        self.retire_layer();
        stopped
    }

    /// Frames since the stream was turned on, as of the last interrupt served.
    pub fn capture_counters(&self) -> CaptureCounters {
        self.capture.tally.counters
    }

    /// Lets no finished frame pass for one of a new format, whose buffers need `bytes`.
    pub(super) fn forget_frames(&mut self, bytes: u32) {
        for _ in 0..self.capture.done.len() {
            let Some(mut frame) = self.capture.done.pop_front() else {
                break;
            };
            // The two queues are within one's capacity.
            if frame.buffer.for_reading || frame.buffer.bytes() >= bytes {
                let _ = self.capture.queued.push_back(frame.buffer);
            } else {
                frame.info.damage = Some(Damage::SETTINGS);
                let _ = self.capture.done.push_back(frame);
            }
        }
        for _ in 0..self.capture.queued.len() {
            match self.capture.queued.pop_front() {
                Some(buffer) if buffer.for_reading => self.release_buffer(buffer),
                Some(buffer) => drop(self.capture.queued.push_back(buffer)),
                None => break,
            }
        }
    }
}
