//! A run's figures, as JSON and as the closing summary.

use super::plan::Plan;
use super::stream::Stream;
use super::timeline::ODDITIES;
use super::Device;
use crate::screens::ModeReport;
use crate::{Error, Result};
use lartvio_hdl::{Design, Profile};
use lartvio_host::{Fields, MonitorSignal, SinkKind, VideoMode};
use lartvio_sim::{time_of, Board, Time, MS, NS};
use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

/// Fails if the design has broken a rule.
pub fn verdict(board: &Board) -> Result<()> {
    let violations = board.violations();
    violations.first().first().map_or(Ok(()), |first| {
        Err(Error::Hardware(format!(
            "{} rules were broken; the first: {first}",
            violations.count()
        )))
    })
}

/// What became of a converter's frames.
#[derive(Default)]
pub struct Converted {
    pub sent: u32,
    pub unlocked: u32,
    /// The least and the most, while it was locked.
    pub line_delay: Option<[Time; 2]>,
    pub frame_lines: Option<[u32; 2]>,
}

#[derive(Default, serde::Serialize)]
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
    /// Captured, but replaced by a newer one before a monitor or a panel could show them.
    frames_dropped: u32,
    /// The screen's, and the RGB source's as the core measured it.
    mode: Option<ModeReport>,
    source_mode: Option<ModeReport>,
    /// How a monitor or a panel was shown fields.
    deinterlace: Option<&'static str>,
    /// What the `hdmi` sink sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    hdmi: Option<HdmiReport>,
    /// The least and the most.
    delay_ms: Option<[f64; 2]>,
    /// A converter's: the same over every line; its frames' lengths, with their blanking; and its frames without lock.
    line_delay_ms: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    frame_lines: Option<[u32; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    frames_unlocked: Option<u32>,
    /// To an 8080 panel: for each frame, and before the first. Together they are its recording.
    #[serde(skip_serializing_if = "Option::is_none")]
    display_writes: Option<Vec<u32>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    display_setup_writes: Option<u32>,
    #[serde(skip)]
    modes: [Option<VideoMode>; 2],
    timing_violations: u64,
    /// The first hundred.
    violations: Vec<String>,
    longest_hold_ns: f64,
    longest_grant_wait_ns: f64,
    bus_occupancy: f64,
    simulated_ms: f64,
    wall_ms: f64,
}

#[derive(serde::Serialize)]
struct HdmiReport {
    /// Otherwise it was plain DVI.
    islands: bool,
    audio: bool,
    vic: u8,
    range: &'static str,
}

impl From<MonitorSignal> for HdmiReport {
    fn from(signal: MonitorSignal) -> Self {
        Self {
            islands: signal.hdmi,
            audio: signal.audio,
            vic: signal.vic,
            range: if signal.limited { "limited" } else { "full" },
        }
    }
}

fn milliseconds(time: Time) -> f64 {
    time as f64 / MS as f64
}

impl Report {
    fn of_board(board: &Board, wall: Duration) -> Self {
        Self {
            oddities: ODDITIES.map(|(key, _)| (key, 0)).into(),
            timing_violations: board.violations().count(),
            violations: board
                .violations()
                .first()
                .iter()
                .map(ToString::to_string)
                .collect(),
            longest_hold_ns: board.usage().longest_hold as f64 / NS as f64,
            longest_grant_wait_ns: board.usage().longest_wait as f64 / NS as f64,
            simulated_ms: milliseconds(board.now()),
            wall_ms: wall.as_secs_f64() * 1e3,
            ..Self::default()
        }
    }

    pub fn of_converter(
        board: &Board,
        design: &Design,
        profile: &Profile,
        (frames, written): (&Converted, usize),
        wall: Duration,
    ) -> Self {
        let Profile {
            capture, display, ..
        } = profile;
        let delay = frames.line_delay.map(|delays| delays.map(milliseconds));
        Self {
            design: design.name,
            standard: capture.standard.name(),
            format: capture.format.name(),
            size: display.size.to_string(),
            bus_clock_mhz: f64::from(design.bus_hz()) / 1e6,
            frames_captured: frames.sent,
            frames_displayed: written,
            mode: display.mode.map(ModeReport::from),
            source_mode: capture.mode.map(ModeReport::from),
            deinterlace: (display.fields == Fields::Alternate).then_some("bob"),
            hdmi: (design.sink_name() == "hdmi").then(|| {
                MonitorSignal::new(display, SinkKind::Hdmi, display.monitor.unwrap_or_default())
                    .into()
            }),
            delay_ms: delay,
            line_delay_ms: delay,
            frame_lines: frames.frame_lines,
            frames_unlocked: Some(frames.unlocked),
            modes: [None, display.mode],
            ..Self::of_board(board, wall)
        }
    }

