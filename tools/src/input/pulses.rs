//! Finds sync pulses in samples of unknown level, offset and rate.

use lartvio_host::Standard;

/// Samples averaged, against noise and the colour burst.
const SMOOTHING: usize = 16;
/// Slicing levels tried, evenly from the lowest samples to the highest.
const LEVELS: i32 = 48;
/// Fewer lines may be chance.
const FEWEST_LINES: usize = 10;

/// A signal's sync, which points downwards.
#[derive(Clone, Copy, Debug)]
pub struct Sync {
    pub line_samples: f64,
    /// The code of the back porch, and how far the tip lies below it.
    pub blanking: i32,
    pub height: i32,
    /// By the lines of its first fields, if it has two vertical syncs.
    pub standard: Option<Standard>,
    lines: usize,
}

fn median<T: Copy + Ord>(values: impl Iterator<Item = T>) -> Option<T> {
    let mut values: Vec<T> = values.collect();
    values.sort_unstable();
    values.get(values.len() / 2).copied()
}

pub fn find(samples: &[i32]) -> Option<Sync> {
    let smooth: Vec<i32> = samples
        .windows(SMOOTHING)
        .map(|window| window.iter().sum::<i32>() / SMOOTHING as i32)
        .collect();
    let (lowest, highest) = (*smooth.iter().min()?, *smooth.iter().max()?);
    let step = ((highest - lowest) / LEVELS).max(1);
    let rough = (1..LEVELS)
        .filter_map(|n| slice(&smooth, lowest + n * step, step))
        .max_by_key(|sync| sync.lines)?;
    slice(&smooth, rough.blanking - rough.height / 2, rough.height / 8).or(Some(rough))
}

fn slice(smooth: &[i32], level: i32, hysteresis: i32) -> Option<Sync> {
    let (mut pulses, mut low_since) = (Vec::new(), None);
    for (at, sample) in smooth.iter().enumerate() {
        match low_since {
            None if *sample < level => low_since = Some(at),
            Some(since) if *sample > level + hysteresis => {
                pulses.push((low_since.take()?, at - since))
            }
            _ => {}
        }
    }
    let gaps = || pulses.windows(2).map(|pair| pair[1].0 - pair[0].0);
    let line = median(gaps())?;
    let regular: Vec<usize> = gaps()
        .filter(|gap| gap.abs_diff(line) <= line / 40 + 1)
        .collect();
    // A steady tone is regular too, but is low for another share of the time than sync's 7%.
    let width = median(pulses.iter().map(|pulse| pulse.1))?;
    if regular.len() < FEWEST_LINES.max(pulses.len() / 2)
        || !(line / 25..=line / 8).contains(&width)
    {
        return None;
    }
    let after = |delay: usize| {
        median(
            pulses
                .iter()
                .filter_map(|(at, _)| smooth.get(at + delay).copied()),
        )
    };
    let blanking = after(line * 115 / 1000)?;
    let height = blanking - after(width / 2)?;
    // A tone's trough is not flat, nor is what follows it.
    let is_flat = |from: usize, to: usize| Some((after(from)? - after(to)?).abs() <= height / 6);
    if height <= 0
        || !is_flat(width * 3 / 10, width / 2)?
        || !is_flat(line * 105 / 1000, line * 125 / 1000)?
    {
        return None;
    }
    let mut broad: Vec<usize> = pulses
        .iter()
        .filter(|(_, width)| *width > line / 4)
        .map(|(at, _)| *at)
        .collect();
    broad.dedup_by(|later, first| *later - *first < 16 * line);
    let line_samples = regular.iter().sum::<usize>() as f64 / regular.len() as f64;
    let fields = broad
        .windows(2)
        .map(|pair| ((pair[1] - pair[0]) as f64 / line_samples + 0.25) as usize);
    Some(Sync {
        line_samples,
        blanking,
        height,
        standard: median(fields.filter(|lines| (240..340).contains(lines)).take(3)).map(|lines| {
            if lines < 288 {
                Standard::Ntsc
            } else {
                Standard::Pal
            }
        }),
        lines: regular.len(),
    })
}
