//! Every design that can be built works, or is refused.

use lartvio::frame::Frame;
use lartvio_hdl::{Design, Memory, Source};
use lartvio_host::chips::Resolution;
use lartvio_host::*;
use lartvio_sim::video::Picture;
use lartvio_sim::{bt601, Setup};
use lartvio_testbench::{expect, mixtures, Rig};

#[test]
fn what_the_manual_rules_out_is_refused_with_a_remedy() {
    let errors: Vec<_> = mixtures::refused()
        .map(|design| design.emit("lartvio").unwrap_err().cause)
        .collect();
    assert!(errors.len() > 500 && errors.iter().all(|cause| cause.contains("; set `")));
}

/// Grey bands that differ on every line, and are wide enough for an analogue source to settle in.
fn bands(size: Size) -> Picture {
    Picture::from_fn(size.width as usize, size.height as usize, |x, y| {
        [(30 + (x / 80 * 50 + y * 7) % 190) as f64, 128.0, 128.0]
    })
}

fn check_capture(rig: &mut Rig, source: Source, format: CaptureFormat) {
    let size = rig.start_capture(format, 2).size;
    if source == Source::Saa7113 {
        rig.play();
        let frame = rig.next_frame();
        assert_eq!(rig.identify(&frame), 0);
        return;
    }
    let whole = format.source_size(rig.features().source);
    rig.board().show(bands(whole));
    // Cutting to a new picture may spoil the frame that was on its way.
    let frame = (0..2)
        .map(|_| rig.next_frame())
        .find(|frame| frame.info.damage.is_none())
        .unwrap();
    let got = Frame::from_memory(&frame.bytes, size, format.format);
    let expected = expect::capture(&bands(whole), format, size, frame.info.order);
    let middles = (40..whole.width - 40)
        .step_by(80)
        .map(|x| x * size.width / whole.width);
    for (x, y) in middles.flat_map(|x| (1..size.height - 2).map(move |y| (x, y))) {
        let mut wanted = expected.pixels.get_pixel(x, y).0;
        if format.format.is_rgb() || format.format == Format::Sbggr8 {
            wanted = bt601::rounded(bt601::to_rgb(wanted));
        }
        let tolerance = if format.format == Format::Rgb565 {
            9
        } else {
            2
        };
        assert!(
            got.pixels.get_pixel(x, y)[0].abs_diff(wanted[0]) <= tolerance,
            "{x}, {y} of {format:?}"
        );
    }
}

fn check(design: &Design) {
    println!("{design:?}");
    let analogue = matches!(design.source_kind(), Source::Videc | Source::Composite);
    let standard = match design.source_kind() {
        Source::Saa7113 => Standard::Miniature,
        _ => Standard::Ntsc,
    };
    let mut setup = Setup::for_design(design, standard).unwrap();
    if design.memory == Memory::Lart {
        setup.bus_hz = 55_296_000;
    }
    let mut rig = Rig::without_wave(setup);
    rig.scatter = design.page_tables.then(|| fastrand::Rng::with_seed(1));
    for (n, format) in design.formats.iter().copied().enumerate() {
        let mut whole = CaptureFormat::new(standard).with_format(format);
        whole.sensor.resolution = Resolution::Qvga;
        let possible = match format {
            Format::Y16 => analogue,
            Format::Sbggr8 => design.source_kind() == Source::Ov7660,
            _ => true,
        };
        assert_eq!(
            rig.try_capture_format(whole).err(),
            (!possible).then_some(Error::Format(format))
        );
        let Size { width, height } = whole.source_size(rig.features().source);
        let half = (n == 0).then(|| whole.with_size(Size::new(width / 2, height / 2)));
        for capture in [whole].into_iter().chain(half).filter(|_| possible) {
            check_capture(&mut rig, design.source_kind(), capture);
            rig.stop_capture();
        }
        if design.sink.is_some() && format != Format::Sbggr8 {
            rig.sleep_capture().unwrap();
            rig.start_display(DisplayFormat::new(standard).with_format(format));
            let expected = rig.flip_to(1, 1);
            expect::assert_shows(&rig.fresh_shown(), &expected, format);
            rig.stop_display();
            rig.sleep_display().unwrap();
        }
    }
}

/// Every second mixture, so that two cores can share them.
fn check_from(first: usize) {
    let designs = mixtures::covering();
    assert!(designs.len() >= 16);
    for design in designs.iter().skip(first).step_by(2) {
        check(design);
    }
}

#[test]
#[ignore = "long: make test-all"]
fn every_two_choices_work_together_in_the_even_mixtures() {
    check_from(0);
}

#[test]
#[ignore = "long: make test-all"]
fn and_in_the_odd_ones() {
    check_from(1);
}
