//! Composite video in other forms than `.s16`: `.u8` and WAV.

use super::{s16, Headerless};
use crate::{Error, Result};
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
    let (spec, samples) = super::wav::open(&path, file.reader, ", or as .s16")?;
    if spec.channels != 1 {
        let cure = "keep the one with the video, by ffmpeg's `-af 'pan=mono|c0=c0'`";
        return Err(Error::file(
            &path,
            format_args!("it has {} channels; {cure}", spec.channels),
        ));
    }
    file.reader = as_bytes(samples.map(|one| Ok((one >> 16) as i16)));
    s16::open(file, Some(spec.sample_rate), false)
}
