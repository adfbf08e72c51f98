//! From the options to a board and its formats.

use super::{Device, Path};
use crate::args::RunOptions;
use crate::input::{extension, Input};
use crate::output::Video;
use crate::{tell, Error, Result};
use lartvio_hdl::Design;
use lartvio_host::chips::{Controls, Input as Socket};
use lartvio_host::{Buffer, CaptureFormat, DisplayFormat, Fields, Layout, Size, Standard, Timing};
use lartvio_sim::Setup;

pub struct Plan {
    pub path: Path,
    pub design: Design,
    pub setup: Setup,
    pub capture: CaptureFormat,
    pub display: DisplayFormat,
    /// Known once the driver has accepted the formats.
    pub capture_layout: Option<Layout>,
    pub display_layout: Option<Layout>,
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
        let design = options.design.clone().unwrap_or_else(Design::lart);
        let mut setup = Setup::of(design.name, standard)?;
        setup.bus_hz = options.bus_clock.unwrap_or(setup.bus_hz);

        let mut capture = CaptureFormat::new(standard)
            .with_format(options.format)
            .with_fields(options.fields);
        (capture.crop, capture.size) = (options.crop, options.size);
        let mut display = DisplayFormat::new(standard).with_format(options.format);
        let for_output = if extension(output) == "656" {
            Timing::EmbeddedCodes
        } else {
            Timing::EncoderMaster
        };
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
        })
    }

    /// Gives the driver the formats, which it may refuse.
    pub fn configure(&mut self, device: &mut Device, options: &RunOptions) -> Result<()> {
        if self.path != Path::Display {
            let layout = device.set_capture_format(self.capture)?;
            self.capture_layout = Some(layout);
            if options.overlay.is_none() {
                self.display.size = layout.size;
            }
            device.bus_mut().camera().input = options.input_number;
            device.set_input(Socket::ALL[usize::from(options.input_number)])?;
            let RunOptions {
                brightness,
                contrast,
                saturation,
                hue,
                ..
            } = *options;
            device.set_controls(Controls {
                brightness,
                contrast,
                saturation,
                hue,
            })?;
        }
        if self.path != Path::Capture {
            self.display_layout = Some(device.set_display_format(self.display)?);
            options.pan.map_or(Ok(()), |(x, y)| device.pan(x, y))?;
            device.blank(options.blank);
        }
        Ok(())
    }

    pub fn request_buffer(&self, device: &mut Device, bytes: u32) -> Result<Buffer> {
        Ok(device.request_buffer(bytes)?)
    }

    /// The source's whole picture.
    pub fn source_size(&self) -> Size {
        Size::of(self.capture.standard)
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
        let by_field = self.path == Path::Capture && self.capture.fields == Fields::Alternate;
        Video {
            rate: reduce(
                u64::from(Standard::CLOCK_HZ) << u32::from(by_field),
                frame_clocks.into(),
            ),
            interlaced: size.height > window.height.div_ceil(2),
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
    match (input, asked) {
        (Some(Input::Bt656(file, Some(found))), Some(asked)) if *found != asked => {
            Err(Error::file(
                &file.path,
                format_args!(
                    "it holds {} video, not {asked}; use --standard {found}",
                    found.name().to_uppercase()
                ),
            ))
        }
        (Some(Input::Bt656(file, Some(found))), None) if *found != Standard::default() => {
            tell(format_args!(
                "lartvio: {} holds {} video; using --standard {found}",
                file.path.display(),
                found.name().to_uppercase()
            ));
            Ok(*found)
        }
        _ => Ok(asked.unwrap_or_default()),
    }
}

/// An option that would silently do nothing is a mistake.
fn refuse_unused(path: Path, o: &RunOptions) -> Result<()> {
    let controls = Controls {
        brightness: o.brightness,
        contrast: o.contrast,
        saturation: o.saturation,
        hue: o.hue,
    };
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
            controls != Controls::default(),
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
