//! `lartvio linux`: a command under Debian's kernel in QEMU, whose device is the simulated board.
//!
//! The options become a `plan`, and Debian's `packages` an `image`. `qemu` sends the guest's accesses
//! through the `proxy` to the `bench`, and its output through the `streams`.

mod bench;
mod image;
mod packages;
mod plan;
mod proxy;
mod qemu;
mod scene;
mod streams;

use crate::args::LinuxOptions;
use crate::frame::Frame;
use crate::input::{self, Hints};
use crate::mixture::Needs;
use crate::output::{Claims, FrameWriter, Origin};
use crate::{tell, Error, Result};
use bench::Bench;
use image::Image;
use plan::Plan;
use proxy::{Proxy, Request};
use qemu::Qemu;
use scene::Scene;
use std::io;
use std::path::Path;
use streams::Streams;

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
    packages::check_host(&options.command[0])?;

    let image = Image::get(options.kernel.as_deref()).map_err(packages::explain)?;
    let mut board = plan.board()?;
    board.play(feed);
    let (qemu, sockets) = Qemu::start(&image, options.append.as_deref().unwrap_or_default())?;
    let mut streams = Streams::start(sockets.ports, script, input_path != Some(Path::new("-")));
    let mut proxy = Proxy::new(sockets.proxy);
    let mut bench = Bench::new(board, scene, sockets.qtest);
    let status = loop {
        bench.scene.check()?;
        if let Some(status) = streams.status()? {
            break status;
        }
        if let Err(cause) = serve(&mut proxy, &mut bench) {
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

fn serve(proxy: &mut Proxy, bench: &mut Bench) -> io::Result<()> {
    match (proxy.next()?, bench.board.axi_memory()) {
        // SAFETY: QEMU seals the length of its RAM.
        (Some(Request::Memory(file)), Some(memory)) => unsafe { memory.share(&file) },
        (Some(Request::Access(register, write)), _) => proxy.answer(bench.access(register, write)?),
        _ => Ok(()),
    }
}

fn write_screen(mut writer: FrameWriter, bench: &mut Bench) -> Result<()> {
    let shown = bench.last_frame();
    let shown = shown.ok_or(Error::Hardware("the screen never showed a frame".into()))?;
    writer.write(&Frame::from_picture(&shown.picture), &shown.recording)?;
    tell(format_args!("lartvio: wrote {}", writer.finish()?));
    Ok(())
}
