//! The capture queue and its stream.

use super::{CaptureCounters, Frame, FrameInfo};
use crate::{Buffer, Bus, Damage, Error, Lartvio, Refused, MAX_BUFFERS};
use core::time::Duration;
use lartvio_regmap::{field, offset};

impl<B: Bus> Lartvio<B> {
    /// Gives a buffer to be filled. Two are enough for every frame, if each comes back within a
    /// frame's time.
    pub fn queue_capture(&mut self, buffer: Buffer) -> Result<(), Refused> {
        let checked = match self.capture.plan {
            None => Err(Error::NoFormat),
            _ if self.capture.queued.len() + self.capture.done.len() == MAX_BUFFERS => {
                Err(Error::QueueFull)
            }
            _ if self.capture.overlay.is_some() => {
                Err(Error::Overlay("is using the capture stream"))
            }
            Some(plan) => self.check_buffer(&buffer, plan.layout.bytes()),
        };
        if let Err(error) = checked {
            return Err(Refused { error, buffer });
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
        self.capture.done.pop_front()
    }

    /// The oldest finished frame, good or damaged. If none comes in time, the error says why.
    pub fn dequeue_capture(&mut self, timeout: Duration) -> Result<Frame, Error> {
        match self.try_dequeue_capture() {
            Some(frame) => return Ok(frame),
            None if !(self.capture.streaming && self.capture.awake) => {
                return Err(Error::NotStreaming)
            }
            None if self.capture.queued.is_empty() => return Err(Error::NothingQueued),
            None => {}
        }
        self.wait_for(timeout, Self::try_dequeue_capture)
            .ok_or_else(|| self.why_no_frame())
    }

    /// Takes back a buffer that was queued but not filled, once the stream is off.
    pub fn reclaim_capture(&mut self) -> Option<Buffer> {
        (!self.capture.streaming).then(|| self.capture.queued.pop_front())?
    }

    /// Wakes the source if need be, and starts filling buffers.
    pub fn capture_on(&mut self) -> Result<(), Error> {
        let plan = self.capture.plan.ok_or(Error::NoFormat)?;
        if self.capture.streaming {
            return self.wake_capture();
        }
        self.check_load([Some(plan.load()), self.display.load()])?;
        plan.write(&mut self.bus);
        if self.capture.awake {
            self.set_sensor_mode()?;
        }
        self.wake_capture()?;
        self.capture.counters = CaptureCounters::default();
        self.capture.begun = 0;
        self.capture.streaming = true;
        self.resume_capture();
        Ok(())
    }

    /// Stops capture or overlay. Finished frames can still be dequeued; for the other buffers see
    /// [`Self::reclaim_capture`]. The source stays awake.
    pub fn capture_off(&mut self) -> Result<(), Error> {
        self.halt_capture()?;
        self.capture.streaming = false;
        self.capture.overlay = None;
        Ok(())
    }

    /// Frames since the stream was turned on, as of the last interrupt served.
    pub fn capture_counters(&self) -> CaptureCounters {
        self.capture.counters
    }

    pub(super) fn resume_capture(&mut self) {
        let status = self.bus.read(offset::STATUS);
        self.capture.collected = field::CAPTURE_DONE.get(status);
        self.capture.last_sequence = field::CAPTURE_SEQUENCE.get(status);
        self.switch(&[field::CAPTURE_ENABLE], true);
        self.service_capture();
    }

    /// Stops the hardware. A frame that it was in the middle of is dropped, and its buffer stays queued.
    pub(super) fn halt_capture(&mut self) -> Result<(), Error> {
        self.switch(&[field::CAPTURE_ENABLE], false);
        self.wait_until_clear(field::CAPTURE_BUSY)?;
        let status = self.bus.read(offset::STATUS);
        self.collect(status, true);
        self.capture.submitted = 0;
        Ok(())
    }

    pub(crate) fn service_capture(&mut self) {
        let Some(plan) = self
            .capture
            .plan
            .filter(|_| self.capture.streaming && self.capture.awake)
        else {
            return;
        };
        let status = self.bus.read(offset::STATUS);
        self.collect(status, false);
        if self.capture.submitted == 0 {
            self.account(field::CAPTURE_SEQUENCE.get(status));
        }
        // A lean core has one result, which a second job would overwrite.
        let most_jobs = if self.features.lean { 1 } else { 2 };
        // An idle core takes a job at once, so there may be room for a second.
        let mut pending = field::CAPTURE_PENDING.get(status) == 1;
        while !pending && self.capture.submitted < most_jobs {
            let next = self.capture.queued.iter().nth(self.capture.submitted);
            let (buffer, start, stride) = match (self.capture.overlay, next) {
                (Some(target), _) => (target.buffer, target.start, target.stride),
                (None, Some(buffer)) => (buffer.extent, 0, plan.layout.stride),
                (None, None) => return,
            };
            self.write_transfer(offset::CAPTURE_START0, buffer, plan.transfer(start, stride));
            self.bus.write(offset::COMMAND, field::CAPTURE_QUEUE.put(1));
            self.capture.submitted += 1;
            self.bus.delay_ns(1_000);
            pending = field::CAPTURE_PENDING.get(self.bus.read(offset::STATUS)) == 1;
        }
    }

    /// Counts the frames that the source has begun, up to the hardware's number `sequence`.
    fn account(&mut self, sequence: u32) {
        let capture = &mut self.capture;
        capture.begun = capture.begun.wrapping_add(
            sequence.wrapping_sub(capture.last_sequence) & field::CAPTURE_SEQUENCE.max(),
        );
        capture.last_sequence = sequence;
        let delivered = capture
            .counters
            .processed
            .wrapping_add(capture.counters.damaged);
        capture.counters.lost = (capture.begun.wrapping_sub(delivered) as i32).max(0) as u32;
    }

    fn collect(&mut self, status: u32, halting: bool) {
        let Some(plan) = self.capture.plan else {
            return;
        };
        while self.capture.submitted > 0
            && self.capture.collected != field::CAPTURE_DONE.get(status)
        {
            let slot = self.capture.collected % 2 * (offset::RESULT1 - offset::RESULT0);
            let result = self.bus.read(offset::RESULT0 + slot);
            let ticks = self.bus.read(offset::RESULT0_TIME + slot);
            let damage = Damage::from_bits(field::FAULTS0.get(result));
            if halting && damage.is_some_and(|d| d.intersects(Damage::STOPPED)) {
                return;
            }
            self.capture.collected = (self.capture.collected + 1) & field::CAPTURE_DONE.max();
            self.capture.submitted -= 1;
            let counter = match damage {
                None => &mut self.capture.counters.processed,
                Some(_) => &mut self.capture.counters.damaged,
            };
            *counter = counter.wrapping_add(1);
            self.account(field::SEQUENCE0.get(result));
            self.now();
            let info = FrameInfo {
                sequence: self.capture.begun.saturating_sub(1),
                timestamp: self.time_of(ticks),
                order: plan.order(field::FIELD0.get(result) == 1),
                damage,
            };
            if let Some(buffer) = self.capture.queued.pop_front() {
                // `queue_capture` keeps the two queues within one's capacity.
                let _ = self.capture.done.push_back(Frame { buffer, info });
            }
        }
    }
}
