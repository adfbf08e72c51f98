//! How large a picture is on the screen.

use super::scaler::Enlargement;
use super::{Deinterlace, DisplayFormat, Enlarge, Filter};
use crate::{FieldOrder, Fields, FrameInfo, Size};
use lartvio_regmap::limit::{MAX_DISTORTION, MAX_FACTOR};
use lartvio_regmap::usual_aspect;

/// One picture in a buffer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct View {
    /// Only the even lines, or only the odd ones.
    pub half: Option<u32>,
    /// It is the top field of an interlaced frame, or the bottom one.
    pub field: Option<u32>,
}

impl View {
    /// A buffer's first picture, and its second if it has one.
    pub fn of(format: &DisplayFormat, captured: Option<FrameInfo>) -> (View, Option<View>) {
        let order = captured.map(|info| info.order);
        let one_kind = captured.is_some_and(|info| !info.is_interlaced());
        let half = |half: u32| View {
            half: Some(half),
            field: Some(half).filter(|_| !one_kind),
        };
        let field = |field: u32| View {
            half: None,
            field: Some(field),
        };
        let splits = (one_kind
            || matches!(format.deinterlace, Deinterlace::Bob | Deinterlace::Adaptive))
            && format.size.height > 1;
        match (format.fields, order) {
            _ if format.mode.is_none() && format.own.is_none() => (View::default(), None),
            (Fields::Alternate, Some(FieldOrder::Top)) => (field(0), None),
            (Fields::Alternate, Some(FieldOrder::Bottom)) => (field(1), None),
            (Fields::Woven, None | Some(FieldOrder::TopFirst)) if splits => {
                (half(0), Some(half(1)))
            }
            _ => (View::default(), None),
        }
    }
}

impl DisplayFormat {
    /// The picture's size after doubling or enlarging.
    pub fn size_on_screen(&self) -> Size {
        if self.mode.is_some() || self.own.is_some() {
            return self.enlargement(View::of(self, None).0, Some(4)).shown;
        }
        let raster = Size::of(self.standard);
        let doubled = |picture: u32, raster: u32| {
            if picture <= raster / 2 {
                2 * picture
            } else {
                picture
            }
        };
        Size::new(
            doubled(self.size.width, raster.width),
            doubled(self.size.height, raster.height),
        )
    }

    /// The picture's true width to its height: `aspect`, or else 4:3 at the sizes of a television and
    /// of a PC's text, or else that of square pixels.
    pub fn true_aspect(&self) -> (u32, u32) {
        let lines = self
            .size
            .height
            .saturating_mul(1 + u32::from(self.fields == Fields::Alternate));
        self.aspect.unwrap_or(usual_aspect(self.size.width, lines))
    }

    /// As it is for a live frame, which may be 16:9, or have fewer rows than its buffer.
    pub(crate) fn for_frame(mut self, is_wide: bool, rows: Option<u32>) -> Self {
        let (wide, high) = self.true_aspect();
        let widened = (is_wide && self.aspect.is_none()).then_some((4 * wide, 3 * high));
        self.aspect = widened.or(Some((wide, high)));
        self.size.height = self.size.height.min(rows.unwrap_or(u32::MAX));
        self
    }

    /// Two taps cannot shrink, so a 16:9 picture on a narrower screen may need fewer lines.
    pub(crate) fn most_lines_if_wide(self) -> Option<u32> {
        (self.enlarge == Enlarge::Fit).then(|| self.for_frame(true, None).largest_fit().height)
    }

    /// The picture's true width to its height in the screen's pixels.
    fn shape(&self) -> [u64; 2] {
        let (screen, (wide, high)) = (self.raster(), self.true_aspect());
        let usual = self
            .mode
            .map_or((screen.width, screen.height), |mode| mode.aspect());
        let (screen_wide, screen_high) = self.screen_aspect.unwrap_or(usual);
        let product = |factors: [u32; 3]| {
            factors
                .map(|n| u64::from(n.clamp(1, 0xFFFF)))
                .iter()
                .product()
        };
        [
            product([wide, screen_high, screen.width]),
            product([high, screen_wide, screen.height]),
        ]
    }

    /// The largest size on the screen that has the picture's true proportions. [`Enlarge::Fit`]
    /// takes any picture up to this size, or with four taps up to twice that.
    pub fn largest_fit(&self) -> Size {
        let (screen, [wide, high]) = (self.raster(), self.shape());
        let scaled = |length: u32, by: u64, over: u64, most: u32| {
            ((u64::from(length.min(0xFFF)) * by + over / 2) / over)
                .min(most.into())
                .max(1) as u32
        };
        Size::new(
            scaled(screen.height, wide, high, screen.width),
            scaled(screen.width, high, wide, screen.height),
        )
    }

