//! What the readers of pictures and video share.

use crate::frame::Frame;
use crate::terminal::quoted;
use crate::{Error, Result};
use lartvio_host::{Size, Standard};
use std::path::{Path, PathBuf};

/// The largest picture or video frame that is read.
pub const MAX_PIXELS: u64 = 100_000_000;

/// Enough of a recorded signal to hold two vertical syncs.
pub const HEAD_BYTES: u64 = 4 << 20;

/// Half of what parts 29.97 frames/s from 30.
pub const RATE_TOLERANCE: f64 = 0.0005;

pub type Frames = Box<dyn Iterator<Item = Result<Frame>>>;

/// The size and shape of an input's frames, as in [`Frame`].
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub size: Size,
    pub aspect: f64,
    pub anamorphic: bool,
    /// Whether its fields are of different moments, if it says.
    pub is_interlaced: Option<bool>,
}

/// A Y4M or a `.uyvy` file.
pub struct Video {
    pub path: PathBuf,
    pub look: Look,
    /// Frames a second, if it says.
    pub rate: Option<f64>,
    /// The one that suits it, if either does.
    pub standard: Option<Standard>,
    pub frames: Frames,
}

pub fn is_container(head: &[u8]) -> bool {
    head.get(4..8) == Some(b"ftyp")
        || head.get(8..12) == Some(b"AVI ")
        || head.starts_with(b"\x1A\x45\xDF\xA3")
}

pub fn needs_ffmpeg(path: &Path, why: &str) -> Error {
    let converted = if extension(path) == "y4m" {
        path.with_extension("422.y4m")
    } else {
        path.with_extension("y4m")
    };
    Error::Usage(format!(
        "{}: {why}; convert it first: ffmpeg -i {} -pix_fmt yuv422p {}",
        path.display(),
        quoted(path),
        quoted(&converted)
    ))
}

/// Refuses a size past the limit, or one for which there is no memory beside the file's `decoded` bytes.
pub fn check_pixels(path: &Path, width: u64, height: u64, decoded: u64) -> Result<()> {
    let why = match width.saturating_mul(height) {
        0 => "which is no picture; copy or save it again",
        // As RGBA and as RGB, and then half resized in floating point.
        pixels @ 1..=MAX_PIXELS
            if has_memory(decoded + 7 * pixels + 32_768 * width.min(height)) =>
        {
            return Ok(())
        }
        1..=MAX_PIXELS => "which needs more memory than there is; scale it down first",
        _ => "over the limit of 100 megapixels; scale it down first",
    };
    Err(Error::file(
        path,
        format_args!("its header says {width}x{height}, {why}"),
    ))
}

/// An allocation that failed later would abort.
pub fn has_memory(bytes: u64) -> bool {
    let mut room = Vec::<u8>::new();
    let is_granted =
        usize::try_from(bytes).is_ok_and(|bytes| room.try_reserve_exact(bytes).is_ok());
    std::hint::black_box(&room);
    is_granted
}

/// In lower case, without the dot.
pub fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}
