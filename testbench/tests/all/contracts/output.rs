//! The raster and the bytes for the encoder, clock by clock.

use super::digital::XY;
use lartvio_regmap::{Raster, Standard};
use lartvio_testbench::{blocks::*, Block};

/// Clocks from a pixel's turn until its first byte is on the pins, and until the encoder takes it.
const TO_PINS: u32 = 13;
const TO_ENCODER: usize = 8;

/// A clock of the frame, counted from the turn of the first pixel in the line where F falls.
#[derive(Clone, Copy)]
struct Moment {
    raster: Raster,
    clock: u32,
}

impl Moment {
    fn later(self, clocks: i32) -> Self {
        let frame = self.raster.line_clocks * self.raster.frame_lines;
        Self {
            clock: (self.clock + frame).saturating_add_signed(clocks) % frame,
            ..self
        }
    }

    fn tick(self) -> u32 {
        self.clock % self.raster.line_clocks
    }

    /// An EAV's or SAV's turn is five clocks before it is on the pins.
    fn eav(self) -> u32 {
        2 * self.raster.width + TO_PINS - 5
    }

    /// The field, the line in it, and its line counted from the first of the picture.
    fn line(self) -> (u32, u32, i32) {
        let Raster {
            line_clocks,
            frame_lines,
            lead_lines,
            ..
        } = self.raster;
        let line = (self.clock / line_clocks + u32::from(self.tick() > self.eav())) % frame_lines;
        let field = u32::from(line >= frame_lines / 2);
        let line = line - field * (frame_lines / 2);
        (field, line, line as i32 - (lead_lines + field) as i32)
    }

    fn within(self, before: i32, after: i32) -> bool {
        (-before..self.raster.height as i32 / 2 + after).contains(&self.line().2)
    }

    /// The encoder's HSYNC and VSYNC, active high.
    fn syncs(self, trim: i32) -> [bool; 2] {
        let Raster {
            line_clocks,
            hsync_to_picture,
            ..
        } = self.raster;
        let hsync = (line_clocks + TO_PINS + 1 - hsync_to_picture).saturating_add_signed(trim);
        let (field, line, _) = self.line();
        [
            self.tick() == hsync,
            line == 0 && self.tick() == (hsync + field * line_clocks / 2) % line_clocks,
        ]
    }

    fn check(self, raster: &mut Block) {
        let ((field, _, row), tick, picture) = (self.line(), self.tick(), self.within(0, 0));
        let fetching = self.later(-1).within(2, 0)
            || (self.line().2 == self.raster.height as i32 / 2
                && !(TO_PINS - 8..=self.eav()).contains(&tick));
        let flags = [
            picture,
            picture && tick < 2 * self.raster.width,
            tick == TO_PINS - 9,
            tick == self.eav(),
            fetching,
        ];
        assert_eq!(
            (
                raster.all(["beam_tick", "beam_field"]),
                raster.all([
                    "beam_picture_line",
                    "beam_active",
                    "beam_sav",
                    "beam_eav",
                    "fetching"
                ])
            ),
            ([tick, field], flags.map(u32::from)),
            "{:?}",
            self.line()
        );
        assert!(!picture || raster.get("beam_row") == 2 * row as u32 + field);
    }
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn as_master_the_raster_is_bt656s_from_the_first_clock_after_reset() {
    let mut raster = Block::new(&RASTER, 1);
    let standards = [Standard::Pal, Standard::Ntsc]
        .into_iter()
        .chain([Standard::Miniature; 12]);
    for standard in standards {
        raster
            .set("settings_standard", standard as u32)
            .set("settings_embedded", true);
        raster
            .set("reset", true)
            .ticks(if standard == Standard::Miniature {
                17
            } else {
                1
            })
            .set("reset", false);
        let mut now = Moment {
            raster: standard.raster(),
            clock: 0,
        };
        let lines_525 = i32::from(standard == Standard::Ntsc);
        for _ in 0..now.raster.line_clocks * now.raster.frame_lines + raster.random.u32(1..14_000) {
            now.check(&mut raster);
            // Of 525 lines, V falls at line 20 or 283, and stays low through line 263.
            let open = now.within(3 * lines_525, lines_525 * (1 - now.line().0 as i32));
            assert_eq!(
                raster.all(["beam_vertical_blanking", "adrift"]),
                [u32::from(!open), 0]
            );
            raster
                .set("hsync_n", !now.clock.is_multiple_of(100))
                .set("vsync_n", !now.clock.is_multiple_of(777))
                .tick();
            now = now.later(1);
        }
    }
}

struct Slave {
    raster: Block,
    now: Moment,
    trim: i32,
}

impl Slave {
    fn step(&mut self, inverted: [bool; 2]) {
        let [hsync, vsync] = self.now.syncs(self.trim);
        self.raster
            .set("hsync_n", hsync == inverted[0])
            .set("vsync_n", vsync == inverted[1])
            .tick();
        self.now = self.now.later(1);
    }

    fn until(&mut self, pulse: usize, mut check: impl FnMut(&mut Self)) {
        while !self.now.syncs(self.trim)[pulse] {
            check(self);
            self.step([false; 2]);
        }
    }

    /// In place and not adrift, for this long, whatever stray pulses come.
    fn follows(&mut self, clocks: u32) {
        for _ in 0..clocks {
            self.now.check(&mut self.raster);
            assert!(!self.raster.high("adrift"));
            let clear = (-1..=1).all(|near| self.now.later(near).syncs(self.trim) == [false; 2]);
            let stray = [(); 2].map(|()| clear && self.raster.random.u32(..300) == 0);
            self.step(stray);
        }
    }

