//! The output's end of a run: shows buffers, and collects the sink's frames.

use super::display_plan::DisplayPlan;
use super::memory::{self, Pool};
use super::writes::Writes;
use super::Device;
use crate::frame::Frame;
use crate::output::FrameWriter;
use crate::Result;
use lartvio_host::{Buffer, Colour, ColourMatrix, Deinterlace, Format, FrameInfo, Timing};
use lartvio_sim::{time_of, Time, US};
use std::collections::VecDeque;
use std::time::Duration;

/// The longest from the end of an encoder's frame to our hearing of something that happened in it.
/// A screen's frame ends with its last pixel, well before the next flip.
const LATENESS: Time = 50 * US;

/// A frame that has something new.
#[derive(Clone, Copy)]
struct Wanted {
    /// It cannot have ended before this.
    after: Time,
    /// When the source gave its first pixel, if it is the first to show that.
    captured: Option<Time>,
    /// Nor can the one before it.
    is_next_but_one: bool,
}

pub struct Screen {
    plan: DisplayPlan,
    /// For video on a monitor or a panel, whose every frame is written: the frames that a buffer's time lasts.
    continuous: Option<u32>,
    /// For each buffer that has not gone on show yet, when it was captured.
    queued: VecDeque<Option<Time>>,
    /// Buffers seen to go on show, and seen to be dropped.
    flips: u32,
    pub dropped: u32,
    wanted: VecDeque<Wanted>,
    /// Frames wanted after those.
    more: u32,
    /// Wanted frames that the writer has had.
    pub written: u32,
    /// The least and the most from a frame's first pixel at the source to that on the screen.
    pub delays: Option<[Time; 2]>,
    /// When the sink's last frame ended.
    last_ended: Time,
    /// For an 8080 panel.
    pub writes: Option<Writes>,
}

impl Screen {
    /// `buffer_time` is the time from one buffer to the next, if a moving picture is captured.
    pub fn turn_on(
        device: &mut Device,
        plan: DisplayPlan,
        buffer_time: Option<Time>,
    ) -> Result<Self> {
        let frame_time = time_of(plan.frame_time());
        let frames = |time: Time| ((time + frame_time / 2) / frame_time).max(1) as u32;
        let screen = Self {
            plan,
            continuous: plan.format.mode.and(buffer_time).map(frames),
            queued: VecDeque::new(),
            flips: 0,
            dropped: 0,
            wanted: VecDeque::new(),
            more: 0,
            written: 0,
            delays: None,
            last_ended: 0,
            writes: plan.longest_update.map(|_| Writes::default()),
        };
        plan.backlight
            .map_or(Ok(()), |level| device.set_backlight(level))?;
        plan.adjustment
            .map_or(Ok(()), |adjustment| device.set_adjustment(adjustment))?;
        let mut format = plan.format;
        if plan.is_left_to_driver {
            format.deinterlace = Deinterlace::Auto;
        }
        device.set_display_format(format)?;
        plan.pan.map_or(Ok(()), |(x, y)| device.pan(x, y))?;
        device.blank(plan.blank);
        device.display_on()?;
        if plan.format.timing == Timing::EmbeddedCodes {
            // As slave, the encoder needs a frame to find its place.
            device.wait_for_vsync(3 * plan.longest_frame())?;
        }
        Ok(screen)
    }

    /// An 8080 panel's update that sleep cut short is no frame, nor is its clearing.
    pub fn wake(&mut self, device: &mut Device) -> Result<()> {
        device.wake_display()?;
        if let Some(writes) = &mut self.writes {
            std::iter::from_fn(|| device.bus_mut().take_shown())
                .for_each(|shown| writes.pass_over(&shown));
        }
        Ok(())
    }

    fn frame_time(&self) -> Duration {
        self.plan.frame_time()
    }

    /// Shows a buffer of border colour, and starts capturing into it; or graphics, and video through their key.
    pub fn start_overlay(
        &mut self,
        device: &mut Device,
        pool: &mut Pool,
        (x, y): (u32, u32),
        graphics: Option<&(Frame, [u8; 3])>,
    ) -> Result<()> {
        let DisplayPlan { format, layout, .. } = self.plan;
        let Colour { y: luma, cb, cr } = format.border;
        let pairs = (layout.size.width * layout.size.height / 2) as usize;
        let ground = Frame::from_memory(
            &[cb, luma, cr, luma].repeat(pairs),
            layout.size,
            Format::Uyvy,
        )
        .labelled(ColourMatrix::Bt601);
        let mut buffer = pool.request(device, layout)?;
        memory::fill(
            device,
            &mut buffer,
            layout,
            &graphics
                .map_or(ground, |(picture, _)| picture.clone())
                .recoded(layout.matrix)
                .to_memory(format.format),
        )?;
        device.flip(buffer)?;
        while device.display_counters().processed == 0 {
            device.wait_for_vsync(3 * self.plan.longest_frame())?;
        }
        Ok(match graphics {
            Some((_, key)) => device.keyed_overlay_on(x, y, *key),
            None => device.overlay_on(x, y),
        }?)
    }

