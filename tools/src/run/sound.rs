//! `--audio` and `--audio-out`: a WAV file into the I2S pins, and another of what the monitor heard.

use crate::args::RunOptions;
use crate::input::wav;
use crate::output::Draft;
use crate::{tell, Error, Result};
use hound::{SampleFormat, WavSpec, WavWriter};
use lartvio_regmap::hdmi::SAMPLE_RATES;
use lartvio_sim::hdmi::{self, Receiver};
use lartvio_sim::Board;
use std::fs::File;
use std::io::Cursor;
use std::iter::Peekable;
use std::path::PathBuf;

/// Pairs that wait in the ADC: more than any step of a run plays.
const AHEAD: usize = 16_384;

pub struct Sound {
    pairs: Peekable<Box<dyn Iterator<Item = [i32; 2]>>>,
    hz: u32,
    bits: u32,
    output: Option<PathBuf>,
    /// The pairs that the ADC has been given, once the file has begun.
    given: Option<usize>,
}

impl Sound {
    /// With `--audio-out` alone, the ADC hears silence.
    pub fn open(options: &RunOptions) -> Result<Option<Self>> {
        let (spec, pairs): (_, Box<dyn Iterator<Item = [i32; 2]>>) = match &options.audio {
            None if options.audio_out.is_none() => return Ok(None),
            None => (stereo(SAMPLE_RATES[0].hz, 16), Box::new(std::iter::empty())),
            Some(path) => {
                let file = File::open(path).map_err(Error::reading(path))?;
                let (spec, mut samples) = wav::open(path, file, " in WAV")?;
                let (hz, channels) = (spec.sample_rate, spec.channels);
                if !SAMPLE_RATES.iter().any(|rate| rate.hz == hz) || channels > 2 {
                    return Err(Error::file(path, format_args!(
                        "it has {channels} channels at {hz} Hz, and the core takes mono or stereo at 32, 44.1 or 48 kHz; convert it with ffmpeg's `-ac 2 -ar 48000`"
                    )));
                }
                let pair = move || {
                    let left = samples.next()?;
                    Some(
                        [left, if channels == 2 { samples.next()? } else { left }]
                            .map(|one| one >> 8),
                    )
                };
                (spec, Box::new(std::iter::from_fn(pair)))
            }
        };
        Ok(Some(Self {
            pairs: pairs.peekable(),
            hz: spec.sample_rate,
            bits: if spec.bits_per_sample > 16 { 24 } else { 16 },
            output: options.audio_out.clone(),
            given: None,
        }))
    }

    /// Starts the ADC's clocks, so that the monitor has locked to them when the file begins.
    pub fn power_up(&self, board: &mut Board) {
        let now = board.now();
        if let Some(receiver) = board.hdmi() {
            receiver
                .adc
                .start(now, hdmi::Sound::new(self.hz, self.bits));
        }
    }

    /// Begins the file, or keeps the ADC supplied.
    pub fn play(&mut self, board: &mut Board) {
        let Some(receiver) = board.hdmi() else {
            return;
        };
        if self.given.is_none() {
            receiver.heard().samples.clear();
        }
        let (waiting, before) = (&mut receiver.adc.samples, self.given.unwrap_or(0));
        let had = waiting.len();
        waiting.extend(self.pairs.by_ref().take(AHEAD - had));
        self.given = Some(before + waiting.len() - had);
    }

    fn is_over(&mut self, receiver: Option<&mut Receiver>) -> bool {
        receiver
            .is_none_or(|receiver| receiver.adc.samples.is_empty() && self.pairs.peek().is_none())
    }

    /// Whether the screen must run on, for the monitor to hear the whole file.
    pub fn plays_on(&mut self, board: &mut Board) -> bool {
        self.play(board);
        self.output.is_some() && !self.is_over(board.hdmi())
    }

    /// Writes what was heard.
    pub fn finish(mut self, board: &mut Board, has_sound: bool) -> Result<()> {
        let is_over = self.is_over(board.hdmi());
        let Some(receiver) = board.hdmi() else {
            return Ok(());
        };
        if has_sound && !is_over {
            let played = self.given.unwrap_or(0) - receiver.adc.samples.len();
            tell(format_args!(
                "lartvio: the run ended {:.3} s into the sound; for all of it, give --audio-out and no --frames",
                played as f64 / f64::from(self.hz)
            ));
        }
        let Some(path) = &self.output else {
            return Ok(());
        };
        let mut bytes = Cursor::new(Vec::new());
        let written =
            WavWriter::new(&mut bytes, stereo(self.hz, self.bits)).and_then(|mut file| {
                let mut samples = receiver.heard().samples.iter().flatten();
                samples.try_for_each(|sample| file.write_sample(sample >> (24 - self.bits)))?;
                file.finalize()
            });
        written.map_err(|cause| Error::file(path, cause))?;
        Draft::with(path, bytes.get_ref())?.commit()
    }
}

fn stereo(sample_rate: u32, bits: u32) -> WavSpec {
    WavSpec {
        channels: 2,
        sample_rate,
        bits_per_sample: bits as u16,
        sample_format: SampleFormat::Int,
    }
}
