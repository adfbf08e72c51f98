//! What capture gives.

use crate::{Buffer, Damage, Oddities};
use core::time::Duration;

/// Which lines of the source a frame holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldOrder {
    /// Both fields, woven. The top one is the earlier.
    #[default]
    TopFirst,
    /// The top field alone.
    Top,
    /// The bottom field alone.
    Bottom,
    /// One whole picture: the source has no fields, or only one kind.
    Progressive,
}

/// What is known of a captured frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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
    /// An analogue source's wide-screen signalling says that the whole raster is 16:9.
    pub wide: bool,
    /// Only so many rows of the buffer were written, since capture [follows its source](crate::Lartvio::follow_source).
    pub rows: Option<u32>,
}

impl FrameInfo {
    /// It holds one or both fields of an interlaced frame.
    pub(crate) fn is_interlaced(&self) -> bool {
        self.order != FieldOrder::Progressive
            && !self
                .oddities
                .is_some_and(|odd| odd.intersects(Oddities::NOT_INTERLACED))
    }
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
