//! The Videc and composite sources.

use lartvio::frame::Frame;
use lartvio_host::*;
use lartvio_sim::video::{Composite, Picture};
use lartvio_sim::{Fault, Setup, MS};
use lartvio_testbench::{expect, Rig};

const DESIGNS: [&str; 2] = ["videc", "composite"];

fn rig(design: &str, standard: Standard, format: Format) -> Rig {
    let mut setup = Setup::of(design, standard).unwrap();
    setup.bus_hz = 55_296_000;
    let mut rig = Rig::without_wave(setup);
    rig.start_capture(CaptureFormat::new(standard).with_format(format), 3);
    rig
}

fn signal(rig: &mut Rig) -> &mut Composite {
    let Some(front) = rig.board().source.model::<lartvio_sim::video::Analogue>() else {
        unreachable!()
    };
    &mut front.signal
}

/// Black and white blocks above waves that are different on every line, so that a shift or swapped fields show.
fn scene(standard: Standard) -> Picture {
    let luma = |x: usize, y: usize| match (x / 100, y) {
        (1, 20..60) => 16.0,
        (2, 20..60) => 235.0,
        _ => 125.0 + 70.0 * (x as f64 / 5.0 + y as f64 * 0.9).sin(),
    };
    Picture::from_fn(720, Size::of(standard).height as usize, |x, y| {
        [luma(x, y), 128.0, 128.0]
    })
}

/// Over the whole picture.
fn psnr(grey: &[u8], source: &Picture) -> f64 {
    expect::psnr(
        grey.iter()
            .zip(source.uyvy.chunks(2))
            .map(|(y, pair)| (*y, pair[1])),
    )
}

fn good(rig: &mut Rig) -> Vec<u8> {
    let frame = rig.next_frame();
    assert_eq!(
        (frame.info.damage, frame.info.oddities, frame.info.order),
        (None, None, FieldOrder::TopFirst)
    );
    frame.bytes
}

#[test]
fn a_clean_signal_is_captured_in_place_with_black_at_16_and_white_at_235() {
    for (design, standard) in DESIGNS
        .into_iter()
        .flat_map(|design| [(design, Standard::Pal), (design, Standard::Ntsc)])
    {
        let mut rig = rig(design, standard, Format::Grey);
        rig.board().show(scene(standard));
        let grey = good(&mut rig);
        let quality = psnr(&grey, &scene(standard));
        assert!(quality >= 35.0, "{design} {standard}: {quality}");
        assert_eq!(
            [grey[40 * 720 + 150], grey[41 * 720 + 250]],
            [16, 235],
            "{design} {standard}"
        );
    }
}

#[test]
fn videcs_six_registers_act_and_gain_and_offset_saturate() {
    let mut rig = rig("videc", Standard::Pal, Format::Y16);
    rig.board().show(scene(Standard::Pal));
    let samples = |bytes: Vec<u8>| {
        bytes
            .chunks(2)
            .map(|pair| u16::from_le_bytes([pair[0], pair[1]]))
            .collect::<Vec<_>>()
    };
    let plain = samples(good(&mut rig));
    assert!(plain[40 * 720 + 150] == 16 << 8 && plain[40 * 720 + 250].abs_diff(235 << 8) < 8);
    assert!(plain.iter().any(|sample| sample % 256 != 0));
    for (offset, black, white) in [(30_000, 30_600, 65_535), (-30_000, 0, 30_675)] {
        rig.stop_capture();
        let (mut format, mut sampling) = (
            CaptureFormat::new(Standard::Pal).with_format(Format::Y16),
            rig.default_sampling(Standard::Pal),
        );
        // Every second pixel from pixel 100 on, and from two lines further down each field.
        (
            sampling.pixels,
            sampling.pixel_wait,
            sampling.gain,
            sampling.offset,
        ) = (200, 3, 15, offset);
        (sampling.back_porch, sampling.skip_lines) =
            (sampling.back_porch + 200, sampling.skip_lines + 2);
        format.sampling = Some(sampling);
        rig.start_capture(format, 1);
        let moved = samples(good(&mut rig));
        assert_eq!(
            [
                moved[16 * 200 + 3],
                moved[16 * 200 + 47],
                moved[55 * 200 + 53]
            ],
            [black, black, white]
        );
        assert!(moved[15 * 200 + 3..][..44]
            .iter()
            .any(|sample| *sample != black));
    }
}

