//! The oscillator, the burst's meter, and the loop round them. Angles are in 4,096ths of a turn.

use super::{assert_errors, signed};
use lartvio_testbench::{blocks::*, Block};
use std::f64::consts::TAU;

/// Whether the subcarrier is low, whether V alternates, and whether the lines are 525; and its frequency.
const SYSTEMS: [([bool; 3], f64); 7] = [
    ([false, true, false], 4_433_618.75),
    ([true, false, true], 315e6 / 88.0),
    ([false, true, true], 4_433_618.75),
    ([true, true, true], 3_575_611.89),
    ([false, false, true], 4_433_618.75),
    ([true, true, false], 3_582_056.25),
    ([false, false, false], 4_433_618.75),
];
const SYSTEM: [&str; 3] = ["system_is_low", "system_alternates", "system_is_n"];
/// What the oscillator is told of one of those: on 625 lines, the low subcarrier is PAL-N's.
fn told([is_low, alternates, lines_525]: [bool; 3]) -> [bool; 3] {
    [is_low, alternates, !lines_525]
}

const HZ_A_STEP: f64 = 27e6 / 16_777_216.0;

fn wrapped(angle: f64) -> f64 {
    (angle + 2_048.0).rem_euclid(4_096.0) - 2_048.0
}

#[test]
fn the_oscillator_gives_each_standards_sine_and_cosine_shifted_as_it_is_told() {
    for (seed, (system, hz)) in (1..).zip(SYSTEMS) {
        let mut block = Block::new(&OSCILLATOR, seed);
        let trim = block.random.i32(-2_048..2_048);
        (0..3).for_each(|n| _ = block.set(SYSTEM[n], told(system)[n]));
        block.set("trim", trim as u32).tick();
        let (step, mut phase) = (((hz / HZ_A_STEP).round() + f64::from(trim)) / 4_096.0, 0.0);
        for _ in 0..2_000 {
            let [nudge, offset, delay] = block
                .scramble("nudge")
                .scramble("offset")
                .scramble("delay")
                .all(["nudge", "offset", "delay"]);
            block.pulse("tick").set("nudge", 0_u32);
            phase += step + f64::from(nudge);
            let angle = phase + f64::from(offset) - f64::from(delay) * (step / 16.0).round();
            // The middle of one of 256 steps.
            let (sine, cosine) = (((angle / 16.0).floor() + 0.5) / 256.0 * TAU).sin_cos();
            block.tick();
            for (tick, wanted) in [(true, sine), (false, cosine)] {
                let wave = block
                    .set("tick", tick)
                    .tick()
                    .all(["wave_is_negative", "wave_size"]);
                assert_eq!(
                    wave,
                    [
                        u32::from(wanted < 0.0),
                        (240.6 * wanted.abs()).round() as u32
                    ],
                    "{hz}"
                );
            }
            phase += 3.0 * step;
        }
    }
}

#[test]
fn the_meter_gives_the_angle_and_size_of_16_pixels_sum() {
    let (mut meter, mut angles, mut sizes) = (Block::new(&BURST_METER, 1), Vec::new(), Vec::new());
    for _ in 0..1_000 {
        let (size, angle) = (
            400.0 + 1_200.0 * meter.random.f64(),
            TAU * meter.random.f64(),
        );
        for _ in 0..meter.random.u32(..70) {
            assert!(!meter.scramble("chroma").tick().high("done"));
        }
        meter.pulse("start");
        let mut sums = [0.0; 2];
        for clock in 0..43 {
            assert!(!meter.high("done"));
            let chroma = 4
                * ((size * [angle.cos(), angle.sin()][clock % 2]) as i32 / 4
                    + meter.random.i32(-30..30));
            meter.set("chroma", chroma as u32).tick();
            sums[clock % 2] += f64::from(chroma) / 16.0 * f64::from(clock < 32);
        }
        assert!(meter.high("done"));
        angles.push(wrapped(
            f64::from(meter.get("angle")) - 2_048.0 - sums[1].atan2(sums[0]) / TAU * 4_096.0,
        ));
        sizes.push(f64::from(meter.get("size")) / sums[0].hypot(sums[1]) / (13.85 / 2.115) - 1.0);
        meter.tick();
    }
    assert_errors(&angles, 3.5, 0.3);
    assert_errors(&sizes, 0.006, 0.003);
    meter.clear("chroma").pulse("start").ticks(43);
    assert_eq!(meter.all(["done", "size"]), [1, 0], "silence has no size");
}

