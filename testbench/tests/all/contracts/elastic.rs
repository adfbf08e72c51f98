//! The display's blocks, each between neighbours that hesitate.

use image::{Rgb, RgbImage};
use lartvio::frame::Frame;
use lartvio_host::{Filter, Format, Size};
use lartvio_regmap::offset;
use lartvio_testbench::screens::{upscaled, Axis};
use lartvio_testbench::{blocks::*, Block};
use std::collections::VecDeque;

const LANES: [&str; 3] = ["y_r", "cb_g", "cr_b"];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Beat {
    pixel: [u32; 3],
    line_end: bool,
    is_filler: bool,
}

fn picture(random: &mut fastrand::Rng, width: usize, lines: usize) -> Vec<Beat> {
    let beat = |n: usize| Beat {
        pixel: [(); 3].map(|()| random.u32(..256)),
        line_end: n % width == width - 1,
        is_filler: false,
    };
    (0..width * lines).map(beat).collect()
}

/// Gives a block beats, each until it is taken.
struct Feeder {
    ports: [&'static str; 3],
    beats: VecDeque<Beat>,
    is_offering: bool,
}

impl Feeder {
    fn new(beats: &[Beat]) -> Self {
        Self {
            ports: ["pixel_in", "marks_in", "ready_in"],
            beats: beats.iter().copied().collect(),
            is_offering: false,
        }
    }

    fn offer(&mut self, block: &mut Block, hesitates: bool) {
        let [pixel, marks, _] = self.ports;
        self.is_offering =
            !self.beats.is_empty() && (self.is_offering || !hesitates || block.random.bool());
        block
            .scramble(&format!("{pixel}_y"))
            .scramble(marks)
            .set(&format!("{marks}_valid"), self.is_offering);
        if let Some(beat) = self.beats.front().filter(|_| self.is_offering) {
            block.set_all(
                &format!("{pixel}_"),
                &[0, 1, 2].map(|n| (LANES[n], beat.pixel[n])),
            );
            block.set_all(
                marks,
                &[
                    ("_line_end", beat.line_end.into()),
                    ("_frame_start", beat.is_filler.into()),
                ],
            );
        }
    }

