//! Signals as tapes and consoles give them, and a check that their pictures come.

use crate::{composite, Captured, Language, Rig};
use fastrand::Rng;
use lartvio_hdl::Design;
use lartvio_host::chips::ColourStandard;
use lartvio_host::{CaptureFormat, Format, FrameInfo, Oddities, Size, Standard};
use lartvio_sim::video::{Picture, VerticalSync};
use lartvio_sim::{Fault, Setup, Time, US};

/// The designs whose source takes such signals.
pub const DESIGNS: [&str; 5] = ["composite", "videc", "lart", "lart-mini", IN_COLOUR];
pub const IN_COLOUR: &str = "composite-colour";
/// The picture's Cb and Cr.
const CHROMA: [u8; 2] = [112, 146];
/// The picture is blocks of this many pixels, of which the middle 20 are judged.
const BLOCK: usize = 120;

/// A signal, and the design that it is sent to. A decoder's model hides what is analogue about it.
#[derive(Clone, Copy, Debug)]
pub struct Signal {
    pub design: &'static str,
    pub standard: Standard,
    pub progressive: bool,
    pub extra_lines: i32,
    /// The lines of 525 in which V is low.
    pub v_span: u32,
    pub colour: Option<ColourStandard>,
    pub vertical: VerticalSync,
    pub head_switch: f32,
    pub flutter: f64,
    /// So many lines are blank, from so many lines after the first frame's line 1.
    pub dropout: Option<(u32, u32)>,
    pub copy_guard: bool,
    /// Only the composite sources are sent another than 1.
    pub level: f32,
}

impl Signal {
    /// As a broadcaster sends it, without colour.
    pub fn clean(design: &'static str, standard: Standard) -> Self {
        Self {
            design,
            standard,
            progressive: false,
            extra_lines: 0,
            v_span: 487,
            colour: None,
            vertical: VerticalSync::Standard,
            head_switch: 0.0,
            flutter: 0.0,
            dropout: None,
            copy_guard: false,
            level: 1.0,
        }
    }

    /// Each trouble comes about every second time, anywhere in the manual's range.
    pub fn draw(design: &'static str, random: &mut Rng) -> Self {
        use ColourStandard::*;
        let standard = [Standard::Pal, Standard::Ntsc][random.usize(..2)];
        let colours = match standard {
            Standard::Pal => [Usual, PalN, Secam, Ntsc443At50Hz, NtscN],
            _ => [Usual, PalM, Pal60, Ntsc443, NtscJapan],
        };
        let shapes = [
            VerticalSync::Standard,
            VerticalSync::Unequalised,
            VerticalSync::Serrated,
            VerticalSync::Solid(random.u8(2..=6)),
        ];
        let progressive = random.u8(..3) == 0;
        let mut sometimes = |value: fn(&mut Rng) -> f32| random.bool().then(|| value(random));
        let either_way = |random: &mut Rng| 2.0 * random.f32() - 1.0;
        Self {
            extra_lines: sometimes(either_way).map_or(0, |share| (5.49 * share).round() as i32),
            head_switch: sometimes(either_way).map_or(0.0, |share| 8.0 * share),
            flutter: sometimes(either_way).map_or(0.0, |share| 0.005 * f64::from(share)),
            level: sometimes(Rng::f32).map_or(1.0, |share| 0.4 * 5_f32.powf(share)),
            v_span: [480, 486, 487, 507][random.usize(..4)],
            colour: random.bool().then(|| colours[random.usize(..5)]),
            vertical: shapes[random.usize(..4) * usize::from(progressive)],
            dropout: random
                .bool()
                .then(|| (random.u32(1..=6), random.u32(30..500))),
            copy_guard: !progressive && random.bool(),
            progressive,
            ..Self::clean(design, standard)
        }
    }

    fn is_analogue(&self) -> bool {
        !self.design.starts_with("lart")
    }

    fn height(&self) -> usize {
        Size::of(self.standard).height as usize
    }

