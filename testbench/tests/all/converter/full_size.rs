//! The converter with real standards and modes.

use super::{is_border, lengths, locked};
use lartvio_hdl::{Design, Sink, Source};
use lartvio_host::*;
use lartvio_sim::hdmi::Sound;
use lartvio_sim::video::{Analogue, Lines, Picture};
use lartvio_sim::{Displayed, Fault, Time, MS, US};
use lartvio_testbench::converter::{settings, Bench, Seen};

fn design(source: Source, sink: Sink, standard: Standard, mode: &str) -> Design {
    let mut settings = settings(standard, VideoMode::named(mode));
    settings.display.range = if sink == Sink::Hdmi {
        RgbRange::Full
    } else {
        RgbRange::Auto
    };
    Design::converter(source, sink, settings)
}

fn most_delay(frames: &[(Seen, Displayed)]) -> Time {
    frames
        .iter()
        .map(|(_, frame)| frame.line_delay.unwrap()[1])
        .max()
        .unwrap()
}

/// For a mode of twice the source's lines. By the camera's own count: from line 23's first pixel to the first row.
fn assert_delay_is_from_the_pins(bench: &mut Bench) {
    while bench.camera().position().1 == 23 {
        bench.board.run_for(US);
    }
    while bench.camera().position().1 != 23 {
        bench.board.run_for(US);
    }
    let first_pixel = bench.board.now() + 10 * US;
    let frame = (0..3)
        .map(|_| bench.frame())
        .find(|frame| frame.began.unwrap() > first_pixel)
        .unwrap();
    let (seen, told) = (
        frame.began.unwrap() - first_pixel,
        frame.line_delay.unwrap()[1],
    );
    assert!(seen.abs_diff(told) < 2 * US, "{seen} {told}");
}

/// From the next frame on. The first of the new size is asked for as the last of the old begins.
fn change_to(bench: &mut Bench, standard: Standard) {
    bench.camera().lines = Lines::of(standard);
    bench.standard.set(standard);
}

#[test]
#[ignore = "long: make test-all"]
fn a_tape_reaches_a_television_with_its_sound_in_a_millisecond_at_either_rate() {
    let mut bench = locked(
        &design(Source::Tvp5150, Sink::Hdmi, Standard::Pal, "720p50"),
        None,
    );
    let (now, sent) = (
        bench.board.now(),
        Vec::from_iter((1..=6_000).map(|n| [n << 8, -n << 8])),
    );
    let adc = &mut bench.board.hdmi().unwrap().adc;
    adc.samples.extend(&sent);
    adc.start(now, Sound::new(48_000, 16));
    let frames = bench.follow(4);
    assert_eq!(lengths(&frames), [750]);
    assert!(
        (1_000 * US..1_200 * US).contains(&most_delay(&frames)),
        "{}",
        most_delay(&frames)
    );
    let heard = bench.board.hdmi().unwrap().heard().samples.clone();
    assert!(heard.len() > 2_000 && sent.windows(heard.len()).any(|part| part == heard));

    change_to(&mut bench, Standard::Ntsc);
    let is_new = |frame: &Displayed| frame.mode.unwrap().across.total() == 1_650;
    (0..8).map(|_| bench.frame()).find(is_new).expect("720p60");
    bench.locked_frame(6);
    let frames = bench.follow(5);
    assert_eq!(
        (
            lengths(&frames),
            bench.board.hdmi().unwrap().avi().unwrap().vic
        ),
        (vec![750, 751], 4)
    );
    assert!(most_delay(&frames) < 1_200 * US);

    bench.camera().progressive = true;
    (0..4).for_each(|_| _ = bench.frame());
    bench.locked_frame(5);
    assert!(lengths(&bench.follow(4))
        .iter()
        .all(|rows| (749..=750).contains(rows)));
}

