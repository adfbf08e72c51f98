//! Takes frames from the driver, and drops, keeps or repeats as the user has chosen.

use super::camera::{Camera, Play};
use super::memory;
use super::plan::CapturePlan;
use super::sums::SumsLog;
use super::supply::{Arrival, QUEUED};
use super::timeline::Timeline;
use super::Device;
use crate::input::Input;
use crate::{tell, Result};
use indicatif::ProgressBar;
use lartvio_host::{Buffer, Frame, FrameInfo, Oddities, OnDamage, Standard, Statistics};
use lartvio_sim::time_of;
use std::time::Duration;

pub struct Capturing {
    pub plan: CapturePlan,
    pub camera: Camera,
    pub timeline: Timeline,
    pub sums: SumsLog,
    /// No more frames will come.
    pub exhausted: bool,
    play: Option<Play>,
    limit: Option<u32>,
    queued: u32,
    /// So many buffers are kept queued.
    pub depth: u32,
    /// For repeats: the last good frame, and a good one that waits until they have been given.
    last_good: Option<(Vec<u8>, FrameInfo)>,
    waiting: Option<Frame>,
    last_sums: Option<Statistics>,
    /// The input's frame times so far. None of them has a good frame still to come.
    frame_times: u32,
    input_is_over: bool,
    /// It takes each standard of a recording at that one's own size. Frames that were damaged since it last looked suggest another.
    pub changes_format: bool,
    is_in_doubt: bool,
}

impl Capturing {
    pub fn new(input: Input, plan: CapturePlan, frames: Option<u32>, lead_in: u32) -> Result<Self> {
        let (camera, play) = Camera::load(input, &plan.scene())?;
        Ok(Self {
            limit: frames
                .or(camera.still.then_some(plan.buffers_a_frame()))
                .map(|count| count.saturating_add(lead_in)),
            plan,
            camera,
            timeline: Timeline::default(),
            sums: SumsLog::default(),
            exhausted: false,
            play: Some(play),
            queued: 0,
            depth: QUEUED,
            last_good: None,
            waiting: None,
            last_sums: None,
            frame_times: 0,
            input_is_over: false,
            changes_format: false,
            is_in_doubt: false,
        })
    }

    /// Starts the input in front of the source, once that can lock.
    pub fn play(&mut self, device: &mut Device) {
        device.bus_mut().await_source();
        if let Some(play) = self.play.take() {
            play(device.bus_mut());
        }
    }

    pub fn queue(&mut self, device: &mut Device, spare: &mut Vec<Buffer>) -> Result<()> {
        while let Some(buffer) = spare.pop_if(|_| self.queued < self.depth) {
            device.queue_capture(buffer)?;
            self.queued += 1;
        }
        Ok(())
    }

    fn is_wanted(&self, past_end: bool) -> bool {
        self.limit
            .map_or(!past_end, |limit| self.timeline.passed_on() < limit)
    }

    /// The next frame, if one is there now. Warnings go past `bar`.
    pub fn next(
        &mut self,
        device: &mut Device,
        spare: &mut Vec<Buffer>,
        bar: &ProgressBar,
    ) -> Result<Option<Arrival>> {
        self.camera.follow(device)?;
        while self.waiting.is_none() {
            let Some(frame) = device.try_dequeue_capture() else {
                break;
            };
            self.queued -= 1;
            match self.judge(&frame, bar) {
                true => self.waiting = Some(frame),
                false => spare.push(frame.buffer),
            }
        }
        self.keep_time(device);
        if self.owes_a_repeat() {
            return self.repeat(device, spare);
        }
        if let Some(frame) = self.waiting.take() {
            return self.pass_on(device, frame, spare);
        }
        // A decoder is slow to ask.
        let is_time_to_ask =
            std::mem::take(&mut self.is_in_doubt) || device.features().source.is_analogue();
        if self.changes_format && is_time_to_ask && !self.exhausted {
            let other = device
                .locked_standard()?
                .filter(|found| *found != self.plan.format.standard);
            other.map_or(Ok(()), |standard| {
                self.change_to(standard, device, spare, bar)
            })?;
        }
        // An overlay gives no buffers back.
        let has_overlaid =
            self.plan.overlay.is_some() && device.capture_counters().processed > self.timeline.good;
        if has_overlaid && !self.exhausted && self.is_wanted(false) {
            self.timeline.good += 1;
            return Ok(Some(Arrival::Overlaid));
        }
        self.exhausted |= self.limit == Some(self.timeline.passed_on()) || self.input_is_over;
        Ok(None)
    }

    fn change_to(
        &mut self,
        standard: Standard,
        device: &mut Device,
        spare: &mut Vec<Buffer>,
        bar: &ProgressBar,
    ) -> Result<()> {
        let name = standard.name().to_uppercase();
        bar.suspend(|| {
            tell(format_args!(
                "lartvio: the signal has changed to the lines and the rate of {name}"
            ))
        });
        device.capture_off()?;
        self.timeline.earlier = self.timeline.in_all(device.capture_counters());
        (self.plan, self.last_good) = (self.plan.in_standard(standard, device)?, None);
        device.set_capture_format(self.plan.format)?;
        self.queue(device, spare)?;
        Ok(device.capture_on()?)
    }

