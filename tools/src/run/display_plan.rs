//! The display's part of a plan: its format, and the size of the buffers that it shows.

use super::capture_plan::{nearest_even, small_ratio, stated_aspect, within_screen};
use super::plan::{pixel_aspect, Asked, CapturePlan, DryDevice};
use crate::input::extension;
use crate::output::Video;
use crate::values::reduce;
use crate::{mixture, screens};
use lartvio_host::{Adjustment, Colour, Deinterlace, DisplayFormat, Enlarge, Fields, Layout};
use lartvio_host::{Size, Standard, Timing, VideoMode};
use std::time::Duration;

#[derive(Clone, Copy)]
pub struct DisplayPlan {
    pub format: DisplayFormat,
    pub layout: Layout,
    pub pan: Option<(u32, u32)>,
    pub blank: bool,
    pub repeat: u32,
    pub backlight: Option<u8>,
    pub adjustment: Option<Adjustment>,
    /// The width to the height of the sink's whole picture.
    screen_aspect: (u32, u32),
    /// Buffers that go first and are not written out, so that the deinterlacer has seen a still picture stand.
    pub lead_in: u32,
    /// The driver is to find out whether the signal needs the deinterlacer.
    pub is_left_to_driver: bool,
    /// An 8080 panel's.
    pub longest_update: Option<Duration>,
}

/// For `display` on a monitor or a panel. A picture that logic is to enlarge keeps its own size.
fn size_for_input(mut format: DisplayFormat, asked: Asked<'_>) -> DisplayFormat {
    let (options, size) = (asked.options, asked.choice.size);
    // Frame buffers, and a window on a larger picture, have no size of their own to keep.
    if size.is_none()
        && options.design.enlarge.is_none()
        && (asked.look.is_none() || options.virtual_size.is_some())
    {
        format.enlarge = Enlarge::None;
    }
    let is_plain = format.enlarge == Enlarge::None && format.deinterlace == Deinterlace::Weave;
    if size.is_some() || is_plain {
        format.size = size.unwrap_or(format.size);
        let same_size = asked.look.filter(|look| look.size == format.size);
        format.aspect = same_size.and_then(stated_aspect).or(options
            .picture
            .aspect
            .0
            .filter(|_| asked.look.is_none()));
        return format;
    }
    format.size = asked
        .look
        .map_or(Size::of(asked.standard), |look| look.size);
    format.aspect = Some(
        asked
            .look
            .and_then(stated_aspect)
            .or(options.picture.aspect.0)
            .unwrap_or(small_ratio(format.true_aspect())),
    );
    format.size = within_screen(
        format,
        format.size,
        asked.shrinks && format.deinterlace == Deinterlace::Adaptive,
    );
    format.size = nearest_even(format.size, asked.format);
    format
}

