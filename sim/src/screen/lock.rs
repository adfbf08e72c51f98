//! Finds frames among a screen's samples, and their raster.

use crate::Time;
use lartvio_host::{AxisTiming, VideoMode};

/// More clocks than any frame has.
const LONGEST: usize = 4096 * 4096;

/// One pixel clock's worth. The syncs are levels, of whatever polarity.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sample {
    pub rgb: [u8; 3],
    pub enable: bool,
    pub hsync: bool,
    pub vsync: bool,
}

/// From one leading edge of VSYNC to the next.
pub struct Frame {
    samples: Vec<Sample>,
    length: Time,
    pub recording: Vec<u8>,
    /// Of its first and its last pixel.
    pub picture_times: [Time; 2],
}

#[derive(Default)]
pub struct Lock {
    /// The link's bytes, as many for each of `samples`, and for the one about to be taken.
    pub recording: Vec<u8>,
    samples: Vec<Sample>,
    /// VSYNC's level during the picture, once there has been one.
    idle: Option<bool>,
    /// Until then, VSYNC's last two edges: their places among the samples, and their times.
    edges: [Option<(usize, Time)>; 2],
    /// When the frame began, if the samples go back to that.
    began: Option<Time>,
    picture_times: Option<[Time; 2]>,
}

impl Lock {
    /// Gives a frame when the next begins.
    #[inline]
    pub fn take(&mut self, now: Time, sample: Sample) -> Option<Frame> {
        let before = self.samples.last().copied().unwrap_or(sample);
        self.samples.push(sample);
        if sample.enable {
            if self.idle.is_none() && !before.enable {
                self.find_start(sample.vsync);
            }
            self.picture_times = Some([self.picture_times.map_or(now, |[first, _]| first), now]);
        }
        if self.samples.len() > LONGEST {
            *self = Self::default();
        } else if sample.vsync != before.vsync {
            return self.vsync_edge(now, before.vsync);
        }
        None
    }

    /// Takes off all before a sample, with its part of the recording.
    fn split(&mut self, at: usize) -> (Vec<Sample>, Vec<u8>) {
        let bytes = self.recording.len() / self.samples.len();
        let (samples, recording) = (
            self.samples.split_off(at),
            self.recording.split_off(at * bytes),
        );
        (
            std::mem::replace(&mut self.samples, samples),
            std::mem::replace(&mut self.recording, recording),
        )
    }

    #[cold]
    fn find_start(&mut self, idle: bool) {
        (self.idle, self.picture_times) = (Some(idle), None);
        if let Some((at, time)) = self.edges[0] {
            self.split(at);
            self.began = Some(time);
        }
    }

    #[cold]
    fn vsync_edge(&mut self, now: Time, from: bool) -> Option<Frame> {
        let at = self.samples.len() - 1;
        self.edges = [self.edges[1], Some((at, now))];
        if self.idle != Some(from) {
            return None;
        }
        let ((samples, recording), times) = (self.split(at), self.picture_times.take());
        Some(Frame {
            length: now - self.began.replace(now)?,
            samples,
            recording,
            picture_times: times.unwrap_or_default(),
        })
    }
}

impl Frame {
    /// The mode that its first lines suggest.
    fn guess(&self) -> Option<VideoMode> {
        let samples = &self.samples;
        let run = |from: usize, level: fn(&Sample) -> bool| {
            let first = level(samples.get(from)?);
            samples[from..]
                .iter()
                .position(|sample| level(sample) != first)
        };
        let hsync = run(0, |sample| sample.hsync)?;
        let line = hsync + run(hsync, |sample| sample.hsync)?;
        let first = samples.iter().position(|sample| sample.enable)?;
        let width = run(first, |sample| sample.enable)?;
        let height = samples.iter().filter(|sample| sample.enable).count() / width;
        let vsync = run(0, |sample| sample.vsync)? / line;
        let axis = |sync: usize, start: usize, active: usize, total: usize, high: bool| {
            let lengths = [
                active,
                total.checked_sub(start + active)?,
                sync,
                start.checked_sub(sync)?,
            ];
            Some(AxisTiming::new(lengths.map(|length| length as u32), high))
        };
        Some(VideoMode::new(
            (samples.len() as f64 * 1e12 / self.length as f64).round() as u32,
            axis(hsync, first % line, width, line, samples[0].hsync)?,
            axis(
                vsync,
                first / line,
                height,
                samples.len() / line,
                samples[0].vsync,
            )?,
        ))
    }

    /// Its mode and its R G B bytes, or what is wrong with it.
    pub fn read(&self) -> Result<(VideoMode, Vec<u8>), String> {
        let mode = self
            .guess()
            .ok_or("no lines with a picture between their pulses")?;
        let (across, down) = (mode.across, mode.down);
        if self.samples.len() != mode.frame_clocks() as usize || mode.width() % 2 == 1 {
            return Err(format!("{} clocks for {mode}", self.samples.len()));
        }
        let levels = |axis: AxisTiming, at: u32| {
            let start = axis.sync + axis.back;
            (
                (start..start + axis.active).contains(&at),
                (at < axis.sync) == axis.sync_high,
            )
        };
        let mut rgb = Vec::with_capacity((3 * mode.width() * mode.height()) as usize);
        for (row, line) in (0..).zip(self.samples.chunks(across.total() as usize)) {
            let (in_rows, vsync) = levels(down, row);
            for (column, sample) in (0..).zip(line) {
                let (in_columns, hsync) = levels(across, column);
                if (sample.enable, sample.hsync, sample.vsync)
                    != (in_rows && in_columns, hsync, vsync)
                {
                    return Err(format!(
                        "{sample:?} at clock {column} of line {row}, in {mode}"
                    ));
                }
                if sample.enable {
                    rgb.extend(sample.rgb);
                }
            }
        }
        Ok((mode, rgb))
    }
}
