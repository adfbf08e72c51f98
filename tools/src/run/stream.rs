//! The application on the simulated CPU: it keeps the queues moving until the input is used up.

use super::camera::Camera;
use super::plan::Plan;
use super::recording::Recordings;
use super::screen::{self, Contents, Screen};
use super::{Device, Path};
use crate::args::RunOptions;
use crate::frame::Frame;
use crate::input::Input;
use crate::output::FrameWriter;
use crate::{tell, Error, Result};
use indicatif::{ProgressBar, ProgressStyle};
use lartvio_host::{Buffer, Events, Format, Layout, Size, Timing};
use lartvio_sim::{time_of, Time, MS, NEVER};
use std::time::Duration;

/// The most frames that wait for the display. A camera at 30 frames/s outruns PAL.
const BACKLOG: u32 = 12;
/// Buffers queued for capture.
const FILLING: u32 = 3;
/// Both kinds, and one on show.
const BUFFERS: u32 = BACKLOG + FILLING + 1;
/// Frame times without a new frame after which none will come.
const PATIENCE: Time = 8;
/// Looks at the board in one frame's time.
const STEPS: u32 = 50;

pub struct Stream<'a> {
    plan: &'a Plan,
    options: &'a RunOptions,
    camera: Option<Camera>,
    contents: Option<Contents>,
    screen: Screen,
    /// The last to come back is the next to be filled, so a long run touches no more memory than a short one.
    spare: Vec<Buffer>,
    filling: u32,
    frame_time: Time,
    /// When the first frame began, and when the last fault will be over.
    began: Time,
    troubled_until: Time,
    sleep_at: Time,
    /// Good frames taken from capture, frames promised to the writer, and flips seen to happen.
    pub captured: u32,
    promised: u32,
    flips: u32,
    /// No more frames will be promised.
    exhausted: bool,
    measuring: bool,
    pub occupancy: Option<f64>,
}

impl<'a> Stream<'a> {
    pub fn start(
        device: &mut Device,
        plan: &'a Plan,
        input: Input,
        options: &'a RunOptions,
    ) -> Result<Self> {
        let (mut camera, mut play, mut contents) = (None, None, None);
        match plan.display_layout.filter(|_| plan.path == Path::Display) {
            Some(layout) => contents = Some(screen::contents(input, plan, layout, options.frames)?),
            None => {
                (camera, play) = Camera::load(input, plan, options.sample_rate)
                    .map(|(camera, play)| (Some(camera), Some(play)))?
            }
        }
        let mut stream = Self {
            plan,
            options,
            camera,
            contents,
            screen: Screen::default(),
            spare: Vec::new(),
            filling: 0,
            frame_time: time_of(plan.setup.standard.frame_time()),
            began: 0,
            troubled_until: 0,
            sleep_at: NEVER,
            captured: 0,
            promised: 0,
            flips: 0,
            exhausted: false,
            measuring: false,
            occupancy: None,
        };
        stream.turn_on(device)?;
        if let Some(play) = play {
            device.bus_mut().await_source();
            play(device.bus_mut());
        }
        stream.began = device.bus().now();
        stream.sleep_at = options.sleep_at.map_or(NEVER, |time| stream.began + time);
        for fault in &options.fault {
            device
                .bus_mut()
                .inject(stream.began + fault.at, fault.fault);
        }
        Ok(stream)
    }

    fn turn_on(&mut self, device: &mut Device) -> Result<()> {
        if let (Some(layout), None) = (self.plan.capture_layout, self.options.overlay) {
            for _ in 0..BUFFERS {
                self.spare
                    .push(self.plan.request_buffer(device, layout.bytes())?);
            }
            self.supply(device)?;
            device.capture_on()?;
        }
        let Some(layout) = self.plan.display_layout else {
            return Ok(());
        };
        let patience = 3 * self.plan.display.standard.frame_time();
        device.display_on()?;
        if self.plan.display.timing == Timing::EmbeddedCodes {
            // As slave, the encoder needs a frame to find its place.
            device.wait_for_vsync(patience)?;
        }
        if let Some((x, y)) = self.options.overlay {
            let mut buffer = self.plan.request_buffer(device, layout.bytes())?;
            let lartvio_host::Colour { y: luma, cb, cr } = self.options.border;
            let ground = Frame::from_memory(
                &[cb, luma, cr, luma].repeat((layout.size.width * layout.size.height / 2) as usize),
                layout.size,
                Format::Uyvy,
            );
            screen::fill(
                device,
                &mut buffer,
                layout,
                &ground.to_memory(self.plan.display.format),
            )?;
            device.flip(buffer)?;
            while device.display_counters().processed == 0 {
                device.wait_for_vsync(patience)?;
            }
            device.overlay_on(x, y)?;
        }
        for _ in 0..if self.contents.is_some() { 3 } else { 0 } {
            let buffer = self.plan.request_buffer(device, layout.bytes())?;
            self.refill(device, buffer, layout)?;
        }
        Ok(())
    }

