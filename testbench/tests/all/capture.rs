//! Capture through the whole board, on the miniature raster.

use crate::MINI;
use lartvio_hdl::Design;
use lartvio_host::chips::{Controls, Input};
use lartvio_host::*;
use lartvio_sim::lart::PadDelays;
use lartvio_sim::video::Picture;
use lartvio_sim::Setup;
use lartvio_testbench::{expect, pattern, soak, Rig};
use std::time::Duration;

fn capture_one(rig: &mut Rig, format: CaptureFormat) -> lartvio_testbench::Captured {
    rig.start_capture(format, 2);
    rig.play();
    let frame = rig.next_frame();
    assert_eq!(rig.identify(&frame), 0, "{format:?}");
    rig.stop_capture();
    frame
}

#[test]
fn every_format_holds_the_picture() {
    let mut rig = Rig::miniature();
    for format in &Design::lart().formats {
        let frame = capture_one(&mut rig, CaptureFormat::new(MINI).with_format(*format));
        assert_eq!(frame.info.order, FieldOrder::TopFirst);
        if *format == Format::Uyvy {
            assert_eq!(frame.bytes, pattern(Size::of(MINI), 0).uyvy);
        }
    }
}

#[test]
fn random_crops_and_scales_are_exact() {
    let (mut rig, mut random) = (Rig::miniature(), fastrand::Rng::with_seed(3));
    for _ in 0..40 {
        capture_one(
            &mut rig,
            soak::capture_format(&mut random, &Design::lart().formats),
        );
    }
    capture_one(
        &mut rig,
        CaptureFormat::new(MINI).with_size(Size::new(12, 4)),
    );
    capture_one(
        &mut rig,
        CaptureFormat::new(MINI).with_crop(Rect::new(4, 2, 92, 30)),
    );
}

/// Every height that a crop of `rows` can be given, with the rows that then come from a picture
/// whose rows are numbered.
fn assert_rows_lie_inside(rig: &mut Rig, rows: u32, heights: std::ops::RangeInclusive<u32>) {
    let numbered = Picture::from_fn(96, 32, |_, y| [16.0 + y as f64, 128.0, 128.0]);
    let top = (32 - rows) / 4 * 2;
    for (height, fields) in heights.flat_map(|h| [(h, Fields::Woven), (h, Fields::Alternate)]) {
        let format = CaptureFormat::new(MINI)
            .with_format(Format::Grey)
            .with_fields(fields)
            .with_crop(Rect::new(4, rows, 0, top))
            .with_size(Size::new(4, height));
        if rig.try_capture_format(format).is_err() {
            assert!(
                fields == Fields::Alternate || 8 * height < rows,
                "{format:?}"
            );
            continue;
        }
        rig.start_capture(format, 2);
        rig.board().show(numbered.clone());
        for _ in 0..1 + u32::from(fields == Fields::Alternate) {
            let frame = rig.next_frame();
            let taken: Vec<_> = frame
                .bytes
                .chunks(4)
                .map(|row| u32::from(row[0]) - 16)
                .collect();
            assert!(
                frame.info.damage.is_none()
                    && taken.iter().all(|row| (top..top + rows).contains(row))
                    && taken.is_sorted_by(|a, b| a < b),
                "{rows} rows from {top}, {fields:?}: {taken:?}"
            );
        }
        rig.stop_capture();
    }
}

#[test]
fn a_scaled_crop_takes_no_row_from_outside() {
    let mut rig = Rig::miniature();
    for (rows, heights) in [
        (9, 2..=9),
        (13, 10..=10),
        (21, 14..=14),
        (1, 1..=1),
        (3, 1..=3),
    ] {
        assert_rows_lie_inside(&mut rig, rows, heights);
    }
}

#[test]
#[ignore = "long: make test-all"]
fn no_crop_at_any_height_takes_a_row_from_outside() {
    let mut rig = Rig::without_wave(Setup::new(MINI));
    (1..=32).for_each(|rows| assert_rows_lie_inside(&mut rig, rows, 1..=rows));
}

