//! From a display format to register values.

use super::colour::ycbcr_of;
use super::enlarge::{Enlargement, View};
use super::{Deinterlace, DisplayFormat, Enlarge};
use crate::channel::{FieldLines, Transfer};
use crate::error::{check_mode, check_range, check_within, need, require};
use crate::hardware::Hardware;
use crate::layout::{check_height, check_width};
use crate::load::{pixels_ns, Load};
use crate::{
    Bus, ColourMatrix, Error, Features, Fields, Layout, OwnRaster, Rect, SinkKind, Size, Standard,
};
use lartvio_regmap::limit::{ENCODER_MIN_HEIGHT, ENCODER_MIN_WIDTH, FIFO_SLACK, MAX_VIRTUAL};
use lartvio_regmap::{field, offset};

/// A format that has been checked.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub asked: DisplayFormat,
    pub layout: Layout,
    pub sink: SinkKind,
    /// The sink's.
    lines_a_second: u32,
    features: Features,
}

/// The sink's lines a second. It refuses what only this sink cannot do.
fn line_rate(sink: SinkKind, asked: &DisplayFormat, hw: &Hardware<impl Bus>) -> Result<u32, Error> {
    let mode = asked.mode_or_standard();
    let refused = |why: &'static str| Error::Mode { mode, why };
    match (sink, sink.lcd()) {
        // It waits for memory, so it asks no rate of the bus.
        (_, Some(chip)) => chip.objection(mode).map_or(Ok(0), |why| Err(refused(why))),
        (SinkKind::Own, _) => {
            Ok(OwnRaster::checked(asked.own, hw.features.display_side)?.lines_a_second())
        }
        (SinkKind::Adv7171, _) => {
            let (what, value, min, max) = ("the HSYNC trim", asked.hsync_trim.into(), -8, 7);
            require(
                (min..=max).contains(&value),
                Error::Range {
                    what,
                    value,
                    min,
                    max,
                },
            )?;
            Ok(Standard::CLOCK_HZ / asked.standard.raster().line_clocks)
        }
        _ => {
            check_mode(mode)?;
            require(
                hw.bus.can_make_pixel_clock(mode.pixel_hz),
                refused("this board cannot make its pixel clock"),
            )?;
            Ok(mode.pixel_hz / mode.across.total())
        }
    }
}

impl Plan {
    pub fn new(mut asked: DisplayFormat, hw: &Hardware<impl Bus>) -> Result<Self, Error> {
        let features = hw.features;
        let sink = features.sink.ok_or(Error::NotBuilt("display"))?;
        require(features.shows(asked.format), Error::Format(asked.format))?;
        need(
            asked.own.is_none() || sink == SinkKind::Own,
            "sink of the user's own",
        )?;
        let has_mode = sink.has_programmable_timing();
        need(
            asked.mode.is_none() || has_mode,
            "monitor or panel to set the mode of",
        )?;
        asked.mode = asked
            .mode
            .or(sink.lcd().map(|chip| chip.mode_of(asked.standard)));
        asked.mode = has_mode.then(|| asked.mode_or_standard());
        asked.panel.check(sink)?;
        let (lines_a_second, raster) = (line_rate(sink, &asked, hw)?, asked.raster());
        let smallest = match (sink, asked.standard) {
            (SinkKind::Adv7171, Standard::Miniature) => Size::new(4, 2),
            (SinkKind::Adv7171, _) => Size::new(ENCODER_MIN_WIDTH, ENCODER_MIN_HEIGHT),
            _ => Size::new(1, 1),
        };
        let buffer = asked.virtual_size.unwrap_or(asked.size);
        for (size, min, max) in [
            (asked.size, smallest, raster),
            (buffer, asked.size, Size::new(MAX_VIRTUAL, MAX_VIRTUAL)),
        ] {
            check_within(size, min, max)?;
            check_width(asked.format, size.width)?;
            check_height(asked.format, size.height, false)?;
        }
        Self::check_enlarging(asked, features)?;
        let mut layout = Layout::new(buffer, asked.format);
        // A sink that takes YCbCr gets a buffer's as it is.
        let coded = if features.sink_takes_rgb {
            buffer
        } else {
            raster
        };
        layout.matrix = features.display_side.matrix(asked.matrix, coded)?;
        let plan = Self {
            asked,
            layout,
            sink,
            lines_a_second,
            features,
        };
        let by_fields = plan.transfer((0, 0), plan.views(None).0).lines.step == 2;
        check_height(asked.format, asked.size.height, by_fields).map(|()| plan)
    }

    fn check_enlarging(asked: DisplayFormat, features: Features) -> Result<(), Error> {
        let settings = (asked.enlarge, asked.deinterlace, asked.fields);
        if settings == (Enlarge::None, Deinterlace::Weave, Fields::Woven) {
            return Ok(());
        }
        need(features.enlarger_width > 0, "upscaler")?;
        let (wide, high) = asked.true_aspect();
        let (screen_wide, screen_high) = asked.screen_aspect.unwrap_or((1, 1));
        for side in [wide, high, screen_wide, screen_high] {
            check_range("each side of an aspect", side, 1, 0xFFFF)?;
        }
        let mut most = match asked.enlarge {
            Enlarge::Fit => asked.largest_fit(),
            _ => asked.raster(),
        };
        most.width = most.width.min(features.enlarger_width);
        check_within(asked.size, Size::new(1, 1), most)
    }

