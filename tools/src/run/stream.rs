//! The application on the simulated CPU: it moves frames from the supply to the screen or the file.

use super::memory::{self, Pool};
use super::plan::{CapturePlan, Plan};
use super::recording::Recordings;
use super::screen::Screen;
use super::sound::Sound;
use super::sums::SumsLog;
use super::supply::{Arrival, Supply, BACKLOG};
use super::timeline::Timeline;
use super::Device;
use crate::frame::Frame;
use crate::output::{FrameWriter, Video};
use crate::values::reduce;
use crate::{tell, Error, Result};
use indicatif::{ProgressBar, ProgressStyle};
use lartvio_host::{Events, Oddities, VideoMode};
use lartvio_sim::{time_of, Time, MS, NEVER};
use std::time::Duration;

/// Frame times without a new frame after which none will come.
const PATIENCE: Time = 8;
/// Looks at the board in one frame's time.
const STEPS: u32 = 50;

pub struct Stream<'a> {
    plan: &'a Plan,
    supply: Supply,
    pub screen: Option<Screen>,
    frame_time: Time,
    measuring: bool,
    /// What wide-screen signalling said of the last frame.
    tagged_wide: Option<bool>,
    pub occupancy: Option<f64>,
}

impl<'a> Stream<'a> {
    pub fn start(device: &mut Device, plan: &'a Plan, mut supply: Supply) -> Result<Self> {
        let mut pool = Pool::new(plan.scatter);
        supply.turn_on(device, &mut pool)?;
        let moving = plan.capture.filter(|_| supply.is_moving());
        let buffer_time =
            moving.map(|capture| capture.frame_time() / Time::from(capture.buffers_a_frame()));
        let screen = plan
            .display
            .map(|display| Screen::turn_on(device, display, buffer_time));
        let mut screen = screen.transpose()?;
        if let Some((screen, corner)) = screen.as_mut().zip(plan.capture.and_then(|c| c.overlay)) {
            screen.start_overlay(device, &mut pool, corner, plan.graphics.as_ref())?;
        }
        Ok(Self {
            plan,
            supply,
            screen,
            frame_time: time_of(
                plan.pace()
                    .map_or(plan.standard.frame_time(), VideoMode::frame_time),
            ),
            measuring: false,
            tagged_wide: None,
            occupancy: None,
        })
    }

    /// What has become of the captured frames.
    pub fn timeline(&self) -> Option<&Timeline> {
        self.supply.timeline()
    }

    pub fn sums(&self) -> Option<&SumsLog> {
        self.supply.sums()
    }

    /// Plays the input, and goes on until it is used up.
    pub fn run(
        &mut self,
        device: &mut Device,
        writer: &mut FrameWriter,
        recordings: &mut Recordings,
        mut sound: Option<&mut Sound>,
    ) -> Result<()> {
        let (plan, bar) = (self.plan, progress_bar(self.plan.frames));
        if plan.capture.is_none() {
            self.move_frames(device, writer, &bar)?;
        }
        self.supply.play(device);
        let began = device.bus().now();
        for fault in &plan.faults {
            device.bus_mut().inject(began + fault.at, fault.fault);
        }
        let mut sleep_at = plan.sleep_at.map_or(NEVER, |time| began + time);
        let source_time = plan.capture.map_or(0, |capture| capture.frame_time());
        let sink_time = plan
            .display
            .map_or(0, |display| time_of(display.longest_frame()));
        let patience = PATIENCE * self.frame_time.max(source_time).max(sink_time);
        let mut last_news = (began, 0);
        let modes = [plan.pace(), plan.source_mode()].into_iter().flatten();
        let shortest = modes
            .map(VideoMode::frame_time)
            .fold(plan.standard.frame_time(), Duration::min);
        let mut lights = plan.lights.iter().peekable();
        loop {
            while let Some(light) = lights.next_if(|light| began + light.at <= device.bus().now()) {
                if let Some(sensor) = device
                    .bus_mut()
                    .source
                    .model::<lartvio_sim::video::Sensor>()
                {
                    sensor.light = light.factors;
                }
            }
            // It begins with the picture: at the source, or else on the screen.
            let has_begun =
                plan.capture.is_some() || self.screen.as_ref().is_some_and(Screen::has_flipped);
            if let Some(sound) = sound.as_mut().filter(|_| has_begun) {
                sound.play(device.bus_mut());
            }
            let events = device.wait(shortest / STEPS);
            self.move_frames(device, writer, &bar)?;
            self.measure(device, events, recordings);
            let now = device.bus().now();
            if now >= sleep_at {
                sleep_at = NEVER;
                self.nap(device)?;
            }
            bar.set_position(writer.count() as u64);
            bar.set_message(format!("{} ms simulated", now / MS));

            let written = self
                .screen
                .as_ref()
                .map_or(writer.count() as u32, |screen| screen.written);
            if self.supply.exhausted
                && self.screen.as_ref().is_none_or(Screen::is_up_to_date)
                && (self.occupancy.is_some() || !self.measuring)
            {
                return if written == 0 {
                    Err(no_frame(device))
                } else {
                    Ok(())
                };
            }
            let begun = plan.faults.iter().filter(|fault| began + fault.at <= now);
            let troubled_until = begun.map(|fault| began + fault.at + fault.length).max();
            let news = written + self.timeline().map_or(0, Timeline::passed_on);
            if news != last_news.1 || self.supply.is_playing() {
                last_news = (now, news);
            } else if now > last_news.0.max(troubled_until.unwrap_or(0)) + patience {
                return Err(no_frame(device));
            }
        }
    }

