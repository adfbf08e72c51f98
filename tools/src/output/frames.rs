//! Writes a run's frames in the format that the file's name asks for.

use super::{check_distinct, Draft};
use crate::frame::{Frame, Model};
use crate::input::{extension, recode, Matrix};
use crate::{Error, Result};
use image::codecs::jpeg::JpegEncoder;
use image::codecs::pnm::{PnmEncoder, PnmSubtype, SampleEncoding};
use image::{DynamicImage, GrayImage, ImageFormat, ImageResult, Luma};
use lartvio_sim::bt601::rounded;
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};

const JPEG_QUALITY: u8 = 95;

/// Where the frames were taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Memory,
    /// Memory that holds edges.
    Edges,
    /// A sink, by its name.
    Sink(&'static str),
}

impl Origin {
    /// The extension of a file that holds its own bytes.
    fn extension(self) -> Option<&'static str> {
        match self {
            Origin::Memory | Origin::Edges => Some("raw"),
            Origin::Sink("adv7171") => Some("656"),
            Origin::Sink("dvi") => Some("tmds"),
            Origin::Sink("lvds") => Some("lvds"),
            Origin::Sink("ssd1963" | "ssd1289" | "md050sd") => Some("8080"),
            Origin::Sink(_) => None,
        }
    }
}

/// What a Y4M header must say. The ratios are numerator and denominator.
#[derive(Clone, Copy, Debug)]
pub struct Video {
    pub rate: (u32, u32),
    pub interlaced: bool,
    pub pixel_aspect: (u32, u32),
    /// The header cannot say so, but players take HD sizes as such.
    pub bt709: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Picture(ImageFormat),
    Vectors,
    Y4m,
    Uyvy,
    /// As they were in memory or on the pins.
    Bytes,
}

pub struct FrameWriter {
    target: PathBuf,
    input: Option<PathBuf>,
    kind: Kind,
    video: Video,
    stream: Box<dyn Write>,
    /// One for a stream; for pictures, one a frame.
    drafts: Vec<Draft>,
    count: usize,
}

impl FrameWriter {
    /// Checks at once that the target can be written, so that a long run cannot fail at its end.
    pub fn create(
        target: &Path,
        input: Option<&Path>,
        origin: Origin,
        video: Video,
    ) -> Result<Self> {
        let to_stdout = target == Path::new("-");
        let kind = match extension(target).as_str() {
            _ if to_stdout => Kind::Y4m,
            "y4m" => Kind::Y4m,
            "uyvy" => Kind::Uyvy,
            "svg" if origin == Origin::Edges => Kind::Vectors,
            own if Some(own) == origin.extension() => Kind::Bytes,
            other => {
                match ImageFormat::from_extension(other).filter(ImageFormat::writing_enabled) {
                    Some(format) => Kind::Picture(format),
                    None if target.is_dir() => {
                        return Err(Error::file(target, "it is a folder; name a file in it"))
                    }
                    None if target.exists() && !target.is_file() => Kind::Y4m,
                    None => {
                        let last = origin
                            .extension()
                            .map_or(" or .uyvy".into(), |own| format!(", .uyvy or .{own}"));
                        let hint = match (other, origin) {
                            ("svg", _) => "; .svg needs capture with --format edges",
                            (_, Origin::Edges) => ", and .svg",
                            ("tmds", Origin::Sink(_)) => "; .tmds needs --sink dvi",
                            ("lvds", Origin::Sink(_)) => "; .lvds needs --sink lvds",
                            ("8080", Origin::Sink(_)) => {
                                "; .8080 needs --sink ssd1963, ssd1289 or md050sd"
                            }
                            _ => "",
                        };
                        return Err(Error::file(target, format_args!("this command writes .png, .jpg, .bmp, .ppm, .gif, .tiff, .webp, .y4m{last}{hint}")));
                    }
                }
            }
        };
        input.map_or(Ok(()), |input| check_distinct(target, input, "the input"))?;
        let (stream, drafts): (Box<dyn Write>, _) = match kind {
            _ if to_stdout => (Box::new(io::stdout()), Vec::new()),
            Kind::Picture(_) | Kind::Vectors => Draft::create(target)
                .map(|_| (Box::new(io::sink()) as Box<dyn Write>, Vec::new()))?,
            _ => Draft::create(target)
                .map(|(draft, file)| (Box::new(file) as Box<dyn Write>, vec![draft]))?,
        };
        Ok(Self {
            target: target.to_owned(),
            input: input.map(Path::to_owned),
            kind,
            video,
            stream,
            drafts,
            count: 0,
        })
    }

