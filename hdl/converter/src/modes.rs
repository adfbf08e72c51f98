//! The screen's mode for a source's rate.

use crate::timing::CAPTURE_RANGE;
use lartvio_regmap::{timings, VideoMode};

/// The first that has nearly this rate: the mode itself; CTA's of the same clock and width; or the mode with longer or shorter lines.
pub fn at_rate(mode: VideoMode, hz: f64) -> Option<VideoMode> {
    let ratio = |mode: &VideoMode| mode.millihertz() as f64 / 1e3 / hz;
    let is_kin = |other: &VideoMode| {
        let is_as_high = other.height() == mode.height() || mode.width() == 720;
        other.width() == mode.width()
            && is_as_high
            && other.pixel_hz.abs_diff(mode.pixel_hz) < mode.pixel_hz / 500
    };
    let named = timings::CTA
        .iter()
        .map(|(_, other)| *other)
        .filter(is_kin)
        .map(|mut other| {
            other.pixel_hz = mode.pixel_hz;
            other
        });
    let mut stretched = mode;
    let total = (f64::from(mode.across.total()) * ratio(&mode) / 2.0).round() as u32 * 2;
    stretched.across.front = (mode.across.front + total).saturating_sub(mode.across.total());
    let mut all = [mode].into_iter().chain(named).chain([stretched]);
    all.find(|mode| (ratio(mode) - 1.0).abs() < CAPTURE_RANGE && mode.objection().is_none())
}
