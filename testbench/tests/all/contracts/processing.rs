//! The processing parts, with settings that no driver call gives.

use lartvio_testbench::{blocks::*, Block};
use std::collections::VecDeque;

fn pixel(block: &mut Block, name: &str) -> [u32; 3] {
    ["y_r", "cb_g", "cr_b"].map(|part| block.get(&format!("{name}_{part}")))
}

#[test]
fn marks_pass_the_hsv_stage_in_12_clocks_and_a_reset_drops_them() {
    let mut stage = Block::new(&RGB_TO_HSV, 1);
    let marks = |stage: &mut Block, side: &str| {
        let names = ["valid", "frame_start", "line_start", "line_end", "field"];
        names.map(|name| stage.get(&format!("marks_{side}_{name}")))
    };
    for _ in 0..30 {
        stage.abuse().scramble("marks_in").pulse("reset");
        let mut on_the_way = VecDeque::from([[0; 5]; 12]);
        for _ in 0..40 {
            assert_eq!(Some(marks(&mut stage, "out")), on_the_way.pop_front());
            on_the_way.push_back(marks(stage.scramble("marks_in").tick(), "in"));
        }
    }
}

#[test]
fn an_adjuster_gives_its_matrixs_exact_result_four_clocks_later_and_holds_it() {
    for (block, pace) in [(&ADJUSTER, 2), (&ADJUSTER_2, 1)] {
        let mut adjuster = Block::new(block, 1);
        let mut random = adjuster.random.fork();
        for round in 0..150 {
            let rows = [0, 1, 2].map(|row| {
                [("first", 12), ("second", 12), ("third", 12), ("offset", 15)].map(
                    |(name, bits)| {
                        let value = random.i32(-1 << bits..1 << bits) >> (round % 5);
                        adjuster.set(&format!("rows_{row}_{name}"), value as u32);
                        value
                    },
                )
            });
            let (mut on_the_way, mut held, mut rested) = (VecDeque::from([None; 3]), None, pace);
            for clock in 0..40 {
                let valid = clock < 36 && rested >= pace && random.u8(..4) > 0;
                rested = if valid { 1 } else { rested + 1 };
                if valid || rested > pace {
                    adjuster.scramble("pixel_in");
                }
                let [a, b, c] = pixel(&mut adjuster, "pixel_in").map(|part| part as i32);
                let exact =
                    rows.map(|[p, q, r, offset]| (p * a + q * b + r * c + 32 * offset) >> 9);
                on_the_way.push_back(valid.then_some(exact));
                held = on_the_way.pop_front().flatten().or(held);
                let got = pixel(adjuster.set("valid", valid).tick(), "pixel_out");
                for (exact, got) in held.into_iter().flatten().zip(got) {
                    assert!(exact.abs() >= 2_048 || exact.clamp(0, 255) == got as i32);
                }
            }
        }
    }
}

#[test]
fn video_is_fetched_inside_its_window_and_shown_where_all_of_the_key_matches() {
    let mut keyer = Block::new(&KEYER, 1);
    let mut random = keyer.random.fork();
    for _ in 0..100 {
        let [left, top, lines] = [(); 3].map(|()| random.u32(..4));
        let right = left + random.u32(1..6);
        keyer
            .abuse()
            .scramble("key")
            .scramble("window")
            .pulse("reset");
        keyer
            .set_all(
                "window_",
                &[
                    ("left", left),
                    ("right", right),
                    ("top", top),
                    ("lines", lines),
                ],
            )
            .ticks(2);
        let (mut on_the_way, mut has_video) = (VecDeque::from([None; 2]), None);
        for y in 0..6 {
            let mut x = 0;
            while x < 10 {
                let fetch = x < 7 && random.bool();
                let inside = (left..right).contains(&x) && (top..top + lines).contains(&y);
                keyer.set("fetch", fetch).set("line_over", x == 7);
                assert_eq!(keyer.high("video_fetch"), fetch && inside);
                on_the_way.push_back(fetch.then_some(inside));
                has_video = on_the_way.pop_front().flatten().or(has_video);
                x += u32::from(fetch || x >= 7);
                let (mut picture, spoilt) = (pixel(keyer.tick(), "key"), random.usize(..6));
                picture[spoilt % 3] ^= u32::from(spoilt < 3) << random.u32(..8);
                keyer.set_all(
                    "picture_",
                    &[
                        ("y_r", picture[0]),
                        ("cb_g", picture[1]),
                        ("cr_b", picture[2]),
                    ],
                );
                let video = pixel(keyer.scramble("video"), "video");
                let shown = has_video.map(|has| if has && spoilt >= 3 { video } else { picture });
                assert!(shown.is_none_or(|shown| shown == pixel(&mut keyer, "pixel")));
            }
        }
    }
}

