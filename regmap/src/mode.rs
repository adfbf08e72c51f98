//! The rasters of monitors, panels and computers.

use crate::limit::*;
use crate::Standard;
use core::fmt;
use core::time::Duration;

/// A line in pixel clocks, or a frame in lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AxisTiming {
    /// The picture.
    pub active: u32,
    /// From there to the sync pulse.
    pub front: u32,
    /// The pulse.
    pub sync: u32,
    /// From there to the picture.
    pub back: u32,
    /// The pulse is active high.
    pub sync_high: bool,
}

impl AxisTiming {
    /// From active, front, sync and back.
    pub const fn new([active, front, sync, back]: [u32; 4], sync_high: bool) -> Self {
        Self {
            active,
            front,
            sync,
            back,
            sync_high,
        }
    }

    /// All but the picture.
    pub const fn blanking(self) -> u32 {
        self.front
            .saturating_add(self.sync)
            .saturating_add(self.back)
    }

    /// With the picture.
    pub const fn total(self) -> u32 {
        self.active.saturating_add(self.blanking())
    }
}

/// A raster and its clock. VSYNC changes as HSYNC begins, as in CEA-861.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct VideoMode {
    /// The pixel clock.
    pub pixel_hz: u32,
    /// A line.
    pub across: AxisTiming,
    /// A frame, or if it is interlaced a field.
    pub down: AxisTiming,
    /// Each field is half a line longer than `down`. Only the RGB source takes such a mode.
    pub interlaced: bool,
}

/// A television's sizes and those of a PC's text, which fill a screen of 4:3.
pub const FOUR_BY_THREE: [[u32; 2]; 8] = [
    [720, 480],
    [720, 576],
    [704, 480],
    [704, 576],
    [1440, 480],
    [1440, 576],
    [720, 400],
    [640, 350],
];

/// The width to the height of a picture of this size. Pixels are square, except at the sizes of [`FOUR_BY_THREE`].
pub const fn usual_aspect(width: u32, height: u32) -> (u32, u32) {
    let mut n = 0;
    while n < FOUR_BY_THREE.len() {
        if FOUR_BY_THREE[n][0] == width && FOUR_BY_THREE[n][1] == height {
            return (4, 3);
        }
        n += 1;
    }
    (width, height)
}

const fn mode(khz: u32, across: [u32; 4], down: [u32; 4], high: bool) -> VideoMode {
    VideoMode::new(
        1_000 * khz,
        AxisTiming::new(across, high),
        AxisTiming::new(down, high),
    )
}

impl VideoMode {
    /// The fastest pixel clock that any design can be built for.
    pub const MAX_PIXEL_HZ: u32 = MAX_PIXEL_HZ;
    /// The slowest that a DVI link carries.
    pub const MIN_DVI_HZ: u32 = MIN_DVI_HZ;

