//! The camera's exposure and white balance, steered by each frame's sums.

use super::{Plan, Statistics};
use crate::hardware::Hardware;
use crate::link::Link;
use crate::{Bus, Error, Format};
use core::time::Duration;
use lartvio_regmap::chips::ov7660::*;
use lartvio_regmap::limit::USUAL_EXPOSURE_TARGET;

/// Which loops the driver closes. Each takes the place of the sensor's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Automatic {
    /// Exposure, and gain once that is at its longest.
    pub exposure: bool,
    /// The gains of red and blue, so that the picture is grey on average.
    pub white_balance: bool,
    /// Exposure aims at the typical light that gives this green. A mosaic has no gamma, so it is darker.
    pub target: u8,
}

impl Automatic {
    /// With the usual target.
    pub const fn new(exposure: bool, white_balance: bool) -> Self {
        Self {
            exposure,
            white_balance,
            target: USUAL_EXPOSURE_TARGET as u8,
        }
    }
}

/// What the loops have set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exposure {
    /// In line times.
    pub lines: u32,
    /// In 16ths.
    pub gain: u32,
    /// In 128ths.
    pub red: u32,
    /// Likewise.
    pub blue: u32,
}

impl Default for Exposure {
    fn default() -> Self {
        Self {
            lines: FIRST_LINES,
            gain: 16,
            red: 128,
            blue: 128,
        }
    }
}

/// The gain's doublings, each of which is a bit of its register.
fn doublings(gain: u32) -> u32 {
    gain.ilog2() - 4
}

impl Exposure {
    /// With so many lines at a gain of one 16th, or the nearest that the sensor has.
    fn with_total(self, total: u32, most_lines: u32) -> Self {
        let least = total.div_ceil(most_lines).clamp(16, MOST_GAIN);
        let gain = least.next_multiple_of(1 << doublings(least));
        Self {
            lines: ((total + gain / 2) / gain).clamp(1, most_lines),
            gain,
            ..self
        }
    }

    fn writes(self, row_skip: u8) -> [[u8; 2]; 5] {
        let doublings = doublings(self.gain);
        let gain = ((1 << doublings) - 1) << 4 | (self.gain >> doublings) & 15;
        [
            (AECH, self.lines >> 2),
            (COM1, u32::from(row_skip) | self.lines & 3),
            (GAIN, gain),
            (RED, self.red),
            (BLUE, self.blue),
        ]
        .map(|(register, value)| [register as u8, value as u8])
    }
}

/// The light that gives a level. Both are in 256ths.
fn light(level: u32) -> u32 {
    let mut pieces = CURVE.windows(2).map(|pair| (pair[0], pair[1]));
    let piece = pieces.find(|(_, end)| level < end.1 << 8);
    piece.map_or(level, |(start, end)| {
        (start.0 << 8) + (level - (start.1 << 8)) * (end.0 - start.0) / (end.1 - start.1)
    })
}

/// In 256ths, of a number from 1 to 65,535.
fn log2(value: u32) -> u32 {
    let (mut log, mut rest) = (value.ilog2(), value << 15 >> value.ilog2());
    for _ in 0..8 {
        let square = (rest * rest) >> 15;
        (log, rest) = (2 * log + (square >> 16), square >> (square >> 16));
    }
    log
}

/// Of the lights that are not black. Unlike a plain mean, it follows the exposure though highlights clip.
fn geometric_mean(lights: impl Iterator<Item = u32> + Clone) -> u32 {
    let logs = lights.filter(|light| *light >= BLACK).map(log2);
    let mean = logs.clone().sum::<u32>() / (logs.count() as u32).max(1);
    let is_within = |light: &u32| log2(*light) <= mean;
    (0..16).rev().fold(0, |light, bit| {
        Some(light | 1 << bit).filter(is_within).unwrap_or(light)
    })
}

/// `setting` times `wanted` over `found`, by a factor of 8 at most. Within a 32nd it stays as it is.
fn scaled(setting: u32, wanted: u32, found: u32) -> u32 {
    let ratio = (256 * wanted / found).clamp(256 / 8, 256 * 8);
    match ratio.abs_diff(256) > 256 / 32 {
        true => (setting * ratio + 128) / 256,
        false => setting,
    }
}

