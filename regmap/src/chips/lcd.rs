//! Panels on an 8080 bus, which hold their own picture.

use crate::{AxisTiming, Standard, VideoMode};

crate::fact::facts! { u16:
    /// The MD050SD's command for its backlight.
    MD050SD_BACKLIGHT = 0x01;
    /// Its brightest level.
    MD050SD_BRIGHTEST = 16;
    /// The SSD1289's command for the order of its pixels.
    SSD1289_ENTRY_MODE = 0x11;
    /// RGB565, down the chip's columns, from the right.
    SSD1289_TURNED = 0x6068;
    /// The SSD1963's command for its panel's size and signals.
    SSD1963_PANEL = 0xB0;
    /// For a line's timing.
    SSD1963_LINE = 0xB4;
    /// For a frame's.
    SSD1963_FRAME = 0xB6;
    /// For the backlight.
    SSD1963_PWM = 0xBE;
    /// For the pixel clock.
    SSD1963_PIXEL_CLOCK = 0xE6;
    /// What its PLL makes of a 10 MHz crystal.
    SSD1963_PLL_MHZ = 100;
    /// The PLL's time to lock.
    SSD1963_PLL_LOCK_US = 100;
    /// Its most clocks a line, and lines a frame.
    SSD1963_MAX_TOTAL = 2048;
    /// Its longest sync pulse.
    SSD1963_MAX_SYNC = 128;
}

/// Commands, each with its data.
pub type Commands = &'static [(u16, &'static [u16])];

/// Starts the SSD1963's PLL, at times 30 over 3.
pub const SSD1963_PLL_ON: Commands = &[(0xE2, &[29, 2, 0x54]), (0xE0, &[1])];
/// Changes over to it, with a soft reset.
pub const SSD1963_PLL_IN_USE: Commands = &[(0xE0, &[3]), (0x01, &[])];
/// Until then, each half of a write lasts a period and a half of the crystal.
pub const SSD1963_SLOW: WriteTiming = WriteTiming::new([150, 150, 300, 4, 1]);

/// A side of a window, which includes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Edge {
    Left,
    Right,
    Top,
    Bottom,
}

/// One of the writes that open a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WindowWrite {
    /// A command.
    Command(u8),
    /// An edge.
    Whole(Edge),
    /// Its high byte.
    High(Edge),
    /// Its low byte.
    Low(Edge),
    /// The right edge in the high byte, and the left in the low.
    Columns,
}

/// The least that each part of a write lasts, in nanoseconds at the chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WriteTiming {
    /// nWR low.
    pub low: u32,
    /// nWR high.
    pub high: u32,
    /// From one write to the next.
    pub cycle: u32,
    /// The data before nWR rises.
    pub setup: u32,
    /// The data after that.
    pub hold: u32,
}

impl WriteTiming {
    /// How far apart the constraints let two pins change.
    pub const SKEW_NS: u32 = 5;
    /// For a pin that rises and falls at different speeds.
    pub const MARGIN_NS: u32 = 1;

    /// From low, high, cycle, setup and hold.
    pub const fn new([low, high, cycle, setup, hold]: [u32; 5]) -> Self {
        Self {
            low,
            high,
            cycle,
            setup,
            hold,
        }
    }

    /// The clocks for which nWR is low, and high. The data changes a clock before it falls.
    pub fn clocks(self, hz: u32) -> [u32; 2] {
        let clocks = |ns: u32| (u64::from(ns) * u64::from(hz)).div_ceil(1_000_000_000) as u32;
        let low = clocks(self.low + Self::MARGIN_NS)
            .max(clocks(self.setup + Self::SKEW_NS).saturating_sub(1));
        let high = clocks(self.high + Self::MARGIN_NS)
            .max(clocks(self.hold + Self::SKEW_NS) + 1)
            .max(clocks(self.cycle + Self::MARGIN_NS).saturating_sub(low));
        [low, high]
    }
}

/// A panel's controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LcdChip {
    /// What comes before a window's pixels.
    pub window: &'static [WindowWrite],
    /// The part of its set-up that no mode changes.
    pub set_up: Commands,
    /// Its fastest write.
    pub timing: WriteTiming,
    /// The panel that it usually has, as one of [`VideoMode::NAMED`].
    pub usual_mode: &'static str,
    /// The most pixels a line, and lines.
    pub largest: [u32; 2],
    /// It drives smaller panels too.
    pub any_size: bool,
    /// Its panel may lie on its side.
    pub can_turn: bool,
    /// Its windows must stay within one row.
    pub one_row: bool,
    /// It has a tearing-effect pin.
    pub tearing_pin: bool,
    /// Its design has a backlight pin. An SSD1963 gets the level as a command too, for its own PWM.
    pub backlight_pin: bool,
}

use Edge::{Bottom, Left, Right, Top};
use WindowWrite::{Columns, Command, High, Low, Whole};