    /// For a buffer that capture has said this of.
    pub fn for_frame(mut self, captured: Option<crate::FrameInfo>) -> Self {
        if let Some(info) = captured {
            self.asked = self.asked.for_frame(info.wide, info.rows);
        }
        self
    }

    /// A buffer's first picture, and its second if it has one.
    pub fn views(&self, captured: Option<crate::FrameInfo>) -> (View, Option<View>) {
        match self.features.display_side.interlaced {
            true => (View::default(), None),
            false => View::of(&self.asked, captured),
        }
    }

    fn enlargement(&self, view: View) -> Enlargement {
        self.asked
            .enlargement(view, self.asked.size.width <= self.features.enlarger_width)
    }

    /// The picture in the raster, after doubling or enlarging.
    pub fn place(&self, view: View) -> Rect {
        let Size { width, height } = match self.sink {
            SinkKind::Adv7171 => self.asked.size_on_screen(),
            _ => self.enlargement(view).shown,
        };
        let raster = self.asked.raster();
        // An even left edge keeps the picture's pairs together.
        Rect::new(
            width,
            height,
            (raster.width - width) / 4 * 2,
            (raster.height - height) / 2,
        )
    }

    fn line_bytes(&self) -> u32 {
        self.asked.size.width * self.asked.format.packed().bytes()
    }

    pub fn load(&self) -> Load {
        let Enlargement { source, shown, .. } = self.enlargement(self.views(None).0);
        // Only a FIFO that holds a whole line can spread it over the rows that show it, and the
        // first two lines must come within a few rows all the same.
        let lines = match self.line_bytes() / 4 + FIFO_SLACK <= self.features.fifo_depth {
            true => source.height.max(shown.height.div_ceil(2)),
            false => shown.height,
        };
        let share = u64::from(self.lines_a_second) * u64::from(lines) / u64::from(shown.height);
        Load {
            line_bytes: self.line_bytes(),
            format: self.asked.format,
            lines: source
                .height
                .div_ceil(1 + u32::from(self.features.display_side.interlaced))
                .max(1),
            paged: self.asked.paged,
            lines_a_second: share as u32,
            line_ns: self
                .asked
                .mode
                .filter(|_| self.sink.lcd().is_none())
                .map(|mode| pixels_ns(mode, shown.width)),
        }
    }

    pub fn transfer(&self, corner: (u32, u32), view: View) -> Transfer {
        let (Size { width, height }, place) = (self.asked.size, self.place(view));
        let (first, step, count) = match view.half {
            // The top field is the buffer's even lines, wherever the pan begins.
            Some(half) => ([(half + corner.1) % 2, 0], 2, [height / 2, 0]),
            None if !self.features.display_side.interlaced => ([0; 2], 1, [height, 0]),
            None if place.size.height != height => ([0; 2], 1, [height; 2]),
            None => {
                let first = [place.y % 2, 1 - place.y % 2];
                (first, 2, first.map(|first| (height - first).div_ceil(2)))
            }
        };
        Transfer {
            layout: self.layout,
            format: self.asked.format,
            corner,
            width,
            lines: FieldLines { first, step, count },
        }
    }

    /// The rest of a job's registers.
    pub fn write(&self, bus: &mut impl Bus, (pan_x, pan_y): (u32, u32), view: View, visible: bool) {
        let (asked, place, takes_rgb) =
            (self.asked, self.place(view), self.features.sink_takes_rgb);
        if self.features.enlarger_width > 0 {
            let field = view
                .field
                .map(|field| (field + pan_y * u32::from(view.half.is_some())) % 2);
            self.enlargement(View { field, ..view }).write(bus);
        }
        let doubles = self.sink == SinkKind::Adv7171 && place.size.width != asked.size.width;
        let bottom = if visible {
            place.y + place.size.height
        } else {
            0
        };
        let is_hd = self.layout.matrix == ColourMatrix::Bt709;
        let border_rgb = asked.border_rgb.unwrap_or(asked.border.to_rgb());
        let [y, cb, cr] = match takes_rgb {
            true => border_rgb,
            false if is_hd => ycbcr_of(border_rgb, self.layout.matrix),
            false => [asked.border.y, asked.border.cb, asked.border.cr],
        };
        bus.write(
            offset::DISPLAY_MODE,
            field::DISPLAY_FORMAT.put(asked.format.code())
                | field::DISPLAY_CONVERT.put((asked.format.is_rgb() != takes_rgb).into())
                | field::DISPLAY_DOUBLE.put(doubles.into())
                | field::DISPLAY_BT709.put(is_hd.into())
                | field::DISPLAY_SKIP.put(pan_x * asked.format.bytes() % 4),
        );
        let lines = asked.size.height >> u32::from(view.half.is_some());
        bus.write(
            offset::DISPLAY_SOURCE,
            field::PICTURE_LAST_PIXEL.put(asked.size.width - 1)
                | field::PICTURE_LAST_LINE.put(lines - 1),
        );
        bus.write(offset::DISPLAY_COLUMNS, field::PICTURE_LEFT.put(place.x));
        bus.write(
            offset::DISPLAY_ROWS,
            field::PICTURE_TOP.put(place.y) | field::PICTURE_BOTTOM.put(bottom),
        );
        bus.write(
            offset::DISPLAY_BORDER,
            field::BORDER_Y.put(y.into())
                | field::BORDER_CB.put(cb.into())
                | field::BORDER_CR.put(cr.into()),
        );
    }
}
