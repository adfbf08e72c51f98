//! The one way from options to a design and its modes. Every command takes it, so all agree.

use crate::args::{DesignOptions, PictureOptions};
use crate::converter::{self, Found};
use crate::dry_bus::DryBus;
use crate::input::EdidFile;
use crate::mixture::{self, has_screen, takes_modes, Needs, ENLARGERS};
use crate::{edid, Error, Result};
use lartvio_hdl::{Converter, Design, Memory, Source};
use lartvio_host::{edid::Edid, MonitorSupport};
use lartvio_host::{
    CaptureFormat, DisplayFormat, Enlarge, Format, Lartvio, Size, Standard, VideoMode,
};
use lartvio_regmap::limit::{CAMERA_RATE, PIXEL_CLOCK_STEP_HZ, USUAL_PIXEL_HZ};
use lartvio_regmap::{LART_FAST_HZ, LART_MIN_HZ};

type Verdict = std::result::Result<(), lartvio_host::Error>;

#[derive(Clone)]
pub struct Choice {
    pub design: Design,
    /// The screen's and the source's, where they take one.
    pub mode: VideoMode,
    pub source_mode: VideoMode,
    /// What an EDID says that the screen stretches its mode to.
    pub screen_aspect: Option<(u32, u32)>,
    /// That EDID.
    pub edid: Option<Vec<u8>>,
    pub bus_hz: u32,
    /// What the user has said of the buffers.
    pub format: Option<Format>,
    pub size: Option<Size>,
    /// How pictures are enlarged, as far as the design can.
    pub enlarge: Enlarge,
    pub paged: bool,
    standard: Standard,
}

impl Choice {
    /// With nothing said but the design.
    pub fn of(design: &Design) -> Self {
        Self::in_mode(
            design.clone(),
            &DesignOptions::default(),
            Standard::Pal,
            None,
        )
    }

    fn in_mode(
        mut design: Design,
        options: &DesignOptions,
        standard: Standard,
        mode: Option<VideoMode>,
    ) -> Self {
        let mode = mode.unwrap_or(mixture::usual_mode(&design, standard));
        let source_mode = options.source_mode.unwrap_or(mode);
        let enlarge = match design.upscaler_width {
            0 => Enlarge::None,
            _ => options.enlarge.unwrap_or(Enlarge::Fit),
        };
        let picture = options.size.or(options.source_mode.map(Size::of_mode));
        let [(_, narrow), (_, wide)] = ENLARGERS;
        let grows = |size: Size| {
            size.width > narrow && size.width < mode.width() && size.height < mode.height()
        };
        if enlarge != Enlarge::None && picture.is_some_and(grows) {
            design.upscaler_width = wide;
        }
        let needed = |mode: VideoMode, has_fast_modes: bool| {
            let hz = mode.pixel_hz.next_multiple_of(PIXEL_CLOCK_STEP_HZ);
            (has_fast_modes && hz > USUAL_PIXEL_HZ).then_some(hz)
        };
        let source = needed(
            source_mode,
            design.source.is_some_and(|part| part.has_fast_modes),
        );
        let sink = needed(mode, design.sink.is_some_and(|part| part.has_fast_modes));
        (design.max_source_hz, design.max_sink_hz) =
            (design.max_source_hz.or(source), design.max_sink_hz.or(sink));
        Self {
            bus_hz: options.bus_clock.unwrap_or(design.bus_hz()),
            design,
            mode,
            source_mode,
            screen_aspect: None,
            edid: None,
            format: options.format,
            size: options.size,
            enlarge,
            paged: options.paged,
            standard,
        }
    }

