//! `lartvio edid`, and the mode that an EDID gives a design.

use crate::args::EdidOptions;
use crate::dry_bus::DryBus;
use crate::extras::Extra;
use crate::input::EdidFile;
use crate::output::{write_json, Claims, Draft};
use crate::screens::ModeReport;
use crate::{print, tell, Error, Result};
use lartvio_hdl::{Design, Memory, Sink};
use lartvio_host::edid::{self, Edid, BLOCK_BYTES};
use lartvio_host::{DisplayFormat, Format, Lartvio, VideoMode};
use std::io::Write;
use std::path::Path;

#[derive(serde::Serialize)]
struct Report<'a> {
    name: Option<&'a str>,
    maker: String,
    version: String,
    blocks: usize,
    hdmi: bool,
    audio: bool,
    preferred: Option<ModeReport>,
    chosen: Option<ModeReport>,
    modes: Vec<ModeReport>,
}

pub fn run(options: &EdidOptions) -> Result<()> {
    let mut claims = Claims::of_standard_streams();
    claims.read(options.file.as_deref(), "the input");
    claims.write(options.output.as_deref(), "the output")?;
    claims.write(options.report.as_deref(), "the report")?;
    match (&options.file, options.mode.zip(options.output.as_ref())) {
        (Some(file), _) => describe(file, options),
        (None, Some((mode, output))) => write(mode, output),
        (None, None) => Err(Error::Usage("give an EDID file, or --mode and -o".into())),
    }
}

/// Why a design cannot fill the screen in this mode, if it cannot.
fn refusal(design: &Design, format: Format, mode: VideoMode) -> Option<lartvio_host::Error> {
    let device = Lartvio::open(DryBus {
        design,
        clock_hz: design.bus_hz(),
    });
    device
        .and_then(|device| {
            device.try_display_format(DisplayFormat::of_mode(mode).with_format(format))
        })
        .err()
}

/// The best of a file's modes for which `attempt` works, with capture beside it if that can be. If none works, why the nearest fails.
pub fn choose<T>(
    path: &Path,
    edid: Edid<'_>,
    source_millihertz: Option<u32>,
    attempt: impl Fn(VideoMode, bool) -> Result<T>,
) -> Result<T> {
    let slowest = || {
        edid.modes()
            .filter(|mode| mode.objection().is_none())
            .min_by_key(|mode| mode.pixel_hz)
    };
    let best =
        |both_ways: bool| edid.best_for(source_millihertz, |mode| attempt(mode, both_ways).is_ok());
    let Some(mode) = best(true).or_else(|| best(false)).or_else(slowest) else {
        let why = edid
            .preferred()
            .and_then(|mode| Some(format!("; it prefers {mode}, but {}", mode.objection()?)));
        return Err(Error::file(
            path,
            format_args!(
                "no design can make any of its modes{}; give --mode",
                why.unwrap_or_default()
            ),
        ));
    };
    let made = attempt(mode, false).map_err(|cause| {
        Error::file(
            path,
            format_args!("none of its modes can be used; at {mode}, {cause}"),
        )
    })?;
    tell(format_args!(
        "lartvio: using {mode}, from {}",
        path.display()
    ));
    Ok(made)
}

fn describe(path: &Path, options: &EdidOptions) -> Result<()> {
    let file = EdidFile::open(path)?;
    let mut design = Design::lart().with_sink(Sink::Dvi.part());
    design.memory = options.memory.unwrap_or(Memory::Axi);
    design.axi_width = options
        .axi_width
        .unwrap_or(if options.memory.is_some() { 32 } else { 128 });
    design.max_sink_hz = options.max_pixel_clock.or(Some(VideoMode::MAX_PIXEL_HZ));
    design
        .validate()
        .map_err(|refusal| Error::Usage(refusal.cause))?;
    if let Some(extra) = Extra::for_format(options.format) {
        design = extra.add_to(design);
    }
    if !design.formats.contains(&options.format) || !options.format.can_be_shown() {
        return Err(lartvio_host::Error::Format(options.format).into());
    }
    let refusal = |mode: VideoMode| refusal(&design, options.format, mode);
    let edid = file.edid();
    let (modes, chosen) = (
        distinct_modes(edid),
        edid.best(|mode| refusal(mode).is_none()),
    );
    let report = Report {
        name: edid.name(),
        maker: String::from_iter(edid.maker()),
        version: format!("1.{}", edid.revision()),
        blocks: edid.bytes().len() / BLOCK_BYTES,
        hdmi: edid.support().hdmi,
        audio: edid.support().audio,
        preferred: edid.preferred().map(ModeReport::from),
        chosen: chosen.map(ModeReport::from),
        modes: modes.iter().copied().map(ModeReport::from).collect(),
    };
    if let Some(target) = &options.report {
        write_json(target, &report)?;
        if target == Path::new("-") {
            return Ok(());
        }
    }

    let or_none = |mode: Option<VideoMode>| mode.map_or("none".into(), |mode| mode.to_string());
    let mut text = format!(
        "monitor    {}, by {}\nEDID       version {}, {} bytes\npreferred  {}\nchosen     {}, for {} on {}\n",
        report.name.unwrap_or("unnamed"),
        report.maker,
        report.version,
        edid.bytes().len(),
        or_none(edid.preferred()),
        or_none(chosen),
        options.format,
        design.memory.name(),
    );
    if let Some(mode) = chosen {
        let feeds = |bits: &u32| {
            let mut narrower = design.clone();
            narrower.axi_width = *bits;
            self::refusal(&narrower, options.format, mode).is_none()
        };
        let width = [32, 64, 128]
            .into_iter()
            .find(feeds)
            .filter(|bits| *bits > 32);
        let width = width
            .map(|bits| format!(" --axi-width {bits}"))
            .unwrap_or_default();
        text += &format!(
            "           --mode '{}'{width}\n",
            ModeReport::from(mode).modeline
        );
    }
    text += &format!(
        "takes      {}\n",
        match (report.hdmi, report.audio) {
            (true, true) => "HDMI, with sound",
            (true, false) => "HDMI, without sound",
            _ => "DVI",
        }
    );
    text += "modes      its detailed ones, and the others of up to 165 MHz\n";
    for mode in modes {
        let verdict = match refusal(mode) {
            None => String::new(),
            Some(lartvio_host::Error::Mode { why, .. }) => format!("no: {why}"),
            Some(lartvio_host::Error::Bandwidth { percent, .. }) => {
                format!("no: {percent}% of the bus")
            }
            Some(other) => format!("no: {other}"),
        };
        text += format!("  {:<40}{verdict}", mode.to_string()).trim_end();
        text += "\n";
    }
    print(&text)
}

fn distinct_modes(edid: Edid<'_>) -> Vec<VideoMode> {
    let mut modes = Vec::new();
    for mode in edid.modes() {
        if !modes.contains(&mode) {
            modes.push(mode);
        }
    }
    modes
}

fn write(mode: VideoMode, target: &Path) -> Result<()> {
    let (bytes, offered) = (edid::write(mode)?, edid::as_written(mode));
    match target == Path::new("-") {
        true => std::io::stdout()
            .write_all(&bytes)
            .map_err(Error::writing(target))?,
        false => Draft::with(target, &bytes)?.commit()?,
    }
    if (offered.across, offered.down) != (mode.across, mode.down) {
        tell(format_args!(
            "lartvio: DVI needs 25 MHz, and EDID limits the porches, so the blanking differs: {}",
            ModeReport::from(offered).modeline
        ));
    }
    tell(format_args!(
        "wrote an EDID for {offered} to {}",
        target.display()
    ));
    Ok(())
}
