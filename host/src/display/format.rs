//! What to show, and how.

use super::enlarge::View;
use crate::{
    ColourMatrix, Deinterlace, Enlarge, Fields, Format, OwnRaster, PanelOptions, Size, Standard,
    VideoMode,
};
use lartvio_regmap::FixedMatrices;

/// A colour in BT.601's studio-range YCbCr.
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
        let [y, cb, cr] = ycbcr_of([r, g, b], ColourMatrix::Bt601);
        Self { y, cb, cr }
    }

    /// As full-range R, G and B, by BT.601.
    pub fn to_rgb(self) -> [u8; 3] {
        let centred = [
            self.y as i32 - 16,
            self.cb as i32 - 128,
            self.cr as i32 - 128,
        ];
        FixedMatrices::MILLIONTHS.to_rgb[ColourMatrix::Bt601 as usize]
            .map(|row| code(row, centred, 0))
    }
}

/// Y, Cb and Cr of full-range R, G and B.
pub(super) const fn ycbcr_of([r, g, b]: [u8; 3], matrix: ColourMatrix) -> [u8; 3] {
    let rgb = [r as i32, g as i32, b as i32];
    let [y, cb, cr] = FixedMatrices::MILLIONTHS.to_ycbcr[matrix as usize];
    [code(y, rgb, 16), code(cb, rgb, 128), code(cr, rgb, 128)]
}

/// The nearest to a row's result.
const fn code(millionths: [i32; 3], [a, b, c]: [i32; 3], offset: i32) -> u8 {
    let sum = millionths[0] * a + millionths[1] * b + millionths[2] * c;
    match (sum + offset * 1_000_000 + 500_000) / 1_000_000 {
        ..0 => 0,
        256.. => 255,
        code => code as u8,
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
    /// That of YCbCr. `None` is [the one for the buffers' size](ColourMatrix::for_size), or for the
    /// raster of a sink of the user's own that takes YCbCr. [`Layout::matrix`](crate::Layout::matrix) tells.
    pub matrix: Option<ColourMatrix>,
    /// Its buffers will lie on scattered pages. What that makes too slow is then refused with the format, and not with a buffer.
    pub paged: bool,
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
            matrix: None,
            paged: false,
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
