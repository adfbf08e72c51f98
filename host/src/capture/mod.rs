//! Capture: formats, the source, the buffer queue, overlay and `read_frame`.

mod format;
mod jobs;
mod overlay;
mod queue;
mod read;
mod source;

pub use format::{CaptureFormat, Fields};

use crate::job::Load;
use crate::switches::{Engine, Power};
use crate::{Buffer, Damage, Error, MAX_BUFFERS};
use core::time::Duration;
use format::Plan;
use heapless::Deque;

/// Which lines of the source a frame holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldOrder {
    /// Both fields, woven. The top one is the earlier.
    TopFirst,
    /// The top field alone.
    Top,
    /// The bottom field alone.
    Bottom,
    /// The source has no fields.
    Progressive,
}

/// What is known of a captured frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FrameInfo {
    /// Counts the source's frames from stream on, so a gap is a lost frame.
    pub sequence: u32,
    /// When its first pixel came, by [`Lartvio::now`](crate::Lartvio::now).
    pub timestamp: Duration,
    /// Its fields.
    pub order: FieldOrder,
    /// `None` for a good frame. A damaged frame's buffer is only partly written.
    pub damage: Option<Damage>,
}

/// A captured frame.
#[derive(Debug)]
pub struct Frame {
    /// Its pixels. Queue the buffer again when you are done with them.
    pub buffer: Buffer,
    /// The rest.
    pub info: FrameInfo,
}

/// Frames since stream on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CaptureCounters {
    /// Delivered good.
    pub processed: u32,
    /// Delivered damaged.
    pub damaged: u32,
    /// Went by undelivered, mostly for want of a buffer.
    pub lost: u32,
}

#[derive(Default)]
pub(crate) struct Capture {
    plan: Option<Plan>,
    /// The source chip is in reset while its pin is high.
    reset_high: bool,
    /// The chip may have missed a setting, since I2C failed.
    chip_is_stale: bool,
    /// When the chip's settings last changed.
    changed_at: Option<Duration>,
    power: Power,
    /// What the user wants. `engine` follows as soon as it can.
    streaming: bool,
    engine: Engine,
    /// The first `submitted` of them are the hardware's.
    queued: Deque<Buffer, MAX_BUFFERS>,
    submitted: usize,
    done: Deque<Frame, MAX_BUFFERS>,
    pub overlay: Option<overlay::Target>,
    /// The hardware's `CAPTURE_DONE`, as far as it has been collected.
    collected: u32,
    tally: jobs::Tally,
}

impl Capture {
    pub fn format(&self) -> Option<CaptureFormat> {
        self.plan.map(|plan| plan.asked)
    }

    pub fn check_awake(&self) -> Result<(), Error> {
        self.power.check_awake()
    }

    /// What it asks of the bus, if it has a format and is streaming.
    pub fn load(&self) -> Option<Load> {
        self.plan.filter(|_| self.streaming).map(|plan| plan.load)
    }

    /// The core has lost its jobs and their results. Their buffers stay queued.
    pub fn after_reset(&mut self) {
        self.submitted = 0;
        if self.engine == Engine::Running {
            self.engine = Engine::Draining;
        }
        if self.power == Power::Awake {
            self.power = Power::Lost;
        }
    }
}
