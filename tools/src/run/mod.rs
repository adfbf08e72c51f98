//! `loopback`, `capture` and `display`: the driver on the simulated board, between two files.
//!
//! The options become a `plan`. Frames then go from the `supply` through the `stream` to the
//! `screen`, or straight to the file.

mod arrival;
mod camera;
mod capture_plan;
mod capturing;
mod checks;
mod converting;
mod display_plan;
mod memory;
mod path;
mod plan;
mod recording;
mod report;
mod screen;
mod signal;
mod sound;
mod stream;
mod sums;
mod supply;
mod timeline;
mod writes;

use crate::args::RunOptions;
use crate::input::{self, Hints, Input};
use crate::output::{FrameWriter, Origin};
use crate::{tell, Error, Result};
use lartvio_host::{Format, Lartvio};
use lartvio_sim::{Board, Setup, MS};
use path::Device;
pub use path::Path;
use plan::Plan;
use recording::Recordings;
use report::Report;
use sound::Sound;
use std::time::{Duration, Instant};
use stream::Stream;
use supply::Supply;

pub(crate) use crate::values::reduce;
pub(crate) use plan::pixel_aspect;
pub(crate) use signal::{choose_standard, source_sizes};

pub fn run(
    path: Path,
    input_path: Option<&std::path::Path>,
    output: &std::path::Path,
    options: &RunOptions,
) -> Result<()> {
    checks::refuse_unused(path, options)?;
    let sizes = &signal::uyvy_sizes(path, options);
    let hints = Hints {
        matrix: options.matrix.0,
        sizes,
    };
    let shaped = |input: Input| {
        options
            .picture
            .aspect
            .0
            .into_iter()
            .fold(input, Input::with_aspect)
    };
    let input = input_path
        .map(|path| input::open(path, hints))
        .transpose()?
        .map(shaped);
    if path == Path::Loopback && options.design.is_converter() {
        return converting::run(input_path, input, output, options);
    }
    let plan = Plan::new(path, input.as_ref(), output, options)?;
    let claims = checks::claim_files(input_path, output, options)?;
    let mut sound = Sound::open(options)?;
    let change_of_rate = input
        .as_ref()
        .and_then(|input| input.change_of_rate(plan.input_rate()));
    let origin = match (plan.display, plan.format) {
        (Some(_), _) => Origin::Sink(plan.design.sink_name()),
        (None, Format::Edges) => Origin::Edges,
        (None, _) => Origin::Memory,
    };
    let mut writer = FrameWriter::create(output, claims, origin, plan.video)?;
    let card_size = plan
        .capture
        .map_or(plan.size, |capture| capture.source_size);
    let input = input.unwrap_or_else(|| shaped(Input::Still(input::test_card(card_size))));
    let supply = Supply::open(input, &plan)?;

    // The board comes last, since its model may have to be compiled.
    let mut setup = Setup::for_design(&plan.design, plan.standard)?;
    setup.bus_hz = plan.bus_hz;
    setup.screen_mode = plan.display.and_then(|display| display.format.mode);
    setup.panel = plan
        .display
        .map_or(setup.panel, |display| display.format.panel);
    setup.source_mode = plan.source_mode().unwrap_or(setup.source_mode);
    setup.monitor_edid = plan.edid.clone();
    let mut board = Board::new(setup)?;
    board.send_colour(options.picture.television.unwrap_or_default().colour);
    let began = Instant::now();
    let mut recordings = Recordings::start(&mut board, &plan.recordings)?;
    let mut device = Lartvio::open(board)?;
    sound
        .iter()
        .for_each(|sound| sound.power_up(device.bus_mut()));
    let mut stream = Stream::start(&mut device, &plan, supply)?;
    let outcome = stream.run(&mut device, &mut writer, &mut recordings, sound.as_mut());
    if matches!(outcome, Err(Error::Usage(_) | Error::ClosedPipe)) {
        return outcome;
    }

    let has_sound = device.monitor_signal().is_some_and(|signal| signal.audio);
    if let Some(sound) = sound
        .as_mut()
        .filter(|_| outcome.is_ok() && plan.frames.is_none())
    {
        while has_sound && sound.plays_on(device.bus_mut()) {
            device.wait(Duration::from_millis(1));
        }
        device.bus_mut().run_for(MS / 2);
    }

    // What a faulty run did deliver is kept, since that is what its user will want to look at.
    let report = Report::new(&mut device, &plan, &stream, writer.count(), began.elapsed());
    let written = writer.finish()?;
    sound.map_or(Ok(()), |sound| sound.finish(device.bus_mut(), has_sound))?;
    recordings.finish(device.bus_mut())?;
    if let Some(path) = &options.report {
        crate::output::write_json(path, &report)?;
    }
    if let Some((path, sums)) = options.processing.statistics.as_ref().zip(stream.sums()) {
        crate::output::write_json(path, sums)?;
    }
    if let Some(change) = change_of_rate {
        tell(format_args!("lartvio: warning: {change}"));
    }
    tell(format_args!("{report}\nwrote {written}"));
    report::verdict(device.bus()).and(outcome)
}
