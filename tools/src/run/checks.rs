//! Options that do not go with each other, the input or the design.

use super::Path;
use crate::args::RunOptions;
use crate::input::{extension, Input, Matrix};
use crate::mixture::takes_modes;
use crate::output::{check_distinct, Draft};
use crate::values::Gain;
use crate::{Error, Result};
use lartvio_hdl::{Design, Memory, Source};
use lartvio_host::chips::Controls;
use lartvio_host::{Deinterlace, Enlarge, Fields, Format, OnDamage};

pub fn refuse_misfits(
    design: &Design,
    input: Option<&Input>,
    output: &std::path::Path,
    options: &RunOptions,
) -> Result<()> {
    let (name, source) = (design.name, design.source);
    let analogue_file = matches!(input, Some(Input::S16(..)));
    let is_bare = matches!(source, Source::Composite | Source::CompositeColour);
    let analogue = is_bare || source == Source::Videc;
    let writes_y4m = extension(output) == "y4m" || output.as_os_str() == "-";
    let enlarges = options.design.enlarge != Enlarge::None
        || options.design.deinterlace == Some(Deinterlace::Bob);
    let processing = &options.processing;
    let refusals = [
        (
            analogue_file && !analogue,
            "an .s16 file needs --source videc, composite or composite-colour".into(),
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
            options.gain != Gain::Automatic && !is_bare,
            "--gain is only for --source composite and composite-colour".into(),
        ),
        (
            options.matrix != Matrix::BySize && !matches!(input, Some(Input::Video(_))) && !(writes_y4m && (design.sink.takes_modes || takes_modes(source))),
            "--matrix is only for a .y4m file".into(),
        ),
        (
            options.on_damage != OnDamage::Drop && options.overlays(),
            "--overlay has no frames to keep or to repeat".into(),
        ),
        (
            options.source_mode.is_some() && !takes_modes(source),
            "--source-mode is only for --source rgb or axis".into(),
        ),
        (
            !options.panel.is_empty() && !["rgb", "lvds"].contains(&design.sink.name),
            "--panel is only for --sink rgb or lvds".into(),
        ),
        (
            options.timing.is_some() && design.sink.takes_modes,
            "--timing is only for --sink adv7171".into(),
        ),
        (
            enlarges && options.overlays(),
            "--overlay writes into a buffer of the screen's size, which cannot be enlarged or deinterlaced".into(),
        ),
        (
            options.overlays() && options.format.is_planar(),
            "--overlay and --graphics need a format without planes".into(),
        ),
        (
            options.overlays() && processing.statistics.is_some(),
            "an overlay has no frames for --statistics to go with".into(),
        ),
        (
            (processing.loops().is_some() || !processing.light.is_empty()) && source != Source::Ov7660,
            "--auto and --light are only for --source ov7660".into(),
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
            format!("that kind of fault cannot happen to the design {name}"),
        ),
    ];
    match refusals.into_iter().find(|(applies, _)| *applies) {
        Some((_, why)) => Err(Error::Usage(why)),
        None => Ok(()),
    }
}

/// An option that would silently do nothing is a mistake.
pub fn refuse_unused(path: Path, o: &RunOptions) -> Result<()> {
    let (captures, shows) = (path != Path::Display, path != Path::Capture);
    let (more, finds_edges) = (&o.processing, o.format == Format::Edges);
    let shapes_sums = more.statistics_rows.is_some() || more.focus_spread.is_some();
    let rules = [
        (
            "that format",
            matches!(o.format, Format::Hsv24 | Format::Edges),
            path == Path::Capture,
            "capture",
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
            o.design.edge_rounds > 0,
            finds_edges,
            "--format edges",
        ),
        (
            "--edge-pull",
            more.edge_pull.is_some(),
            o.design.edge_rounds > 0,
            "a design with --edge-rounds",
        ),
        (
            "--statistics",
            more.statistics.is_some(),
            captures,
            "capture and loopback",
        ),
        (
            "--auto",
            more.loops().is_some(),
            captures,
            "capture and loopback",
        ),
        (
            "--light",
            !more.light.is_empty(),
            captures,
            "capture and loopback",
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
            more.sums().is_some() && o.format == Format::Sbggr8,
            "--statistics of --format sbggr8",
        ),
        (
            "--graphics",
            more.graphics.is_some(),
            path == Path::Loopback,
            "loopback",
        ),
        (
            "--key",
            more.key.is_some(),
            more.graphics.is_some(),
            "a loopback with --graphics",
        ),
        (
            "an output control",
            more.adjustment().is_some(),
            shows,
            "display and loopback",
        ),
        ("--crop", o.crop.is_some(), captures, "capture and loopback"),
        (
            "--input",
            o.input_number != 0,
            captures,
            "capture and loopback",
        ),
        (
            "a picture control",
            o.controls() != Controls::default(),
            captures,
            "capture and loopback",
        ),
        (
            "--on-damage",
            o.on_damage != OnDamage::Drop,
            captures,
            "capture and loopback",
        ),
        (
            "--gain",
            o.gain != Gain::Automatic,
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
            o.border != [0; 3],
            shows,
            "display and loopback",
        ),
        (
            "--timing",
            o.timing.is_some(),
            shows,
            "display and loopback",
        ),
        (
            "--source-mode",
            o.source_mode.is_some(),
            captures,
            "capture and loopback",
        ),
        (
            "--edid",
            o.design.edid.is_some(),
            shows,
            "display and loopback",
        ),
        (
            "--enlarge",
            o.design.enlarge != Enlarge::None,
            shows,
            "display and loopback",
        ),
        (
            "--deinterlace",
            o.design.deinterlace.is_some(),
            shows,
            "display and loopback",
        ),
        (
            "--panel",
            !o.panel.is_empty(),
            shows,
            "display and loopback",
        ),
        (
            "--backlight",
            o.backlight.is_some(),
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

/// Finds out before the run what would make its end fail.
pub fn check_side_files(
    input: Option<&std::path::Path>,
    output: &std::path::Path,
    options: &RunOptions,
) -> Result<()> {
    let mut taken = vec![(output, "the output")];
    taken.extend(input.map(|path| (path, "the input")));
    for (path, role) in [
        (&options.design.edid, "the EDID"),
        (&options.processing.graphics, "the graphics"),
    ] {
        let Some(path) = path else { continue };
        check_distinct(output, path, role)?;
        taken.push((path, role));
    }
    for (path, role) in [
        (&options.report, "the report"),
        (&options.processing.statistics, "the statistics"),
        (&options.wave, "the wave"),
        (&options.chart, "the chart"),
    ] {
        let Some(path) = path else { continue };
        taken
            .iter()
            .try_for_each(|(other, role)| check_distinct(path, other, role))?;
        let is_json = ["the report", "the statistics"].contains(&role);
        let is_taken = taken
            .iter()
            .any(|(other, role)| other == path && *role != "the input");
        if path.as_os_str() == "-" && (is_taken || !is_json) {
            return Err(Error::Usage(format!(
                "{role} cannot go to standard output here; name a file"
            )));
        } else if path.is_dir() || !path.exists() {
            Draft::create(path)?;
        }
        taken.push((path, role));
    }
    Ok(())
}
