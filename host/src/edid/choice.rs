//! Which of a monitor's modes to send, and what shape its screen gives that.

use super::read::Edid;
use crate::VideoMode;
use core::cmp::Reverse;
use lartvio_regmap::edid::*;

/// How far two shapes are apart, in thousandths.
fn distance((a, b): (u32, u32), (c, d): (u32, u32)) -> u32 {
    let (one, other) = (u64::from(a) * u64::from(d), u64::from(b) * u64::from(c));
    let ratio = (1_000 * one.max(other)).checked_div(one.min(other));
    ratio.map_or(u32::MAX, |ratio| {
        (ratio - 1_000).try_into().unwrap_or(u32::MAX)
    })
}

impl Edid<'_> {
    /// The screen's width to its height, by its size. If its own mode agrees with that, it is the more exact.
    fn shape(self) -> Option<(u32, u32)> {
        let (timing, bytes) = (self.first_timing(), self.bytes());
        let sizes = [
            timing.map_or((0, 0), |(_, size)| size),
            (bytes[21].into(), bytes[22].into()),
        ];
        let own = timing.map(|(mode, _)| mode.aspect());
        let agreed = own.filter(|own| {
            sizes
                .iter()
                .any(|size| distance(*size, *own) <= SIZE_TOLERANCE)
        });
        let stated = sizes
            .into_iter()
            .find(|size| distance(*size, (1, 1)) < WILDEST_SHAPE);
        agreed.or(stated).or(own)
    }

    /// The shape that the screen stretches this mode to, if that is not the mode's own.
    /// It is for [`DisplayFormat::screen_aspect`](crate::DisplayFormat::screen_aspect).
    pub fn screen_aspect(self, mode: VideoMode) -> Option<(u32, u32)> {
        self.shape()
            .filter(|shape| distance(*shape, mode.aspect()) > SIZE_TOLERANCE)
    }

    /// The better mode has the lower one.
    pub(crate) fn rank(self, mode: VideoMode, source_millihertz: Option<u32>) -> impl Ord {
        let rate = mode.millihertz();
        let keeps_rate = source_millihertz
            .filter(|source| *source > 0)
            .map(u64::from)
            .is_some_and(|source| {
                let nearest = (rate + source / 2) / source * source;
                1_000 * rate.abs_diff(nearest) <= u64::from(RATE_TOLERANCE) * rate
            });
        let is_preferred = Some(mode) == self.preferred();
        let has_shape = self
            .shape()
            .is_some_and(|shape| distance(shape, mode.aspect()) <= SHAPE_TOLERANCE);
        let is_smooth = rate >= SMOOTH_MILLIHERTZ.into();
        let area = mode.width() * mode.height();
        (
            Reverse((keeps_rate, is_preferred, is_smooth, has_shape, area)),
            rate.abs_diff(60_000),
        )
    }

    /// The best of the modes that the sinks take and that `is_possible`, for a source of so many fields or frames in 1,000 seconds.
    ///
    /// First comes a multiple of that rate, so that motion does not judder. Then the preferred mode; 50 Hz or
    /// more; the screen's own shape; the size; and nearness to 60 Hz.
    pub fn best_for(
        self,
        source_millihertz: Option<u32>,
        mut is_possible: impl FnMut(VideoMode) -> bool,
    ) -> Option<VideoMode> {
        self.modes()
            .filter(|mode| mode.objection().is_none() && is_possible(*mode))
            .min_by_key(|mode| self.rank(*mode, source_millihertz))
    }

    /// The same without a source.
    pub fn best(self, is_possible: impl FnMut(VideoMode) -> bool) -> Option<VideoMode> {
        self.best_for(None, is_possible)
    }
}
