//! The area filter and the deinterlacer, each alone.

use image::{Rgb, RgbImage};
use lartvio_testbench::area::{self, Areas};
use lartvio_testbench::screens::{deinterlaced, Around};
use lartvio_testbench::{blocks::*, Block};

const LANES: [&str; 3] = ["y_r", "cb_g", "cr_b"];

fn pixel_out(block: &mut Block) -> [u8; 3] {
    LANES.map(|lane| block.get(&format!("pixel_out_{lane}")) as u8)
}

/// Gives it a field, with pauses of up to `slack` clocks, and gives what comes out.
fn filter_field(
    filter: &mut Block,
    picture: &RgbImage,
    field: u32,
    slack: u32,
) -> Vec<([u8; 3], [u32; 4])> {
    let mut out = Vec::new();
    let mut tick = |filter: &mut Block| {
        let (was_valid, pixel) = (filter.high("marks_out_valid"), pixel_out(filter));
        if was_valid {
            out.push((
                pixel,
                filter.all([
                    "marks_out_frame_start",
                    "marks_out_line_start",
                    "marks_out_line_end",
                    "marks_out_field",
                ]),
            ));
        }
        let after = pixel_out(filter.tick());
        assert!(
            !was_valid || filter.high("marks_out_valid") || after == pixel,
            "a pixel must stand for a second clock"
        );
    };
    for (x, y, pixel) in picture.enumerate_pixels() {
        let is_last = x + 1 == picture.width();
        let marks = [
            ("valid", true),
            ("frame_start", x + y == 0),
            ("line_start", x == 0),
            ("line_end", is_last),
            ("field", field == 1),
        ];
        filter.set_all(
            "marks_in_",
            &marks.map(|(name, level)| (name, level.into())),
        );
        filter.set_all("pixel_in_", &[0, 1, 2].map(|c| (LANES[c], pixel[c].into())));
        tick(filter);
        let pause = filter.random.u32(..=slack)
            + u32::from(is_last) * 13_u32.saturating_sub(picture.width()).max(7);
        for _ in 0..pause + 12 * u32::from(is_last && y + 1 == picture.height()) {
            tick(
                filter
                    .scramble("pixel_in")
                    .scramble("marks_in")
                    .clear("marks_in_valid"),
            );
        }
    }
    out
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn the_area_filter_gives_its_exact_means_at_any_ratio_and_pace() {
    let mut filter = Block::new(&AREA_FILTER, 1);
    let mut random = filter.random.fork();
    for round in 0..150 {
        let (from, lines) = [(1023, 3), (2, 511), (1, 40), (40, 40), (9, 70)]
            [if round < 6 { round % 2 } else { 2 + round % 3 }];
        let mut shrunk = |from: u32| {
            let (least, most) = (from.div_ceil(32), from >> random.u32(..5));
            random.u32(least..=most.max(least))
        };
        let (width, rows) = (shrunk(from), shrunk(lines));
        let step = (width << 20).div_ceil(from) - 1;
        let linear = lines < 2 * rows && round % 2 == 0;
        filter.abuse().pulse("reset").set("step", step);
        filter
            .set_all(
                "spacing_",
                &[
                    ("line", 4 * rows),
                    ("row", 4 * lines),
                    ("linear", linear.into()),
                    ("surplus", lines - rows),
                ],
            )
            .tick();
        for field in 0..2 {
            let ratio = f64::from(lines) / f64::from(rows);
            let areas = Areas::in_field(
                field,
                rows,
                (f64::from(field) + 0.5) * ratio,
                2.0 * ratio,
                linear,
            );
            filter.set(
                "spacing_above",
                (-areas.top * f64::from(4 * rows)).round() as i32 as u32,
            );
            // White and black find an overflow.
            let mut level = || [0, 255, random.u8(..)][random.usize(..3).max(round % 4 / 2 * 2)];
            let picture = RgbImage::from_fn(from, lines, |_, _| Rgb([level(), level(), 255]));
            let expected =
                area::filtered(|x, y| picture.get_pixel(x, y).0, from, lines, width, areas);
            let expected = expected.enumerate_pixels().map(|(x, y, pixel)| {
                (
                    pixel.0,
                    [
                        (x + y == 0).into(),
                        (x == 0).into(),
                        (x + 1 == width).into(),
                        field,
                    ],
                )
            });
            let got = filter_field(&mut filter, &picture, field, round as u32 % 3);
            assert_eq!(
                got,
                Vec::from_iter(expected),
                "{from}x{lines} to {width}x{rows}, field {field}"
            );
        }
    }
}

/// Four bytes a word, as the first component of four pixels.
fn as_picture(words: &[u32], width: usize) -> RgbImage {
    let bytes = Vec::from_iter(words.iter().flat_map(|word| word.to_le_bytes()));
    RgbImage::from_fn(4 * width as u32, (words.len() / width) as u32, |x, y| {
        Rgb([bytes[y as usize * 4 * width + x as usize]; 3])
    })
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn the_deinterlacer_gives_its_exact_rows_however_its_words_come_and_keeps_to_its_room() {
    let mut block = Block::new(&DEINTERLACER, 1);
    let mut random = block.random.fork();
    for round in 0..120 {
        let (width, lines) = [(1024, 2), (1, 600), (1, 1), (3, 2), (9, 7)][if round < 6 {
            round % 2
        } else {
            2 + round / 6 % 3
        }];
        let (is_bottom, way, hesitates) = (round / 3 % 2, round % 3, round % 5 > 0);
        // Two fields of each parity, which differ by any amount from none to all.
        let still = [(); 2].map(|()| {
            Vec::from_iter(
                (0..width * lines).map(|_| random.u32(..) & [!0, 0x8F8F_8F8F][round % 2]),
            )
        });
        let fields = [0, 1, 1, 0].map(|parity| {
            let mut moved = |word: &u32| {
                word ^ u32::from_le_bytes(
                    [(); 4].map(|()| random.u8(..).checked_shr(random.u32(..20)).unwrap_or(0)),
                )
            };
            Vec::from_iter(still[parity].iter().map(&mut moved))
        });
        let job = [
            ("last_word", width - 1),
            ("lines", lines),
            ("is_bottom", is_bottom),
            ("is_last", way & 1),
            ("is_alone", way >> 1),
        ];
        block
            .abuse()
            .set_all("job_", &job.map(|(name, value)| (name, value as u32)))
            .pulse("reset");
        let first = block.get("popped_0");
        let (mut pushed, mut out, mut without_room) = ([0; 4], Vec::new(), 0);
        for clock in 0..(width + 12) * (lines + 2) * if hesitates { 24 } else { 4 } + 40 {
            for n in 0..4 {
                let held = (first + pushed[n] as u32)
                    .wrapping_sub(block.get(&format!("popped_{n}")))
                    & 0xFFF;
                let is_due = pushed[n] < width * lines && (n == 0 || way < 2) && held < 512;
                let pushes = is_due && (!hesitates || random.u8(..6) == 0);
                let word = if pushes {
                    fields[n][pushed[n]]
                } else {
                    random.u32(..)
                };
                block
                    .set(&format!("pushes_{n}"), pushes)
                    .set(&format!("words_{n}"), word);
                pushed[n] += usize::from(pushes);
            }
            let has_room = !hesitates || clock / 40 % 3 > 0;
            let pushes = block.set("room", has_room).high("push");
            out.extend(pushes.then(|| block.get("word")));
            without_room = if has_room {
                0
            } else {
                without_room + u32::from(pushes)
            };
            assert!(without_room <= 8);
            block.tick();
        }
        let [own, next, previous, earlier] = fields.map(|words| as_picture(&words, width));
        let around = [
            Around::Both([&next, &previous, &earlier]),
            Around::Past([&previous, &earlier, &next]),
            Around::None,
        ][way];
        assert_eq!(out.len(), 2 * width * lines, "round {round}");
        assert!(
            as_picture(&out, width) == deinterlaced(&own, is_bottom as u32, around),
            "round {round}"
        );
    }
}
