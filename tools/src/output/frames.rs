//! Writes a run's frames in the format that the file's name asks for.

use super::{is_stream, numbered, Claims, Draft};
use crate::frame::{Frame, Model};
use crate::input::extension;
use crate::{tell, Error, Result};
use image::codecs::jpeg::JpegEncoder;
use image::codecs::pnm::{PnmEncoder, PnmSubtype, SampleEncoding};
use image::{DynamicImage, GrayImage, ImageFormat, ImageResult, Luma};
use lartvio_host::{ColourMatrix, Size};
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
            Origin::Sink("dvi" | "hdmi") => Some("tmds"),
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
    /// For frames of RGB. Those of YCbCr keep their codes.
    pub matrix: ColourMatrix,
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
    claims: Claims,
    kind: Kind,
    pub video: Video,
    stream: Box<dyn Write>,
    /// One for each stretch of a stream; for pictures, one a frame.
    drafts: Vec<Draft>,
    count: usize,
    /// The size and the rate of the stream's frames, once it has one.
    begun: Option<(Size, (u32, u32))>,
}

impl FrameWriter {
    /// `claims` hold the target, and every other file of the command.
    pub fn create(target: &Path, claims: Claims, origin: Origin, video: Video) -> Result<Self> {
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
                    None if is_stream(target) => Kind::Y4m,
                    None => {
                        let last = origin
                            .extension()
                            .map_or(" or .uyvy".into(), |own| format!(", .uyvy or .{own}"));
                        let hint = match (other, origin) {
                            ("svg", _) => "; .svg needs capture with --format edges",
                            (_, Origin::Edges) => ", and .svg",
                            ("tmds", Origin::Sink(_)) => "; .tmds needs --sink dvi or hdmi",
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
        let (stream, drafts): (Box<dyn Write>, _) = match kind {
            _ if to_stdout => (Box::new(io::stdout()), Vec::new()),
            Kind::Picture(_) | Kind::Vectors => (Box::new(io::sink()), Vec::new()),
            _ => Draft::create(target)
                .map(|(draft, file)| (Box::new(file) as Box<dyn Write>, vec![draft]))?,
        };
        Ok(Self {
            target: target.to_owned(),
            claims,
            kind,
            video,
            stream,
            drafts,
            count: 0,
            begun: None,
        })
    }

    /// Whether a file of this name holds YCbCr.
    pub fn takes_ycbcr(target: &Path) -> bool {
        match extension(target).as_str() {
            "y4m" | "uyvy" => true,
            other => other.is_empty() && is_stream(target),
        }
    }

    /// Frames written.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Adds a frame. `bytes` is the same frame as it was at its origin.
    pub fn write(&mut self, frame: &Frame, bytes: &[u8]) -> Result<()> {
        self.count += 1;
        let now = (frame.size(), self.video.rate);
        let before = self.begun.replace(now);
        if before.is_some_and(|before| before != now)
            && !matches!(self.kind, Kind::Picture(_) | Kind::Vectors)
        {
            self.begin_another(frame.size())?;
        }
        let encoded = match self.kind {
            Kind::Bytes => bytes,
            Kind::Uyvy => &self.uyvy(frame),
            Kind::Y4m => &self.y4m(frame, before != Some(now)),
            Kind::Vectors => {
                return self.add_picture(&super::vectors::svg(bytes, frame.size()));
            }
            Kind::Picture(format) => {
                let file = encode(frame, format, &extension(&self.target))
                    .map_err(|cause| Error::file(&self.target, cause))?;
                return self.add_picture(&file);
            }
        };
        self.stream
            .write_all(encoded)
            .and_then(|()| self.stream.flush())
            .map_err(Error::writing(&self.target))
    }

    /// A file has one size and one rate, so frames of another go into the next.
    fn begin_another(&mut self, size: Size) -> Result<()> {
        if self.drafts.is_empty() || is_stream(&self.target) {
            let count = self.count;
            tell(format_args!("lartvio: warning: from frame {count} on, the stream is of {size} at another rate; write to a file, to have it split there"));
            return Ok(());
        }
        let name = numbered::name(&self.target, self.drafts.len() + 1);
        self.claims.write(Some(&name), "the rest of the output")?;
        let (draft, file) = Draft::create(&name)?;
        tell(format_args!(
            "lartvio: frames of {size} go on in {}",
            name.display()
        ));
        self.drafts.push(draft);
        self.stream = Box::new(file);
        Ok(())
    }

    /// From the second on they are numbered, and so is the first.
    fn add_picture(&mut self, file: &[u8]) -> Result<()> {
        let mut claim = |number: usize| {
            let name = numbered::name(&self.target, number);
            self.claims
                .write(Some(&name), "one of the pictures")
                .map(|()| name)
        };
        if let [first] = &mut self.drafts[..] {
            first.target = claim(1)?;
        }
        let name = match self.count {
            1 => self.target.clone(),
            number => claim(number)?,
        };
        self.drafts.push(Draft::with(&name, file)?);
        Ok(())
    }

    fn uyvy(&self, frame: &Frame) -> Vec<u8> {
        match frame.model {
            Model::Rgb => frame.clone().labelled(self.video.matrix).pairs(true).uyvy,
            _ => frame.pairs(true).uyvy,
        }
    }

    /// The `y4m` crate's encoder cannot state the field order, so this writes the format itself.
    fn y4m(&self, frame: &Frame, is_first: bool) -> Vec<u8> {
        let (width, height) = (frame.size().width as usize, frame.size().height as usize);
        let Video {
            rate: (frames, seconds),
            interlaced,
            pixel_aspect: (wide, high),
            ..
        } = self.video;
        let order = if interlaced { 't' } else { 'p' };
        let header = format!("YUV4MPEG2 W{width} H{height} F{frames}:{seconds} I{order} A{wide}:{high} C422 XCOLORRANGE=LIMITED\n");
        let mut bytes = if is_first {
            header.into_bytes()
        } else {
            Vec::new()
        };
        bytes.extend(b"FRAME\n");
        let uyvy = self.uyvy(frame);
        for line in uyvy.chunks(2 * width.next_multiple_of(2)) {
            bytes.extend(line.iter().skip(1).step_by(2).take(width));
        }
        for chroma in [0, 2] {
            bytes.extend(uyvy.iter().skip(chroma).step_by(4));
        }
        bytes
    }

    /// Puts the files in place, and says what they are.
    pub fn finish(self) -> Result<String> {
        let names = match self.drafts.first().zip(self.drafts.last()) {
            _ if self.count == 0 => return Ok("nothing".into()),
            None => "standard output".into(),
            Some((first, last)) => numbered::span(&first.target, &last.target),
        };
        self.drafts.into_iter().try_for_each(Draft::commit)?;
        let are_pictures = matches!(self.kind, Kind::Picture(_) | Kind::Vectors);
        if let Some(old) = are_pictures
            .then(|| numbered::left_over(&self.target, self.count))
            .flatten()
        {
            tell(format_args!(
                "lartvio: warning: not of this run, and left as they were: {old}"
            ));
        }
        Ok(names)
    }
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
