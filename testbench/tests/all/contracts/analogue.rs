//! The blocks of the analogue sources, on ideal signals whose right results are known exactly.

use super::seen::{marks, step, without, without_pixels, Seen, Seen::*};
use lartvio_testbench::{blocks::*, Block};

#[test]
fn the_notch_is_its_five_taps_clamped() {
    let mut notch = Block::new(&NOTCH, 1);
    for (ntsc, apart) in [(false, 3), (true, 4)] {
        let random = &mut notch.random;
        let samples: Vec<u32> = (0..4_000)
            .map(|_| [0, 4095, random.u32(..4096)][random.usize(..3)])
            .collect();
        for (n, sample) in samples.iter().enumerate() {
            let got = notch
                .set("ntsc", ntsc)
                .set("sample", *sample)
                .tick()
                .all(["filtered", "plain"]);
            if n > 20 {
                let tap = |(k, weight): (usize, i32)| {
                    weight * samples[n - 11 + k * apart - 2 * apart] as i32
                };
                let sum: i32 = [-1, 4, 10, 4, -1].into_iter().enumerate().map(tap).sum();
                assert_eq!(got, [(sum / 16).clamp(0, 4095) as u32, samples[n - 11]]);
            }
        }
    }
}

/// One line, from its sync on. Gives its samples, and what came of them.
fn line(digitiser: &mut Block, clocks: u32) -> (Vec<u32>, Vec<Seen>) {
    let mut seen = Vec::new();
    let sample = |clock: u32| {
        let sample = digitiser.random.u32(..4096) >> digitiser.random.u32(..3);
        step(
            digitiser.set("sync_line", clock == 0).set("sample", sample),
            &mut seen,
        );
        sample
    };
    ((0..clocks).map(sample).collect(), seen)
}

fn vertical(digitiser: &mut Block, field: u32) -> Vec<Seen> {
    let mut seen = Vec::new();
    step(
        digitiser
            .set("sync_field", field)
            .set("sync_vertical", true),
        &mut seen,
    );
    digitiser.set("sync_vertical", false);
    seen
}

#[test]
fn the_digitiser_takes_the_samples_that_its_settings_name_and_scales_them() {
    let mut digitiser = Block::new(&DIGITISER, 1);
    for round in 0..120 {
        digitiser
            .abuse()
            .scramble("LEVEL")
            .scramble("SOURCE_RAW")
            .scramble("expected")
            .set("load", true)
            .set("sync_line", true)
            .pulse("reset")
            .set("sync_line", false);
        let random = &mut digitiser.random;
        let (field, skip, rows, gain) = (
            round % 2,
            random.u32(..3),
            random.u32(1..3),
            random.u32(..256) >> random.u32(..3),
        );
        let (porch, width) = if round == 0 {
            (2, 800)
        } else {
            (random.usize(2..1_300), random.usize(1..20))
        };
        let wait = if round == 0 { 1 } else { random.usize(..16) };
        let settings = [
            ("SKIP_LINES", skip),
            ("expected_lines", rows),
            ("LEVEL_GAIN", gain),
            ("BACK_PORCH", porch as u32),
        ];
        digitiser
            .set_all("", &settings)
            .set("expected_last_pixel", width as u32 - 1)
            .set("PIXEL_WAIT", wait as u32);
        let [offset, raw] = digitiser.all(["LEVEL_OFFSET", "SOURCE_RAW"]);
        // After a reset it trusts no line count until a vertical sync.
        digitiser.ticks(16);
        for _ in 0..5 {
            assert_eq!(without(line(&mut digitiser, 3).1, &[BadLine]), [Line]);
        }
        assert_eq!(vertical(digitiser.ticks(1_700), field), []);
        let pictures = skip + field..skip + field + rows;
        for number in 0..=pictures.end {
            let (samples, seen) = line(&mut digitiser, 1_700);
            let mut expected = vec![Line];
            expected.extend((number == pictures.start).then_some(Begin(field)));
            for x in (0..width).filter(|_| pictures.contains(&number)) {
                let sample = samples[porch - 2 + x * (wait.max(1) + 1)];
                let level =
                    ((sample * gain / 4) as i32 + i32::from(offset as i16)).clamp(0, 65_535) as u32;
                let pixel = [level >> 8, if raw == 1 { level & 255 } else { 128 }, 128];
                expected.push(Pixel(
                    pixel,
                    marks(number == pictures.start, x, width, field),
                ));
            }
            assert_eq!(seen, expected, "round {round}, line {number}");
        }
    }
}

/// Rows of one pixel, in lines of 14 clocks.
fn counting_digitiser(skip: u32, rows: u32) -> Block {
    let mut digitiser = Block::new(&DIGITISER, 1);
    digitiser.set_all(
        "",
        &[
            ("SKIP_LINES", skip),
            ("expected_lines", rows),
            ("BACK_PORCH", 1),
            ("load", 1),
            ("LEVEL_OFFSET", 0x5500),
        ],
    );
    digitiser
}

