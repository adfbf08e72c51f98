//! Planes, HSV and RGB555 on the board.

use super::television;
use crate::MINI;
use lartvio_host::*;
use lartvio_regmap::{field, offset, Channel};
use lartvio_sim::{Fault, Setup, US};
use lartvio_testbench::{blocks, colour, expect, pattern, processing, Rig};

const PLANAR: [Format; 3] = [Format::Yuv422p, Format::Yuv420p, Format::Nv12];

#[test]
#[ignore = "long: make test-all, make mutants"]
fn hsv_is_within_one_step_of_floating_point_for_every_colour() {
    let mut worst = 0.0_f64;
    colour::for_every_colour(1, &blocks::RGB_TO_HSV, |rgb, hsv| {
        worst = worst.max(processing::hsv_error(rgb, hsv));
        // Hue is found in 64ths of its 30 steps, and then rounded.
        let off = (f64::from(hsv[0]) - lartvio::frame::hsv::from_rgb(rgb)[0]).abs();
        assert!(off.min(180.0 - off) < 0.5 + 30.0 / 128.0, "{rgb:?}");
        assert!(hsv[1] > 0 || hsv[0] == 0 || rgb != [rgb[0]; 3]);
    });
    assert!(worst < 1.0, "{worst}");
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn each_format_is_exact_both_ways_at_once_at_any_width_and_has_its_sums() {
    let mut rig = television();
    rig.play();
    for (n, format) in Format::ALL[Format::Rgb555 as usize..]
        .iter()
        .cycle()
        .take(24)
        .enumerate()
    {
        let size = Size::new(96 - 2 * (n as u32 / 6), [32, 28, 24, 16][n / 6]);
        let mut capture = CaptureFormat::new(MINI)
            .with_format(*format)
            .with_size(size);
        capture.statistics = (size.height >= 24).then(StatisticsOptions::default);
        let shown = format.can_be_shown().then(|| {
            rig.start_display(
                DisplayFormat::new(MINI)
                    .with_format(*format)
                    .with_size(size),
            );
            rig.flip_to(n as u32, 1)
        });
        rig.start_capture(capture, 3);
        rig.board().await_source();
        let numbers = [(); 3].map(|()| {
            let frame = rig.next_frame();
            rig.identify(&frame)
        });
        assert_eq!(numbers[2], numbers[0] + 2, "{format}");
        if let Some(expected) = shown {
            expect::assert_shows(&rig.fresh_shown(), &expected, *format);
            assert_eq!(rig.display_counters().damaged, 0);
            rig.stop_display();
        }
        rig.stop_capture();
    }
}

#[test]
fn a_kept_frame_has_each_line_that_came_in_place_in_every_plane() {
    let mut rig = television();
    for format in PLANAR {
        rig.start_capture(
            CaptureFormat::new(MINI)
                .with_format(format)
                .with_on_damage(OnDamage::Keep),
            1,
        );
        rig.board().await_source();
        rig.play();
        let when = rig.board().now() + 150 * US;
        rig.board().inject(when, Fault::DropLines(3));
        let frame = rig.next_frame();
        assert!(
            frame
                .info
                .damage
                .is_some_and(|damage| damage.intersects(Damage::FIELD)),
            "{:?}",
            frame.info
        );
        let got = lartvio::frame::Frame::from_fields(&frame.bytes, Size::of(MINI), format, true);
        let whole = expect::capture(
            &pattern(Size::of(MINI), 0),
            rig.capture_format(),
            Size::of(MINI),
            FieldOrder::TopFirst,
            rig.features(),
        );
        let whole = lartvio::frame::Frame::from_fields(
            &whole.to_fields(format, true),
            Size::of(MINI),
            format,
            true,
        );
        let rows = |frame: &lartvio::frame::Frame| {
            Vec::from_iter(frame.pixels.chunks(3 * 96).map(<[u8]>::to_vec))
        };
        let (got, whole) = (rows(&got), rows(&whole));
        assert!(
            (1..32).step_by(2).chain([0]).all(|y| got[y] == whole[y]),
            "{format}"
        );
        assert_eq!(got[30], [16, 128, 128].repeat(96), "{format}");
        rig.stop_capture();
    }
}

#[test]
fn a_plane_stops_at_its_own_limit() {
    for plane in 0..3 {
        let mut rig = television();
        let layout = rig
            .set_capture_format(CaptureFormat::new(MINI).with_format(Format::Yuv422p))
            .unwrap();
        let buffer = rig.request_buffer(layout.bytes()).unwrap();
        let start = rig.locate(&buffer, 0).address;
        let limit = start + layout.plane_start(plane + 1) - 100;
        rig.queue(buffer);
        rig.capture_on().unwrap();
        rig.play();
        let patience = rig.patience();
        rig.dequeue_capture(patience).unwrap();
        // The registers still hold that job.
        rig.board().allow_writes(vec![
            Segment {
                address: start,
                bytes: limit - start,
            },
            Segment {
                address: limit + 100,
                bytes: start + layout.bytes() - limit - 100,
            },
        ]);
        rig.board().write(
            Channel::CAPTURE.plus(plane).offset(offset::CHANNEL_LIMIT),
            limit,
        );
        rig.board()
            .write(offset::CAPTURE_COMMAND, field::CAPTURE_QUEUE.mask());
        let frame = rig.frame_time();
        rig.board().run_for(3 * frame);
        let faults = field::FAULTS1.get(rig.board().read(offset::RESULT1));
        assert_eq!(Damage::of(faults), Some(Damage::LIMIT));
    }
}

#[test]
fn the_driver_says_why_it_refuses() {
    let mut rig = television();
    let capture = |format: Format, width: u32, height: u32| {
        CaptureFormat::new(MINI)
            .with_format(format)
            .with_size(Size::new(width, height))
    };
    for (format, words) in [
        (capture(Format::Nv12, 95, 32), "width of a 4:2:0 format"),
        (
            capture(Format::Yuv420p, 96, 30),
            "two fields in 4:2:0 must be a multiple of 4",
        ),
        (capture(Format::Yuv420p, 96, 15), "must be a multiple of 2"),
        (
            capture(Format::Grey, 96, 16).with_statistics(),
            "height of a frame with statistics",
        ),
    ] {
        let why = rig.try_capture_format(format).unwrap_err().to_string();
        assert!(why.contains(words), "{why}");
    }
    for format in [Format::Hsv24, Format::Edges] {
        assert_eq!(
            rig.try_display_format(DisplayFormat::new(MINI).with_format(format)),
            Err(Error::Format(format))
        );
    }
    rig.set_capture_format(capture(Format::Uyvy, 48, 16))
        .unwrap();
    let refusal =
        |rig: &mut Rig, x: u32| rig.keyed_overlay_on(x, 0, [0; 3]).unwrap_err().to_string();
    assert!(refusal(&mut rig, 0).contains("display to be on"));
    rig.start_display(DisplayFormat::new(MINI));
    assert!(refusal(&mut rig, 0).contains("RGB for both"));
    rig.set_capture_format(capture(Format::Rgb565, 48, 16))
        .unwrap();
    assert!(refusal(&mut rig, 50).contains("does not lie inside"));

    let mut plain = Rig::new(Setup::new(MINI));
    assert_eq!(
        plain.try_capture_format(capture(Format::Grey, 96, 32).with_statistics()),
        Err(Error::NotBuilt("statistics"))
    );
    assert_eq!(
        plain.set_adjustment(Adjustment::default()),
        Err(Error::NotBuilt("adjuster"))
    );
    assert!(plain.set_automatic(Automatic::new(true, true)).is_err());
}

#[test]
fn keyed_video_gives_its_buffer_back_and_goes_on_after_a_reset() {
    let mut rig = television();
    let region = rig.bus().region().to_vec();
    rig.board().allow_writes(region);
    let layout = rig.start_display(DisplayFormat::new(MINI).with_format(Format::Uyvy));
    let black = rig.filled(layout, &[128, 16].repeat(96 * 32));
    rig.flip(black).unwrap();
    rig.set_capture_format(CaptureFormat::new(MINI).with_format(Format::Uyvy))
        .unwrap();
    let first_free = |rig: &mut Rig| {
        let buffer = rig.request_buffer(4).unwrap();
        let address = rig.locate(&buffer, 0).address;
        rig.release_buffer(buffer);
        address
    };
    let (free, still) = (first_free(&mut rig), pattern(Size::of(MINI), 5));
    rig.keyed_overlay_on(0, 0, [0; 3]).unwrap();
    let playing = still.clone();
    rig.board().play(Box::new(move || Some(playing.clone())));
    for _ in 0..2 {
        rig.board().await_source();
        rig.wait(3 * MINI.frame_time());
        expect::assert_shows(&rig.fresh_shown(), &still, Format::Uyvy);
        rig.board().inject(0, Fault::WithholdBus(50 * US));
        rig.board().run_for(20 * US);
        rig.board().inject(0, Fault::Reset(US));
        rig.board().run_for(40 * US);
        rig.display_on().unwrap();
        rig.capture_on().unwrap();
    }
    rig.capture_off().unwrap();
    assert_ne!(first_free(&mut rig), free, "the display may still read it");
    rig.fresh_shown();
    assert_eq!(first_free(&mut rig), free);
}
