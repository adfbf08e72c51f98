//! The options, resolved once. Nothing after this reads them.

use super::display_plan::{self, DisplayPlan};
use super::recording::Wanted;
use super::{checks, Path};
use crate::args::RunOptions;
use crate::dry_bus::DryBus;
use crate::extras::Extra;
use crate::frame::Frame;
use crate::input::{extension, Input, Matrix};
use crate::mixture::{self, Needs};
use crate::output::Video;
use crate::processing::Light;
use crate::values::{Gain, SinkChoice, TimedFault};
use crate::{edid, tell, Error, Result};
use lartvio_hdl::{Design, Sink, Source};
use lartvio_host::chips::{Controls, Resolution};
use lartvio_host::{Automatic, CaptureFormat, Deinterlace, Fields, Format, Lartvio, Layout};
use lartvio_host::{Size, Standard, VideoMode};
use lartvio_sim::{time_of, Time};
use std::time::Duration;

pub type DryDevice<'a> = Lartvio<DryBus<'a>>;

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
    /// Changes of the light before the camera, in order.
    pub lights: Vec<Light>,
    /// What keyed video shows through, and its key colour.
    pub graphics: Option<(Frame, [u8; 3])>,
    pub sleep_at: Option<Time>,
    pub recordings: Wanted,
}

#[derive(Clone, Copy)]
pub struct CapturePlan {
    pub format: CaptureFormat,
    pub layout: Layout,
    /// The source's whole picture.
    pub source_size: Size,
    /// Its width to its height.
    pub source_aspect: (u32, u32),
    /// So many of its frames in so many seconds.
    rate: (u32, u32),
    pub source: Source,
    /// Its source has fields.
    pub interlaced: bool,
    /// Its frames go to a monitor or a panel.
    pub has_screen: bool,
    pub sample_rate: Option<u32>,
    /// The decoder's input.
    pub socket: u8,
    pub controls: Controls,
    pub loops: Option<Automatic>,
    /// Each frame's sums go to a file.
    pub logs_sums: bool,
    /// Frames go straight into the buffer on show, or through its key, at this corner.
    pub overlay: Option<(u32, u32)>,
}

/// A run's options and input, before a mode is known.
#[derive(Clone, Copy)]
pub struct Asked<'a> {
    pub path: Path,
    pub options: &'a RunOptions,
    pub output: &'a std::path::Path,
    pub standard: Standard,
    pub design: &'a Design,
    /// What the input's first frame is like, if a buffer is to take its size.
    pub first_frame: Option<&'a Frame>,
}

impl Plan {
    pub fn new(
        path: Path,
        mut input: Option<&mut Input>,
        output: &std::path::Path,
        options: &RunOptions,
    ) -> Result<Self> {
        checks::refuse_unused(path, options)?;
        let standard = choose_standard(input.as_deref(), options.standard)?;
        let design = choose_design(path, input.as_deref(), output, options)?;
        checks::refuse_misfits(&design, input.as_deref(), output, options)?;
        let keeps_size = path == Path::Display && design.enlarger_width > 0;
        let first_frame = input
            .as_mut()
            .filter(|_| keeps_size)
            .map(|input| input.peek())
            .transpose()?
            .flatten();
        let asked = Asked {
            path,
            options,
            output,
            standard,
            design: &design,
            first_frame: first_frame.as_ref(),
        };
        let mut plan = match &options.design.edid {
            Some(file) => edid::choose(file, |mode| Self::in_mode(asked, mode))?,
            None => Self::in_mode(
                asked,
                options
                    .design
                    .mode
                    .unwrap_or(mixture::usual_mode(&design, standard)),
            )?,
        };
        if let Some((file, key)) = options
            .processing
            .graphics
            .as_ref()
            .zip(options.processing.key())
        {
            plan.add_graphics(file, key, options)?;
        }
        let mode = plan.display.and_then(|display| display.format.mode);
        if let Some(slow) = mode.filter(|mode| {
            design.sink.name == Sink::Dvi.part().name && mode.pixel_hz < VideoMode::MIN_DVI_HZ
        }) {
            tell(format_args!(
                "lartvio: warning: {slow} is below DVI's 25 MHz, so a real monitor would not lock"
            ));
        }
        Ok(plan)
    }

