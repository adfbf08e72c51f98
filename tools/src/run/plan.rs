//! The options, resolved once. Nothing after this reads them.

use super::dry_bus::DryBus;
use super::recording::Wanted;
use super::{checks, Path};
use crate::args::RunOptions;
use crate::input::{extension, Input};
use crate::mixture::{self, Needs};
use crate::output::Video;
use crate::values::{Extra, Gain, TimedFault};
use crate::{tell, Error, Result};
use lartvio_hdl::{Design, Source};
use lartvio_host::chips::{Controls, Resolution};
use lartvio_host::{CaptureFormat, DisplayFormat, Fields, Format, Lartvio, Layout};
use lartvio_host::{Size, Standard, Timing};
use lartvio_sim::{time_of, Time};
use std::time::Duration;

type DryDevice<'a> = Lartvio<DryBus<'a>>;

/// A run that the driver has accepted.
pub struct Plan {
    pub design: Design,
    pub standard: Standard,
    pub bus_hz: u32,
    /// Of frames in memory.
    pub format: Format,
    pub size: Size,
    pub capture: Option<CapturePlan>,
    pub display: Option<DisplayPlan>,
    /// What the output is, as video.
    pub video: Video,
    /// How many frames are wanted, if not one for each of the input's.
    pub frames: Option<u32>,
    /// The seed for shuffling pages.
    pub scatter: Option<u64>,
    pub faults: Vec<TimedFault>,
    pub sleep_at: Option<Time>,
    pub recordings: Wanted,
}

#[derive(Clone, Copy)]
pub struct CapturePlan {
    pub format: CaptureFormat,
    pub layout: Layout,
    /// The source's whole picture.
    pub source_size: Size,
    /// So many of its frames in so many seconds.
    rate: (u32, u32),
    pub source: Source,
    /// Its source has fields.
    pub interlaced: bool,
    pub sample_rate: Option<u32>,
    /// The decoder's input.
    pub socket: u8,
    pub controls: Controls,
    /// Frames go straight into the buffer on show, at this corner.
    pub overlay: Option<(u32, u32)>,
}

#[derive(Clone, Copy)]
pub struct DisplayPlan {
    pub format: DisplayFormat,
    pub layout: Layout,
    pub pan: Option<(u32, u32)>,
    pub blank: bool,
    pub repeat: u32,
}

impl Plan {
    pub fn new(
        path: Path,
        input: Option<&Input>,
        output: &std::path::Path,
        options: &RunOptions,
    ) -> Result<Self> {
        checks::refuse_unused(path, options)?;
        let standard = choose_standard(input, options.standard)?;
        let design = choose_design(path, input, options)?;
        checks::refuse_misfits(&design, input, options)?;
        let bus_hz = options.bus_clock.unwrap_or(design.bus_hz());
        let mut device = Lartvio::open(DryBus {
            design: &design,
            clock_hz: bus_hz,
        })?;

        let capture = (path != Path::Display)
            .then(|| CapturePlan::new(&device, &design, standard, options))
            .transpose()?;
        let captured = capture.map(|capture| capture.layout.size);
        let size = captured.or(options.size).unwrap_or(Size::of(standard));
        let shown = options.overlay.map_or(size, |_| Size::of(standard));
        let format = DisplayFormat::new(standard).with_size(shown);
        let display = (path != Path::Capture)
            .then(|| DisplayPlan::new(&mut device, format, output, options))
            .transpose()?;
        if let Some((capture, display)) = capture.zip(display) {
            device.try_both_formats(capture.format, display.format)?;
        }
        let video = match (capture, display) {
            (Some(capture), None) => capture.video(),
            _ => screen_video(standard),
        };
        drop(device);
        Ok(Self {
            design,
            standard,
            bus_hz,
            format: options.format,
            size,
            capture,
            display,
            video,
            frames: options.frames,
            scatter: options.scatter,
            faults: options.fault.clone(),
            sleep_at: options.sleep_at,
            recordings: Wanted::new(options)?,
        })
    }
}

impl CapturePlan {
    fn new(
        device: &DryDevice<'_>,
        design: &Design,
        standard: Standard,
        options: &RunOptions,
    ) -> Result<Self> {
        let mut format = CaptureFormat::new(standard)
            .with_format(options.format)
            .with_fields(options.fields)
            .with_on_damage(options.on_damage);
        if let Gain::Fixed(factor) = options.gain {
            let mut sampling = device.default_sampling(standard);
            let gain = (f64::from(sampling.gain) * factor).round() as u8;
            // The porch is code 64 before the gain, and must stay where it is after it.
            sampling.offset += (i16::from(sampling.gain) - i16::from(gain)) * 64 / 4;
            sampling.gain = gain;
            format.sampling = Some(sampling);
        }
        (format.crop, format.size) = (options.crop, options.size);
        let native = Resolution::ALL
            .into_iter()
            .find(|r| options.crop.is_none() && options.size == Some(r.size()));
        format.sensor.resolution = options.sensor.or(native).unwrap_or_default();
        Ok(Self {
            format,
            layout: device.try_capture_format(format)?,
            source_size: format.source_size(device.features().source),
            rate: device.source_rate(format)?,
            source: design.source,
            interlaced: design
                .source_part()
                .is_some_and(|part| part.video.interlaced),
            sample_rate: options.sample_rate,
            socket: options.input_number,
            controls: options.controls(),
            overlay: options.overlay,
        })
    }

