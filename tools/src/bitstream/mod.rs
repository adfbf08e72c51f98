//! `lartvio bitstream`: a converter on a board, with open tools.

mod board;
mod flow;
mod pll;
mod top;

pub use board::Board;
pub use top::Top;

use crate::args::{BitstreamOptions, DesignOptions};
use crate::choice::Choice;
use crate::converter::Found;
use crate::emit::{origin, ports, serialisers};
use crate::output::{self, Claims, Draft, Folder};
use crate::synth::{self, Target};
use crate::terminal::quoted;
use crate::values::SinkChoice;
use crate::{print, tell, Error, Result};
use flow::Flow;
use lartvio_hdl::{Direction, Domain, Memory, Sink, Source, VendorCells};
use lartvio_host::VideoMode;
use std::path::Path;

const ODDRX1F_MAX_HZ: u32 = 50_000_000;

/// With what a board has, where nothing else was said.
fn completed(asked: &DesignOptions) -> Result<DesignOptions> {
    let mut options = asked.clone();
    if options.design.is_none() {
        options.source.get_or_insert(Source::Tvp5150);
        options.sink.get_or_insert(SinkChoice(Some(Sink::Hdmi)));
        options.memory.get_or_insert(Memory::Absent);
    }
    if !options.is_converter() {
        return Err(Error::Usage("a bitstream is a converter's, and has no memory; leave out --memory and --design, or use `lartvio emit`".into()));
    }
    let source = options
        .source
        .or(options.design.as_ref().map(|design| design.source_kind()));
    if source.is_some_and(|source| source.kind().is_camera()) {
        // The camera gets half of it, and it is two thirds of 74.25 MHz. A faster one would lengthen the ring.
        options.bus_clock.get_or_insert(49_500_000);
    } else if options.bus_clock.is_some() {
        return Err(Error::Usage(
            "on a board the converter's own clock is 27 MHz; leave out --bus-clock".into(),
        ));
    } else if options.edid.is_none() {
        options.mode = options.mode.or(VideoMode::named("720p50"));
    }
    options.max_pixel_clock = options.max_pixel_clock.or(options
        .edid
        .as_ref()
        .map(|_| lartvio_regmap::limit::USUAL_PIXEL_HZ));
    Ok(options)
}

fn wiring(top: &Top, board: &Board) -> String {
    let mut text = format!(
        "Wire the {} so, at 3.3 V, and join the grounds:\n  {:<8}{:<6}{:<14}Way   Purpose\n",
        board.name, "Header", "FPGA", "Signal"
    );
    for wire in &top.wires {
        let way = match wire.direction {
            Direction::Input => "in",
            Direction::Output => "out",
            Direction::InOut => "both",
        };
        let port = wire.signal.strip_suffix("[0]").unwrap_or(&wire.signal);
        let purpose = ports::about(port).map_or("", |(purpose, _)| purpose);
        text += format!(
            "  {:<8}{:<6}{:<14}{way:<6}{purpose}",
            wire.label, wire.pin, wire.signal
        )
        .trim_end();
        text += "\n";
    }
    let [clock, source, lock] = &board.leds;
    text + &format!("The LEDs: on {clock}, the pixel clock runs; on {source}, the source is set up; on {lock}, the screen is locked to it.\n")
}

