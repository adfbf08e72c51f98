//! The converter's line buffers, field timer and test card.

use lartvio_testbench::{blocks::*, Block};
use std::collections::VecDeque;

/// Y, Cb, Cr and `line_end`.
type Pixel = [u32; 4];

/// `tick` is the source's clock.
struct Ring {
    block: Block,
    width: u32,
    is_paired: bool,
    /// Of whole lines only.
    due: VecDeque<Pixel>,
    /// Of 256.
    readiness: u32,
    fields_and_lines: [u32; 2],
}

impl Ring {
    fn step(&mut self) {
        self.block.tick();
        for _ in 0..self.block.random.u32(1..3) {
            let is_ready = self.block.random.u32(..256) < self.readiness;
            if self
                .block
                .set("ready_out", is_ready)
                .high("marks_out_valid")
                && is_ready
            {
                let names = [
                    "pixel_out_y_r",
                    "pixel_out_cb_g",
                    "pixel_out_cr_b",
                    "marks_out_line_end",
                ];
                assert_eq!(Some(self.block.all(names)), self.due.pop_front());
            }
            self.block.tick_on("clock");
            self.fields_and_lines[0] += self.block.get("field_began");
            self.fields_and_lines[1] += self.block.get("line_came");
        }
    }

    fn line(&mut self, is_first: bool) {
        let mut line = Vec::new();
        for x in 0..self.width {
            let [y, cb, cr] = [(); 3].map(|()| self.block.random.u32(..256));
            let ends = u32::from(x + 1 == self.width);
            let marks = [
                ("valid", 1),
                ("line_start", (x == 0).into()),
                ("frame_start", (x == 0 && is_first).into()),
                ("line_end", ends),
            ];
            self.block
                .set_all("pixel_in_", &[("y_r", y), ("cb_g", cb), ("cr_b", cr)])
                .set_all("marks_in_", &marks);
            line.push([y, cb, cr, ends]);
            self.step();
            self.block
                .scramble("pixel_in")
                .scramble("marks_in")
                .set("marks_in_valid", false);
            (0..self.block.random.u32(..2)).for_each(|_| self.step());
        }
        for pair in line.chunks_mut(2).filter(|_| self.is_paired) {
            for c in [1, 2] {
                let mean = (pair[0][c] + pair[1][c]).div_ceil(2);
                (pair[0][c], pair[1][c]) = (mean, mean);
            }
        }
        self.due.extend(line);
        (0..12).for_each(|_| self.step());
    }

    /// Its first line comes, and waits for the reset.
    fn begin_field(&mut self, kind: [u32; 2]) {
        self.block.set_all(
            "kind_in_",
            &[("is_bottom", kind[0]), ("is_progressive", kind[1])],
        );
        (self.readiness, self.fields_and_lines) = (0, [0, 0]);
        self.due.clear();
        self.line(true);
        assert_eq!(
            self.block.all(["kind_is_bottom", "kind_is_progressive"]),
            kind
        );
        self.block
            .set("reset", true)
            .tick_on("clock")
            .set("reset", false);
    }

    fn drain(&mut self) -> usize {
        self.readiness = 256;
        (0..20 * self.width).for_each(|_| self.step());
        self.due.len()
    }
}

#[test]
fn the_ring_gives_each_whole_line_once_and_nothing_that_was_overwritten() {
    for (model, width, is_paired, capacity) in
        [(&LINE_RING, 720, true, 17), (&LINE_RING_2, 500, false, 5)]
    {
        let mut ring = Ring {
            block: Block::new(model, 1),
            width,
            is_paired,
            due: VecDeque::new(),
            readiness: 0,
            fields_and_lines: [0, 0],
        };
        ring.block.set("last_pixel", width - 1);
        for (kind, waiting) in [
            ([0, 0], 1),
            ([1, 0], capacity + 1),
            ([0, 1], capacity - 1),
            ([1, 1], capacity),
        ] {
            ring.begin_field(kind);
            (1..waiting).for_each(|_| ring.line(false));
            let left = ring.drain();
            if waiting >= capacity {
                // Only what had already left the RAM.
                assert!(left + 2 >= (waiting * width) as usize);
                continue;
            }
            ring.readiness = 200;
            (0..capacity + 3).for_each(|_| ring.line(false));
            assert_eq!(
                (left, ring.drain(), ring.fields_and_lines),
                (0, 0, [1, waiting + capacity + 3])
            );
        }
    }
}