    /// The modes that have a name: CEA-861's, VESA's, and those of common panels.
    pub const NAMED: &'static [(&'static str, VideoMode)] = &[
        (
            "480p60",
            mode(27_000, [720, 16, 62, 60], [480, 9, 6, 30], false),
        ),
        (
            "576p50",
            mode(27_000, [720, 12, 64, 68], [576, 5, 5, 39], false),
        ),
        (
            "720p50",
            mode(74_250, [1280, 440, 40, 220], [720, 5, 5, 20], true),
        ),
        (
            "720p60",
            mode(74_250, [1280, 110, 40, 220], [720, 5, 5, 20], true),
        ),
        (
            "1080p30",
            mode(74_250, [1920, 88, 44, 148], [1080, 4, 5, 36], true),
        ),
        (
            "1080p50",
            mode(148_500, [1920, 528, 44, 148], [1080, 4, 5, 36], true),
        ),
        (
            "1080p60",
            mode(148_500, [1920, 88, 44, 148], [1080, 4, 5, 36], true),
        ),
        (
            "640x480",
            mode(25_175, [640, 16, 96, 48], [480, 10, 2, 33], false),
        ),
        (
            "800x600",
            mode(40_000, [800, 40, 128, 88], [600, 1, 4, 23], true),
        ),
        // The totals of Schlegel's LVDS panel, and the sync and back porches of his RGB one.
        (
            "800x480",
            mode(33_260, [800, 168, 48, 40], [480, 13, 3, 29], false),
        ),
        (
            "480x272",
            mode(9_000, [480, 2, 41, 2], [272, 2, 10, 2], false),
        ),
        (
            "320x240",
            mode(6_400, [320, 20, 30, 38], [240, 4, 3, 15], false),
        ),
        (
            "240x320",
            mode(5_510, [240, 10, 10, 20], [320, 4, 2, 2], false),
        ),
    ];

    /// A progressive one.
    pub const fn new(pixel_hz: u32, across: AxisTiming, down: AxisTiming) -> Self {
        Self {
            pixel_hz,
            across,
            down,
            interlaced: false,
        }
    }

    /// One of [`Self::NAMED`].
    pub fn named(name: &str) -> Option<Self> {
        let found = Self::NAMED.iter().find(|(own, _)| *own == name);
        found.map(|(_, mode)| *mode)
    }

    /// The progressive mode with a standard's picture.
    pub const fn of(standard: Standard) -> Self {
        match standard {
            Standard::Ntsc => Self::NAMED[0].1,
            Standard::Pal => Self::NAMED[1].1,
            Standard::Miniature => mode(27_000, [96, 40, 40, 112], [32, 4, 3, 10], false),
        }
    }

    /// Pixels a line.
    pub const fn width(self) -> u32 {
        self.across.active
    }

    /// Lines of picture a frame.
    pub const fn height(self) -> u32 {
        self.down.active.saturating_mul(1 + self.interlaced as u32)
    }

    /// Pixel clocks a frame, with both its fields.
    pub const fn frame_clocks(self) -> u32 {
        let (lines, is_woven) = (self.down.total(), self.interlaced as u32);
        let lines = lines.saturating_mul(1 + is_woven).saturating_add(is_woven);
        self.across.total().saturating_mul(lines)
    }

    /// How long a frame lasts.
    pub fn frame_time(self) -> Duration {
        let time = Duration::from_secs(self.frame_clocks().into()).checked_div(self.pixel_hz);
        time.unwrap_or_default()
    }

    /// Frames, or fields, in 1,000 seconds.
    pub fn millihertz(self) -> u64 {
        let clocks = u64::from(self.frame_clocks()).max(1);
        (((u64::from(self.pixel_hz) * 1_000) << u32::from(self.interlaced)) + clocks / 2) / clocks
    }

    /// The screen's width to its height: [the usual one](usual_aspect) at its size.
    pub const fn aspect(self) -> (u32, u32) {
        usual_aspect(self.width(), self.height())
    }

    /// What keeps the sinks from taking it, if anything does.
    pub fn objection(self) -> Option<&'static str> {
        let own = self.interlaced.then_some("it is interlaced");
        own.or(self.objection_as_input())
    }

    /// The same for the RGB source.
    pub fn objection_as_input(self) -> Option<&'static str> {
        let (across, down) = (self.across, self.down);
        let either = |broken: fn(AxisTiming) -> bool| broken(across) || broken(down);
        let rules = [
            (
                !(MIN_PIXEL_HZ..=MAX_PIXEL_HZ).contains(&self.pixel_hz),
                "the pixel clock must be from 1 to 165 MHz",
            ),
            (
                either(|axis| !(2..=MAX_RASTER).contains(&axis.active))
                    || self.height() > MAX_RASTER,
                "the picture must be from 2x2 to 2048x2048",
            ),
            (across.active % 2 == 1, "its width must be even"),
            (
                either(|axis| axis.total() > MAX_TOTAL),
                "with its blanking it must be within 4096x4096",
            ),
            (
                either(|axis| axis.front.min(axis.sync).min(axis.back) == 0) || across.sync < 2,
                "each porch must last at least 1 clock or line, VSYNC 1 line and HSYNC 2 clocks",
            ),
            (
                across.blanking() < MIN_BLANKING_CLOCKS || down.blanking() < MIN_BLANKING_LINES,
                "blanking must last at least 24 clocks and 4 lines",
            ),
            (
                across.total() < self.pixel_hz / MAX_LINE_HZ,
                "a line must last at least 2 us",
            ),
        ];
        rules
            .into_iter()
            .find_map(|(broken, why)| broken.then_some(why))
    }
}

/// As in `1280x720 at 60.00 Hz (74.250 MHz)`.
impl fmt::Display for VideoMode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rate, khz) = (
            (self.millihertz() + 5) / 10,
            self.pixel_hz.saturating_add(500) / 1_000,
        );
        let scan = if self.interlaced { "i" } else { "" };
        write!(f, "{}x{}{scan}", self.width(), self.height())?;
        write!(f, " at {}.{:02} Hz", rate / 100, rate % 100)?;
        write!(f, " ({}.{:03} MHz)", khz / 1_000, khz % 1_000)
    }
}
