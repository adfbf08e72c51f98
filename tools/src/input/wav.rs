//! WAV files, whatever their samples are.

use crate::{tell, Error, Result};
use hound::{SampleFormat, WavReader, WavSpec};
use std::io::{BufReader, Read};
use std::path::Path;

/// Its form, and its samples with their top bit at bit 31. `other_form` ends the advice for a file that cannot be read.
pub fn open(
    path: &Path,
    reader: impl Read + 'static,
    other_form: &str,
) -> Result<(WavSpec, impl Iterator<Item = i32>)> {
    let wav = WavReader::new(BufReader::new(reader)).map_err(|cause| {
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
        tell(format_args!(
            "lartvio: warning: {} is truncated: {cause}",
            path.display()
        ))
    };
    Ok((
        spec,
        samples.map_while(move |one| one.map_err(&warn).ok()).fuse(),
    ))
}
