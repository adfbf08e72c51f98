//! Monitors and panels, the upscaler, and the RGB source.

mod codes;
mod deinterlacing;
mod faults;
mod filters;
mod hdmi;
mod hdmi_model;
mod live;
mod matrices;
mod models;
mod monitor;
mod panels;
mod pictures;
mod serialisers;
mod sound;
mod source;
mod wide;

use lartvio_host::*;
use lartvio_testbench::{screens, Rig};

const SMALL: VideoMode = VideoMode::of(crate::MINI);

fn monitor() -> Rig {
    Rig::without_wave(screens::setup(&screens::monitor()))
}

/// Milliseconds cost a tenth as much on it.
fn slow_monitor() -> Rig {
    let mut setup = screens::setup(&screens::monitor());
    (setup.bus_hz, setup.axi_latency) = (10_000_000, 10);
    Rig::without_wave(setup)
}

fn with_clock(mut mode: VideoMode, hz: u32) -> VideoMode {
    mode.pixel_hz = hz;
    mode
}

#[track_caller]
fn assert_same_mode(found: VideoMode, sent: VideoMode) {
    assert_eq!((found.across, found.down), (sent.across, sent.down));
    assert!(
        found.pixel_hz.abs_diff(sent.pixel_hz) < sent.pixel_hz / 1_000,
        "{found} for {sent}"
    );
}
