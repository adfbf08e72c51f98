//! The edge finder alone.

use image::{GrayImage, Luma};
use lartvio_host::{EdgeFilter, EdgeOptions};
use lartvio_sim::verilator::Model;
use lartvio_testbench::processing::edges::{self, below, right_of, Edge};
use lartvio_testbench::{blocks, Block};
use proptest::prelude::*;
use proptest::sample::select;

const FILTERS: [EdgeFilter; 3] = [EdgeFilter::None, EdgeFilter::Single, EdgeFilter::Pattern];

#[test]
fn both_filters_keep_their_rule_in_all_neighbourhoods() {
    // C, S, SE, E, NE, N, NW, W and SW.
    let pixels = [
        (0, 0),
        (0, 1),
        (1, 1),
        (1, 0),
        (1, -1),
        (0, -1),
        (-1, -1),
        (-1, 0),
        (-1, 1),
    ];
    let all = Vec::from_iter(
        pixels
            .into_iter()
            .flat_map(|pixel| [below(pixel), right_of(pixel)]),
    );
    let mut model = Model::new(&blocks::EDGE_FILTER);
    let [around, not_single, alone] = ["around", "not_single", "alone"].map(|name| model.pin(name));
    for bits in 0..1_u32 << 18 {
        let is_set = |edge: Edge| {
            all.iter()
                .position(|one| *one == edge)
                .is_some_and(|bit| bits >> bit & 1 == 1)
        };
        around.set(bits);
        model.eval();
        let [down, across] = [all[0], all[1]]
            .map(|edge| u32::from(is_set(edge) && !edges::is_single(edge, &is_set)));
        assert_eq!(
            (not_single.get(), alone.high()),
            (down | across << 1, edges::is_alone((0, 0), &is_set)),
            "{bits:#x}"
        );
    }
}

struct Finder {
    block: Block,
    /// Clocks a pixel.
    pace: u32,
    out: Vec<u8>,
    /// Clocks since the last pixel came out, and whether that ended a line.
    last: (u32, bool),
}

impl Finder {
    fn new(smooths: bool, seed: u64) -> Self {
        let compiled = if smooths {
            &blocks::EDGE_FINDER_2
        } else {
            &blocks::EDGE_FINDER
        };
        Self {
            block: Block::new(compiled, seed),
            pace: 2 - u32::from(smooths),
            out: Vec::new(),
            last: (100, false),
        }
    }

    fn tick(&mut self, width: u32) {
        let room = self.block.random.u8(..4) > 0;
        self.block
            .set("room", room)
            .tick()
            .set("marks_in_valid", false);
        self.last.0 += 1;
        let edges = self.block.get("edge_bits") as u8;
        if self.last.0 < self.pace {
            assert_eq!(
                self.out.last(),
                Some(&edges),
                "a pixel lasts its second clock"
            );
        }
        if self.block.high("marks_out_valid") {
            assert!(self.last.0 >= if self.last.1 { 8 } else { self.pace });
            self.out.push(edges);
            self.last = (0, self.block.high("marks_out_line_end"));
            assert_eq!(self.last.1, (self.out.len() as u32).is_multiple_of(width));
        }
    }

    /// After nonsense and a reset, with lines as close as they may be.
    fn find(&mut self, fields: &[GrayImage], options: EdgeOptions) -> Vec<u8> {
        let width = fields[0].width();
        let settings = [options.threshold, options.filter as u8, options.pull].map(u32::from);
        self.block.abuse().set_all(
            "settings_",
            &["threshold", "filter", "pull"]
                .into_iter()
                .zip(settings)
                .collect::<Vec<_>>(),
        );
        self.block.set("width", width);
        for (n, field) in fields.iter().enumerate() {
            self.block.set(&format!("lines_{n}"), field.height());
        }
        self.block.set("reset", true).ticks(3).set("reset", false);
        for field in fields {
            for (x, y, luma) in field.enumerate_pixels() {
                let marks = [
                    ("valid", 1),
                    ("frame_start", (x + y == 0).into()),
                    ("line_end", (x + 1 == width).into()),
                ];
                self.block.set_all("marks_in_", &marks).set("luma", luma[0]);
                assert!(!self.block.high("overrun"));
                let pause = if x + 1 == width {
                    8
                } else {
                    self.pace + self.block.random.u32(..8) / 7
                };
                (0..pause).for_each(|_| self.tick(width));
            }
            while self.block.high("is_finishing") {
                self.tick(width);
            }
        }
        (0..80).for_each(|_| self.tick(width));
        std::mem::take(&mut self.out)
    }
}

