//! Picture files.

use super::{check_pixels, Headerless, MAX_PIXELS};
use crate::frame::{Frame, Model};
use crate::{Error, Result};
use image::{
    DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, ImageResult, Limits, Rgb,
    RgbImage,
};
use std::io::{self, Cursor, Read};
use std::path::Path;

/// Room for the largest picture with four 32-bit channels, in a file or decoded.
const MAX_BYTES: u64 = 17 * MAX_PIXELS;

/// It holds the size of any picture but a TIFF, whose header may come last.
const HEAD_BYTES: u64 = 1 << 20;

/// A decoder, unless the header's size is refused.
fn decoder_of<'a>(
    path: &Path,
    bytes: &'a [u8],
    format: ImageFormat,
) -> Result<ImageResult<impl ImageDecoder + 'a>> {
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(MAX_BYTES);
    // `image` has its decoders compiled for a slice already.
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(limits);
    let decoder = reader.into_decoder();
    if let Ok(decoder) = &decoder {
        let (width, height) = decoder.dimensions();
        check_pixels(path, width.into(), height.into(), decoder.total_bytes())?;
    }
    Ok(decoder)
}

/// The first picture in the file, upright, with transparency over black.
pub fn read(mut file: Headerless) -> Result<Frame> {
    let (path, mut bytes) = (&file.path, Vec::new());
    let mut read_on = |most: u64, bytes: &mut Vec<u8>| {
        let read = file.reader.by_ref().take(most).read_to_end(bytes);
        read.map_err(Error::reading(path))
    };
    read_on(HEAD_BYTES, &mut bytes)?;
    let format = image::guess_format(&bytes).map_err(|error| explain(path, error))?;
    // A fault may only mean that the head is too short.
    drop(decoder_of(path, &bytes, format)?);
    if file.length > Some(MAX_BYTES) {
        return Err(Error::file(
            path,
            "it is larger than any picture within the limit of 100 megapixels; scale it down first",
        ));
    }
    read_on(MAX_BYTES, &mut bytes)?;
    let decoder = decoder_of(path, &bytes, format)?;
    if is_cut_short(&bytes, format) {
        return Err(truncated(path));
    }
    let upright = decoder.and_then(|mut decoder| {
        let orientation = decoder.orientation()?;
        let mut picture = DynamicImage::from_decoder(decoder)?;
        picture.apply_orientation(orientation);
        Ok(picture)
    });
    Ok(Frame::new(
        over_black(upright.map_err(|error| explain(path, error))?),
        Model::Rgb,
    ))
}

/// For the formats whose decoders would fill in the missing part without a word.
fn is_cut_short(bytes: &[u8], format: ImageFormat) -> bool {
    let last = |marker: u8| bytes.windows(2).rposition(|pair| pair == [0xFF, marker]);
    match (format, bytes) {
        // End of image must follow the start of the last scan. Some cameras append a film.
        (ImageFormat::Jpeg, _) => {
            last(0xD9) <= last(0xDA) && !bytes.windows(4).any(|word| word == b"ftyp")
        }
        (ImageFormat::WebP, [_, _, _, _, a, b, c, d, rest @ ..]) => {
            rest.len() < u32::from_le_bytes([*a, *b, *c, *d]) as usize
        }
        _ => false,
    }
}

fn over_black(picture: DynamicImage) -> RgbImage {
    if !picture.color().has_alpha() {
        return picture.into_rgb8();
    }
    let rgba = picture.into_rgba8();
    RgbImage::from_fn(rgba.width(), rgba.height(), |x, y| {
        let [r, g, b, alpha] = rgba.get_pixel(x, y).0.map(u32::from);
        Rgb([r, g, b].map(|channel| ((channel * alpha + 127) / 255) as u8))
    })
}

fn truncated(path: &Path) -> Error {
    Error::file(path, "the file is truncated; copy or save it again")
}

fn explain(path: &Path, error: ImageError) -> Error {
    let says_so = [
        "end of file",
        "eof",
        "fill whole buffer",
        "truncated",
        "not enough",
    ]
    .iter()
    .any(|words| error.to_string().to_lowercase().contains(words));
    match error {
        ImageError::IoError(cause) if cause.kind() == io::ErrorKind::UnexpectedEof => {
            truncated(path)
        }
        _ if says_so => truncated(path),
        ImageError::Limits(_) => Error::file(
            path,
            "its header claims more than the limit of 100 megapixels; scale it down first",
        ),
        ImageError::Unsupported(cause) => {
            Error::file(path, format_args!("{cause}; save it as PNG"))
        }
        cause => Error::file(
            path,
            format_args!("the picture is damaged or truncated: {cause}; copy or save it again"),
        ),
    }
}
