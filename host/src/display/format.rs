//! From a display format to register values.

use crate::error::check_multiple;
use crate::job::{Load, Transfer};
use crate::parts::Screen;
use crate::{Bus, Error, Features, Format, Lartvio, Layout, Rect, Size, Standard};
use crate::{CaptureFormat, OwnRaster, SinkKind};
use lartvio_regmap::{field, offset};

/// The largest virtual size. The stride register holds two lines of this width.
const MAX_VIRTUAL: Size = Size::new(4000, 4000);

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
    /// The picture, from 144x80 to the full raster. It is centred, and doubled along each axis
    /// where it is at most half the raster.
    pub size: Size,
    /// The size of the buffers, if they are larger than the picture. See [`Lartvio::pan`].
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

    /// In another pixel format.
    pub fn with_format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// The picture's size after doubling.
    pub fn size_on_screen(&self) -> Size {
        let raster = Size::of(self.standard);
        let doubled = |picture: u32, raster: u32| {
            if picture <= raster / 2 && self.own.is_none() {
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

/// A format that has been checked.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub asked: DisplayFormat,
    pub layout: Layout,
    pub sink: SinkKind,
    screen: Screen,
    interlaced: bool,
    takes_rgb: bool,
    /// The picture in the raster, after doubling.
    place: Rect,
}

impl Plan {
    fn new(asked: DisplayFormat, features: Features) -> Result<Self, Error> {
        let sink = features.sink.ok_or(Error::NotBuilt("display"))?;
        if asked.own.is_some() && sink != SinkKind::Own {
            return Err(Error::NotBuilt("sink of the user's own"));
        }
        if !features.has(asked.format) || asked.format == Format::Sbggr8 {
            return Err(Error::Format(asked.format));
        }
        let screen = (sink.rules().screen)(&asked, features)?;
        let Screen {
            size: raster,
            smallest,
            ..
        } = screen;
        let buffer = asked.virtual_size.unwrap_or(asked.size);
        for (size, min, max) in [
            (asked.size, smallest, raster),
            (buffer, asked.size, MAX_VIRTUAL),
        ] {
            size.check_within(min, max)?;
            if asked.format.is_paired() {
                check_multiple("the width of a 4:2:2 format", size.width, 2)?;
            }
        }
        let Size { width, height } = asked.size_on_screen();
        Ok(Self {
            asked,
            layout: Layout::new(buffer, asked.format),
            sink,
            screen,
            interlaced: features.display_side.interlaced,
            takes_rgb: features.sink_takes_rgb,
            // An even left edge keeps the picture's pairs together.
            place: Rect::new(
                width,
                height,
                (raster.width - width) / 4 * 2,
                (raster.height - height) / 2,
            ),
        })
    }

    pub fn load(&self) -> Load {
        Load {
            line_bytes: self.asked.size.width * self.asked.format.bytes(),
            lines_a_second: self.screen.lines_a_second,
        }
    }

    pub fn transfer(&self, (x, y): (u32, u32)) -> Transfer {
        let Self {
            asked,
            layout,
            place,
            ..
        } = *self;
        let left = x * asked.format.bytes();
        let corner = y * layout.stride + left / 4 * 4;
        let mut transfer = Transfer {
            starts: [corner; 2],
            stride: layout.stride,
            line_words: (left % 4 + self.load().line_bytes).div_ceil(4),
            lines: [asked.size.height; 2],
        };
        if !self.interlaced {
            transfer.lines[1] = 0;
        } else if place.size.height == asked.size.height {
            let (upper, lower) = (place.y as usize % 2, 1 - place.y as usize % 2);
            transfer.stride *= 2;
            transfer.starts[lower] += layout.stride;
            transfer.lines[upper] = asked.size.height.div_ceil(2);
            transfer.lines[lower] = asked.size.height / 2;
        }
        transfer
    }

    /// The rest of a job's registers.
    pub fn write(&self, bus: &mut impl Bus, pan_x: u32, visible: bool) {
        let Self { asked, place, .. } = *self;
        let bottom = if visible {
            place.y + place.size.height
        } else {
            0
        };
        let [y, cb, cr] = match self.takes_rgb {
            true => asked.border.to_rgb(),
            false => [asked.border.y, asked.border.cb, asked.border.cr],
        };
        bus.write(
            offset::DISPLAY_MODE,
            field::DISPLAY_FORMAT.put(asked.format.code())
                | field::DISPLAY_CONVERT.put((asked.format.is_rgb() != self.takes_rgb).into())
                | field::DISPLAY_DOUBLE.put((place.size.width != asked.size.width).into())
                | field::DISPLAY_SKIP.put(pan_x * asked.format.bytes() % 4),
        );
        bus.write(
            offset::DISPLAY_COLUMNS,
            field::PICTURE_LEFT.put_wide(field::PICTURE_LEFT_HIGH, place.x)
                | field::PICTURE_RIGHT
                    .put_wide(field::PICTURE_RIGHT_HIGH, place.x + place.size.width),
        );
        bus.write(
            offset::DISPLAY_ROWS,
            field::PICTURE_TOP.put_wide(field::PICTURE_TOP_HIGH, place.y)
                | field::PICTURE_BOTTOM.put_wide(field::PICTURE_BOTTOM_HIGH, bottom),
        );
        bus.write(
            offset::DISPLAY_BORDER,
            field::BORDER_Y.put(y.into())
                | field::BORDER_CB.put(cb.into())
                | field::BORDER_CR.put(cr.into()),
        );
    }
}

impl<B: Bus> Lartvio<B> {
    /// How buffers of this format would lie in memory, or why it cannot be shown.
    pub fn try_display_format(&self, format: DisplayFormat) -> Result<Layout, Error> {
        let plan = Plan::new(format, self.features)?;
        self.check_load([Some(plan.load()), self.capture.load()])?;
        Ok(plan.layout)
    }

    /// Why these two cannot stream together, if they cannot.
    pub fn try_both_formats(
        &self,
        capture: CaptureFormat,
        display: DisplayFormat,
    ) -> Result<(), Error> {
        let loads = [
            self.plan_capture(capture)?.load,
            Plan::new(display, self.features)?.load(),
        ];
        self.check_load(loads.map(Some))
    }

    /// Chooses the format for the next stream, and pans to the corner.
    pub fn set_display_format(&mut self, format: DisplayFormat) -> Result<Layout, Error> {
        if self.display.streaming {
            return Err(Error::Streaming);
        }
        let layout = self.try_display_format(format)?;
        for item in &self.display.waiting {
            self.check_buffer(&item.buffer, layout.bytes())?;
        }
        let raster = |f: DisplayFormat| (f.standard, f.timing, f.hsync_trim, f.own);
        if self
            .display
            .plan
            .is_some_and(|old| raster(old.asked) != raster(format))
        {
            self.sleep_display()?;
        }
        self.display.plan = Some(Plan::new(format, self.features)?);
        self.display.pan = (0, 0);
        Ok(layout)
    }
}
