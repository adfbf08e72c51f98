//! From the options to a board and its formats.

use super::{Device, Path};
use crate::args::RunOptions;
use crate::input::{extension, Input};
use crate::output::Video;
use crate::{tell, Error, Result};
use lartvio_hdl::{Design, Memory, Source};
use lartvio_host::chips::{Controls, Input as Socket, Resolution, SensorClock};
use lartvio_host::SourceKind;
use lartvio_host::{Buffer, CaptureFormat, DisplayFormat, Fields, Layout, Size, Standard, Timing};
use lartvio_sim::Fault;
use lartvio_sim::Setup;
use std::cell::RefCell;

pub struct Plan {
    pub path: Path,
    pub design: Design,
    pub setup: Setup,
    pub capture: CaptureFormat,
    pub display: DisplayFormat,
    /// Known once the driver has accepted the formats.
    pub capture_layout: Option<Layout>,
    pub display_layout: Option<Layout>,
    source: SourceKind,
    shuffle: Option<RefCell<fastrand::Rng>>,
}

impl Plan {
    pub fn new(
        path: Path,
        input: Option<&Input>,
        output: &std::path::Path,
        options: &RunOptions,
    ) -> Result<Self> {
        refuse_unused(path, options)?;
        let standard = choose_standard(input, options.standard)?;
        let design = choose_design(input, options)?;
        let mut setup = Setup::of(design.name, standard)?;
        setup.bus_hz = options.bus_clock.unwrap_or(setup.bus_hz);

        let mut capture = CaptureFormat::new(standard)
            .with_format(options.format)
            .with_fields(options.fields);
        (capture.crop, capture.size) = (options.crop, options.size);
        let native = Resolution::ALL
            .into_iter()
            .find(|r| options.crop.is_none() && options.size == Some(r.size()));
        capture.sensor.resolution = options.sensor.or(native).unwrap_or_default();
        let mut display = DisplayFormat::new(standard).with_format(options.format);
        let for_output = if extension(output) == "656" {
            Timing::EmbeddedCodes
        } else {
            Timing::EncoderMaster
        };
        display.when_dry = options.when_dry;
        display.timing = options.timing.unwrap_or(for_output);
        (display.border, display.virtual_size) = (options.border, options.virtual_size);
        if path == Path::Display {
            display.size = options.size.unwrap_or(display.size);
        }
        Ok(Self {
            path,
            design,
            setup,
            capture,
            display,
            capture_layout: None,
            display_layout: None,
            source: SourceKind::Saa7113,
            shuffle: options
                .scatter
                .map(|seed| fastrand::Rng::with_seed(seed).into()),
        })
    }

    /// Gives the driver the formats, which it may refuse.
    pub fn configure(&mut self, device: &mut Device, options: &RunOptions) -> Result<()> {
        self.source = device.features().source;
        if self.path != Path::Display {
            let layout = device.set_capture_format(self.capture)?;
            self.capture_layout = Some(layout);
            if options.overlay.is_none() {
                self.display.size = layout.size;
            }
            if let (Some(camera), 1..) = (device.bus_mut().source.camera(), options.input_number) {
                camera.input = options.input_number;
                device.set_input(Socket::ALL[usize::from(options.input_number)])?;
            }
            if controls(options) != Controls::default() {
                device.set_controls(controls(options))?;
            }
        }
        if self.path != Path::Capture {
            self.display_layout = Some(device.set_display_format(self.display)?);
            options.pan.map_or(Ok(()), |(x, y)| device.pan(x, y))?;
            device.blank(options.blank);
        }
        Ok(())
    }

    pub fn request_buffer(&self, device: &mut Device, bytes: u32) -> Result<Buffer> {
        Ok(match &self.shuffle {
            Some(random) => {
                device.request_scattered(bytes, |free| random.borrow_mut().usize(..free))?
            }
            None => device.request_buffer(bytes)?,
        })
    }

    /// The source's whole picture.
    pub fn source_size(&self) -> Size {
        self.capture.source_size(self.source)
    }

    /// The proportions on a 4:3 screen of a display buffer of this size.
    pub fn aspect_on_screen(&self, buffer: Size) -> f64 {
        let (raster, shown) = (
            Size::of(self.display.standard),
            self.display.size_on_screen(),
        );
        let share = |buffer: u32, picture: u32, shown: u32, raster: u32| {
            f64::from(buffer * shown) / f64::from(picture * raster)
        };
        4.0 * share(
            buffer.width,
            self.display.size.width,
            shown.width,
            raster.width,
        ) / (3.0
            * share(
                buffer.height,
                self.display.size.height,
                shown.height,
                raster.height,
            ))
    }

