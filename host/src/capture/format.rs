//! What to capture.

use super::{EdgeOptions, SensorMode, StatisticsOptions};
use crate::{
    ColourMatrix, Format, OwnRaster, Rect, Sampling, Size, SourceKind, Standard, VideoMode,
};

/// What to do with an interlaced source's fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Fields {
    /// One frame from both. At half height or less, from the top one alone.
    #[default]
    Woven,
    /// Each in a buffer of its own, at 50 or 60 a second. A crop of odd height loses its last row.
    Alternate,
}

/// What to do about a frame that is damaged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OnDamage {
    /// The first fault ends it. Its buffer comes back marked, and only partly written.
    #[default]
    Drop,
    /// It comes back marked, with each line that came in its place and the rest black. For that
    /// the driver fills each buffer as it is queued.
    Keep,
    /// As `Drop`, but [`read_frame`](crate::Lartvio::read_frame) gives the last good frame for each frame time that
    /// has none. With the queue, [`position`](crate::FrameInfo::position) tells how many those are.
    Repeat,
}

/// What to capture. Start from [`CaptureFormat::new`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CaptureFormat {
    /// The source's standard.
    pub standard: Standard,
    /// Pixel format in memory.
    pub format: Format,
    /// The window: even X and Y, width a multiple of 4. `None` is the whole picture.
    pub crop: Option<Rect>,
    /// Size in memory, from the window's down to 1/32 of it, or without an area filter to an eighth. `None` is unscaled.
    pub size: Option<Size>,
    /// Woven or one by one.
    pub fields: Fields,
    /// For an analogue source. `None` is BT.601's.
    pub sampling: Option<Sampling>,
    /// For a camera, which has no use for `standard`.
    pub sensor: SensorMode,
    /// For a source of the user's own, which has none either.
    pub own: Option<OwnRaster>,
    /// Drop, keep or repeat.
    pub on_damage: OnDamage,
    /// Take a tape's and a console's [`Oddities`](crate::Oddities) as harmless, not as damage. It is on for PAL and
    /// NTSC, and has no effect on a camera or a source of the user's own.
    pub tolerant: bool,
    /// For the RGB source. `None` is [the standard's](VideoMode::of). Only its size must be right;
    /// the rest sets what the driver expects of time and of the bus.
    pub mode: Option<VideoMode>,
    /// For [`Format::Edges`].
    pub edges: EdgeOptions,
    /// Sums that come with each frame. See [`statistics`](crate::Lartvio::statistics).
    pub statistics: Option<StatisticsOptions>,
    /// That of YCbCr. `None` is [the one for the size](ColourMatrix::for_size) in memory, or for
    /// that of a source of the user's own, whose YCbCr is stored as it comes. [`Layout::matrix`](crate::Layout::matrix) tells.
    pub matrix: Option<ColourMatrix>,
    /// Its buffers will lie on scattered pages. What that makes too slow is then refused with the format, and not with a buffer.
    pub paged: bool,
}

impl CaptureFormat {
    /// The whole picture in RGB24.
    pub fn new(standard: Standard) -> Self {
        Self {
            standard,
            format: Format::Rgb24,
            crop: None,
            size: None,
            fields: Fields::Woven,
            sampling: None,
            sensor: SensorMode::default(),
            own: None,
            on_damage: OnDamage::Drop,
            tolerant: standard != Standard::Miniature,
            mode: None,
            edges: EdgeOptions::default(),
            statistics: None,
            matrix: None,
            paged: false,
        }
    }

    /// The whole picture of a source of the user's own, in RGB24.
    pub fn of_own(raster: OwnRaster) -> Self {
        Self {
            own: Some(raster),
            ..Self::new(Standard::default())
        }
    }

    /// The whole picture of the RGB source, in RGB24.
    pub fn of_mode(mode: VideoMode) -> Self {
        Self {
            mode: Some(mode),
            ..Self::new(Standard::default())
        }
    }

    /// In another pixel format.
    pub fn with_format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// Cropped.
    pub fn with_crop(self, crop: Rect) -> Self {
        Self {
            crop: Some(crop),
            ..self
        }
    }

    /// Scaled.
    pub fn with_size(self, size: Size) -> Self {
        Self {
            size: Some(size),
            ..self
        }
    }

    /// The whole picture of a source of this kind.
    pub fn source_size(&self, source: SourceKind) -> Size {
        let whole = Size::of(self.standard);
        match (source, self.sampling) {
            _ if source.is_camera() => self.sensor.resolution.size(),
            (SourceKind::Own, _) => self.own.map_or(Size::default(), |raster| raster.size),
            _ if source.has_programmable_timing() => Size::of_mode(self.mode_or_standard()),
            (_, Some(sampling)) if source.is_analogue() => {
                Size::new(sampling.pixels.into(), whole.height)
            }
            _ => whole,
        }
    }

    pub(crate) fn mode_or_standard(&self) -> VideoMode {
        self.mode.unwrap_or(VideoMode::of(self.standard))
    }

    /// With another way to treat damage.
    pub fn with_on_damage(self, on_damage: OnDamage) -> Self {
        Self { on_damage, ..self }
    }

    /// With six rows of block sums for each frame.
    pub fn with_statistics(self) -> Self {
        Self {
            statistics: Some(StatisticsOptions::default()),
            ..self
        }
    }

    /// With other field handling.
    pub fn with_fields(self, fields: Fields) -> Self {
        Self { fields, ..self }
    }
}
