//! A run's capture format, from its options and its input.

use super::camera::Scene;
use super::Path;
use crate::args::RunOptions;
use crate::choice::Choice;
use crate::dry_bus::DryBus;
use crate::fit::SAME_SHAPE;
use crate::input::Look;
use crate::mixture;
use crate::output::{FrameWriter, Video};
use crate::values::reduce;
use crate::{Error, Result};
use lartvio_hdl::Source;
use lartvio_host::chips::{ColourStandard, Controls, Resolution};
use lartvio_host::DisplayFormat;
use lartvio_host::{Automatic, CaptureFormat, Deinterlace, Fields, Format, Lartvio, Layout};
use lartvio_host::{ColourMatrix, Enlarge, Size, Standard, VideoMode};
use lartvio_regmap::limit::MAX_SHRINK;
use lartvio_sim::{time_of, Time};
use std::time::Duration;

pub type DryDevice<'a> = Lartvio<DryBus<'a>>;

#[derive(Clone, Copy)]
pub struct CapturePlan {
    pub format: CaptureFormat,
    pub layout: Layout,
    /// The source's whole picture.
    pub source_size: Size,
    /// Its width to its height.
    pub source_aspect: (u32, u32),
    /// So many of its frames in so many seconds.
    pub rate: (u32, u32),
    pub source: Source,
    /// Its source has fields.
    pub interlaced: bool,
    /// Its frames go to a monitor or a panel.
    pub has_screen: bool,
    pub sample_rate: Option<u32>,
    /// The decoder's input.
    pub socket: u8,
    pub controls: Controls,
    pub colour: ColourStandard,
    /// Wide-screen signalling says what shape the picture has.
    pub finds_aspect: bool,
    pub loops: Option<Automatic>,
    /// Each frame's sums go to a file.
    pub logs_sums: bool,
    /// Frames go straight into the buffer on show, or through its key, at this corner.
    pub overlay: Option<(u32, u32)>,
}

impl CapturePlan {
    pub fn new(
        device: &DryDevice<'_>,
        asked: Asked<'_>,
        screen: Option<VideoMode>,
    ) -> Result<Self> {
        let Asked {
            options,
            standard,
            choice,
            ..
        } = asked;
        let design = &choice.design;
        let mut format = CaptureFormat::new(standard)
            .with_format(asked.format)
            .with_fields(options.fields)
            .with_on_damage(options.on_damage);
        format.sampling = options
            .picture
            .sampling(design.source_kind().kind(), standard);
        (format.edges, format.statistics) = (options.processing.edges(), options.processing.sums());
        (format.crop, format.size) = (options.picture.crop, choice.size);
        (format.matrix, format.paged) = (asked.matrix, choice.paged);
        let native = Resolution::ALL
            .into_iter()
            .find(|r| options.picture.crop.is_none() && choice.size == Some(r.size()));
        format.sensor.resolution = options.picture.sensor.or(native).unwrap_or_default();
        format.mode = mixture::takes_modes(design.source_kind()).then_some(choice.source_mode);
        let interlaced = design.source.is_some_and(|part| part.video.interlaced)
            || format.mode.is_some_and(|mode| mode.interlaced);
        if asked.deinterlace != Deinterlace::Weave {
            if !interlaced {
                return Err(Error::Usage(format!(
                    "--deinterlace needs fields, and the source {} has none; leave it out",
                    design.source_kind().name()
                )));
            }
            // A field can be shown as soon as it has come.
            format.fields = Fields::Alternate;
        }
        let source_size = format.source_size(device.features().source);
        // Only a television's raster carries pictures of other shapes.
        let is_television = matches!((source_size.width, source_size.height), (720, 480 | 576));
        let tagged = asked.look.and_then(stated_aspect).filter(|_| is_television);
        let usual = format.mode.map_or((4, 3), VideoMode::aspect);
        let source_aspect = options.picture.aspect.0.or(tagged).unwrap_or(usual);
        let limit = screen.or(format.mode.map(|_| VideoMode::of(standard)));
        if let Some(limit) = limit.filter(|_| asked.path == Path::Loopback) {
            let window = format.crop.map_or(source_size, |crop| crop.size);
            let aspect = window_aspect(window, source_size, source_aspect);
            let shrinks = asked.shrinks && interlaced;
            format.size = Some(size_to_capture(
                Asked { shrinks, ..asked },
                limit,
                window,
                aspect,
                format.fields,
            ));
        }
        Ok(Self {
            format,
            layout: device
                .try_capture_format(format)
                .map_err(|cause| choice.explain(cause))?,
            source_size,
            source_aspect,
            rate: device.source_rate(format)?,
            source: design.source_kind(),
            interlaced,
            has_screen: screen.is_some(),
            sample_rate: options.sample_rate,
            socket: options.picture.input_number,
            controls: options.picture.controls(),
            colour: options.picture.television.unwrap_or_default().colour,
            finds_aspect: options.picture.aspect.0.is_none()
                && source_aspect == (4, 3)
                && device.features().source.is_analogue(),
            loops: options.processing.loops(),
            logs_sums: options.processing.statistics.is_some(),
            overlay: options.overlay,
        })
    }

