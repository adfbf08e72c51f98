//! What is in front of the source. It is there from the start, but moves only during capture.

use crate::input::{test_card, Input};
use crate::values::TimedFault;
use crate::{Error, Result};
use lartvio_host::{Bus, Size};
use lartvio_regmap::{field, offset};
use lartvio_sim::video::Feed;
use lartvio_sim::Board;
use std::cell::{Cell, RefCell};
use std::io::Read;
use std::rc::Rc;

/// The source's picture.
#[derive(Clone, Copy)]
pub struct Shape {
    pub size: Size,
    pub aspect: (u32, u32),
    pub interlaced: bool,
    pub sends_rgb: bool,
}

#[derive(Default)]
pub struct Scene {
    is_moving: Rc<Cell<bool>>,
    /// A picture stays until a capture has had it from its start.
    was_seen: Rc<Cell<bool>>,
    frames_begun: Option<u32>,
    error: Rc<RefCell<Option<Error>>>,
    /// These wait for the first capture.
    recording: Option<Box<dyn Read>>,
    faults: Vec<TimedFault>,
}

impl Scene {
    /// With the feed for the board.
    pub fn new(input: Option<Input>, shape: Shape, faults: &[TimedFault]) -> Result<(Self, Feed)> {
        let mut scene = Self {
            faults: faults.to_vec(),
            ..Self::default()
        };
        let card = || Input::Still(test_card(shape.size));
        let input = match input {
            Some(Input::Bt656(file, _)) => {
                scene.recording = Some(file.reader);
                card()
            }
            other => other.unwrap_or_else(card),
        };
        let mut frames = input.frames()?.peekable();
        frames.next_if(Result::is_err).transpose()?;
        let (is_moving, error) = (scene.is_moving.clone(), scene.error.clone());
        let aspect = f64::from(shape.aspect.0) / f64::from(shape.aspect.1);
        let was_seen = scene.was_seen.clone();
        was_seen.set(true);
        let mut is_first = true;
        let feed = move || {
            let is_due = std::mem::take(&mut is_first) || is_moving.get();
            if !is_due || !was_seen.replace(is_moving.get()) {
                return None;
            }
            let frame = frames
                .next()?
                .map_err(|cause| error.replace(Some(cause)))
                .ok()?;
            Some(
                frame
                    .fit_fields(shape.size, aspect, shape.interlaced)
                    .into_picture(shape.sends_rgb),
            )
        };
        Ok((scene, Box::new(feed)))
    }

    pub fn follow(&mut self, board: &mut Board, is_capturing: bool) {
        self.is_moving.set(is_capturing);
        if !is_capturing {
            return;
        }
        for timed in self.faults.drain(..) {
            board.inject(board.now() + timed.at, timed.fault);
        }
        if let (Some(bytes), Some(decoder)) = (
            self.recording.take(),
            board.source.model::<lartvio_sim::video::Decoder>(),
        ) {
            decoder.play_recording(bytes);
        }
    }

    /// Capture that starts in the blanking above a picture still has that picture, as the core's count shows.
    pub fn watch(&mut self, board: &mut Board) {
        let is_open = self.is_moving.get() && !self.was_seen.get();
        let count =
            is_open.then(|| field::CAPTURE_SEQUENCE.get(board.read(offset::CAPTURE_STATUS)));
        let before = std::mem::replace(&mut self.frames_begun, count);
        if before
            .zip(count)
            .is_some_and(|(before, count)| before != count)
        {
            self.was_seen.set(true);
        }
    }

    /// Fails if the input has turned out to be damaged.
    pub fn check(&self) -> Result<()> {
        self.error.take().map_or(Ok(()), Err)
    }
}
