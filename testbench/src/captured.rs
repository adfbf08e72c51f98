//! A frame that has been copied out of its buffer.

use lartvio_host::*;

pub struct Captured {
    pub info: FrameInfo,
    /// Without padding.
    pub bytes: Vec<u8>,
    pub statistics: Option<Statistics>,
}
