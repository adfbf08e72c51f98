//! What a monitor or a panel should show, from the manual's rules.

use super::deinterlace::field_of;
use super::upscale::{upscaled, Axis};
use crate::area::{self, Areas};
use crate::processing::adjusted_rgb;
use image::{imageops, Rgb, RgbImage};
use lartvio::frame::{Frame, Model};
use lartvio_host::{Adjustment, Deinterlace, DisplayFormat, Enlarge, Features, Filter, Size};
use lartvio_sim::video::Picture;

/// Which picture of a buffer is on show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Whole,
    /// Its even lines or its odd ones, at their own height.
    Field(u32),
    /// The same lines, as one of the two pictures of 240p.
    Half(u32),
}

/// The screen's pixels.
pub struct Expected {
    pixels: RgbImage,
    tolerance: u8,
    /// The low bits of R, G and B that the screen lacks.
    dropped: [u8; 3],
    /// The most screen pixels that one pixel in memory reaches.
    pub reach: usize,
}

/// The screen's size for a picture of so many lines.
fn shown_size(format: DisplayFormat, lines: u32) -> Size {
    let screen = format.raster();
    let size = format
        .aspect
        .map_or(format.size, |(wide, high)| Size::new(wide, high));
    let with_factor = |factor: f64| {
        let [width, height] = [size.width, size.height]
            .map(|length| ((f64::from(length) * factor + 0.500_001) as u32).max(1));
        Size::new(width, height)
    };
    let room = [(screen.width, size.width), (screen.height, size.height)]
        .map(|(screen, own)| f64::from(screen) / f64::from(own));
    let whole_lines = (1..=16)
        .rev()
        .map(|repeats| with_factor(f64::from(repeats * lines) / f64::from(size.height)));
    match format.enlarge {
        Enlarge::Fit => with_factor(room[0].min(room[1])),
        Enlarge::Integer => whole_lines
            .into_iter()
            .find(|shown| shown.fits_in(screen))
            .unwrap_or(size),
        _ => size,
    }
}

/// The filter for an axis that goes from so many pixels to so many.
fn filter_of(
    format: DisplayFormat,
    [stored, shown]: [u32; 2],
    is_down: bool,
    field: Option<u32>,
) -> Filter {
    let repeats = shown.is_multiple_of(stored << u32::from(field.is_some()));
    let usual = match format.enlarge {
        Enlarge::Fit => Filter::Cubic,
        Enlarge::Integer if is_down && !repeats => Filter::Cubic,
        Enlarge::None if field.is_some() => Filter::Cubic,
        _ => Filter::Sharp,
    };
    match format.filter.unwrap_or(usual) {
        Filter::Sharp if repeats => Filter::Nearest,
        filter => filter,
    }
}

impl Expected {
    pub fn new(
        buffer: &RgbImage,
        format: DisplayFormat,
        pan: (u32, u32),
        part: Part,
        features: Features,
    ) -> Self {
        Self::of(
            &Frame::new(buffer.clone(), Model::Rgb),
            format,
            pan,
            part,
            None,
            features,
        )
    }