#[test]
fn half_size_is_the_mean_of_neighbours_from_one_field() {
    for design in ["lart", "lart-mini"] {
        let mut rig = Rig::new(Setup::of(design, MINI).unwrap());
        let frame = capture_one(
            &mut rig,
            CaptureFormat::new(MINI)
                .with_format(Format::Uyvy)
                .with_size(Size::new(48, 16)),
        );
        let (source, half) = (
            pattern(Size::of(MINI), 0),
            Picture::new(48, 16, frame.bytes),
        );
        assert_eq!(frame.info.order, FieldOrder::Top);
        for (x, y) in (0..48).flat_map(|x| (0..16).map(move |y| (x, y))) {
            let mean = |c: usize, a: usize, b: usize| {
                (u32::from(source.pixel(a, 2 * y)[c]) + u32::from(source.pixel(b, 2 * y)[c]))
                    .div_ceil(2) as u8
            };
            assert_eq!(
                half.pixel(x, y),
                [
                    mean(0, 2 * x, 2 * x + 1),
                    mean(1, x / 2 * 4, x / 2 * 4 + 2),
                    mean(2, x / 2 * 4, x / 2 * 4 + 2)
                ]
            );
        }
        capture_one(&mut rig, CaptureFormat::new(MINI));
    }
}

#[test]
fn fields_come_one_by_one_with_their_order_and_time() {
    let mut rig = Rig::miniature();
    rig.start_capture(CaptureFormat::new(MINI).with_fields(Fields::Alternate), 3);
    rig.play();
    let fields: Vec<_> = (0..6).map(|_| rig.next_frame()).collect();
    for (n, field) in (0..).zip(&fields) {
        assert_eq!((field.info.sequence, rig.identify(field)), (n, n / 2));
        assert_eq!(
            field.info.order,
            [FieldOrder::Top, FieldOrder::Bottom][n as usize % 2]
        );
    }
    let two_frames = fields[4].info.timestamp - fields[0].info.timestamp;
    assert!(two_frames.abs_diff(2 * MINI.frame_time()) < Duration::from_micros(10));
}

#[test]
fn bursts_keep_the_dram_rules_at_every_pad_corner_and_both_clocks() {
    // Each of the five groups alone early and alone late, and all together.
    for corner in [0, 31, 1, 2, 4, 8, 16, 30, 29, 27, 23, 15] {
        for hz in [110_592_000, 55_296_000] {
            let mut setup = Setup::new(MINI);
            (setup.pads, setup.bus_hz, setup.grant_delay) =
                (PadDelays::corner(corner), hz, [0, 40_000]);
            let mut rig = Rig::without_wave(setup);
            rig.start_display(DisplayFormat::new(MINI));
            let expected = rig.flip_to(7, 1);
            capture_one(&mut rig, CaptureFormat::new(MINI));
            expect::assert_shows(&rig.next_shown(), &expected, Format::Rgb24);
        }
    }
}

#[test]
fn buffers_work_in_all_four_chunks_and_across_every_address_bit() {
    let mut rig = Rig::miniature();
    let layout = rig.start_capture(CaptureFormat::new(MINI), 0);
    rig.play();
    for address in [
        0xC01F_F004,
        0xC03F_EEEC,
        0xC080_0000 - layout.bytes(),
        0xC100_0000,
        0xC855_5554,
        0xC96A_AAA8,
    ] {
        rig.queue(unsafe {
            Buffer::from_segment(Segment {
                address,
                bytes: layout.bytes(),
            })
        });
        let (frame, _) = rig.take();
        rig.identify(&frame);
    }
}