impl DisplayPlan {
    pub fn new(
        device: &mut DryDevice<'_>,
        asked: Asked<'_>,
        screen: Option<VideoMode>,
        capture: Option<&CapturePlan>,
    ) -> Result<Self, lartvio_host::Error> {
        let options = asked.options;
        let mut format = DisplayFormat::new(asked.standard).with_format(asked.format);
        (format.mode, format.panel) = (screen, screens::panel(&options.picture.panel));
        (format.size, format.screen_aspect) = (format.raster(), asked.choice.screen_aspect);
        (format.enlarge, format.paged) = (asked.enlarge, asked.choice.paged);
        format.matrix = capture
            .map(|capture| capture.layout.matrix)
            .or(asked.matrix);
        (format.filter, format.scanlines) = (options.design.filter, options.design.scanlines);
        format.deinterlace = asked.deinterlace;
        (format.range, format.monitor) = (options.picture.range, Some(asked.choice.monitor()));
        match capture {
            Some(_) if options.overlays() => {}
            Some(capture) => {
                (format.size, format.fields) = (capture.layout.size, capture.format.fields);
                // Without one, the driver heeds wide-screen signalling.
                let (wide, high) = format.true_aspect();
                let is_usual =
                    capture.finds_aspect && reduce(wide.into(), high.into()) == capture.aspect();
                format.aspect = Some(small_ratio(capture.aspect())).filter(|_| !is_usual);
            }
            None if screen.is_some() => format = size_for_input(format, asked),
            None => format.size = asked.choice.size.unwrap_or(format.size),
        }
        // A picture that already has its size on the screen needs no wide upscaler.
        let [(_, narrow), _] = mixture::ENLARGERS;
        if format.size.width > narrow
            && (format.size == format.raster() || format.size_on_screen() == format.size)
        {
            format.enlarge = Enlarge::None;
        }
        let for_output = match extension(asked.output).as_str() {
            "656" => Timing::EmbeddedCodes,
            _ => Timing::EncoderMaster,
        };
        format.timing = options.timing.unwrap_or(for_output);
        let [red, green, blue] = options.picture.border;
        (format.border, format.border_rgb) = (
            Colour::from_rgb(red, green, blue),
            Some(options.picture.border),
        );
        (format.when_dry, format.virtual_size) = (options.when_dry, options.virtual_size);
        let layout = device.set_display_format(format)?;
        options.pan.map_or(Ok(()), |(x, y)| device.pan(x, y))?;
        options
            .picture
            .backlight
            .map_or(Ok(()), |level| device.set_backlight(level))?;
        let hz = device.bus().clock_hz;
        let longest_update =
            screen.and_then(|mode| screens::longest_update(&asked.choice.design, mode, hz));
        // A television is told its picture's shape by whoever watches it.
        let passed_on =
            capture.filter(|capture| !options.overlays() && capture.source_size == format.raster());
        let told = passed_on.map(|capture| capture.source_aspect).or(options
            .picture
            .aspect
            .0
            .filter(|_| capture.is_none()));
        Ok(Self {
            screen_aspect: format
                .screen_aspect
                .or(screen.map(VideoMode::aspect))
                .or(told)
                .unwrap_or((4, 3)),
            lead_in: match format.deinterlace {
                Deinterlace::Adaptive if asked.is_still => {
                    1 + u32::from(format.fields == Fields::Alternate)
                }
                _ => 0,
            },
            is_left_to_driver: asked.is_recording && format.deinterlace == Deinterlace::Adaptive,
            longest_update,
            format,
            layout,
            pan: options.pan,
            blank: options.blank,
            repeat: options.repeat,
            backlight: options.picture.backlight,
            adjustment: options.processing.adjustment(),
        })
    }

    /// Scanlines need two of the screen's rows for each of the picture's lines.
    pub fn has_room_for_scanlines(&self) -> bool {
        let format = self.format;
        let is_halved = format.deinterlace == Deinterlace::Bob && format.fields == Fields::Woven;
        format.size_on_screen().height >= format.size.height << u32::from(!is_halved)
    }

    /// The proportions that a buffer is taken to have.
    pub fn buffer_aspect(&self) -> f64 {
        let (raster, shown) = (self.format.raster(), self.format.size_on_screen());
        let ratio = |(wide, high): (u32, u32)| f64::from(wide) / f64::from(high);
        let shape = |size: Size| ratio((size.width, size.height));
        let picture = match (self.format.enlarge, self.format.aspect) {
            (Enlarge::None, None) => ratio(self.screen_aspect) * shape(shown) / shape(raster),
            _ => ratio(self.format.true_aspect()),
        };
        picture * shape(self.layout.size) / shape(self.format.size)
    }

    /// How long a frame of the sink lasts.
    pub fn frame_time(&self) -> Duration {
        self.format
            .mode
            .map_or(self.format.standard.frame_time(), VideoMode::frame_time)
    }

    /// The longest from one of its frames to the next.
    pub fn longest_frame(&self) -> Duration {
        self.frame_time() + self.longest_update.unwrap_or_default()
    }

    /// It reads a buffer field by field.
    pub fn reads_fields(&self) -> bool {
        let format = self.format;
        match format.mode {
            Some(_) => format.deinterlace != Deinterlace::Weave && format.fields == Fields::Woven,
            None => format.size_on_screen().height == format.size.height,
        }
    }

    /// The sink's frames that one buffer takes.
    pub fn frames_a_buffer(&self) -> u32 {
        let in_turn = self.format.deinterlace != Deinterlace::Weave
            && self.format.fields == Fields::Woven
            && self.format.size.height > 1;
        self.repeat << u32::from(in_turn)
    }

    pub fn video(&self) -> Video {
        let raster = self.format.standard.raster();
        let (hz, clocks) = match self.format.mode {
            Some(mode) => (mode.pixel_hz, mode.frame_clocks()),
            None => (Standard::CLOCK_HZ, raster.line_clocks * raster.frame_lines),
        };
        Video {
            rate: reduce(hz.into(), clocks.into()),
            interlaced: self.format.mode.is_none(),
            pixel_aspect: pixel_aspect(self.format.raster(), self.screen_aspect),
            matrix: self.layout.matrix,
        }
    }
}
