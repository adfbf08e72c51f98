//! The output's end of a run: shows buffers, and collects the sink's frames that have something new.

use super::memory::{self, Pool};
use super::plan::DisplayPlan;
use super::Device;
use crate::frame::Frame;
use crate::output::FrameWriter;
use crate::Result;
use lartvio_host::{Buffer, Colour, Format, Size, Timing};
use lartvio_sim::{time_of, Time, US};
use std::collections::VecDeque;
use std::time::Duration;

/// The longest from a frame's end to our hearing of something that happened in it.
const LATENESS: Time = 50 * US;

pub struct Screen {
    plan: DisplayPlan,
    /// Buffers that have been queued, and those seen to go on show.
    queued: u32,
    flips: u32,
    /// For each frame still wanted, a time before which it cannot have ended.
    wanted: VecDeque<Time>,
    /// Frames wanted after those.
    more: u32,
    /// Frames that the writer has had or will have.
    pub promised: u32,
}

impl Screen {
    pub fn turn_on(device: &mut Device, plan: DisplayPlan) -> Result<Self> {
        let screen = Self {
            plan,
            queued: 0,
            flips: 0,
            wanted: VecDeque::new(),
            more: 0,
            promised: 0,
        };
        device.set_display_format(plan.format)?;
        plan.pan.map_or(Ok(()), |(x, y)| device.pan(x, y))?;
        device.blank(plan.blank);
        device.display_on()?;
        if plan.format.timing == Timing::EmbeddedCodes {
            // As slave, the encoder needs a frame to find its place.
            device.wait_for_vsync(3 * screen.frame_time())?;
        }
        Ok(screen)
    }

    fn frame_time(&self) -> Duration {
        self.plan.format.standard.frame_time()
    }

    /// Shows a buffer of border colour, and starts capturing into it.
    pub fn start_overlay(
        &mut self,
        device: &mut Device,
        pool: &mut Pool,
        (x, y): (u32, u32),
    ) -> Result<()> {
        let DisplayPlan { format, layout, .. } = self.plan;
        let Colour { y: luma, cb, cr } = format.border;
        let pairs = (layout.size.width * layout.size.height / 2) as usize;
        let ground = Frame::from_memory(
            &[cb, luma, cr, luma].repeat(pairs),
            layout.size,
            Format::Uyvy,
        );
        let mut buffer = pool.request(device, layout)?;
        memory::fill(
            device,
            &mut buffer,
            layout,
            &ground.to_memory(format.format),
        )?;
        device.flip(buffer)?;
        while device.display_counters().processed == 0 {
            device.wait_for_vsync(3 * self.frame_time())?;
        }
        Ok(device.overlay_on(x, y)?)
    }

    pub fn show(&mut self, device: &mut Device, buffer: Buffer) -> Result<()> {
        self.queued += 1;
        self.promised += self.plan.repeat;
        Ok(device.queue_display(buffer, self.plan.repeat)?)
    }

    /// The buffer on show has changed. The next frame to begin shows all of that.
    pub fn show_again(&mut self, now: Time) {
        self.promised += 1;
        self.wanted
            .push_back(now + time_of(self.frame_time()) * 9 / 10);
    }

    /// Buffers that have not gone on show yet.
    pub fn backlog(&self) -> u32 {
        self.queued - self.flips
    }

    pub fn has_flipped(&self) -> bool {
        self.flips > 0
    }

    /// Past the input's end the queue is dry, and the driver decides what is shown.
    pub fn go_on_to(&mut self, buffers: u32) {
        let total = buffers.saturating_mul(self.plan.repeat);
        if self.backlog() == 0 && total > self.promised {
            self.more += total - self.promised;
            self.promised = total;
        }
    }

    pub fn collect(&mut self, device: &mut Device, writer: &mut FrameWriter) -> Result<()> {
        while self.flips < device.display_counters().processed.min(self.queued) {
            self.flips += 1;
            // The frame being shown now is wanted, or the first after it that is not yet spoken for.
            let since = device.bus().now().saturating_sub(LATENESS);
            self.wanted
                .extend(std::iter::repeat_n(since, self.plan.repeat as usize));
        }
        while let Some(shown) = device.bus_mut().take_shown() {
            let after = self.wanted.front();
            if after.map_or(self.more > 0, |after| shown.ended >= *after) {
                self.more -= u32::from(self.wanted.pop_front().is_none());
                let picture = &shown.picture;
                let size = Size::new(picture.width as u32, picture.height as u32);
                let frame = Frame::from_memory(&picture.uyvy, size, Format::Uyvy);
                writer.write(&frame, &shown.recording)?;
            }
        }
        Ok(())
    }
}