    fn follow(&mut self, block: &mut Block) {
        if self.is_offering && block.high(self.ports[2]) {
            self.beats.pop_front();
            self.is_offering = false;
        }
    }
}

fn offered(block: &mut Block) -> Option<Beat> {
    block.high("marks_out_valid").then(|| Beat {
        pixel: LANES.map(|lane| block.get(&format!("pixel_out_{lane}"))),
        line_end: block.high("marks_out_line_end"),
        is_filler: block.high("marks_out_frame_start"),
    })
}

/// Takes so many beats, of which each must stand until then, and gives them with the clocks from the first to the last.
fn take(
    block: &mut Block,
    count: usize,
    hesitates: bool,
    mut feed: impl FnMut(&mut Block),
) -> (Vec<Beat>, usize) {
    let (mut taken, mut standing, mut first) = (Vec::new(), None, None);
    for clock in 0..100 + 40 * count {
        let ready = !hesitates || (clock / 16 % 4 > 0 && block.random.bool());
        feed(block.set("ready_out", ready));
        let beat = offered(block);
        assert!(
            standing.is_none() || standing == beat,
            "{standing:?} became {beat:?}"
        );
        standing = beat.filter(|_| !ready);
        taken.extend(beat.filter(|_| ready));
        first = first.or(beat.map(|_| clock));
        block.tick();
        if taken.len() == count {
            return (taken, clock - first.unwrap());
        }
    }
    panic!("only {} of {count} pixels came", taken.len());
}

fn pass(
    block: &mut Block,
    feeders: &mut [Feeder],
    count: usize,
    hesitates: bool,
) -> (Vec<Beat>, usize) {
    block.set("reset", true).ticks(3).clear("reset");
    take(block, count, hesitates, |block| {
        feeders
            .iter_mut()
            .for_each(|feeder| feeder.offer(block, hesitates));
        feeders.iter_mut().for_each(|feeder| feeder.follow(block));
    })
}

#[test]
fn a_converter_gives_the_same_pixels_however_it_is_held_up() {
    for (converter, pace) in [
        (&YCBCR_TO_RGB, 2),
        (&RGB_TO_YCBCR, 2),
        (&FULL_RATE_TO_RGB, 1),
        (&FULL_RATE_TO_YCBCR, 1),
    ] {
        let mut converter = Block::new(converter, 1);
        for _ in 0..20 {
            let beats = picture(&mut converter.random, 7, 9);
            let [(prompt, clocks), (held_up, _)] = [false, true].map(|hesitates| {
                pass(converter.abuse(), &mut [Feeder::new(&beats)], 63, hesitates)
            });
            assert_eq!((&prompt, clocks), (&held_up, 62 * pace));
            assert!(prompt
                .iter()
                .zip(&beats)
                .all(|(got, given)| got.line_end == given.line_end));
        }
    }
}

#[test]
fn a_programmable_matrix_gives_its_exact_result() {
    for (block, pace) in [(&PROGRAMMABLE_MATRIX, 2), (&PROGRAMMABLE_MATRIX_2, 1)] {
        let mut matrix = Block::new(block, 1);
        let mut random = matrix.random.fork();
        for round in 0..150 {
            matrix.abuse();
            let rows = [0, 1, 2].map(|row| {
                [0, 1, 2, 3].map(|column| {
                    let (name, bits) = if column < 3 {
                        (format!("FACTOR{row}{column}"), 12)
                    } else {
                        (format!("OFFSET{row}"), 15)
                    };
                    let value = random.i32(-1 << bits..1 << bits) >> (round % 5);
                    matrix.set(&name, value as u32);
                    value
                })
            });
            matrix.pulse("load").scramble("FACTOR").scramble("OFFSET");
            let (beats, hesitates) = (picture(&mut random, 5, 4), round % 2 == 0);
            let (results, clocks) = pass(&mut matrix, &mut [Feeder::new(&beats)], 20, hesitates);
            assert!(hesitates || clocks == 19 * pace);
            for (given, got) in beats.iter().zip(results) {
                let [a, b, c] = given.pixel.map(|part| part as i32);
                for ([p, q, r, offset], got) in rows.into_iter().zip(got.pixel) {
                    let exact = (p * a + q * b + r * c + 32 * offset) >> 9;
                    assert!(exact.abs() >= 2_048 || exact.clamp(0, 255) == got as i32);
                }
            }
        }
    }
}

#[test]
fn an_unpacker_gives_each_formats_pixels_and_filler_once_the_words_are_exhausted() {
    let formats = [&Format::ALL[..8], &[Format::Rgb555]].concat();
    for (block, pace) in [(&UNPACKER, 2), (&FULL_RATE_UNPACKER, 1)] {
        let mut unpacker = Block::new(block, 1);
        let mut random = unpacker.random.fork();
        for (round, format) in (0..400).zip(formats.iter().copied().cycle()) {
            let (width, skip) = match format.is_paired() {
                true => (2 * random.u32(1..12), 0),
                false => (random.u32(1..24), random.u32(..4) * format.bytes() % 4),
            };
            let (mut words, mut expected) = (VecDeque::new(), Vec::new());
            for _ in 0..3 {
                let bytes = Vec::from_iter(
                    (0..(skip + width * format.bytes()).next_multiple_of(4)).map(|_| random.u8(..)),
                );
                words.extend(
                    bytes
                        .as_chunks()
                        .0
                        .iter()
                        .map(|word| u32::from_le_bytes(*word)),
                );
                let line = Frame::from_memory(&bytes[skip as usize..], Size::new(width, 1), format);
                let beat = |(x, _, pixel): (u32, u32, &image::Rgb<u8>)| Beat {
                    pixel: pixel.0.map(u32::from),
                    line_end: x + 1 == width,
                    is_filler: false,
                };
                expected.extend(line.pixels.enumerate_pixels().map(beat));
            }
            unpacker.abuse().set_all(
                "",
                &[
                    ("format", format.code()),
                    ("skip", skip),
                    ("last_pixel", width - 1),
                ],
            );
            let (hesitates, mut has_word, mut popped_at) = (round % 2 == 0, false, Vec::new());
            let mut clock = 0;
            let (mut beats, _) = take(
                unpacker.pulse("reset"),
                expected.len() + 2,
                hesitates,
                |unpacker| {
                    has_word = !words.is_empty() && (has_word || !hesitates || random.u8(..3) == 0);
                    unpacker
                        .scramble("word")
                        .set("empty", !has_word)
                        .set("exhausted", words.is_empty());
                    if has_word && unpacker.set("word", words[0]).high("pop") {
                        (_, has_word) = (words.pop_front(), false);
                        popped_at.push(clock);
                    }
                    clock += 1;
                },
            );
            assert!(
                beats
                    .split_off(expected.len())
                    .iter()
                    .all(|beat| beat.is_filler)
                    && words.is_empty()
            );
            assert_eq!(beats, expected, "{format}");
            assert!(hesitates || popped_at[popped_at.len() - 1] <= 3 * (pace * width + 1));
        }
    }
}

#[test]
fn video_is_taken_inside_its_window_and_shown_where_all_of_the_key_matches() {
    let mut keyer = Block::new(&KEYER, 1);
    let mut random = keyer.random.fork();
    for round in 0..100 {
        let ([left, top, lines], width) = ([(); 3].map(|()| random.usize(..4)), random.usize(1..5));
        keyer.abuse().scramble("key").set_all(
            "",
            &[
                ("left", left as u32),
                ("top", top as u32),
                ("lines", lines as u32),
            ],
        );
        let key = LANES.map(|lane| keyer.get(&format!("key_{lane}")));
        let (mut given, mut video) = (picture(&mut random, 7, 7), picture(&mut random, width, 4));
        video
            .iter_mut()
            .for_each(|beat| beat.is_filler = random.u8(..8) == 0);
        let mut expected = Vec::new();
        for (n, beat) in given.iter_mut().enumerate() {
            let (x, y, spoilt) = (
                (n % 7).wrapping_sub(left),
                (n / 7).wrapping_sub(top),
                random.usize(..6),
            );
            beat.pixel = key;
            beat.pixel[spoilt % 3] ^= u32::from(spoilt < 3) << random.u32(..8);
            let behind = (x < width && y < lines).then(|| video[y * width + x]);
            let pixel = behind.filter(|_| spoilt >= 3).unwrap_or(*beat).pixel;
            expected.push(Beat {
                pixel,
                is_filler: behind.is_some_and(|video| video.is_filler),
                ..*beat
            });
        }
        let mut feeders = [
            Feeder::new(&given),
            Feeder {
                ports: ["video", "video_marks", "video_ready"],
                ..Feeder::new(&video)
            },
        ];
        assert_eq!(
            pass(&mut keyer, &mut feeders, 49, round % 2 == 0).0,
            expected
        );
        assert_eq!(feeders[1].beats.len(), width * (4 - lines));
    }
}

/// Both banks of both tables get noise, and then this one the cubic's weights.
fn load_cubic(upscaler: &mut Block, bank: u32) {
    for (table, phase) in (0..4).flat_map(|table| (0..64).map(move |phase| (table, phase))) {
        let weights =
            lartvio_regmap::filter::CUBIC[phase as usize].map(|weight| (weight + 32) as u8);
        let word = if table / 2 == bank {
            u32::from_le_bytes(weights)
        } else {
            upscaler.random.u32(..)
        };
        upscaler.set_all(
            "",
            &[("TABLE_IS_DOWN", table % 2), ("TABLE_BANK", table / 2)],
        );
        upscaler.set_all(
            "register_access_",
            &[
                ("active", 1),
                ("index", offset::WEIGHTS / 4 + phase),
                ("data", word),
            ],
        );
        upscaler
            .tick_on("bus_clock")
            .set("register_access_write", true)
            .tick_on("bus_clock")
            .clear("register_access_write");
        assert_eq!(upscaler.tick_on("bus_clock").get("TAP_WEIGHTS"), word);
        // A write to the next page is no concern of its own.
        upscaler
            .set("register_access_index", offset::WEIGHTS / 4 + 64)
            .tick_on("bus_clock");
        upscaler
            .set("register_access_write", true)
            .tick_on("bus_clock")
            .clear("register_access_");
    }
}

#[test]
fn either_upscaler_gives_its_exact_rows_however_it_is_held_up() {
    for (block, taps) in [(&UPSCALER, 4), (&UPSCALER_2, 2)] {
        let mut upscaler = Block::new(block, 1);
        let mut random = upscaler.random.fork();
        for round in 0..60 {
            let (width, lines) = (
                if round == 0 { 1024 } else { random.u32(1..9) },
                random.u32(1..8),
            );
            let shown = Size::new(
                random.u32(width..=2 * width + 9).min(2048),
                random.u32(lines..4 * lines),
            );
            let filter = if taps == 4 || round % 2 == 0 {
                Filter::Cubic
            } else {
                Filter::Nearest
            };
            let [across, down] = [(width, shown.width), (lines, shown.height)]
                .map(|(from, to)| ((from << 20) + to / 2) / to);
            let rounding = u32::from(filter == Filter::Cubic) << (17 - taps);
            let start = |step: u32| (step / 2 + rounding + ((taps - 1) << 19)) >> 6;
            let mut settings = vec![
                ("ENLARGE_ON", 1),
                ("last_pixel", width - 1),
                ("PICTURE_LAST_LINE", lines - 1),
                ("ENLARGE_LAST_PIXEL", shown.width - 1),
                ("STEP_ACROSS", across - 1),
                ("START_ACROSS", start(across)),
                ("STEP_DOWN", down - 1),
                ("START_DOWN", start(down)),
            ];
            match taps {
                4 => settings.push(("WEIGHTS_BANK", round / 30)),
                _ => settings
                    .extend(["SMOOTH_ACROSS", "SMOOTH_DOWN"].map(|name| (name, 1 - round % 2))),
            }
            if taps == 4 && round % 30 == 0 {
                load_cubic(&mut upscaler, round / 30);
            }
            let given = picture(&mut random, width as usize, lines as usize);
            let source = RgbImage::from_fn(width, lines, |x, y| {
                Rgb(given[(y * width + x) as usize].pixel.map(|part| part as u8))
            });
            let axis = Axis {
                filter,
                field: None,
                scanlines: 0,
            };
            let expected = Vec::from_iter(
                upscaled(&source, shown, [axis; 2], taps == 4)
                    .enumerate_pixels()
                    .map(|(x, _, pixel)| Beat {
                        pixel: pixel.0.map(u32::from),
                        line_end: x + 1 == shown.width,
                        is_filler: false,
                    }),
            );
            for hesitates in [false, true] {
                upscaler
                    .abuse()
                    .set_all("", &settings)
                    .pulse("load")
                    .scramble("ST");
                let (beats, clocks) = pass(
                    &mut upscaler,
                    &mut [Feeder::new(&given)],
                    expected.len(),
                    hesitates,
                );
                assert_eq!(beats, expected, "{taps} taps, round {round}");
                assert!(
                    hesitates || clocks < ((shown.width + 16) * (shown.height + 2)) as usize,
                    "{clocks}"
                );
            }
        }
    }
}

#[test]
fn the_queue_keeps_order_and_has_plenty_only_with_a_dozen_to_spare() {
    let mut queue = Block::new(&PIXEL_QUEUE, 1);
    let mut random = queue.random.fork();
    for _ in 0..10 {
        queue.abuse().pulse("reset");
        let (mut held, mut had_plenty, mut most) =
            (VecDeque::new(), VecDeque::from([false; 12]), 0);
        for (clock, mut beat) in picture(&mut random, 5, 200).into_iter().enumerate() {
            beat.is_filler = random.bool();
            had_plenty.push_back(queue.high("plenty"));
            let takes = had_plenty.pop_front() == Some(true) && clock / 100 % 2 == 1;
            let gives = queue.high("room") && (clock / 50 % 4 < 3 || random.u8(..8) == 0);
            assert!(!takes || offered(&mut queue) == held.pop_front().or(Some(Beat::default())));
            Feeder::new(&[beat][..usize::from(gives)]).offer(&mut queue, false);
            held.extend(gives.then_some(beat));
            most = most.max(held.len());
            queue.set("ready_out", takes).tick();
        }
        assert!((32..36).contains(&most), "{most}");
    }
}

#[test]
fn the_picture_is_shown_exactly_in_its_place_and_is_border_from_a_pixel_that_is_late() {
    let mut border = Block::new(&BORDER, 1);
    let mut random = border.random.fork();
    for round in 0..300 {
        let (first, double, width) = (random.usize(..1_000), random.usize(..2), random.usize(1..6));
        let (left, top, lines) = (
            first + random.usize(..6),
            random.usize(1..1_018),
            random.usize(..3),
        );
        let place = [
            ("left", left),
            ("top", top),
            ("bottom", top + lines),
            ("double", double),
        ];
        border
            .abuse()
            .ticks(9)
            .set_all("place_", &place.map(|(name, value)| (name, value as u32)));
        let colour = LANES.map(|lane| {
            border
                .scramble(&format!("colour_{lane}"))
                .get(&format!("colour_{lane}"))
        });
        // The stream stops, or has filler, from this pixel on; or it was still in reset.
        let (mut given, good) = (picture(&mut random, width, 3), random.usize(..4 * width));
        match round % 3 {
            0 => given.truncate(good),
            _ => given
                .get_mut(good)
                .into_iter()
                .for_each(|beat| beat.is_filler = true),
        }
        let is_reset = round % 10 == 0;
        border
            .set("in_picture", true)
            .set("reset", is_reset)
            .tick()
            .clear("reset");
        let (mut feeder, mut due, mut standing) =
            (Feeder::new(&given), VecDeque::from([None; 8]), None);
        let mut was_missed = false;
        for y in top - 1..top + 3 {
            let (mut x, mut rest) = (first, 9);
            while x < first + 18 || due.iter().any(Option::is_some) {
                let in_line = rest == 0 && x < first + 18;
                let asks = in_line && (round % 2 == 0 || random.bool());
                border.set_all(
                    "scan_",
                    &[
                        ("row", y as u32),
                        ("column", x as u32),
                        ("in_line", in_line.into()),
                        ("ask", asks.into()),
                    ],
                );
                let (column, line) = (x.wrapping_sub(left) >> double, y.wrapping_sub(top));
                let index = (column < width && line < lines).then(|| line * width + column);
                let shown = index.filter(|index| *index < good && !is_reset);
                due.push_back(asks.then(|| {
                    (
                        shown.map_or(colour, |index| given[index].pixel),
                        index != shown,
                    )
                }));
                let now = due.pop_front().flatten();
                standing = now.map(|(pixel, _)| pixel).or(standing);
                assert!(
                    standing.is_none_or(
                        |pixel| pixel == LANES.map(|lane| border.get(&format!("pixel_{lane}")))
                    ),
                    "round {round}"
                );
                let has_missed = now.is_some_and(|(_, missed)| missed);
                // Once the stream has stopped, nothing says where its lines end.
                assert!(
                    border.high("missed") == has_missed || (was_missed && feeder.beats.is_empty()),
                    "round {round}"
                );
                was_missed |= has_missed;
                feeder.offer(&mut border, false);
                feeder.follow(&mut border);
                border.tick();
                (x, rest) = (x + usize::from(asks), rest - usize::from(rest > 0));
            }
        }
    }
}