    /// Of up to `most` across and down.
    fn whole_factors(&self, source: Size, most: [u32; 2]) -> [u32; 2] {
        let (screen, [wide, high]) = (self.raster(), self.shape());
        let room = |screen: u32, source: u32, most: u32| (screen / source.max(1)).clamp(1, most);
        let distortion = |[across, down]: [u32; 2]| {
            let (is, should) = (
                u64::from(source.width * across) * high,
                u64::from(source.height * down) * wide,
            );
            u128::from(is.max(should)) * 1_000 / u128::from(is.min(should).max(1)) - 1_000
        };
        let candidates = (1..=room(screen.height, source.height, most[1]))
            .rev()
            .filter_map(|down| {
                let all =
                    (1..=room(screen.width, source.width, most[0])).map(|across| [across, down]);
                all.min_by_key(|factors| distortion(*factors))
            });
        // Square pixels stay square, in a frame or in its fields.
        let allowed = if distortion([1, 1]).min(distortion([1, 2])) == 0 {
            0
        } else {
            u128::from(MAX_DISTORTION)
        };
        candidates
            .min_by_key(|factors| distortion(*factors).max(allowed))
            .unwrap_or([1, 1])
    }

    /// As many whole lines as fit, at the true proportions.
    fn integer_size(&self, source: Size) -> Size {
        let (screen, [wide, high]) = (self.raster(), self.shape());
        let [across, down] = self.whole_factors(source, [MAX_FACTOR; 2]);
        let stretched = |down: u32| {
            let height = source.height * down;
            let width = (u64::from(height) * wide + high / 2) / high;
            let fits = (source.width.into()..=screen.width.into()).contains(&width);
            fits.then_some(Size::new(width as u32, height))
        };
        let mut taller = (down + 1..=MAX_FACTOR.min(screen.height / source.height.max(1))).rev();
        taller
            .find_map(stretched)
            .unwrap_or(Size::new(source.width * across, source.height * down))
    }

    /// What the scalers make of a picture, if there is an upscaler of so many taps for it.
    pub(crate) fn enlargement(&self, view: View, taps: Option<u32>) -> Enlargement {
        let lines = self.size.height >> u32::from(view.half.is_some());
        let is_deinterlaced = self.deinterlaces(view);
        let stored = Size::new(self.size.width, lines << u32::from(is_deinterlaced));
        let is_half_height =
            (view.half.is_some() || self.fields == Fields::Alternate) && !is_deinterlaced;
        let shown = match self.enlarge {
            _ if taps.is_none() => stored,
            Enlarge::None => {
                let [_, down] = self.whole_factors(stored, [1, 1 + u32::from(is_half_height)]);
                Size::new(stored.width, stored.height * down)
            }
            Enlarge::Integer => self.integer_size(stored),
            Enlarge::Fit if taps == Some(4) => self.largest_fit(),
            Enlarge::Fit => {
                // A stream's first 16:9 frames may have too many lines.
                let fit = self.largest_fit();
                Size::new(fit.width, fit.height.max(stored.height))
            }
        };
        let field = view.field.filter(|_| taps.is_some() && !is_deinterlaced);
        // Only an even number of repeats can set two fields half a line apart.
        let repeats = [
            shown.width.is_multiple_of(stored.width),
            shown
                .height
                .is_multiple_of(stored.height << u32::from(field.is_some())),
        ];
        let usual = match self.enlarge {
            Enlarge::Fit => [Filter::Cubic; 2],
            Enlarge::Integer if !repeats[1] => [Filter::Sharp, Filter::Cubic],
            Enlarge::None if field.is_some() => [Filter::Sharp, Filter::Cubic],
            _ => [Filter::Sharp; 2],
        };
        Enlargement {
            stored,
            shown,
            field,
            filters: [0, 1].map(|axis| match self.filter.unwrap_or(usual[axis]) {
                Filter::Sharp if repeats[axis] => Filter::Nearest,
                filter => filter,
            }),
            scanlines: self.scanlines,
        }
    }

    /// The deinterlacer makes a frame of this picture.
    pub(crate) fn deinterlaces(&self, view: View) -> bool {
        self.deinterlace == Deinterlace::Adaptive && view.field.is_some()
    }
}