fn options(threshold: u8, filter: EdgeFilter, pull: u8) -> EdgeOptions {
    let mut options = EdgeOptions::default();
    (options.threshold, options.filter, options.pull) = (threshold, filter, pull);
    options
}

proptest! {
    #![proptest_config(crate::seeded(300))]

    #[test]
    fn whole_fields_match_bit_for_bit_borders_included(
        smooths in any::<bool>(), width in 1..24_u32, heights in prop::collection::vec(1..12_u32, 1..3),
        threshold in prop_oneof![0..40_u8, Just(254), Just(255)], filter in select(&FILTERS), pull in 0..5_u8, seed in any::<u64>(),
    ) {
        // Most pixels lie near the threshold of each other, and a few at the ends of the range.
        let mut random = fastrand::Rng::with_seed(seed);
        let base = random.u8(..);
        let mut pixel = |_, _| Luma([match random.u8(..16) {
            0 => 0,
            1 => 255,
            _ => base.saturating_add(random.u8(..=threshold.saturating_add(threshold / 3 + 1))),
        }]);
        let fields = Vec::from_iter(heights.iter().map(|height| GrayImage::from_fn(width, *height, &mut pixel)));
        let options = options(threshold, filter, pull);
        let expected = fields.iter().flat_map(|field| edges::of_field(field, options, 4 * u32::from(smooths)));
        prop_assert_eq!(Finder::new(smooths, seed).find(&fields, options), Vec::from_iter(expected));
    }
}

#[test]
fn a_flat_picture_has_none_a_lone_pixel_survives_one_filter_and_a_square_both() {
    for (side, counts) in [(0, [0, 0, 0]), (1, [4, 4, 0]), (2, [8, 8, 8])] {
        let is_bright = |x: u32| (3..3 + side).contains(&x);
        let picture = GrayImage::from_fn(8, 8, |x, y| {
            Luma([if is_bright(x) && is_bright(y) {
                200
            } else {
                50
            }])
        });
        let count = |filter| {
            let found =
                Finder::new(false, 1).find(std::slice::from_ref(&picture), options(16, filter, 1));
            found.iter().map(|byte| byte.count_ones()).sum::<u32>()
        };
        assert_eq!(FILTERS.map(count), counts);
    }
}

#[test]
fn a_field_that_comes_before_the_last_is_finished_is_an_overrun() {
    let mut block = Block::new(&blocks::EDGE_FINDER, 1);
    block
        .set("width", 1_u32)
        .set("lines_0", 1_u32)
        .set("room", true)
        .pulse("reset");
    block
        .set("marks_in_frame_start", true)
        .pulse("marks_in_valid")
        .ticks(10);
    assert!(block.set("marks_in_valid", true).high("overrun"));
}

#[test]
fn a_lone_edge_at_a_border_is_judged_without_what_lies_beyond_it() {
    let mut finders = [false, true].map(|smooths| Finder::new(smooths, 1));
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..1_200 {
        // Only the darkest and the brightest have an edge between them, so most edges stand alone.
        let (width, height) = (random.u32(2..5), random.u32(2..4));
        let fields =
            [(); 2].map(|()| GrayImage::from_fn(width, height, |_, _| Luma([10 * random.u8(..3)])));
        let options = options(15, FILTERS[1 + round % 2], 0);
        let expected = fields
            .iter()
            .flat_map(|field| edges::of_field(field, options, 0));
        assert_eq!(
            finders[round / 2 % 2].find(&fields, options),
            Vec::from_iter(expected)
        );
    }
}

#[test]
fn a_field_is_finished_only_while_there_is_room() {
    for smooths in [false, true] {
        let mut block = Finder::new(smooths, 1).block;
        block
            .set("width", 1_u32)
            .set("lines_0", 1_u32)
            .pulse("reset");
        block
            .set("marks_in_frame_start", true)
            .pulse("marks_in_valid");
        assert_eq!(block.count("marks_out_valid", 200), 0);
        assert_eq!(block.set("room", true).count("marks_out_valid", 200), 1);
    }
}
