//! YUV4MPEG2 video.

use super::{check_pixels, needs_ffmpeg, Frames, Headerless, MAX_PIXELS};
use crate::frame::{Frame, Model};
use crate::{Error, Result};
use image::{Rgb, RgbImage};
use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::rc::Rc;

const MAX_HEADER_BYTES: u64 = 1024;

/// The `y4m` crate reports a clean end and a cut frame alike, so we count the bytes it takes.
struct Counted<R>(R, Rc<Cell<u64>>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.set(self.1.get() + count as u64);
        Ok(count)
    }
}

/// What the header says of each frame.
struct Shape {
    width: usize,
    height: usize,
    /// Bits above 8, in samples of two bytes.
    extra_bits: usize,
    full_range: bool,
    interlaced: bool,
    pixel_aspect: f64,
}

pub fn frames(file: Headerless) -> Result<Frames> {
    let (path, mut reader) = (file.path, BufReader::new(file.reader));
    let mut header = Vec::new();
    reader
        .by_ref()
        .take(MAX_HEADER_BYTES)
        .read_until(b'\n', &mut header)
        .map_err(Error::reading(&path))?;
    if !header.ends_with(b"\n") {
        return Err(Error::file(&path, "its Y4M header is truncated"));
    }
    let text = String::from_utf8_lossy(&header).into_owned();
    let tag = |letter: char| {
        text.split_whitespace()
            .skip(1)
            .filter_map(move |word| word.strip_prefix(letter))
            .last()
    };
    // Checked here, before the decoder multiplies them and allocates.
    let number = |letter: char| tag(letter).and_then(|digits| digits.parse::<u64>().ok());
    let (width, height) = number('W')
        .zip(number('H'))
        .ok_or_else(|| Error::file(&path, "its Y4M header has no readable size"))?;
    check_pixels(&path, width, height)?;

    let taken = Rc::new(Cell::new(0));
    let stream = Counted(Cursor::new(header).chain(reader), taken.clone());
    let limits = y4m::Limits {
        bytes: 8 * MAX_PIXELS as usize,
    };
    let mut decoder =
        y4m::Decoder::new_with_limits(stream, limits).map_err(|error| match error {
            y4m::Error::UnknownColorspace => needs_ffmpeg(
                &path,
                &format!(
                    "its colour layout {} is not supported",
                    tag('C').unwrap_or_default()
                ),
            ),
            _ => Error::file(&path, "its Y4M header is damaged"),
        })?;
    let aspect = decoder.get_pixel_aspect();
    let shape = Shape {
        width: decoder.get_width(),
        height: decoder.get_height(),
        extra_bits: decoder.get_bit_depth() - 8,
        full_range: text.contains("XCOLORRANGE=FULL"),
        interlaced: matches!(tag('I'), Some("t" | "b")),
        pixel_aspect: if aspect.num == 0 || aspect.den == 0 {
            1.0
        } else {
            aspect.num as f64 / aspect.den as f64
        },
    };
    let mut number = 0;
    Ok(Box::new(std::iter::from_fn(move || {
        let before = taken.get();
        number += 1;
        Some(match decoder.read_frame() {
            Ok(frame) => Ok(shape.frame(&frame)),
            Err(y4m::Error::EOF) if taken.get() == before && number > 1 => return None,
            Err(y4m::Error::EOF) => Err(Error::file(
                &path,
                format_args!("the file is truncated in frame {number}"),
            )),
            Err(y4m::Error::IoError(cause)) => Err(Error::reading(&path)(cause)),
            Err(_) => Err(Error::file(
                &path,
                format_args!("frame {number} does not begin with FRAME; the file is damaged"),
            )),
        })
    })))
}

impl Shape {
    fn frame(&self, frame: &y4m::Frame<'_>) -> Frame {
        let sample_bytes = if self.extra_bits > 0 { 2 } else { 1 };
        let sample = |plane: &[u8], index: usize| match plane
            .get(index * sample_bytes..(index + 1) * sample_bytes)
        {
            Some([low, high]) => {
                f64::from(u16::from_le_bytes([*low, *high])) / f64::from(1 << self.extra_bits)
            }
            Some([code]) => f64::from(*code),
            // Monochrome has no chroma planes.
            _ => 128.0,
        };
        let chroma_samples = frame.get_u_plane().len() / sample_bytes;
        let halved = usize::from(chroma_samples < self.width * self.height);
        let chroma_width = self.width.div_ceil(1 << halved);
        let chroma_rows = (chroma_samples / chroma_width).max(1);
        let pixel = |x: u32, y: u32| {
            let (x, y) = (x as usize, y as usize);
            let row = match chroma_rows < self.height {
                // In interlaced 4:2:0, each field has its own chroma rows.
                true if self.interlaced => y / 4 * 2 + y % 2,
                true => y / 2,
                false => y,
            };
            let at = row.min(chroma_rows - 1) * chroma_width + (x >> halved);
            let [y, cb, cr] = [
                sample(frame.get_y_plane(), y * self.width + x),
                sample(frame.get_u_plane(), at),
                sample(frame.get_v_plane(), at),
            ];
            let narrow = |chroma: f64| 128.0 + (chroma - 128.0) * 224.0 / 255.0;
            let codes = if self.full_range {
                [16.0 + y * 219.0 / 255.0, narrow(cb), narrow(cr)]
            } else {
                [y, cb, cr]
            };
            Rgb(codes.map(|code| (code + 0.5) as u8))
        };
        let mut frame = Frame::new(
            RgbImage::from_fn(self.width as u32, self.height as u32, pixel),
            Model::YCbCr,
        );
        frame.aspect *= self.pixel_aspect;
        frame
    }
}
