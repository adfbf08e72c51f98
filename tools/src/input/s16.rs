//! Measures an `.s16` file's sync pulses, to tell a wrong file or sample rate before the run.

use crate::{Error, Result};
use lartvio_host::Standard;
use std::path::Path;

/// Samples averaged, against noise and the colour burst.
const SMOOTHING: usize = 16;
/// How far the line rate may be from the standard's.
const TOLERANCE: f64 = 0.03;

/// What the start of a recording holds.
#[derive(Clone, Copy, Debug)]
pub struct Composite {
    line_samples: f64,
    /// The code of the back porch.
    pub blanking: i16,
    /// By its lines a field, if it has two vertical syncs.
    pub standard: Option<Standard>,
}

fn median<T: Copy + Ord>(mut values: Vec<T>) -> Option<T> {
    values.sort_unstable();
    values.get(values.len() / 2).copied()
}

impl Composite {
    pub fn measure(path: &Path, bytes: &[u8]) -> Result<Self> {
        let samples: Vec<i32> = bytes
            .chunks_exact(2)
            .map(|pair| i16::from_le_bytes([pair[0], pair[1]]).into())
            .collect();
        let smooth: Vec<i32> = samples
            .windows(SMOOTHING)
            .map(|window| window.iter().sum::<i32>() / SMOOTHING as i32)
            .collect();
        Self::from_smoothed(&smooth).ok_or_else(|| {
            Error::file(path, "no sync pulses, and so no line rate, were found; it should be composite video as signed 16-bit little-endian samples, with 32768 to the volt")
        })
    }

    fn from_smoothed(smooth: &[i32]) -> Option<Self> {
        // Sync takes 7% of the time, so the lowest 2% lie on its tip. It is about 9,800 codes deep.
        let mut sorted = smooth.to_vec();
        sorted.sort_unstable();
        let slice = sorted.get(sorted.len() / 50)? + 3_500;
        let (mut pulses, mut low_since) = (Vec::new(), None);
        for (at, level) in smooth.iter().enumerate() {
            match low_since {
                None if *level < slice => low_since = Some(at),
                Some(since) if *level > slice + 1_000 => {
                    pulses.push((low_since.take()?, at - since))
                }
                _ => {}
            }
        }
        let gaps: Vec<usize> = pulses
            .windows(2)
            .map(|pair| pair[1].0 - pair[0].0)
            .collect();
        let line = median(gaps.clone())?;
        let regular: Vec<usize> = gaps
            .iter()
            .copied()
            .filter(|gap| gap.abs_diff(line) <= line / 100 + 1)
            .collect();
        // A steady tone is regular too, but is low for far more than a sync pulse's share.
        if regular.len() < 10
            || regular.len() < gaps.len() / 2
            || median(pulses.iter().map(|pulse| pulse.1).collect())? > line / 8
        {
            return None;
        }
        let mut broad: Vec<usize> = pulses
            .iter()
            .filter(|(_, width)| *width > line / 4)
            .map(|(at, _)| *at)
            .collect();
        broad.dedup_by(|later, first| *later - *first < 10 * line);
        Some(Self {
            line_samples: regular.iter().sum::<usize>() as f64 / regular.len() as f64,
            blanking: median(
                pulses
                    .iter()
                    .filter_map(|(at, _)| smooth.get(at + line * 13 / 100).copied())
                    .collect(),
            )? as i16,
            standard: broad.get(1).map(|second| {
                if second - broad[0] < 287 * line {
                    Standard::Ntsc
                } else {
                    Standard::Pal
                }
            }),
        })
    }

    /// Refuses a sample rate at which the lines would not be the standard's.
    pub fn check_rate(&self, path: &Path, hz: Option<u32>, standard: Standard) -> Result<u32> {
        let expected = f64::from(Standard::CLOCK_HZ) / f64::from(standard.raster().line_clocks);
        let advice = format!(
            "its lines are {:.0} samples long, which suggests --sample-rate {:.2}M",
            self.line_samples,
            expected * self.line_samples / 1e6
        );
        let hz = hz
            .ok_or_else(|| Error::file(path, format_args!("it needs its sample rate; {advice}")))?;
        let found = f64::from(hz) / self.line_samples;
        match (found / expected - 1.0).abs() <= TOLERANCE {
            true => Ok(hz),
            false => Err(Error::file(path, format_args!("at that sample rate its line rate is {found:.0} Hz, not {expected:.0} Hz; {advice}"))),
        }
    }
}
