//! The source and sink slots, with the bench parts: wide rasters, full rate, and sinks that wait.

mod bench;

use bench::{assert_shows, Bench, SMALL};
use fastrand::Rng;
use lartvio_hdl::Design;
use lartvio_host::*;
use lartvio_sim::{Fault, US};
use lartvio_testbench::bench_parts::{self as parts, BenchSignal, Pixels, PIXEL_HZ};
use lartvio_testbench::{expect, Rig};
use std::time::Duration;

/// Captures a frame, and shows that same buffer.
fn through_memory(design: &Design, hz: u32, size: Size, format: Format) {
    let mut bench = Bench::new(design, hz, 1);
    bench.rig.scatter = design.page_tables.then(|| Rng::with_seed(1));
    let expected = bench.start_capture(bench.capture_format(size).with_format(format), 1);
    let (frame, buffer) = bench.take();
    assert_eq!(frame.info.damage, None);
    expect::assert_holds(&frame.bytes, &expected, format);
    bench.rig.stop_capture();
    bench.rig.sleep_capture().unwrap();

    let display = bench.display_format(size).with_format(format);
    bench.rig.set_display_format(display).unwrap();
    bench.rig.flip(buffer).unwrap();
    bench.start_display(display);
    // The sink begins its first frame before the job is there.
    bench.next_shown();
    let shown = bench.next_shown();
    assert_shows(&shown, &bench.expected(&frame.bytes, display, (0, 0)), size);
    assert_eq!(bench.rig.display_counters().damaged, 0);
}

#[test]
#[ignore = "long: make test-all"]
fn a_1920x1080_frame_goes_through_memory_exactly_at_a_pixel_a_clock() {
    // Memory and sink both hold RGB, so the screen must equal the buffer bit for bit.
    through_memory(
        &parts::high_definition(),
        PIXEL_HZ,
        Size::new(1920, 1080),
        Format::Rgb24,
    );
}

#[test]
#[ignore = "long: make test-all"]
fn the_largest_raster_goes_through_memory_in_the_widest_format_and_in_two_fields() {
    let largest = Size::new(2048, 2048);
    through_memory(
        &parts::high_definition(),
        60_000_000,
        largest,
        Format::Xbgr32,
    );
    through_memory(&parts::waiting(), 50_000_000, largest, Format::Uyvy);
}

fn capture_at_random(design: &Design, hz: u32, rounds: usize) {
    let mut bench = Bench::new(design, hz, 2);
    for (round, format) in bench.formats().into_iter().cycle().take(rounds).enumerate() {
        // Every third raster needs the high bits across, and every seventh those down.
        let whole = match round {
            _ if round % 3 == 2 => Size::new(2048, 6),
            _ if round % 7 == 6 => Size::new(8, 1100),
            _ => SMALL,
        };
        let mut capture = bench.capture_format(whole).with_format(format);
        if round >= 3 {
            let width = 4 * bench.random.u32(1..=whole.width / 4);
            let height = bench.random.u32(1..=whole.height);
            let [x, y] = [whole.width - width, whole.height - height]
                .map(|room| bench.random.u32(..=room) & !1);
            let least = Size::new(width.div_ceil(8), height.div_ceil(8));
            let size = bench.size_within(least, Size::new(width, height), format);
            capture = capture
                .with_crop(Rect::new(width, height, x, y))
                .with_size(size);
        }
        let expected = bench.start_capture(capture, 1);
        let (frame, buffer) = bench.take();
        assert_eq!(frame.info.damage, None, "{capture:?}");
        println!("{capture:?}");
        expect::assert_holds(&frame.bytes, &expected, format);
        bench.rig.release_buffer(buffer);
        bench.rig.stop_capture();
        bench
            .rig
            .board()
            .source
            .model::<BenchSignal>()
            .unwrap()
            .send(SMALL, Vec::new());
    }
}

