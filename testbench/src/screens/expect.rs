//! What a monitor or a panel should show, in floating point from the manual's rules.

use crate::processing::adjusted_rgb;
use image::RgbImage;
use lartvio::frame::Frame;
use lartvio_host::{Adjustment, Deinterlace, DisplayFormat, Enlarge, Size};
use lartvio_sim::video::Picture;

/// A place this near to midway between two sixteenths may go either way.
const DOUBT: f64 = 0.002;

/// Which picture of a buffer of square pixels is on show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Whole,
    /// Its even lines or its odd ones, at their own height.
    Field(u32),
}

/// For each pixel of the screen, the colours that it may have.
pub struct Expected {
    choices: Vec<Vec<[u8; 3]>>,
    tolerance: u8,
    /// The low bits of R, G and B that the screen lacks.
    dropped: [u8; 3],
    /// The most screen pixels that one pixel in memory reaches.
    pub reach: usize,
}

/// The screen's size for a picture.
fn shown_size(format: DisplayFormat, part: Part) -> Size {
    let (screen, size) = (format.raster(), format.size);
    let room = [(screen.width, size.width), (screen.height, size.height)]
        .map(|(screen, own)| f64::from(screen) / f64::from(own));
    let factor = match format.enlarge {
        Enlarge::Fit => room[0].min(room[1]),
        Enlarge::Integer => {
            room[0]
                .min(room[1])
                .floor()
                .min(if part == Part::Whole { 16.0 } else { 8.0 })
        }
        _ => 1.0,
    };
    let [width, height] =
        [size.width, size.height].map(|length| (f64::from(length) * factor + 0.500_001) as u32);
    Size::new(width, height)
}

/// For a screen pixel on one axis: the two source pixels, and the sixteenths of the second.
fn taps(at: u32, source: u32, shown: u32, shift: f64, smooth: bool) -> Vec<([u32; 2], u32)> {
    let centre = (f64::from(at) + 0.5) * f64::from(source) / f64::from(shown);
    let tap = |doubt: f64| {
        let place = match smooth {
            true => ((centre - 0.5 + shift + doubt) * 16.0).round() / 16.0,
            // Whole rows cannot be a quarter of a line up and down, so they are half a line up and none.
            false => (centre + if shift > 0.0 { 0.5 } else { 0.0 }).floor(),
        };
        let place = place.clamp(0.0, f64::from(source - 1));
        (
            [place.floor() as u32, place.ceil() as u32],
            (place.fract() * 16.0) as u32,
        )
    };
    let mut both = vec![tap(-DOUBT), tap(DOUBT)];
    both.dedup();
    both
}

fn blend([first, second]: [[u8; 3]; 2], weight: u32) -> [u8; 3] {
    [0, 1, 2].map(|c| {
        ((u32::from(first[c]) * (16 - weight) + u32::from(second[c]) * weight + 8) / 16) as u8
    })
}

impl Expected {
    pub fn new(buffer: &RgbImage, format: DisplayFormat, pan: (u32, u32), part: Part) -> Self {
        let (screen, shown) = (format.raster(), shown_size(format, part));
        let (first_row, row_step, shift) = match part {
            Part::Whole => (pan.1, 1, 0.0),
            Part::Field(field) => {
                let below = (field + pan.1) % 2;
                (pan.1 + below, 2, 0.25 - 0.5 * f64::from(below))
            }
        };
        let lines = format.size.height / row_step;
        let smooth = [
            format.enlarge == Enlarge::Fit,
            format.enlarge == Enlarge::Fit
                || (format.enlarge == Enlarge::None && part != Part::Whole),
        ];
        let pixel = |x: u32, y: u32| buffer.get_pixel(pan.0 + x, first_row + row_step * y).0;
        let choices = |n: u32| {
            let x = (n % screen.width).checked_sub((screen.width - shown.width) / 4 * 2);
            let y = (n / screen.width).checked_sub((screen.height - shown.height) / 2);
            let Some((x, y)) = x
                .zip(y)
                .filter(|(x, y)| *x < shown.width && *y < shown.height)
            else {
                return vec![format.border_rgb.unwrap_or(format.border.to_rgb())];
            };
            let mut all = Vec::new();
            for (rows, down) in taps(y, lines, shown.height, shift, smooth[1]) {
                for (columns, across) in taps(x, format.size.width, shown.width, 0.0, smooth[0]) {
                    all.push(blend(
                        columns.map(|x| blend(rows.map(|y| pixel(x, y)), down)),
                        across,
                    ));
                }
            }
            all
        };
        let tolerance = match (format.panel.bits_18, format.format.is_rgb()) {
            (false, is_rgb) => (!is_rgb).into(),
            (true, is_rgb) => 4 + u8::from(!is_rgb),
        };
        Self {
            choices: (0..screen.width * screen.height).map(choices).collect(),
            tolerance,
            dropped: [0; 3],
            reach: (4 * shown.width.div_ceil(format.size.width) * shown.height.div_ceil(lines))
                as usize,
        }
    }

    /// A buffer's last picture, with output controls if the design has them.
    pub fn settled(
        buffer: &Frame,
        format: DisplayFormat,
        pan: (u32, u32),
        adjustment: Option<Adjustment>,
    ) -> Self {
        let last = match format.deinterlace {
            Deinterlace::Bob => Part::Field(1),
            _ => Part::Whole,
        };
        let adjustment = adjustment.filter(|one| *one != Adjustment::default());
        let pixels = adjustment.map_or_else(|| buffer.rgb(), |one| adjusted_rgb(buffer, one));
        let mut expected = Self::new(&pixels, format, pan, last);
        // The adjuster rounds RGB, as a converter does other formats.
        expected.tolerance += u8::from(adjustment.is_some() && format.format.is_rgb());
        expected
    }

    /// On a panel that drops the low bits.
    pub fn in_rgb565(self) -> Self {
        Self {
            dropped: [3, 2, 3],
            ..self
        }
    }

    /// The pixels that are none of their choices.
    pub fn wrong<'a>(&'a self, picture: &'a Picture) -> impl Iterator<Item = usize> + 'a {
        let rgb = picture.rgb().expect("a screen's picture");
        assert_eq!(rgb.len(), 3 * self.choices.len(), "the size of {picture:?}");
        let is_near = |got: &[u8], choice: &[u8; 3]| {
            (0..3).all(|c| {
                let [least, most] = [u8::saturating_sub, u8::saturating_add]
                    .map(|towards| towards(choice[c], self.tolerance) >> self.dropped[c]);
                (least..=most).contains(&(got[c] >> self.dropped[c]))
            })
        };
        let pixels = rgb.chunks(3).zip(&self.choices).enumerate();
        pixels
            .filter(move |(_, (got, choices))| !choices.iter().any(|choice| is_near(got, choice)))
            .map(|(n, _)| n)
    }

    pub fn is(&self, picture: &Picture) -> bool {
        self.wrong(picture).next().is_none()
    }

    #[track_caller]
    pub fn assert_is(&self, picture: &Picture, what: &dyn std::fmt::Debug) {
        if let Some(n) = self.wrong(picture).next() {
            let (x, y) = (n % picture.width, n / picture.width);
            let (got, count) = (picture.rgb_pixel(x, y), self.wrong(picture).count());
            panic!(
                "{count} wrong pixels; {x}, {y} is {got:?}, not {:?}, in {what:?}",
                self.choices[n]
            );
        }
    }
}