    /// The video lies in the middle of the screen, unless it has been placed.
    fn add_graphics(
        &mut self,
        file: &std::path::Path,
        key: [u8; 3],
        options: &RunOptions,
    ) -> Result<()> {
        let (Some(capture), Some(display)) = (&mut self.capture, self.display) else {
            return Ok(());
        };
        let Input::Still(picture) = crate::input::open(file, options.matrix)? else {
            return Err(Error::file(file, "--graphics takes a still picture"));
        };
        let (screen, video) = (display.format.size, capture.layout.size);
        let centred = |room: u32, length: u32| room.saturating_sub(length) / 4 * 2;
        let middle = (
            centred(screen.width, video.width),
            centred(screen.height, video.height),
        );
        capture.overlay.get_or_insert(middle);
        let picture = picture.fit(screen, display.buffer_aspect());
        if !picture.rgb().pixels().any(|pixel| pixel.0 == key) {
            let [r, g, b] = key;
            tell(format_args!(
                "lartvio: warning: no pixel of {} is exactly the key {r:02X}{g:02X}{b:02X}, so video may not show; save it as PNG, or give --key",
                file.display()
            ));
        }
        self.graphics = Some((picture, key));
        Ok(())
    }

    /// The parts that have modes get this one.
    fn in_mode(asked: Asked<'_>, mode: VideoMode) -> Result<Self> {
        let Asked {
            path,
            options,
            standard,
            ..
        } = asked;
        let mut design = asked.design.clone();
        // The enlarger is made narrower below, if the picture allows.
        design.enlarger_width *= 2;
        let bus_hz = options.bus_clock.unwrap_or(design.bus_hz());
        let mut device = Lartvio::open(DryBus {
            design: &design,
            clock_hz: bus_hz,
        })?;

        let screen = (path != Path::Capture && design.sink.takes_modes).then_some(mode);
        let capture = (path != Path::Display)
            .then(|| CapturePlan::new(&device, asked, mode, screen))
            .transpose()?;
        let display = (path != Path::Capture)
            .then(|| DisplayPlan::new(&mut device, asked, screen, capture.as_ref()))
            .transpose()?;
        if let Some((capture, display)) = capture.zip(display) {
            device.try_both_formats(capture.format, display.format)?;
        }
        drop(device);
        let captured = capture.map(|capture| (capture.layout.size, capture.video()));
        let shown = display.map(|display| (display.format.size, display.video()));
        let ((size, _), (_, mut video)) = captured
            .or(shown)
            .zip(shown.or(captured))
            .ok_or(Error::Usage("a run needs a source or a sink".into()))?;
        let written = display.map_or(size, |display| display.format.raster());
        video.bt709 = options.matrix != Matrix::Bt601
            && Matrix::BySize.is_bt709(written.width as usize, written.height as usize);
        if size.width <= asked.design.enlarger_width {
            design.enlarger_width = asked.design.enlarger_width;
        }
        let mut lights = options.processing.light.clone();
        lights.sort_by_key(|light| light.at);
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
            lights,
            graphics: None,
            sleep_at: options.sleep_at,
            recordings: Wanted::new(options)?,
        })
    }

    /// What the computer before the RGB source sends.
    pub fn source_mode(&self) -> Option<VideoMode> {
        self.capture.and_then(|capture| capture.format.mode)
    }

    /// The mode whose frames pace the run, unless the standard's do.
    pub fn pace(&self) -> Option<VideoMode> {
        self.display
            .map_or(self.source_mode(), |display| display.format.mode)
    }
}

