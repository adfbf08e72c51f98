//! Converters that are quick to simulate.

use lartvio_hdl::{Converter, Design, Sink, Source};
use lartvio_host::{AxisTiming, Colour, PanelWaits, Standard, VideoMode};
use lartvio_sim::{Time, US};

pub const BORDER: [u8; 3] = [10, 20, 200];

/// Of the miniature raster.
pub const FIELD: Time = 261 * US;

/// A frame of it lasts as long as a miniature field, at 11/4 of its clock.
pub const SMALL_MODE: VideoMode = VideoMode::new(
    74_250_000,
    AxisTiming::new([160, 20, 20, 52], true),
    AxisTiming::new([54, 4, 3, 16], true),
);

/// With a border that no picture has, full range, and short waits.
pub fn settings(standard: Standard, mode: Option<VideoMode>) -> Converter {
    let mut settings = Converter::new(standard, mode);
    let [r, g, b] = BORDER;
    (settings.display.border, settings.display.border_rgb) =
        (Colour::from_rgb(r, g, b), Some(BORDER));
    settings.display.panel.waits = PanelWaits::BRIEF;
    settings
}

/// The miniature raster on a monitor.
pub fn small(source: Source) -> Design {
    let mut settings = settings(Standard::Miniature, Some(SMALL_MODE));
    (settings.display.aspect, settings.test_card) = (Some((150, 54)), true);
    Design::converter(source, Sink::Dvi, settings)
}

pub fn computer_mode() -> VideoMode {
    VideoMode::new(
        25_000_000,
        AxisTiming::new([120, 10, 10, 20], true),
        AxisTiming::new([60, 4, 3, 13], false),
    )
}

/// From a computer to a panel.
pub fn bridge() -> Design {
    let mut settings = settings(Standard::Miniature, None);
    (settings.capture.mode, settings.backlight) = (Some(computer_mode()), 100);
    Design::converter(Source::Rgb, Sink::Lvds, settings)
}
