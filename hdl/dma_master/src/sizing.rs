//! How deep a FIFO must be, and how much of the bus a mode takes, on LART.
//!
//! Times are in seconds and rates in words a second, so that each product is a number of words.

use crate::EdoTiming;
use lartvio_regmap::{Format, Standard, VideoMode, LART_SLOW_HZ};

/// The longest burst: one DRAM row.
pub const ROW_WORDS: u32 = 256;
/// The grant delay that the named designs allow for.
pub const DESIGN_GRANT_DELAY: f64 = 2e-6;
/// The depth of the FIFOs of a design whose source or sink has modes.
pub const MODE_DEPTH: u32 = 1024;
/// Bus clocks from a word entering the FIFO to MBREQ, and from MBGNT falling to the next MBREQ.
const REQUEST_CLOCKS: u32 = 14;
/// The CPU drops MBGNT two memory clocks after MBREQ, which itself takes a pad delay.
const RELEASE_TIME: f64 = 25e-9;
/// Words that the pointer synchronisers hide, either way.
const HIDDEN_WORDS: f64 = 3.0;

/// What runs, and on what bus.
#[derive(Clone, Copy, Debug)]
pub struct Mode {
    /// It sets the line and frame times.
    pub standard: Standard,
    /// It sets the rate of words.
    pub format: Format,
    /// Pixels a line in memory.
    pub width: u32,
    /// Lines a frame that are moved.
    pub lines: u32,
    /// Capture and display both, or only one of them.
    pub both_ways: bool,
    /// The FPGA's bus clock.
    pub bus_hz: u32,
    /// The longest from MBREQ to MBGNT.
    pub grant_delay: f64,
}

/// What a [`Mode`] needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sizing {
    /// The fill at which the longest burst is asked for.
    pub threshold: u32,
    /// The most words in the capture FIFO, and the most missing from the display's.
    pub worst_fill: u32,
    /// The power of two that holds `worst_fill`.
    pub depth: u32,
    /// The share of time that MBGNT is high, over whole frames.
    pub bus_load: f64,
    /// The share of a picture line that bursts and their grant delays take. Above 1, the backlog
    /// grows from line to line and no depth is enough.
    pub line_load: f64,
    /// The longest time that MBGNT is high.
    pub longest_hold: f64,
}

/// A raster, in its own clocks.
pub(crate) struct Pace {
    pub hz: u32,
    pub pixel_clocks: u32,
    pub width: u32,
    pub line_clocks: u32,
    pub frame_lines: u32,
}

impl Mode {
    pub(crate) fn pace(&self, mode: Option<VideoMode>) -> Pace {
        let raster = self.standard.raster();
        match mode {
            None => Pace {
                hz: Standard::CLOCK_HZ,
                pixel_clocks: 2,
                width: raster.width,
                line_clocks: raster.line_clocks,
                frame_lines: raster.frame_lines,
            },
            Some(mode) => Pace {
                hz: mode.pixel_hz,
                pixel_clocks: 1,
                width: mode.width(),
                line_clocks: mode.across.total(),
                frame_lines: mode.down.total(),
            },
        }
    }

    /// The worst case for this mode.
    pub fn sizing(&self) -> Sizing {
        self.sizing_at(self.pace(None))
    }

    /// The same with the times of a screen or a computer, in place of the standard's.
    pub fn sizing_for(&self, mode: VideoMode) -> Sizing {
        self.sizing_at(self.pace(Some(mode)))
    }

    fn sizing_at(&self, raster: Pace) -> Sizing {
        let timing = EdoTiming::for_clock(self.bus_hz);
        let clocks = |count: u32| f64::from(count) / f64::from(self.bus_hz);
        let video = |count: u32| f64::from(count) / f64::from(raster.hz);
        let hold = |words: u32| clocks(timing.hold(words)) + RELEASE_TIME;

        let words = (self.width * self.format.packed().bytes()).div_ceil(4);
        let threshold = words.min(ROW_WORDS);
        // An unscaled window gives its words fastest.
        let rate = f64::from(self.format.packed().bytes()) / 4.0 / video(raster.pixel_clocks);
        let gap = video(
            raster
                .line_clocks
                .saturating_sub(raster.pixel_clocks * self.width),
        );
        let channels = if self.both_ways { 2.0 } else { 1.0 };
        let turn = self.grant_delay + clocks(REQUEST_CLOCKS) + hold(0);
        let others = (channels - 1.0) * clocks(threshold * timing.word);

        // A full burst becomes ready just as the other channel has asked for one.
        let behind_one = f64::from(threshold) + rate * (channels * turn + others);
        // Or it queues behind its own: a full burst, the scrap that ends the line, and the scrap
        // that begins the next. That is four turns, in which the other channel has two full bursts.
        let chain = 4.0 * channels * turn + clocks(threshold * timing.word) + 2.0 * others;

        // A line that begins anywhere in a row is cut (words - 1) / 256 times, on average.
        let bursts = 1.0 + f64::from(words.saturating_sub(1)) / f64::from(ROW_WORDS);
        let moving = clocks(words * timing.word);
        // If a line's bursts outlast its picture, the channels share the backlog until the blanking.
        let busy = channels * (moving + bursts * turn);
        let backlog = rate * (busy - video(raster.pixel_clocks * raster.width)).max(0.0) / channels;
        let worst_fill =
            ((behind_one + backlog).max(rate * (chain - gap)) + HIDDEN_WORDS).ceil() as u32;
        let frame = video(raster.line_clocks * raster.frame_lines);
        Sizing {
            threshold,
            worst_fill,
            depth: worst_fill.checked_next_power_of_two().unwrap_or(u32::MAX),
            bus_load: channels
                * f64::from(self.lines)
                * (moving + bursts * (hold(0) - clocks(1) / 2.0))
                / frame,
            line_load: busy / video(raster.line_clocks),
            longest_hold: hold(threshold),
        }
    }
}

/// The depth of the named designs' FIFOs: RGB24 both ways at the slow clock, which is the
/// original's mode, with [`DESIGN_GRANT_DELAY`].
pub fn design_depth() -> u32 {
    let mode = Mode {
        standard: Standard::Pal,
        format: Format::Rgb24,
        width: 720,
        lines: 576,
        both_ways: true,
        bus_hz: LART_SLOW_HZ,
        grant_delay: DESIGN_GRANT_DELAY,
    };
    mode.sizing().depth
}
