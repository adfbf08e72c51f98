//! The real rasters.

use lartvio_host::*;
use lartvio_sim::{Setup, MS};
use lartvio_testbench::{expect, pattern, Rig};

#[path = "../../examples/crosshair/tracker.rs"]
mod tracker;

/// Runs both sides at once, and checks a frame of each.
fn both_ways(rig: &mut Rig, capture: CaptureFormat, display: DisplayFormat, pan: (u32, u32)) {
    rig.wake_capture().unwrap();
    rig.start_display(display);
    rig.play();
    rig.start_capture(capture, 3);
    let (buffer, bytes) = rig.painted(9);
    rig.flip(buffer).unwrap();
    rig.pan(pan.0, pan.1).unwrap();
    let frame = rig.next_frame();
    assert_eq!(rig.identify(&frame), 0);
    let shown = rig.next_shown();
    expect::assert_shows(
        &shown,
        &expect::display(&bytes, display, pan),
        display.format,
    );
    rig.stop_capture();
    rig.stop_display();
    rig.sleep_display().unwrap();
}

/// The cases of Schwanz (2002), appendices C.1 and C.2, that have a picture. The original refused
/// RGB16, BGR24, 364x288, 320x576, the offset of 50 and the 640x480 capture.
#[test]
#[ignore = "long: make test-all"]
fn the_originals_test_cases() {
    let mut rig = Rig::new(Setup::new(Standard::Pal));
    let capture = |width, height, format| {
        CaptureFormat::new(Standard::Pal)
            .with_size(Size::new(width, height))
            .with_format(format)
    };
    for (capture, (width, height), format, offset) in [
        (capture(360, 288, Format::Yuyv), (144, 80), Format::Rgb24, 0),
        (
            capture(360, 288, Format::Rgb24),
            (320, 240),
            Format::Rgb565,
            0,
        ),
        (
            capture(640, 480, Format::Rgb24),
            (320, 240),
            Format::Bgr24,
            40,
        ),
        (
            capture(320, 288, Format::Rgb24),
            (320, 240),
            Format::Rgb24,
            50,
        ),
        (
            capture(90, 72, Format::Rgb565),
            (364, 288),
            Format::Rgb24,
            0,
        ),
        (
            capture(720, 576, Format::Rgb24),
            (320, 576),
            Format::Rgb24,
            0,
        ),
    ] {
        let mut display = DisplayFormat::new(Standard::Pal)
            .with_size(Size::new(width, height))
            .with_format(format);
        display.virtual_size = Some(Size::new(width + offset, height + offset));
        both_ways(&mut rig, capture, display, (offset, offset));
    }
}

#[test]
#[ignore = "long: make test-all"]
fn ntsc_gives_the_same_picture_when_v_is_cleared_early() {
    let mut rig = Rig::new(Setup::new(Standard::Ntsc));
    for first_lines in [[20, 283], [10, 273]] {
        rig.camera().lines.unblanked = [[first_lines[0], 263], [first_lines[1], 525]];
        both_ways(
            &mut rig,
            CaptureFormat::new(Standard::Ntsc),
            DisplayFormat::new(Standard::Ntsc),
            (0, 0),
        );
    }
}

#[test]
#[ignore = "long: make test-all"]
fn lart_mini_gets_every_frame_when_the_interrupt_is_served_1_ms_late() {
    for (standard, hz) in [(Standard::Pal, 55_296_000), (Standard::Ntsc, 110_592_000)] {
        let mut setup = Setup::of("lart-mini", standard).unwrap();
        (setup.bus_hz, setup.interrupt_latency) = (hz, MS);
        let mut rig = Rig::new(setup);
        rig.start_capture(CaptureFormat::new(standard), 2);
        rig.play();
        for number in 0..2 {
            let frame = rig.next_frame();
            rig.assert_is(&frame, &pattern(Size::of(standard), number));
        }
    }
}

#[test]
#[ignore = "long: make test-all"]
fn two_buffers_get_every_frame_when_the_interrupt_is_served_10_ms_late() {
    let mut setup = Setup::new(Standard::Pal);
    setup.interrupt_latency = 10 * MS;
    let mut rig = Rig::new(setup);
    rig.start_capture(CaptureFormat::new(Standard::Pal), 2);
    rig.play();
    for number in 0..4 {
        let frame = rig.next_frame();
        rig.assert_is(&frame, &pattern(Size::of(Standard::Pal), number));
    }
    assert_eq!(
        (
            rig.capture_counters().processed,
            rig.capture_counters().lost
        ),
        (4, 0)
    );
}

#[test]
#[ignore = "long: make test-all"]
fn the_demonstration_follows_a_moving_red_object() {
    let mut rig = Rig::new(Setup::new(Standard::Pal));
    let region = rig.bus().region().to_vec();
    rig.board().allow_writes(region);
    let mut tracker = tracker::Tracker::start(&mut rig).unwrap();
    rig.board().play(tracker::rolling_ball());
    for number in 0..3 {
        let (x, y) = tracker::ball_at(number);
        let found = tracker.step(&mut rig).unwrap().unwrap();
        assert!(
            found.0.abs_diff(x / 2) <= 1 && found.1.abs_diff(y / 2) <= 1,
            "{found:?}"
        );
    }
    // The crosshair's white lines, doubled on the TV, meet where the ball last was.
    let (shown, (x, y)) = (rig.fresh_shown(), tracker::ball_at(2));
    let columns: Vec<_> = (0..720).filter(|x| shown.pixel(*x, 10)[0] == 235).collect();
    let rows: Vec<_> = (0..576).filter(|y| shown.pixel(10, *y)[0] == 235).collect();
    assert!(
        columns.len() == 2
            && columns[0].abs_diff(x) <= 2
            && rows.len() == 2
            && rows[0].abs_diff(y) <= 2
    );
}