    /// Says whether a frame is to be passed on.
    fn judge(&mut self, frame: &Frame, bar: &ProgressBar) -> bool {
        let say = |text: String| bar.suspend(|| tell(format_args!("lartvio: {text}")));
        let info = frame.info;
        if self.camera.is_made_up(info.timestamp) {
            self.timeline.made_up += u32::from(info.damage.is_some());
            return false;
        }
        self.timeline.begin();
        self.is_in_doubt |= info.damage.is_some();
        let keeps = self.plan.format.on_damage == OnDamage::Keep;
        let wanted = (keeps || info.damage.is_none())
            && self.is_wanted(self.camera.is_past_end(info.timestamp));
        let one_kind = info
            .oddities
            .is_some_and(|odd| odd.intersects(Oddities::NOT_INTERLACED));
        match info.damage {
            Some(damage) if !self.exhausted => {
                let fate = if wanted { "kept" } else { "dropped" };
                say(format!(
                    "warning: frame {} is damaged and was {fate}: {damage}",
                    info.sequence
                ));
            }
            None if wanted && one_kind && self.timeline.oddities.is_empty() => say(format!(
                "the signal is not interlaced{}",
                match self.plan.buffers_a_frame() {
                    1 if !self.plan.has_screen =>
                        "; `capture --fields alternate` gives each of its pictures a frame",
                    _ => "",
                }
            )),
            _ => {}
        }
        wanted
    }

    /// Follows the driver's count of time, for as long as the input lasts.
    fn keep_time(&mut self, device: &mut Device) {
        if self.input_is_over || self.exhausted {
            return;
        }
        let counters = self.timeline.in_all(device.capture_counters());
        if self.timeline.is_waiting() && self.play.is_none() && self.plan.overlay.is_none() {
            let period =
                Duration::from_nanos(self.plan.frame_time() / 1_000) / self.plan.buffers_a_frame();
            self.timeline
                .wait(device.now(), device.has_signal(), period);
        }
        self.timeline.silent_later = counters.without_signal;
        self.frame_times = counters.frame_times;
        let ends = self.limit.is_none() || self.camera.recording;
        let grace = time_of(self.plan.format.standard.frame_time()) / 25;
        self.input_is_over = ends && self.camera.is_over(device.bus().now(), grace);
    }

    fn owes_a_repeat(&self) -> bool {
        let due = match (&self.waiting, &self.last_good) {
            (Some(frame), _) => self.timeline.earlier.frame_times + frame.info.position,
            (None, Some(_)) => self.frame_times,
            (None, None) => return false,
        };
        self.plan.format.on_damage == OnDamage::Repeat
            && self.timeline.passed_on() < self.timeline.silent_lead + due
            && self.is_wanted(false)
    }

    /// Until there has been a good frame, the first stands in. It waits for buffers to spare.
    fn repeat(&mut self, device: &mut Device, spare: &mut Vec<Buffer>) -> Result<Option<Arrival>> {
        if let (Some(frame), None) = (&self.waiting, &self.last_good) {
            self.last_good = Some((
                memory::read(device, &frame.buffer, self.plan.layout)?,
                frame.info,
            ));
            self.last_sums = device.statistics(frame)?;
        }
        let enough = spare.len() as u32 + self.queued > self.depth;
        let Some((mut buffer, (bytes, info))) =
            spare.pop_if(|_| enough).zip(self.last_good.as_ref())
        else {
            return Ok(None);
        };
        memory::fill(device, &mut buffer, self.plan.layout, bytes)?;
        self.timeline.repeated += 1;
        let mut info = *info;
        info.repeated = true;
        self.log_sums(info);
        Ok(Some(Arrival::Frame(buffer, Some(info))))
    }

    fn log_sums(&mut self, info: FrameInfo) {
        if self.plan.logs_sums {
            self.sums.add(info.sequence, self.last_sums.as_ref());
        }
    }

    fn pass_on(
        &mut self,
        device: &mut Device,
        frame: Frame,
        spare: &mut Vec<Buffer>,
    ) -> Result<Option<Arrival>> {
        // Repeats may have made up the number meanwhile.
        if !self.is_wanted(false) {
            spare.push(frame.buffer);
            return Ok(None);
        }
        match frame.info.damage {
            Some(_) => self.timeline.kept += 1,
            None => self.timeline.count_good(&frame.info),
        }
        self.last_sums = device.statistics(&frame)?;
        self.log_sums(frame.info);
        if self.plan.format.on_damage == OnDamage::Repeat {
            self.last_good = Some((
                memory::read(device, &frame.buffer, self.plan.layout)?,
                frame.info,
            ));
        }
        Ok(Some(Arrival::Frame(frame.buffer, Some(frame.info))))
    }
}
