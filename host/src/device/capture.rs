//! The capture queue and its stream.

use super::Lartvio;
use crate::capture::{Plan, Target};
use crate::error::require;
use crate::hardware::{Engine, Power};
use crate::load::check_load;
use crate::streams::Streams;
use crate::{
    Buffer, Bus, CaptureCounters, CaptureFormat, Error, Frame, Layout, Refused, Statistics,
};
use core::time::Duration;

impl<B: Bus> Lartvio<B> {
    /// How frames of this format would lie in memory, or why it cannot be captured.
    pub fn try_capture_format(&self, format: CaptureFormat) -> Result<Layout, Error> {
        Ok(self.plan_capture(format)?.layout)
    }

    /// The source's rate with this format: so many frames in so many seconds. It is not in lowest terms.
    pub fn source_rate(&self, format: CaptureFormat) -> Result<(u32, u32), Error> {
        Ok(self.plan_capture(format)?.signal.rate)
    }

    pub(super) fn plan_capture(&self, format: CaptureFormat) -> Result<Plan, Error> {
        let Streams { hw, display, .. } = &self.streams;
        let plan = Plan::new(format, hw)?;
        check_load(hw, [Some(plan.load), display.load()]).map(|()| plan)
    }

    /// Chooses the format for the next stream.
    ///
    /// If it is another, frames that have not been dequeued are dropped, and their buffers queued
    /// again. One whose buffer is now too small comes back damaged, with [`SETTINGS`](crate::Damage::SETTINGS).
    pub fn set_capture_format(&mut self, format: CaptureFormat) -> Result<Layout, Error> {
        require(!self.streams.capture.streaming, Error::Streaming)?;
        let plan = self.plan_capture(format)?;
        self.streams.capture.set_plan(&mut self.streams.hw, plan)?;
        Ok(plan.layout)
    }

    /// Gives a buffer to be filled. Two are enough for every frame, if each comes back within a
    /// frame's time.
    pub fn queue_capture(&mut self, mut buffer: Buffer) -> Result<(), Refused> {
        buffer.for_reading = false;
        self.streams.capture.enqueue(&mut self.streams.hw, buffer)
    }

    /// The oldest finished frame, if there is one. It does not serve the interrupt.
    pub fn try_dequeue_capture(&mut self) -> Option<Frame> {
        self.streams.capture.poll_halt(&mut self.streams.hw);
        self.streams.capture.done.pop_front()
    }

    /// The oldest finished frame, good or damaged. If none comes in time, the error says why.
    pub fn dequeue_capture(&mut self, timeout: Duration) -> Result<Frame, Error> {
        let ready = |Streams { hw, capture, .. }: &mut Streams<B>| {
            capture.poll_halt(hw);
            let filling = require(capture.streaming, Error::NotStreaming)
                .and(hw.capture.power.check_awake())
                .and(require(!capture.queued.is_empty(), Error::NothingQueued));
            capture.done.pop_front().map(Ok).or(filling.err().map(Err))
        };
        let streams = &mut self.streams;
        let outcome = ready(streams).or_else(|| streams.wait_for(timeout, ready));
        outcome.unwrap_or_else(|| {
            self.source
                .check_signal(streams)
                .and(Err(Error::Timeout("a frame")))
        })
    }

    /// Takes back a buffer that was queued but not filled, once the stream is off and the hardware
    /// has let go.
    pub fn reclaim_capture(&mut self) -> Option<Buffer> {
        let Streams { hw, capture, .. } = &mut self.streams;
        capture.poll_halt(hw);
        (!capture.streaming && hw.capture.engine == Engine::Idle)
            .then(|| capture.queued.pop_front())?
    }

    /// Wakes the source if need be, and starts filling buffers.
    pub fn capture_on(&mut self) -> Result<(), Error> {
        let plan = self.streams.capture.plan.ok_or(Error::NoFormat)?;
        self.streams.hw.notice_reset();
        self.streams.capture.await_halt(&mut self.streams.hw)?;
        self.start_capture(&plan, None)
    }

    /// The hardware must not be draining.
    pub(super) fn start_capture(
        &mut self,
        plan: &Plan,
        overlay: Option<Target>,
    ) -> Result<(), Error> {
        let streams = &mut self.streams;
        if streams.capture.streaming {
            return self.source.wake(streams);
        }
        check_load(&streams.hw, [Some(plan.load), streams.display.load()])?;
        if streams.hw.capture.power == Power::Awake {
            self.source.change_format(streams)?;
        }
        self.source.wake(streams)?;
        (streams.capture.tally, self.last_read, self.last_sums) = Default::default();
        (streams.capture.streaming, streams.capture.overlay) = (true, overlay);
        streams.capture.service(&mut streams.hw);
        Ok(())
    }

    /// Until the stream stops, has it follow a television source between 50 and 60 Hz, within eight fields.
    /// [`Self::show_live`] calls this, and an overlay whose window suits both standards needs no call.
    ///
    /// The buffers keep their layout. A taller picture is scaled down to it, and a lower one fills only its [`rows`](crate::FrameInfo::rows).
    pub fn follow_source(&mut self) {
        self.streams.capture.following.is_on = self.streams.capture.streaming;
    }

    /// Stops capture or overlay. Finished frames can still be dequeued; for the other buffers see
    /// [`Self::reclaim_capture`]. The source stays awake.
    ///
    /// If memory holds a burst up for 100 ms this fails, but the stream is off all the same. The
    /// buffers can be reclaimed once that burst has ended.
    pub fn capture_off(&mut self) -> Result<(), Error> {
        let streams = &mut self.streams;
        streams.capture.streaming = false;
        let stopped = streams.capture.halt(&mut streams.hw);
        if streams.display.layer.is_some() {
            streams.service_display();
        }
        stopped
    }

    /// Frames since the stream was turned on, as of the last interrupt served.
    pub fn capture_counters(&self) -> CaptureCounters {
        self.streams.capture.tally.counters
    }

    /// The sums that came with a frame of the present format. They lie in its buffer, after the
    /// picture. A damaged frame has none.
    pub fn statistics(&mut self, frame: &Frame) -> Result<Option<Statistics>, Error> {
        let plan = self.streams.capture.plan.ok_or(Error::NoFormat)?;
        let (hw, end) = (&mut self.streams.hw, plan.layout.bytes());
        let grid = plan.grid.filter(|_| frame.info.damage.is_none());
        grid.map(|grid| Statistics::kept_in(hw, grid, &frame.buffer, end))
            .transpose()
    }
}