#[test]
fn picture_controls_change_while_streaming() {
    let mut rig = Rig::miniature();
    rig.start_capture(CaptureFormat::new(MINI).with_format(Format::Uyvy), 2);
    rig.board().show(Picture::filled(96, 32, [100, 148, 118]));
    let nominal = Controls::default();
    // Appendix C.2 of Schwanz (2002), and the way back.
    for (controls, expected) in [
        (
            Controls {
                brightness: 255,
                ..nominal
            },
            [227, 148, 118],
        ),
        (
            Controls {
                brightness: 0,
                ..nominal
            },
            [1, 148, 118],
        ),
        (
            Controls {
                contrast: 0,
                ..nominal
            },
            [128, 148, 118],
        ),
        (
            Controls {
                contrast: 128,
                ..nominal
            },
            [78, 148, 118],
        ),
        (Controls { hue: 64, ..nominal }, [100, 138, 148]),
        (
            Controls {
                saturation: 0,
                ..nominal
            },
            [100, 128, 128],
        ),
        (nominal, [100, 148, 118]),
    ] {
        rig.set_controls(controls).unwrap();
        let settled = rig.now();
        let frame = std::iter::repeat_with(|| rig.next_frame())
            .find(|frame| frame.info.timestamp > settled)
            .unwrap();
        rig.assert_is(&frame, &Picture::filled(96, 32, expected));
    }
    assert_eq!(rig.capture_counters().damaged, 0);
}

#[test]
fn only_the_input_with_the_camera_has_a_signal() {
    let mut rig = Rig::miniature();
    rig.set_lock_limit(Duration::from_millis(3));
    rig.start_capture(CaptureFormat::new(MINI), 2);
    for plugged in 0..4 {
        rig.camera().input = plugged;
        rig.play();
        for (number, input) in (0..).zip(Input::ALL) {
            rig.set_input(input).unwrap();
            assert_eq!(rig.detect_signal().unwrap().is_some(), number == plugged);
        }
        rig.set_input(Input::ALL[usize::from(plugged)]).unwrap();
        let frame = (0..4).map(|_| rig.next_frame()).last().unwrap();
        rig.identify(&frame);
    }
}

#[test]
fn read_frame_keeps_up_and_passes_over_stale_frames() {
    let mut rig = Rig::miniature();
    rig.board().allow_writes(vec![Segment {
        address: 0xC010_0000,
        bytes: 0x4000,
    }]);
    rig.set_capture_format(CaptureFormat::new(MINI).with_format(Format::Uyvy))
        .unwrap();
    rig.wake_capture().unwrap();
    rig.play();
    let (mut out, patience) = (vec![0; 96 * 32 * 2], rig.patience());
    for number in 0..3 {
        assert_eq!(rig.read_frame(&mut out, patience).unwrap().sequence, number);
        assert_eq!(out, pattern(Size::of(MINI), number).uyvy);
    }
    let frame = rig.frame_time();
    rig.board().run_for(5 * frame + frame / 2);
    assert_eq!(rig.read_frame(&mut out, patience).unwrap().sequence, 9);
    assert_eq!(out, pattern(Size::of(MINI), 9).uyvy);
    assert_eq!(
        rig.read_frame(&mut out[1..], patience),
        Err(Error::BufferTooSmall {
            has: 6143,
            needed: 6144
        })
    );
}

#[test]
fn overlay_writes_only_its_window_of_the_buffer_on_show() {
    let mut rig = Rig::miniature();
    let format = DisplayFormat::new(MINI).with_format(Format::Uyvy);
    rig.start_display(format);
    let (buffer, mut bytes) = rig.painted(99);
    let segments = rig.segments(&buffer);
    rig.flip(buffer).unwrap();
    rig.fresh_shown();
    rig.board().allow_writes(segments);
    let window = CaptureFormat::new(MINI)
        .with_format(Format::Uyvy)
        .with_crop(Rect::new(40, 20, 8, 2));
    rig.set_capture_format(window).unwrap();
    assert!(matches!(rig.overlay_on(60, 5), Err(Error::Outside { .. })));
    rig.overlay_on(50, 5).unwrap();
    let source = pattern(Size::of(MINI), 1);
    rig.board().show(source.clone());
    let (other, _) = rig.painted(1);
    assert!(matches!(
        rig.flip(other).unwrap_err().error,
        Error::Overlay(_)
    ));
    for y in 0..20 {
        bytes[192 * (5 + y) + 100..][..80].copy_from_slice(&source.line(2 + y)[16..96]);
    }
    rig.fresh_shown();
    assert_eq!(rig.fresh_shown().uyvy, bytes);
    assert!(rig.capture_counters().processed >= 3 && rig.capture_counters().lost == 0);
}