/// The lock, with an oscillator and a meter that are exact.
struct Loop {
    lock: Block,
    system: [bool; 3],
    off_hz: f64,
    /// The burst's mean phase, less the oscillator's.
    error: f64,
    is_inverted: bool,
}

impl Loop {
    fn new() -> Self {
        let mut lock = Block::new(&BURST_LOCK, 1);
        lock.set("height", 600_u32).set("has_pulse", true);
        Self {
            lock,
            system: SYSTEMS[0].0,
            off_hz: 0.0,
            error: 0.0,
            is_inverted: false,
        }
    }

    fn locked(system: usize) -> Self {
        let mut new = Self {
            system: SYSTEMS[system].0,
            ..Self::new()
        };
        new.lines(60, 4_000);
        new
    }

    fn trim_hz(&mut self) -> f64 {
        signed(&mut self.lock, "trim", 12) * HZ_A_STEP
    }

    /// Gives whether each line has a carrier, and colour.
    fn lines(&mut self, count: u32, size: u32) -> Vec<[u32; 2]> {
        let [is_low, alternates, lines_525] = self.system;
        let line = |_| {
            self.error = wrapped(self.error + (self.off_hz - self.trim_hz()) * 64e-6 * 4_096.0);
            self.is_inverted = alternates && !self.is_inverted;
            let swing = f64::from(alternates) * if self.is_inverted { 512.0 } else { -512.0 };
            let lock = self.lock.set("lines_525", lines_525).pulse("line").ticks(3);
            let is_heard = lock.high("system_is_low") == is_low;
            lock.set("size", size * u32::from(is_heard))
                .set("angle", (self.error + swing).round() as i32 as u32);
            lock.pulse("done").scramble("angle").scramble("size");
            for _ in 0..4 {
                self.error = wrapped(self.error - f64::from(lock.get("nudge")));
                lock.tick();
            }
            lock.all(["has_carrier", "has_colour"])
        };
        (0..count).map(line).collect()
    }

    /// A line whose burst has jumped. Gives whether it has colour.
    fn jump(&mut self, by: f64) -> bool {
        self.error += by;
        self.lines(1, 4_000)[0][1] == 1
    }
}

#[test]
fn the_lock_finds_any_standard_after_any_other_within_50_lines_and_then_its_frequency() {
    let mut own = Loop::new();
    for round in 0..400 {
        let random = &mut own.lock.random;
        own.system = SYSTEMS[random.usize(..7)].0;
        (own.off_hz, own.error, own.is_inverted) = (
            1_800.0 * (random.f64() - 0.5),
            4_096.0 * random.f64(),
            random.bool(),
        );
        own.lines(50, 4_000);
        assert_eq!(own.lines(40, 4_000), [[1, 1]; 40], "{round}");
        assert_eq!(own.lock.all(SYSTEM), told(own.system).map(u32::from));
        assert_eq!(own.lock.high("is_inverted"), own.is_inverted);
        assert!(
            (own.trim_hz() - own.off_hz).abs() < 12.0 && own.error.abs() < 4.0,
            "{round}"
        );
    }
}

