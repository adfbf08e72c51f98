//! What the input and the options together say of the signal: its standard, and a `.uyvy` file's size.

use super::Path;
use crate::args::{DesignOptions, RunOptions};
use crate::input::{Candidate, Input};
use crate::mixture::{self, Needs};
use crate::{tell, Error, Result};
use lartvio_hdl::Source;
use lartvio_host::{chips::Resolution, Standard};

/// The source's own picture first: there `--size` is what memory gets.
pub fn source_sizes(
    options: &DesignOptions,
    needs: Needs,
    standard: Option<Standard>,
    sensor: Option<Resolution>,
) -> Vec<Candidate> {
    let source = mixture::choose(options, needs)
        .map(|design| design.source_kind())
        .ok();
    let modes = Vec::from_iter(
        options
            .source_mode
            .into_iter()
            .chain(options.mode)
            .map(Candidate::of_mode),
    );
    let own = match source {
        Some(Source::Ov7660 | Source::Ov7670) => {
            vec![Candidate::of_size(sensor.unwrap_or_default().size())]
        }
        Some(source) if mixture::takes_modes(source) => modes.clone(),
        _ => Vec::new(),
    };
    [own, Candidate::of_standards(standard), modes].concat()
}

/// The likeliest first.
pub fn uyvy_sizes(path: Path, options: &RunOptions) -> Vec<Candidate> {
    let design = &options.design;
    let given = Vec::from_iter(options.virtual_size.or(design.size).map(Candidate::of_size));
    match path {
        Path::Display => [
            given,
            Vec::from_iter(design.mode.map(Candidate::of_mode)),
            Candidate::of_standards(options.standard()),
        ]
        .concat(),
        _ => [
            source_sizes(
                design,
                path.needs(),
                options.standard(),
                options.picture.sensor,
            ),
            given,
        ]
        .concat(),
    }
}

/// A recorded signal has its standard. Video suggests one, which `--standard` overrules.
pub fn choose_standard(input: Option<&Input>, asked: Option<Standard>) -> Result<Standard> {
    let (path, found) = match input {
        Some(Input::Bt656(file, found)) => (&file.path, *found),
        Some(Input::S16(file, signal)) => (&file.path, signal.standard()),
        Some(Input::Video(video)) if asked.is_none() => (&video.path, video.standard),
        _ => return Ok(asked.unwrap_or_default()),
    };
    let Some(found) = found.filter(|found| *found != asked.unwrap_or_default()) else {
        return Ok(asked.unwrap_or_default());
    };
    let name = found.name().to_uppercase();
    if let Some(asked) = asked {
        return Err(Error::file(
            path,
            format_args!("it holds {name} video, not {asked}; use --standard {found}"),
        ));
    }
    tell(format_args!(
        "lartvio: {} holds {name} video; using --standard {found}",
        path.display()
    ));
    Ok(found)
}