    /// Frames written.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Adds a frame. `bytes` is the same frame as it was at its origin.
    pub fn write(&mut self, frame: &Frame, bytes: &[u8]) -> Result<()> {
        self.count += 1;
        let encoded = match self.kind {
            Kind::Bytes => bytes,
            Kind::Uyvy => &frame.picture().uyvy,
            Kind::Y4m => &self.y4m(frame),
            Kind::Vectors => {
                let file = super::vectors::svg(bytes, frame.size());
                self.drafts.push(Draft::with(&self.target, &file)?);
                return Ok(());
            }
            Kind::Picture(format) => {
                let file = encode(frame, format, &extension(&self.target))
                    .map_err(|cause| Error::file(&self.target, cause))?;
                self.drafts.push(Draft::with(&self.target, &file)?);
                return Ok(());
            }
        };
        self.stream
            .write_all(encoded)
            .and_then(|()| self.stream.flush())
            .map_err(Error::writing(&self.target))
    }

    /// The `y4m` crate's encoder cannot state the field order, so this writes the format itself.
    fn y4m(&self, frame: &Frame) -> Vec<u8> {
        let (width, height) = (frame.size().width as usize, frame.size().height as usize);
        let Video {
            rate: (frames, seconds),
            interlaced,
            pixel_aspect: (wide, high),
            bt709,
        } = self.video;
        let recoded = bt709.then(|| as_bt709(frame));
        let frame = recoded.as_ref().unwrap_or(frame);
        let order = if interlaced { 't' } else { 'p' };
        let header = format!("YUV4MPEG2 W{width} H{height} F{frames}:{seconds} I{order} A{wide}:{high} C422 XCOLORRANGE=LIMITED\n");
        let mut bytes = if self.count == 1 {
            header.into_bytes()
        } else {
            Vec::new()
        };
        bytes.extend(b"FRAME\n");
        bytes.extend((0..width * height).map(|n| rounded(frame.ycbcr(n % width, n / width))[0]));
        let uyvy = frame.picture().uyvy;
        for chroma in [0, 2] {
            bytes.extend(uyvy.iter().skip(chroma).step_by(4));
        }
        bytes
    }

    /// Gives the files their names, which are numbered if there are several. Says what they are.
    pub fn finish(mut self) -> Result<String> {
        if self.count == 0 {
            return Ok("nothing".into());
        }
        if self.drafts.len() > 1 {
            for (index, draft) in self.drafts.iter_mut().enumerate() {
                let mut name = self.target.file_stem().unwrap_or_default().to_owned();
                name.push(format!("-{:04}.", index + 1));
                name.push(self.target.extension().unwrap_or_default());
                draft.target.set_file_name(name);
                self.input.as_ref().map_or(Ok(()), |input| {
                    check_distinct(&draft.target, input, "the input")
                })?;
            }
        }
        let names = match self.drafts.as_slice() {
            [] => "standard output".into(),
            [only] => only.target.display().to_string(),
            [first, .., last] => format!("{} to {}", first.target.display(), last.target.display()),
        };
        self.drafts.into_iter().try_for_each(Draft::commit)?;
        Ok(names)
    }
}

fn as_bt709(frame: &Frame) -> Frame {
    let pixel = |x: u32, y: u32| {
        let [y, cb, cr] = frame.ycbcr(x as usize, y as usize);
        let [y, cb, cr] = recode(
            [y - 16.0, cb - 128.0, cr - 128.0],
            Matrix::Bt601,
            Matrix::Bt709,
        );
        image::Rgb(rounded([y + 16.0, cb + 128.0, cr + 128.0]))
    };
    let (width, height) = frame.pixels.dimensions();
    Frame::new(image::RgbImage::from_fn(width, height, pixel), Model::YCbCr)
}

fn encode(frame: &Frame, format: ImageFormat, extension: &str) -> ImageResult<Vec<u8>> {
    let (width, height) = frame.pixels.dimensions();
    let picture: DynamicImage = match frame.model {
        Model::Grey => GrayImage::from_fn(width, height, |x, y| {
            Luma([frame.pixels.get_pixel(x, y)[0]])
        })
        .into(),
        _ => frame.rgb().into(),
    };
    let mut file = Cursor::new(Vec::new());
    let pnm = |file, subtype| PnmEncoder::new(file).with_subtype(subtype);
    match (format, extension) {
        (ImageFormat::Jpeg, _) => {
            picture.write_with_encoder(JpegEncoder::new_with_quality(&mut file, JPEG_QUALITY))?
        }
        (_, "pgm") => picture
            .into_luma8()
            .write_with_encoder(pnm(&mut file, PnmSubtype::Graymap(SampleEncoding::Binary)))?,
        (_, "ppm" | "pnm") => picture
            .into_rgb8()
            .write_with_encoder(pnm(&mut file, PnmSubtype::Pixmap(SampleEncoding::Binary)))?,
        (ImageFormat::Gif, _) => picture.into_rgba8().write_to(&mut file, format)?,
        _ => picture.write_to(&mut file, format)?,
    }
    Ok(file.into_inner())
}
