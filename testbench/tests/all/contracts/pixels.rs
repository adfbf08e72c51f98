//! The packers, through resets.

use lartvio_host::Format;
use lartvio_sim::verilator::Compiled;
use lartvio_testbench::{blocks::*, Block};

/// Two Bayer bytes pass as one pixel.
fn bytes(format: Format) -> u32 {
    format.packed().bytes() << u32::from(format == Format::Sbggr8)
}

/// Gives a line of random pixels, and takes the words that it makes.
fn pack(packer: &mut Block, width: u32) -> Vec<u32> {
    let mut words = Vec::new();
    for clock in 0..2 * width + 8 {
        words.extend(packer.high("push").then(|| packer.get("word")));
        if clock % 2 == 0 && clock < 2 * width {
            packer
                .scramble("rgb")
                .scramble("ycbcr")
                .set("marks_valid", true);
            packer.set("marks_line_end", clock / 2 + 1 == width).tick();
        } else {
            packer.scramble("marks").set("marks_valid", false).tick();
        }
    }
    words
}

#[test]
fn after_one_clock_of_reset_the_packer_is_as_new() {
    is_as_new(&PACKER);
    is_as_new(&FULL_RATE_PACKER);
}

fn is_as_new(packer: &'static Compiled) {
    let mut used = Block::new(packer, 1);
    for (seed, format) in (0..300).zip(Format::ALL.iter().cycle()) {
        let mut new = Block::new(packer, seed);
        used.abuse()
            .scramble("marks")
            .set("format", format.code())
            .pulse("reset")
            .random = new.random.clone();
        new.set("format", format.code());
        let words = pack(&mut new, 4);
        assert_eq!(
            (words.len(), pack(&mut used, 4)),
            (bytes(*format) as usize, words)
        );
    }
}

#[test]
fn the_full_rate_packer_fills_a_lines_last_word_with_zeros() {
    let mut packer = Block::new(&FULL_RATE_PACKER, 1);
    let single = [Format::Rgb24, Format::Rgb565, Format::Rgb555, Format::Grey];
    for (width, format) in (1..8).flat_map(|width| single.map(|format| (width, format))) {
        let random = packer.set("format", format.code()).random.clone();
        let mut line = |width| -> Vec<u8> {
            packer.random = random.clone();
            let words = pack(&mut packer, width).into_iter();
            words.flat_map(u32::to_le_bytes).collect()
        };
        let mut expected = line(8)[..(width * bytes(format)) as usize].to_vec();
        expected.resize(expected.len().next_multiple_of(4), 0);
        assert_eq!(line(width), expected, "{format}");
    }
}

#[test]
fn both_packers_make_the_same_words_even_after_a_line_of_odd_width() {
    for (seed, format) in (0..100).zip(Format::ALL.iter().cycle()) {
        let [mut half, mut full] =
            [&PACKER, &FULL_RATE_PACKER].map(|block| Block::new(block, seed));
        pack(full.set("format", format.code()), 3);
        half.set("format", format.code()).random = full.random.clone();
        assert_eq!(pack(&mut full, 8), pack(&mut half, 8), "{format}");
    }
}
