//! The options, resolved once. Nothing after this reads them.

use super::capture_plan::usual_format;
pub use super::capture_plan::{pixel_aspect, Asked, CapturePlan, DryDevice};
use super::display_plan::DisplayPlan;
use super::recording::Wanted;
use super::{checks, choose_standard, Path};
use crate::args::{DesignOptions, RunOptions};
use crate::choice::Choice;
use crate::extras::Extra;
use crate::frame::Frame;
use crate::input::{extension, Hints, Input};
use crate::mixture;
use crate::output::Video;
use crate::processing::Light;
use crate::values::{SinkChoice, TimedFault};
use crate::{tell, Error, Result};
use lartvio_hdl::{Design, Sink, Source};
use lartvio_host::Format;
use lartvio_host::{ColourMatrix, Enlarge, Size, Standard, VideoMode};
use lartvio_sim::Time;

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

impl Plan {
    pub fn new(
        path: Path,
        input: Option<&Input>,
        output: &std::path::Path,
        options: &RunOptions,
    ) -> Result<Self> {
        let standard = choose_standard(input, options.standard())?;
        let choice = Choice::new(
            &design_options(path, input, output, options),
            path.needs(),
            standard,
        )?;
        let design = &choice.design;
        checks::refuse_misfits(design, input, output, options)?;
        let features = choice.open()?.features();
        let has_bt709 = (path == Path::Display || features.capture_side.bt709)
            && (path == Path::Capture || features.display_side.bt709);
        // A video in BT.709 may still be shown to a side that has none, and is converted on its way there.
        let is_only_the_files = !has_bt709 && matches!(input, Some(Input::Video(_)));
        let asked = Asked {
            path,
            options,
            output,
            standard,
            choice: &choice,
            format: choice.format.unwrap_or(usual_format(path, output, &choice)),
            enlarge: if options.overlays() {
                Enlarge::None
            } else {
                choice.enlarge
            },
            matrix: options.matrix.0.filter(|_| !is_only_the_files),
            look: input.and_then(Input::look),
        };
        let mut plan = Self::of(asked)?;
        if let Some((file, key)) = options
            .processing
            .graphics
            .as_ref()
            .zip(options.processing.key())
        {
            plan.add_graphics(file, key)?;
        }
        let mode = plan.display.and_then(|display| display.format.mode);
        if let Some(slow) = mode.filter(|mode| {
            design.sink_kind() == Some(Sink::Dvi) && mode.pixel_hz < VideoMode::MIN_DVI_HZ
        }) {
            tell(format_args!(
                "lartvio: warning: {slow} is below DVI's 25 MHz, so a real monitor would not lock"
            ));
        }
        Ok(plan)
    }

    /// The video lies in the middle of the screen, unless it has been placed.
    fn add_graphics(&mut self, file: &std::path::Path, key: [u8; 3]) -> Result<()> {
        let (Some(capture), Some(display)) = (&mut self.capture, self.display) else {
            return Ok(());
        };
        let Input::Still(picture) = crate::input::open(file, Hints::default())? else {
            return Err(Error::file(
                file,
                "--graphics takes a still picture; save one frame as PNG",
            ));
        };
        let (screen, video) = (display.format.size, capture.layout.size);
        let centred = |room: u32, length: u32| room.saturating_sub(length) / 4 * 2;
        let middle = (
            centred(screen.width, video.width),
            centred(screen.height, video.height),
        );
        capture.overlay.get_or_insert(middle);
        let picture = picture.fit_around_key(
            screen,
            display.buffer_aspect(),
            key,
            self.format.is_paired(),
        );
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

    fn of(asked: Asked<'_>) -> Result<Self> {
        let Asked {
            path,
            options,
            standard,
            choice,
            ..
        } = asked;
        // The upscaler is made narrower below, if the picture allows.
        let mut widest = choice.clone();
        let [_, (_, wide)] = mixture::ENLARGERS;
        widest.design.upscaler_width = if choice.design.upscaler_width > 0 {
            wide
        } else {
            0
        };
        let mut device = widest.open()?;

        let screen = (path != Path::Capture
            && choice
                .design
                .sink
                .is_some_and(|sink| sink.programmable_timing))
        .then_some(choice.mode);
        let explain = |cause: lartvio_host::Error| choice.explain(cause);
        let capture = (path != Path::Display)
            .then(|| CapturePlan::new(&device, asked, screen))
            .transpose()?;
        let display = (path != Path::Capture)
            .then(|| DisplayPlan::new(&mut device, asked, screen, capture.as_ref()))
            .transpose()
            .map_err(explain)?;
        if let Some((capture, display)) = capture.zip(display) {
            device
                .try_both_formats(capture.format, display.format)
                .map_err(explain)?;
        }
        drop(device);
        let captured = capture.map(|capture| (capture.layout.size, capture.video()));
        let shown = display.map(|display| (display.format.size, display.video()));
        let ((size, _), (_, mut video)) = captured
            .or(shown)
            .zip(shown.or(captured))
            .ok_or(Error::Usage("a run needs a source or a sink".into()))?;
        let written = display.map_or(size, |display| display.format.raster());
        video.matrix = asked
            .matrix
            .unwrap_or(ColourMatrix::for_size(written.width, written.height));
        let is_too_wide = |display: DisplayPlan| {
            display.enlarges() && display.format.size.width > choice.design.upscaler_width
        };
        let design = match display.is_some_and(is_too_wide) {
            true => mixture::named(widest.design),
            false => choice.design.clone(),
        };
        let mut lights = options.processing.light.clone();
        lights.sort_by_key(|light| light.at);
        Ok(Self {
            design,
            standard,
            bus_hz: choice.bus_hz,
            format: asked.format,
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

    /// The input's frames that are taken in a second.
    pub fn input_rate(&self) -> f64 {
        let shown = |display: DisplayPlan| {
            1.0 / display.frame_time().as_secs_f64() / f64::from(display.frames_a_buffer())
        };
        let captured = self
            .capture
            .map(|capture| f64::from(capture.rate.0) / f64::from(capture.rate.1));
        captured.or(self.display.map(shown)).unwrap_or(1.0)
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

/// With the parts that the input and the run's own options need.
fn design_options(
    path: Path,
    input: Option<&Input>,
    output: &std::path::Path,
    options: &RunOptions,
) -> DesignOptions {
    let mut asked = options.design.clone();
    if matches!(input, Some(Input::S16(..))) && asked.design.is_none() {
        asked.source.get_or_insert(Source::Composite);
    }
    asked.paged = options.scatter.is_some();
    asked.add(options.scatter.map(|_| Extra::Pages));
    asked.add(options.processing.extras());
    let needs_camera = options.processing.loops().is_some() || !options.processing.light.is_empty();
    if needs_camera && asked.design.is_none() {
        asked.source.get_or_insert(Source::Ov7660);
    }
    let recorded = mixture::recorded_sink(&extension(output));
    let has_screen = asked.design.as_ref().is_some_and(mixture::has_screen);
    if let Some(sink) = recorded.filter(|_| path != Path::Capture && !has_screen) {
        asked.sink.get_or_insert(SinkChoice(Some(sink)));
    }
    asked
}