impl LcdChip {
    /// With its PLL at 100 MHz, of which each half of a write takes a period and a half.
    pub const SSD1963: Self = Self {
        window: &[
            Command(0x2A),
            High(Left),
            Low(Left),
            High(Right),
            Low(Right),
            Command(0x2B),
            High(Top),
            Low(Top),
            High(Bottom),
            Low(Bottom),
            Command(0x2C),
        ],
        // RGB565, no mirroring, the tearing-effect pin in vertical blanking, and on. Then GPIO0 to 2
        // go high as outputs, since modules enable their panel with GPIO0.
        set_up: &[
            (0xF0, &[3]),
            (0x36, &[0]),
            (0x35, &[0]),
            (0x29, &[]),
            (0xBA, &[0x0F]),
            (0xB8, &[0x07, 0x01]),
        ],
        timing: WriteTiming::new([15, 15, 30, 4, 1]),
        usual_mode: "800x480",
        largest: [864, 480],
        any_size: true,
        can_turn: false,
        one_row: false,
        tearing_pin: true,
        backlight_pin: true,
    };

    /// Schlegel (2014) found that windows of several rows reset it.
    pub const SSD1289: Self = Self {
        window: &[
            Command(0x44),
            Columns,
            Command(0x45),
            Whole(Top),
            Command(0x46),
            Whole(Bottom),
            Command(0x4E),
            Whole(Left),
            Command(0x4F),
            Whole(Top),
            Command(0x22),
        ],
        // The oscillator, the common panel's voltages and drive, out of sleep, the scan order, and on.
        set_up: &[
            (0x00, &[0x0001]),
            (0x03, &[0xA8A4]),
            (0x0C, &[0x0000]),
            (0x0D, &[0x080C]),
            (0x0E, &[0x2B00]),
            (0x1E, &[0x00B7]),
            (0x01, &[0x2B3F]),
            (0x02, &[0x0600]),
            (0x10, &[0x0000]),
            (0x11, &[0x6070]),
            (0x07, &[0x0233]),
        ],
        timing: WriteTiming::new([50, 50, 100, 5, 5]),
        usual_mode: "240x320",
        largest: [240, 320],
        any_size: false,
        can_turn: true,
        one_row: true,
        tearing_pin: false,
        backlight_pin: true,
    };

    /// The timing is that of its sibling, the MD070SD.
    pub const MD050SD: Self = Self {
        window: &[
            Command(0x02),
            Whole(Top),
            Command(0x03),
            Whole(Left),
            Command(0x06),
            Whole(Bottom),
            Command(0x07),
            Whole(Right),
            Command(0x0F),
        ],
        // Dark until it has been cleared, and page 0 both shown and written.
        set_up: &[(0x01, &[0]), (0x04, &[0]), (0x05, &[0])],
        timing: WriteTiming::new([100, 100, 200, 20, 20]),
        usual_mode: "800x480",
        largest: [800, 480],
        any_size: false,
        can_turn: false,
        one_row: false,
        tearing_pin: false,
        backlight_pin: false,
    };

    /// The mode for a panel that has been given none. The miniature standard keeps its own.
    pub fn mode_of(self, standard: Standard) -> VideoMode {
        let usual = VideoMode::named(self.usual_mode).filter(|_| standard != Standard::Miniature);
        usual.unwrap_or(VideoMode::of(standard))
    }

    /// Whether its panel lies on its side in this mode.
    pub fn is_turned(self, mode: VideoMode) -> bool {
        self.can_turn && [mode.height(), mode.width()] == self.largest
    }

    /// What keeps it from taking a mode, if anything does. Simulation may use the miniature one.
    pub fn objection(self, mode: VideoMode) -> Option<&'static str> {
        let ([wide, high], size) = (self.largest, [mode.width(), mode.height()]);
        let miniature = VideoMode::of(Standard::Miniature);
        let fits = size == self.largest
            || size == [miniature.width(), miniature.height()]
            || self.is_turned(mode)
            || (self.any_size && size[0] <= wide && size[1] <= high);
        let sizes = match (self.any_size, self.can_turn) {
            (true, _) => "the SSD1963 drives at most 864x480",
            (_, true) => "the SSD1289 is 240x320, or 320x240 on its side",
            _ => "the MD050SD is 800x480",
        };
        let is_too_long = |axis: AxisTiming| {
            axis.total() > SSD1963_MAX_TOTAL.into() || axis.sync > SSD1963_MAX_SYNC.into()
        };
        let rules = [
            (!fits, sizes),
            (
                self.any_size && (is_too_long(mode.across) || is_too_long(mode.down)),
                "the SSD1963's raster is at most 2048x2048, with sync pulses of at most 128",
            ),
        ];
        let own = rules
            .into_iter()
            .find_map(|(broken, why)| broken.then_some(why));
        own.or(mode.objection())
    }

    /// The memory in which the core keeps what a panel of this size holds: 1 or 2 KiB a line.
    pub const fn shadow_bytes(width: u32, height: u32) -> u32 {
        height * if width > 512 { 2048 } else { 1024 }
    }
}