    fn locks(&mut self) {
        self.until(1, |_| ());
        (0..3).for_each(|_| self.step([false; 2]));
    }
}

#[test]
fn as_slave_it_locks_at_vsync_ignores_stray_pulses_and_is_adrift_from_a_missing_one_to_the_next_vsync(
) {
    let mut slave = Slave {
        raster: Block::new(&RASTER, 1),
        now: Moment {
            raster: Standard::Pal.raster(),
            clock: 0,
        },
        trim: 0,
    };
    for round in 0..18 {
        let standard = *Standard::ALL.get(round).unwrap_or(&Standard::Miniature);
        let (raster, long) = (standard.raster(), standard != Standard::Miniature);
        let (line, frame) = (raster.line_clocks, raster.line_clocks * raster.frame_lines);
        slave.trim = round as i32 % 16 - 8;
        slave
            .raster
            .set("settings_standard", standard as u32)
            .set("settings_trim", slave.trim as u32);
        slave
            .raster
            .set("reset", true)
            .ticks(17)
            .set("reset", false);
        let lines_to_go = if long {
            5
        } else {
            slave.raster.random.u32(2..20)
        };
        slave.now = Moment {
            raster,
            clock: frame
                - lines_to_go * line
                - round as u32 % 2 * (raster.frame_lines / 2 + 1) * line,
        };
        slave.until(1, |slave| {
            assert_eq!(
                slave
                    .raster
                    .all(["beam_picture_line", "beam_active", "fetching"]),
                [0; 3]
            )
        });
        slave.locks();
        slave.follows(if long {
            25 * line
        } else {
            frame + round as u32 * 997
        });
        for pulse in (0..2).filter(|_| !long) {
            (0..2 * line).for_each(|_| slave.step([false; 2]));
            slave.until(pulse, |_| ());
            slave.step([pulse == 0, pulse == 1]);
            for _ in 0..if pulse == 0 { 3 } else { line } {
                slave.step([false; 2]);
            }
            slave.until(1, |slave| {
                slave.now.check(&mut slave.raster);
                assert!(slave.raster.high("adrift"));
            });
            slave.locks();
            slave.follows(frame / 3);
        }
        if !long {
            // The encoder jumps to just before a field, wherever we are.
            slave.now = Moment {
                raster,
                clock: frame - 3 * line - 50,
            };
            slave.locks();
            (0..line).for_each(|_| slave.step([false; 2]));
            slave.locks();
            slave.follows(frame / 4 + round as u32 * 500);
        }
    }
}

#[test]
fn as_slave_its_first_field_is_in_place_wherever_in_its_own_line_the_first_vsync_finds_it() {
    let raster = Standard::Miniature.raster();
    let (line, frame) = (raster.line_clocks, raster.line_clocks * raster.frame_lines);
    let mut slave = Slave {
        raster: Block::new(&RASTER, 1),
        now: Moment { raster, clock: 0 },
        trim: 0,
    };
    slave
        .raster
        .set("settings_standard", Standard::Miniature as u32);
    for wait in 0..line {
        slave
            .raster
            .set_all("", &[("hsync_n", 1), ("vsync_n", 1), ("reset", 1)]);
        // The encoder gives no pulse until its raster starts.
        slave.raster.ticks(17).set("reset", false).ticks(wait);
        slave.now.clock = frame - line / 2;
        slave.locks();
        slave.follows((raster.lead_lines + 2) * line);
    }
}

#[test]
fn a_line_is_its_codes_its_pixels_with_mean_chroma_and_black_between() {
    const WIDTH: usize = 12;
    let mut encoder = Block::new(&BT656_ENCODER, 1);
    for _ in 0..400 {
        encoder.scramble("").clear("beam_sav").clear("beam_eav");
        let [f, v, picture, embedded, dark] = encoder.all([
            "beam_field",
            "beam_vertical_blanking",
            "beam_picture_line",
            "embedded",
            "dark",
        ]);

        let random = &mut encoder.random;
        let mut code = || {
            [
                0,
                1,
                254,
                255,
                1 << random.u32(..8),
                random.u32(..256),
                random.u32(..256),
            ][random.usize(..7)]
        };
        let given = [(); WIDTH].map(|()| [code(), code(), code()]);
        let mut expected: Vec<u32> = (0..2 * WIDTH + 24)
            .map(|tick| [0x10, 0x80][tick % 2])
            .collect();
        let (first, end) = (TO_PINS as usize, TO_PINS as usize + 2 * WIDTH);
        for x in (0..WIDTH).filter(|_| picture == 1 && dark == 0) {
            let of = |x: usize, c: usize| given[x][c];
            let chroma = (of(x & !1, 1 + x % 2) + of(x | 1, 1 + x % 2)).div_ceil(2);
            expected[first + 2 * x..][..2]
                .copy_from_slice(&[chroma, of(x, 0)].map(|code| code.clamp(1, 254)));
        }
        for (at, h) in [(first - 4, 0), (end, 1)]
            .into_iter()
            .filter(|_| embedded == 1)
        {
            expected[at..][..4].copy_from_slice(&[
                0xFF,
                0,
                0,
                XY[(4 * f + 2 * v + h) as usize].into(),
            ]);
        }
        for (tick, byte) in expected.into_iter().enumerate() {
            assert!(
                tick == 0 || encoder.get("data") == byte,
                "tick {tick}: not {byte:#x}"
            );
            if let Some([y, cb, cr]) = given.get(tick.wrapping_sub(TO_ENCODER) / 2) {
                encoder.set_all("pixel_", &[("y_r", *y), ("cb_g", *cb), ("cr_b", *cr)]);
            }
            encoder
                .set("beam_tick", tick as u32)
                .set("beam_sav", tick == first - 9)
                .set("beam_eav", tick == end - 5)
                .tick();
        }
    }
}
