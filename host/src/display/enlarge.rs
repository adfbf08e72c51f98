//! How large a picture is on the screen, and the upscaler's registers for that.

use super::{Deinterlace, DisplayFormat, Enlarge};
use crate::{Bus, FieldOrder, Fields, FrameInfo, Oddities, Size};
use lartvio_regmap::limit::{MAX_DISTORTION, MAX_FACTOR};
use lartvio_regmap::{field, offset, usual_aspect};

/// A pixel in memory, in the registers' units.
const ONE: i32 = 1 << 16;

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
        let oddities = captured.and_then(|info| info.oddities);
        let one_kind = oddities.is_some_and(|odd| odd.intersects(Oddities::NOT_INTERLACED));
        let half = |half: u32| View {
            half: Some(half),
            field: Some(half).filter(|_| !one_kind),
        };
        let field = |field: u32| View {
            half: None,
            field: Some(field),
        };
        let splits = (one_kind || format.deinterlace == Deinterlace::Bob) && format.size.height > 1;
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

/// A picture in memory, and what becomes of it.
#[derive(Clone, Copy, Debug)]
pub struct Enlargement {
    pub source: Size,
    pub shown: Size,
    smooth: [bool; 2],
    field: Option<u32>,
}

impl DisplayFormat {
    /// The picture's size after doubling or enlarging.
    pub fn size_on_screen(&self) -> Size {
        if self.mode.is_some() || self.own.is_some() {
            return self.enlargement(View::of(self, None).0, true).shown;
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

    /// The upscaler cannot shrink, so a 16:9 picture on a narrower screen may need fewer lines.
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
    /// takes any picture up to this size.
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

    /// What an upscaler makes of a picture. Without one it stays as it is.
    pub(crate) fn enlargement(&self, view: View, has_enlarger: bool) -> Enlargement {
        let source = Size::new(
            self.size.width,
            self.size.height >> u32::from(view.half.is_some()),
        );
        let is_half_height = view.half.is_some() || self.fields == Fields::Alternate;
        let field = view.field.filter(|_| has_enlarger);
        let repeated = |most: [u32; 2]| {
            let [across, down] = self.whole_factors(source, most);
            // Only an even number of repeats can set two fields half a line apart.
            let blends = field.is_some() && (down % 2 == 1 || self.enlarge == Enlarge::None);
            (
                Size::new(source.width * across, source.height * down),
                [false, blends],
            )
        };
        let (shown, smooth) = match self.enlarge {
            _ if !has_enlarger => (source, [false; 2]),
            Enlarge::None => repeated([1, 1 + u32::from(is_half_height)]),
            Enlarge::Integer => repeated([MAX_FACTOR; 2]),
            Enlarge::Fit => {
                // A stream's first 16:9 frames may have too many lines.
                let fit = self.largest_fit();
                (
                    Size::new(fit.width, fit.height.max(source.height)),
                    [true; 2],
                )
            }
        };
        Enlargement {
            source,
            shown,
            smooth,
            field,
        }
    }
}

impl Enlargement {
    pub fn is_needed(&self) -> bool {
        self.source != self.shown || self.field.is_some()
    }

    /// The step less one, the first index and the phase, for an axis. Pixels' centres correspond.
    fn walk(source: u32, shown: u32, smooth: bool, field: Option<u32>) -> [u32; 3] {
        let step = (source * ONE as u32 + shown / 2) / shown;
        let start = step as i32 / 2
            + match (smooth, field) {
                // A field's lines lie a quarter of their distance above or below their places.
                // The logic cuts its weights to sixteenths, so half of one rounds them.
                (true, None) => -ONE / 2 - ONE / 32,
                (true, Some(0)) => -ONE / 4 - ONE / 32,
                (true, Some(_)) => -ONE * 3 / 4 - ONE / 32,
                // The index is the place rounded up.
                (false, Some(0)) => -ONE / 2,
                (false, _) => -ONE,
            };
        let index = i32::from(start > 0);
        [step - 1, index as u32, (index * ONE - start) as u32]
    }

    pub fn write(&self, bus: &mut impl Bus) {
        let Self {
            source,
            shown,
            smooth,
            field,
        } = *self;
        let [step_across, _, phase_across] = Self::walk(source.width, shown.width, smooth[0], None);
        let [step_down, first_line, phase_down] =
            Self::walk(source.height, shown.height, smooth[1], field);
        // A single line has no second to start from.
        let [first_line, phase_down] = if source.height > 1 {
            [first_line, phase_down]
        } else {
            [0, 0]
        };
        bus.write(
            offset::ENLARGE_MODE,
            field::ENLARGE_LAST_PIXEL.put(shown.width - 1)
                | field::SMOOTH_ACROSS.put(smooth[0].into())
                | field::SMOOTH_DOWN.put(smooth[1].into())
                | field::ENLARGE_ON.put(self.is_needed().into()),
        );
        bus.write(
            offset::ENLARGE_ACROSS,
            field::STEP_ACROSS.put(step_across) | field::PHASE_ACROSS.put(phase_across),
        );
        bus.write(
            offset::ENLARGE_DOWN,
            field::STEP_DOWN.put(step_down)
                | field::PHASE_DOWN.put(phase_down / 2)
                | field::FIRST_LINE.put(first_line),
        );
    }
}
