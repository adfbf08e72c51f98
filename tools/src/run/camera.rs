//! Puts an input file in front of the source, and tells which of its frames a captured one is.

use super::Device;
use crate::input::{Composite, Headerless, Input};
use crate::{tell, Error, Result};
use lartvio_hdl::Source;
use lartvio_host::CaptureFormat;
use lartvio_sim::{Board, Time, NEVER};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::time::Duration;

/// What stands before the source.
#[derive(Clone, Copy)]
pub struct Scene {
    pub source: Source,
    pub format: CaptureFormat,
    /// The whole picture's width to its height.
    pub aspect: (u32, u32),
    pub interlaced: bool,
    pub sample_rate: Option<u32>,
}

/// What the board's feed shares with the run.
#[derive(Default)]
struct Progress {
    /// Frames that the camera has begun.
    begun: u32,
    /// The input's frames, once its end has been seen.
    total: Option<u32>,
    /// The first frame is to come so many more times.
    repeats: u32,
    error: Option<Error>,
}

pub type Play = Box<dyn FnOnce(&mut Board)>;

pub struct Camera {
    progress: Rc<RefCell<Progress>>,
    /// When recent frames began, by the core's clock, and their numbers from 1.
    starts: VecDeque<(Duration, u32)>,
    last_look: Duration,
    /// The input is one picture, which may be taken again if a frame is damaged.
    pub still: bool,
    /// The input is a recording of the signal, which is played once.
    pub recording: bool,
    ended_at: Time,
    /// When a recording was last seen to play, by the core's clock.
    played_until: Duration,
    /// A decoder without a lock pin makes frames up until the input has begun.
    makes_frames_up: bool,
    begins_at: Option<Duration>,
}

impl Camera {
    /// Readies the input. The function that comes with it starts it playing.
    pub fn load(input: Input, plan: &Scene) -> Result<(Self, Play)> {
        let progress = Rc::new(RefCell::new(Progress::default()));
        let camera = Self {
            progress: progress.clone(),
            starts: VecDeque::new(),
            last_look: Duration::ZERO,
            still: matches!(input, Input::Still(_)),
            recording: matches!(input, Input::Bt656(..) | Input::S16(..)),
            ended_at: NEVER,
            played_until: Duration::ZERO,
            makes_frames_up: plan
                .source
                .kind()
                .decoder()
                .is_some_and(|chip| !chip.has_lock_pin()),
            begins_at: None,
        };
        let input = match input {
            Input::Bt656(file, found) => {
                check_length(&file, plan, found.is_some())?;
                return Ok((
                    camera,
                    Box::new(|board| {
                        if let Some(decoder) = board.source.model::<lartvio_sim::video::Decoder>() {
                            decoder.play_recording(file.reader)
                        }
                    }),
                ));
            }
            Input::S16(file, signal) => {
                let hz = signal.check_rate(&file.path, plan.sample_rate, plan.format.standard)?;
                let level = level_to_play(&file, signal, plan);
                return Ok((
                    camera,
                    Box::new(move |board| {
                        if let Some(front) = board.source.model::<lartvio_sim::video::Analogue>() {
                            front.signal.impairments.level = level;
                            front
                                .signal
                                .play_recording(file.reader, hz, signal.blanking())
                        }
                    }),
                ));
            }
            other => other,
        };
        let (size, interlaced) = (plan.format.source_size(plan.source.kind()), plan.interlaced);
        let aspect = f64::from(plan.aspect.0) / f64::from(plan.aspect.1);
        let mut frames = input.frames()?.peekable();
        let sends_rgb = plan.format.mode.is_some();
        frames.next_if(Result::is_err).transpose()?;
        let feed = move || {
            let mut progress = progress.borrow_mut();
            if progress.begun == 1 && progress.repeats > 0 {
                progress.repeats -= 1;
                return None;
            }
            progress.begun += 1;
            if progress.total.is_some() {
                return None;
            }
            let frame = frames
                .next()?
                .map_err(|error| progress.error = Some(error))
                .ok();
            if frame.is_none() || frames.peek().is_none() {
                progress.total = Some(progress.begun);
            }
            Some(
                frame?
                    .fit_fields(size, aspect, interlaced)
                    .into_picture(sends_rgb),
            )
        };
        Ok((camera, Box::new(|board| board.play(Box::new(feed)))))
    }

