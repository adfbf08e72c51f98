//! From a capture format to register values.

use crate::chips::SensorMode;
use crate::error::{check_multiple, check_range};
use crate::job::{pixels_ns, FieldLines, Load, Transfer};
use crate::layout::{check_height, check_width};
use crate::parts::Signal;
use crate::{Bus, Error, Features, FieldOrder, Format, Lartvio, Layout, Rect, Size, Standard};
use crate::{ColourMatrix, EdgeOptions, Grid, StatisticsOptions};
use crate::{Oddities, OwnRaster, Sampling, SourceKind, VideoMode};
use core::time::Duration;
use lartvio_regmap::{field, offset};

/// The furthest that the scaler goes down.
const MAX_RATIO: u32 = 8;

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
    /// As `Drop`, but [`Lartvio::read_frame`] gives the last good frame for each frame time that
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
    /// Size in memory, from the window's down to an eighth of it. `None` is unscaled.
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
    /// Take a tape's and a console's [`Oddities`] as harmless, not as damage. It is on for PAL and
    /// NTSC, and has no effect on a camera or a source of the user's own.
    pub tolerant: bool,
    /// For the RGB source. `None` is [the standard's](VideoMode::of). Only its size must be right;
    /// the rest sets what the driver expects of time and of the bus.
    pub mode: Option<VideoMode>,
    /// For [`Format::Edges`].
    pub edges: EdgeOptions,
    /// Sums that come with each frame. See [`Lartvio::statistics`].
    pub statistics: Option<StatisticsOptions>,
    /// That of YCbCr. `None` is [the one for the size](ColourMatrix::for_size) in memory, or for
    /// that of a source of the user's own, whose YCbCr is stored as it comes. [`Layout::matrix`] tells.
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
        (source.rules().size)(self)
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

/// A format that has been checked, with its defaults filled in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub asked: CaptureFormat,
    pub layout: Layout,
    pub load: Load,
    pub signal: Signal,
    pub grid: Option<Grid>,
    kind: SourceKind,
    source: Size,
    crop: Rect,
    /// Lines of a field to choose from, and lines kept of each field.
    window_lines: u32,
    lines: [u32; 2],
}

