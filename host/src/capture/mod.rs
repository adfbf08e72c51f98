//! Capture: formats, the source, the buffer queue, overlay and `read_frame`.

mod analogue;
mod format;
mod overlay;
mod queue;
mod read;
mod source;

pub use analogue::Sampling;
pub use format::{CaptureFormat, Fields};

use crate::chips::{Controls, Input};
use crate::{Buffer, Damage, MAX_BUFFERS};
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
    input: Input,
    controls: Controls,
    awake: bool,
    streaming: bool,
    /// The first `submitted` of them are the hardware's.
    queued: Deque<Buffer, MAX_BUFFERS>,
    submitted: usize,
    done: Deque<Frame, MAX_BUFFERS>,
    pub overlay: Option<overlay::Target>,
    /// The hardware's `CAPTURE_DONE`, as far as it has been collected.
    collected: u32,
    /// The hardware's sequence number of the last frame accounted for, and frames up to there.
    last_sequence: u32,
    begun: u32,
    counters: CaptureCounters,
}

impl Capture {
    /// What it asks of the bus, if it has a format and is streaming.
    pub fn load(&self) -> Option<(u32, crate::Standard)> {
        self.plan.filter(|_| self.streaming).map(|plan| plan.load())
    }
}