fn lines(digitiser: &mut Block, count: u32) -> Vec<Seen> {
    without(
        (0..count).flat_map(|_| line(digitiser, 14).1).collect(),
        &[Line],
    )
}

/// The events of a vertical sync, and whether it called the field odd.
fn judge(digitiser: &mut Block, next_field: u32) -> (Vec<Seen>, bool) {
    let mut seen = vertical(digitiser, next_field);
    let odd = digitiser.high("events_field_length");
    step(digitiser, &mut seen);
    (seen, odd)
}

#[test]
fn a_field_is_judged_by_its_lines_at_the_next_vertical_sync() {
    let mut digitiser = counting_digitiser(200, 10);
    for (lines_525, field, next, whole) in [
        (0_u32, 0, 1, 312..313),
        (0, 1, 0, 313..314),
        (1, 0, 1, 262..263),
        (1, 1, 0, 263..264),
        (0, 0, 0, 312..314),
        (1, 1, 1, 262..264),
    ] {
        let shortest = 305 - 50 * lines_525;
        for count in shortest..shortest + 16 {
            judge(digitiser.set("expected_lines_525", lines_525), field);
            assert_eq!(lines(&mut digitiser, 200 + field), []);
            assert_eq!(
                without_pixels(lines(&mut digitiser, count - 200 - field)),
                [Begin(field)]
            );
            assert_eq!(
                judge(&mut digitiser, next),
                (vec![End], !whole.contains(&count)),
                "{count}"
            );
        }
    }
    lines(&mut digitiser, 210);
    assert!(digitiser.pulse("sync_absent").high("events_no_signal"));
    assert!(!digitiser.tick().high("events_no_signal"));
    assert_eq!(lines(&mut digitiser, 600), []);
}

#[test]
fn a_short_fields_last_rows_are_black_and_it_ends_after_them() {
    let mut digitiser = counting_digitiser(21, 288);
    vertical(&mut digitiser, 0);
    assert_eq!(
        lines(&mut digitiser, 306).last(),
        Some(&Pixel([0x55, 128, 128], [0, 1, 1, 0]))
    );
    assert_eq!(judge(&mut digitiser, 1), (vec![], true));
    let black = Pixel([16, 128, 128], [0, 1, 1, 0]);
    assert_eq!(lines(&mut digitiser, 5), [black, black, black, End]);
}

#[test]
fn an_early_vertical_sync_ends_the_field_unless_it_is_the_first_to_hide_a_line_pulse() {
    for (last_hid, hides, ends) in [
        (false, false, true),
        (false, true, false),
        (true, true, true),
    ] {
        let mut digitiser = counting_digitiser(21, 288);
        // The first field may have any length.
        vertical(&mut digitiser, 1);
        lines(&mut digitiser, 313);
        judge(&mut digitiser, 0);
        lines(digitiser.set("sync_coasted", last_hid), 304);
        let mut seen = judge(&mut digitiser, 1).0;
        seen.extend(without_pixels(lines(
            digitiser.set("sync_coasted", hides),
            2,
        )));
        assert_eq!(seen, [BadField, End][..2 * usize::from(ends)]);
        if ends {
            assert_eq!(lines(&mut digitiser, 20), []);
            assert_eq!(lines(&mut digitiser, 1)[0], Begin(1));
        } else {
            let rest = lines(digitiser.set("sync_coasted", false), 6);
            assert_eq!(without_pixels(rest), []);
            assert_eq!(judge(&mut digitiser, 1), (vec![End], false));
        }
    }
}

#[test]
fn one_hidden_vertical_sync_is_made_up_for_but_not_two() {
    // An interlaced signal's next field, and one of 310 lines whose F stays.
    for (before, field, length, next) in [(1, 0, 312, 1), (0, 1, 313, 0), (0, 0, 310, 0)] {
        let mut digitiser = counting_digitiser(21, 2);
        vertical(&mut digitiser, before);
        lines(&mut digitiser, 310);
        judge(&mut digitiser, field);
        lines(&mut digitiser, 314);
        // What a dropout has left of a vertical sync is not believed.
        assert_eq!(judge(digitiser.set("sync_unsure", true), 1 - next).0, []);
        assert_eq!(lines(&mut digitiser, 6), []);
        assert_eq!(lines(&mut digitiser, 1), [End]);
        assert_eq!(lines(&mut digitiser, length + 21 + next - 321), []);
        assert_eq!(lines(&mut digitiser, 1)[0], Begin(next));
        assert_eq!(
            without_pixels(lines(&mut digitiser, 1_200)),
            [BadField, End]
        );
    }
}

