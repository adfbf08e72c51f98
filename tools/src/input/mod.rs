//! Input files: what each is, and its frames.

mod bt656;
mod edid;
mod headerless;
mod picture;
mod planes;
mod pulses;
mod s16;
mod test_card;
mod y4m;

pub use edid::EdidFile;
pub use headerless::Headerless;
pub use planes::{recode, Matrix};
pub use s16::Composite;
pub use test_card::test_card;

use crate::frame::Frame;
use crate::{Error, Result};
use lartvio_host::{Format, Size, Standard};
use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

/// The largest picture or video frame that is read.
pub const MAX_PIXELS: u64 = 100_000_000;
/// Enough of a recorded signal to hold two vertical syncs.
const HEAD_BYTES: u64 = 4 << 20;

pub type Frames = Box<dyn Iterator<Item = Result<Frame>>>;

/// An input that has been opened and recognised.
pub enum Input {
    Still(Frame),
    Video(Frames),
    /// Whole frames of the raster, and frame buffers. Their size is not in the file.
    Uyvy(Headerless),
    Raw(Headerless),
    /// The bytes on the video pins, with their standard if that shows.
    Bt656(Headerless, Option<Standard>),
    /// Composite video samples.
    S16(Headerless, Composite),
}

impl Input {
    /// Its first frame, if it is a picture or Y4M. That frame is still to be had afterwards.
    pub fn peek(&mut self) -> Result<Option<Frame>> {
        match self {
            Input::Still(frame) => Ok(Some(frame.clone())),
            Input::Video(frames) => {
                let first = frames.next().transpose()?;
                let rest = std::mem::replace(frames, Box::new(std::iter::empty()));
                *frames = Box::new(first.clone().map(Ok).into_iter().chain(rest));
                Ok(first)
            }
            _ => Ok(None),
        }
    }

    /// Its frames, unless it is a recording or a `.raw` file.
    pub fn frames(self, raster: Size) -> Result<Frames> {
        match self {
            Input::Still(frame) => Ok(Box::new(std::iter::once(Ok(frame)))),
            Input::Video(frames) => Ok(frames),
            Input::Uyvy(file) => {
                let frames = file.frames(raster, Format::Uyvy, "--standard")?;
                Ok(Box::new(frames.map(move |bytes| {
                    Ok(Frame::from_memory(&bytes?, raster, Format::Uyvy))
                })))
            }
            Input::Raw(file) => Err(Error::file(
                &file.path,
                "frame buffers are an input only for `display`",
            )),
            Input::Bt656(file, _) | Input::S16(file, _) => Err(Error::file(
                &file.path,
                "a signal is an input only for `capture` and `loopback`",
            )),
        }
    }
}

/// In lower case, without the dot.
pub fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

/// Opens a file, or `-` for standard input.
pub fn open(path: &Path, matrix: Matrix) -> Result<Input> {
    if path == Path::new("-") {
        return recognise("standard input".into(), Box::new(io::stdin()), None, matrix);
    }
    let file = File::open(path).map_err(Error::reading(path))?;
    let length = file
        .metadata()
        .ok()
        .filter(|about| about.is_file())
        .map(|about| about.len());
    recognise(path.to_owned(), Box::new(file), length, matrix)
}

/// A signature counts for more than the extension, which is often wrong.
pub fn recognise(
    path: PathBuf,
    mut reader: Box<dyn Read>,
    length: Option<u64>,
    matrix: Matrix,
) -> Result<Input> {
    let mut head = Vec::new();
    // A pipe's first frame must not wait for megabytes.
    let wanted = if extension(&path) == "656" {
        HEAD_BYTES
    } else {
        16
    };
    reader
        .by_ref()
        .take(wanted)
        .read_to_end(&mut head)
        .map_err(Error::reading(&path))?;
    if head.is_empty() {
        return Err(Error::file(&path, "it is empty"));
    }
    let reader = Box::new(BufReader::new(Cursor::new(head.clone()).chain(reader)));
    let file = Headerless {
        path,
        reader,
        length,
    };
    if head.starts_with(b"YUV4MPEG2") {
        return y4m::frames(file, matrix).map(Input::Video);
    }
    match extension(&file.path).as_str() {
        _ if head.starts_with(b"\x89PNG\r\n") => picture::read(file).map(Input::Still),
        _ if is_container(&head) => Err(needs_ffmpeg(&file.path, "it is compressed video, or a container")),
        "uyvy" => Ok(Input::Uyvy(file)),
        "raw" => Ok(Input::Raw(file)),
        "656" => Ok(Input::Bt656(file, bt656::standard_of(&head))),
        "s16" => s16::open(file).map(|(file, found)| Input::S16(file, found)),
        _ if image::guess_format(&head).is_ok() => picture::read(file).map(Input::Still),
        "mp4" | "m4v" | "mov" | "mkv" | "webm" | "avi" | "mpg" | "mpeg" | "ts" | "flv" | "wmv" => Err(needs_ffmpeg(&file.path, "it is compressed video")),
        _ if head.len() < 16 => Err(Error::file(&file.path, "it is truncated, or not a picture")),
        _ => Err(Error::file(&file.path, "not a known kind of file; use PNG, JPEG, BMP, PPM, GIF, TIFF, WebP, Y4M, or a name ending in .uyvy, .raw, .656 or .s16")),
    }
}

fn is_container(head: &[u8]) -> bool {
    head.get(4..8) == Some(b"ftyp")
        || head.get(8..12) == Some(b"AVI ")
        || head.starts_with(b"\x1A\x45\xDF\xA3")
}

fn needs_ffmpeg(path: &Path, why: &str) -> Error {
    let quote = |path: &Path| format!("'{}'", path.display().to_string().replace('\'', r"'\''"));
    let converted = if extension(path) == "y4m" {
        path.with_extension("422.y4m")
    } else {
        path.with_extension("y4m")
    };
    Error::Usage(format!(
        "{}: {why}; convert it first: ffmpeg -i {} -pix_fmt yuv422p {}",
        path.display(),
        quote(path),
        quote(&converted)
    ))
}

fn check_pixels(path: &Path, width: u64, height: u64) -> Result<()> {
    match width.saturating_mul(height) {
        0 => Err(Error::file(path, format_args!("its header says {width}x{height}, which is no picture"))),
        1..=MAX_PIXELS => Ok(()),
        _ => Err(Error::file(path, format_args!("its header says {width}x{height}, over the limit of 100 megapixels; scale it down first"))),
    }
}
