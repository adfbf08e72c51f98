//! The C driver captures the Rust driver's pictures, and keeps the promise under faults.

use super::CRig;
use crate::{capturing_designs, full_designs, MINI};
use lartvio_host::chips::Resolution;
use lartvio_host::*;
use lartvio_regmap::offset;
use lartvio_sim::video::Picture;
use lartvio_sim::{Board, Fault, Setup, MS, US};
use lartvio_testbench::bench_parts::{self, BenchSignal};
use lartvio_testbench::c_driver::{types, Code, Handle};
use lartvio_testbench::{pattern, screens, Rig};

const SMALL: Size = Size::of(MINI);

fn uyvy() -> CaptureFormat {
    CaptureFormat::new(MINI).with_format(Format::Uyvy)
}

/// `fit` readies a board, and `play` starts its picture.
fn assert_both_capture(
    setup: &Setup,
    format: CaptureFormat,
    fit: impl Fn(&mut Board),
    play: impl Fn(&mut Board),
) {
    let mut rust = Rig::without_wave(setup.clone());
    fit(rust.board());
    rust.start_capture(format, 3);
    play(rust.board());
    let theirs = rust.take_within(std::time::Duration::from_millis(200)).0;

    let mut c = CRig::new(setup.clone());
    fit(c.bus());
    let make = if rust.features().page_tables {
        CRig::scattered
    } else {
        CRig::buffer
    };
    c.start_capture(format, make);
    play(c.bus());
    let (ours, bytes) = c.next_frame();
    assert_eq!((ours.faults, ours.order), (0, theirs.info.order as u32));
    assert!(bytes.iter().any(|byte| *byte != bytes[0]));
    // An ADC's samples fall at other instants of the signal.
    let tolerance = if format.format == Format::Grey { 2 } else { 0 };
    lartvio_testbench::expect::assert_close(
        &bytes,
        &theirs.bytes,
        c.captured.line_bytes as usize,
        tolerance,
    );
}

fn assert_both_capture_picture(setup: &Setup, format: CaptureFormat, picture: Picture) {
    assert_both_capture(setup, format, |_| {}, |board| board.show(picture.clone()));
}

#[test]
fn the_decoders_pictures_are_the_rust_drivers() {
    let whole = CaptureFormat::new(MINI);
    let part = whole
        .with_format(Format::Rgb565)
        .with_crop(Rect::new(80, 27, 6, 2))
        .with_size(Size::new(33, 19));
    for setup in capturing_designs() {
        assert_both_capture_picture(&setup, whole, pattern(SMALL, 1));
    }
    for (setup, format) in full_designs().zip([part, uyvy().with_fields(Fields::Alternate)]) {
        assert_both_capture_picture(&setup, format, pattern(SMALL, 2));
    }
}

#[test]
#[ignore = "long: make test-all"]
fn every_other_sources_pictures_are_the_rust_drivers() {
    // It has no steep edge, on which the instant of a sample would show.
    let hill = |x: usize, y: usize| 16.0 + x.min(719 - x) as f64 * (0.2 + y as f64 / 2e3);
    let ramp = Picture::from_fn(720, 576, |x, y| [hill(x, y), 128.0, 128.0]);
    let grey = CaptureFormat::new(Standard::Pal).with_format(Format::Grey);
    for name in ["videc", "composite"] {
        assert_both_capture_picture(&Setup::of(name, Standard::Pal).unwrap(), grey, ramp.clone());
    }
    for format in [Format::Yuyv, Format::Sbggr8] {
        let picture = pattern(Resolution::Qcif.size(), 3);
        assert_both_capture_picture(&Setup::of("ov7660", MINI).unwrap(), qcif(format), picture);
    }
    let computer = CaptureFormat::of_mode(VideoMode::of(MINI));
    assert_both_capture_picture(
        &screens::setup(&screens::monitor()),
        computer,
        pattern(SMALL, 4),
    );

    let hz = bench_parts::PIXEL_HZ;
    let own = CaptureFormat::of_own(bench_parts::raster(SMALL, false, hz));
    let pixels = Vec::from_iter((0..96 * 32).map(|n| [60 + (n % 131) as u8, 120, 135]));
    assert_both_capture(
        &screens::setup(&bench_parts::high_definition()),
        own,
        |board| board.fit_source(BenchSignal::new(hz, false)).unwrap(),
        |board| {
            board
                .source
                .model::<BenchSignal>()
                .unwrap()
                .send(SMALL, pixels.clone())
        },
    );
}