#[test]
#[ignore = "long: make test-all"]
fn at_half_a_percent_off_its_rate_no_field_is_lost() {
    let [hd, sd] = [
        (Source::Tvp5150, Sink::Hdmi, "720p50"),
        (Source::Adv7180, Sink::Dvi, "576p50"),
    ]
    .map(|(source, sink, mode)| design(source, sink, Standard::Pal, mode));
    for (design, ppm, rows) in [
        (&hd, 5_000, [746, 747]),
        (&sd, 5_000, [621, 622]),
        (&sd, -5_000, [628, 629]),
    ] {
        assert!(lengths(&locked(design, Some(ppm)).follow(4))
            .iter()
            .all(|length| rows.contains(length)));
    }
}

#[test]
#[ignore = "long: make test-all"]
fn at_576p_and_480p_a_line_is_under_five_lines_late_at_the_pins() {
    let mut bench = Bench::new(
        &design(Source::Adv7180, Sink::Dvi, Standard::Pal, "576p50"),
        |_| (),
    );
    bench.play();
    for (standard, line, rows) in [
        (Standard::Pal, 64_000_000, 625),
        (Standard::Ntsc, 63_555_556, 525),
    ] {
        change_to(&mut bench, standard);
        (0..16)
            .map(|_| bench.frame())
            .find(|frame| frame.is_locked && frame.rows == Some(rows))
            .expect("a lock");
        let frames = bench.follow(2);
        assert_eq!(lengths(&frames), [rows]);
        assert!(most_delay(&frames) < 5 * line, "{}", most_delay(&frames));

        assert_delay_is_from_the_pins(&mut bench);
    }
    bench.camera().progressive = true;
    (0..4).for_each(|_| _ = bench.frame());
    bench.locked_frame(5);
    let frames = bench.follow(2);
    assert!(
        lengths(&frames) == [524] && most_delay(&frames) < 4_700 * 63_556,
        "{}",
        most_delay(&frames)
    );
}

#[test]
#[ignore = "long: make test-all"]
fn at_1080p_it_is_as_prompt() {
    let frames = locked(
        &design(Source::Saa7113, Sink::Dvi, Standard::Pal, "1080p50"),
        None,
    )
    .follow(2);
    assert!(
        lengths(&frames) == [1_125] && most_delay(&frames) < 1_200 * US,
        "{}",
        most_delay(&frames)
    );
}

#[test]
#[ignore = "long: make test-all"]
fn the_encoder_gets_bt656_as_the_decoder_sent_it_in_both_standards() {
    let mut bench = locked(
        &design(Source::Tvp5150, Sink::Adv7171, Standard::Pal, "none"),
        None,
    );
    for standard in [Standard::Pal, Standard::Ntsc] {
        change_to(&mut bench, standard);
        let lines = Lines::of(standard);
        (0..10)
            .map(|_| bench.frame())
            .find(|frame| frame.is_locked && frame.rows == Some(lines.count as u32))
            .expect("a lock");
        let (_, frame) = bench.follow(1).remove(0);
        let codes = Vec::from_iter(frame.recording.chunks(lines.bytes).map(|line| line[3]));
        let standard = Vec::from_iter(
            (1..=lines.count)
                .chain(1..=lines.count)
                .map(|line| lines.code(line, true)[3]),
        );
        assert!(standard.windows(lines.count).any(|one| one == codes));
        assert!(frame.line_delay.unwrap()[1] < 3 * 64 * US);
    }
}

#[test]
#[ignore = "long: make test-all"]
fn a_camera_fills_a_panel() {
    let panel = VideoMode::new(
        15_000_000,
        AxisTiming::new([800, 40, 48, 62], false),
        AxisTiming::new([480, 13, 3, 29], false),
    );
    let mut bench = Bench::new(
        &Design::converter(
            Source::Ov7670,
            Sink::Rgb,
            settings(Standard::Pal, Some(panel)),
        ),
        |_| (),
    );
    bench.play();
    bench.locked_frame(8);
    bench.follow(2);
}

