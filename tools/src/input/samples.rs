//! Composite video in other forms than `.s16`: `.u8` and WAV.

use super::{s16, Headerless};
use crate::{tell, Error, Result};
use hound::{SampleFormat, WavReader};
use std::io::{self, BufReader, Read};

/// Samples, read as the bytes of an `.s16` file.
struct AsBytes<I> {
    samples: I,
    /// The rest of a sample that the last read ended in.
    high_byte: Option<u8>,
}

impl<I: Iterator<Item = io::Result<i16>>> Read for AsBytes<I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        for (count, byte) in buffer.iter_mut().enumerate() {
            if let Some(high) = self.high_byte.take() {
                *byte = high;
                continue;
            }
            let Some([low, high]) = self.samples.next().transpose()?.map(i16::to_le_bytes) else {
                return Ok(count);
            };
            (*byte, self.high_byte) = (low, Some(high));
        }
        Ok(buffer.len())
    }
}

fn as_bytes(samples: impl Iterator<Item = io::Result<i16>> + 'static) -> Box<dyn Read> {
    Box::new(AsBytes {
        samples: samples.fuse(),
        high_byte: None,
    })
}

pub fn u8(mut file: Headerless) -> Result<(Headerless, s16::Composite)> {
    let bytes = BufReader::new(file.reader).bytes();
    file.reader = as_bytes(bytes.map(|byte| Ok((i16::from(byte?) - 128) << 8)));
    s16::open(file, None, false)
}

pub fn wav(mut file: Headerless) -> Result<(Headerless, s16::Composite)> {
    let path = file.path.clone();
    let wav = WavReader::new(BufReader::new(file.reader)).map_err(|cause| {
        Error::file(
            &path,
            format_args!("{cause}; save it again as PCM, or as .s16"),
        )
    })?;
    let spec = wav.spec();
    if spec.channels != 1 {
        let cure = "keep the one with the video, by ffmpeg's `-af 'pan=mono|c0=c0'`";
        return Err(Error::file(
            &path,
            format_args!("it has {} channels; {cure}", spec.channels),
        ));
    }
    let bits = spec.bits_per_sample.min(32);
    let samples: Box<dyn Iterator<Item = hound::Result<i16>>> = match spec.sample_format {
        SampleFormat::Float => Box::new(
            wav.into_samples::<f32>()
                .map(|one| Ok((one? * 32_768.0) as i16)),
        ),
        SampleFormat::Int => Box::new(
            wav.into_samples::<i32>()
                .map(move |one| Ok((one? << (32 - bits) >> 16) as i16)),
        ),
    };
    // A capture that was stopped leaves a header that promises more.
    let warn = move |cause: hound::Error| {
        tell(format_args!(
            "lartvio: warning: {} is truncated: {cause}",
            path.display()
        ))
    };
    file.reader = as_bytes(
        samples
            .map_while(move |one| one.map_err(&warn).ok())
            .map(Ok),
    );
    s16::open(file, Some(spec.sample_rate), false)
}