    pub fn run(
        &mut self,
        device: &mut Device,
        writer: &mut FrameWriter,
        recordings: &mut Recordings,
    ) -> Result<()> {
        let bar = progress_bar(self.options.frames);
        let mut last_news = (self.began, 0);
        loop {
            let events = device.wait(self.plan.setup.standard.frame_time() / STEPS);
            self.take_captured(device, writer, &bar)?;
            self.take_shown(device, writer)?;
            self.supply(device)?;
            self.measure(device, events, recordings);
            let now = device.bus().now();
            if now >= self.sleep_at {
                self.sleep_at = NEVER;
                self.nap(device)?;
            }
            bar.set_position(writer.count() as u64);
            bar.set_message(format!("{} ms simulated", now / MS));

            let all_written = self.exhausted && writer.count() == self.promised as usize;
            if all_written && (self.occupancy.is_some() || !self.measuring) {
                return if self.promised == 0 {
                    Err(no_frame(device))
                } else {
                    Ok(())
                };
            }
            for fault in self
                .options
                .fault
                .iter()
                .filter(|fault| self.began + fault.at <= now)
            {
                self.troubled_until = self
                    .troubled_until
                    .max(self.began + fault.at + fault.length);
            }
            let news = writer.count() as u32 + self.captured;
            if news != last_news.1
                || (self.camera.as_ref().is_some_and(|camera| camera.recording) && !self.exhausted)
            {
                last_news = (now, news);
            } else if now > last_news.0.max(self.troubled_until) + PATIENCE * self.frame_time {
                return Err(no_frame(device));
            }
        }
    }

    fn supply(&mut self, device: &mut Device) -> Result<()> {
        while self.filling < FILLING {
            let Some(buffer) = self.spare.pop() else {
                break;
            };
            device.queue_capture(buffer)?;
            self.filling += 1;
        }
        Ok(())
    }

    fn take_captured(
        &mut self,
        device: &mut Device,
        writer: &mut FrameWriter,
        bar: &ProgressBar,
    ) -> Result<()> {
        let (Some(camera), Some(layout)) = (&mut self.camera, self.plan.capture_layout) else {
            return Ok(());
        };
        camera.follow(device)?;
        let per_frame = if self.plan.capture.fields == lartvio_host::Fields::Alternate {
            2
        } else {
            1
        };
        let limit = self.options.frames.or(camera.still.then_some(per_frame));
        let take = |past_end: bool, captured: &mut u32| {
            let wanted = limit.map_or(!past_end, |limit| *captured < limit);
            *captured += u32::from(wanted);
            wanted
        };
        while let Some(frame) = device.try_dequeue_capture() {
            self.filling -= 1;
            if let Some(damage) = frame.info.damage.filter(|_| !self.exhausted) {
                bar.suspend(|| {
                    tell(format_args!(
                        "lartvio: warning: frame {} is damaged and was dropped: {damage}",
                        frame.info.sequence
                    ))
                });
            }
            let wanted = frame.info.damage.is_none()
                && take(camera.is_past_end(frame.info.timestamp), &mut self.captured);
            if wanted && self.plan.path == Path::Loopback && self.promised - self.flips < BACKLOG {
                self.promised += 1;
                device.flip(frame.buffer)?;
                continue;
            }
            if wanted && self.plan.path == Path::Capture {
                self.promised += 1;
                let bytes = read(device, &frame.buffer, layout)?;
                writer.write(
                    &Frame::from_memory(&bytes, layout.size, self.plan.capture.format),
                    &bytes,
                )?;
            }
            self.spare.push(frame.buffer);
        }
        let now = device.bus().now();
        // An overlay gives no buffers back. The next frame to begin shows all of what it has written.
        if self.options.overlay.is_some()
            && device.capture_counters().processed > self.captured
            && !self.exhausted
            && take(false, &mut self.captured)
        {
            self.promised += 1;
            self.screen.want_after(now + self.frame_time * 9 / 10);
        }
        let ends = limit.is_none() || camera.recording;
        self.exhausted |=
            limit == Some(self.captured) || (ends && camera.is_over(now, self.frame_time / 25));
        Ok(())
    }