pub fn run(options: &BitstreamOptions) -> Result<()> {
    let (board, asked) = (Board::find(&options.board)?, completed(&options.design)?);
    let mut choice = Choice::of_converter(&asked, &options.picture, Found::default())?;
    choice.design.converter.test_card = true;
    let (design, flow) = (&choice.design, Flow::of(&board.fpga));
    if !serialisers::has_tmds(design) || design.source_kind() == Source::Rgb {
        return Err(Error::Usage("a board has a header for a decoder, an ADC or a camera, and a socket for dvi or hdmi; for another source or sink use `lartvio emit`".into()));
    } else if design.clock_hz(Domain::Display) > Some(serialisers::ECP5_MAX_HZ) {
        return Err(Error::Usage("the board's pins cannot send a pixel clock above 80 MHz; choose a --mode of up to 720p".into()));
    }
    let top = Top::new(design, &board, !options.crystal)?;
    // Synthesis takes long, so all that could fail after it is tried first.
    flow.check_tools()?;
    let path = options
        .output
        .clone()
        .unwrap_or_else(|| format!("{}.{}", board.key, flow.extension).into());
    let mut claims = Claims::of_standard_streams();
    claims.read(asked.edid.as_deref(), "the EDID");
    claims.read(
        Some(Path::new(&options.board)).filter(|table| table.is_file()),
        "the board's table",
    );
    claims.write(Some(&path), "the bitstream")?;
    claims.write(options.report.as_deref(), "the report")?;
    if path == Path::new("-") || options.report.as_deref() == Some("-".as_ref()) {
        return Err(Error::Usage(
            "standard output is for the wiring table; name a file".into(),
        ));
    }
    let mut sources = top.constraints(&board);
    sources.push(("top.v", top.verilog.clone()));
    let names = Vec::from_iter(
        sources
            .iter()
            .map(|(name, _)| *name)
            .chain(["yosys.log", "nextpnr.log"]),
    );
    let kept = options
        .keep
        .as_deref()
        .map(|folder| Folder::open(folder, "lartvio-bitstream", false));
    kept.iter()
        .try_for_each(|folder| folder.check(names.iter().map(|name| (*name, None))))?;

    if board.cells() == Some(VendorCells::Ecp5)
        && design.clock_hz(Domain::Display) > Some(ODDRX1F_MAX_HZ)
    {
        tell(format_args!("lartvio: warning: these pins are rated for a pixel clock of 50 MHz. Others send 720p from them all the same; --mode 576p50 is within the rating"));
    }
    let work = synth::scratch()?;
    for (name, text) in &sources {
        output::write_creating_folders(&work.path().join(name), text.as_bytes())?;
    }
    tell(format_args!(
        "building {} for the {}, which takes a minute or two",
        design.name, board.name
    ));
    let (built, blocks) = std::thread::scope(|scope| {
        let blocks = options
            .report
            .as_ref()
            .map(|_| scope.spawn(|| synth::luts_by_block(design, Target::Ecp5)));
        let built = flow.build(work.path(), &top);
        (
            built,
            blocks.map(|thread| {
                thread
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            }),
        )
    });
    let read = |name: &str| {
        std::fs::read(work.path().join(name)).map_err(Error::reading(&work.path().join(name)))
    };
    if let Some(folder) = kept {
        let files = Vec::from_iter(
            names
                .iter()
                .filter_map(|name| Some((name.to_string(), read(name).ok()?))),
        );
        folder.write(
            &origin::command(
                &format!("bitstream --board {}", board.key),
                &asked,
                &options.picture,
                &choice,
            ),
            &files,
        )?;
    }
    let (figures, missed) = built?;
    if let Some((report, blocks)) = options.report.as_ref().zip(blocks.transpose()?) {
        output::write_json(
            report,
            &synth::Report {
                design: design.name,
                without: &[],
                target: flow.target,
                figures: &figures,
                blocks: &blocks,
            },
        )?;
    }
    if !missed.is_empty() {
        return Err(Error::Hardware(format!(
            "{}, so there is no bitstream; choose a slower --mode",
            missed.join(", ")
        )));
    }
    Draft::with(&path, &read("bitstream")?)?.commit()?;
    let mut text = format!(
        "logic cells  {}\nRAM bits     {}\n",
        figures.logic_cells, figures.ram_bits
    );
    for (_, key, hz) in &top.clocks {
        text += &format!(
            "Fmax         {:.1} MHz for the {key} clock, which needs {}\n",
            figures.fmax_mhz[*key],
            f64::from(*hz) / 1e6
        );
    }
    print(&format!(
        "{text}\n{}\nLoad it, or with -f write it to the flash:\n  openFPGALoader -b {} {}\nNothing of lartvio has run on a board yet.\n",
        wiring(&top, &board),
        quoted(board.loader.as_ref()),
        quoted(&path)
    ))
}
