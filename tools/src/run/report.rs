//! A run's figures, as JSON and as the closing summary.

use super::plan::Plan;
use super::stream::Stream;
use super::Device;
use lartvio_sim::{MS, NS};
use std::fmt;
use std::time::Duration;

#[derive(serde::Serialize)]
pub struct Report {
    design: &'static str,
    standard: &'static str,
    format: &'static str,
    size: String,
    bus_clock_mhz: f64,
    frames_captured: u32,
    frames_displayed: usize,
    frames_damaged: u32,
    frames_lost: u32,
    timing_violations: u64,
    /// The first hundred.
    violations: Vec<String>,
    longest_hold_ns: f64,
    longest_grant_wait_ns: f64,
    bus_occupancy: f64,
    simulated_ms: f64,
    wall_ms: f64,
}

impl Report {
    pub fn new(
        device: &Device,
        plan: &Plan,
        stream: &Stream<'_>,
        written: usize,
        wall: Duration,
    ) -> Self {
        let (board, capture) = (device.bus(), device.capture_counters());
        Self {
            design: plan.design.name,
            standard: plan.standard.name(),
            format: plan.format.name(),
            size: plan.size.to_string(),
            bus_clock_mhz: f64::from(plan.bus_hz) / 1e6,
            frames_captured: stream.captured(),
            frames_displayed: plan.display.map_or(0, |_| written),
            frames_damaged: capture.damaged + device.display_counters().damaged,
            frames_lost: capture.lost,
            timing_violations: board.violations().count(),
            violations: board
                .violations()
                .first()
                .iter()
                .map(ToString::to_string)
                .collect(),
            longest_hold_ns: board.usage().longest_hold as f64 / NS as f64,
            longest_grant_wait_ns: board.usage().longest_wait as f64 / NS as f64,
            bus_occupancy: stream.occupancy.unwrap_or(0.0),
            simulated_ms: board.now() as f64 / MS as f64,
            wall_ms: wall.as_secs_f64() * 1e3,
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.frames_damaged + self.frames_lost > 0 {
            writeln!(
                f,
                "lartvio: warning: {} frames were damaged and {} lost",
                self.frames_damaged, self.frames_lost
            )?;
        }
        write!(
            f,
            "{} {} {} on {}: {} frames captured, {} displayed, {} damaged, {} lost\n\
             bus at {} MHz: occupancy {:.3}, longest hold {:.2} us, {} timing violations\n\
             simulated {:.0} ms in {:.1} s",
            self.standard.to_uppercase(),
            self.size,
            self.format,
            self.design,
            self.frames_captured,
            self.frames_displayed,
            self.frames_damaged,
            self.frames_lost,
            self.bus_clock_mhz,
            self.bus_occupancy,
            self.longest_hold_ns / 1e3,
            self.timing_violations,
            self.simulated_ms,
            self.wall_ms / 1e3,
        )
    }
}