impl CapturePlan {
    fn new(
        device: &DryDevice<'_>,
        asked: Asked<'_>,
        mode: VideoMode,
        screen: Option<VideoMode>,
    ) -> Result<Self> {
        let Asked {
            options,
            standard,
            design,
            ..
        } = asked;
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
        (format.edges, format.statistics) = (options.processing.edges(), options.processing.sums());
        (format.crop, format.size) = (options.crop, options.size);
        let native = Resolution::ALL
            .into_iter()
            .find(|r| options.crop.is_none() && options.size == Some(r.size()));
        format.sensor.resolution = options.sensor.or(native).unwrap_or_default();
        format.mode =
            mixture::takes_modes(design.source).then(|| options.source_mode.unwrap_or(mode));
        let interlaced = design
            .source_part()
            .is_some_and(|part| part.video.interlaced);
        if options.design.deinterlace == Some(Deinterlace::Bob) {
            if !interlaced {
                return Err(Error::Usage(format!(
                    "--deinterlace bob needs fields, and the source {} has none",
                    design.source.name()
                )));
            }
            // A field can be shown as soon as it has come.
            format.fields = Fields::Alternate;
        }
        let source_size = format.source_size(device.features().source);
        let source_aspect = format.mode.map_or((4, 3), VideoMode::aspect);
        let limit = screen.or(format.mode.map(|_| VideoMode::of(standard)));
        if let Some(limit) = limit.filter(|_| asked.path == Path::Loopback) {
            let window = format.crop.map_or(source_size, |crop| crop.size);
            let aspect = window_aspect(window, source_size, source_aspect);
            format.size = Some(display_plan::size_to_capture(
                options,
                limit,
                window,
                aspect,
                format.fields,
            ));
        }
        Ok(Self {
            format,
            layout: device.try_capture_format(format)?,
            source_size,
            source_aspect,
            rate: device.source_rate(format)?,
            source: design.source,
            interlaced,
            has_screen: screen.is_some(),
            sample_rate: options.sample_rate,
            socket: options.input_number,
            controls: options.controls(),
            loops: options.processing.loops(),
            logs_sums: options.processing.statistics.is_some(),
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

    fn window(&self) -> Size {
        self.format.crop.map_or(self.source_size, |crop| crop.size)
    }

    /// The true width to height of what is captured.
    pub fn aspect(&self) -> (u32, u32) {
        window_aspect(self.window(), self.source_size, self.source_aspect)
    }

    /// Its frames have two fields.
    pub fn is_woven(&self) -> bool {
        self.interlaced && self.layout.size.height > self.window().height.div_ceil(2)
    }

    fn video(&self) -> Video {
        let (frames, seconds) = self.rate;
        let size = self.layout.size;
        Video {
            rate: reduce(u64::from(frames * self.buffers_a_frame()), seconds.into()),
            interlaced: self.is_woven(),
            pixel_aspect: pixel_aspect(size, self.aspect()),
            bt709: false,
        }
    }
}

fn window_aspect(window: Size, whole: Size, (wide, high): (u32, u32)) -> (u32, u32) {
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

pub fn reduce(top: u64, bottom: u64) -> (u32, u32) {
    let (mut a, mut b) = (top, bottom);
    while b != 0 {
        (a, b) = (b, a % b);
    }
    ((top / a) as u32, (bottom / a) as u32)
}

pub fn choose_standard(input: Option<&Input>, asked: Option<Standard>) -> Result<Standard> {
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
fn choose_design(
    path: Path,
    input: Option<&Input>,
    output: &std::path::Path,
    options: &RunOptions,
) -> Result<Design> {
    let mut asked = options.design.clone();
    if matches!(input, Some(Input::S16(..))) && asked.design.is_none() {
        asked.source.get_or_insert(Source::Composite);
    }
    asked.add(options.scatter.map(|_| Extra::Pages));
    asked.add(Extra::for_format(options.format));
    asked.add(options.processing.extras());
    let needs_camera = options.processing.loops().is_some() || !options.processing.light.is_empty();
    if needs_camera && asked.design.is_none() {
        asked.source.get_or_insert(Source::Ov7660);
    }
    if options.source_mode.is_some() && asked.design.is_none() {
        asked.source.get_or_insert(Source::Rgb);
    }
    let recorded = mixture::recorded_sink(&extension(output));
    if let Some(sink) = recorded.filter(|_| path != Path::Capture) {
        asked.sink.get_or_insert(SinkChoice(Some(sink)));
    }
    let needs = Needs {
        source: path != Path::Display,
        sink: path != Path::Capture,
    };
    let design = mixture::choose(&asked, needs)?;
    // A television signal may turn out to be 240p, whose lines must be doubled.
    let is_television = design.source_part().is_some_and(|part| part.television);
    let can_enlarge = design.sink.takes_modes && !design.sink.can_wait;
    Ok(
        match path == Path::Loopback && is_television && can_enlarge {
            true => mixture::named(design.with_enlarger()),
            false => design,
        },
    )
}