    fn move_frames(
        &mut self,
        device: &mut Device,
        writer: &mut FrameWriter,
        bar: &ProgressBar,
    ) -> Result<()> {
        if let Some(screen) = &mut self.screen {
            screen.collect(device, writer)?;
            while let Some(buffer) = device.try_dequeue_display() {
                self.supply.give_back(buffer);
            }
        }
        while let Some(arrival) = self.supply.next(device, bar)? {
            let capture = self.supply.capture();
            if let (Arrival::Frame(_, Some(info)), Some(capture)) = (&arrival, capture) {
                self.tag(writer, capture, info.wide, bar);
            }
            match (arrival, &mut self.screen, capture) {
                (Arrival::Overlaid, screen, _) => screen
                    .iter_mut()
                    .for_each(|screen| screen.show_again(device.bus().now())),
                (Arrival::Frame(buffer, info), Some(screen), _) if screen.backlog() < BACKLOG => {
                    screen.show(device, buffer, info)?
                }
                (Arrival::Frame(buffer, info), None, Some(capture)) => {
                    // Woven, 240p is still two whole pictures, and no two fields.
                    let oddities = info.and_then(|info| info.oddities);
                    writer.video.interlaced &=
                        !oddities.is_some_and(|odd| odd.intersects(Oddities::NOT_INTERLACED));
                    let bytes = memory::read(device, &buffer, capture.layout)?;
                    writer.write(
                        &Frame::from_fields(
                            &bytes,
                            capture.layout.size,
                            self.plan.format,
                            capture.is_woven(),
                        )
                        .labelled(capture.layout.matrix),
                        &bytes,
                    )?;
                    self.supply.give_back(buffer);
                }
                (Arrival::Frame(buffer, _), ..) => self.supply.give_back(buffer),
            }
        }
        if let (Some(screen), None, true) =
            (&mut self.screen, self.plan.capture, self.supply.exhausted)
        {
            screen.go_on_to(self.plan.frames.unwrap_or(0));
        }
        self.supply.queue_spares(device)
    }

    /// Gives the output the signal's rate, and the shape of its first frame. On a monitor, the pixels have those.
    fn tag(
        &mut self,
        writer: &mut FrameWriter,
        mut capture: CapturePlan,
        is_wide: bool,
        bar: &ProgressBar,
    ) {
        let is_wide = is_wide && capture.finds_aspect;
        let is_new = self.screen.is_none() && writer.video.rate != capture.video().rate;
        match self.tagged_wide.replace(is_wide).filter(|_| !is_new) {
            _ if capture.has_screen => {}
            Some(was_wide) if was_wide == is_wide => {}
            Some(_) => bar.suspend(|| {
                let shape = if is_wide { "16:9" } else { "4:3" };
                tell(format_args!("lartvio: warning: the picture turns to {shape} here, but a file has only its first frame's shape"));
            }),
            None if self.screen.is_some() => {
                let (wide, high) = writer.video.pixel_aspect;
                writer.video.pixel_aspect = reduce((wide * (3 + u32::from(is_wide))).into(), (3 * high).into());
            }
            None => {
                if is_wide {
                    capture.source_aspect = (16, 9);
                }
                writer.video = Video { matrix: writer.video.matrix, ..capture.video() };
            }
        }
    }

    /// Occupancy counts from when every direction is streaming, until a recording ends.
    fn measure(&mut self, device: &mut Device, events: Events, recordings: &mut Recordings) {
        let overlays = self
            .plan
            .capture
            .is_some_and(|capture| capture.overlay.is_some());
        let flipping = self.screen.as_ref().filter(|_| !overlays);
        if !self.measuring && flipping.map_or(events.capture_start, Screen::has_flipped) {
            self.measuring = true;
            match self.plan.pace() {
                Some(_) => device.bus_mut().measure_occupancy_over(self.frame_time),
                None => device.bus_mut().measure_occupancy(),
            }
            // The chart is taken from the middle of the first field, where any picture lies.
            let raster = self.plan.standard.raster();
            let (height, lines) = self
                .plan
                .pace()
                .map_or((raster.height, raster.frame_lines), |mode| {
                    (2 * mode.height(), mode.down.total())
                });
            let line = self.frame_time / Time::from(lines);
            recordings.start_chart(
                device.bus_mut(),
                Time::from(height / 4) * line,
                2 * line,
                self.plan.design.fifo_words(),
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
            .capture
            .map_or(Ok(()), |_| device.wake_capture())?;
        self.screen
            .as_mut()
            .map_or(Ok(()), |screen| screen.wake(device))
    }
}

fn no_frame(device: &mut Device) -> Error {
    let cause = match device.dequeue_capture(Duration::ZERO) {
        _ if device.capture_counters().damaged > 0 => "every frame was damaged".to_owned(),
        Err(
            error @ (lartvio_host::Error::NoSignal
            | lartvio_host::Error::WrongStandard { .. }
            | lartvio_host::Error::WrongSize { .. }),
        ) => error.to_string(),
        _ => "none came in time".to_owned(),
    };
    Error::Hardware(format!("no frame was delivered: {cause}"))
}

/// indicatif draws only on a terminal.
pub fn progress_bar(frames: Option<u32>) -> ProgressBar {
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