fn write(hw: &mut Hardware<impl Bus>, bytes: &[u8]) -> Result<(), Error> {
    Link::to(hw.features.source.chip().unwrap_or(SENSOR.chip)).write(&mut hw.bus, bytes)
}

#[derive(Default)]
pub struct Steering {
    /// `None` until the user has chosen, so that the sensor is left as it is.
    pub loops: Option<Automatic>,
    /// What the sensor has, and what it is to have next.
    pub now: Exposure,
    pub next: Option<Exposure>,
    /// When the sensor was last told.
    told_at: Duration,
}

impl Steering {
    /// Takes the sums of a good frame.
    pub fn observe(&mut self, sums: &Statistics, plan: &Plan, timestamp: Duration) {
        let (signal, resolution) = (plan.signal, plan.asked.sensor.resolution);
        // The sensor takes an exposure over at its next VSYNC, for the frame after the one that begins there.
        let shows_it = timestamp >= self.told_at + signal.frame_time + signal.frame_time / 16;
        let Some(loops) = self.loops.filter(|_| shows_it) else {
            return;
        };
        let lights = sums.blocks().iter().map(|block| {
            [block.red, block.green, block.blue].map(|sum| match signal.wire {
                Format::Sbggr8 => sums.level(sum),
                _ => light(sums.level(sum)),
            })
        });
        let (mut next, wanted) = (self.now, light(u32::from(loops.target.max(1)) << 8));
        let found = match loops.exposure {
            true => geometric_mean(lights.clone().map(|[_, green, _]| green)),
            false => wanted,
        };
        // Clipping hides light, so a step may fall short, but never goes too far.
        let total = next.lines * next.gain;
        if scaled(total, wanted, found) != total {
            next = next.with_total(
                scaled(total, wanted, found),
                resolution.raster().height - SPARE_LINES,
            );
        }
        // It hides colour too.
        let has_colour = loops.white_balance && (2 * found < 3 * wanted || next == self.now);
        let unclipped = lights.filter(|lights| lights.iter().all(|light| *light <= CLIPPED));
        let count = unclipped.clone().count() as u32;
        if has_colour && count > 0 {
            let sum = |colour: usize| unclipped.clone().map(|lights| lights[colour]).sum::<u32>();
            let [red, green, blue] = [0, 1, 2].map(|colour| (sum(colour) / count).max(1));
            next.red = scaled(next.red, green, red).clamp(32, 255);
            next.blue = scaled(next.blue, green, blue).clamp(32, 255);
        }
        self.next = Some(next).filter(|next| *next != self.now);
    }

    /// After all else that the sensor is told.
    pub fn tell(
        &mut self,
        hw: &mut Hardware<impl Bus>,
        resolution: Resolution,
    ) -> Result<(), Error> {
        let Some(loops) = self.loops else {
            return Ok(());
        };
        let ours = (OWN_EXPOSURE * u32::from(loops.exposure))
            | (OWN_BALANCE * u32::from(loops.white_balance));
        write(hw, &[COM8 as u8, (OWN_LOOPS & !ours) as u8])?;
        self.send(hw, self.now, resolution)
    }

    fn send(
        &mut self,
        hw: &mut Hardware<impl Bus>,
        exposure: Exposure,
        resolution: Resolution,
    ) -> Result<(), Error> {
        let mut writes = exposure.writes(resolution.row_skip()).into_iter();
        let told = writes.try_for_each(|bytes| write(hw, &bytes));
        self.told_at = hw.now();
        told.map(|()| self.now = exposure)
    }

    /// Sends what the last frame called for. If the sensor does not answer, a later frame calls for it again.
    pub fn steer(&mut self, hw: &mut Hardware<impl Bus>, resolution: Resolution) {
        if let Some(next) = self.next.take() {
            let _ = self.send(hw, next, resolution);
        }
    }
}