#[test]
#[ignore = "long: make test-all"]
fn a_tapes_head_switch_and_flutter_cost_the_colour_decoder_no_field_and_a_panel_follows_its_rate() {
    let mut bench = Bench::new(
        &design(
            Source::CompositeColour,
            Sink::Lvds,
            Standard::Pal,
            "800x480",
        ),
        |_| (),
    );
    let tape = &mut bench.board.source.model::<Analogue>().unwrap().signal;
    tape.steady_colour = true;
    (
        tape.impairments.head_switch,
        tape.impairments.flutter,
        tape.impairments.speed,
    ) = (4.0, 0.000_5, 1.002);
    bench.await_pin("source_ready", 10 * MS);
    // Each frame is another grey, above a red half.
    let (mut number, standard) = (0, bench.standard.clone());
    bench.board.play(Box::new(move || {
        number += 1;
        let height = Size::of(standard.get()).height as usize;
        Some(Picture::from_fn(720, height, |_, y| match y < height / 2 {
            true => [40.0 + f64::from(number % 8) * 20.0, 128.0, 128.0],
            false => [81.0, 100.0, 200.0],
        }))
    }));
    for standard in [Standard::Pal, Standard::Ntsc] {
        change_to(&mut bench, standard);
        let hz = |frame: &Displayed| frame.mode.unwrap().millihertz() as f64 / 1e3;
        let rate = 2.0 / standard.frame_time().as_secs_f64();
        (0..30)
            .map(|_| bench.frame())
            .find(|frame| frame.is_locked && (hz(frame) - rate).abs() < 1.0)
            .expect("a lock");
        let frames = [(); 8].map(|()| bench.frame());
        assert!(frames
            .iter()
            .all(|frame| frame.is_locked && !is_border(frame)));
        let step = |frame: &Displayed| {
            ((f64::from(frame.picture.pixel(400, 100)[0]) - 40.0) / 20.0).round() as i32
        };
        let steps = frames.each_ref().map(step);
        assert!(
            steps
                .windows(3)
                .all(|three| (three[2] - three[0]).rem_euclid(8) == 1),
            "{steps:?}"
        );
        let [r, g, _] = frames[7].picture.rgb_pixel(400, 440);
        assert!(r > 150 && g < 60, "{r} {g} in {standard}");
    }
}

#[test]
#[ignore = "long: make test-all"]
fn a_bare_adcs_picture_is_right_again_within_four_fields() {
    let mut bench = Bench::new(
        &design(Source::Composite, Sink::Dvi, Standard::Ntsc, "480p60"),
        |_| (),
    );
    bench.await_pin("source_ready", 10 * MS);
    let wave = |x: usize, y: usize| {
        [
            125.0 + 70.0 * (x as f64 / 20.0 + y as f64 / 5.0).sin(),
            128.0,
            128.0,
        ]
    };
    bench.board.show(Picture::from_fn(720, 480, wave));
    bench.locked_frame(10);
    // The picture's edges are too steep to compare.
    let is_right = |frame: &Displayed| {
        let places = (8..712)
            .step_by(7)
            .flat_map(|x| (4..476).map(move |y| (x, y)));
        frame.picture.height == 480
            && places
                .into_iter()
                .all(|(x, y)| (f64::from(frame.picture.pixel(x, y)[0]) - wave(x, y)[0]).abs() < 5.0)
    };
    assert_delay_is_from_the_pins(&mut bench);
    let field = 16_683 * US;
    for (fault, time) in [
        (Fault::SignalLoss(50 * MS), 50 * MS),
        (Fault::Noise(9 * MS), 9 * MS),
        (Fault::DropLines(40), 0),
        (Fault::DropField, field),
        (Fault::DropSync, 0),
    ] {
        let at = bench.board.now() + 5 * MS;
        bench.board.inject(at, fault);
        let first = std::iter::repeat_with(|| bench.frame())
            .find(|frame| frame.began.unwrap() > at + time + field * 29 / 10)
            .unwrap();
        assert!(
            first.began.unwrap() < at + time + 4 * field && is_right(&first),
            "{fault:?}"
        );
        assert!(
            is_right(&bench.frame()) && is_right(&bench.locked_frame(4)),
            "{fault:?}"
        );
    }
}

#[test]
#[ignore = "long: make test-all"]
fn the_colour_decoders_own_delay_is_counted_too() {
    let mut bench = Bench::new(
        &design(Source::CompositeColour, Sink::Dvi, Standard::Pal, "576p50"),
        |_| (),
    );
    bench.play();
    bench.locked_frame(10);
    assert_delay_is_from_the_pins(&mut bench);
}
