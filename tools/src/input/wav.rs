//! WAV files, whatever their samples are.

use crate::{tell, Error, Result};
use hound::{SampleFormat, WavReader, WavSpec};
use std::io::{BufReader, Cursor, Read};
use std::path::Path;

/// More than a header and its tags take.
const HEAD_BYTES: u64 = 4096;

/// Its form, and its samples with their top bit at bit 31. `other_form` ends the advice for a file that cannot be read.
pub fn open(
    path: &Path,
    reader: impl Read + 'static,
    other_form: &str,
) -> Result<(WavSpec, impl Iterator<Item = i32>)> {
    let mut reader = BufReader::new(reader);
    let mut head = Vec::new();
    let read = reader.by_ref().take(HEAD_BYTES).read_to_end(&mut head);
    read.map_err(Error::reading(path))?;
    // A file that went through a pipe has no length. Give it the longest that is of whole samples.
    let no_length = head.windows(8).position(|w| w == b"data\xff\xff\xff\xff");
    if let Some(at) = no_length {
        head[at + 4..at + 8].copy_from_slice(&(u32::MAX / 288 * 288).to_le_bytes());
    }
    let wav = WavReader::new(Cursor::new(head).chain(reader)).map_err(|cause| {
        Error::file(
            path,
            format_args!("{cause}; save it again as PCM{other_form}"),
        )
    })?;
    let (spec, path) = (wav.spec(), path.to_owned());
    let bits = spec.bits_per_sample.min(32);
    let samples: Box<dyn Iterator<Item = hound::Result<i32>>> = match spec.sample_format {
        SampleFormat::Float => Box::new(
            wav.into_samples::<f32>()
                .map(|one| Ok((f64::from(one?) * 2_f64.powi(31)) as i32)),
        ),
        SampleFormat::Int => Box::new(
            wav.into_samples::<i32>()
                .map(move |one| Ok(one? << (32 - bits))),
        ),
    };
    // A recording that was stopped leaves a header that promises more.
    let warn = move |cause: hound::Error| {
        if no_length.is_none() {
            tell(format_args!(
                "lartvio: warning: {} is truncated: {cause}",
                path.display()
            ))
        }
    };
    Ok((
        spec,
        samples.map_while(move |one| one.map_err(&warn).ok()).fuse(),
    ))
}
