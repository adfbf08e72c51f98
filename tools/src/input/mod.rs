//! Input files: what each is, and its frames.

mod bt656;
mod edid;
mod headerless;
mod picture;
mod planes;
mod pulses;
mod s16;
mod samples;
mod test_card;
mod uyvy;
mod video;
pub mod wav;
mod y4m;

pub use edid::EdidFile;
pub use headerless::Headerless;
pub use s16::Composite;
pub use test_card::test_card;
pub use uyvy::Candidate;
pub use video::extension;
use video::{check_pixels, is_container, needs_ffmpeg, HEAD_BYTES, RATE_TOLERANCE};
pub use video::{Frames, Look, Video, MAX_PIXELS};

use crate::frame::Frame;
use crate::{Error, Result};
use lartvio_host::{ColourMatrix, Standard};
use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

/// What the options say of a file that does not say it itself.
#[derive(Clone, Copy, Default)]
pub struct Hints<'a> {
    /// `None` is the one for its size.
    pub matrix: Option<ColourMatrix>,
    /// For a `.uyvy` file, the likeliest first.
    pub sizes: &'a [Candidate],
}

/// An input that has been opened and recognised.
pub enum Input {
    Still(Frame),
    Video(Video),
    /// Frame buffers. Their size is not in the file.
    Raw(Headerless),
    /// The bytes on the video pins, with their standard if that shows.
    Bt656(Headerless, Option<Standard>),
    /// Composite video, as signed 16-bit samples whatever the file has.
    S16(Headerless, Composite),
}

impl Input {
    /// If it is a picture or a video.
    pub fn look(&self) -> Option<Look> {
        match self {
            Input::Still(frame) => Some(Look {
                size: frame.size(),
                aspect: frame.aspect,
                anamorphic: frame.anamorphic,
                is_interlaced: Some(false),
            }),
            Input::Video(video) => Some(video.look),
            _ => None,
        }
    }

    /// Taken to have this shape, whatever its file says.
    pub fn with_aspect(self, (wide, high): (u32, u32)) -> Self {
        let aspect = f64::from(wide) / f64::from(high);
        let shaped = move |frame: Frame| Frame {
            aspect,
            anamorphic: true,
            ..frame
        };
        match self {
            Input::Still(frame) => Input::Still(shaped(frame)),
            Input::Video(video) => Input::Video(Video {
                look: Look {
                    aspect,
                    anamorphic: true,
                    ..video.look
                },
                frames: Box::new(video.frames.map(move |frame| frame.map(shaped))),
                ..video
            }),
            other => other,
        }
    }

    /// What to say if its frames are taken one for one at another rate than its own.
    pub fn change_of_rate(&self, taken: f64) -> Option<String> {
        let Input::Video(Video {
            path,
            rate: Some(own),
            ..
        }) = self
        else {
            return None;
        };
        let stretch = own / taken - 1.0;
        let [own, taken] = [*own, taken].map(|rate| (rate * 100.0).round() / 100.0);
        (stretch.abs() > RATE_TOLERANCE).then(|| {
            format!(
                "the rate of {} is not kept: its {own} frames/s run at {taken}, so it is {:.1}% {}; ffmpeg's `-r {taken}` would keep its length",
                path.display(),
                100.0 * stretch.abs(),
                if stretch > 0.0 { "longer" } else { "shorter" }
            )
        })
    }

    /// Its frames, unless it is a recording or a `.raw` file.
    pub fn frames(self) -> Result<Frames> {
        match self {
            Input::Still(frame) => Ok(Box::new(std::iter::once(Ok(frame)))),
            Input::Video(video) => Ok(video.frames),
            Input::Raw(file) => Err(Error::file(
                &file.path,
                "frame buffers are an input only for `display`; use that command",
            )),
            Input::Bt656(file, _) | Input::S16(file, _) => Err(Error::file(
                &file.path,
                "a signal is an input only for `capture` and `loopback`; use one of those",
            )),
        }
    }
}

/// Opens a file, or `-` for standard input.
pub fn open(path: &Path, hints: Hints<'_>) -> Result<Input> {
    if path == Path::new("-") {
        return recognise("standard input".into(), Box::new(io::stdin()), None, hints);
    }
    let file = File::open(path).map_err(Error::reading(path))?;
    let length = file
        .metadata()
        .ok()
        .filter(|about| about.is_file())
        .map(|about| about.len());
    recognise(path.to_owned(), Box::new(file), length, hints)
}

/// A signature counts for more than the extension, which is often wrong.
pub fn recognise(
    path: PathBuf,
    mut reader: Box<dyn Read>,
    length: Option<u64>,
    hints: Hints<'_>,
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
        return Err(Error::file(&path, "it is empty; copy or save it again"));
    }
    let reader = Box::new(BufReader::new(Cursor::new(head.clone()).chain(reader)));
    let file = Headerless {
        path,
        reader,
        length,
    };
    if head.starts_with(b"YUV4MPEG2") {
        return y4m::open(file, hints.matrix).map(Input::Video);
    }
    match extension(&file.path).as_str() {
        _ if head.starts_with(b"\x89PNG\r\n") => picture::read(file).map(Input::Still),
        _ if head.starts_with(b"RIFF") && head.get(8..12) == Some(b"WAVE") => samples::wav(file).map(sampled),
        _ if is_container(&head) => Err(needs_ffmpeg(&file.path, "it is compressed video, or a container")),
        "uyvy" => uyvy::open(file, hints.sizes, hints.matrix).map(Input::Video),
        "raw" => Ok(Input::Raw(file)),
        "656" => Ok(Input::Bt656(file, bt656::standard_of(&head))),
        "s16" => s16::open(file, None, true).map(sampled),
        "u8" => samples::u8(file).map(sampled),
        _ if image::guess_format(&head).is_ok() => picture::read(file).map(Input::Still),
        "mp4" | "m4v" | "mov" | "mkv" | "webm" | "avi" | "mpg" | "mpeg" | "ts" | "flv" | "wmv" => Err(needs_ffmpeg(&file.path, "it is compressed video")),
        _ if head.len() < 16 => Err(Error::file(&file.path, "it is truncated, or not a picture; copy or save it again")),
        _ => Err(Error::file(&file.path, "not a known kind of file; use PNG, JPEG, BMP, PPM, GIF, TIFF, WebP, Y4M, WAV, or a name ending in .uyvy, .raw, .656, .s16 or .u8")),
    }
}

fn sampled((file, signal): (Headerless, s16::Composite)) -> Input {
    Input::S16(file, signal)
}
