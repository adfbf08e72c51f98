//! What a run gets next, and how much may wait.

use lartvio_host::{Buffer, FrameInfo};

/// The most captured frames that may be out at once. A camera at 30 frames/s outruns PAL.
pub const BACKLOG: u32 = 12;

/// Buffers queued for capture, or for the display when there is no capture.
pub const QUEUED: u32 = 3;

/// What has come from the input.
pub enum Arrival {
    /// With what capture knows of it.
    Frame(Buffer, Option<FrameInfo>),
    /// An overlay has written a frame into the buffer on show.
    Overlaid,
}