#[test]
fn the_cameras_grey_stays_grey_at_any_saturation() {
    let mut c = CRig::new(Setup::of("ov7660", MINI).unwrap());
    let controls = types::SensorControls {
        contrast: 64,
        saturation: 100,
        ..Default::default()
    };
    c.set_sensor_controls(&controls).unwrap();
    c.start_capture(qcif(Format::Uyvy), CRig::buffer);
    c.bus().show(Picture::filled(176, 144, [220, 128, 128]));
    let due = [128, 220].repeat(176 * 144);
    lartvio_testbench::expect::assert_close(&c.next_frame().1, &due, 2 * 176, 2);
}

fn qcif(format: Format) -> CaptureFormat {
    let mut format = CaptureFormat::new(MINI).with_format(format);
    format.sensor.resolution = Resolution::Qcif;
    format
}

/// Plays `pattern` 0, 1, 2 and so on.
fn play(c: &mut CRig) {
    let mut numbers = 0..;
    c.bus()
        .play(Box::new(move || Some(pattern(SMALL, numbers.next()?))));
}

/// The faults reported up to the next good frame, which must be exact; that frame, and its pattern.
fn next_good(c: &mut CRig) -> (u32, types::Buffer, u32) {
    let mut faults = 0;
    loop {
        let (frame, bytes) = c.next_frame();
        faults |= frame.faults;
        if frame.faults == 0 {
            let number = (0..200).find(|number| pattern(SMALL, *number).uyvy == bytes);
            return (faults, frame, number.expect("an exact frame"));
        }
    }
}

#[test]
#[ignore = "long: make test-all"]
fn a_stream_is_the_rust_drivers_picture_and_its_wrong_end_is_named() {
    let (setup, format) = (
        screens::setup(&screens::streams()),
        CaptureFormat::of_mode(VideoMode::of(MINI)),
    );
    assert_both_capture_picture(&setup, format, pattern(SMALL, 4));
    let mut c = CRig::new(setup);
    c.start_capture(format, CRig::buffer);
    c.bus().show(pattern(SMALL, 4));
    c.next_frame();
    c.bus().inject(0, Fault::AddBytes(2));
    let faults = [(); 2].map(|()| Damage::from_bits(c.next_frame().0.faults));
    assert!(
        faults.contains(&Some(Damage::LINE | Damage::LATE_LINE_END)),
        "{faults:?}"
    );
}

#[test]
fn a_fault_marks_its_frame_and_the_next_is_exact() {
    let faults = [
        (Fault::DropBytes(1), Damage::LINE),
        (Fault::DropLines(1), Damage::FIELD),
        (Fault::SignalLoss(60 * US), Damage::SIGNAL),
        (Fault::SourceClockStop(1700 * US), Damage::SIGNAL),
        (Fault::WithholdBus(300 * US), Damage::FIFO),
    ];
    for (setup, has_interrupt) in capturing_designs().zip([true, false, true]) {
        let mut c = CRig::with_interrupt(setup, has_interrupt);
        for (fault, cause) in faults {
            c.start_capture(uyvy(), CRig::buffer);
            play(&mut c);
            let when = c.bus().now() + 643 * US;
            c.bus().inject(when, fault);
            assert_eq!(next_good(&mut c).2, 0);
            let (faults, frame, number) = next_good(&mut c);
            assert!(
                Damage::from_bits(faults).is_some_and(|damage| damage.intersects(cause)),
                "{fault:?}: {faults:#x}"
            );
            let (none, after, next) = next_good(&mut c);
            assert_eq!(
                (none, after.sequence, next),
                (0, frame.sequence + 1, number + 1)
            );
            assert!(
                (after.time_ns - frame.time_ns).abs_diff(MINI.frame_time().as_nanos() as u64)
                    < 11_000
            );
            let counters = c.capture_counters();
            assert!(counters.processed >= 3 && counters.damaged >= 1);
            assert_eq!(c.stop_capture(), 3);
            // The next round begins with a dark camera, as the first did.
            c.sleep_capture().unwrap();
            *c.bus().source.camera().unwrap() =
                lartvio_sim::video::Camera::new(lartvio_sim::video::Lines::of(MINI));
        }
    }
}

#[test]
fn frames_that_found_no_buffer_are_a_gap_and_counted() {
    let mut c = CRig::new(Setup::new(MINI));
    c.start_capture(uyvy(), CRig::buffer);
    play(&mut c);
    for _ in 0..60 {
        c.bus().run_for(100 * US);
        c.service();
    }
    let frames = [(); 4].map(|()| next_good(&mut c));
    assert!(frames
        .iter()
        .all(|(_, frame, number)| frame.sequence == *number));
    assert!(frames[3].2 > 10);
    assert_eq!(c.capture_counters().lost, frames[3].2 - 3);
}

