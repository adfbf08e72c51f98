//! The slicer and the flywheel, on ideal pulses.

use lartvio_testbench::{blocks::*, Block};

const LINE: u32 = 1_728;

/// A signal of two levels, with the flywheel played by the test.
struct Sliced {
    slicer: Block,
    tip: u32,
    porch: u32,
}

impl Sliced {
    fn locked(tip: u32, height: u32) -> Self {
        let mut sliced = Self {
            slicer: Block::new(&SLICER, 1),
            tip,
            porch: tip + height,
        };
        sliced.slicer.set("sample", tip + height).ticks(9_000);
        (0..3).for_each(|_| _ = sliced.send(127));
        sliced
    }

    /// A line. Gives the clocks on which a pulse began, and those of vertical pulses.
    fn play(&mut self, sample: impl Fn(u32) -> u32) -> [Vec<u32>; 2] {
        let mut found = [const { Vec::new() }; 2];
        for clock in 0..LINE {
            let was_high = self.slicer.high("pulses_high");
            self.slicer
                .set("hit", clock == 46)
                .set("line", clock == 336)
                .set("sample", sample(clock))
                .tick();
            found[0].extend((was_high && !self.slicer.high("pulses_high")).then_some(clock));
            found[1].extend(self.slicer.high("pulses_vertical").then_some(clock));
        }
        found
    }

    fn send(&mut self, low: u32) -> [Vec<u32>; 2] {
        let (tip, porch) = (self.tip, self.porch);
        self.play(|clock| if clock < low { tip } else { porch })
    }

    fn levels(&mut self) -> [u32; 2] {
        [self.slicer.get("porch"), self.slicer.get("height") / 16]
    }
}

#[test]
fn the_slicer_finds_an_edge_to_a_clock_and_both_levels_exactly_at_any_level() {
    for (tip, height) in [(0, 228), (100, 600), (1_500, 1_200), (3_000, 550)] {
        let mut sliced = Sliced::locked(tip, height);
        // A running mean of eight is half-way after 5.2 clocks, and one more passes.
        assert_eq!(sliced.send(127), [vec![6], vec![]], "{tip} {height}");
        assert_eq!(sliced.levels(), [tip + height, height]);
        // The porch is the mean of 64 samples. A line counts a quarter for it, and a sixteenth for the height.
        sliced.play(|clock| match clock {
            ..127 => tip,
            167..231 => tip + height + 16,
            _ => tip + height,
        });
        assert_eq!(sliced.levels(), [tip + height + 4, height + 1]);
    }
}

#[test]
fn the_slicing_level_lies_half_way_up_the_pulse_with_64_codes_of_hysteresis() {
    for height in [400, 1_200] {
        let level = 500 + height / 2;
        for (sample, edges) in [(level + 1, 0), (level - 2, 1)] {
            assert_eq!(Sliced::locked(500, height).play(|_| sample)[0].len(), edges);
        }
        for (rise, edges) in [(62, 1), (66, 2)] {
            let shape = |clock: u32| {
                if (1_400..1_500).contains(&clock) {
                    level + rise
                } else {
                    500
                }
            };
            assert_eq!(Sliced::locked(500, height).play(shape)[0].len(), edges);
        }
    }
}

#[test]
fn a_line_with_an_odd_pulse_or_porch_is_not_measured_until_31_have_been_so() {
    let mut sliced = Sliced::locked(200, 600);
    for low in [60, 200, 700, 0] {
        sliced.send(low);
        assert_eq!(sliced.levels(), [800, 600], "{low}");
    }
    for porch in [880, 720] {
        let mut sliced = Sliced::locked(200, 600);
        sliced.porch = porch;
        (0..30).for_each(|_| _ = sliced.send(127));
        assert_eq!(sliced.levels(), [800, 600]);
        sliced.send(127);
        assert_eq!(sliced.levels(), [porch, porch - 200]);
    }
    // A signal that is gone gives no false pulse.
    assert!((0..60).all(|_| sliced.send(0).concat().is_empty()));
}

#[test]
fn only_the_first_of_a_row_of_broad_pulses_is_vertical_sync() {
    let mut sliced = Sliced::locked(200, 600);
    // The hysteresis makes a pulse a clock longer.
    for (gap, width, verticals) in [
        (0, 318, 0),
        (0, 319, 1),
        (0, 1_000, 0),
        (5, 1_000, 0),
        (6, 1_000, 1),
    ] {
        (0..gap).for_each(|_| _ = sliced.send(127));
        assert_eq!(sliced.send(width)[1].len(), verticals, "{gap} {width}");
    }
}

