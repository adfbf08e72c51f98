//! Pixel formats in memory.

/// A pixel format, with V4L2's name and byte order. Its discriminant is its register code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// R, G, B.
    #[default]
    Rgb24,
    /// Cb, Y0, Cr, Y1.
    Uyvy,
    /// B, G, R.
    Bgr24,
    /// Little-endian, R in bits 15:11.
    Rgb565,
    /// B, G, R, 0xFF.
    Xbgr32,
    /// Y0, Cb, Y1, Cr.
    Yuyv,
    /// Y, unchanged.
    Grey,
    /// Little-endian 16-bit grey, from the analogue sources: 256 times `Grey`'s scale.
    Y16,
    /// A camera's raw Bayer mosaic: B G on even lines, G R on odd ones.
    Sbggr8,
}

impl Format {
    /// Every format, in code order.
    pub const ALL: &'static [Format] = &[
        Format::Rgb24,
        Format::Uyvy,
        Format::Bgr24,
        Format::Rgb565,
        Format::Xbgr32,
        Format::Yuyv,
        Format::Grey,
        Format::Y16,
        Format::Sbggr8,
    ];

    /// Name, bytes a pixel, and whether it holds RGB.
    const fn traits(self) -> (&'static str, u32, bool) {
        match self {
            Format::Rgb24 => ("rgb24", 3, true),
            Format::Uyvy => ("uyvy", 2, false),
            Format::Bgr24 => ("bgr24", 3, true),
            Format::Rgb565 => ("rgb565", 2, true),
            Format::Xbgr32 => ("xbgr32", 4, true),
            Format::Yuyv => ("yuyv", 2, false),
            Format::Grey => ("grey", 1, false),
            Format::Y16 => ("y16", 2, false),
            Format::Sbggr8 => ("sbggr8", 1, false),
        }
    }

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        self.traits().0
    }

    /// Bytes a pixel.
    pub const fn bytes(self) -> u32 {
        self.traits().1
    }

    /// Whether it holds RGB, and so passes a converter.
    pub const fn is_rgb(self) -> bool {
        self.traits().2
    }

    /// Whether two pixels share their chroma, so that widths and offsets must be even.
    pub const fn is_paired(self) -> bool {
        matches!(self, Format::Uyvy | Format::Yuyv)
    }

    /// The value for the `FORMAT` fields.
    pub const fn code(self) -> u32 {
        self as u32
    }
}

impl core::fmt::Display for Format {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.pad(self.name())
    }
}
