//! Options that do not go with each other, the input or the design.

use super::Path;
use crate::args::RunOptions;
use crate::choice::Choice;
use crate::input::Input;
use crate::output::{Claims, FrameWriter};
use crate::{tell, Error, Result};
use lartvio_hdl::{Design, Memory};
use lartvio_host::{DisplayFormat, Format, MonitorSignal, OnDamage, RgbRange, SinkKind, VideoMode};

pub fn refuse_misfits(
    design: &Design,
    input: Option<&Input>,
    output: &std::path::Path,
    options: &RunOptions,
) -> Result<()> {
    let (name, source) = (design.name, design.source_kind());
    let analogue_file = matches!(input, Some(Input::S16(..)));
    let analogue = source.kind().is_analogue();
    let (processing, format) = (
        &options.processing,
        options.design.format.unwrap_or(Format::Rgb24),
    );
    let has_ycbcr = matches!(input, Some(Input::Video(_)))
        || FrameWriter::takes_ycbcr(output)
        || !format.is_rgb()
        || processing.adjustment().is_some();
    if let Some(why) = options.picture.misfit(source.kind(), design.sink_name()) {
        return Err(Error::Usage(why.into()));
    }
    let refusals = [
        (
            analogue_file && !analogue,
            "an .s16, .u8 or .wav file needs --source videc, composite or composite-colour".into(),
        ),
        (
            matches!(input, Some(Input::Bt656(..))) && !source.kind().is_decoder(),
            "a .656 file needs --source saa7113, tvp5150 or adv7180".into(),
        ),
        (
            options.sample_rate.is_some() && !analogue_file,
            "--sample-rate is only for an .s16, .u8 or .wav file; leave it out".into(),
        ),
        (
            options.matrix.0.is_some() && !has_ycbcr,
            "--matrix is only for YCbCr, in a file or in memory; leave it out".into(),
        ),
        (
            options.on_damage != OnDamage::Drop && options.overlays(),
            "--overlay has no frames to keep or to repeat; leave out --on-damage".into(),
        ),
        (
            options.has_sound() && design.sink_name() != "hdmi",
            "--audio and --audio-out are only for --sink hdmi".into(),
        ),
        (
            options.timing.is_some() && design.sink.is_some_and(|sink| sink.programmable_timing),
            "--timing is only for --sink adv7171".into(),
        ),
        (
            options.design.asks_to_enlarge() && options.overlays(),
            "--overlay writes into a buffer of the screen's size, which cannot be enlarged or deinterlaced; leave one of them out".into(),
        ),
        (
            options.overlays() && format.is_planar(),
            "--overlay and --graphics need a format without planes; give another --format".into(),
        ),
        (
            options.overlays() && processing.statistics.is_some(),
            "an overlay has no frames for --statistics to go with; leave one of them out".into(),
        ),
        (
            (processing.loops().is_some() || !processing.light.is_empty()) && !source.kind().is_camera(),
            "--auto and --light are only for --source ov7660 or ov7670".into(),
        ),
        (
            options.chart.is_some() && design.memory != Memory::Lart,
            "--chart draws LART's bus; for AXI use --wave".into(),
        ),
        (
            !options
                .fault
                .iter()
                .all(|timed| timed.fault.can_happen_to(design)),
            format!("that kind of fault cannot happen to the design {name}; choose another --fault, or another design"),
        ),
    ];
    match refusals.into_iter().find(|(applies, _)| *applies) {
        Some((_, why)) => Err(Error::Usage(why)),
        None => Ok(()),
    }
}

