//! Single blocks in Verilator.

use crate::seeded;
use lartvio::frame::{Frame, Model as Colours};
use lartvio_host::{ColourMatrix, Format};
use lartvio_sim::verilator::{Compiled, Model};
use lartvio_sim::{bt601::rounded, matrix};
use lartvio_testbench::{blocks, colour};
use proptest::prelude::*;
use proptest::sample::select;

const LANES: [&str; 3] = ["y_r", "cb_g", "cr_b"];

fn assert_within_rounding(
    clocks: u32,
    converter: &'static Compiled,
    reference: fn(ColourMatrix, [u8; 3]) -> [f64; 3],
) {
    for matrix in ColourMatrix::ALL {
        let (exact, rounded) = colour::worst_error(clocks, converter, matrix, reference);
        assert!(
            exact <= 0.8 && rounded <= 1.0,
            "{matrix}: {exact} {rounded}"
        );
    }
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn ycbcr_to_rgb_is_either_matrix_for_every_input() {
    assert_within_rounding(2, &blocks::YCBCR_TO_RGB, matrix::to_rgb);
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn rgb_to_ycbcr_is_either_matrix_for_every_input() {
    assert_within_rounding(2, &blocks::RGB_TO_YCBCR, matrix::to_ycbcr);
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn both_full_rate_converters_are_either_matrix_for_every_input() {
    assert_within_rounding(1, &blocks::FULL_RATE_TO_RGB, matrix::to_rgb);
    assert_within_rounding(1, &blocks::FULL_RATE_TO_YCBCR, matrix::to_ycbcr);
}

#[test]
fn the_reference_gives_the_published_colour_bars() {
    // Each bar's R, G and B, and its codes in BT.601 and in BT.709.
    let bars = [
        ([255, 255, 0], [[210, 16, 146], [219, 16, 138]]),
        ([0, 255, 255], [[170, 166, 16], [188, 154, 16]]),
        ([255, 0, 0], [[81, 90, 240], [63, 102, 240]]),
        ([0, 0, 255], [[41, 240, 110], [32, 240, 118]]),
    ];
    for (rgb, codes) in bars {
        for (one, ycbcr) in ColourMatrix::ALL.into_iter().zip(codes) {
            assert_eq!(rounded(matrix::to_ycbcr(one, rgb)), ycbcr);
            lartvio_testbench::expect::assert_close(
                &rounded(matrix::to_rgb(one, ycbcr)),
                &rgb,
                3,
                1,
            );
        }
    }
}

/// Each side pushes or pops on `eagerness` of 16 clocks. Gives the words that came through.
fn exercise_fifo(
    compiled: &'static Compiled,
    depth: u32,
    lean: bool,
    periods: [u64; 2],
    eagerness: [u8; 2],
    reset_odds: u32,
    seed: u64,
) -> u32 {
    let (mut model, mut random) = (Model::new(compiled), fastrand::Rng::with_seed(seed));
    let names = [
        "w_clock", "r_clock", "run", "w_reset", "r_reset", "w_push", "w_data", "w_full", "r_pop",
        "r_data", "r_empty",
    ];
    let [w_clock, r_clock, run, w_reset, r_reset, push, w_data, full, pop, r_data, empty] =
        names.map(|name| model.pin(name));
    let (mut next, mut pushed, mut popped, mut total) = (periods, 0, 0, 0);
    let word = |n: u32| n.wrapping_mul(0x9E37_79B9);
    for step in 0..20_000 {
        let side = usize::from(next[1] < next[0]);
        // Now and then a clock stops for a while.
        next[side] += periods[side] * if random.u32(..2_000) == 0 { 100 } else { 1 };
        let draining = step > 16_000;
        let wants = random.u8(..16) < eagerness[side];
        run.set(draining || random.u32(..reset_odds) > 0);
        if side == 0 {
            push.set(wants && !draining && !full.high() && !w_reset.high());
            w_data.set(word(pushed));
            pushed = if w_reset.high() {
                0
            } else {
                pushed + push.get()
            };
            model.tick(&w_clock);
        } else {
            let resting = lean && pop.high();
            pop.set((wants || draining) && !resting && !empty.high() && !r_reset.high());
            assert!(!pop.high() || r_data.get() == word(popped), "word {popped}");
            popped = if r_reset.high() {
                0
            } else {
                popped + pop.get()
            };
            total += pop.get();
            model.tick(&r_clock);
        }
        assert!(w_reset.high() || r_reset.high() || pushed <= popped + depth);
    }
    assert!(
        pushed == popped || !empty.high(),
        "{pushed} in, {popped} out"
    );
    total
}

proptest! {
    #![proptest_config(seeded(72))]

    #[test]
    fn fifo_keeps_order_through_stalls_and_resets(
        kind in 0..3_usize, periods in [10..80_u64, 10..80_u64], eagerness in [1..=16_u8, 1..=16_u8],
        reset_odds in select(vec![300, 3_000, u32::MAX]), seed in any::<u64>(),
    ) {
        let (compiled, depth, lean) = [(&blocks::FIFO_8, 8, false), (&blocks::FIFO_512, 512, false), (&blocks::FIFO_LEAN, 512, true)][kind];
        prop_assert!(exercise_fifo(compiled, depth, lean, periods, eagerness, reset_odds, seed) > 20);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn address_generator_covers_each_line_in_row_bursts_up_to_the_limit(
        start in prop_oneof![0..1_u32 << 30, (1_u32 << 30) - 9_000..1 << 30],
        stride in 0..8_192_u32, words in 1..=1_024_u32, lines in 0..12_u32, room in 0..80_000_u32,
    ) {
        let limit = (start + room).min((1 << 30) - 1);
        let mut expected = Vec::new();
        'field: for line in 0..lines {
            let (mut at, end) = (start + line * stride, start + line * stride + words);
            while at < end {
                let next = end.min((at | 255) + 1);
                if next > limit {
                    expected.push(None);
                    break 'field;
                }
                expected.push(Some((at, next - at)));
                at = next;
            }
        }

        let mut model = Model::new(&blocks::ADDRESS_GENERATOR);
        for (name, value) in [("start", start), ("lines", lines), ("stride", stride), ("last_word", words - 1), ("not_limit", !limit)] {
            model.pin(&format!("geometry_{name}")).set(value);
        }
        let [clock, go, idle, beyond, offering, address, length, taken] = ["clock", "start", "idle", "beyond", "offering", "address", "length", "taken"].map(|name| model.pin(name));
        let mut bursts = Vec::new();
        for tick in 0..2_000 {
            go.set(tick == 2);
            taken.set(offering.high() && tick % 3 == 0);
            bursts.extend(taken.high().then(|| Some((address.get(), length.get() + 1))));
            bursts.extend(beyond.high().then_some(None));
            model.tick(&clock);
        }
        prop_assert!(idle.high());
        prop_assert_eq!(bursts, expected);
    }

    #[test]
    fn packer_gives_each_formats_bytes(format in select([&Format::ALL[..8], &[Format::Rgb555]].concat()), width in 1..24_u32, gap in 2..5_usize, seed in any::<u64>()) {
        let mut random = fastrand::Rng::with_seed(seed);
        let width = width.next_multiple_of(1 + u32::from(format.is_paired()));
        let mut model = Model::new(&blocks::PACKER);
        let [clock, valid, line_end, push, word] = ["clock", "marks_valid", "marks_line_end", "push", "word"].map(|name| model.pin(name));
        model.pin("format").set(format.code());
        for _ in 0..3 {
            let pixel = |_, _| image::Rgb([random.u8(..), if format.is_rgb() || format.is_paired() { random.u8(..) } else { 0 }, random.u8(..)]);
            let line = Frame::new(image::RgbImage::from_fn(width, 1, pixel), if format.is_rgb() { Colours::Rgb } else { Colours::YCbCr });
            let mut bytes = Vec::new();
            for tick in 0..width as usize * gap + 8 {
                let x = (tick / gap) as u32;
                valid.set(tick % gap == 0 && x < width);
                line_end.set(x == width - 1);
                for (lane, code) in LANES.iter().zip(line.pixels.get_pixel(x.min(width - 1), 0).0) {
                    let (read, other) = if format.is_rgb() { ("rgb", "ycbcr") } else { ("ycbcr", "rgb") };
                    model.pin(&format!("{read}_{lane}")).set(code);
                    model.pin(&format!("{other}_{lane}")).set(!code);
                }
                model.tick(&clock);
                bytes.extend(push.high().then(|| word.get().to_le_bytes()).into_iter().flatten());
            }
            let expected = line.to_memory(format);
            prop_assert_eq!(bytes.len(), expected.len().next_multiple_of(4));
            prop_assert_eq!(&bytes[..expected.len()], &expected[..]);
        }
    }

}
