//! The framer, the window and the scalers, with every mark.

use super::seen::marks;
use lartvio_testbench::{blocks::*, Block};

const MARKS: [&str; 4] = ["frame_start", "line_start", "line_end", "field"];

/// A pixel's two clocks, and a pause at times. Notes the marks of what comes out, and its value if it has one.
fn feed(block: &mut Block, given: [u32; 4], has_pixels: bool, out: &mut Vec<([u32; 4], [u32; 3])>) {
    for clock in 0..block.random.u32(2..4) + 3 * given[2] {
        if clock == 0 {
            MARKS
                .iter()
                .zip(given)
                .for_each(|(name, mark)| _ = block.set(&format!("marks_in_{name}"), mark));
        } else {
            block.scramble("marks_in_line").scramble("marks_in_frame");
        }
        if block
            .set("marks_in_valid", clock == 0)
            .high("marks_out_valid")
        {
            let pixel = has_pixels
                .then(|| block.all(["pixel_out_y_r", "pixel_out_cb_g", "pixel_out_cr_b"]));
            out.push((
                MARKS.map(|name| block.get(&format!("marks_out_{name}"))),
                pixel.unwrap_or_default(),
            ));
        }
        block.tick();
    }
}

/// A field of lines of two pixels. `event` comes after line `after`; at 0, before the field begins.
fn field(framer: &mut Block, field: u32, lines: u32, event: Option<(&str, u32)>) -> Vec<[u32; 4]> {
    let mut out = Vec::new();
    framer.set("marks_in_field", field);
    for line in 0..=lines {
        for x in (0..2).filter(|_| line > 0) {
            feed(framer, marks(line == 1, x, 2, field), false, &mut out);
        }
        if let Some((name, _)) = event.filter(|(_, after)| *after == line) {
            framer.pulse(name);
        }
        if line == 0 {
            framer.pulse("events_field_begin").tick();
        }
    }
    framer.pulse("events_field_end").ticks(2);
    out.into_iter().map(|(marks, _)| marks).collect()
}

fn flags(framer: &mut Block) -> Vec<&'static str> {
    let all = [
        "started",
        "finished",
        "bad_code",
        "bad_line",
        "bad_field",
        "bad_order",
        "no_signal",
    ];
    all.into_iter()
        .filter(|name| framer.high(&format!("flags_{name}")))
        .collect()
}

fn framer_set(framer: &mut Block, any_field: u32, two_fields: u32, extra_line: u32) {
    framer.abuse().set_all(
        "",
        &[
            ("any_field", any_field),
            ("two_fields", two_fields),
            ("extra_line", extra_line),
            ("lines", 3),
        ],
    );
    framer.pulse("reset");
    assert_eq!(
        (flags(framer), framer.all(["row", "second"])),
        (vec![], [0, 0])
    );
}

#[test]
fn the_framer_passes_one_whole_frame_and_nothing_before_or_after() {
    let mut framer = Block::new(&FRAMER, 1);
    for round in 0..400 {
        let (any_field, two_fields, extra) =
            [(0, 0, 0), (0, 1, 0), (1, 0, 0), (0, 1, 1), (1, 0, 1)][round % 5];
        framer_set(&mut framer, any_field, two_fields, extra);
        let noise = [
            "events_bad_code",
            "events_bad_line",
            "events_bad_field",
            "events_no_signal",
        ][round % 4];
        // The rest of a field that was already under way.
        feed(&mut framer, marks(false, 0, 1, 0), false, &mut Vec::new());
        let taken = 1 - any_field..2 - any_field + two_fields;
        for n in 0..4 {
            let f = (n + 1) % 2;
            let event = if taken.contains(&n) {
                (n == taken.start).then_some((noise, 0))
            } else {
                Some((noise, 1))
            };
            let passed = (0..6)
                .filter(|_| taken.contains(&n))
                .map(|at| marks(at < 2, at % 2, 2, f));
            assert_eq!(
                field(&mut framer, f, 3 + extra * (1 - f), event),
                passed.collect::<Vec<_>>()
            );
            assert_eq!(
                flags(&mut framer),
                ["started", "finished"]
                    [..usize::from(n >= taken.start) + usize::from(n + 1 >= taken.end)]
            );
            assert_eq!(
                framer.get("second"),
                two_fields * u32::from(n >= taken.start)
            );
        }
    }
}

#[test]
fn the_framer_stops_at_the_first_thing_wrong_and_names_only_that() {
    /// Its parity, its lines, and an event with the line that it falls in.
    type Field<'a> = (u32, u32, Option<(&'a str, u32)>);
    let mut framer = Block::new(&FRAMER, 1);
    let mut check = |extra: u32, fields: [Field; 2], cause: &str, most: usize| {
        framer_set(&mut framer, 0, 1, extra);
        let passed: usize = fields
            .iter()
            .map(|(f, lines, event)| field(&mut framer, *f, *lines, *event).len())
            .sum();
        assert_eq!(
            field(&mut framer, 1, 3, Some(("events_bad_line", 1))).len() + passed,
            2 * most,
            "{fields:?}"
        );
        assert_eq!(flags(&mut framer), ["started", cause], "{fields:?}");
    };
    for cause in [
        "bad_code",
        "bad_line",
        "no_signal",
        "bad_field",
        "field_begin",
    ] {
        let name = format!("events_{cause}");
        let named = cause.replace("field_begin", "bad_field");
        check(0, [(0, 3, Some((&name, 1))), (1, 3, None)], &named, 1);
        check(0, [(0, 3, None), (1, 3, Some((&name, 3)))], &named, 6);
        if named != "bad_field" {
            check(0, [(0, 3, None), (1, 3, Some((&name, 0)))], cause, 3);
        }
    }
    for (extra, first, second, most) in [
        (0, 2, 3, 2),
        (0, 4, 3, 3),
        (0, 3, 2, 5),
        (0, 3, 4, 6),
        (1, 3, 3, 3),
        (1, 5, 3, 3),
        (1, 4, 4, 6),
    ] {
        check(
            extra,
            [(0, first, None), (1, second, None)],
            "bad_field",
            most,
        );
    }
    check(0, [(0, 3, None), (0, 3, None)], "bad_order", 3);
}