fn display_at_random(design: &Design, hz: u32, rounds: usize) {
    let mut bench = Bench::new(design, hz, 3);
    let Size { width, height } = bench.rig.features().display_side.largest();
    for (round, format) in bench.formats().into_iter().cycle().take(rounds).enumerate() {
        let raster = match round {
            _ if round % 3 == 2 => Size::new(width & !u32::from(format.is_paired()), 4),
            _ if round % 8 == 7 => Size::new(4, height.min(1100) & !1),
            _ => SMALL,
        };
        let size = bench.size_within(Size::new(2, 1), raster, format);
        let size = if round % 5 == 0 { raster } else { size };
        let mut display = bench
            .display_format(raster)
            .with_format(format)
            .with_size(size);
        display.virtual_size = Some(Size::new(size.width + 6, size.height + 2));
        display.border = Colour::from_rgb(bench.random.u8(..), 90, bench.random.u8(..));
        let pan = (
            bench.random.u32(..4) << u32::from(format.is_paired()),
            bench.random.u32(..3),
        );
        println!("{display:?} {pan:?}");
        bench.start_display(display);
        bench.screen().pauses = [0, 30, 200, 0][round % 4];
        let (buffer, bytes) = bench.rig.painted(round as u32);
        bench.rig.pan(pan.0, pan.1).unwrap();
        bench.rig.flip(buffer).unwrap();
        bench.next_shown();
        assert_shows(
            &bench.fresh_shown(),
            &bench.expected(&bytes, display, pan),
            raster,
        );
        assert_eq!(bench.rig.display_counters().damaged, 0);
        bench.stop_display();
    }
}

/// After each fault, no wrong frame passes as good on either side, and clean ones follow.
fn survive_faults(design: &Design, hz: u32, rounds: u64) {
    let mut bench = Bench::new(design, hz, 4);
    let Features {
        source,
        sink_can_wait,
        ..
    } = bench.rig.features();
    let capture =
        (source == SourceKind::Own).then(|| bench.capture_format(SMALL).with_format(Format::Uyvy));
    let source_frame = capture.map(|format| bench.start_capture(format, 3));
    let display = bench.display_format(SMALL);
    bench.start_display(display);
    let (buffer, bytes) = bench.rig.painted(1);
    bench.rig.flip(buffer).unwrap();
    let (picture, tolerance) = bench.expected(&bytes, display, (0, 0));
    let is_wrong = |shown: &Pixels| {
        expect::wrong_groups(shown.as_flattened(), picture.as_flattened(), 3, tolerance) > 0
    };
    bench.fresh_shown();
    let (mut wrong, mut damaged) = (0, 0);
    for round in 0..rounds {
        let (delay, time) = (
            bench.random.u64(..200 * US),
            bench.random.u64(20 * US..300 * US),
        );
        let faults = [
            Fault::WithholdBus(time),
            Fault::DropBytes(bench.random.u32(1..9)),
            Fault::EncoderClockStop(time),
            Fault::AddBytes(bench.random.u32(1..9)),
            Fault::SourceClockStop(time),
            Fault::DropLines(1),
            Fault::SlaveError,
            Fault::Glitch(
                ["in_enable", "out_pause"][usize::from(capture.is_none())],
                1,
            ),
        ];
        let (fault, counted_before) = (
            faults[round as usize % faults.len()],
            bench.rig.display_counters().damaged,
        );
        let board = bench.rig.board();
        let over = board.now() + delay + time;
        board.inject(board.now() + delay, fault);
        let mut clean = 0;
        while clean < 3 {
            clean += u32::from(bench.rig.board().now() > over);
            if let Some(expected) = &source_frame {
                let frame = bench.rig.next_frame();
                match frame.info.damage {
                    None => expect::assert_holds(&frame.bytes, expected, Format::Uyvy),
                    Some(_) => damaged += 1,
                }
                assert!(clean < 3 || frame.info.damage.is_none(), "{fault:?}");
            } else {
                bench.rig.wait(Duration::from_micros(50));
            }
            wrong += bench.screen().frames.drain(..).filter(is_wrong).count() as u32;
        }
        wrong += u32::from(is_wrong(&bench.next_shown()));
        assert!(!is_wrong(&bench.next_shown()), "{fault:?}");
        let counted = bench.rig.display_counters().damaged;
        assert!(wrong <= counted, "{fault:?}");
        assert!(
            !sink_can_wait || fault == Fault::SlaveError || counted == counted_before,
            "{fault:?}"
        );
    }
    assert!(capture.is_none() || damaged >= rounds / 4, "{damaged}");
    assert!(sink_can_wait || wrong > 0);
}

#[test]
#[ignore = "long: make test-all"]
fn at_full_rate_every_format_is_captured_through_any_window_and_scale() {
    capture_at_random(&parts::high_definition(), 60_000_000, 42);
}

