//! From the options to a design without memory.

use crate::args::{DesignOptions, PictureOptions};
use crate::input::EdidFile;
use crate::mixture::{self, Needs};
use crate::{edid, screens, Error, Result};
use lartvio_hdl::{Converter, Design, Source};
use lartvio_host::chips::{Controls, Input};
use lartvio_host::{Colour, Deinterlace, Enlarge, PanelWaits, Standard, VideoMode};

/// What a file adds to the options.
#[derive(Clone, Copy, Default)]
pub struct Found {
    pub standard: Option<Standard>,
    pub aspect: Option<(u32, u32)>,
}

fn refuse_unused(options: &DesignOptions, picture: &PictureOptions, design: &Design) -> Result<()> {
    let (source, sink) = (design.source_kind(), design.sink_name());
    let has_controls = source.kind().is_decoder() || source == Source::CompositeColour;
    let rules = [
        (options.format.is_some(), "--format is that of memory; leave it out"),
        (options.deinterlace.is_some_and(|how| how != Deinterlace::Bob), "without memory there is no other field to weave with, so fields are bobbed; leave out --deinterlace, or give another --memory"),
        (options.with.iter().any(|extra| extra.name() != "four-taps"), "without memory, the blocks follow from the picture options; leave out --with"),
        (picture.controls() != Controls::default() && !has_controls, "--brightness, --contrast, --saturation and --hue need a decoder or --source composite-colour"),
        (picture.backlight.is_some() && !["rgb", "lvds"].contains(&sink), "--backlight is only for --sink rgb or lvds"),
    ];
    let own = rules
        .into_iter()
        .find_map(|(applies, why)| applies.then_some(why));
    own.or(picture.misfit(source.kind(), sink))
        .map_or(Ok(()), |why| Err(Error::Usage(why.into())))
}

/// With its settings, which are known to work; and the monitor's EDID, if there is one.
pub fn design(
    options: &DesignOptions,
    picture: &PictureOptions,
    found: Found,
) -> Result<(Design, Option<Vec<u8>>)> {
    let parts = mixture::choose(
        options,
        Needs {
            source: true,
            sink: true,
        },
    )?;
    refuse_unused(options, picture, &parts)?;
    let (source, television) = (parts.source_kind(), picture.television.unwrap_or_default());
    let standard = found.standard.unwrap_or(television.standard);
    let mut settings = Converter::new(standard, None);
    let Converter {
        capture,
        display,
        decoder,
        ..
    } = &mut settings;
    capture.mode = (source == Source::Rgb).then(|| {
        options
            .source_mode
            .or(options.mode)
            .unwrap_or(VideoMode::of(standard))
    });
    (capture.crop, capture.size) = (picture.crop, options.size);
    (capture.sampling, capture.sensor.resolution) = (
        picture.sampling(source.kind(), standard),
        picture.sensor.unwrap_or_default(),
    );
    (decoder.input, decoder.colour, decoder.controls) = (
        Input::ALL[usize::from(picture.input_number)],
        television.colour,
        picture.controls(),
    );
    display.aspect = picture.aspect.0.or(found.aspect);
    let [r, g, b] = picture.border;
    (display.border, display.border_rgb) = (Colour::from_rgb(r, g, b), Some(picture.border));
    (display.enlarge, display.filter, display.scanlines) = (
        options.enlarge.unwrap_or(Enlarge::Fit),
        options.filter,
        options.scanlines,
    );
    (display.range, display.panel) = (picture.range, screens::panel(&picture.panel));
    display.panel.waits = PanelWaits::USUAL;
    settings.backlight = picture.backlight.unwrap_or(settings.backlight);

    let attempt = |settings: Converter| {
        let sink = parts
            .sink_kind()
            .ok_or(Error::Usage("this design has no display".into()))?;
        let mut design = Design::converter(source, sink, settings);
        (design.upscaler_taps, design.bus_clock_hz) = (parts.upscaler_taps, options.bus_clock);
        design.max_sink_hz = options.max_pixel_clock.or(design.max_sink_hz);
        let plan = design.converter_plan().map_err(|refusal| {
            Error::Usage(format!(
                "{}; change the options, or use --memory axi",
                refusal.cause
            ))
        })?;
        if let Some((sink, mode)) = design.sink.as_mut().zip(plan.profiles[0].display.mode) {
            sink.video.clock_hz = mode.pixel_hz;
        }
        Ok(mixture::named(design))
    };
    let Some(path) = &options.edid else {
        // Of the modes for a camera's 30 Hz, this is the one that most screens take.
        let usual = source
            .kind()
            .is_camera()
            .then(|| screens::mode("1080p30").ok())
            .flatten();
        settings.display.mode = options.mode.or(usual);
        return Ok((attempt(settings)?, None));
    };
    let file = EdidFile::open(path)?;
    let rate = settings
        .capture
        .mode
        .unwrap_or(VideoMode::of(standard))
        .millihertz() as u32;
    let design = edid::choose(path, file.edid(), Some(rate), |mode, _| {
        let mut settings = settings;
        (settings.display.mode, settings.display.screen_aspect) =
            (Some(mode), file.edid().screen_aspect(mode));
        settings.display.monitor = Some(file.edid().support());
        attempt(settings)
    })?;
    Ok((design, Some(file.edid().bytes().to_vec())))
}