impl Plan {
    fn new(mut asked: CaptureFormat, features: Features, bus_hz: u32) -> Result<Self, Error> {
        if !features.captures(asked.format) {
            return Err(Error::Format(asked.format));
        }
        let kind = features.source;
        if asked.sampling.is_some() && !kind.rules().is_sampled {
            return Err(Error::NotBuilt("analogue source to set the sampling of"));
        }
        if asked.own.is_some() && kind != SourceKind::Own {
            return Err(Error::NotBuilt("source of the user's own"));
        }
        match kind {
            SourceKind::Rgb | SourceKind::Axis => {
                asked.mode = Some(asked.mode.unwrap_or(VideoMode::of(asked.standard)))
            }
            _ if asked.mode.is_some() => {
                return Err(Error::NotBuilt("RGB source to set the mode of"))
            }
            _ => {}
        }
        let signal = (kind.rules().signal)(&asked, features, bus_hz)?;
        if !signal.interlaced && asked.fields != Fields::Woven {
            return Err(Error::NotBuilt(match kind {
                SourceKind::Rgb | SourceKind::Axis => "fields: its source is progressive",
                _ => "fields: its camera is progressive",
            }));
        }
        let source = asked.source_size(kind);
        let whole = Rect::new(source.width, source.height, 0, 0);
        let crop = asked.crop.unwrap_or(whole);
        crop.check_inside(source)?;
        check_multiple("the crop's X", crop.x, 2)?;
        check_multiple("the crop's Y", crop.y, 2)?;
        if (asked.own.is_none() && asked.mode.is_none()) || crop != whole {
            check_multiple("the crop's width", crop.size.width, 4)?;
        }

        let field_lines = crop.size.height.div_ceil(1 + u32::from(signal.interlaced));
        // In a crop of odd height the bottom field is a line short.
        let shared_lines = crop.size.height / 2;
        if asked.fields == Fields::Alternate {
            check_range(
                "the height of a crop with both fields",
                crop.size.height as i32,
                2,
                source.height as i32,
            )?;
        }
        let max = match asked.fields {
            Fields::Woven => crop.size,
            Fields::Alternate => Size::new(crop.size.width, shared_lines),
        };
        let min = Size::new(
            max.width.div_ceil(MAX_RATIO),
            max.height.div_ceil(MAX_RATIO),
        );
        // Scaling would mix the colours of a mosaic.
        let min = if asked.format == Format::Sbggr8 {
            max
        } else {
            min
        };
        let size = asked.size.unwrap_or(max);
        size.check_within(min, max)?;
        check_width(asked.format, size.width)?;
        let simple = crop == whole
            && [source.width, source.width / 2].contains(&size.width)
            && [source.height, source.height / 2].contains(&size.height);
        if !features.any_size && !simple {
            return Err(Error::NotBuilt("cropping, and no sizes but full and half"));
        }
        let lines = match size.height <= field_lines {
            true => [size.height, 0],
            false => [size.height.div_ceil(2), size.height / 2],
        };
        let alike = asked.fields == Fields::Alternate || lines[0] == lines[1];
        check_height(asked.format, size.height, lines[1] > 0)?;
        asked.edges.check()?;
        if asked.statistics.is_some() && !features.statistics {
            return Err(Error::NotBuilt("statistics"));
        }
        let grid = asked
            .statistics
            .map(|options| Grid::new(size, asked.format, options));
        let grid = grid.transpose()?;
        let mut layout = Layout::new(size, asked.format);
        let coded = asked.own.map_or(size, |own| own.size);
        layout.matrix = features.capture_side.matrix(asked.matrix, coded)?;
        layout.tail = grid.map_or(0, |grid| grid.bytes());
        Ok(Self {
            asked,
            layout,
            load: Load {
                line_bytes: size.width * asked.format.packed().bytes(),
                format: asked.format,
                lines: lines[0],
                paged: asked.paged,
                lines_a_second: signal.lines_a_second,
                line_ns: asked.mode.map(|mode| pixels_ns(mode, crop.size.width)),
            },
            signal,
            grid,
            kind,
            source,
            crop,
            window_lines: if alike { shared_lines } else { field_lines },
            lines,
        })
    }

    /// From one buffer to the next.
    pub fn period(&self) -> Duration {
        self.signal.frame_time / (1 + u32::from(self.asked.fields == Fields::Alternate))
    }

    pub fn order(&self, bottom: bool, oddities: Option<Oddities>) -> FieldOrder {
        let one_kind = oddities.is_some_and(|odd| odd.intersects(Oddities::NOT_INTERLACED));
        match (self.lines[1], bottom) {
            _ if !self.signal.interlaced => FieldOrder::Progressive,
            (1.., _) => FieldOrder::TopFirst,
            (0, _) if one_kind => FieldOrder::Progressive,
            (0, false) => FieldOrder::Top,
            (0, true) => FieldOrder::Bottom,
        }
    }

    /// For a frame at this corner of a buffer that has this layout.
    pub fn transfer(&self, layout: Layout, corner: (u32, u32)) -> Transfer {
        Transfer {
            layout,
            format: self.asked.format,
            corner,
            width: self.layout.size.width,
            lines: FieldLines {
                first: [0, 1],
                step: 1 + u32::from(self.lines[1] > 0),
                count: self.lines,
            },
        }
    }

