//! Video standards.

/// A video standard. Its discriminant is its register code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standard {
    /// 720x576 at 25 frames/s.
    #[default]
    Pal,
    /// 720x480 at 29.97 frames/s.
    Ntsc,
    /// 96x32 in half a millisecond. No real chip has it; it makes long simulations affordable.
    Miniature,
}

/// The geometry of a standard, in 27 MHz clocks and in lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Raster {
    /// Picture width.
    pub width: u32,
    /// Picture height, both fields.
    pub height: u32,
    /// Clocks a line.
    pub line_clocks: u32,
    /// Lines a frame. The second field has the odd one.
    pub frame_lines: u32,
    /// Lines from the start of the first field to its picture. The second field has one more.
    pub lead_lines: u32,
    /// Clocks from the encoder's HSYNC falling to its taking the first Cb.
    pub hsync_to_picture: u32,
}

impl Standard {
    /// Every standard, in code order.
    pub const ALL: &'static [Standard] = &[Standard::Pal, Standard::Ntsc, Standard::Miniature];

    /// The video clock.
    pub const CLOCK_HZ: u32 = 27_000_000;

    /// Its geometry.
    pub const fn raster(self) -> Raster {
        let [width, height, line_clocks, frame_lines, lead_lines, hsync_to_picture] = match self {
            Standard::Pal => [720, 576, 1728, 625, 22, 264],
            Standard::Ntsc => [720, 480, 1716, 525, 19, 244],
            Standard::Miniature => [96, 32, 288, 49, 6, 72],
        };
        Raster {
            width,
            height,
            line_clocks,
            frame_lines,
            lead_lines,
            hsync_to_picture,
        }
    }

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Standard::Pal => "pal",
            Standard::Ntsc => "ntsc",
            Standard::Miniature => "miniature",
        }
    }

    /// How long a frame lasts.
    pub const fn frame_time(self) -> core::time::Duration {
        let clocks = self.raster().line_clocks as u64 * self.raster().frame_lines as u64;
        core::time::Duration::from_nanos(clocks * 1_000_000_000 / Self::CLOCK_HZ as u64)
    }
}

impl core::fmt::Display for Standard {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.pad(self.name())
    }
}