    /// What the output is, as video.
    pub fn video(&self) -> Video {
        let raster = self.capture.standard.raster();
        let frame_clocks = raster.line_clocks * raster.frame_lines;
        let screen = Size::of(self.display.standard);
        // The frame is `size`, and shows `window` of a 4:3 picture of `whole`.
        let (size, window, whole) = match self.capture_layout.filter(|_| self.path == Path::Capture)
        {
            Some(layout) => (
                layout.size,
                self.capture
                    .crop
                    .map_or(self.source_size(), |crop| crop.size),
                self.source_size(),
            ),
            None => (screen, screen, screen),
        };
        let from_sensor = self.path == Path::Capture && self.source == SourceKind::Ov7660;
        let by_field = self.path == Path::Capture && self.capture.fields == Fields::Alternate;
        Video {
            rate: if from_sensor {
                match SensorClock::for_bus(self.setup.bus_hz) {
                    clock if clock.hz < 30 * clock.frame_clocks => {
                        reduce(clock.hz.into(), clock.frame_clocks.into())
                    }
                    _ => (30, 1),
                }
            } else {
                reduce(
                    u64::from(Standard::CLOCK_HZ) << u32::from(by_field),
                    frame_clocks.into(),
                )
            },
            interlaced: !from_sensor && size.height > window.height.div_ceil(2),
            pixel_aspect: reduce(
                4 * u64::from(whole.height * window.width * size.height),
                3 * u64::from(whole.width * window.height * size.width),
            ),
        }
    }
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
        Some(Input::S16(file, signal)) => signal.standard.map(|found| (file, found)),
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

fn controls(options: &RunOptions) -> Controls {
    let RunOptions {
        brightness,
        contrast,
        saturation,
        hue,
        ..
    } = *options;
    Controls {
        brightness,
        contrast,
        saturation,
        hue,
    }
}

fn choose_design(input: Option<&Input>, options: &RunOptions) -> Result<Design> {
    let analogue_file = matches!(input, Some(Input::S16(..)));
    let source = options
        .source
        .or(options.design.as_ref().map(|d| d.source))
        .unwrap_or(if analogue_file {
            Source::Composite
        } else {
            Source::Saa7113
        });
    let design = match options
        .design
        .clone()
        .unwrap_or_else(|| Design::with_source(source))
    {
        design if design.name == "lart" && options.scatter.is_some() => Design::lart_paged(),
        design => design,
    };
    let (name, analogue) = (
        design.name,
        matches!(source, Source::Videc | Source::Composite),
    );
    let fits = |fault: Fault| match fault {
        Fault::FlipXy(_) => source == Source::Saa7113,
        Fault::DropSync => analogue,
        Fault::RepeatField | Fault::OtherStandard(_) => source != Source::Ov7660,
        Fault::SlaveError | Fault::DecodeError => design.memory == Memory::Axi,
        _ => true,
    };
    let refusals = [
        (
            design.source != source,
            format!("the design {name} does not have that source; leave --design out"),
        ),
        (
            options.scatter.is_some() && !design.page_tables,
            format!("the design {name} has no page tables, which --scatter needs"),
        ),
        (
            analogue_file && !analogue,
            "an .s16 file needs --source videc or composite".into(),
        ),
        (
            matches!(input, Some(Input::Bt656(..))) && source != Source::Saa7113,
            "a .656 file needs --source saa7113".into(),
        ),
        (
            options.sample_rate.is_some() && !analogue_file,
            "--sample-rate is only for an .s16 file".into(),
        ),
        (
            options.sensor.is_some() && source != Source::Ov7660,
            "--sensor is only for --source ov7660".into(),
        ),
        (
            options.input_number != 0 && source != Source::Saa7113,
            "--input is only for --source saa7113".into(),
        ),
        (
            options.chart.is_some() && design.memory != Memory::Lart,
            "--chart draws LART's bus; for AXI use --wave".into(),
        ),
        (
            !options.fault.iter().all(|timed| fits(timed.fault)),
            format!("that kind of fault cannot happen to the design {name}"),
        ),
    ];
    match refusals.into_iter().find(|(applies, _)| *applies) {
        Some((_, why)) => Err(Error::Usage(why)),
        None => Ok(design),
    }
}

/// An option that would silently do nothing is a mistake.
fn refuse_unused(path: Path, o: &RunOptions) -> Result<()> {
    let (captures, shows) = (path != Path::Display, path != Path::Capture);
    let rules = [
        ("--crop", o.crop.is_some(), captures, "capture and loopback"),
        (
            "--input",
            o.input_number != 0,
            captures,
            "capture and loopback",
        ),
        (
            "a picture control",
            controls(o) != Controls::default(),
            captures,
            "capture and loopback",
        ),
        (
            "--fields",
            o.fields != Fields::Woven,
            path == Path::Capture,
            "capture",
        ),
        (
            "--border",
            o.border != lartvio_host::Colour::BLACK,
            shows,
            "display and loopback",
        ),
        (
            "--timing",
            o.timing.is_some(),
            shows,
            "display and loopback",
        ),
        ("--blank", o.blank, shows, "display and loopback"),
        (
            "--virtual",
            o.virtual_size.is_some(),
            path == Path::Display,
            "display",
        ),
        ("--pan", o.pan.is_some(), path == Path::Display, "display"),
        ("--repeat", o.repeat != 1, path == Path::Display, "display"),
        (
            "--when-dry",
            o.when_dry != lartvio_host::WhenDry::KeepLast,
            path == Path::Display,
            "display",
        ),
        (
            "--overlay",
            o.overlay.is_some(),
            path == Path::Loopback,
            "loopback",
        ),
    ];
    match rules.iter().find(|(_, given, used, _)| *given && !used) {
        Some((option, .., commands)) => {
            Err(Error::Usage(format!("{option} is only for {commands}")))
        }
        None => Ok(()),
    }
}
