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
            .scramble("settings")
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
            ("skip_lines", skip),
            ("lines", rows),
            ("gain", gain),
            ("back_porch", porch as u32),
        ];
        digitiser
            .set_all("settings_", &settings)
            .set("settings_last_pixel", width as u32 - 1)
            .set("settings_pixel_wait", wait as u32);
        let [offset, raw, lines_525] =
            digitiser.all(["settings_offset", "settings_raw", "settings_lines_525"]);
        // After a reset it trusts no line count until a vertical sync.
        digitiser.ticks(1);
        for _ in 0..5 {
            assert_eq!(without(line(&mut digitiser, 3).1, &[BadLine]), [Line]);
        }
        assert_eq!(vertical(digitiser.ticks(1_700), field), []);
        let pictures = skip + field..skip + field + rows + lines_525 * (1 - field);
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

#[test]
fn a_line_is_good_within_3_percent_of_either_standard_if_all_its_pixels_fit() {
    let mut digitiser = Block::new(&DIGITISER, 1);
    let bad_lines = |digitiser: &mut Block, clocks: u32| {
        let seen = [line(digitiser, clocks).1, line(digitiser, 1).1].concat();
        line(digitiser, 1_700);
        seen.iter().filter(|event| **event == BadLine).count()
    };
    line(&mut digitiser, 1_700);
    let lengths = [1_656, 1_657, 1_792, 1_793, 1_794, 6_000];
    assert_eq!(
        lengths.map(|clocks| bad_lines(&mut digitiser, clocks)),
        [1, 0, 0, 0, 1, 1]
    );
    digitiser.set_all(
        "settings_",
        &[("back_porch", 300), ("last_pixel", 719), ("lines", 1)],
    );
    vertical(&mut digitiser, 0);
    line(&mut digitiser, 1_700);
    assert_eq!(
        without_pixels(line(&mut digitiser, 1_700).1),
        [Line, BadLine]
    );
}

#[test]
fn a_field_is_judged_by_its_lines_at_the_next_vertical_sync_or_when_none_comes() {
    let mut digitiser = Block::new(&DIGITISER, 1);
    digitiser.set_all(
        "settings_",
        &[("skip_lines", 200), ("lines", 300), ("back_porch", 1)],
    );
    let lines = |digitiser: &mut Block, count: u32| {
        (0..count)
            .flat_map(|_| line(digitiser, 6).1)
            .collect::<Vec<_>>()
    };
    let events = |seen: Vec<Seen>| without(without_pixels(seen), &[Line, BadLine]);
    for (lines_525, field, whole) in [(0_u32, 0, 312), (0, 1, 313), (1, 0, 262), (1, 1, 263)] {
        for count in [whole - 1, whole, whole + 1] {
            vertical(digitiser.set("settings_lines_525", lines_525), field);
            assert_eq!(
                without(lines(&mut digitiser, 200 + field), &[Line, BadLine]),
                []
            );
            assert_eq!(
                events(lines(&mut digitiser, count - 200 - field)),
                [Begin(field)]
            );
            assert_eq!(
                vertical(&mut digitiser, 1 - field),
                [BadField, End][usize::from(count == whole)..]
            );
        }
    }
    assert_eq!(events(lines(&mut digitiser, 510)), [Begin(0)]);
    assert_eq!(events(lines(&mut digitiser, 1)), [BadField, End]);
    assert_eq!(events(lines(&mut digitiser, 600)), []);

    vertical(&mut digitiser, 0);
    lines(&mut digitiser, 210);
    assert!(digitiser.pulse("sync_absent").high("events_no_signal"));
    assert!(!digitiser.tick().high("events_no_signal"));
    assert_eq!(without(lines(&mut digitiser, 600), &[Line, BadLine]), []);
}

const LINE: u32 = 1_728;

/// A signal of two levels, and the clocks on which the slicer found things in it.
struct Pulses {
    slicer: Block,
    tip: u32,
    porch: u32,
}

impl Pulses {
    fn locked(tip: u32, height: u32) -> Self {
        let mut pulses = Self {
            slicer: Block::new(&SLICER, 1),
            tip,
            porch: tip + height,
        };
        (0..40).for_each(|_| _ = pulses.send(127, LINE));
        pulses
    }

    fn play(&mut self, samples: impl IntoIterator<Item = u32>) -> [Vec<u32>; 3] {
        let mut found = [const { Vec::new() }; 3];
        for (clock, sample) in (0..).zip(samples) {
            let levels = self.slicer.set("sample", sample).tick().all([
                "sync_line",
                "sync_vertical",
                "in_burst",
            ]);
            found
                .iter_mut()
                .zip(levels)
                .for_each(|(found, level)| found.extend((level == 1).then_some(clock)));
        }
        found
    }

    /// Line pulses, vertical pulses and the burst's place, for a pulse of `low` clocks in `period`.
    fn send(&mut self, low: u32, period: u32) -> [Vec<u32>; 3] {
        let (tip, porch) = (self.tip, self.porch);
        self.play((0..period).map(|clock| if clock < low { tip } else { porch }))
    }
}

