//! Capture: formats, the source, the buffer queue, overlay and `read_frame`.

mod edges;
mod format;
mod jobs;
mod keep;
mod overlay;
mod queue;
mod read;
mod source;
mod statistics;
mod tally;

pub use edges::{EdgeFilter, EdgeOptions};
pub use format::{CaptureFormat, Fields, OnDamage};
pub use statistics::{BlockSums, Grid, Phase, Statistics, StatisticsOptions};

use crate::job::Load;
use crate::switches::{Engine, Power};
use crate::{Buffer, Damage, Error, Oddities, MAX_BUFFERS};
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
    /// One whole picture: the source has no fields, or only one kind.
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
    /// `None` for a good frame. For what a damaged frame's buffer holds, see [`OnDamage`].
    pub damage: Option<Damage>,
    /// `None` for a regular frame. One that is good and regular is exact.
    pub oddities: Option<Oddities>,
    /// Its place in time, in frame times. Unlike `sequence` it goes on while there is no signal.
    pub position: u32,
    /// [`Lartvio::read_frame`](crate::Lartvio::read_frame) gives the last good frame again.
    pub repeated: bool,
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
    /// Of `processed`, those with [`Oddities`].
    pub irregular: u32,
    /// Frame times in which no frame began, counted from the stream's first frame.
    pub without_signal: u32,
    /// No good frame with a lower [`FrameInfo::position`] is still to come.
    pub frame_times: u32,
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
    tally: tally::Tally,
    /// What `read_frame` last gave in this stream.
    last_read: Option<FrameInfo>,
    last_sums: Option<Statistics>,
    pub steering: crate::parts::ov7660::Steering,
}

impl Capture {
    pub fn format(&self) -> Option<CaptureFormat> {
        self.plan.map(|plan| plan.asked)
    }

    /// Whether an overlay writes to the buffer on show.
    pub fn overlays_picture(&self) -> bool {
        self.overlay.is_some_and(|target| !target.is_keyed)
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
