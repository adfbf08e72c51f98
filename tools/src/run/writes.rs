//! An 8080 panel's frames, each with the writes that it took.

use crate::frame::Frame;
use crate::output::FrameWriter;
use crate::Result;
use lartvio_sim::{Displayed, Time};

/// Bytes in a recording.
const WRITE_BYTES: usize = 4;

/// No write is lost: those of a frame that is not wanted count with the next that is.
#[derive(Default)]
pub struct Writes {
    /// Before the first frame.
    pub set_up: u32,
    pub frames: Vec<u32>,
    recording: Vec<u8>,
    /// When the first frame ended, and the last frame.
    seen: Option<(Time, Frame)>,
}

impl Writes {
    pub fn pass_over(&mut self, shown: &Displayed) {
        self.recording.extend(&shown.recording);
    }

    /// With a `pace` the output keeps time: while an update is slower, the glass shows the frame before.
    pub fn write(
        &mut self,
        shown: Displayed,
        pace: Option<Time>,
        writer: &mut FrameWriter,
    ) -> Result<()> {
        self.pass_over(&shown);
        let (frame, recording) = (
            Frame::from_picture(&shown.picture),
            std::mem::take(&mut self.recording),
        );
        let mut writes = (recording.len() / WRITE_BYTES) as u32;
        let first_ended = self.seen.as_ref().map_or(shown.ended, |(ended, _)| *ended);
        if let Some((_, last)) = &self.seen {
            let due = pace.map_or(0, |time| (shown.ended - first_ended) / time);
            while (self.frames.len() as Time) < due {
                self.frames.push(0);
                writer.write(last, &[])?;
            }
        } else {
            let own = shown.writes.unwrap_or(0);
            (self.set_up, writes) = (writes - own, own);
        }
        self.frames.push(writes);
        writer.write(&frame, &recording)?;
        self.seen = Some((first_ended, frame));
        Ok(())
    }
}