#[test]
fn the_slicer_finds_a_line_to_a_clock_and_its_porch_exactly_at_any_level() {
    for (tip, height) in [
        (0, 300),
        (100, 600),
        (1_500, 1_000),
        (3_000, 550),
        (700, 800),
    ] {
        let mut pulses = Pulses::locked(tip, height);
        // A running mean of eight is half-way after 5.2 clocks, and two more pass. The tip's leak
        // makes a weaker signal's a clock earlier.
        let at = 7 - u32::from(height < 1_000);
        assert_eq!(
            pulses.send(127, LINE),
            [vec![at], vec![], (at + 160..at + 192).collect()],
            "{tip} {height}"
        );
        assert_eq!(
            pulses.slicer.all(["porch", "sync_absent"]),
            [tip + height, 0]
        );
        // The porch is the mean of 64 samples, of which a quarter of the change counts each line.
        let bump = |clock: u32| {
            [tip, tip + height, tip + height + 40]
                [usize::from(clock >= 127) + usize::from((at + 161..at + 225).contains(&clock))]
        };
        pulses.play((0..LINE).map(bump));
        assert_eq!(pulses.slicer.get("porch"), tip + height + 10);
    }
}

#[test]
fn the_slicing_level_lies_half_way_up_the_pulse_with_64_codes_of_hysteresis() {
    // Above 1,023 codes the height is not trusted.
    for (height, half) in [(400, 200), (900, 450), (1_500, 200)] {
        // The tip leaks up by a code every 64 clocks, which lifts the level by half that, or all.
        let level =
            |clocks: u32| 500 + half + (clocks - 100) / if height > 1_023 { 64 } else { 128 };
        for (sample, lines) in [(level(LINE + 60) + 3, 0), (level(LINE + 60) - 3, 1)] {
            assert_eq!(
                Pulses::locked(500, height).play([sample; 100])[0].len(),
                lines,
                "{height}"
            );
        }
        for (rise, lines) in [(58, 1), (70, 2)] {
            let shape = |clock: u32| match clock {
                127..1_400 => 500 + half / 2,
                1_400..1_500 => level(1_500) + rise,
                _ => 500,
            };
            assert_eq!(
                Pulses::locked(500, height).play((0..1_600).map(shape))[0].len(),
                lines,
                "{height}"
            );
        }
    }
}

#[test]
fn pulses_are_told_apart_by_their_place_and_width() {
    let mut pulses = Pulses::locked(200, 600);
    for (period, lines) in [(1_280, 0), (1_281, 1)] {
        pulses.send(127, period);
        assert_eq!(pulses.send(127, LINE)[0].len(), lines);
    }
    // The hysteresis makes a pulse two clocks longer.
    for (lead, width, field) in [
        (0, 317, None),
        (0, 318, Some(0)),
        (447, 700, Some(0)),
        (449, 700, Some(1)),
        (864, 700, Some(1)),
    ] {
        if lead > 0 {
            pulses.send(63, lead);
        }
        let verticals = pulses.send(width, LINE - lead)[1].len();
        assert_eq!(
            (verticals == 1).then(|| pulses.slicer.get("sync_field")),
            field,
            "{lead} {width}"
        );
        (0..8).for_each(|_| _ = pulses.send(127, LINE));
        assert_eq!(pulses.slicer.get("porch"), 800, "a broad pulse is no porch");
    }
    // Only the first of a row of broad pulses counts, and the row is over after seven lines.
    for (gap, verticals) in [(8, 1), (0, 0), (5, 0), (6, 1)] {
        (0..gap).for_each(|_| _ = pulses.send(127, LINE));
        assert_eq!(pulses.send(1_000, LINE)[1].len(), verticals, "{gap}");
    }
    pulses.send(127, 4_103);
    assert!(!pulses.slicer.high("sync_absent") && pulses.slicer.tick().high("sync_absent"));
    // Its search for a new tip ends in one false pulse.
    pulses.slicer.ticks(5_000);
    assert!((0..50).all(|_| pulses.slicer.ticks(100).high("sync_absent")));
}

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
        ("raw", 1),
        ("gain", 4),
        ("lines", 300),
        ("back_porch", 600),
        ("last_pixel", 5),
        ("pixel_wait", 1),
    ];
    source.set_all("settings_", &settings);
    (0..60).for_each(|n| {
        _ = composite_line(&mut source, if n == 50 { 700 } else { 127 }, 0, 1_600, 0)
    });
    for (level, clamped) in [(1_600, 64), (4_095, 2_559), (1_537, 1), (1_450, 0)] {
        assert_eq!(composite_line(&mut source, 127, 0, level, 0), [clamped; 6]);
    }
    // The vote stops at 0 and 15. A burst counts if its upper halves sum to 1,024 in 32 clocks.
    for (burst, lines, changes_at) in [(80, 12, 12), (110, 20, 8), (0, 20, 8), (250, 10, 8)] {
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
