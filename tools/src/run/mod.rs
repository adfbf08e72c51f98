//! `loopback`, `capture` and `display`: the driver on the simulated board, between two files.

mod camera;
mod plan;
mod recording;
mod report;
mod screen;
mod stream;

use crate::args::RunOptions;
use crate::input::{self, Input};
use crate::output::{check_distinct, Draft, FrameWriter, Origin};
use crate::{tell, Error, Result};
use lartvio_host::Lartvio;
use lartvio_sim::Board;
use plan::Plan;
use recording::Recordings;
use report::Report;
use std::time::Instant;
use stream::Stream;

type Device = Lartvio<Board>;

/// The way that the pixels take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Path {
    Loopback,
    Capture,
    Display,
}

pub fn run(
    path: Path,
    input_path: Option<&std::path::Path>,
    output: &std::path::Path,
    options: &RunOptions,
) -> Result<()> {
    let began = Instant::now();
    let input = input_path.map(input::open).transpose()?;
    let mut plan = Plan::new(path, input.as_ref(), output, options)?;
    check_side_files(input_path, output, options)?;

    let mut board = Board::new(plan.setup.clone())?;
    let mut recordings = Recordings::start(&mut board, options)?;
    let mut device = Lartvio::open(board)?;
    plan.configure(&mut device, options)?;
    let origin = if path == Path::Capture {
        Origin::Memory
    } else {
        Origin::Encoder
    };
    let mut writer = FrameWriter::create(output, input_path, origin, plan.video())?;
    let input = input.unwrap_or_else(|| Input::Still(input::test_card(plan.source_size())));

    let mut stream = Stream::start(&mut device, &plan, input, options)?;
    let outcome = stream.run(&mut device, &mut writer, &mut recordings);
    if matches!(outcome, Err(Error::Usage(_) | Error::ClosedPipe)) {
        return outcome;
    }

    // What a faulty run did deliver is kept, since that is what its user will want to look at.
    let report = Report::new(&device, &plan, &stream, writer.count(), began.elapsed());
    let written = writer.finish()?;
    recordings.finish(device.bus_mut())?;
    if let Some(path) = &options.report {
        crate::output::write_json(path, &report)?;
    }
    tell(format_args!("{report}\nwrote {written}"));
    let violations = device.bus().violations();
    match violations.first() {
        [] => outcome,
        [first, ..] => Err(Error::Hardware(format!(
            "{} rules were broken; the first: {first}",
            violations.count()
        ))),
    }
}

/// Finds out before the run what would make its end fail.
fn check_side_files(
    input: Option<&std::path::Path>,
    output: &std::path::Path,
    options: &RunOptions,
) -> Result<()> {
    let mut taken = vec![(output, "the output")];
    taken.extend(input.map(|path| (path, "the input")));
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