    /// For a signal that has changed to this standard. If the crop or the size does not suit that, it takes the whole picture.
    pub fn in_standard(
        mut self,
        standard: Standard,
        device: &Lartvio<impl lartvio_host::Bus>,
    ) -> Result<Self> {
        self.format.standard = standard;
        if device.try_capture_format(self.format).is_err() {
            (self.format.crop, self.format.size) = (None, None);
        }
        Ok(Self {
            layout: device.try_capture_format(self.format)?,
            source_size: self.format.source_size(device.features().source),
            rate: device.source_rate(self.format)?,
            ..self
        })
    }

    pub fn scene(&self) -> Scene {
        Scene {
            source: self.source,
            format: self.format,
            aspect: self.source_aspect,
            interlaced: self.interlaced,
            sample_rate: self.sample_rate,
        }
    }

    /// How long a frame of the source lasts.
    pub fn frame_time(&self) -> Time {
        time_of(Duration::from_secs(self.rate.1.into()) / self.rate.0.max(1))
    }

    /// Buffers that one frame of the source fills.
    pub fn buffers_a_frame(&self) -> u32 {
        1 + u32::from(self.format.fields == Fields::Alternate)
    }

    fn window(&self) -> Size {
        self.format.crop.map_or(self.source_size, |crop| crop.size)
    }

    /// The true width to height of what is captured.
    pub fn aspect(&self) -> (u32, u32) {
        window_aspect(self.window(), self.source_size, self.source_aspect)
    }

    /// It stores fewer pixels than its window has.
    pub fn scales(&self) -> bool {
        self.layout.size
            != Size::new(
                self.window().width,
                self.window().height / self.buffers_a_frame(),
            )
    }

    /// Its frames have two fields.
    pub fn is_woven(&self) -> bool {
        self.interlaced && self.layout.size.height > self.window().height.div_ceil(2)
    }

    pub fn video(&self) -> Video {
        let (frames, seconds) = self.rate;
        let size = self.layout.size;
        Video {
            rate: reduce(u64::from(frames * self.buffers_a_frame()), seconds.into()),
            interlaced: self.is_woven(),
            pixel_aspect: pixel_aspect(size, self.aspect()),
            matrix: self.layout.matrix,
        }
    }
}

/// A run's options and input, with their defaults filled in.
#[derive(Clone, Copy)]
pub struct Asked<'a> {
    pub path: Path,
    pub options: &'a RunOptions,
    pub output: &'a std::path::Path,
    pub standard: Standard,
    pub choice: &'a Choice,
    pub format: Format,
    pub enlarge: Enlarge,
    pub deinterlace: Deinterlace,
    /// The display is to shrink interlaced video, which it can do across fields.
    pub shrinks: bool,
    /// The input is one picture; or a recording of the signal, which may turn out to be 240p.
    pub is_still: bool,
    pub is_recording: bool,
    /// For the buffers, unless it goes by their size.
    pub matrix: Option<ColourMatrix>,
    pub look: Option<Look>,
}

/// What its file says, if that is not square pixels.
pub fn stated_aspect(frame: Look) -> Option<(u32, u32)> {
    let is_near = |(wide, high): &(u32, u32)| {
        (frame.aspect * f64::from(*high) / f64::from(*wide) - 1.0).abs() < SAME_SHAPE
    };
    let usual = [(4, 3), (16, 9)].into_iter().find(is_near);
    frame
        .anamorphic
        .then(|| usual.unwrap_or(small_ratio(((frame.aspect * 3600.0).round() as u32, 3600))))
}

