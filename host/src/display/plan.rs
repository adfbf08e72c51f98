//! From a display format to register values.

use super::enlarge::{Enlargement, View};
use super::format::ycbcr_of;
use crate::error::check_range;
use crate::job::{pixels_ns, FieldLines, Load, Transfer, FIFO_SLACK};
use crate::layout::{check_height, check_width};
use crate::parts::Screen;
use crate::{Bus, CaptureFormat, Deinterlace, DisplayFormat, Enlarge, Error, Features, Fields};
use crate::{ColourMatrix, Lartvio, Layout, Rect, SinkKind, Size};
use lartvio_regmap::{field, offset};

/// The largest virtual size. The stride register holds two lines of this width.
const MAX_VIRTUAL: Size = Size::new(4000, 4000);

/// A format that has been checked.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub asked: DisplayFormat,
    pub layout: Layout,
    pub sink: SinkKind,
    screen: Screen,
    features: Features,
}

impl Plan {
    fn new(mut asked: DisplayFormat, features: Features) -> Result<Self, Error> {
        let sink = features.sink.ok_or(Error::NotBuilt("display"))?;
        if asked.own.is_some() && sink != SinkKind::Own {
            return Err(Error::NotBuilt("sink of the user's own"));
        }
        if let Some(chip) = sink.rules().lcd {
            asked.mode = Some(asked.mode.unwrap_or(chip.mode_of(asked.standard)));
        } else if sink.rules().programmable_timing {
            asked.mode = Some(asked.mode_or_standard());
        } else if asked.mode.is_some() {
            return Err(Error::NotBuilt("monitor or panel to set the mode of"));
        }
        asked.panel.check(sink)?;
        if !features.shows(asked.format) {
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
            screen,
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
        if features.enlarger_width == 0 {
            return Err(Error::NotBuilt("enlarger"));
        }
        let (wide, high) = asked.true_aspect();
        for side in [wide, high] {
            check_range("each side of an aspect", side as i32, 1, 0xFFFF)?;
        }
        let mut most = match asked.enlarge {
            Enlarge::Fit => asked.largest_fit(),
            _ => asked.raster(),
        };
        most.width = most.width.min(features.enlarger_width);
        asked.size.check_within(Size::new(1, 1), most)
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
        let raster = self.screen.size;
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
        let share =
            u64::from(self.screen.lines_a_second) * u64::from(lines) / u64::from(shown.height);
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
                .filter(|_| self.sink.rules().lcd.is_none())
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

impl<B: Bus> Lartvio<B> {
    /// How buffers of this format would lie in memory, or why it cannot be shown.
    pub fn try_display_format(&self, format: DisplayFormat) -> Result<Layout, Error> {
        let plan = self.plan_display(format)?;
        self.check_load([Some(self.display.load_of(&plan)), self.capture.load()])?;
        Ok(plan.layout)
    }

    fn plan_display(&self, format: DisplayFormat) -> Result<Plan, Error> {
        let plan = Plan::new(format, self.features)?;
        match plan.asked.mode {
            Some(mode) if self.lcd().is_none() && !self.bus.can_make_pixel_clock(mode.pixel_hz) => {
                Err(Error::Mode {
                    mode,
                    why: "this board cannot make its pixel clock",
                })
            }
            _ => Ok(plan),
        }
    }

    /// Why these two cannot stream together, if they cannot.
    pub fn try_both_formats(
        &self,
        capture: CaptureFormat,
        display: DisplayFormat,
    ) -> Result<(), Error> {
        let loads = [
            self.plan_capture(capture)?.load,
            self.plan_display(display)?.load(),
        ];
        self.check_load(loads.map(Some))
    }

    /// Chooses the format for the next stream, and pans to the corner. Another raster puts the sink to sleep first.
    pub fn set_display_format(&mut self, format: DisplayFormat) -> Result<Layout, Error> {
        if self.display.streaming {
            return Err(Error::Streaming);
        }
        let layout = self.try_display_format(format)?;
        let plan = self.plan_display(format)?;
        for item in &self.display.waiting {
            self.check_buffer(&item.buffer, layout.bytes())?;
            self.check_pages(&item.buffer, plan.load())?;
        }
        let raster =
            |f: DisplayFormat| (f.standard, f.timing, f.hsync_trim, f.own, f.mode, f.panel);
        if self
            .display
            .plan
            .is_some_and(|old| raster(old.asked) != raster(plan.asked))
        {
            self.sleep_display()?;
        }
        self.display.plan = Some(plan);
        self.display.pan = (0, 0);
        Ok(layout)
    }
}
