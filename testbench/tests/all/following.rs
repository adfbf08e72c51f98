//! Live video, when its source changes its rate or its shape.

use lartvio_hdl::{Design, Memory, Sink, Source};
use lartvio_host::*;
use lartvio_sim::video::Picture;
use lartvio_sim::{Fault, Setup, Time, MS};
use lartvio_testbench::soak::broadcast::{play, Broadcast, NTSC, PAL};
use lartvio_testbench::{designs, Driver, Language};
use std::time::Duration;

type Device = Driver<lartvio_sim::Board>;

fn start(
    language: Language,
    setup: Setup,
    capture: CaptureFormat,
    display: DisplayFormat,
) -> Device {
    let mut device = Driver::open(language, lartvio_sim::Board::new(setup).unwrap());
    let bytes = device.set_capture_format(capture).unwrap().bytes();
    device.set_display_format(display).unwrap();
    for _ in 0..5 {
        let buffer = device.request_buffer(bytes).unwrap();
        device.queue_capture(buffer).unwrap();
    }
    device
        .capture_on()
        .and_then(|()| device.display_on())
        .unwrap();
    device
}

/// Shows each good frame, as a program that knows of no change would. Gives the last picture that was on the screen.
fn run_for(device: &mut Device, time: Time) -> Picture {
    let end = device.bus_mut().now() + time;
    while device.bus_mut().now() < end {
        device.wait(Duration::from_micros(500));
        while let Some(buffer) = device.try_dequeue_display() {
            device.queue_capture(buffer).unwrap();
        }
        match device.try_dequeue_capture() {
            Some(frame) if frame.info.damage.is_none() => device.show_live(frame).unwrap(),
            Some(frame) => device.queue_capture(frame.buffer).unwrap(),
            None => {}
        }
    }
    assert_eq!(device.bus_mut().violations().first(), []);
    std::iter::from_fn(|| device.bus_mut().take_shown())
        .last()
        .unwrap()
        .picture
}

/// The rows in which a column is brighter than black.
fn lit_rows(picture: &Picture, x: usize) -> usize {
    (0..picture.height)
        .filter(|y| picture.pixel(x, *y)[0] > 60)
        .count()
}

#[test]
#[ignore = "long: make test-all"]
fn a_decoders_60_hz_is_on_a_50_hz_television_within_eight_fields() {
    for language in Language::BOTH {
        let mut setup = Setup::for_design(&Design::lart(), Standard::Pal).unwrap();
        setup.bus_hz = 55_296_000;
        let capture = CaptureFormat::new(Standard::Pal).with_format(Format::Grey);
        let display = DisplayFormat::new(Standard::Pal).with_format(Format::Grey);
        let mut device = start(language, setup, capture, display);
        device.bus_mut().await_source();
        device
            .bus_mut()
            .show(Picture::filled(720, 576, [180, 128, 128]));
        assert_eq!(lit_rows(&run_for(&mut device, 118 * MS), 200), 576);
        // It acts as the next frame begins. The television then needs a frame's time to show one whole.
        device.bus_mut().inject(0, Fault::OtherStandard(99));
        assert_eq!(
            lit_rows(&run_for(&mut device, (2 + 133 + 40) * MS), 200),
            480,
            "{language:?}"
        );
    }
}

#[test]
#[ignore = "long: make test-all"]
fn a_monitor_shows_16_to_9_with_its_shape_and_follows_each_change_within_eight_fields() {
    let design = designs::mixed(
        "composite-axi-dvi-enlarge",
        Source::Composite,
        Memory::Axi,
        Sink::Dvi,
    )
    .with_enlarger();
    let (mode, size) = (VideoMode::named("640x480").unwrap(), Size::new(640, 480));
    let wide = Broadcast {
        shape_code: Some([1, 1, 1, 0]),
        ..Broadcast::clean(312.5, PAL)
    };
    let console = Broadcast::clean(263.0, NTSC);
    let usual = Broadcast {
        shape_code: Some([0, 0, 0, 1]),
        ..wide
    };
    for language in Language::BOTH {
        let mut setup = Setup::for_design(&design, Standard::Pal).unwrap();
        (setup.bus_hz, setup.screen_mode) = (30_000_000, Some(mode));
        let capture = CaptureFormat::new(Standard::Pal)
            .with_format(Format::Grey)
            .with_size(size);
        let display = DisplayFormat::of_mode(mode)
            .with_format(Format::Grey)
            .with_enlarge(Enlarge::Fit);
        let mut device = start(language, setup, capture, display);
        let parts = [
            wide.record(8, [30, 0]),
            console.record(8, [0; 2]),
            usual.record(8, [0; 2]),
        ];
        play(device.bus_mut(), parts.concat());
        // The first column is bright from top to bottom, and turns white at row 130 of a field.
        for (time, rows, due) in [
            (162, 360, 60 + 130 * 360 / 288),
            (133, 480, 260),
            (160, 480, 130 * 480 / 288),
        ] {
            let shown = run_for(&mut device, time * MS);
            let greys_begin = (0..480).find(|y| shown.pixel(40, *y)[0] > 220).unwrap();
            assert!(
                lit_rows(&shown, 40).abs_diff(rows) <= 4 && greys_begin.abs_diff(due) <= 3,
                "{language:?} {time}: {greys_begin} {}",
                lit_rows(&shown, 40)
            );
        }
    }
}