    /// A monitor or a panel shows captured frames live, and so does a television those of a faster standard. All else waits its turn.
    pub fn show(
        &mut self,
        device: &mut Device,
        buffer: Buffer,
        info: Option<FrameInfo>,
    ) -> Result<()> {
        let Some(info) = info.filter(|info| self.plan.format.mode.is_some() || info.rows.is_some())
        else {
            self.queued.push_back(None);
            return Ok(device.queue_display(buffer, self.plan.repeat)?);
        };
        let age = time_of(device.now().saturating_sub(info.timestamp));
        let captured = device
            .bus()
            .now()
            .checked_sub(age)
            .filter(|_| !info.repeated);
        self.follow(device);
        self.queued.push_back(captured);
        device.show_live(lartvio_host::Frame { buffer, info })?;
        self.follow(device);
        Ok(())
    }

    /// The buffer on show has changed. The next frame to begin shows all of that.
    pub fn show_again(&mut self, now: Time) {
        // An 8080 panel's frames have no fixed length.
        let is_next_but_one = self.writes.is_some();
        let length = time_of(self.frame_time()) * Time::from(!is_next_but_one);
        self.wanted.push_back(Wanted {
            after: now + length * 9 / 10,
            captured: None,
            is_next_but_one,
        });
    }

    /// Buffers that have not gone on show yet.
    pub fn backlog(&self) -> u32 {
        self.queued.len() as u32
    }

    pub fn has_flipped(&self) -> bool {
        self.flips > 0
    }

    /// The writer has had all that it is due.
    pub fn is_up_to_date(&self) -> bool {
        self.queued.is_empty() && self.wanted.is_empty() && self.more == 0
    }

    /// Past the input's end the queue is dry, and the driver decides what is shown.
    pub fn go_on_to(&mut self, buffers: u32) {
        if self.backlog() == 0 {
            let total = buffers.saturating_mul(self.plan.frames_a_buffer());
            self.more = total.saturating_sub(self.written + self.wanted.len() as u32);
        }
    }

    /// Catches up with what the driver has done with the buffers.
    fn follow(&mut self, device: &mut Device) {
        let counters = device.display_counters();
        while self.dropped < counters.dropped && self.queued.pop_front().is_some() {
            self.dropped += 1;
        }
        while let Some(captured) = (self.flips < counters.processed)
            .then(|| self.queued.pop_front())
            .flatten()
        {
            self.flips += 1;
            if self.flips + self.dropped <= self.plan.lead_in {
                continue;
            }
            // The frame being shown now is wanted, or the first after it that is not yet spoken for.
            let lateness = self.plan.format.mode.map_or(LATENESS, |_| 0);
            let after = device.bus().now().saturating_sub(lateness);
            self.wanted
                .retain(|wanted| self.continuous.is_none() || wanted.captured.is_some());
            let frames = self.continuous.unwrap_or(self.plan.frames_a_buffer());
            self.wanted.extend((0..frames).map(|n| Wanted {
                after,
                captured: captured.filter(|_| n == 0),
                is_next_but_one: false,
            }));
        }
    }

    pub fn collect(&mut self, device: &mut Device, writer: &mut FrameWriter) -> Result<()> {
        self.follow(device);
        while let Some(shown) = device.bus_mut().take_shown() {
            let before = std::mem::replace(&mut self.last_ended, shown.ended);
            let is_due = |wanted: &Wanted| match wanted.is_next_but_one {
                true => before >= wanted.after,
                false => shown.ended >= wanted.after,
            };
            if self.wanted.front().map_or(self.more > 0, is_due) {
                let wanted = self.wanted.pop_front();
                self.more -= u32::from(wanted.is_none());
                self.written += 1;
                if let Some((captured, began)) =
                    wanted.and_then(|wanted| wanted.captured).zip(shown.began)
                {
                    let delay = began.saturating_sub(captured);
                    let [least, most] = self.delays.unwrap_or([delay; 2]);
                    self.delays = Some([least.min(delay), most.max(delay)]);
                }
            } else if self.continuous.is_none() || self.written == 0 {
                self.writes
                    .iter_mut()
                    .for_each(|writes| writes.pass_over(&shown));
                continue;
            }
            let pace = self.continuous.map(|_| time_of(self.frame_time()));
            match &mut self.writes {
                Some(writes) => writes.write(shown, pace, writer)?,
                None => writer.write(&Frame::from_picture(&shown.picture), &shown.recording)?,
            }
        }
        Ok(())
    }
}
