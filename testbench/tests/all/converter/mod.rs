//! The converter without memory, on the miniature raster.

mod boards;
mod full_size;

use crate::MINI;
use lartvio_hdl::{Design, Sink, Source};
use lartvio_host::*;
use lartvio_sim::{Displayed, Fault, MS, US};
use lartvio_testbench::converter::*;
use lartvio_testbench::screens::Part;
use lartvio_testbench::soak::{self, Tally};
use std::collections::BTreeSet;

fn lengths(frames: &[(Seen, Displayed)]) -> Vec<u32> {
    BTreeSet::from_iter(frames.iter().map(|(_, frame)| frame.rows.unwrap()))
        .into_iter()
        .collect()
}

fn is_border(frame: &Displayed) -> bool {
    frame
        .picture
        .rgb()
        .unwrap()
        .chunks(3)
        .all(|pixel| pixel == BORDER)
}

#[test]
fn on_a_line_locked_clock_every_field_is_shown_once_and_every_frame_is_the_modes() {
    let frames = locked(&small(Source::Tvp5150), None).follow(40);
    assert!(frames
        .iter()
        .all(|(_, frame)| frame.mode.unwrap().down == SMALL_MODE.down));
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn a_source_off_its_rate_loses_no_field_and_only_the_front_porch_moves() {
    for (ppm, rows) in [(5_000, [76, 77]), (200, [76, 77]), (-5_000, [77, 78])] {
        let frames = locked(&small(Source::Tvp5150), Some(ppm)).follow(150);
        assert_eq!(lengths(&frames), rows);
        assert!(frames
            .iter()
            .all(|(_, frame)| frame.mode.unwrap().down.back == SMALL_MODE.down.back));
    }
}

#[test]
fn it_follows_a_console_into_240p_and_back() {
    let mut bench = locked(&small(Source::Saa7113), None);
    for is_progressive in [true, false] {
        bench.camera().progressive = is_progressive;
        (0..4).for_each(|_| _ = bench.frame());
        bench.locked_frame(6);
        let frames = bench.follow(20);
        assert!(frames
            .iter()
            .all(|(seen, _)| (seen.part == Part::Half(0)) == is_progressive));
    }
}

#[test]
fn it_shows_bars_until_its_first_field_and_the_border_when_the_signal_is_gone() {
    for source in [Source::Tvp5150, Source::Adv7180, Source::Saa7113] {
        let mut bench = Bench::new(&small(source), |_| ());
        let card = bench.frame();
        assert!(!bench.pin("source_ready") && !bench.pin("locked"));
        let bars = [
            [191; 3],
            [191, 191, 0],
            [0, 191, 191],
            [0, 191, 0],
            [191, 0, 191],
            [191, 0, 0],
            [0, 0, 191],
            [0; 3],
        ];
        assert!((0..160).all(|x| card.picture.rgb_pixel(x, 30) == bars[x / 20]));
        bench.await_pin("source_ready", 40 * MS);
        // What a decoder makes up meanwhile is not shown.
        assert!((0..20).all(|_| bench.frame().picture == card.picture));

        bench.play();
        bench.locked_frame(20);
        let now = bench.board.now();
        bench.board.inject(now, Fault::SignalLoss(20 * FIELD));
        let frames = [(); 18].map(|()| bench.frame());
        assert!(frames[3..]
            .iter()
            .all(|frame| is_border(frame) && !frame.is_locked));
        assert!(frames.iter().all(|frame| frame.rows == Some(77)));
        bench.locked_frame(20);
        bench.follow(4);
    }
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn it_tries_until_its_chip_answers_at_either_address_and_sets_up_one_that_was_reset() {
    let mut bench = Bench::new(&small(Source::Tvp5150), |_| ());
    bench.board.source.i2c.address = None;
    bench.board.run_for(70 * MS);
    assert!(!bench.pin("source_ready"));
    bench.board.source.i2c.address = Some(0x5D);
    bench.play();
    bench.locked_frame(30);
    // It answers, and is locked, but its data pins are off again.
    bench
        .board
        .source
        .model::<lartvio_sim::video::Decoder>()
        .unwrap()
        .reset();
    bench.board.run_for(2 * MS);
    assert!(!bench.pin("locked"));
    bench.await_pin("locked", 600 * MS);
    bench.locked_frame(3);
    bench.follow(4);
}

#[test]
fn after_any_fault_the_picture_is_right_within_four_fields() {
    soak::converter::run(&small(Source::Saa7113), 1, 30, &mut Tally::default());
}

#[test]
#[ignore = "long: make test-all"]
fn soak_of_faults() {
    let tally = &mut Tally::default();
    soak::converter::run(&small(Source::Tvp5150), 2, 100, tally);
    soak::converter::run(&small(Source::Saa7113), 3, 60, tally);
    soak::converter::run(&bridge(), 4, 100, tally);
    assert_eq!((tally.faults, tally.good), (260, 5 * 260));
}

#[test]
fn after_a_reset_it_starts_again_by_itself() {
    let mut bench = locked(&small(Source::Adv7180), None);
    for wait in [0, 7_130 * US, 7_170 * US] {
        let now = bench.board.now();
        bench.board.inject(now + wait, Fault::Reset(US));
        bench.board.run_for(wait + 10 * US);
    }
    bench.await_pin("locked", 30 * MS);
    bench.locked_frame(3);
    bench.follow(4);
}

#[test]
fn a_computer_reads_the_edid_and_reaches_a_panel_bit_for_bit() {
    let design = bridge();
    assert!(!design.converter_plan().unwrap().enlarges);
    let mut bench = locked(&design, Some(3_000));
    bench.follow(60);
    assert!(bench.board.screen().unwrap().supply().unwrap().levels()[0]);
    let served = bench.board.computer_reads_edid(0, 128).unwrap();
    assert_eq!(served, edid::write(computer_mode()).unwrap());
}

#[test]
fn a_window_of_a_computers_picture_is_made_to_fit_a_smaller_panel() {
    let panel = VideoMode::new(
        9_000_000,
        AxisTiming::new([64, 8, 8, 10], false),
        AxisTiming::new([36, 3, 2, 10], false),
    );
    let mut settings = settings(MINI, Some(panel));
    settings.capture = CaptureFormat::of_mode(computer_mode())
        .with_crop(Rect::new(112, 56, 4, 2))
        .with_size(Size::new(64, 32));
    for ppm in [-5_000, 5_000] {
        locked(
            &Design::converter(Source::Rgb, Sink::Rgb, settings),
            Some(ppm),
        )
        .follow(60);
    }
}

#[test]
fn the_encoder_gets_every_field_in_its_place() {
    let design = Design::converter(Source::Tvp5150, Sink::Adv7171, settings(MINI, None));
    let mut bench = locked(&design, None);
    assert_eq!(lengths(&bench.follow(10)), [49]);
    bench.camera().progressive = true;
    (0..4).for_each(|_| _ = bench.frame());
    bench.locked_frame(4);
    assert_eq!(lengths(&bench.follow(10)), [48]);
    for (ppm, rows) in [(5_000, [48, 49]), (-5_000, [49, 50])] {
        assert_eq!(lengths(&locked(&design, Some(ppm)).follow(60)), rows);
    }
}

#[test]
fn what_needs_memory_is_refused_with_the_reason() {
    let in_mode = |name: &str| settings(Standard::Pal, VideoMode::named(name));
    let mut zoomed = in_mode("720p50");
    (zoomed.capture.crop, zoomed.display.aspect) =
        (Some(Rect::new(720, 288, 0, 144)), Some((2, 3)));
    for (source, sink, settings, reason) in [
        (
            Source::Tvp5150,
            Sink::Ssd1963,
            in_mode("800x480"),
            "in its own time",
        ),
        (
            Source::Axis,
            Sink::Dvi,
            in_mode("720p50"),
            "the source's time",
        ),
        (
            Source::Ov7670,
            Sink::Adv7171,
            in_mode("none"),
            "a television's own lines",
        ),
        (
            Source::Tvp5150,
            Sink::Dvi,
            zoomed,
            "lines would have to wait",
        ),
        (
            Source::Tvp5150,
            Sink::Adv7171,
            zoomed,
            "only the whole picture",
        ),
    ] {
        let cause = Design::converter(source, sink, settings)
            .emit("lartvio")
            .unwrap_err()
            .cause;
        assert!(
            cause.contains(reason) && cause.contains("; set "),
            "{cause}"
        );
    }
}