pub fn window_aspect(window: Size, whole: Size, (wide, high): (u32, u32)) -> (u32, u32) {
    let product = |factors: [u32; 3]| {
        factors
            .map(|n| u64::from(n.clamp(1, 4096)))
            .iter()
            .product()
    };
    reduce(
        product([wide, window.width, whole.height]),
        product([high, window.height, whole.width]),
    )
}

/// Of a frame of `size` that is seen with these proportions.
pub fn pixel_aspect(size: Size, (wide, high): (u32, u32)) -> (u32, u32) {
    reduce(
        u64::from(wide) * u64::from(size.height),
        u64::from(high) * u64::from(size.width),
    )
}

/// Video that is captured to a file of YCbCr stays in its own codes, which RGB would clip.
/// So does a television's on its way to the deinterlacer, which then needs a third less of the bus.
pub fn usual_format(
    path: Path,
    output: &std::path::Path,
    choice: &Choice,
    deinterlace: Deinterlace,
) -> Format {
    let source_width =
        mixture::takes_modes(choice.design.source_kind()).then(|| choice.source_mode.width());
    let width = choice.size.map(|size| size.width).or(source_width);
    let is_ycbcr = match path {
        Path::Capture => FrameWriter::takes_ycbcr(output),
        _ => {
            deinterlace == Deinterlace::Adaptive
                && (path == Path::Display || source_width.is_none())
        }
    };
    match is_ycbcr && width.is_none_or(|width| width % 2 == 0) {
        true => Format::Uyvy,
        false => Format::Rgb24,
    }
}

/// In numbers that the driver takes.
pub fn small_ratio(aspect: (u32, u32)) -> (u32, u32) {
    let excess = aspect.0.max(aspect.1).div_ceil(0xFFFF);
    ((aspect.0 / excess).max(1), (aspect.1 / excess).max(1))
}

/// As much of `size` as the screen has room for, but with all its lines if the display `shrinks` them.
pub fn within_screen(format: DisplayFormat, size: Size, shrinks: bool) -> Size {
    let (raster, fit) = (format.raster(), format.largest_fit());
    if format.enlarge != Enlarge::Fit && size.width <= raster.width && size.height <= raster.height
    {
        return size;
    }
    let width = if size.width > fit.width {
        (fit.width & !1).max(1)
    } else {
        size.width
    };
    let keeps_lines =
        shrinks && format.enlarge == Enlarge::Fit && size.height <= MAX_SHRINK * fit.height;
    Size::new(
        width,
        if keeps_lines {
            size.height
        } else {
            size.height.min(fit.height)
        },
    )
}

/// `--size`, or the window made small enough for the screen. For fields, that of each.
pub fn size_to_capture(
    asked: Asked<'_>,
    screen: VideoMode,
    window: Size,
    aspect: (u32, u32),
    fields: Fields,
) -> Size {
    let mut format = DisplayFormat::of_mode(screen).with_enlarge(asked.enlarge);
    (format.aspect, format.screen_aspect) = (Some(small_ratio(aspect)), asked.choice.screen_aspect);
    let size = asked
        .choice
        .size
        .unwrap_or_else(|| within_screen(format, window, asked.shrinks));
    let field_lines = window.height / 2;
    let size = match (fields, asked.choice.size) {
        (Fields::Woven, _) => size,
        (_, Some(_)) if size.height <= field_lines => size,
        (_, None) if format.enlarge == Enlarge::Fit => {
            Size::new(size.width, size.height.min(field_lines))
        }
        _ => Size::new(size.width, size.height / 2),
    };
    match asked.choice.size.is_none() && asked.format.is_planar() {
        true => nearest_even(size, asked.format),
        false => size,
    }
}

/// With whole pairs of pixels, and in 4:2:0 whole pairs of lines in each field.
pub fn nearest_even(size: Size, format: Format) -> Size {
    let down = |length: u32, step: u32| (length / step * step).max(step);
    Size::new(
        down(size.width, 1 + u32::from(format.is_paired())),
        down(size.height, format.chroma_lines().pow(2)),
    )
}