    /// Has the first frame come so many more times.
    pub fn repeat_first(&self, times: u32) {
        self.progress.borrow_mut().repeats = times;
    }

    /// The frame that is being sent, from 1, or 0 before the first's last time; and how many the input has, once that is known.
    pub fn place(&self) -> Result<(u32, Option<u32>)> {
        let mut progress = self.progress.borrow_mut();
        progress.error.take().map_or(
            Ok((
                progress.begun * u32::from(progress.repeats == 0),
                progress.total,
            )),
            Err,
        )
    }

    /// Notes what the camera has done since the last call, which must be under a millisecond ago.
    pub fn follow(&mut self, device: &mut Device) -> Result<()> {
        // Reading the time runs the board, and so perhaps the feed.
        let last_look = std::mem::replace(&mut self.last_look, device.now());
        self.begins_at
            .get_or_insert(self.last_look + Duration::from_millis(2));
        let mut progress = self.progress.borrow_mut();
        if self
            .starts
            .back()
            .is_none_or(|(_, number)| *number != progress.begun)
        {
            self.starts.push_back((last_look, progress.begun));
            self.starts.drain(..self.starts.len().saturating_sub(8));
        }
        if device.bus().source.recording_is_over() {
            self.ended_at = self.ended_at.min(device.bus().now());
        } else {
            self.played_until = self.last_look;
        }
        progress.error.take().map_or(Ok(()), Err)
    }

    /// Whether a frame stamped with this time came after the input's last.
    pub fn is_past_end(&self, timestamp: Duration) -> bool {
        let number = self
            .starts
            .iter()
            .rev()
            .find(|(start, _)| *start <= timestamp)
            .map_or(0, |(_, number)| *number);
        self.progress
            .borrow()
            .total
            .is_some_and(|total| number > total)
    }

    /// Whether a frame stamped with this time began before the input, or after a recording had ended. A flywheel runs on.
    pub fn is_made_up(&self, timestamp: Duration) -> bool {
        (self.makes_frames_up && self.begins_at.is_none_or(|begins| timestamp < begins))
            || (self.recording && self.ended_at != NEVER && timestamp > self.played_until)
    }

    /// Whether the input ended at least `grace` ago, so that all its frames have come out.
    pub fn is_over(&mut self, now: Time, grace: Time) -> bool {
        let progress = self.progress.borrow();
        if progress.total.is_some_and(|total| progress.begun > total) {
            self.ended_at = self.ended_at.min(now);
        }
        now >= self.ended_at + grace
    }
}

/// A file that the source could not take as volts is in other units, and is scaled to the standard.
fn level_to_play(file: &Headerless, signal: Composite, plan: &Scene) -> f32 {
    let (codes, share) = signal.level(plan.format.standard);
    let takes = match plan.source {
        Source::Composite | Source::CompositeColour => 0.39..2.05,
        _ => 0.93..1.07,
    };
    if takes.contains(&share) {
        return 1.0;
    }
    tell(format_args!(
        "lartvio: the sync pulses of {} are {codes} codes high, {share:.3} times the standard's; playing it at the standard's level",
        file.path.display()
    ));
    1.0 / share
}

fn check_length(file: &Headerless, plan: &Scene, has_codes: bool) -> Result<()> {
    let raster = plan.format.standard.raster();
    let frame = u64::from(raster.line_clocks * raster.frame_lines);
    // A console's pictures have their own number of lines, near that of a field.
    let ends_with_a_picture = |length: u64| {
        let field = raster.frame_lines / 2;
        (field - 7..=field + 8)
            .any(|lines| length.is_multiple_of((lines * raster.line_clocks).into()))
    };
    match file.length {
        Some(length) if length < u64::from(raster.line_clocks * raster.height) => {
            return Err(Error::file(
                &file.path,
                format_args!("truncated: its {length} bytes are less than one frame's {frame}; copy or record it again"),
            ));
        }
        _ if !has_codes => tell(format_args!(
            "lartvio: warning: {} begins with no BT.656 lines",
            file.path.display()
        )),
        Some(length) if length % frame != 0 && !ends_with_a_picture(length) => {
            tell(format_args!("lartvio: warning: {} is truncated or irregular: {} bytes lie past its last whole frame", file.path.display(), length % frame));
        }
        _ => {}
    }
    Ok(())
}
