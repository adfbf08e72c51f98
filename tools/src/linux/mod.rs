//! `lartvio linux`: a command under Debian's kernel in QEMU, whose device is the simulated board.
//!
//! The options become a `plan`. Debian's `archive` gives a `kernel`, and that an `image`. `qemu` is a `pc` or an
//! `arm` machine, and sends the guest's accesses to the `bench`, and its output through the `streams`.

mod archive;
mod arm;
mod bench;
mod image;
mod kernel;
mod pc;
mod plan;
mod programs;
mod proxy;
mod qemu;
mod scene;
mod streams;
mod tree;

use crate::args::LinuxOptions;
use crate::frame::Frame;
use crate::input::{self, Hints};
use crate::mixture::Needs;
use crate::output::{Claims, FrameWriter, Origin};
use crate::values::Arch;
use crate::{tell, Error, Result};
use bench::Bench;
use image::Image;
use plan::Plan;
use scene::Scene;
use std::io;
use std::path::Path;
use streams::Streams;
use tree::Tree;

pub fn run(options: &LinuxOptions) -> Result<()> {
    let input_path = options.input.as_deref();
    let needs = Needs {
        source: true,
        sink: options.screen.is_some() || options.design.mode.is_some(),
    };
    let sizes = &crate::run::source_sizes(
        &options.design,
        needs,
        options.television.map(|named| named.standard),
        None,
    );
    let input = input_path
        .map(|path| {
            input::open(
                path,
                Hints {
                    matrix: None,
                    sizes,
                },
            )
        })
        .transpose()?;
    let plan = Plan::new(options, input.as_ref())?;
    let script = plan.script(options)?;
    let origin = Origin::Sink(plan.design.sink_name());
    let mut claims = Claims::of_standard_streams();
    claims.read(input_path, "the input");
    claims.read(options.design.edid.as_deref(), "the EDID");
    claims.read(options.dts.as_deref(), "the device tree's source");
    claims.write(options.screen.as_deref(), "the screen")?;
    if let Some(change) = input
        .as_ref()
        .and_then(|input| input.change_of_rate(plan.input_rate()))
    {
        tell(format_args!("lartvio: warning: {change}"));
    }
    let create = |path| FrameWriter::create(path, claims, origin, plan.video());
    let writer = options.screen.as_deref().map(create).transpose()?;
    let (scene, feed) = Scene::new(input, plan.shape(), &options.fault)?;
    programs::check_host(options.arch, &options.command[0])?;
    let cannot_start = |cause: io::Error| Error::Usage(format!("cannot start the guest: {cause}"));
    let machine = match options.arch {
        Arch::Amd64 => pc::machine(options.ram),
        Arch::Armhf => arm::machine(options.ram, &Tree::new(&plan, options.dts.as_deref())?),
    };
    let (launch, mut transport) = machine.map_err(cannot_start)?;

    let image = Image::get(options.arch, options.kernel.as_deref()).map_err(programs::explain)?;
    let mut board = plan.board()?;
    board.play(feed);
    let words = options.append.as_deref().unwrap_or_default();
    let (qemu, ports) = launch.start(&image, words).map_err(cannot_start)?;
    let mut streams = Streams::start(ports, script, input_path != Some(Path::new("-")));
    let mut bench = Bench::new(board, scene);
    let status = loop {
        bench.scene.check()?;
        if let Some(status) = streams.status()? {
            break status;
        }
        if let Err(cause) = transport.serve(&mut bench) {
            tell(format_args!("{}", qemu.last_words()));
            let hung_up =
                [io::ErrorKind::UnexpectedEof, io::ErrorKind::BrokenPipe].contains(&cause.kind());
            let why = if hung_up {
                String::new()
            } else {
                format!(": {cause}")
            };
            return Err(Error::Hardware(format!(
                "the guest ended before its command did{why}"
            )));
        }
    };
    drop(qemu);

    let shown = writer.map_or(Ok(()), |writer| write_screen(writer, &mut bench));
    let violations = bench.board.violations();
    let outcome = match violations.first() {
        [] => shown,
        [first, ..] => Err(Error::Hardware(format!(
            "{} rules were broken; the first: {first}",
            violations.count()
        ))),
    };
    if status == 0 {
        return outcome;
    }
    if let Err(error) = outcome {
        tell(format_args!("lartvio: error: {error}"));
    }
    Err(Error::Status(status))
}

fn write_screen(mut writer: FrameWriter, bench: &mut Bench) -> Result<()> {
    let shown = bench.last_frame();
    let shown = shown.ok_or(Error::Hardware("the screen never showed a frame".into()))?;
    writer.write(&Frame::from_picture(&shown.picture), &shown.recording)?;
    tell(format_args!("lartvio: wrote {}", writer.finish()?));
    Ok(())
}