#[test]
fn fields_are_timed_in_sixteenths_of_a_row_and_judged_against_both_rates() {
    // A row takes 32 clocks, so a sixteenth takes two.
    const HALF_LINE: u32 = 20;
    let mut pace = Block::new(&SOURCE_PACE, 1);
    let expected = [
        ("tick_step", 16_u32.wrapping_sub(32)),
        ("half_line", HALF_LINE),
        ("shortest", 500),
        ("longest", 520),
        ("other_shortest", 400),
        ("other_longest", 420),
        ("last_line", 2),
    ];
    pace.abuse()
        .set_all("expected_", &expected)
        .pulse("reset")
        // So that no sixteenth falls on a field's first clock, where it would be lost.
        .ticks(3);
    assert_eq!(pace.all(["span", "fitted", "is_other_rate"]), [0; 3]);
    let (mut intervals, mut head_start) = (vec![0; 2], 0);
    let fits = |interval: u32| (500..=520).contains(&interval);
    for (n, interval) in [
        0, 500, 520, 510, 499, 505, 521, 400, 420, 399, 410, 421, 410, 410, 503, 517, 508,
    ]
    .into_iter()
    .enumerate()
    {
        let [is_bottom, is_progressive] = [n % 2 == 1 && n < 12, n > 14];
        let next_start = HALF_LINE * u32::from(is_bottom || is_progressive);
        // The last field has had 100 clocks.
        pace.ticks((2 * (interval + next_start)).saturating_sub(2 * head_start + 100));
        head_start = next_start;
        pace.set("kind_in_is_bottom", is_bottom)
            .set("kind_in_is_progressive", is_progressive)
            .pulse("field_began")
            .scramble("kind_in");
        assert_eq!(pace.until("arrived", true, 9), Some(7));
        intervals.push(interval);
        let [before, last] = *intervals.last_chunk().unwrap();
        assert_eq!(
            pace.all(["kind_is_bottom", "kind_is_progressive"]),
            [is_bottom, is_progressive].map(u32::from)
        );
        assert_eq!(
            pace.get("fitted"),
            u32::from(fits(last)) | u32::from(fits(before)) << 1,
            "{intervals:?}"
        );
        assert_eq!(
            pace.high("is_other_rate"),
            [before, last].iter().all(|one| (400..=420).contains(one))
        );
        assert!(n == 0 || pace.get("period") == if fits(before) { before } else { last });
        for _ in 0..4 {
            pace.ticks(22).pulse("line_came");
        }
        assert!(
            pace.get("span").abs_diff(38) <= 1 && pace.get("age").abs_diff(49 + head_start) <= 1
        );
    }
    assert_eq!(pace.ticks(2 * (520 + HALF_LINE) - 104).get("fitted"), 3);
    assert_eq!(pace.ticks(10).get("fitted"), 0, "the next field is overdue");
}

