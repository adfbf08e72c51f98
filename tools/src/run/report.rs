//! A run's figures, as JSON and as the closing summary.

use super::plan::Plan;
use super::stream::Stream;
use super::timeline::ODDITIES;
use super::Device;
use lartvio_sim::{MS, NS};
use std::collections::BTreeMap;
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
    /// With those without signal.
    frames_lost: u32,
    frames_without_signal: u32,
    /// Of those captured, and how many had each oddity.
    frames_irregular: u32,
    oddities: BTreeMap<&'static str, u32>,
    frames_kept: u32,
    frames_repeated: u32,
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
        let timeline = stream.timeline().cloned().unwrap_or_default();
        let without_signal = timeline.silent_lead + timeline.silent_later;
        let count =
            |(key, _): (&'static str, _)| (key, timeline.oddities.get(key).copied().unwrap_or(0));
        Self {
            design: plan.design.name,
            standard: plan.standard.name(),
            format: plan.format.name(),
            size: plan.size.to_string(),
            bus_clock_mhz: f64::from(plan.bus_hz) / 1e6,
            frames_captured: timeline.good,
            frames_displayed: plan.display.map_or(0, |_| written),
            frames_damaged: capture.damaged - timeline.made_up + device.display_counters().damaged,
            frames_lost: capture.lost + without_signal,
            frames_without_signal: without_signal,
            frames_irregular: timeline.irregular,
            oddities: ODDITIES.map(count).into(),
            frames_kept: timeline.kept,
            frames_repeated: timeline.repeated,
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
        if self.frames_without_signal + self.frames_repeated > 0 {
            writeln!(
                f,
                "lartvio: {} frame times had no signal; {} frames are repeats",
                self.frames_without_signal, self.frames_repeated
            )?;
        }
        let odd = ODDITIES.iter().filter(|(key, _)| self.oddities[key] > 0);
        if let Some(all) = odd.map(|(_, kind)| *kind).reduce(|all, kind| all | kind) {
            writeln!(
                f,
                "lartvio: {} frames were odd but harmless: {all}",
                self.frames_irregular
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
