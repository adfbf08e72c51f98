//! What a converter is told when it is built.

use lartvio_host::chips::DecoderSettings;
use lartvio_host::{CaptureFormat, DisplayFormat, Enlarge, MonitorSupport, Standard, VideoMode};

/// The settings of a design without memory, in the driver's terms. Start from [`Converter::new`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Converter {
    /// It heeds the standard that it starts in, the source's mode, the crop, the size, the sampling and the sensor.
    pub capture: CaptureFormat,
    /// It heeds the mode, how the picture is enlarged, the whole picture's aspect and the screen's, the border, the range, the panel and the monitor.
    /// For a source of another rate it takes the mode of the same clock and width that has that rate.
    pub display: DisplayFormat,
    /// The decoder's input, colour standard and controls.
    pub decoder: DecoderSettings,
    /// A panel's brightness.
    pub backlight: u8,
    /// It shows colour bars until its first field has come.
    pub test_card: bool,
}

impl Converter {
    /// It fills a screen in this mode, or else in the standard's. It reads no EDID, so the `hdmi` sink sends HDMI with sound.
    pub fn new(standard: Standard, mode: Option<VideoMode>) -> Self {
        let mut display = DisplayFormat::new(standard).with_enlarge(Enlarge::Fit);
        (display.mode, display.monitor) = (mode, Some(MonitorSupport::TV));
        Self {
            capture: CaptureFormat::new(standard),
            display,
            decoder: DecoderSettings::default(),
            backlight: 255,
            test_card: false,
        }
    }
}