#[test]
fn the_test_card_is_eight_even_bars_across_each_line_or_else_the_border() {
    let mut card = Block::new(&TEST_CARD, 1);
    card.abuse().ticks(8);
    for (is_on, clocks_a_pixel) in [(true, 1), (false, 1), (true, 2)] {
        card.set("is_on", is_on).scramble("colour_in");
        let border = card.all(["colour_in_y_r", "colour_in_cb_g", "colour_in_cr_b"]);
        for clock in 0..160 * clocks_a_pixel + 12 {
            let in_line = clock < 160 * clocks_a_pixel;
            card.set("scan_in_line", in_line)
                .set("scan_ask", in_line && clock % clocks_a_pixel == 0)
                .tick();
            let Some(x) = u32::checked_sub(clock, 6)
                .filter(|at| at % clocks_a_pixel == 0 && at / clocks_a_pixel < 160)
            else {
                continue;
            };
            let bar =
                ["rgb", "rg", "gb", "g", "rb", "r", "b", ""][(x / clocks_a_pixel / 20) as usize];
            let colour = ['r', 'g', 'b'].map(|one| 191 * u32::from(bar.contains(one)));
            assert_eq!(
                card.all(["colour_out_y_r", "colour_out_cb_g", "colour_out_cr_b"]),
                if is_on { colour } else { border }
            );
        }
    }
}

/// The raster of `SMALL_MODE`, and a miniature source whose fields come every `period` clocks.
struct Locked {
    lock: Block,
    period: Option<u32>,
    since_field: u32,
}

impl Locked {
    const ROW: u32 = 252;

    /// Whether the lock lets the raster go on from this row.
    fn row(&mut self, at_front: bool, at_back: bool) -> bool {
        self.lock
            .set("gates_at_front", at_front)
            .set("gates_at_back", at_back);
        let mut holds = false;
        for clock in 1..=Self::ROW {
            self.since_field = self
                .period
                .map_or(u32::MAX, |period| self.since_field.wrapping_add(1) % period);
            let line = self.period.unwrap_or(1) * 2 / 49;
            let ends_line = self.period.is_some()
                && self.since_field % line == line * 2 / 3
                && self.since_field / line < 16;
            holds = self.lock.high("steering_hold");
            self.lock
                .set("field_began", self.since_field == 0)
                .set("line_came", ends_line)
                .set("gates_row_ends", clock == Self::ROW)
                .tick();
        }
        !holds
    }

    /// From one front gate to the next: its rows at that gate, and at the back gate.
    fn frame(&mut self) -> [u32; 2] {
        let front = (1..400)
            .find(|_| self.row(true, false))
            .expect("the front gate to open");
        (0..3).for_each(|_| assert!(self.row(false, false)));
        let back = (1..400)
            .find(|_| self.row(false, true))
            .expect("the back gate to open");
        (0..54).for_each(|_| assert!(self.row(false, false)));
        [front, back]
    }
}

#[test]
fn once_locked_only_the_front_porch_moves_by_a_row_at_most_and_without_a_signal_the_mode_returns() {
    let mut lock = Block::new(&FRAME_LOCK, 1);
    lock.set("reset", true)
        .ticks(4)
        .set("reset", false)
        .set("kind_in_is_progressive", true);
    let mut screen = Locked {
        lock,
        period: None,
        since_field: 0,
    };
    for period in [
        77 * Locked::ROW,
        77 * Locked::ROW - 90,
        77 * Locked::ROW + 90,
    ] {
        screen.period = Some(period);
        (0..8).for_each(|_| _ = screen.frame());
        let frames = [(); 14].map(|()| {
            let porches = screen.frame();
            assert_eq!(screen.lock.all(["is_locked", "shows"]), [1, 1]);
            porches
        });
        assert!(
            frames
                .windows(2)
                .all(|two| two[0][0].abs_diff(two[1][0]) <= 1 && two[0][1] == two[1][1]),
            "{frames:?}"
        );
        let rows: u32 = frames
            .iter()
            .map(|[front, back]| front + 3 + back + 54)
            .sum();
        assert!(
            (rows * Locked::ROW).abs_diff(14 * period) <= 2 * Locked::ROW,
            "{frames:?}"
        );

        screen.period = None;
        (0..6).for_each(|_| _ = screen.frame());
        assert_eq!(screen.frame(), [4, 16]);
        assert_eq!(screen.lock.all(["is_locked", "shows"]), [0, 0]);
    }
}