#[test]
fn the_crop_passes_its_columns_of_the_line_nearest_to_each_row() {
    let mut window = Block::new(&CROP, 1);
    for round in 0..300 {
        let random = &mut window.random;
        let (width, height) = [(1_024, 2), (2, 511), (7, 12), (5, 9), (3, 20)]
            [if round < 12 { round % 2 } else { 2 + round % 3 }];
        let (left, top) = (random.u32(..width), random.u32(..height) >> random.u32(..3));
        let (right, lines) = (random.u32(left..width), random.u32(1..=height - top));
        let kept = random.u32(1..=lines);
        let kept = [kept, kept - random.u32(..2)];
        let crop = [
            ("left", left),
            ("right", right),
            ("top", top),
            ("lines", lines),
            ("kept0", kept[0]),
            ("kept1", kept[1]),
        ];
        window.abuse().set_all("crop_", &crop).pulse("reset");
        for field in 0..2 {
            window.set("second", field).set("row", 0_u32).ticks(3);
            let chosen: Vec<u32> = (0..kept[field as usize])
                .map(|y| top + ((2 * y + 1) * lines).div_ceil(2 * kept[0]) - 1)
                .collect();
            for row in 0..height {
                window.set("row", row).tick();
                for x in 0..width {
                    let mut out = Vec::new();
                    feed(
                        &mut window,
                        marks(row == 0, x as usize, width as usize, field),
                        false,
                        &mut out,
                    );
                    let inside = chosen.contains(&row) && (left..=right).contains(&x);
                    let expected = inside.then(|| {
                        marks(
                            row == chosen[0],
                            (x - left) as usize,
                            (right + 1 - left) as usize,
                            field,
                        )
                    });
                    assert_eq!(
                        out.first().map(|(marks, _)| *marks),
                        expected,
                        "{crop:?}: {x}, {row}"
                    );
                }
            }
            window.set("row", height).ticks(2);
        }
    }
}

#[test]
fn both_scalers_give_each_groups_weighted_mean_with_its_marks() {
    const WEIGHTS: [&str; 8] = [
        "8", "44", "242", "2222", "12221", "112211", "1112111", "11111111",
    ];
    for (compiled, halves_only) in [(&DOWNSCALER, false), (&DOWNSCALER_2, true)] {
        let mut scaler = Block::new(compiled, 1);
        for round in 0..300 {
            let width = if round < 6 {
                scaler.random.usize(500..1_024)
            } else {
                scaler.random.usize(1..12)
            };
            let source = if halves_only {
                width << (round % 2)
            } else {
                scaler.random.usize(width..=(8 * width).min(1_024))
            };
            let scale = [
                ("width", width),
                ("whole", source / width - 1),
                ("remainder", source % width),
            ];
            scaler
                .abuse()
                .set_all("scale_", &scale.map(|(name, value)| (name, value as u32)))
                .pulse("reset");
            for (row, field) in [(0, 0), (1, 0), (0, 1)] {
                let (mut pixels, mut out) = (Vec::new(), Vec::new());
                for x in 0..source {
                    scaler.scramble(if halves_only && x % 2 == 1 {
                        "pixel_in_y"
                    } else {
                        "pixel_in"
                    });
                    pixels.push(scaler.all(["pixel_in_y_r", "pixel_in_cb_g", "pixel_in_cr_b"]));
                    feed(
                        &mut scaler,
                        marks(row == 0, x, source, field),
                        true,
                        &mut out,
                    );
                }
                let mean = |x: usize| {
                    let [first, end] = [x, x + 1].map(|x| (x * source + width / 2) / width);
                    let group = &pixels[first..end];
                    let weighted = |c: usize| {
                        group
                            .iter()
                            .zip(WEIGHTS[group.len() - 1].bytes())
                            .map(move |(pixel, weight)| pixel[c] * u32::from(weight - b'0'))
                    };
                    (
                        marks(row == 0, x, width, field),
                        [0, 1, 2].map(|c| (weighted(c).sum::<u32>() + 4) / 8),
                    )
                };
                assert_eq!(
                    out,
                    (0..width).map(mean).collect::<Vec<_>>(),
                    "{source} to {width}"
                );
            }
        }
    }
}

#[test]
fn field_parity_pairs_fields_of_one_kind_unless_they_have_just_alternated() {
    let mut parity = Block::new(&FIELD_PARITY, 1);
    // Capitals are for fields that it has named itself.
    for (enable, fields, names) in [
        (true, "aaaa", "aBAB"),
        (true, "bbb", "bAB"),
        (true, "abaaaab", "abaaBAb"),
        (true, "abbab", "abbab"),
        (false, "aaab", "aaab"),
    ] {
        parity.abuse().pulse("reset").set("enable", enable);
        let name = |letter: char| {
            let early = parity
                .set("field", letter == 'b')
                .set("field_begin", true)
                .get("label");
            parity
                .tick()
                .set("field_begin", false)
                .scramble("field")
                .set("field_begin", false)
                .tick();
            assert_eq!(parity.get("label"), early);
            [['a', 'b'], ['A', 'B']][parity.get("relabelling") as usize][early as usize]
        };
        assert_eq!(fields.chars().map(name).collect::<String>(), names);
    }
}