#[test]
fn what_befalls_a_row_is_told_and_a_row_that_comes_early_waits_its_turn() {
    let mut digitiser = counting_digitiser(1, 300);
    digitiser.set("expected_last_pixel", 19_u32);
    vertical(&mut digitiser, 0);
    let told = ["events_dropout", "events_line_timing", "events_bad_line"];
    let row = |digitiser: &mut Block, clocks: u32| {
        let (mut flags, mut pixels) = ([false; 3], 0);
        for clock in 0..clocks {
            digitiser.set("sync_line", clock == 0).tick();
            pixels += digitiser.get("marks_valid");
            flags = [0, 1, 2].map(|n| flags[n] || digitiser.high(told[n]));
        }
        (flags, pixels)
    };
    assert_eq!(row(digitiser.set("sync_lost", true), 60), ([false; 3], 0));
    for (n, cause) in ["sync_coasted", "sync_stepped", "sync_lost"]
        .into_iter()
        .enumerate()
    {
        assert_eq!(
            row(digitiser.clear("sync").set(cause, true), 60),
            ([0, 1, 2].map(|m| m == n), 20)
        );
    }
    let early = [30, 60, 60].map(|clocks| row(digitiser.clear("sync"), clocks));
    assert_eq!(
        early.map(|(flags, _)| flags),
        [[false; 3], [false, true, false], [false, true, false]]
    );
    assert_eq!(early.iter().map(|(_, pixels)| pixels).sum::<u32>(), 60);
    assert!((0..4).any(|_| row(&mut digitiser, 10).0[2]));
}

#[test]
fn the_gain_makes_sync_the_standards_height_and_moves_only_when_it_must() {
    let mut gain = Block::new(&GAIN, 1);
    // What 1,024 codes above the porch become, after a field with sync of this height.
    let after = |gain: &mut Block, height: f64| {
        gain.set("height", (16.0 * height) as u32)
            .set("sample", 1_280_u32)
            .ticks(2_100);
        let before = gain.get("scaled");
        (before, gain.pulse("update").ticks(3).get("scaled") - 64)
    };
    assert_eq!(after(&mut gain, 300.0).1, 1_024);
    gain.set("LEVEL_AUTOMATIC", true).ticks(2);
    for (lines_525, height, scaled) in [
        (false, 240.0, 2_560),
        (false, 1_200.0, 512),
        (true, 285.7, 2_048),
        (false, 100.0, 4_031),
        (false, 600.0, 1_024),
    ] {
        let before = gain.get("scaled");
        assert_eq!(
            after(gain.set("lines_525", lines_525), height),
            (before, scaled)
        );
    }
    let steps = [604.0, 596.0, 612.0, 612.0, 612.0, 612.0, 588.0, 570.0];
    assert_eq!(
        steps.map(|height| after(&mut gain, height).1),
        [1_024, 1_024, 1_020, 1_016, 1_012, 1_008, 1_044, 1_048]
    );
    for (sample, scaled) in [(256_u32, 64), (0, 0), (4_095, 3_992)] {
        assert_eq!(gain.set("sample", sample).ticks(3).get("scaled"), scaled);
    }
}

const LINE: u32 = 1_728;

/// A line with a burst of this size, and a picture of `level` with a subcarrier on it. Gives its pixels.
fn composite_line(source: &mut Block, low: u32, burst: i32, level: i32, swing: i32) -> Vec<u32> {
    let mut seen = Vec::new();
    for clock in 0..LINE {
        let wave = [0, 1, 1, 0, -1, -1][clock as usize % 6];
        let sample = match clock {
            _ if clock < low => 1_000,
            150..210 => 1_600 + burst * wave,
            400..1_000 => level + swing * wave,
            _ => 1_600,
        };
        step(source.set("adc_data", sample as u32), &mut seen);
    }
    let level = |event: Seen| match event {
        Pixel([high, low, _], _) => Some(high << 8 | low),
        _ => None,
    };
    seen.into_iter().filter_map(level).collect()
}

#[test]
fn the_composite_source_puts_the_porch_at_64_and_filters_after_eight_lines_with_a_burst() {
    let mut source = Block::new(&COMPOSITE_SOURCE, 1);
    let settings = [
        ("load", 1),
        ("SOURCE_RAW", 1),
        ("LEVEL_GAIN", 4),
        ("expected_lines", 300),
        ("BACK_PORCH", 600),
        ("expected_last_pixel", 5),
        ("PIXEL_WAIT", 1),
    ];
    source.set_all("", &settings);
    (0..60).for_each(|n| {
        _ = composite_line(&mut source, if n == 50 { 700 } else { 127 }, 0, 1_600, 0)
    });
    for (level, clamped) in [(1_600, 64), (4_095, 2_559), (1_537, 1), (1_450, 0)] {
        assert_eq!(composite_line(&mut source, 127, 0, level, 0), [clamped; 6]);
    }
    // The vote stops at 0 and 15. A burst counts if its upper halves sum to 750 in 32 clocks.
    for (burst, lines, changes_at) in [(60, 12, 12), (80, 20, 7), (0, 20, 7), (250, 10, 7)] {
        let smooth = |_| {
            composite_line(&mut source, 127, burst, 2_500, 300)
                .windows(2)
                .all(|pair| pair[0] == pair[1])
        };
        let filtered: Vec<bool> = (0..lines).map(smooth).collect();
        assert_eq!(
            filtered,
            (0..lines)
                .map(|n| (n >= changes_at) == (burst > 0))
                .collect::<Vec<_>>(),
            "{burst}"
        );
    }
}
