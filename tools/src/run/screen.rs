//! The display's end of a run: fills buffers from the input, and collects what the encoder was given.

use super::camera::frames_of;
use super::plan::Plan;
use super::Device;
use crate::frame::Frame;
use crate::input::Input;
use crate::output::FrameWriter;
use crate::Result;
use lartvio_host::{Buffer, Format, Layout, Size};
use lartvio_sim::{Time, US};
use std::collections::VecDeque;

/// Frame buffers' bytes, with no padding between lines.
pub type Contents = Box<dyn Iterator<Item = Result<Vec<u8>>>>;

/// The longest from a frame's end to our hearing of something that happened in it.
const LATENESS: Time = 50 * US;

/// What `display` puts in memory: the input's frames, up to `count`.
pub fn contents(input: Input, plan: &Plan, layout: Layout, count: Option<u32>) -> Result<Contents> {
    let (format, aspect) = (plan.display.format, plan.aspect_on_screen(layout.size));
    let frames: Contents = match input {
        Input::Raw(file) => {
            Box::new(file.frames(layout.size, format, "--size, --format and --standard")?)
        }
        other => {
            let frames = frames_of(other, Size::of(plan.display.standard))?;
            Box::new(frames.map(move |frame| Ok(frame?.fit(layout.size, aspect).to_memory(format))))
        }
    };
    Ok(Box::new(
        frames.take(count.map_or(usize::MAX, |count| count as usize)),
    ))
}

pub fn fill(device: &mut Device, buffer: &mut Buffer, layout: Layout, bytes: &[u8]) -> Result<()> {
    for (y, line) in (0..).zip(bytes.chunks(layout.line_bytes as usize)) {
        device.write_buffer(buffer, y * layout.stride, line)?;
    }
    Ok(())
}

/// Picks, from the encoder's frames, those that show something new.
#[derive(Default)]
pub struct Screen {
    /// For each frame still wanted, a time before which it cannot have ended.
    wanted: VecDeque<Time>,
    /// Frames wanted after those.
    more: u32,
}

impl Screen {
    /// The frame being shown now, or the first after it that is not yet spoken for, is wanted.
    pub fn want(&mut self, now: Time) {
        self.wanted.push_back(now.saturating_sub(LATENESS));
    }

    /// The first frame that ends after `time` is wanted.
    pub fn want_after(&mut self, time: Time) {
        self.wanted.push_back(time);
    }

    /// So many frames are wanted after all the others.
    pub fn want_next(&mut self, count: u32) {
        self.more += count;
    }

    pub fn collect(&mut self, device: &mut Device, writer: &mut FrameWriter) -> Result<()> {
        while let Some(shown) = device.bus_mut().encoder.0.take_frame() {
            if self
                .wanted
                .front()
                .map_or(self.more > 0, |after| shown.ended >= *after)
            {
                self.more -= u32::from(self.wanted.pop_front().is_none());
                let picture = shown.picture();
                let size = Size::new(picture.width as u32, picture.height as u32);
                writer.write(
                    &Frame::from_memory(&picture.uyvy, size, Format::Uyvy),
                    &shown.bytes,
                )?;
            }
        }
        Ok(())
    }
}
