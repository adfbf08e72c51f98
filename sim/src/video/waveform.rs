//! One line of composite video, drawn from a camera's picture.

use super::{Camera, Lines};
use lartvio_host::chips::ColourStandard;
use std::f32::consts::{FRAC_PI_4, PI, TAU};

/// The rate at which a line is drawn: one sample a pixel.
pub const CAMERA_HZ: f64 = 13.5e6;
const MHZ: f32 = (CAMERA_HZ / 1e6) as f32;
/// In microseconds.
const LINE_SYNC: f32 = 4.7;

/// The shape of vertical sync.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VerticalSync {
    /// Broad pulses each half line, between equalising ones.
    Standard,
    /// The same without equalising pulses.
    Unequalised,
    /// One broad pulse in each of three lines, as from many consoles.
    Serrated,
    /// One pulse of so many lines, as from many home computers.
    Solid(u8),
}

/// The levels of a standard, in volts from blanking.
#[derive(Clone, Copy)]
pub(super) struct Levels {
    pub sync: f32,
    pub black: f32,
    pub white: f32,
}

impl Levels {
    pub fn of(lines: &Lines) -> Self {
        match lines.count {
            525 => Self {
                sync: -40.0 / 140.0,
                black: 7.5 / 140.0,
                white: 100.0 / 140.0,
            },
            _ => Self {
                sync: -0.3,
                black: 0.0,
                white: 0.7,
            },
        }
    }
}

/// What a line has beside its picture.
#[derive(Clone, Copy)]
pub(super) struct Style {
    pub colour: bool,
    /// How much faster the line will be played, which the subcarrier must make up for.
    pub pace: f32,
    pub levels: Levels,
    pub vertical: VerticalSync,
    pub copy_guard: bool,
}

#[derive(Default)]
pub(super) struct Painter {
    /// The next line pulse is left out.
    pub drop_sync: bool,
    subcarrier: f32,
    lines_drawn: u32,
}

fn samples(us: f32) -> usize {
    (us * MHZ) as usize
}

impl Painter {
    /// From the leading edge of line sync. The half lines carry their whole row, but for the pulse.
    pub fn draw(&mut self, camera: &Camera, style: Style, line: &mut Vec<f32>) {
        let (lines, number) = camera.position();
        let levels = style.levels;
        let (length, start) = (lines.bytes / 2, (lines.picture_at() - lines.sync_at) / 2);
        line.resize(length, 0.0);
        self.lines_drawn += 1;
        let range = levels.white - levels.black;
        // U and V, in volts.
        let mut chroma = vec![[0.0; 2]; length];
        if let Some(bytes) = camera.pixels() {
            for x in 0..lines.width {
                let [y, cb, cr] =
                    [2 * x + 1, x / 2 * 4, x / 2 * 4 + 2].map(|at| f32::from(bytes[at]));
                line[start + x] = levels.black + range * (y - 16.0) / 219.0;
                chroma[start + x] =
                    [0.872 * (cb - 128.0), 1.230 * (cr - 128.0)].map(|c| range * c / 224.0);
            }
        }
        let places =
            [0, 1].map(|half| Place::of(&lines, camera.progressive, 2 * (number - 1) + half));
        if style.colour {
            let has_burst = places[0].pulse(style.vertical) == Some(LINE_SYNC);
            self.add_colour(camera, style, has_burst, &chroma, line);
        }
        if style.copy_guard {
            self.add_copy_guard(places[0], levels, line);
        }
        for (half, place) in places.into_iter().enumerate() {
            match place.pulse(style.vertical) {
                Some(LINE_SYNC) if std::mem::take(&mut self.drop_sync) => {}
                Some(width) => add_pulse(
                    &mut line[half * length / 2..][..length / 2],
                    width,
                    levels.sync,
                    !place.is_low_before(style.vertical),
                ),
                None => {}
            }
        }
    }

    fn add_colour(
        &mut self,
        camera: &Camera,
        style: Style,
        has_burst: bool,
        chroma: &[[f32; 2]],
        line: &mut [f32],
    ) {
        let lines = camera.position().0;
        let odd = self.lines_drawn % 2 == 1;
        // The subcarrier in MHz, and whether V changes its sign each line.
        let (mhz, alternates) = match camera.colour_standard {
            ColourStandard::Secam if has_burst => return self.add_secam(odd, chroma, line),
            ColourStandard::Secam => return,
            ColourStandard::Pal60 => (4.433_619, true),
            ColourStandard::Ntsc443 | ColourStandard::Ntsc443At50Hz => (4.433_619, false),
            ColourStandard::PalN => (3.582_056, true),
            ColourStandard::NtscN => (3.582_056, false),
            ColourStandard::PalM => (3.575_611, true),
            _ if lines.count == 525 => (3.579_545, false),
            _ => (4.433_619, true),
        };
        let mhz = mhz / style.pace;
        let v_sign = if alternates && !odd { -1.0 } else { 1.0 };
        let burst = if alternates {
            PI - v_sign * FRAC_PI_4
        } else {
            PI
        };
        let burst_height = -style.levels.sync / 2.0;
        for (n, (volts, [u, v])) in line.iter_mut().zip(chroma).enumerate() {
            let phase = self.subcarrier + TAU * mhz / MHZ * n as f32;
            *volts += u * phase.sin() + v_sign * v * phase.cos();
            if has_burst && (samples(5.5)..samples(7.8)).contains(&n) {
                *volts = burst_height * (phase + burst).sin();
            }
        }
        self.subcarrier = (self.subcarrier + TAU * mhz / MHZ * line.len() as f32) % TAU;
    }