    /// How long a frame of the source lasts.
    pub fn frame_time(&self) -> Time {
        time_of(Duration::from_secs(self.rate.1.into()) / self.rate.0.max(1))
    }

    /// Buffers that one frame of the source fills.
    pub fn buffers_a_frame(&self) -> u32 {
        1 + u32::from(self.format.fields == Fields::Alternate)
    }

    fn video(&self) -> Video {
        let (frames, seconds) = self.rate;
        let (size, whole) = (self.layout.size, self.source_size);
        let window = self.format.crop.map_or(whole, |crop| crop.size);
        Video {
            rate: reduce(u64::from(frames * self.buffers_a_frame()), seconds.into()),
            interlaced: self.interlaced && size.height > window.height.div_ceil(2),
            pixel_aspect: pixel_aspect(size, window, whole),
        }
    }
}

impl DisplayPlan {
    fn new(
        device: &mut DryDevice<'_>,
        sized: DisplayFormat,
        output: &std::path::Path,
        options: &RunOptions,
    ) -> Result<Self> {
        let mut format = sized.with_format(options.format);
        let for_output = match extension(output).as_str() {
            "656" => Timing::EmbeddedCodes,
            _ => Timing::EncoderMaster,
        };
        format.timing = options.timing.unwrap_or(for_output);
        (format.border, format.when_dry) = (options.border, options.when_dry);
        format.virtual_size = options.virtual_size;
        let layout = device.set_display_format(format)?;
        options.pan.map_or(Ok(()), |(x, y)| device.pan(x, y))?;
        Ok(Self {
            format,
            layout,
            pan: options.pan,
            blank: options.blank,
            repeat: options.repeat,
        })
    }

    /// The proportions of a buffer, on a 4:3 screen.
    pub fn aspect_on_screen(&self) -> f64 {
        let (raster, shown) = (Size::of(self.format.standard), self.format.size_on_screen());
        let share = |axis: fn(Size) -> u32| {
            f64::from(axis(self.layout.size) * axis(shown))
                / f64::from(axis(self.format.size) * axis(raster))
        };
        4.0 * share(|size| size.width) / (3.0 * share(|size| size.height))
    }
}

fn screen_video(standard: Standard) -> Video {
    let (raster, size) = (standard.raster(), Size::of(standard));
    Video {
        rate: reduce(
            Standard::CLOCK_HZ.into(),
            (raster.line_clocks * raster.frame_lines).into(),
        ),
        interlaced: true,
        pixel_aspect: pixel_aspect(size, size, size),
    }
}

/// Of a frame of `size` that shows `window` of a 4:3 picture of `whole`.
fn pixel_aspect(size: Size, window: Size, whole: Size) -> (u32, u32) {
    reduce(
        4 * u64::from(whole.height * window.width * size.height),
        3 * u64::from(whole.width * window.height * size.width),
    )
}

fn reduce(top: u64, bottom: u64) -> (u32, u32) {
    let (mut a, mut b) = (top, bottom);
    while b != 0 {
        (a, b) = (b, a % b);
    }
    ((top / a) as u32, (bottom / a) as u32)
}

fn choose_standard(input: Option<&Input>, asked: Option<Standard>) -> Result<Standard> {
    let found = match input {
        Some(Input::Bt656(file, found)) => found.map(|found| (file, found)),
        Some(Input::S16(file, signal)) => signal.standard().map(|found| (file, found)),
        _ => None,
    };
    match (found, asked) {
        (Some((file, found)), Some(asked)) if found != asked => Err(Error::file(
            &file.path,
            format_args!(
                "it holds {} video, not {asked}; use --standard {found}",
                found.name().to_uppercase()
            ),
        )),
        (Some((file, found)), None) if found != Standard::default() => {
            tell(format_args!(
                "lartvio: {} holds {} video; using --standard {found}",
                file.path.display(),
                found.name().to_uppercase()
            ));
            Ok(found)
        }
        _ => Ok(asked.unwrap_or_default()),
    }
}

/// With the parts that the input and the other options need.
fn choose_design(path: Path, input: Option<&Input>, options: &RunOptions) -> Result<Design> {
    let mut asked = options.design.clone();
    if matches!(input, Some(Input::S16(..))) && asked.design.is_none() {
        asked.source.get_or_insert(Source::Composite);
    }
    if options.scatter.is_some() && !asked.with.contains(&Extra::Pages) {
        asked.with.push(Extra::Pages);
    }
    let needs = Needs {
        source: path != Path::Display,
        sink: path != Path::Capture,
    };
    mixture::choose(&asked, needs)
}