    pub fn new(
        device: &mut Device,
        plan: &Plan,
        stream: &Stream<'_>,
        written: usize,
        wall: Duration,
    ) -> Self {
        // A frame is measured a line after its end.
        let measured = plan.source_mode().and_then(|mode| {
            device
                .bus_mut()
                .run_for(2 * time_of(mode.frame_time()) / Time::from(mode.down.total()));
            device.last_measured_mode()
        });
        let (screen, mode) = (
            stream.screen.as_ref(),
            plan.display.and_then(|display| display.format.mode),
        );
        let signal = device
            .monitor_signal()
            .filter(|_| plan.design.sink_name() == "hdmi");
        let writes = screen.and_then(|screen| screen.writes.as_ref());
        let timeline = stream.timeline().cloned().unwrap_or_default();
        let (board, capture) = (device.bus(), timeline.in_all(device.capture_counters()));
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
            frames_dropped: screen.map_or(0, |screen| screen.dropped),
            mode: mode.map(ModeReport::from),
            source_mode: measured.map(ModeReport::from),
            deinterlace: plan.display.filter(|_| mode.is_some()).and_then(|display| {
                let mut all = crate::screens::DEINTERLACE.into_iter();
                Some(all.find(|(_, way)| *way == display.format.deinterlace)?.0)
            }),
            hdmi: signal.map(HdmiReport::from),
            delay_ms: screen
                .and_then(|screen| screen.delays)
                .map(|delays| delays.map(milliseconds)),
            display_writes: writes.map(|writes| writes.frames.clone()),
            display_setup_writes: writes.map(|writes| writes.set_up),
            modes: [measured, mode],
            bus_occupancy: stream.occupancy.unwrap_or(0.0),
            ..Self::of_board(board, wall)
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(unlocked) = self.frames_unlocked {
            if let Some(mode) = self.modes[1] {
                writeln!(f, "screen {mode}")?;
            }
            if let Some(([least, most], [shortest, longest])) =
                self.line_delay_ms.zip(self.frame_lines)
            {
                writeln!(f, "locked: lines {least:.3} to {most:.3} ms late, frames of {shortest} to {longest} lines")?;
            }
            return write!(
                f,
                "{}: {} frames displayed, {unlocked} of them without lock, {} timing violations\nsimulated {:.0} ms in {:.1} s",
                self.design, self.frames_displayed, self.timing_violations, self.simulated_ms, self.wall_ms / 1e3
            );
        }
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
                "lartvio: {} frame periods had no signal; {} frames are repeats",
                self.frames_without_signal, self.frames_repeated
            )?;
        }
        let odd = ODDITIES.iter().filter(|(key, _)| self.oddities[key] > 0);
        if let Some(all) = odd.map(|(_, kind)| *kind).reduce(|all, kind| all | kind) {
            writeln!(
                f,
                "lartvio: {} frames were irregular but usable: {all}",
                self.frames_irregular
            )?;
        }
        if let Some(mode) = self.modes[0] {
            writeln!(f, "source measured as {mode}")?;
        }
        if let Some(mode) = self.modes[1] {
            let live = self.delay_ms.map(|[least, most]| {
                format!(
                    ": delay {least:.1} to {most:.1} ms, {} frames dropped",
                    self.frames_dropped
                )
            });
            let way = self
                .deinterlace
                .filter(|way| *way != "weave" && self.oddities["not_interlaced"] == 0)
                .map(|way| format!(", deinterlaced by {way}"));
            writeln!(
                f,
                "screen {mode}{}{}",
                live.unwrap_or_default(),
                way.unwrap_or_default()
            )?;
        }
        if let Some((frames, set_up)) = self.display_writes.as_ref().zip(self.display_setup_writes)
        {
            let all: u64 = frames.iter().copied().map(u64::from).sum();
            writeln!(
                f,
                "{all} writes to the panel, after {set_up} to set it up and clear it"
            )?;
        }
        let has_standard =
            self.modes[0].is_none() && (self.modes[1].is_none() || self.frames_captured > 0);
        if has_standard {
            write!(f, "{} ", self.standard.to_uppercase())?;
        }
        write!(
            f,
            "{} {} on {}: {} frames captured, {} displayed, {} damaged, {} lost\n\
             bus at {} MHz: occupancy {:.3}, longest hold {:.2} us, {} timing violations\n\
             simulated {:.0} ms in {:.1} s",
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