    /// Or why the parts, the mode and the bus do not go together.
    pub fn new(options: &DesignOptions, needs: Needs, standard: Standard) -> Result<Self> {
        if options.is_converter() {
            return Err(Error::Usage("without memory there is nothing to capture to or to display from; use loopback, or another --memory".into()));
        }
        let design = mixture::choose(options, needs)?;
        // Standard definition may be all that a fast mode is to show. An EDID's choice counts on that only for a television source.
        let may_be_small = !options.has_console
            && (options.edid.is_none()
                || (needs.source && design.source.is_some_and(|part| part.television)));
        let may_widen =
            options.has_console && options.design.is_none() && options.axi_width.is_none();
        let attempt = |mode: Option<VideoMode>, both_ways: bool| {
            let on = |memory: Memory, axi_width: u32| {
                let mut design = design.clone();
                (design.memory, design.axi_width) = (memory, axi_width);
                let mut choice = Self::in_mode(design, options, standard, mode);
                choice.design = mixture::named(choice.design);
                choice
            };
            // A run finds out about its source by itself, since it may crop or scale.
            let sides = [!needs.source && !needs.sink, needs.sink || !needs.source];
            let mut choice = on(design.memory, design.axi_width);
            if may_widen || (options.may_choose_memory() && choice.outruns_lart()) {
                let feeds = |choice: &Self| {
                    choice
                        .feeds([sides[0] || needs.source, sides[1]], false)
                        .is_ok()
                };
                let found = [32, 64, 128]
                    .into_iter()
                    .map(|bits| on(Memory::Axi, bits))
                    .find(feeds);
                choice = found.unwrap_or_else(|| on(Memory::Axi, 32));
            }
            let verdict = choice.feeds(sides, both_ways).or_else(|cause| {
                let is_enlarged = may_be_small
                    && choice.design.has_fast_display()
                    && choice.enlarge != Enlarge::None;
                let small = Self {
                    size: choice.size.or(Some(Size::of(standard))),
                    ..choice.clone()
                };
                small
                    .feeds(sides, both_ways)
                    .ok()
                    .filter(|()| is_enlarged)
                    .ok_or(cause)
            });
            verdict
                .map_err(|cause| choice.explain(cause))
                .map(|()| choice)
        };
        match &options.edid {
            Some(path) => {
                let file = EdidFile::open(path)?;
                let rate = source_millihertz(&design, options, standard).filter(|_| needs.source);
                let choice = edid::choose(path, file.edid(), rate, |mode, both_ways| {
                    attempt(Some(mode), both_ways)
                })?;
                Ok(Self {
                    screen_aspect: file.edid().screen_aspect(choice.mode),
                    edid: Some(file.edid().bytes().to_vec()),
                    ..choice
                })
            }
            None => attempt(options.mode, false),
        }
    }

    /// For `--memory none`.
    pub fn of_converter(
        options: &DesignOptions,
        picture: &PictureOptions,
        found: Found,
    ) -> Result<Self> {
        let (design, edid) = converter::design(options, picture, found)?;
        let Converter {
            capture, display, ..
        } = design.converter;
        Ok(Self {
            edid,
            ..Self::in_mode(design, options, capture.standard, display.mode)
        })
    }

    /// What the monitor takes beyond DVI. Without an EDID it is a television.
    pub fn monitor(&self) -> MonitorSupport {
        let edid = self
            .edid
            .as_deref()
            .and_then(|bytes| Edid::parse(bytes).ok());
        edid.map_or(MonitorSupport::TV, Edid::support)
    }