    /// The registers that are the same for every buffer.
    pub fn write(&self, bus: &mut impl Bus) {
        let Self {
            asked,
            kind,
            crop,
            source,
            ..
        } = *self;
        let Signal {
            wire,
            interlaced,
            lines_525,
            ..
        } = self.signal;
        // The logic takes two bytes of a mosaic as one pixel, and counts lines within a field.
        let across = |pixels: u32| pixels / if wire == Format::Sbggr8 { 2 } else { 1 };
        let down = |lines: u32| lines.div_ceil(1 + u32::from(interlaced));
        let (width, window) = (across(self.layout.size.width), across(crop.size.width));
        let registers = [
            (
                offset::CAPTURE_MODE,
                field::CAPTURE_FORMAT.put(asked.format.code())
                    | field::CAPTURE_CONVERT
                        .put((asked.format.comes_from_rgb() && !wire.is_rgb()).into())
                    | field::CAPTURE_ANY_FIELD.put((asked.fields == Fields::Alternate).into())
                    | field::CAPTURE_TOLERANT.put(asked.tolerant.into())
                    | field::CAPTURE_KEEP.put((asked.on_damage == OnDamage::Keep).into())
                    | field::CAPTURE_BT709.put((self.layout.matrix == ColourMatrix::Bt709).into())
                    | field::SOURCE_525.put(lines_525.into())
                    | field::SOURCE_HALF_LINE.put(asked.standard.raster().line_clocks / 16),
            ),
            (
                offset::CAPTURE_SOURCE,
                field::SOURCE_LAST_PIXEL.put(across(source.width) - 1)
                    | field::SOURCE_LINES.put(down(source.height)),
            ),
            (
                offset::CAPTURE_COLUMNS,
                field::CROP_LEFT.put(across(crop.x))
                    | field::CROP_RIGHT.put(across(crop.x) + window - 1),
            ),
            (
                offset::CAPTURE_ROWS,
                field::CROP_TOP.put(down(crop.y)) | field::CROP_LINES.put(self.window_lines),
            ),
            (
                offset::CAPTURE_SCALE,
                field::SCALE_WIDTH.put(width) | field::SCALE_REMAINDER.put(window % width),
            ),
            (
                offset::CAPTURE_RATIO,
                field::SCALE_WHOLE.put(window / width - 1),
            ),
        ];
        registers
            .into_iter()
            .for_each(|(register, value)| bus.write(register, value));
        if asked.format == Format::Edges {
            bus.write(offset::EDGES, asked.edges.register());
        }
        if let Some((grid, options)) = self.grid.zip(asked.statistics) {
            grid.write(bus, options, wire, self.lines[1] > 0);
        }
        (kind.rules().write)(&asked, &mut |register, value| bus.write(register, value));
    }
}

impl<B: Bus> Lartvio<B> {
    /// How frames of this format would lie in memory, or why it cannot be captured.
    pub fn try_capture_format(&self, format: CaptureFormat) -> Result<Layout, Error> {
        Ok(self.plan_capture(format)?.layout)
    }

    /// The source's rate with this format: so many frames in so many seconds. It is not in lowest terms.
    pub fn source_rate(&self, format: CaptureFormat) -> Result<(u32, u32), Error> {
        Ok(self.plan_capture(format)?.signal.rate)
    }

    pub(crate) fn plan_capture(&self, format: CaptureFormat) -> Result<Plan, Error> {
        let plan = Plan::new(format, self.features, self.bus.clock_hz())?;
        self.check_load([Some(plan.load), self.display.load()])?;
        Ok(plan)
    }

    /// Chooses the format for the next stream.
    ///
    /// If it is another, frames that have not been dequeued are dropped, and their buffers queued
    /// again. One whose buffer is now too small comes back damaged, with [`SETTINGS`](crate::Damage::SETTINGS).
    pub fn set_capture_format(&mut self, format: CaptureFormat) -> Result<Layout, Error> {
        if self.capture.streaming {
            return Err(Error::Streaming);
        }
        let plan = self.plan_capture(format)?;
        self.await_capture_halt()?;
        for buffer in self.capture.queued.iter().filter(|b| !b.for_reading) {
            self.check_buffer(buffer, plan.layout.bytes())?;
            self.check_pages(buffer, plan.load)?;
        }
        if self.capture.plan.replace(plan).map(|old| old.asked) != Some(plan.asked) {
            self.forget_frames(plan.layout.bytes());
        }
        Ok(plan.layout)
    }
}
