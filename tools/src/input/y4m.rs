//! YUV4MPEG2 video. The `y4m` crate refuses layouts that ffmpeg writes, such as 4:1:1.

use super::planes::{Layout, Planes};
use super::{check_pixels, needs_ffmpeg, Headerless, Look, Video};
use crate::frame::{Frame, Model, Scan};
use crate::{tell, Error, Result};
use image::imageops;
use lartvio_host::{ColourMatrix, Size, Standard};
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

const MAX_HEADER_BYTES: u64 = 1024;

struct Reader {
    path: PathBuf,
    reader: BufReader<Box<dyn Read>>,
    planes: Planes,
    /// `None` if each frame says its own.
    scan: Option<Scan>,
    matrix: ColourMatrix,
    look: Look,
    frames_read: u64,
}

fn read_line(path: &Path, reader: &mut impl BufRead) -> Result<String> {
    let mut line = Vec::new();
    reader
        .take(MAX_HEADER_BYTES)
        .read_until(b'\n', &mut line)
        .map_err(Error::reading(path))?;
    Ok(String::from_utf8_lossy(&line).into_owned())
}

fn tag(header: &str, letter: char) -> Option<&str> {
    let words = header.split_whitespace().skip(1);
    words.filter_map(|word| word.strip_prefix(letter)).last()
}

fn scan_of(header: &str) -> Option<Scan> {
    match tag(header, 'I').and_then(|letters| letters.chars().next()) {
        Some('t' | 'T') => Some(Scan::TopFirst),
        Some('b' | 'B') => Some(Scan::BottomFirst),
        Some('m') => None,
        _ => Some(Scan::Progressive),
    }
}

/// By its rate if that is a television's, and otherwise by its lines.
fn standard_of(rate: Option<f64>, height: u32) -> Option<Standard> {
    match (rate.map(|rate| rate.round() as u32), height) {
        (Some(25 | 50), _) => Some(Standard::Pal),
        (Some(30 | 60), _) | (_, 480) => Some(Standard::Ntsc),
        _ => None,
    }
}

pub fn open(file: Headerless, matrix: Option<ColourMatrix>) -> Result<Video> {
    let (path, mut reader) = (file.path, BufReader::new(file.reader));
    let header = read_line(&path, &mut reader)?;
    if !header.ends_with('\n') {
        return Err(Error::file(
            &path,
            "its Y4M header is truncated; copy or save it again",
        ));
    }
    let number = |letter: char| tag(&header, letter).and_then(|digits| digits.parse::<u64>().ok());
    let (width, height) = number('W')
        .zip(number('H'))
        .ok_or_else(|| needs_ffmpeg(&path, "its Y4M header has no readable size"))?;
    check_pixels(
        &path,
        width,
        height,
        8 * width.saturating_mul(height).min(super::MAX_PIXELS),
    )?;
    let name = tag(&header, 'C').unwrap_or("420");
    let layout = Layout::named(name).ok_or_else(|| {
        needs_ffmpeg(&path, &format!("its colour layout {name} is not supported"))
    })?;
    let ratio = |text: &str| {
        let (across, down) = text.split_once(':')?;
        across.parse::<u64>().ok().zip(down.parse::<u64>().ok())
    };
    let pixel_aspect = match tag(&header, 'A').map(ratio) {
        Some(None) => {
            return Err(Error::file(
                &path,
                "its Y4M header is damaged; copy or save it again",
            ))
        }
        Some(Some((across @ 1.., down @ 1..))) => across as f64 / down as f64,
        _ => 1.0,
    };
    let rate = match tag(&header, 'F').and_then(ratio) {
        Some((frames @ 1.., seconds @ 1..)) => Some(frames as f64 / seconds as f64),
        _ => None,
    };
    let size = match (width as u32, height as u32) {
        (720, 486) => Size::new(720, 480),
        (width, height) => Size::new(width, height),
    };
    let look = Look {
        size,
        aspect: pixel_aspect * f64::from(size.width) / f64::from(size.height),
        anamorphic: pixel_aspect != 1.0,
        is_interlaced: tag(&header, 'I')
            .filter(|way| *way != "?")
            .map(|_| scan_of(&header) != Some(Scan::Progressive)),
    };
    let mut video = Reader {
        planes: Planes {
            width: width as usize,
            height: height as usize,
            layout,
            full_range: header.contains("XCOLORRANGE=FULL"),
        },
        matrix: matrix.unwrap_or(ColourMatrix::for_size(size.width, size.height)),
        scan: scan_of(&header),
        look,
        frames_read: 0,
        path: path.clone(),
        reader,
    };
    Ok(Video {
        path,
        look,
        rate,
        standard: standard_of(rate, size.height),
        frames: Box::new(std::iter::from_fn(move || video.next_frame().transpose()).fuse()),
    })
}

impl Reader {
    fn next_frame(&mut self) -> Result<Option<Frame>> {
        let header = read_line(&self.path, &mut self.reader)?;
        if header.trim().is_empty() && self.frames_read > 0 {
            return Ok(None);
        }
        self.frames_read += 1;
        let (path, number) = (&self.path, self.frames_read);
        if !header.starts_with("FRAME") && !"FRAME".starts_with(&header) {
            return Err(Error::file(
                path,
                format_args!("frame {number} does not begin with FRAME; the file is damaged, so copy or save it again"),
            ));
        }
        let (mut bytes, wanted) = (Vec::new(), self.planes.frame_bytes());
        self.reader
            .by_ref()
            .take(wanted as u64)
            .read_to_end(&mut bytes)
            .map_err(Error::reading(path))?;
        if bytes.len() < wanted && number == 1 {
            return Err(Error::file(
                path,
                "the file is truncated in frame 1; copy or save it again",
            ));
        } else if bytes.len() < wanted {
            tell(format_args!(
                "lartvio: warning: {} is truncated in frame {number}, which is left out",
                path.display()
            ));
            return Ok(None);
        }
        let scan = self.scan.or(scan_of(&header)).unwrap_or(Scan::Progressive);
        let mut pixels = self.planes.decode(&bytes, scan != Scan::Progressive);
        if pixels.dimensions() == (720, 486) {
            // The usual cut. It takes an even number of rows off the top, so each field stays itself.
            pixels = imageops::crop_imm(&pixels, 0, 4, 720, 480).to_image();
        }
        Ok(Some(Frame {
            pixels,
            model: Model::YCbCr,
            matrix: self.matrix,
            has_centred_chroma: self.planes.layout.is_centred,
            aspect: self.look.aspect,
            anamorphic: self.look.anamorphic,
            scan,
        }))
    }
}