    pub fn open(&self) -> std::result::Result<Lartvio<DryBus<'_>>, lartvio_host::Error> {
        Lartvio::open(DryBus {
            design: &self.design,
            clock_hz: self.bus_hz,
        })
    }

    fn outruns_lart(&self) -> bool {
        let on_lart = Self {
            bus_hz: self.bus_hz.clamp(LART_MIN_HZ, LART_FAST_HZ),
            ..self.clone()
        };
        on_lart.feeds([true; 2], true).is_err_and(is_about_load)
    }

    /// Whether the bus feeds the source's mode and the screen's, as far as `sides` say, each alone and perhaps both at once.
    fn feeds(&self, [source, screen]: [bool; 2], both_ways: bool) -> Verdict {
        let (device, design) = (self.open()?, &self.design);
        let format = self.format.unwrap_or(Format::Rgb24);
        let mut capture = CaptureFormat::new(self.standard).with_format(format);
        capture.mode = takes_modes(design.source_kind()).then_some(self.source_mode);
        capture.size = self.size;
        let mut display = DisplayFormat::of_mode(self.mode);
        display.format = if format.can_be_shown() {
            format
        } else {
            Format::Rgb24
        };
        if let Some(size) = self.size.filter(|size| *size != display.size) {
            (display.size, display.enlarge) = (size, self.enlarge);
        }
        (capture.paged, display.paged) = (self.paged, self.paged);
        let shows = screen && has_screen(design);
        let verdicts = [
            (source && capture.mode.is_some())
                .then(|| device.try_capture_format(capture).map(drop)),
            shows.then(|| device.try_display_format(display).map(drop)),
            (shows && both_ways).then(|| device.try_both_formats(capture, display)),
        ];
        // What else is wrong with a size or a format is for the command that uses it to say.
        let counts = |cause: &lartvio_host::Error| {
            is_about_load(*cause) || matches!(cause, lartvio_host::Error::Mode { .. })
        };
        verdicts
            .into_iter()
            .flatten()
            .filter_map(Verdict::err)
            .find(counts)
            .map_or(Ok(()), Err)
    }

    /// With the cure that only the command has.
    pub fn explain(&self, cause: lartvio_host::Error) -> Error {
        let design = &self.design;
        match cause {
            lartvio_host::Error::Mode { mode, .. }
                if design.max_sink_hz.is_some_and(|hz| hz < mode.pixel_hz) =>
            {
                Error::Usage(format!(
                    "{cause}; choose a slower mode, or raise --max-pixel-clock"
                ))
            }
            lartvio_host::Error::Mode { mode, .. }
                if mode.pixel_hz > USUAL_PIXEL_HZ && !design.has_fast_display() =>
            {
                Error::Usage(format!(
                    "{cause}; above 75 MHz, use the dvi, hdmi or rgb sink, or the rgb source"
                ))
            }
            _ if !is_about_load(cause) || design.axi_width == 128 => cause.into(),
            _ if design.memory == Memory::Lart => {
                Error::Usage(format!("{cause}; or use --memory axi"))
            }
            _ => Error::Usage(format!(
                "{cause}; or try --axi-width {}",
                2 * design.axi_width
            )),
        }
    }

    /// For `emit` and `synth`. The design's clocks are those that its constraints are to ask for.
    pub fn to_build(options: &DesignOptions, picture: &PictureOptions) -> Result<Self> {
        if options.is_converter() {
            return Self::of_converter(options, picture, Found::default());
        } else if let Some((name, _)) = picture.words().first() {
            return Err(Error::Usage(format!("--{name} is built in only with --memory none; otherwise the driver sets it, so leave it out")));
        }
        let mut choice = Self::new(options, Needs::default(), Standard::Pal)?;
        let design = &mut choice.design;
        if let Some(format) = options
            .format
            .filter(|format| !design.formats.contains(format))
        {
            return Err(lartvio_host::Error::Format(format).into());
        }
        design.bus_clock_hz = options.bus_clock;
        let has_mode = options.mode.is_some() || options.edid.is_some();
        if let Some(sink) = design
            .sink
            .as_mut()
            .filter(|sink| sink.programmable_timing && has_mode)
        {
            sink.video.clock_hz = choice.mode.pixel_hz;
        }
        Ok(choice)
    }
}

/// Its fields or frames in 1,000 seconds, unless it takes the screen's mode.
fn source_millihertz(design: &Design, options: &DesignOptions, standard: Standard) -> Option<u32> {
    match design.source_kind() {
        Source::Ov7660 | Source::Ov7670 => Some(1_000 * CAMERA_RATE),
        source if takes_modes(source) => options.source_mode.map(|mode| mode.millihertz() as u32),
        _ => Some(VideoMode::of(standard).millihertz() as u32),
    }
}

fn is_about_load(cause: lartvio_host::Error) -> bool {
    use lartvio_host::Error::{Bandwidth, FifoDepth};
    matches!(cause, Bandwidth { .. } | FifoDepth { .. })
}
