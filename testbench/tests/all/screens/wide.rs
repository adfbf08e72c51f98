//! AXI of 64 and 128 bits, and the modes that need it.

use fastrand::Rng;
use lartvio_hdl::sizing::Mode;
use lartvio_hdl::Design;
use lartvio_host::*;
use lartvio_testbench::screens::{self, Computer};
use lartvio_testbench::Rig;

/// Lines of any length begin on every lane, and the rig sees any word that is written outside a buffer.
fn check_random_captures(design: &Design, count: u32) {
    let mut setup = screens::setup(design);
    setup.axi_latency = 40;
    let (mut rig, mut random) = (Rig::without_wave(setup), Rng::with_seed(count.into()));
    let mut formats = std::collections::BTreeSet::new();
    for number in 0..count {
        let mode = screens::small_mode_for(design, &mut random, 165_000_000);
        let format = screens::capture_format(&mut random, mode, rig.features());
        if rig.try_capture_format(format).is_err() {
            continue;
        }
        rig.scatter = (number % 3 == 0).then(|| random.fork());
        let computer = Computer::start(&mut rig, mode);
        let size = rig.start_capture(format, 3).size;
        let frame = (0..4).map(|_| rig.next_frame()).last().unwrap();
        assert_eq!(
            (
                frame.info.damage,
                computer.likeliest(&frame, format, size).1
            ),
            (None, 0),
            "{format:?}"
        );
        rig.stop_capture();
        formats.insert(format.format.code());
    }
    assert_eq!(formats.len(), design.formats.len());
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn every_format_is_captured_exactly_on_64_bits() {
    check_random_captures(&screens::fast_hdmi(), 60);
}

#[test]
#[ignore = "long: make test-all"]
fn every_format_and_plane_is_captured_exactly_on_128_bits() {
    check_random_captures(&screens::widest(), 200);
}

/// 1080p60's lines and clock, with so many rows.
fn lines_of_1080p60(rows: u32) -> VideoMode {
    let mut mode = VideoMode::named("1080p60").unwrap();
    (mode.down.active, mode.down.back) = (rows, 4);
    mode
}

/// From memory that takes 200 clocks to answer and stalls on a quarter of them, at 100 MHz.
fn check_both_ways(design: &Design, mode: VideoMode, pixels: Format, scatter: bool) {
    let setup = screens::setup(design);
    assert_eq!(
        (setup.bus_hz, setup.axi_latency, setup.axi_stalls),
        (100_000_000, 200, 0.25)
    );
    let mut display = DisplayFormat::of_mode(mode).with_format(pixels);
    (display.monitor, display.panel) = (Some(MonitorSupport::DVI), setup.panel);
    let mut rig = Rig::without_wave(setup);
    rig.scatter = scatter.then(|| Rng::with_seed(1));
    let (computer, capture) = (
        Computer::start(&mut rig, mode),
        CaptureFormat::of_mode(mode).with_format(pixels),
    );
    let size = rig.start_capture(capture, 2).size;
    let expected = rig.show_noise(display, (0, 0), 1);
    let frame = rig.take_within(4 * mode.frame_time()).0;
    assert_eq!(
        (
            frame.info.damage,
            computer.likeliest(&frame, capture, size).1
        ),
        (None, 0)
    );
    rig.next_on_screen();
    expected.assert_is(&rig.next_on_screen().picture, &display);
    assert_eq!(rig.display_counters().damaged, 0);
}

#[test]
fn the_lines_of_1080p60_pass_both_ways_in_rgb24_on_64_bits() {
    check_both_ways(
        &screens::fast_hdmi(),
        lines_of_1080p60(40),
        Format::Rgb24,
        false,
    );
}

#[test]
#[ignore = "long: make test-all"]
fn all_of_1080p60_passes_both_ways_and_on_128_bits_from_scattered_pages_too() {
    let mode = VideoMode::named("1080p60").unwrap();
    check_both_ways(&screens::fast_hdmi(), mode, Format::Rgb24, false);
    check_both_ways(
        &screens::widest(),
        lines_of_1080p60(200),
        Format::Xbgr32,
        true,
    );
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn a_mode_survives_the_latency_that_is_worked_out_for_it_and_not_twice_that() {
    let fast = lines_of_1080p60(16);
    let mut slow = fast;
    slow.pixel_hz /= 2;
    for (design, mode, format) in [
        (screens::fast_hdmi(), fast, Format::Rgb24),
        (screens::fast_hdmi(), fast, Format::Uyvy),
        (screens::fast_hdmi(), slow, Format::Xbgr32),
        (screens::monitor(), slow, Format::Rgb24),
    ] {
        let (standard, width, lines, bus_hz) =
            (crate::MINI, mode.width(), mode.height(), design.bus_hz());
        let asked = Mode {
            standard,
            format,
            width,
            lines,
            both_ways: false,
            bus_hz,
            grant_delay: 0.0,
        };
        let latency = asked
            .axi_sizing(Some(mode), design.axi_width)
            .latency(design.fifo_words());
        for factor in [1, 2] {
            let mut setup = screens::setup(&design);
            setup.axi_latency = factor * latency;
            let (mut rig, mut display) = (
                Rig::without_wave(setup),
                DisplayFormat::of_mode(mode).with_format(format),
            );
            display.monitor = Some(MonitorSupport::DVI);
            let expected = rig.show_noise(display, (0, 0), 1);
            let is_exact = expected.is(&rig.settled_on_screen().picture);
            assert_eq!(
                [is_exact, rig.display_counters().damaged == 0],
                [factor == 1; 2],
                "{latency} clocks for {format}"
            );
        }
    }
}
