//! What to show, and how.

use super::enlarge::View;
use crate::{
    Deinterlace, Enlarge, Fields, Format, OwnRaster, PanelOptions, Size, Standard, VideoMode,
};

/// A colour in studio-range YCbCr.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour {
    /// Luma.
    pub y: u8,
    /// Blue difference.
    pub cb: u8,
    /// Red difference.
    pub cr: u8,
}

impl Colour {
    /// Black.
    pub const BLACK: Colour = Colour::from_rgb(0, 0, 0);

    /// From full-range RGB, by BT.601.
    pub const fn from_rgb(r: u8, g: u8, b: u8) -> Self {
        let (r, g, b) = (r as i32, g as i32, b as i32);
        Self {
            y: ((16_500_000 + 256_788 * r + 504_129 * g + 97_906 * b) / 1_000_000) as u8,
            cb: ((128_500_000 - 148_223 * r - 290_993 * g + 439_216 * b) / 1_000_000) as u8,
            cr: ((128_500_000 + 439_216 * r - 367_788 * g - 71_427 * b) / 1_000_000) as u8,
        }
    }

    /// As full-range R, G and B, by BT.601.
    pub fn to_rgb(self) -> [u8; 3] {
        let [y, cb, cr] = [self.y, self.cb, self.cr].map(i32::from);
        let (luma, cb, cr) = (500_000 + 1_164_384 * (y - 16), cb - 128, cr - 128);
        [1_596_027 * cr, -391_762 * cb - 812_968 * cr, 2_017_232 * cb]
            .map(|chroma| ((luma + chroma) / 1_000_000).clamp(0, 255) as u8)
    }
}

/// Who makes the raster.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Timing {
    /// The encoder, with HSYNC and VSYNC.
    #[default]
    EncoderMaster,
    /// The core, with BT.656 codes in the data.
    EmbeddedCodes,
}

/// What to show when the output queue is empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum WhenDry {
    /// The last frame.
    #[default]
    KeepLast,
    /// The border colour. The last buffer is given back.
    Border,
}

/// What to show. Start from [`DisplayFormat::new`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DisplayFormat {
    /// The output standard.
    pub standard: Standard,
    /// Pixel format in memory.
    pub format: Format,
    /// The picture, from 144x80 to the full raster. It is centred, and on the encoder doubled along
    /// each axis where it is at most half the raster. A monitor or a panel takes any size from 1x1.
    pub size: Size,
    /// The size of the buffers, if they are larger than the picture. See [`Lartvio::pan`](crate::Lartvio::pan).
    pub virtual_size: Option<Size>,
    /// What surrounds the picture.
    pub border: Colour,
    /// Who makes the raster.
    pub timing: Timing,
    /// With the encoder as master, sends the picture this many clocks early, from -8 to 7. Try
    /// it if the colours are wrong: the data sheet leaves a clock in doubt.
    pub hsync_trim: i8,
    /// What to show when the queue is empty.
    pub when_dry: WhenDry,
    /// For a sink of the user's own, which has no use for `standard`, and shows any size undoubled.
    pub own: Option<OwnRaster>,
    /// For a monitor or a panel. `None` is [the standard's](VideoMode::of), or an 8080 panel's usual one.
    pub mode: Option<VideoMode>,
    /// For a panel.
    pub panel: PanelOptions,
    /// For a sink that takes RGB: R, G and B to use in place of `border`, which cannot be every colour.
    pub border_rgb: Option<[u8; 3]>,
    /// It needs an enlarger.
    pub enlarge: Enlarge,
    /// Bob needs an enlarger.
    pub deinterlace: Deinterlace,
    /// [`Fields::Alternate`] says that each buffer holds one field, as capture gives them. It needs an enlarger.
    pub fields: Fields,
    /// The picture's width to its height, each up to 65,535. See [`Self::true_aspect`].
    pub aspect: Option<(u32, u32)>,
}

impl DisplayFormat {
    /// The full raster in RGB24.
    pub fn new(standard: Standard) -> Self {
        Self {
            standard,
            format: Format::Rgb24,
            size: Size::of(standard),
            virtual_size: None,
            border: Colour::BLACK,
            timing: Timing::default(),
            hsync_trim: 0,
            when_dry: WhenDry::default(),
            own: None,
            mode: None,
            panel: PanelOptions::default(),
            border_rgb: None,
            enlarge: Enlarge::None,
            deinterlace: Deinterlace::Weave,
            fields: Fields::Woven,
            aspect: None,
        }
    }

    /// The full raster of a sink of the user's own, in RGB24.
    pub fn of_own(raster: OwnRaster) -> Self {
        Self {
            size: raster.size,
            own: Some(raster),
            ..Self::new(Standard::default())
        }
    }

    /// The whole picture of a monitor or a panel, in RGB24.
    pub fn of_mode(mode: VideoMode) -> Self {
        Self {
            size: Size::of_mode(mode),
            mode: Some(mode),
            ..Self::new(Standard::default())
        }
    }

    /// Made larger on the screen.
    pub fn with_enlarge(self, enlarge: Enlarge) -> Self {
        Self { enlarge, ..self }
    }

    pub(crate) fn mode_or_standard(&self) -> VideoMode {
        self.mode.unwrap_or(VideoMode::of(self.standard))
    }

    /// The sink's whole picture.
    pub fn raster(&self) -> Size {
        let own = self.own.map(|raster| raster.size);
        own.or(self.mode.map(Size::of_mode))
            .unwrap_or(Size::of(self.standard))
    }

    /// In another pixel format.
    pub fn with_format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// The picture's size after doubling or enlarging.
    pub fn size_on_screen(&self) -> Size {
        if self.mode.is_some() || self.own.is_some() {
            return self.enlargement(View::of(self, None).0, true).shown;
        }
        let raster = Size::of(self.standard);
        let doubled = |picture: u32, raster: u32| {
            if picture <= raster / 2 {
                2 * picture
            } else {
                picture
            }
        };
        Size::new(
            doubled(self.size.width, raster.width),
            doubled(self.size.height, raster.height),
        )
    }

    /// In another size.
    pub fn with_size(self, size: Size) -> Self {
        Self { size, ..self }
    }
}