#[test]
fn each_block_has_the_weighted_sums_of_its_own_pixels_in_both_fields() {
    let mut statistics = Block::new(&STATISTICS, 1);
    let mut random = statistics.random.fork();
    let mut expected = [None; 256];
    for round in 0..24 {
        let [mosaic, double, result] = [round & 1, round >> 1 & 1, round / 3 % 2];
        let (phase, spread, rows) = (round / 4 % 4, round % 3, 6 << double);
        let (width, height) = (random.usize(2..9), random.usize(1..3));
        let [across, down] = [(width, 4, 240), (height, 8, 300)].map(|(size, long_round, gap)| {
            size + if round == long_round {
                gap
            } else {
                random.usize(..3)
            }
        });
        let grid = [
            ("block_last_pixel", width - 1),
            ("pitch_last_pixel", across - 1),
            ("block_last_line", height - 1),
            ("pitch_last_line", down - 1),
            ("mosaic", mosaic),
            ("double", double),
            ("phase", phase),
            ("spread", spread),
        ];
        statistics.set_all("grid_", &grid.map(|(name, value)| (name, value as u32)));
        statistics
            .set("result", result as u32)
            .set("reset", true)
            .tick_on("clock")
            .clear("reset");
        let mut sums = vec![[0; 4]; 8 * rows];
        for y in (0..1 + round / 5 % 2).flat_map(|_| 0..(rows + 1) * down + 1) {
            let (length, mut greens) = (
                if y % down < height + 2 {
                    17 * across
                } else {
                    1
                },
                Vec::new(),
            );
            for x in 0..length {
                statistics.set_all(
                    "marks_",
                    &[
                        ("valid", 1),
                        ("frame_start", (x + y == 0).into()),
                        ("line_end", (x + 1 == length).into()),
                    ],
                );
                let mut rgb = pixel(statistics.scramble("pixel"), "pixel");
                statistics.tick_on("clock");
                for _ in 0..if x + 1 == length {
                    8
                } else {
                    random.u8(..4) / 3
                } {
                    statistics
                        .scramble("marks")
                        .clear("marks_valid")
                        .tick_on("clock");
                }
                if mosaic == 1 {
                    let (colours, bytes) = (
                        &["BGGR", "GBRG", "GRBG", "RGGB"][phase][y % 2 * 2..][..2],
                        [rgb[1], rgb[0]],
                    );
                    rgb = ['R', 'G', 'B']
                        .map(|colour| colours.find(colour).map_or(0, |at| bytes[at]));
                }
                greens.push(rgb[1]);
                if x % across < width && y % down < height && x / across < 8 && y / down < rows {
                    // Focus is the difference between the ends of each group of greens.
                    let ends_group = (x % across + 1) % (spread + 2) == 0;
                    let focus = if ends_group {
                        rgb[1].abs_diff(greens[x - spread - 1])
                    } else {
                        0
                    };
                    let samples = [rgb[0] << mosaic, rgb[1], rgb[2] << mosaic, 2 * focus];
                    for (sum, sample) in sums[y / down * 8 + x / across].iter_mut().zip(samples) {
                        *sum += sample << (mosaic + double);
                    }
                }
            }
        }
        for (block, sums) in sums.iter().enumerate() {
            expected[128 * result + block] = Some(sums.map(|sum| sum >> 4));
        }
        for (choice, expected) in (0_u32..).zip(expected) {
            statistics.set("choice", choice).tick_on("bus_clock");
            let got = statistics.all(["chosen_0", "chosen_1", "chosen_2", "chosen_3"]);
            assert_eq!(
                got,
                expected.unwrap_or([0; 4]),
                "block {choice} of round {round}"
            );
        }
    }
}