#[test]
fn colour_outlasts_blanking_and_any_dropout_and_then_the_other_subcarrier_is_tried() {
    assert_eq!(
        Loop::new().lines(6, 4_000).concat(),
        [0, 0, 1, 0, 1, 0, 1, 0, 1, 1, 1, 1]
    );
    let mut own = Loop {
        off_hz: 500.0,
        ..Loop::locked(2)
    };
    own.lines(200, 901);
    own.lock.set("has_pulse", false);
    assert_eq!(
        [own.lines(50, 0), own.lines(50, 4_000)].concat(),
        [[1, 1]; 100]
    );
    own.lock.set("has_pulse", true);
    assert_eq!(
        own.lines(31, 900),
        [vec![[1, 1]; 23], vec![[0, 0]; 8]].concat()
    );
    assert!((own.trim_hz() - 500.0).abs() < 4.0 && own.lock.all(SYSTEM) == [0, 1, 0]);
    for is_low in [1, 0, 1, 0] {
        own.lines(1, 0);
        assert_eq!((own.lock.all(SYSTEM), own.trim_hz()), ([is_low, 0, 0], 0.0));
    }
    assert_eq!(own.lines(3, 4_000).concat(), [0, 0, 1, 0, 1, 0]);
    let is_burst = |size: u32| {
        own.lock
            .set("height", 0_u32)
            .set("size", size)
            .high("is_burst")
    };
    assert_eq!([255, 256].map(is_burst), [false, true]);
}

#[test]
fn a_steady_lock_halves_a_small_error_and_takes_a_jump_whole_but_not_as_a_frequency() {
    for (jump, left, steps) in [
        (126.0, 63.0, 7.0),
        (-128.0, -64.0, -8.0),
        (128.0, 0.0, 0.0),
        (-1_500.0, 0.0, 0.0),
    ] {
        let mut own = Loop::locked(0);
        assert!(own.jump(jump));
        assert_eq!(
            (own.error, own.trim_hz()),
            (left, steps * HZ_A_STEP),
            "{jump}"
        );
    }
    // The second is one, if it is under an eighth of a turn.
    for (jump, steps) in [(511.0, 511.0), (-300.0, -300.0), (512.0, 0.0)] {
        let mut own = Loop::locked(1);
        assert!(own.jump(jump) && own.jump(jump));
        assert_eq!(
            (own.error, own.trim_hz()),
            (0.0, steps * HZ_A_STEP),
            "{jump}"
        );
    }
}

#[test]
fn eight_wild_bursts_turn_colour_off_and_three_swings_change_the_standard() {
    let mut own = Loop {
        off_hz: 300.0,
        ..Loop::locked(1)
    };
    own.lines(200, 4_000);
    assert_eq!(
        [800.0; 8].map(|by| own.jump(by)),
        [[true; 7].as_slice(), &[false]].concat()[..]
    );
    assert!(own.trim_hz() > 290.0 && !own.jump(800.0) && own.trim_hz() == 0.0);
    assert_eq!(own.lines(4, 4_000).concat(), [1, 0, 1, 0, 1, 0, 1, 1]);

    for (swing, changes) in [
        (640.0, false),
        (800.0, true),
        (1_270.0, true),
        (1_410.0, false),
    ] {
        let mut own = Loop::locked(1);
        let alternates = [1.0, -1.0, 1.0, -1.0]
            .map(|side| own.jump(side * swing) && own.lock.high("system_alternates"));
        assert_eq!(alternates, [false, false, false, changes], "{swing}");
    }
    // One line too few in PAL.
    let mut own = Loop::locked(0);
    own.is_inverted ^= true;
    assert_eq!(own.lines(5, 4_000), [[1, 1]; 5]);
    assert_eq!(
        (own.lock.high("is_inverted"), own.error),
        (own.is_inverted, 0.0)
    );
}

#[test]
fn five_inverted_or_weak_bursts_in_a_row_are_passed_over_unless_sync_has_stepped() {
    let mut own = Loop::locked(1);
    own.lock.set("usual_size", 4_000_u32);
    for (by, size, stepped, passed_over) in [
        (2_048.0, 4_000, false, 5),
        (300.0, 3_300, false, 5),
        (300.0, 3_700, false, 0),
        (2_048.0, 4_000, true, 0),
    ] {
        own.lock.set("stepped", stepped);
        own.error += by;
        let is_left = |_: &u32| own.lines(1, size) == [[1, 1]] && own.error.abs() > 100.0;
        assert_eq!(
            (0..9).take_while(is_left).count(),
            passed_over,
            "{by} {size}"
        );
        own.lines(40, 4_000);
    }
}
