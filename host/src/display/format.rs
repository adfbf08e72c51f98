//! What to show, and how.

use super::{Colour, MonitorSupport, PanelOptions, RgbRange};
use crate::{ColourMatrix, Fields, Format, OwnRaster, Size, Standard, VideoMode};

/// How a picture is made larger, on a monitor or a panel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Enlarge {
    /// It is not.
    #[default]
    None,
    /// By repeating each line as often as fits. Pixels are repeated too, if that nearly keeps the
    /// proportions, and are otherwise stretched by [`Filter::Sharp`].
    Integer,
    /// Until it meets two edges, with the true proportions. With four taps, a picture of up to twice that size is shrunk.
    Fit,
}

/// How the upscaler makes the pixels between a picture's own. Two taps have only `Linear` and `Nearest`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Filter {
    /// Bicubic, as ffmpeg's.
    Cubic,
    /// Lanczos's, of two lobes.
    Lanczos,
    /// Bilinear.
    Linear,
    /// It blends only the screen pixels in which two of the picture's meet. For a console's picture.
    Sharp,
    /// It blends none.
    Nearest,
}

/// How a monitor or a panel shows a buffer that holds two fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Deinterlace {
    /// Live interlaced video gets the first of `Adaptive`, `Bob` and `Weave` that the design, the bus and the
    /// number of buffers allow. Any other buffer is woven.
    #[default]
    Auto,
    /// Both at once.
    Weave,
    /// The top one and then the bottom one, each at its own height.
    Bob,
    /// A frame for each field: woven where nothing moves, and interpolated elsewhere. Buffers are taken
    /// for one video, and each is kept while later fields need it, so use at least five, or seven of single fields.
    Adaptive,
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
    /// each axis where it is at most half the raster. A monitor or a panel takes any size from 1x1, and [`Enlarge::Fit`] may take a larger one.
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
    /// It needs an upscaler.
    pub enlarge: Enlarge,
    /// `None` is `Cubic`, or with two taps `Linear`; but [`Enlarge::Integer`] repeats.
    pub filter: Option<Filter>,
    /// How far, in percent, the rows between the picture's lines are darkened, if it is shown at
    /// twice its height or more. It needs four taps.
    pub scanlines: u8,
    /// Bob needs an upscaler, and `Adaptive` the deinterlacer and a packed format of whole bytes.
    pub deinterlace: Deinterlace,
    /// [`Fields::Alternate`] says that each buffer holds one field, as capture gives them. It needs an upscaler.
    pub fields: Fields,
    /// The picture's width to its height, each up to 65,535. See [`Self::true_aspect`]. With `None`, a live
    /// frame that is [`wide`](crate::FrameInfo::wide) is shown a third wider.
    pub aspect: Option<(u32, u32)>,
    /// The screen's, if it stretches the mode to another shape. [`choose_mode`](crate::Lartvio::choose_mode) sets it.
    pub screen_aspect: Option<(u32, u32)>,
    /// That of YCbCr. `None` is [the one for the buffers' size](ColourMatrix::for_size), or for the
    /// raster of a sink of the user's own that takes YCbCr. [`Layout::matrix`](crate::Layout::matrix) tells.
    pub matrix: Option<ColourMatrix>,
    /// Its buffers will lie on scattered pages. What that makes too slow is then refused with the format, and not with a buffer.
    pub paged: bool,
    /// For the `dvi` and `hdmi` sinks.
    pub range: RgbRange,
    /// For the `hdmi` sink. [`choose_mode`](crate::Lartvio::choose_mode) sets it. With `None` the driver reads the
    /// EDID each time that the sink wakes, and sends plain DVI if there is none.
    pub monitor: Option<MonitorSupport>,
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
            filter: None,
            scanlines: 0,
            deinterlace: Deinterlace::Auto,
            fields: Fields::Woven,
            aspect: None,
            screen_aspect: None,
            matrix: None,
            paged: false,
            range: RgbRange::Auto,
            monitor: None,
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

    /// In another size.
    pub fn with_size(self, size: Size) -> Self {
        Self { size, ..self }
    }
}
