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
use lartvio_hdl::{Design, Memory, Sink, Source};
use lartvio_host::Format;
use lartvio_host::{ColourMatrix, Deinterlace, Enlarge, Size, Standard, VideoMode};
use lartvio_sim::Time;

/// A run that the driver has accepted.
pub struct Plan {
    pub design: Design,
    pub standard: Standard,
    pub bus_hz: u32,
    /// The monitor's, if the user has given it.
    pub edid: Option<Vec<u8>>,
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
        let mut parts = design_options(path, input, output, options);
        let attempt = |parts: &DesignOptions| {
            let choice = Choice::new(parts, path.needs(), standard)?;
            Self::for_choice(path, input, output, options, (&choice, standard))
        };
        let is_free = parts.may_choose_memory();
        attempt(&parts).or_else(|error| {
            match is_free && parts.deinterlace == Some(Deinterlace::Adaptive) {
                true => {
                    parts.memory = Some(Memory::Axi);
                    attempt(&parts)
                }
                false => Err(error),
            }
        })
    }

    fn for_choice(
        path: Path,
        input: Option<&Input>,
        output: &std::path::Path,
        options: &RunOptions,
        (choice, standard): (&Choice, Standard),
    ) -> Result<Self> {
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
            choice,
            format: Format::Rgb24,
            deinterlace: Deinterlace::Weave,
            shrinks: false,
            is_recording: matches!(input, Some(Input::Bt656(..) | Input::S16(..))),
            is_still: matches!(input, None | Some(Input::Still(_))),
            enlarge: if options.overlays() {
                Enlarge::None
            } else {
                choice.enlarge
            },
            matrix: options.matrix.0.filter(|_| !is_only_the_files),
            look: input.and_then(Input::look),
        };
        let mut plan = Self::with_best_fields(asked)?;
        if let Some((file, key)) = options
            .processing
            .graphics
            .as_ref()
            .zip(options.processing.key())
        {
            plan.add_graphics(file, key)?;
        }
        if let Some(display) = plan.display {
            checks::warn_of_signal(choice, &display.format, options);
        }
        let is_tight = |display: &DisplayPlan| {
            display.format.scanlines > 0 && !display.has_room_for_scanlines()
        };
        if plan.display.as_ref().is_some_and(is_tight) {
            tell(format_args!(
                "lartvio: warning: scanlines need the picture at twice its height, so this one has none; choose a larger --mode"
            ));
        }
        Ok(plan)
    }

    /// Takes the first way to show fields that the design and the bus can carry.
    fn with_best_fields(asked: Asked<'_>) -> Result<Self> {
        let ways = ways_to_deinterlace(asked);
        let attempts = ways
            .iter()
            .flat_map(|way| [(*way, true), (*way, false)])
            .map(|(deinterlace, shrinks)| {
                let usual = usual_format(asked.path, asked.output, asked.choice, deinterlace);
                Self::of(Asked {
                    format: asked.choice.format.unwrap_or(usual),
                    deinterlace,
                    shrinks,
                    ..asked
                })
            });
        let mut outcome = Err(Error::Usage("there is no way to show this".into()));
        for attempt in attempts {
            outcome = attempt;
            if outcome.is_ok() {
                break;
            }
        }
        outcome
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
        // The upscaler is made narrower below, if the picture allows, and the area filter left out if nothing is scaled.
        let mut widest = choice.clone();
        widest.design.area_filter |= options.design.may_add_area();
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
        let (mut design, narrow) = (choice.design.clone(), choice.open()?);
        if display.is_some_and(|display| narrow.try_display_format(display.format).is_err()) {
            design.upscaler_width = widest.design.upscaler_width;
        }
        if capture.is_some_and(|capture| capture.scales()) {
            design.area_filter = widest.design.area_filter;
        }
        let mut lights = options.processing.light.clone();
        lights.sort_by_key(|light| light.at);
        Ok(Self {
            design: mixture::named(design),
            standard,
            bus_hz: choice.bus_hz,
            edid: choice.edid.clone(),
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

/// What the user has asked for, or else the best first.
fn ways_to_deinterlace(asked: Asked<'_>) -> Vec<Deinterlace> {
    use Deinterlace::{Adaptive, Bob, Weave};
    let (design, said) = (
        &asked.choice.design,
        asked.look.and_then(|look| look.is_interlaced),
    );
    let source_mode =
        mixture::takes_modes(design.source_kind()).then_some(asked.choice.source_mode);
    let has_fields = design.source.is_some_and(|part| part.video.interlaced)
        || source_mode.is_some_and(|mode| mode.interlaced);
    let is_interlaced = match asked.path {
        Path::Loopback => {
            has_fields && said != Some(false) && !asked.is_still && !asked.options.overlays()
        }
        Path::Display => said == Some(true),
        Path::Capture => false,
    };
    let whole = source_mode.map_or(Size::of(asked.standard), Size::of_mode);
    let window = asked.options.picture.crop.map_or(whole, |crop| crop.size);
    let is_one_field =
        |size: Size| asked.path == Path::Loopback && size.height <= window.height / 2;
    match asked.options.design.deinterlace {
        Some(way) => vec![way],
        None if !is_interlaced || design.upscaler_width == 0 => vec![Weave],
        // Each field is then a whole picture of that size.
        None if asked.choice.size.is_some_and(is_one_field) => match asked.enlarge {
            Enlarge::None => vec![Weave],
            _ => vec![Bob, Weave],
        },
        None => vec![Adaptive, Bob, Weave],
    }
}

/// With the parts that the input and the run's own options need.
pub fn design_options(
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
    let recorded = options
        .has_sound()
        .then_some(Sink::Hdmi)
        .or(mixture::recorded_sink(&extension(output)));
    let has_screen = asked.design.as_ref().is_some_and(mixture::has_screen);
    if let Some(sink) = recorded.filter(|_| path != Path::Capture && !has_screen) {
        asked.sink.get_or_insert(SinkChoice(Some(sink)));
    }
    asked
}
