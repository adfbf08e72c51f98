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
