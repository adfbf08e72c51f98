//! What only the C driver has of capture. The tests that take `Rig::both`, and the soak, have the rest.

use super::CRig;
use crate::{full_designs, MINI};
use lartvio_host::chips::Resolution;
use lartvio_host::*;
use lartvio_regmap::offset;
use lartvio_sim::video::Picture;
use lartvio_sim::{Fault, Setup, US};
use lartvio_testbench::bench_parts::{self, BenchSignal};
use lartvio_testbench::c_driver::{types, Code, Handle};
use lartvio_testbench::{pattern, screens};

const SMALL: Size = Size::of(MINI);

fn uyvy() -> CaptureFormat {
    CaptureFormat::new(MINI).with_format(Format::Uyvy)
}

#[test]
#[ignore = "long: make test-all"]
fn a_source_of_ones_own_gives_its_pixels_to_a_buffer_that_begins_within_a_page() {
    let hz = bench_parts::PIXEL_HZ;
    let own = CaptureFormat::of_own(bench_parts::raster(SMALL, false, hz));
    let pixels = Vec::from_iter((0..96 * 32).map(|n| [60 + (n % 131) as u8, 120, 135]));
    let mut design = bench_parts::high_definition();
    design.page_tables = true;
    let mut c = CRig::new(screens::setup(&design));
    c.bus().fit_source(BenchSignal::new(hz, false)).unwrap();
    c.start_capture(own.with_format(Format::Grey), CRig::scattered);
    let grey = Vec::from_iter(pixels.iter().map(|pixel| pixel[0]));
    c.bus()
        .source
        .model::<BenchSignal>()
        .unwrap()
        .send(SMALL, pixels);
    assert_eq!(c.next_frame().1, grey);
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
fn the_stream_goes_on_after_a_reset_a_sleep_and_a_deaf_chip() {
    for (setup, has_interrupt) in full_designs().zip([true, false]) {
        let mut c = CRig::with_interrupt(setup, has_interrupt);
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
        Code::Buffer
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