    fn of(
        buffer: &Frame,
        format: DisplayFormat,
        pan: (u32, u32),
        part: Part,
        adjustment: Option<Adjustment>,
        features: Features,
    ) -> Self {
        let window = imageops::crop_imm(
            &buffer.pixels,
            pan.0,
            pan.1,
            format.size.width,
            format.size.height,
        )
        .to_image();
        let mut field = None;
        let stored = match part {
            Part::Whole => window,
            Part::Field(half) => field_of(&window, *field.insert((half + pan.1) % 2)),
            Part::Half(half) => field_of(&window, (half + pan.1) % 2),
        };
        let (screen, shown) = (format.raster(), shown_size(format, stored.height()));
        let (from, lines) = stored.dimensions();
        let filters = [
            filter_of(format, [from, shown.width], false, None),
            filter_of(format, [lines, shown.height], true, field),
        ];

        let (rows, ratio) = (
            lines.min(shown.height),
            2.0 * f64::from(lines) / f64::from(shown.height),
        );
        let areas = match field.take_if(|_| rows < lines) {
            Some(field) => Areas::in_field(field, rows, ratio / 2.0, ratio, false),
            None => Areas::of_picture(lines, rows),
        };
        let mut shrunk = buffer.clone();
        shrunk.pixels = area::filtered(
            |x, y| stored.get_pixel(x, y).0,
            from,
            lines,
            from.min(shown.width),
            areas,
        );
        let adjustment = adjustment.filter(|one| *one != Adjustment::default());
        let mut picture = adjustment.map_or_else(|| shrunk.rgb(), |one| adjusted_rgb(&shrunk, one));

        let is_scaled = (from, lines) != (shown.width, shown.height) || field.is_some();
        if is_scaled {
            let axes = [(None, 0), (field, format.scanlines)];
            let axes = [0, 1].map(|n| Axis {
                filter: filters[n],
                field: axes[n].0,
                scanlines: axes[n].1,
            });
            picture = upscaled(&picture, shown, axes, features.four_taps);
        }
        let border = Rgb(format.border_rgb.unwrap_or(format.border.to_rgb()));
        let mut pixels = RgbImage::from_pixel(screen.width, screen.height, border);
        let corner = [
            (screen.width - shown.width) / 4 * 2,
            (screen.height - shown.height) / 2,
        ];
        imageops::replace(&mut pixels, &picture, corner[0].into(), corner[1].into());
        // A converter's rounding grows by a filter's negative weights.
        let overshoots = is_scaled
            && features.four_taps
            && filters
                .iter()
                .any(|one| matches!(one, Filter::Cubic | Filter::Lanczos));
        let is_converted = !format.format.is_rgb() || adjustment.is_some();
        let taps = 2 + 2 * u32::from(features.four_taps);
        Self {
            pixels,
            tolerance: 4 * u8::from(format.panel.bits_18)
                + (u8::from(is_converted) << u8::from(overshoots)),
            dropped: [0; 3],
            reach: (taps * taps * shown.width.div_ceil(from) * shown.height.div_ceil(lines))
                as usize
                * if format.deinterlace == Deinterlace::Adaptive {
                    3
                } else {
                    1
                },
        }
    }

    /// A buffer's last picture, with output controls if the design has them. A deinterlacer has had its way with it.
    pub fn settled(
        buffer: &Frame,
        format: DisplayFormat,
        pan: (u32, u32),
        adjustment: Option<Adjustment>,
        features: Features,
    ) -> Self {
        let last = match format.deinterlace {
            Deinterlace::Bob => Part::Field(1),
            _ => Part::Whole,
        };
        Self::of(buffer, format, pan, last, adjustment, features)
    }

    /// On a panel that drops the low bits.
    pub fn in_rgb565(self) -> Self {
        Self {
            dropped: [3, 2, 3],
            ..self
        }
    }

    /// The pixels that are wrong.
    pub fn wrong<'a>(&'a self, picture: &'a Picture) -> impl Iterator<Item = usize> + 'a {
        let rgb = picture.rgb().expect("a screen's picture");
        assert_eq!(rgb.len(), self.pixels.len(), "the size of {picture:?}");
        let is_near = |got: &[u8], choice: &Rgb<u8>| {
            (0..3).all(|c| {
                let [least, most] = [u8::saturating_sub, u8::saturating_add]
                    .map(|towards| towards(choice[c], self.tolerance) >> self.dropped[c]);
                (least..=most).contains(&(got[c] >> self.dropped[c]))
            })
        };
        let pixels = rgb.chunks(3).zip(self.pixels.pixels()).enumerate();
        pixels
            .filter(move |(_, (got, due))| !is_near(got, due))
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
                self.pixels.get_pixel(x as u32, y as u32).0
            );
        }
    }
}
