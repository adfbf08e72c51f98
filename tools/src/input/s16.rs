//! An `.s16` file: how its samples are stored, their level and their rate, found before the run.

use super::pulses::{self, Sync};
use super::{Headerless, HEAD_BYTES};
use crate::{Error, Result};
use lartvio_host::Standard;
use std::io::{self, Cursor, Read};
use std::path::Path;

/// How far the line rate may be from the standard's.
const TOLERANCE: f64 = 0.03;
/// How much is searched for sync. It is held in memory, since the file may be a pipe.
const MOST_BYTES: usize = 512 << 20;
/// Sync's height in codes, at 32,768 to the volt.
const PAL_SYNC: f32 = 0.3 * 32_768.0;

/// Makes a signed sample, with sync downwards, of a stored word.
type Decode = fn(u16) -> i16;

/// What the first signal in a recording is like.
#[derive(Clone, Copy, Debug)]
pub struct Composite {
    sync: Sync,
    /// The sample rate that its file states.
    stated_hz: Option<u32>,
}

fn decode(bytes: &[u8], word: Decode) -> impl Iterator<Item = i16> + '_ {
    bytes
        .chunks_exact(2)
        .map(move |pair| word(u16::from_le_bytes([pair[0], pair[1]])))
}

/// Signed and little-endian, as the manual has it: upright, and upside down.
const DOCUMENTED: [Decode; 2] = [|word| word as i16, |word| !word as i16];

/// The two polarities of the reading that jumps least. Unsigned samples wrap if taken as signed.
fn likeliest_words(bytes: &[u8]) -> [Decode; 2] {
    let kinds: [[Decode; 2]; 4] = [
        DOCUMENTED,
        [|word| (word ^ 0x8000) as i16, |word| (word ^ 0x7FFF) as i16],
        [
            |word| word.swap_bytes() as i16,
            |word| !word.swap_bytes() as i16,
        ],
        [
            |word| (word.swap_bytes() ^ 0x8000) as i16,
            |word| (word.swap_bytes() ^ 0x7FFF) as i16,
        ],
    ];
    let jumps = |[word, _]: &[Decode; 2]| -> u64 {
        let steps = decode(bytes, *word).zip(decode(bytes, *word).skip(1));
        steps.map(|(a, b)| u64::from(a.abs_diff(b))).sum()
    };
    kinds.into_iter().min_by_key(jumps).unwrap_or(kinds[0])
}

/// Gives whole samples only, each decoded.
struct Decoded {
    reader: Box<dyn Read>,
    word: Decode,
    ready: Cursor<Vec<u8>>,
}

impl Read for Decoded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.ready.position() == self.ready.get_ref().len() as u64 {
            let mut bytes = Vec::new();
            self.reader.by_ref().take(1 << 16).read_to_end(&mut bytes)?;
            self.ready = Cursor::new(
                decode(&bytes, self.word)
                    .flat_map(i16::to_le_bytes)
                    .collect(),
            );
        }
        self.ready.read(buffer)
    }
}

/// Measures the file, and gives it back as signed samples with sync downwards. If the documented
/// reading finds no sync, it `guesses` at another.
pub fn open(
    mut file: Headerless,
    stated_hz: Option<u32>,
    guesses: bool,
) -> Result<(Headerless, Composite)> {
    let (mut head, mut found) = (Vec::new(), None);
    let (mut lowest, mut highest) = (i16::MAX, i16::MIN);
    while head.len() < MOST_BYTES {
        // Each look takes in half of the last, so that no field falls between two.
        let from = head.len().saturating_sub(HEAD_BYTES as usize / 2);
        let more = file.reader.by_ref().take(HEAD_BYTES).read_to_end(&mut head);
        if more.map_err(Error::reading(&file.path))? == 0 {
            break;
        }
        for sample in decode(&head[from..], |word| word as i16) {
            (lowest, highest) = (lowest.min(sample), highest.max(sample));
        }
        let last_chance = found.is_some();
        let look = |word: Decode| {
            let samples: Vec<i32> = decode(&head[from..], word).map(i32::from).collect();
            Some((word, pulses::find(&samples)?))
        };
        // Upside down or wrapped round, a bright bar can pass for line sync, but not for vertical sync.
        let others = guesses
            .then_some(&head[from..])
            .into_iter()
            .flat_map(likeliest_words);
        let mut first = None;
        let sure = DOCUMENTED
            .into_iter()
            .chain(others)
            .filter_map(look)
            .find(|reading| {
                first.get_or_insert(*reading);
                reading.1.standard.is_some()
            });
        found = sure.or(first).or(found);
        if found.is_some_and(|(_, sync)| sync.standard.is_some() || last_chance) {
            break;
        }
    }
    let Some((word, sync)) = found else {
        let (count, level) = (
            head.len() / 2,
            format!("from {} to {highest}", lowest.min(highest)),
        );
        return Err(Error::file(&file.path, format_args!("no sync pulses at a steady line rate were found in {count} samples, whose level goes {level}; give a capture of composite video, as 16-bit samples or in a .u8 or a .wav file")));
    };
    file.reader = Box::new(Decoded {
        reader: Box::new(Cursor::new(head).chain(file.reader)),
        word,
        ready: Cursor::default(),
    });
    Ok((file, Composite { sync, stated_hz }))
}

impl Composite {
    /// The code of the back porch.
    pub fn blanking(&self) -> i16 {
        self.sync.blanking as i16
    }

    /// By its lines a field, if it has two vertical syncs.
    pub fn standard(&self) -> Option<Standard> {
        self.sync.standard
    }

    /// Sync's height in codes, and as a share of the standard's.
    pub fn level(&self, standard: Standard) -> (i32, f32) {
        let nominal = PAL_SYNC
            * if standard == Standard::Ntsc {
                20.0 / 21.0
            } else {
                1.0
            };
        (self.sync.height, self.sync.height as f32 / nominal)
    }

    /// Refuses a sample rate at which the lines would not be the standard's.
    pub fn check_rate(&self, path: &Path, hz: Option<u32>, standard: Standard) -> Result<u32> {
        let expected = f64::from(Standard::CLOCK_HZ) / f64::from(standard.raster().line_clocks);
        let advice = format!(
            "its lines are {:.0} samples long, which suggests --sample-rate {:.2}M",
            self.sync.line_samples,
            expected * self.sync.line_samples / 1e6
        );
        let hz = hz
            .or(self.stated_hz)
            .ok_or_else(|| Error::file(path, format_args!("it needs its sample rate; {advice}")))?;
        let found = f64::from(hz) / self.sync.line_samples;
        match (found / expected - 1.0).abs() <= TOLERANCE {
            true => Ok(hz),
            false => Err(Error::file(path, format_args!("at that sample rate its line rate is {found:.0} Hz, not {expected:.0} Hz; {advice}"))),
        }
    }
}