#[test]
#[ignore = "long: make test-all"]
fn the_composite_source_holds_lock_on_a_poor_signal() {
    for (standard, level, speed) in [
        (Standard::Pal, 0.7, 1.01),
        (Standard::Pal, 1.3, 0.99),
        (Standard::Ntsc, 0.7, 0.99),
        (Standard::Ntsc, 1.3, 1.01),
    ] {
        let mut rig = rig("composite", standard, Format::Grey);
        let signal = signal(&mut rig);
        let poor = &mut signal.impairments;
        (
            poor.level,
            poor.speed,
            poor.drift,
            poor.noise,
            signal.colour,
        ) = (level, speed, 0.15, 0.022 * level, true);
        rig.board().show(scene(standard));
        for _ in 0..2 {
            let grey = good(&mut rig);
            // The white block's left edge is where the line rate puts it on every line, and black stays black.
            let edge = |y: usize| (150..250).find(|x| grey[y * 720 + x] > 110).unwrap() as f64;
            assert!(
                (20..60).all(|y| (edge(y) - (332.0 / speed - 132.0)).abs() <= 2.0),
                "{standard} {level}"
            );
            let black = grey[30 * 720 + 120..][..60]
                .iter()
                .map(|code| f64::from(*code))
                .sum::<f64>()
                / 60.0;
            assert!((black - 16.0).abs() < 9.0, "{black}");
        }
        assert_eq!(rig.capture_counters().lost, 0);
    }
}

#[test]
fn the_colour_subcarrier_is_kept_out_of_the_grey_picture() {
    for standard in [Standard::Pal, Standard::Ntsc] {
        let mut rig = rig("composite", standard, Format::Grey);
        signal(&mut rig).colour = true;
        rig.board().show(Picture::filled(
            720,
            Size::of(standard).height as usize,
            [106, 202, 222],
        ));
        let grey = good(&mut rig);
        // Unfiltered, this magenta would swing by 130 codes either way.
        assert!(
            grey[100 * 720..][..4 * 720]
                .chunks(720)
                .all(|line| line[20..700].iter().all(|code| code.abs_diff(106) <= 6)),
            "{standard}"
        );
    }
}

#[test]
#[ignore = "long: make test-all"]
fn lost_sync_a_missing_line_pulse_and_a_missing_line_keep_the_promise() {
    for design in DESIGNS {
        let (mut rig, source) = (
            rig(design, Standard::Ntsc, Format::Grey),
            scene(Standard::Ntsc),
        );
        assert_eq!(
            rig.dequeue_capture(std::time::Duration::from_millis(2))
                .unwrap_err(),
            Error::NoSignal
        );
        rig.board().show(source.clone());
        for (fault, damage, oddities) in [
            (
                Fault::SignalLoss(3 * MS),
                Some(Damage::LINE),
                Some(Oddities::DROPOUT),
            ),
            (Fault::DropSync, None, Some(Oddities::DROPOUT)),
            (Fault::DropLines(1), None, Some(Oddities::FIELD_LENGTH)),
            (
                Fault::DropLines(9),
                Some(Damage::FIELD),
                Some(Oddities::FIELD_LENGTH),
            ),
        ] {
            let when = rig.board().now() + 24 * MS;
            rig.board().inject(when, fault);
            let frame = rig.next_frame();
            assert_eq!(
                (frame.info.damage, frame.info.oddities),
                (damage, oddities),
                "{design} {fault:?}"
            );
            assert!(fault != Fault::DropSync || psnr(&frame.bytes, &source) >= 35.0);
            assert!(psnr(&good(&mut rig), &source) >= 35.0);
        }
        assert_eq!(rig.capture_counters().lost, 0);
    }
}

#[test]
fn crop_scale_and_colour_formats_hold_for_an_analogue_source() {
    let mut rig = rig("composite", Standard::Pal, Format::Grey);
    rig.stop_capture();
    rig.start_capture(
        CaptureFormat::new(Standard::Pal)
            .with_crop(Rect::new(160, 32, 120, 24))
            .with_size(Size::new(40, 20)),
        1,
    );
    rig.board().show(scene(Standard::Pal));
    let frame = Frame::from_memory(&good(&mut rig), Size::new(40, 20), Format::Rgb24);
    assert_eq!(
        [(0, 0), (18, 19), (21, 0), (39, 19)].map(|(x, y)| frame.pixels.get_pixel(x, y).0),
        [[0; 3], [0; 3], [255; 3], [255; 3]]
    );
}
