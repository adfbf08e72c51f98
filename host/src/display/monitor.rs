//! What a format says of a monitor.

/// The levels of black and white on a monitor's link.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RgbRange {
    /// Limited for HDMI in any mode of CTA-861 but 640x480, and otherwise full.
    #[default]
    Auto,
    /// 0 and 255.
    Full,
    /// 16 and 235.
    Limited,
}

/// What a monitor takes beyond DVI. [`Edid::support`](crate::edid::Edid::support) tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MonitorSupport {
    /// HDMI's periods and packets.
    pub hdmi: bool,
    /// Stereo PCM at 32, 44.1 and 48 kHz.
    pub audio: bool,
    /// It can be told that the range is not the mode's default.
    pub either_range: bool,
}

impl MonitorSupport {
    /// None of these.
    pub const DVI: Self = Self {
        hdmi: false,
        audio: false,
        either_range: false,
    };
    /// All of them.
    pub const TV: Self = Self {
        hdmi: true,
        audio: true,
        either_range: true,
    };

    /// What either takes, as for two parts of one EDID.
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            hdmi: self.hdmi | other.hdmi,
            audio: self.audio | other.audio,
            either_range: self.either_range | other.either_range,
        }
    }
}
