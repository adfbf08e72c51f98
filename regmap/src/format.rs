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
    /// Little-endian, R in bits 14:10, and bit 15 clear.
    Rgb555,
    /// Planes of Y, Cb and Cr, the last two at half the width.
    Yuv422p,
    /// The same, with chroma at half the height too.
    Yuv420p,
    /// As `Yuv420p`, but with one chroma plane of Cb, Cr, Cb, Cr.
    Nv12,
    /// H in steps of 2 degrees, S, V. For capture.
    Hsv24,
    /// Bit 0 for an edge below the pixel, and bit 1 for one to its right. For capture.
    Edges,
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
        Format::Rgb555,
        Format::Yuv422p,
        Format::Yuv420p,
        Format::Nv12,
        Format::Hsv24,
        Format::Edges,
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
            Format::Rgb555 => ("rgb555", 2, true),
            Format::Yuv422p => ("yuv422p", 1, false),
            Format::Yuv420p => ("yuv420p", 1, false),
            Format::Nv12 => ("nv12", 1, false),
            Format::Hsv24 => ("hsv24", 3, false),
            Format::Edges => ("edges", 1, false),
        }
    }

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        self.traits().0
    }

    /// Bytes a pixel; with planes, in the first.
    pub const fn bytes(self) -> u32 {
        self.traits().1
    }

    /// Whether it holds RGB, and so passes a converter.
    pub const fn is_rgb(self) -> bool {
        self.traits().2
    }

    /// Whether two pixels share their chroma, so that widths and offsets must be even.
    pub const fn is_paired(self) -> bool {
        matches!(self, Format::Uyvy | Format::Yuyv) || self.is_planar()
    }

    /// Whether capture makes it of R, G and B.
    pub const fn comes_from_rgb(self) -> bool {
        self.is_rgb() || matches!(self, Format::Hsv24)
    }

    /// Whether a display can show it.
    pub const fn can_be_shown(self) -> bool {
        !matches!(self, Format::Sbggr8 | Format::Hsv24 | Format::Edges)
    }

    /// Whether it has no planes, and each byte is one component, as the deinterlacer needs.
    pub const fn has_byte_components(self) -> bool {
        !self.is_planar() && !matches!(self, Format::Rgb565 | Format::Rgb555 | Format::Y16)
    }

    /// The planes that follow that of Y.
    pub const fn chroma_planes(self) -> u32 {
        match self {
            Format::Yuv422p | Format::Yuv420p => 2,
            Format::Nv12 => 1,
            _ => 0,
        }
    }

    /// Whether its chroma lies apart from its luma.
    pub const fn is_planar(self) -> bool {
        self.chroma_planes() > 0
    }

    /// The lines of a field that share a line of chroma.
    pub const fn chroma_lines(self) -> u32 {
        match self {
            Format::Yuv420p | Format::Nv12 => 2,
            _ => 1,
        }
    }

    /// The format that the FIFOs hold for it. Planes are parted and joined on the memory's side.
    pub const fn packed(self) -> Format {
        match self.is_planar() {
            true => Format::Yuyv,
            false => self,
        }
    }

    /// One bit for each one's code.
    pub fn mask(formats: impl IntoIterator<Item = Format>) -> u32 {
        formats
            .into_iter()
            .fold(0, |mask, format| mask | 1 << format.code())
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
