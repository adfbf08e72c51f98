//! From a display format to register values.

use super::colour::ycbcr_of;
use super::enlarge::View;
use super::scaler::{Enlargement, ONE};
use super::{Deinterlace, DisplayFormat, Enlarge, Filter, RgbRange};
use crate::channel::{FieldLines, Transfer};
use crate::error::{check_mode, check_range, check_within, need, require};
use crate::hardware::Hardware;
use crate::layout::{check_height, check_width};
use crate::load::{pixels_ns, word_clocks, Load};
use crate::{
    Bus, ColourMatrix, Error, Features, Fields, Format, FrameInfo, Layout, OwnRaster, Rect,
    SinkKind, Size, Standard,
};
use lartvio_regmap::limit::{ENCODER_MIN_HEIGHT, ENCODER_MIN_WIDTH, FIFO_SLACK, LOAD_LIMIT};
use lartvio_regmap::limit::{MAX_SHRINK, MAX_VIRTUAL, SHRINK_PAUSE};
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
                mode.pixel_hz <= hw.features.display_side.max_pixel_hz,
                refused("this design is built for a slower pixel clock"),
            )?;
            require(
                mode.pixel_hz <= hw.bus.max_pixel_hz(),
                refused("this board's pins cannot send so fast a pixel clock"),
            )?;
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
        need(
            asked.range == RgbRange::Auto || sink.is_monitor(),
            "DVI or HDMI sink to set the range of",
        )?;
        let (lines_a_second, raster) = (line_rate(sink, &asked, hw)?, asked.raster());
        let smallest = match (sink, asked.standard) {
            (SinkKind::Adv7171, Standard::Miniature) => Size::new(4, 2),
            (SinkKind::Adv7171, _) => Size::new(ENCODER_MIN_WIDTH, ENCODER_MIN_HEIGHT),
            _ => Size::new(1, 1),
        };
        let buffer = asked.virtual_size.unwrap_or(asked.size);
        let largest = Self::check_enlarging(asked, features)?;
        for (size, min, max) in [
            (asked.size, smallest, largest),
            (buffer, asked.size, Size::new(MAX_VIRTUAL, MAX_VIRTUAL)),
        ] {
            check_within(size, min, max)?;
            check_width(asked.format, size.width)?;
            check_height(asked.format, size.height, false)?;
        }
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
        check_height(asked.format, asked.size.height, by_fields)?;
        plan.check_pace(hw).map(|()| plan)
    }

    /// Gives the largest picture that it takes.
    fn check_enlarging(asked: DisplayFormat, features: Features) -> Result<Size, Error> {
        let is_adaptive = asked.deinterlace == Deinterlace::Adaptive;
        let has_fields = is_adaptive
            || asked.deinterlace == Deinterlace::Bob
            || asked.fields == Fields::Alternate;
        let is_simple = matches!(asked.filter, None | Some(Filter::Linear | Filter::Nearest));
        check_range("the scanlines' strength", asked.scanlines.into(), 0, 100)?;
        need(
            features.four_taps || (is_simple && asked.scanlines == 0),
            "four-tap upscaler, for that filter or for scanlines",
        )?;
        if asked.enlarge == Enlarge::None && !has_fields {
            return Ok(asked.raster());
        }
        need(features.enlarger_width > 0, "upscaler")?;
        let (wide, high) = asked.true_aspect();
        let (screen_wide, screen_high) = asked.screen_aspect.unwrap_or((1, 1));
        for side in [wide, high, screen_wide, screen_high] {
            check_range("each side of an aspect", side, 1, 0xFFFF)?;
        }
        let (room, shrink) = match asked.enlarge {
            Enlarge::Fit if features.four_taps => (asked.largest_fit(), MAX_SHRINK),
            Enlarge::Fit => (asked.largest_fit(), 1),
            _ => (asked.raster(), 1),
        };
        let mut most = Size::new(room.width * shrink, room.height * shrink);
        if room.width > features.enlarger_width {
            most.width = features.enlarger_width;
        }
        if is_adaptive {
            need(features.deinterlacer, "deinterlacer")?;
            need(
                asked.format.has_byte_components(),
                "deinterlacer for that pixel format; choose a packed one of whole bytes, or bob",
            )?;
            // A line must fit its RAM, from any byte of a word on.
            let bytes = asked.format.bytes();
            most.width = most
                .width
                .min((4 * features.enlarger_width - 3 * (bytes % 2)) / bytes);
            most.height >>= u32::from(asked.fields == Fields::Alternate);
        }
        Ok(most)
    }

    /// Refuses what the shrinker has no time for, and a picture that begins before its first lines can have come.
    fn check_pace(&self, hw: &Hardware<impl Bus>) -> Result<(), Error> {
        let (view, hz) = (self.usual_view(), hw.bus.clock_hz());
        let (how, is_deinterlaced) = (self.enlargement(view), self.asked.deinterlaces(view));
        let is_hungry = is_deinterlaced || (self.features.four_taps && how.is_needed());
        let Some(mode) = self.asked.mode.filter(|_| is_hungry) else {
            return Ok(());
        };
        let (stored, source) = (how.stored, how.source());
        if how.shrinks() {
            let row_clocks = (stored.width + SHRINK_PAUSE) * stored.height.div_ceil(source.height);
            let rows = self.lines_a_second * source.height.max(how.shown.height.div_ceil(2))
                / how.shown.height;
            let percent = (100 * u64::from(row_clocks) * u64::from(rows) / u64::from(hz)) as u32;
            require(
                percent <= LOAD_LIMIT,
                Error::Bandwidth {
                    percent,
                    limit: LOAD_LIMIT,
                    hz,
                },
            )?;
        }
        let first_rows = source
            .height
            .min((how.starts(self.features.taps())[1] / ONE + 1) as u32);
        let rows = (first_rows * stored.height).div_ceil(source.height);
        let lines = if is_deinterlaced {
            4 * (rows / 2 + 2)
        } else {
            rows
        };
        let line_clocks = self.line_bytes().div_ceil(4) * word_clocks(hw, self.asked.format);
        let clocks = (lines * line_clocks * 3 / 2)
            .max(u32::from(how.shrinks()) * rows * (stored.width + SHRINK_PAUSE));
        let lead = (self.features.lead_rows(mode.down.blanking()) + self.place(view).y)
            * mode.across.total();
        let has_time = first_rows * source.width <= lead
            && u64::from(clocks) * u64::from(mode.pixel_hz) <= u64::from(lead) * u64::from(hz);
        let why =
            "it has too few blank lines to fetch the first lines of this picture for the scaler";
        require(has_time, Error::Mode { mode, why })
    }

    /// For a buffer that capture has said this of, and that is deinterlaced so.
    pub fn for_frame(mut self, captured: Option<FrameInfo>, deinterlace: Deinterlace) -> Self {
        if let Some(info) = captured {
            self.asked = self.asked.for_frame(info.wide, info.rows);
        }
        self.asked.deinterlace = deinterlace;
        self
    }

    /// The picture that asks the most.
    fn usual_view(&self) -> View {
        let view = self.views(None).0;
        match self.asked.fields {
            Fields::Alternate => View {
                field: Some(0),
                ..view
            },
            Fields::Woven => view,
        }
    }

    /// It cannot keep a key colour exact.
    pub fn shrinks(&self) -> bool {
        self.enlargement(self.usual_view()).shrinks()
    }

    /// A buffer's first picture, and its second if it has one.
    pub fn views(&self, captured: Option<FrameInfo>) -> (View, Option<View>) {
        match self.features.display_side.interlaced {
            true => (View::default(), None),
            false => View::of(&self.asked, captured),
        }
    }

    pub fn enlargement(&self, view: View) -> Enlargement {
        let fits = self.asked.size.width <= self.features.enlarger_width
            || self.asked.enlarge == Enlarge::Fit;
        self.asked
            .enlargement(view, fits.then(|| self.features.taps()))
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
        let view = self.usual_view();
        let Enlargement {
            stored: source,
            shown,
            ..
        } = self.enlargement(view);
        // Only a FIFO that holds a whole line can spread it over the rows that show it, and the
        // first two lines must come within a few rows all the same.
        let lines = match self.line_bytes() / 4 + FIFO_SLACK <= self.features.fifo_depth {
            true => source.height.max(shown.height.div_ceil(2)),
            false => source.height.max(shown.height),
        };
        // The deinterlacer reads four fields for each frame.
        let lines = lines << u32::from(self.asked.deinterlaces(view));
        let share = u64::from(self.lines_a_second) * u64::from(lines) / u64::from(shown.height);
        let is_filtered =
            self.asked.deinterlaces(view) || self.shrinks() || self.asked.format.is_planar();
        Load {
            line_bytes: self.line_bytes(),
            beat_bytes: self.line_bytes() * u32::from(!is_filtered),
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

    /// The rest of a job's registers. `view` has the parity of its lines as they are panned.
    pub fn write(
        &self,
        hw: &mut Hardware<impl Bus>,
        pan_x: u32,
        view: View,
        visible: bool,
        bank: u32,
    ) {
        let (asked, place, takes_rgb) =
            (self.asked, self.place(view), self.features.sink_takes_rgb);
        let (how, skip) = (self.enlargement(view), pan_x * asked.format.bytes() % 4);
        if self.features.enlarger_width > 0 {
            how.write_upscaler(hw, bank);
        }
        if self.features.four_taps {
            how.write_shrinker(
                hw,
                field::SHRINK_FORMAT.put(asked.format.code()) | field::SHRINK_SKIP.put(skip),
            );
        }
        let (format, skip) = if how.shrinks() {
            (Format::Xbgr32, 0)
        } else {
            (asked.format, skip)
        };
        let (source, bus) = (how.source(), &mut hw.bus);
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
            field::DISPLAY_FORMAT.put(format.code())
                | field::DISPLAY_CONVERT.put((asked.format.is_rgb() != takes_rgb).into())
                | field::DISPLAY_DOUBLE.put(doubles.into())
                | field::DISPLAY_BT709.put(is_hd.into())
                | field::DISPLAY_SKIP.put(skip),
        );
        bus.write(
            offset::DISPLAY_SOURCE,
            field::PICTURE_LAST_PIXEL.put(source.width - 1)
                | field::PICTURE_LAST_LINE.put(source.height - 1),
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