    fn take_shown(&mut self, device: &mut Device, writer: &mut FrameWriter) -> Result<()> {
        let Some(layout) = self.plan.display_layout else {
            return Ok(());
        };
        while self.options.overlay.is_none() && self.flips < device.display_counters().processed {
            self.flips += 1;
            (0..self.options.repeat).for_each(|_| self.screen.want(device.bus().now()));
        }
        // Past the input's end the queue is dry, and the driver decides what is shown.
        if self.contents.is_some()
            && self.exhausted
            && self.flips * self.options.repeat == self.promised
        {
            let total = self
                .options
                .frames
                .unwrap_or(0)
                .saturating_mul(self.options.repeat);
            self.screen.want_next(total.saturating_sub(self.promised));
            self.promised = self.promised.max(total);
        }
        while let Some(buffer) = device.try_dequeue_display() {
            match self.plan.path {
                Path::Display => self.refill(device, buffer, layout)?,
                _ => self.spare.push(buffer),
            }
        }
        self.screen.collect(device, writer)
    }

    fn refill(&mut self, device: &mut Device, mut buffer: Buffer, layout: Layout) -> Result<()> {
        let Some(bytes) = self
            .contents
            .as_mut()
            .and_then(Iterator::next)
            .transpose()?
        else {
            self.exhausted = true;
            return Ok(());
        };
        screen::fill(device, &mut buffer, layout, &bytes)?;
        self.promised += self.options.repeat;
        Ok(device.queue_display(buffer, self.options.repeat)?)
    }

    /// Occupancy counts from when every direction is streaming, until a recording ends.
    fn measure(&mut self, device: &mut Device, events: Events, recordings: &mut Recordings) {
        let waits_for_flip = self.plan.path != Path::Capture && self.options.overlay.is_none();
        if !self.measuring
            && if waits_for_flip {
                self.flips > 0
            } else {
                events.capture_start
            }
        {
            self.measuring = true;
            device.bus_mut().measure_occupancy();
            // The chart is taken from the middle of the first field, where any picture lies.
            let raster = self.plan.setup.standard.raster();
            let line = self.frame_time / Time::from(raster.frame_lines);
            recordings.start_chart(
                device.bus_mut(),
                Time::from(raster.height / 4) * line,
                2 * line,
                self.plan.design.fifo_depth,
            );
        }
        if self.occupancy.is_none() || !device.bus().source.recording_is_over() {
            self.occupancy = device.bus().occupancy();
        }
    }

    fn nap(&mut self, device: &mut Device) -> Result<()> {
        device.sleep_capture()?;
        device.sleep_display()?;
        device.bus_mut().run_for(MS);
        self.plan
            .capture_layout
            .map_or(Ok(()), |_| device.wake_capture())?;
        Ok(self
            .plan
            .display_layout
            .map_or(Ok(()), |_| device.wake_display())?)
    }
}

fn read(device: &mut Device, buffer: &Buffer, layout: Layout) -> Result<Vec<u8>> {
    let Size { height, .. } = layout.size;
    let mut bytes = vec![0; (layout.line_bytes * height) as usize];
    for (y, line) in (0..).zip(bytes.chunks_mut(layout.line_bytes as usize)) {
        device.read_buffer(buffer, y * layout.stride, line)?;
    }
    Ok(bytes)
}

fn no_frame(device: &mut Device) -> Error {
    let cause = match device.dequeue_capture(Duration::ZERO) {
        _ if device.capture_counters().damaged > 0 => "every frame was damaged".to_owned(),
        Err(
            error @ (lartvio_host::Error::NoSignal | lartvio_host::Error::WrongStandard { .. }),
        ) => error.to_string(),
        _ => "none came in time".to_owned(),
    };
    Error::Hardware(format!("no frame was delivered: {cause}"))
}

/// indicatif draws only on a terminal.
fn progress_bar(frames: Option<u32>) -> ProgressBar {
    let (bar, template) = match frames {
        Some(count) => (
            ProgressBar::new(count.into()),
            "{spinner} {wide_bar} {pos}/{len} frames, {msg}",
        ),
        None => (ProgressBar::no_length(), "{spinner} {pos} frames, {msg}"),
    };
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    bar.with_style(style)
        .with_finish(indicatif::ProgressFinish::AndClear)
}
