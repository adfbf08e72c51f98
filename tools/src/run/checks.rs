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
use lartvio_host::{Deinterlace, Enlarge, Fields, OnDamage};

pub fn refuse_misfits(
    design: &Design,
    input: Option<&Input>,
    output: &std::path::Path,
    options: &RunOptions,
) -> Result<()> {
    let (name, source) = (design.name, design.source);
    let analogue_file = matches!(input, Some(Input::S16(..)));
    let analogue = matches!(source, Source::Videc | Source::Composite);
    let writes_y4m = extension(output) == "y4m" || output.as_os_str() == "-";
    let enlarges = options.design.enlarge != Enlarge::None
        || options.design.deinterlace == Some(Deinterlace::Bob);
    let refusals = [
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
            options.gain != Gain::Automatic && source != Source::Composite,
            "--gain is only for --source composite".into(),
        ),
        (
            options.matrix != Matrix::BySize && !matches!(input, Some(Input::Video(_))) && !(writes_y4m && (design.sink.takes_modes || takes_modes(source))),
            "--matrix is only for a .y4m file".into(),
        ),
        (
            options.on_damage != OnDamage::Drop && options.overlay.is_some(),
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
            enlarges && options.overlay.is_some(),
            "--overlay writes into a buffer of the screen's size, which cannot be enlarged or deinterlaced".into(),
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
    if let Some(edid) = &options.design.edid {
        check_distinct(output, edid, "the EDID")?;
        taken.push((edid, "the EDID"));
    }
    for (path, role) in [
        (&options.report, "the report"),
        (&options.wave, "the wave"),
        (&options.chart, "the chart"),
    ] {
        let Some(path) = path else { continue };
        taken
            .iter()
            .try_for_each(|(other, role)| check_distinct(path, other, role))?;
        if path.as_os_str() == "-" && (output == path || role != "the report") {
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