#[test]
fn the_stream_goes_on_after_a_reset_a_sleep_and_a_deaf_chip() {
    for setup in full_designs() {
        let mut c = CRig::new(setup);
        c.start_capture(uyvy(), CRig::buffer);
        play(&mut c);
        next_good(&mut c);
        let when = c.bus().now() + 100 * US;
        c.bus().inject(when, Fault::Reset(US));
        assert_eq!(
            c.dequeue_capture(2_000, &mut None).unwrap_err().0,
            Code::CoreReset
        );
        c.capture_on().unwrap();
        next_good(&mut c);

        c.sleep_capture().unwrap();
        assert_eq!(
            [offset::CAPTURE_CONTROL, offset::DISPLAY_CONTROL].map(|at| c.bus().read(at)),
            [0; 2]
        );
        c.wake_capture().unwrap();
        next_good(&mut c);

        let address = c.bus().source.i2c.address.take();
        let (code, why) = c.set_input(1).unwrap_err();
        assert!(code == Code::Chip && why.contains("SAA7113"));
        c.bus().source.i2c.address = address;
        c.wake_capture().unwrap();
        while c.dequeue_capture(3_000, &mut None).is_ok() {}
        c.stop_capture();
        c.start_capture(uyvy(), CRig::buffer);
        assert_eq!(
            c.dequeue_capture(3_000, &mut None).unwrap_err().0,
            Code::NoSignal
        );
        c.set_input(0).unwrap();
        let mut standard = 9;
        c.detect_signal(&mut standard).unwrap();
        assert_eq!(standard, Standard::Pal as u32);
        next_good(&mut c);
    }
}

#[test]
#[ignore = "long: make test-all"]
fn a_burst_that_memory_holds_up_keeps_its_buffer_from_the_user() {
    let mut c = CRig::new(Setup::of("axi", MINI).unwrap());
    c.start_capture(uyvy(), CRig::buffer);
    play(&mut c);
    let when = c.bus().now() + 120 * US;
    c.bus().inject(when, Fault::WithholdBus(140 * MS));
    c.bus().run_for(200 * US);
    assert_eq!(c.capture_off().unwrap_err().0, Code::Timeout);
    assert_eq!(c.reclaim_capture(), None);
    c.bus().run_for(40 * MS);
    assert_eq!(c.stop_capture(), 3);
}

#[test]
fn a_buffer_that_the_core_must_not_have_is_refused_with_the_cause() {
    let mut c = CRig::new(Setup::of("lart-paged", MINI).unwrap());
    let good = c.buffer(96 * 32 * 2);
    assert_eq!(c.queue_capture(good).unwrap_err().0, Code::State);
    c.set_capture_format(&uyvy().into(), &mut types::Layout::default())
        .unwrap();
    let changed = |change: fn(&mut types::Buffer)| {
        let mut buffer = good.get();
        change(&mut buffer);
        Handle::new(buffer)
    };
    for (buffer, words) in [
        (changed(|b| b.bytes -= 1), "too small"),
        (changed(|b| b.address += 2), "on a word"),
        (changed(|b| b.offset = 1), "on a word"),
        (changed(|b| b.address = 0xC07F_F000), "8 MB chunks"),
        (changed(|b| b.address = 0xFFFF_F000), "last address"),
        (
            changed(|b| (b.paged, b.address) = (true, b.address + 4)),
            "power of two",
        ),
        (changed(|b| (b.paged, b.bytes) = (true, 17 << 20)), "4,096"),
    ] {
        let (code, why) = c.queue_capture(buffer).unwrap_err();
        assert!(
            code == Code::Buffer && why.contains(words),
            "{words}: {why}"
        );
    }
    c.queue_capture(good).unwrap();
    assert!(c.queue_capture(good).unwrap_err().1.contains("already"));
    let other = CaptureFormat::new(MINI).into();
    assert_eq!(
        c.set_capture_format(&other, &mut types::Layout::default())
            .unwrap_err()
            .0,
        Code::State
    );
}

#[test]
#[ignore = "long: make test-all"]
fn the_rgb_source_serves_an_edid_and_measures_what_comes() {
    let mut c = CRig::new(screens::setup(&screens::monitor()));
    let offered = VideoMode::named("800x600").unwrap();
    let bytes = Vec::from(edid::write(offered).unwrap()).leak();
    c.serve_edid(&bytes[0], bytes.len()).unwrap();
    assert_eq!(c.bus().computer_reads_edid(54, 8).unwrap(), bytes[54..62]);
    assert_eq!(c.serve_edid(&bytes[1], 127).unwrap_err().0, Code::Edid);

    let mut found = types::Mode::default();
    assert_eq!(
        c.measure_mode(2_000, &mut found).unwrap_err().0,
        Code::NoSignal
    );
    c.bus().show(pattern(SMALL, 0));
    c.measure_mode(10_000, &mut found).unwrap();
    let sent = types::Mode::from(VideoMode::of(MINI));
    assert_eq!((found.across, found.down), (sent.across, sent.down));
    assert!(found.pixel_hz.abs_diff(sent.pixel_hz) < 10_000);
}
