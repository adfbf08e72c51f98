//! Composite video written from the standards, with what players, consoles and broadcasters add; and a check of its picture.

use crate::{composite, Captured, Language, Rig};
use fastrand::Rng;
use lartvio_host::{CaptureFormat, Standard};
use lartvio_sim::{video::Analogue, Board, Setup};
use std::f64::consts::{FRAC_PI_4, PI, TAU};

pub const SAMPLE_HZ: u32 = 27_000_000;
const MHZ: f64 = 27.0;

/// The subcarrier in MHz, and whether V changes its sign each line.
pub type System = (f64, bool);
pub const NTSC: System = (315.0 / 88.0, false);
pub const PAL: System = (4.433_618_75, true);
pub const PAL_M: System = (3.575_611_89, true);
pub const PAL_N: System = (3.582_056_25, true);
pub const SYSTEMS: [System; 6] = [NTSC, PAL, PAL_M, PAL_N, (PAL.0, false), (PAL_N.0, false)];

/// Eight columns: 75% bars down to this row of a field, and then steps of grey.
const BARS_END: f64 = 130.0;
const GREYS: [f64; 8] = [1.0, 0.6, 0.3, 0.15, 0.075, 0.05, 0.025, 0.0];

fn rgb(column: usize, row: f64) -> [f64; 3] {
    match row < BARS_END {
        true => [2, 4, 1].map(|bit| 0.75 * f64::from(column & bit == 0)),
        false => [GREYS[column]; 3],
    }
}

/// Macrovision's: in the first `lines` of each `period`, the burst is inverted until so many microseconds after sync.
#[derive(Clone, Copy, Debug)]
pub struct Stripes {
    pub period: u32,
    pub lines: u32,
    pub until: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Broadcast {
    /// A field's. With a half line it is interlaced.
    pub lines: f64,
    pub system: System,
    /// Of the subcarrier from the system's.
    pub offset_hz: f64,
    /// On 525 lines.
    pub has_setup: bool,
    pub stripes: Option<Stripes>,
    /// At this row of each field, sync comes so many microseconds late and the subcarrier turns by so many radians.
    pub head_switch: Option<(f64, f64, f64)>,
    /// The first four bits of wide-screen signalling, on 625 lines.
    pub shape_code: Option<[u8; 4]>,
    /// The last column's bar is as wide as SMPTE's below-black strip, and as dark, with black beside it.
    pub has_pluge: bool,
}

impl Broadcast {
    pub fn clean(lines: f64, system: System) -> Self {
        Self {
            lines,
            system,
            offset_hz: 0.0,
            has_setup: system != PAL,
            stripes: None,
            head_switch: None,
            shape_code: None,
            has_pluge: false,
        }
    }

    /// Each trouble comes about every third time, anywhere in the manual's range.
    pub fn draw(random: &mut Rng) -> Self {
        let own = f64::from(random.u32(240..=330));
        let lines = [262.5, 312.5, own, own.min(329.0) + 0.5][random.usize(..4)];
        let mut new = Self::clean(lines, SYSTEMS[random.usize(..SYSTEMS.len())]);
        new.has_setup &= random.bool();
        match random.u8(..3) {
            // A false lock comes near a multiple of half the line rate.
            0 => {
                new.offset_hz = f64::from(random.i32(-8..=8)) * 0.5e6 / new.line_us()
                    + f64::from(random.i32(-2_500..=2_500))
            }
            1 => {
                new.stripes = Some(Stripes {
                    period: random.u32(17..=21),
                    lines: random.u32(2..=4),
                    until: 5.8 + 2.4 * random.f64(),
                })
            }
            _ => {}
        }
        new
    }

    pub fn standard(&self) -> Standard {
        [Standard::Ntsc, Standard::Pal][usize::from(self.lines >= 288.0)]
    }

    fn line_us(&self) -> f64 {
        f64::from(self.standard().raster().line_clocks) / MHZ
    }

    /// Sync, black and white, in volts.
    fn levels(&self) -> [f64; 3] {
        match self.standard() == Standard::Pal || (self.system.1 && !self.has_setup) {
            true => [-0.3, 0.0, 0.7],
            false => [-40.0, 7.5 * f64::from(self.has_setup), 100.0].map(|ire| ire / 140.0),
        }
    }

