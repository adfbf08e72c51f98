//! From a capture format to register values.

use crate::error::check_multiple;
use crate::job::Transfer;
use crate::{Bus, Error, Features, FieldOrder, Format, Lartvio, Layout, Rect, Size, Standard};
use lartvio_regmap::{field, offset};

/// The furthest that the scaler goes down.
const MAX_RATIO: u32 = 8;

/// What to do with an interlaced source's fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Fields {
    /// One frame from both. At half height or less, from the top one alone.
    #[default]
    Woven,
    /// Each in a buffer of its own, at 50 or 60 a second.
    Alternate,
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
    source: Size,
    crop: Rect,
    /// Lines kept of each field.
    lines: [u32; 2],
}

impl Plan {
    fn new(asked: CaptureFormat, features: Features) -> Result<Self, Error> {
        if !features.has(asked.format) {
            return Err(Error::Format(asked.format));
        }
        let source = Size::of(asked.standard);
        let whole = Rect::new(source.width, source.height, 0, 0);
        let crop = asked.crop.unwrap_or(whole);
        crop.check_inside(source)?;
        check_multiple("the crop's X", crop.x, 2)?;
        check_multiple("the crop's Y", crop.y, 2)?;
        check_multiple("the crop's width", crop.size.width, 4)?;

        let field_lines = crop.size.height.div_ceil(2);
        let max = match asked.fields {
            Fields::Woven => crop.size,
            Fields::Alternate => Size::new(crop.size.width, field_lines),
        };
        let min = Size::new(
            max.width.div_ceil(MAX_RATIO),
            max.height.div_ceil(MAX_RATIO),
        );
        let size = asked.size.unwrap_or(max);
        if !(min.fits_in(size) && size.fits_in(max)) {
            return Err(Error::Size {
                asked: size,
                min,
                max,
            });
        }
        if asked.format.is_paired() {
            check_multiple("the width of a 4:2:2 format", size.width, 2)?;
        }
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
        let layout = Layout::new(size, asked.format);
        Ok(Self {
            asked,
            layout,
            source,
            crop,
            lines,
        })
    }

    pub fn load(&self) -> (u32, Standard) {
        (self.layout.line_bytes, self.asked.standard)
    }

    pub fn order(&self, bottom: bool) -> FieldOrder {
        match (self.lines[1], bottom) {
            (1.., _) => FieldOrder::TopFirst,
            (0, false) => FieldOrder::Top,
            (0, true) => FieldOrder::Bottom,
        }
    }

    /// For a frame that begins at byte `start`, with `stride` bytes from line to line.
    pub fn transfer(&self, start: u32, stride: u32) -> Transfer {
        Transfer {
            starts: [start, start + stride],
            stride: if self.lines[1] == 0 {
                stride
            } else {
                2 * stride
            },
            line_words: self.layout.stride / 4,
            lines: self.lines,
        }
    }

    /// The registers that are the same for every buffer.
    pub fn write(&self, bus: &mut impl Bus) {
        let Self {
            asked,
            crop,
            source,
            ..
        } = *self;
        let width = self.layout.size.width;
        bus.write(
            offset::CAPTURE_MODE,
            field::CAPTURE_FORMAT.put(asked.format.code())
                | field::CAPTURE_CONVERT.put(asked.format.is_rgb().into())
                | field::CAPTURE_ANY_FIELD.put((asked.fields == Fields::Alternate).into()),
        );
        bus.write(
            offset::CAPTURE_SOURCE,
            field::SOURCE_LAST_PIXEL.put(source.width - 1)
                | field::SOURCE_LINES.put(source.height / 2)
                | field::SOURCE_525.put((asked.standard == Standard::Ntsc).into()),
        );
        bus.write(
            offset::CAPTURE_COLUMNS,
            field::CROP_LEFT.put(crop.x) | field::CROP_RIGHT.put(crop.x + crop.size.width - 1),
        );
        bus.write(
            offset::CAPTURE_ROWS,
            field::CROP_TOP.put(crop.y / 2) | field::CROP_LINES.put(crop.size.height.div_ceil(2)),
        );
        bus.write(
            offset::CAPTURE_SCALE,
            field::SCALE_WIDTH.put(width)
                | field::SCALE_WHOLE.put(crop.size.width / width - 1)
                | field::SCALE_REMAINDER.put(crop.size.width % width),
        );
    }
}

impl<B: Bus> Lartvio<B> {
    /// How frames of this format would lie in memory, or why it cannot be captured.
    pub fn try_capture_format(&self, format: CaptureFormat) -> Result<Layout, Error> {
        let plan = Plan::new(format, self.features)?;
        self.check_load([Some(plan.load()), self.display.load()])?;
        Ok(plan.layout)
    }

    /// Chooses the format for the next stream.
    pub fn set_capture_format(&mut self, format: CaptureFormat) -> Result<Layout, Error> {
        if self.capture.streaming {
            return Err(Error::Streaming);
        }
        let layout = self.try_capture_format(format)?;
        for buffer in &self.capture.queued {
            self.check_buffer(buffer, layout.bytes())?;
        }
        self.capture.plan = Some(Plan::new(format, self.features)?);
        Ok(layout)
    }
}