    /// Starts capture, and then the signal.
    pub fn start(&self, language: Language) -> Rig {
        let design = Design::named(self.design).unwrap_or_else(composite::design);
        let mut setup = Setup::for_design(&design, self.standard).expect("a design");
        setup.bus_hz = 55_296_000;
        let mut rig = Rig::driven(language, setup);
        let colour = self.colour.unwrap_or_default();
        if !self.is_analogue() {
            rig.set_colour_standard(colour).expect("a decoder");
        }
        rig.start_capture(
            CaptureFormat::new(self.standard).with_format(Format::Uyvy),
            3,
        );
        let camera = rig.camera();
        (
            camera.progressive,
            camera.extra_lines,
            camera.colour_standard,
        ) = (self.progressive, self.extra_lines, colour);
        if self.standard == Standard::Ntsc && !self.is_analogue() {
            camera.lines.unblanked = match self.v_span {
                480 => [[23, 262], [286, 525]],
                486 => [[21, 263], [283, 525]],
                487 => [[20, 263], [283, 525]],
                _ => [[10, 263], [273, 525]],
            };
        }
        if let Some(front) = rig.board().source.model::<lartvio_sim::video::Analogue>() {
            let signal = &mut front.signal;
            (signal.colour, signal.vertical, signal.copy_guard) =
                (self.colour.is_some(), self.vertical, self.copy_guard);
            (signal.impairments.head_switch, signal.impairments.flutter) =
                (self.head_switch, self.flutter);
            if self.design == IN_COLOUR {
                signal.steady_colour = true;
                signal.setup = colour != ColourStandard::Pal60;
            }
            if self.design.starts_with("composite") {
                signal.impairments.level = self.level;
            }
        }
        rig.board()
            .show(Picture::from_fn(720, self.height(), |x, y| {
                [luma(x, y), CHROMA[0], CHROMA[1]].map(f64::from)
            }));
        if let Some((lines, after)) = self.dropout.filter(|_| self.is_analogue()) {
            // An analogue camera first sends 40 lines of the frame before.
            let at = rig.board().now() + Time::from(40 + after) * 64 * US;
            rig.board()
                .inject(at, Fault::SignalLoss(Time::from(lines) * 64 * US));
        }
        rig
    }

    /// Panics unless the first two frames are good, none is lost, and each row is in its place.
    pub fn check(&self, language: Language) -> [FrameInfo; 2] {
        let mut rig = self.start(language);
        let frames = [(); 2].map(|()| rig.next_frame());
        for (number, frame) in (0..).zip(&frames) {
            let info = frame.info;
            assert_eq!(
                (info.damage, info.sequence, info.position),
                (None, number, number),
                "{self:?}"
            );
            let has =
                |oddity: Oddities| info.oddities.is_some_and(|found| found.intersects(oddity));
            assert_eq!(has(Oddities::NOT_INTERLACED), self.progressive, "{self:?}");
            let wrong = self.wrong_rows(frame);
            let blanked = self
                .dropout
                .filter(|_| has(Oddities::DROPOUT))
                .map_or(0, |(lines, _)| lines as usize + 1);
            let skewed = 2 * usize::from(has(Oddities::LINE_TIMING));
            // Colour reaches one row further.
            let after = usize::from(self.design == IN_COLOUR) * (usize::from(blanked > 0) + skewed);
            assert!(
                wrong.len() <= blanked + skewed + after,
                "{self:?}: {info:?}: rows {wrong:?}"
            );
            assert!(
                self.extra_lines >= -1 || has(Oddities::FIELD_LENGTH) || has(Oddities::DROPOUT),
                "{self:?}"
            );
        }
        frames.map(|frame| frame.info)
    }

    fn wrong_rows(&self, frame: &Captured) -> Vec<usize> {
        // The subcarrier alone would swing by 28 codes either way.
        let tolerance = if self.is_analogue() { 5 } else { 0 };
        let rows = self.height() / 2;
        let is_decoded = self
            .colour
            .is_some_and(|colour| colour != ColourStandard::Secam);
        let has_its_colour = |x: usize, y: usize| {
            let wanted = if is_decoded { CHROMA[x % 2] } else { 128 };
            self.design != IN_COLOUR
                || frame.bytes[2 * (720 * y + x)].abs_diff(wanted) <= 3 * u8::from(is_decoded)
        };
        let is_right = |y: usize| {
            // Of 525 lines, the first field has one to spare. Half of PAL's last lines are sync.
            let first = y.is_multiple_of(2) && !self.progressive;
            let spare = self.standard == Standard::Ntsc
                && first
                && (self.v_span != 480 || self.is_analogue());
            let sent = rows.saturating_add_signed((self.extra_lines + i32::from(spare)) as isize);
            let source_row = if self.progressive { y & !1 } else { y };
            let middles = (0..720).filter(|x| (50..70).contains(&(x % BLOCK)));
            middles.into_iter().all(|x| {
                let code = frame.bytes[2 * (720 * y + x) + 1];
                match y / 2 {
                    row if row >= sent => code <= 16 + tolerance,
                    row if row + 1 == rows && self.is_analogue() && x >= 280 => true,
                    // A field's first row shares its colour with the blank line above.
                    0 => code.abs_diff(luma(x, source_row)) <= tolerance,
                    _ => code.abs_diff(luma(x, source_row)) <= tolerance && has_its_colour(x, y),
                }
            })
        };
        (0..self.height()).filter(|y| !is_right(*y)).collect()
    }
}

/// No row is like any of the six after it.
fn luma(x: usize, y: usize) -> u8 {
    60 + 22 * ((x / BLOCK + y) % 7) as u8
}