    /// Whether line 23 is high, so many microseconds after sync.
    fn signals(&self, us: f64) -> bool {
        let element = ((us - 11.0) * 5.0).floor() as i64;
        let run_in_and_start = 0x1F1C_71C7_u64 << 24 | 0x1E_3C1F;
        self.shape_code.is_some_and(|code| match element {
            0..53 => run_in_and_start >> (52 - element) & 1 == 1,
            53..137 => {
                let bit = code.get((element as usize - 53) / 6).copied().unwrap_or(0);
                (bit == 1) == ((element - 53) % 6 < 3)
            }
            _ => false,
        })
    }

    /// The voltage without colour, and the subcarrier's U and V, so many lines after a first field's vertical sync.
    fn at(&self, time: f64) -> (f64, [f64; 2]) {
        let ([sync, black, white], raster) = (self.levels(), self.standard().raster());
        let (us, since) = (
            time.rem_euclid(1.0) * self.line_us(),
            time.rem_euclid(self.lines),
        );
        let is_late = (time - since).rem_euclid(1.0) > 0.25;
        let row = (since - us / self.line_us() - 0.25).round() - f64::from(raster.lead_lines);
        if since < 3.0 {
            return (
                sync * f64::from(us % (self.line_us() / 2.0) < 27.2),
                [0.0; 2],
            );
        }
        let swing = if self.system.1 && time.rem_euclid(2.0) >= 1.0 {
            -1.0
        } else {
            1.0
        };
        let x = us * 13.5 - f64::from(raster.hsync_to_picture) / 2.0 - 8.0;
        match us {
            ..4.7 => (sync, [0.0; 2]),
            5.4..7.8 if since > 6.0 => {
                let is_inverted = self.stripes.is_some_and(|own| {
                    row >= 0.0 && row as u32 % own.period < own.lines && us < own.until
                });
                let angle = PI * f64::from(!is_inverted) - FRAC_PI_4 * f64::from(self.system.1);
                (
                    0.0,
                    [angle.cos(), swing * angle.sin()].map(|part| -sync / 2.0 * part),
                )
            }
            _ if row == 0.0 => (0.5 * f64::from(!is_late && self.signals(us)), [0.0; 2]),
            _ if row > 0.0 && since < self.lines - 3.0 && (0.0..704.0).contains(&x) => {
                let [r, g, b] = rgb(x as usize / 88, row);
                let dip = 4.0 / 92.5 * f64::from(self.has_pluge && (625.0..659.0).contains(&x));
                let (y, range) = (0.299 * r + 0.587 * g + 0.114 * b, white - black);
                let chroma = [0.492 * (b - y), 0.877 * (r - y) * swing];
                (black + range * (y - dip), chroma.map(|part| range * part))
            }
            _ => (0.0, [0.0; 2]),
        }
    }

    /// As an `.s16` file: so many fields, with some lines before them and after.
    pub fn record(&self, fields: u32, [before, after]: [u32; 2]) -> Vec<u8> {
        let line = self.line_us() * MHZ;
        let count = (f64::from(fields) * self.lines + f64::from(before + after)) * line;
        let (mut luma, mut chroma) = ([0.0; 2], [[0.0; 2]; 2]);
        let sample = |n: u32| {
            let time = f64::from(n) / line - f64::from(before);
            let (row, late, turn) = self.head_switch.unwrap_or_default();
            let switches = ((time - row - f64::from(self.standard().raster().lead_lines) + 0.01)
                / self.lines)
                .floor()
                + 1.0;
            // One head is as late as the other is early.
            let (volts, parts) = self.at(time - switches.rem_euclid(2.0) * late / self.line_us());
            // Two poles, at about 4 MHz for luma and 1.5 MHz for chroma.
            let smooth = |state: &mut [f64; 2], value: f64, share: f64| {
                state[0] += share * (value - state[0]);
                state[1] += share * (state[0] - state[1]);
                state[1]
            };
            let [u, v] = [0, 1].map(|n| smooth(&mut chroma[n], parts[n], 0.4));
            let cycles = (self.system.0 + self.offset_hz / 1e6) * f64::from(n) / MHZ;
            let (sin, cos) = (TAU * cycles.fract() + switches * turn).sin_cos();
            ((smooth(&mut luma, volts, 0.7) + u * sin + v * cos) * 32_768.0) as i16
        };
        (0..count as u32)
            .map(sample)
            .flat_map(i16::to_le_bytes)
            .collect()
    }