    /// One colour difference a line, as the frequency of a carrier that is always there.
    fn add_secam(&mut self, red: bool, chroma: &[[f32; 2]], line: &mut [f32]) {
        for (volts, [u, v]) in line.iter_mut().zip(chroma).skip(samples(5.6)) {
            let mhz = match red {
                true => 4.406_25 - 0.28 * 1.902 * v / (0.877 * 0.7),
                false => 4.25 + 0.23 * 1.505 * u / (0.493 * 0.7),
            }
            .clamp(3.9, 4.756);
            // The carrier grows with its distance from 4.286 MHz.
            let off = mhz / 4.286 - 4.286 / mhz;
            let height = 0.0805 * (16.0 * off).hypot(1.0) / (1.26 * off).hypot(1.0);
            self.subcarrier = (self.subcarrier + TAU * mhz / MHZ) % TAU;
            *volts += height * self.subcarrier.sin();
        }
    }

    /// Ten lines after vertical sync have six false pulses, each followed by one that is brighter
    /// than white. The lines around vertical sync have such a one under their burst.
    fn add_copy_guard(&self, place: Place, levels: Levels, line: &mut [f32]) {
        if (16..36).contains(&place.since) {
            for n in 0..6 {
                let at = samples(8.9 + 5.9 * n as f32);
                line[at..][..samples(2.3)].fill(levels.sync);
                line[at + samples(2.6)..][..samples(2.7)].fill(1.2 * levels.white);
            }
        } else if (12..16).contains(&place.since) || (7..20).contains(&place.until) {
            line[samples(5.0)..samples(8.0)]
                .iter_mut()
                .for_each(|volts| *volts += levels.white);
        }
    }
}

/// With an edge, the first sample lies on its half-way point.
fn add_pulse(half_line: &mut [f32], width: f32, tip: f32, has_edge: bool) {
    for (n, volts) in half_line.iter_mut().enumerate().take(samples(width) + 1) {
        *volts = tip
            * match n {
                0 if has_edge => 0.5,
                _ => (width * MHZ - n as f32 + 0.5).min(1.0),
            };
    }
}

/// Where a half line lies between two vertical syncs, in half lines.
#[derive(Clone, Copy)]
struct Place {
    since: usize,
    until: usize,
    begins_line: bool,
    /// Of each kind of pulse in a standard vertical sync.
    count: usize,
}

impl Place {
    /// For a half line counted from line 1.
    fn of(lines: &Lines, progressive: bool, half_line: usize) -> Self {
        // An interlaced field is as many half lines as the frame is lines.
        let field = match progressive {
            true => 2 * (lines.field_starts[1] - lines.field_starts[0]),
            false => lines.count,
        };
        let since = (half_line + field - 2 * (lines.field_starts[0] - 1)) % field;
        Self {
            since,
            until: field - since,
            begins_line: half_line.is_multiple_of(2),
            count: if lines.count == 525 { 6 } else { 5 },
        }
    }

    /// The width in microseconds of the pulse that begins it.
    fn pulse(self, shape: VerticalSync) -> Option<f32> {
        const WHOLE: f32 = 33.0;
        let broad = if self.count == 6 { 27.1 } else { 27.3 };
        match shape {
            VerticalSync::Standard | VerticalSync::Unequalised if self.since < self.count => {
                Some(broad)
            }
            VerticalSync::Standard if self.since < 2 * self.count || self.until <= self.count => {
                Some(2.35)
            }
            VerticalSync::Serrated if self.since < 6 => {
                Some(if self.begins_line { WHOLE } else { broad })
            }
            VerticalSync::Solid(lines) if self.since < 2 * usize::from(lines) => Some(WHOLE),
            _ => self.begins_line.then_some(LINE_SYNC),
        }
    }

    /// Whether the last half line's pulse lasted to its end.
    fn is_low_before(self, shape: VerticalSync) -> bool {
        match shape {
            VerticalSync::Serrated => (1..=6).contains(&self.since) && !self.begins_line,
            VerticalSync::Solid(lines) => (1..=2 * usize::from(lines)).contains(&self.since),
            _ => false,
        }
    }
}