/// The clock of each `line`, less its 330, with a letter: on time, Coasted, Stepped or Lost.
fn fly(flywheel: &mut Block, pulses: &[(u32, u32)], clocks: u32) -> Vec<(u32, char)> {
    let mut lines = Vec::new();
    for clock in 0..clocks {
        let low = pulses
            .iter()
            .any(|(at, width)| (*at..at + width).contains(&clock));
        if flywheel.set("pulses_high", !low).tick().high("sync_line") {
            let letter = match flywheel.all(["sync_coasted", "sync_stepped", "sync_lost"]) {
                [_, _, 1] => 'L',
                [1, ..] => 'C',
                [_, 1, _] => 'S',
                _ => '-',
            };
            lines.push((clock + 1 - 330, letter));
        }
    }
    lines
}

/// Its next pulse is due at clock `period` / 2.
fn locked(period: u32) -> Block {
    let mut flywheel = Block::new(&FLYWHEEL, 1);
    let pulses = [0, 1, 2].map(|n| (10 + n * period, 127));
    fly(&mut flywheel, &pulses, 10 + 3 * period - period / 2);
    flywheel
}

#[test]
fn the_flywheel_follows_a_step_of_up_to_10_us_and_passes_over_other_pulses() {
    for (step, letter) in [
        (0, '-'),
        (8, '-'),
        (-8, '-'),
        (9, 'S'),
        (-9, 'S'),
        (272, 'S'),
        (-272, 'S'),
    ] {
        let at = 864_u32.saturating_add_signed(step);
        // Too short, in mid-line, and the true one with a glitch in it.
        let pulses = [
            (at - 45, 38),
            (at, 20),
            (at + 21, 100),
            (at + 864, 63),
            (at + LINE, 127),
        ];
        assert_eq!(
            fly(&mut locked(LINE), &pulses, at + LINE + 400),
            [(at, letter), (at + LINE, '-')],
            "{step}"
        );
    }
    // Farther off, it takes two pulses. No line is left out or counted twice.
    for (at, expected) in [
        (864 + 273, vec![(864, 'C'), (864 + 273 + LINE, 'L')]),
        (864 - 273, vec![(864, 'C'), (864 - 273 + LINE, 'L')]),
    ] {
        let pulses = [0, 1, 2].map(|n| (at + n * LINE, 127));
        let lines = fly(&mut locked(LINE), &pulses, at + 2 * LINE + 400);
        assert_eq!(lines, [expected, vec![(at + 2 * LINE, '-')]].concat());
    }
}

#[test]
fn without_pulses_it_goes_on_at_their_rate_for_63_lines_of_which_8_are_harmless() {
    for period in [1_660, 1_716, 1_790] {
        let mut flywheel = locked(period);
        let expected = (0..63).map(|n| (period / 2 + n * period, if n < 8 { 'C' } else { 'L' }));
        assert!(!flywheel.high("sync_absent"));
        assert_eq!(
            fly(&mut flywheel, &[], 70 * period),
            expected.collect::<Vec<_>>()
        );
        assert!(flywheel.high("sync_absent"));
    }
}

#[test]
fn the_samples_are_delayed_and_vertical_sync_gives_the_field_by_its_place() {
    let mut flywheel = Block::new(&FLYWHEEL, 1);
    flywheel.set("lag", 325_u32);
    for clock in 0..2_000_u32 {
        let delayed = flywheel.set("sample", clock).tick().get("delayed");
        assert_eq!(delayed, (clock + 1).saturating_sub(326));
    }
    for (finds_field, after, field) in [
        (true, 320, 0),
        (true, 1_184, 1),
        (true, 1_700, 0),
        (false, 320, 1),
    ] {
        let mut flywheel = locked(LINE);
        flywheel
            .set("finds_field", finds_field)
            .set("pulses_field", true);
        let lines = fly(&mut flywheel, &[(864, 127)], 864 + after).len();
        flywheel.pulse("pulses_vertical");
        let events: Vec<[u32; 2]> = (0..20)
            .map(|_| flywheel.tick().all(["sync_line", "sync_vertical"]))
            .filter(|both| *both != [0, 0])
            .collect();
        assert_eq!(events, [[1, 0], [0, 1]][lines..]);
        assert_eq!(flywheel.all(["sync_field", "sync_unsure"]), [field, 0]);
    }
}