    /// Starts capture by the colour decoder, and then two frames of the signal.
    pub fn start(&self, language: Language) -> Rig {
        let mut setup = Setup::for_design(&composite::design(), self.standard()).expect("a design");
        setup.bus_hz = 55_296_000;
        let mut rig = Rig::driven(language, setup);
        rig.start_capture(CaptureFormat::new(self.standard()), 3);
        play(rig.board(), self.record(4, [30, 40]));
        rig
    }

    /// Panics unless both frames are good, and the second has the picture's levels and its colours. Far from its
    /// system's subcarrier it may be grey. Gives that frame, and whether it has colour.
    pub fn check(&self, language: Language) -> (Captured, bool) {
        let mut rig = self.start(language);
        let [first, frame] = [(); 2].map(|()| rig.next_frame());
        for info in [first.info, frame.info] {
            let has_dropout = info
                .oddities
                .is_some_and(|odd| odd.intersects(lartvio_host::Oddities::DROPOUT));
            assert!(info.damage.is_none() && !has_dropout, "{self:?}: {info:?}");
        }
        let is_grey = |pixel: [f64; 3]| (pixel[0] - pixel[2]).abs() < 1.0;
        let has_colour = self.offset_hz.abs() < 900.0 || !is_grey(patch(&frame, 1, 60));
        let (wrong, switched) = (
            self.wrong_rows(&frame, has_colour),
            self.head_switch.map(|(row, ..)| row as usize),
        );
        let is_excused =
            |y: &usize| switched.is_some_and(|row| (row - 1..row + 3).contains(&(y / 2)));
        assert!(wrong.iter().all(is_excused), "{self:?}: rows {wrong:?}");
        (frame, has_colour)
    }

    /// Those of which some column is over 8 levels of RGB off.
    pub fn wrong_rows(&self, frame: &Captured, has_colour: bool) -> Vec<usize> {
        // Without its colour, nothing tells PAL's white on 525 lines from NTSC-J's, which lies higher.
        let may_be_dim =
            !has_colour && self.standard() == Standard::Ntsc && self.levels()[2] == 0.7;
        let is_dim = may_be_dim && patch(frame, 0, 300)[1] < 246.0;
        let white = if is_dim { 238.0 } else { 255.0 };
        let is_wrong = |y: &usize, column: usize| {
            let [r, g, b] = rgb(column, (y / 2) as f64);
            let due = if has_colour {
                [r, g, b]
            } else {
                [0.299 * r + 0.587 * g + 0.114 * b; 3]
            };
            patch(frame, column, *y)
                .iter()
                .zip(due)
                .any(|(got, due)| (got - white * due).abs() > 8.0)
        };
        let rows = (6..420).filter(|y| ((y / 2) as f64 - BARS_END).abs() > 1.0);
        rows.filter(|y| (0..8).any(|column| is_wrong(y, column)))
            .collect()
    }
}

pub fn play(board: &mut Board, samples: Vec<u8>) {
    let front = board
        .source
        .model::<Analogue>()
        .expect("an analogue source");
    front
        .signal
        .play_recording(Box::new(std::io::Cursor::new(samples)), SAMPLE_HZ, 0);
}

/// The mean of a column's middle, in a row of RGB24.
pub fn patch(frame: &Captured, column: usize, y: usize) -> [f64; 3] {
    let pixels = &frame.bytes[3 * (720 * y + 88 * column + 40)..][..3 * 24];
    [0, 1, 2].map(|colour| {
        pixels
            .iter()
            .skip(colour)
            .step_by(3)
            .map(|level| f64::from(*level))
            .sum::<f64>()
            / 24.0
    })
}
