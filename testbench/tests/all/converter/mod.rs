//! The converter without memory, on the miniature raster.

mod boards;
mod full_size;

use crate::MINI;
use lartvio_hdl::{Design, Sink, Source};
use lartvio_host::*;
use lartvio_sim::{Displayed, Fault, Time, MS, US};
use lartvio_testbench::converter::{settings, small, Bench, Seen, BORDER, SMALL_MODE};
use lartvio_testbench::screens::Part;
use std::collections::BTreeSet;

const FIELD: Time = 261 * US;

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

fn locked(design: &Design, ppm: Option<i32>) -> Bench {
    let mut bench = Bench::new(design, |setup| {
        (setup.line_locked, setup.video_ppm) = (ppm.is_none(), [ppm.unwrap_or(0), 0]);
    });
    bench.play();
    bench.locked_frame(20);
    bench
}

#[test]
fn on_a_line_locked_clock_every_field_is_shown_once_and_every_frame_is_the_modes() {
    let frames = locked(&small(Source::Tvp5150), None).follow(40);
    assert!(frames
        .iter()
        .all(|(_, frame)| frame.mode.unwrap().down == SMALL_MODE.down));
}

#[test]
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

/// Gives the fault and how long it lasts.
fn any_fault(random: &mut fastrand::Rng, field: Time) -> (Fault, Time) {
    let time = random.u64(US..3 * field);
    match random.u8(..16) {
        0 => (Fault::DropBytes(random.u32(1..100)), 0),
        1 => (Fault::AddBytes(random.u32(1..100)), 0),
        2 => (Fault::DropLines(random.u32(1..20)), 0),
        3 => (Fault::AddLines(random.u32(1..20)), field),
        4 => (Fault::DropField, field),
        5 => (Fault::RepeatField, 2 * field),
        6 => (Fault::Noise(time), time),
        7 => (Fault::SignalLoss(time), time),
        8 => (Fault::SourceClockStop(time), time),
        9 => (Fault::FlipXy(random.u8(1..)), 0),
        10 => (Fault::EncoderClockStop(time), time),
        11 => (Fault::OtherStandard(2), 6 * field),
        12 => (Fault::Glitch("dec_data", random.u32(1..256)), 0),
        13 => (
            Fault::Glitch(["rx_de", "rx_vsync", "rx_clock"][random.usize(..3)], 1),
            0,
        ),
        14 => (Fault::Unplug(time), time + field),
        _ => (Fault::Glitch(["dec_clock", "clk"][random.usize(..2)], 1), 0),
    }
}

/// `field` is the source's period.
fn soak(design: &Design, field: Time, seed: u64, faults: usize) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut bench = locked(design, Some(random.i32(-5_000..5_000)));
    let is_decoder = design.source_kind().kind().is_decoder();
    let is_possible = |(fault, _): &(Fault, Time)| match fault {
        Fault::Glitch(pin, _) => pin.starts_with("dec_") == is_decoder || *pin == "clk",
        _ => fault.can_happen_to(design),
    };
    let drawn = Vec::from_iter(
        std::iter::repeat_with(|| any_fault(&mut random, field))
            .filter(is_possible)
            .take(faults),
    );
    for (fault, time) in drawn {
        let at = bench.board.now() + random.u64(..2 * field);
        bench.board.inject(at, fault);
        // A decoder is asked for its lock once a millisecond, which is nothing beside a real field.
        let asking = 1_200 * US * Time::from(is_decoder && matches!(fault, Fault::SignalLoss(_)));
        let (right_by, mut due, mut right) = (at + time + asking + 4 * field, None::<Seen>, 0);
        while right < 5 {
            let frame = bench.frame();
            // From the last frame that begins within the four fields.
            if frame.began.unwrap() + field * 11 / 10 > right_by {
                let (seen, what) = (
                    bench.identify(&frame, due),
                    format!("{fault:?}, seed {seed}"),
                );
                assert!(
                    seen.is_some() && (due.is_none() || seen == due),
                    "{seen:?} for {due:?} after {what}"
                );
                assert!(
                    right > 0 || frame.began.unwrap() < right_by,
                    "late after {what}"
                );
                assert!(right < 4 || frame.is_locked, "no lock after {what}");
                (due, right) = (seen.map(Seen::next), right + 1);
            }
        }
    }
}

#[test]
fn after_any_fault_the_picture_is_right_within_four_fields() {
    soak(&small(Source::Saa7113), FIELD, 1, 30);
}

#[test]
#[ignore = "long: make test-all"]
fn soak_of_faults() {
    soak(&small(Source::Tvp5150), FIELD, 2, 100);
    soak(&small(Source::Saa7113), FIELD, 3, 60);
    soak(&bridge(), 512 * US, 4, 100);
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

fn computer_mode() -> VideoMode {
    VideoMode::new(
        25_000_000,
        AxisTiming::new([120, 10, 10, 20], true),
        AxisTiming::new([60, 4, 3, 13], false),
    )
}

fn bridge() -> Design {
    let mut settings = settings(MINI, None);
    (settings.capture.mode, settings.backlight) = (Some(computer_mode()), 100);
    Design::converter(Source::Rgb, Sink::Lvds, settings)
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