/// What a monitor will lack, or get wrong.
pub fn warn_of_signal(choice: &Choice, format: &DisplayFormat, options: &RunOptions) {
    let sink = choice
        .design
        .sink
        .and_then(|part| SinkKind::from_code(part.code));
    let Some((sink, mode)) = sink.filter(|sink| sink.is_monitor()).zip(format.mode) else {
        return;
    };
    let (monitor, warn) = (choice.monitor(), |text: &str| {
        tell(format_args!("lartvio: warning: {text}"))
    });
    let signal = MonitorSignal::new(format, sink, monitor);
    if mode.pixel_hz < VideoMode::MIN_DVI_HZ {
        warn(&format!(
            "{mode} is below DVI's 25 MHz, so a real monitor would not lock"
        ));
    }
    if sink == SinkKind::Hdmi && monitor.hdmi && !signal.hdmi {
        warn(&format!("{mode} has too little blanking for HDMI, so the monitor gets plain DVI; choose another --mode"));
    }
    if options.has_sound() && !signal.audio {
        warn(match monitor.hdmi && monitor.audio {
            true => "this mode has no room for sound; choose another --mode",
            false => "the EDID does not offer HDMI's sound, so there is none",
        });
    }
    if !signal.range_is_known {
        warn("this monitor cannot be told of that range; a real one must be set to it by its menu");
    }
}

/// An option that would silently do nothing is a mistake.
pub fn refuse_unused(path: Path, options: &RunOptions) -> Result<()> {
    let (more, format) = (&options.processing, options.design.format);
    let finds_edges = format == Some(Format::Edges);
    let has_rounds = options.design.edge_rounds > 0
        || options
            .design
            .design
            .as_ref()
            .is_some_and(|one| one.edge_rounds > 0);
    let shapes_sums = more.statistics_rows.is_some() || more.focus_spread.is_some();
    let rules = [
        (
            "that format",
            matches!(format, Some(Format::Hsv24 | Format::Edges)),
            path == Path::Capture,
            "capture",
        ),
        (
            "sound or --range",
            options.has_sound() || options.picture.range != RgbRange::Auto,
            path != Path::Capture,
            "loopback or display",
        ),
        (
            "--edge-threshold",
            more.edge_threshold.is_some(),
            finds_edges,
            "--format edges",
        ),
        (
            "--edge-filter",
            more.edge_filter.is_some(),
            finds_edges,
            "--format edges",
        ),
        (
            "--edge-rounds",
            options.design.edge_rounds > 0,
            finds_edges,
            "--format edges",
        ),
        (
            "--edge-pull",
            more.edge_pull.is_some(),
            has_rounds,
            "a design with --edge-rounds",
        ),
        (
            "--statistics-rows or --focus-spread",
            shapes_sums,
            more.sums().is_some(),
            "--statistics",
        ),
        (
            "--bayer-phase",
            more.bayer_phase.is_some(),
            more.sums().is_some() && format == Some(Format::Sbggr8),
            "--statistics of --format sbggr8",
        ),
        (
            "--key",
            more.key.is_some(),
            more.graphics.is_some(),
            "a loopback with --graphics",
        ),
    ];
    match rules.iter().find(|(_, given, used, _)| *given && !used) {
        Some((option, .., taker)) => Err(Error::Usage(format!(
            "{option} is only for {taker}; use that, or leave it out"
        ))),
        None => Ok(()),
    }
}

/// Finds out before the run what would make its end fail, or lose a file.
pub fn claim_files(
    input: Option<&std::path::Path>,
    output: &std::path::Path,
    options: &RunOptions,
) -> Result<Claims> {
    let mut claims = Claims::of_standard_streams();
    claims.read(input, "the input");
    claims.read(options.design.edid.as_deref(), "the EDID");
    claims.read(options.processing.graphics.as_deref(), "the graphics");
    claims.read(options.audio.as_deref(), "the sound");
    claims.write(Some(output), "the output")?;
    claims.write(options.report.as_deref(), "the report")?;
    claims.write(options.processing.statistics.as_deref(), "the statistics")?;
    let save_file = options
        .wave
        .as_ref()
        .map(|wave| wave.with_extension("gtkw"));
    for (path, role) in [
        (&options.wave, "the wave"),
        (&save_file, "GTKWave's save file"),
        (&options.chart, "the chart"),
        (&options.audio_out, "the monitor's sound"),
    ] {
        if path.as_deref() == Some("-".as_ref()) {
            return Err(Error::Usage(format!(
                "{role} cannot go to standard output here; name a file"
            )));
        }
        claims.write(path.as_deref(), role)?;
    }
    Ok(claims)
}