#[test]
fn planes_take_turns_a_line_at_a_time_and_no_address_wraps() {
    const LAST: u32 = (1 << 30) - 1;
    for (block, writes) in [(&PLANE_WALK, true), (&PLANE_WALK_2, false)] {
        let mut walk = Block::new(block, 1);
        let mut random = walk.random.fork();
        for round in 0..200 {
            walk.abuse().pulse("reset");
            assert_eq!(walk.all(["idle", "start"]), [1, 0]);
            let (planar, halved, interleaved) = (round % 4 > 0, round % 4 > 1, round % 4 > 2);
            walk.set("next_kind_planar", planar)
                .set("next_kind_halved", halved)
                .set("next_kind_interleaved", interleaved);
            let (field, lines) = (random.u32(..2), 2 * random.u32(1..4));
            walk.scramble("geometry")
                .scramble("chroma")
                .set(&format!("geometry_lines{field}"), lines);
            let planes = ["geometry", "chroma_0", "chroma_1"].map(|plane| {
                let start = LAST - (random.u32(..=LAST) >> random.u32(..20));
                walk.set(&format!("{plane}_start{field}"), start);
                (start, walk.get(&format!("{plane}_limit")))
            });
            let [stride, chroma_stride, last] =
                walk.all(["geometry_stride", "chroma_stride", "geometry_last_word"]);
            let piece = |plane: usize, line: u32| {
                let (stride, shift) = if plane == 0 {
                    (stride, 1)
                } else {
                    (chroma_stride, 2 - u32::from(interleaved))
                };
                [
                    (planes[plane].0 + line * stride).min(LAST),
                    planes[plane].1,
                    last >> shift,
                    1,
                ]
            };
            let (share, mut expected) = (1 + u32::from(halved), Vec::new());
            for group in 0..lines / share {
                let luma = Vec::from_iter((0..share).map(|n| piece(0, share * group + n)));
                let chroma = Vec::from_iter(
                    (1..3 - usize::from(interleaved)).map(|plane| piece(plane, group)),
                );
                expected.extend(
                    if writes {
                        [luma, chroma]
                    } else {
                        [chroma, luma]
                    }
                    .concat(),
                );
            }
            if !planar {
                expected = vec![[planes[0].0, planes[0].1, last, lines]];
            }
            walk.pulse("command_load")
                .scramble("geometry")
                .scramble("chroma")
                .scramble("next_kind");
            let (stop_at, cause) = (
                random.usize(..3 * expected.len()),
                ["command_cancel", "channel_failed"][random.usize(..2)],
            );
            let is_stopped = stop_at < expected.len();
            expected.truncate(stop_at);
            walk.set("command_field", field)
                .set("command_cancel", stop_at == 0)
                .set("channel_idle", true);
            assert_eq!(
                walk.pulse("command_start")
                    .clear("command")
                    .all(["idle", "opening", "lines"]),
                [0, 1, lines]
            );
            for (n, piece) in expected.iter().enumerate() {
                assert!(walk.until("start", true, 20).is_some());
                assert_eq!(walk.tick().clear("channel_idle").count("start", 12), 0);
                walk.set(cause, is_stopped && n + 1 == stop_at)
                    .tick()
                    .clear(cause);
                assert_eq!(
                    walk.all([
                        "piece_start0",
                        "piece_limit",
                        "piece_last_word",
                        "piece_lines0"
                    ]),
                    *piece
                );
                assert!(!walk.set("channel_idle", true).high("idle"));
            }
            assert_eq!(walk.count("start", 20), 0);
            assert_eq!(walk.all(["idle", "stopped"]), [1, is_stopped.into()]);
        }
    }
}

#[test]
fn the_enlargers_store_fetches_a_pixel_for_each_that_is_given_up() {
    let mut store = Block::new(&LINE_STORE, 1);
    let mut random = store.random.fork();
    for round in 0..60 {
        let (width, lines) = (
            if round == 0 { 1024 } else { random.usize(2..9) },
            random.usize(2..6),
        );
        let delay = [3, 7][round % 2];
        store
            .abuse()
            .set("converted", delay == 7)
            .set("width", width as u32);
        store
            .set("last_pixel", width as u32 - 1)
            .set("last_line", lines as u32 - 1)
            .pulse("reset");
        let (mut pixels, mut coming) = (Vec::new(), VecDeque::from(vec![None; delay]));
        let (mut given_up, mut since_line) = (0, 9);
        for _ in 0..12 * width * lines + 40 {
            let may_fetch =
                pixels.len() < (2 * width + given_up).min(lines * width) && since_line >= 4;
            let (ready, gives_up) = (
                random.bool(),
                given_up + width < pixels.len() && random.u8(..3) == 0,
            );
            let fetches = store
                .set("ready", ready)
                .set("give_up", gives_up)
                .tick()
                .high("fetch");
            assert_eq!(fetches, ready && may_fetch);
            given_up += usize::from(gives_up);
            pixels.extend(fetches.then(|| random.u32(..1 << 24)));
            since_line = if fetches && pixels.len() % width == 0 {
                0
            } else {
                since_line + 1
            };
            assert_eq!(store.high("line_over"), since_line == 2);
            coming.push_back(pixels.last().copied().filter(|_| fetches));
            let is_due = pixels.len() < (2 * width + given_up).min(lines * width)
                || coming.iter().any(Option::is_some);
            assert!(!(is_due && store.high("full")));
            let pixel = coming.pop_front().flatten().unwrap_or(0xBAD);
            store.set_all(
                "pixel_",
                &[("y_r", pixel), ("cb_g", pixel >> 8), ("cr_b", pixel >> 16)],
            );
        }
        assert!(store.high("full"));
        for (y, x) in (lines - 2..lines).flat_map(|y| (0..width).map(move |x| (y, x))) {
            assert_eq!(
                store
                    .set("column", x as u32)
                    .tick()
                    .get(["even", "odd"][y % 2]),
                pixels[y * width + x]
            );
        }
    }
}