#[test]
#[ignore = "long: make test-all"]
fn a_progressive_rgb_sink_is_given_every_format_with_border_and_panning() {
    display_at_random(&parts::high_definition(), 60_000_000, 42);
}

#[test]
#[ignore = "long: make test-all"]
fn the_wide_path_keeps_the_promise_under_faults() {
    survive_faults(&parts::high_definition(), 60_000_000, 32);
}

#[test]
fn two_wide_fields_pass_a_chain_of_stages_in_its_order() {
    capture_at_random(&parts::waiting(), 27_000_000, 28);
}

#[test]
fn an_interlaced_sink_that_waits_misses_no_pixel_though_it_outruns_memory() {
    display_at_random(&parts::waiting(), 150_000_000, 28);
    survive_faults(&parts::waiting(), 27_000_000, 16);
}

#[test]
#[ignore = "long: make test-all"]
fn a_narrow_half_rate_sink_that_waits_misses_no_pixel_on_any_clock() {
    for hz in [5_000_000, PIXEL_HZ, 400_000_000] {
        display_at_random(&parts::display_only(), hz, 21);
    }
    survive_faults(&parts::display_only(), PIXEL_HZ, 200);
}

#[test]
#[ignore = "long: make test-all"]
fn a_longer_soak_of_the_wide_designs() {
    survive_faults(&parts::high_definition(), 60_000_000, 400);
    survive_faults(&parts::waiting(), 27_000_000, 200);
}

#[test]
fn a_sink_that_waits_goes_on_without_a_job() {
    let mut bench = Bench::new(&parts::waiting(), PIXEL_HZ, 5);
    let mut display = bench.display_format(SMALL);
    display.border = Colour::from_rgb(200, 10, 60);
    let Colour { y, cb, cr } = display.border;
    bench.start_display(display);
    bench.next_shown();
    assert!(bench
        .fresh_shown()
        .iter()
        .all(|pixel| *pixel == [y, cb, cr]));
    let (buffer, _) = bench.rig.painted(1);
    bench.rig.flip(buffer).unwrap();
    bench.next_shown();
    assert!(bench
        .fresh_shown()
        .iter()
        .all(|pixel| *pixel != [y, cb, cr]));
    bench.rig.board().run_for(7 * US);
    bench.rig.stop_display();
    assert!(bench
        .fresh_shown()
        .iter()
        .all(|pixel| *pixel == [y, cb, cr]));
}

#[test]
fn the_driver_knows_what_each_side_holds_and_refuses_the_rest() {
    let mut bench = Bench::new(&parts::waiting(), PIXEL_HZ, 6);
    let (features, side) = (bench.rig.features(), |side: Side| {
        [side.interlaced, side.wide, side.full_rate]
    });
    assert_eq!(
        (features.source, features.sink, features.stages),
        (SourceKind::Own, Some(SinkKind::Own), 3)
    );
    assert_eq!(
        [features.capture_side, features.display_side].map(side),
        [[true; 3]; 2]
    );
    assert!(features.sink_can_wait && !features.sink_takes_rgb);
    let (too_wide, odd) = (Size::new(2052, 8), Size::new(8, 7));
    let capture = |format| bench.rig.try_capture_format(format).unwrap_err();
    assert_eq!(
        capture(CaptureFormat::new(Standard::Pal)),
        Error::OwnRasterNeeded
    );
    assert!(matches!(
        capture(bench.capture_format(too_wide)),
        Error::Size { .. }
    ));
    assert!(matches!(
        capture(bench.capture_format(odd)),
        Error::Multiple { .. }
    ));
    assert!(matches!(
        capture(bench.capture_format(Size::new(1920, 1080))),
        Error::Bandwidth { .. }
    ));
    let display = bench.display_format(too_wide);
    assert!(matches!(
        bench.rig.set_display_format(display),
        Err(Error::Size { .. })
    ));

    let lart = Rig::miniature();
    assert_eq!(lart.features().sink, Some(SinkKind::Adv7171));
    assert_eq!(side(lart.features().display_side), [true, false, false]);
    assert!(matches!(
        lart.try_capture_format(bench.capture_format(SMALL)),
        Err(Error::NotBuilt(_))
    ));
    assert!(matches!(
        lart.try_display_format(bench.display_format(SMALL)),
        Err(Error::NotBuilt(_))
    ));
}
