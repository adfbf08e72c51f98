//! How slow AXI memory may be for a mode, with packed formats and without page tables.
//!
//! Times are in bus clocks, and rates in words a bus clock.

use crate::sizing::{Mode, ROW_WORDS};
use lartvio_regmap::limit::AXI_LOAD_LIMIT;
use lartvio_regmap::wait::LEAD_ROWS;
use lartvio_regmap::VideoMode;

/// The bursts that a channel may have in flight.
const IN_FLIGHT: f64 = 4.0;
/// Clocks from a word leaving the FIFO until its room is asked for, and from the answer until the word can leave.
const OWN_CLOCKS: f64 = 24.0;

/// What a [`Mode`] needs of AXI, each way, from memory that stalls on a quarter of the clocks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AxiSizing {
    /// The longest burst.
    pub threshold: u32,
    /// The share of the clocks that carry data, over whole frames.
    pub bus_load: f64,
    /// The share of a line that its data takes, with the stalls. Above 1, no depth is enough.
    pub line_load: f64,
    /// The rate during a line's pixels, and the words by which the bus falls behind in that time.
    rate: f64,
    backlog: f64,
    /// The most latency that the bursts in flight can hide, and that the lines before the picture can.
    ceiling: f64,
}

impl Mode {
    /// On a bus of so many bits, in this mode or else the standard's.
    pub fn axi_sizing(&self, mode: Option<VideoMode>, axi_width: u32) -> AxiSizing {
        let pace = self.pace(mode);
        let clocks = |count: u32| f64::from(count) * f64::from(self.bus_hz) / f64::from(pace.hz);
        let words = (self.width * self.format.bytes()).div_ceil(4);
        let (threshold, beats) = (
            words.min(ROW_WORDS),
            f64::from(words * 32) / f64::from(axi_width),
        );
        let moving = beats * 100.0 / f64::from(AXI_LOAD_LIMIT);
        let (pixels, line) = (
            clocks(pace.pixel_clocks * self.width),
            clocks(pace.line_clocks),
        );
        // A line that begins anywhere in a row may be cut once more.
        let bursts = f64::from(words.div_ceil(ROW_WORDS) + 1);
        let one_burst = moving * f64::from(threshold) / f64::from(words);
        let lead = mode.map_or(2, |mode| LEAD_ROWS.min(mode.down.blanking() - 2));
        AxiSizing {
            threshold,
            bus_load: beats * f64::from(self.lines) / (line * f64::from(pace.frame_lines)),
            line_load: moving / line,
            rate: f64::from(words) / pixels,
            backlog: f64::from(words) * (1.0 - pixels / moving).max(0.0),
            ceiling: (IN_FLIGHT * pixels / bursts - one_burst).min(f64::from(lead) * line),
        }
    }
}

impl AxiSizing {
    /// The most words that a FIFO lacks or holds, if memory answers after so many clocks.
    pub fn worst_fill(&self, latency: u32) -> u32 {
        self.threshold
            + (self.backlog + self.rate * (f64::from(latency) + OWN_CLOCKS)).ceil() as u32
    }

    /// The most clocks after which memory may answer every burst, with FIFOs of so many words.
    pub fn latency(&self, depth: u32) -> u32 {
        let reserve = f64::from(depth - self.threshold) - self.backlog;
        ((reserve / self.rate).min(self.ceiling) - OWN_CLOCKS) as u32
    }
}
