//! `lartvio synth`: size and speed on an iCE40 or an ECP5.

mod blocks;
mod flow;
mod programs;
mod script;
mod target;
mod wrapper;

pub use blocks::luts_by_block;
use flow::slow_clocks;
pub(crate) use flow::{figures, read_json, scratch};
pub use flow::{measure, Figures};
pub use programs::{tool, Program};
pub use script::to_ice40_gates;
pub use target::{Counted, Target};

use crate::args::SynthOptions;
use crate::choice::Choice;
use crate::emit::{constraints::target_mhz, origin, serialisers};
use crate::extras::Extra;
use crate::output::{Claims, Folder};
use crate::{output, print, tell, Error, Result};
use lartvio_hdl::Design;
use std::collections::BTreeMap;

#[derive(serde::Serialize)]
pub(crate) struct Report<'a> {
    pub design: &'a str,
    /// What was left out of it for this target.
    pub without: &'a [&'a str],
    pub target: &'a str,
    #[serde(flatten)]
    pub figures: &'a Figures,
    pub blocks: &'a BTreeMap<String, u32>,
}

/// Each way in which a design outgrows its device or misses a clock.
pub fn shortfalls(design: &Design, target: Target, figures: &Figures) -> Vec<String> {
    let (name, cells, ram_bits) = target.device(design);
    let sizes = [
        ("logic cells", figures.logic_cells, cells),
        ("RAM bits", figures.ram_bits, ram_bits),
    ];
    let too_large = sizes
        .into_iter()
        .filter(|(_, used, has)| used > has)
        .map(|(what, used, has)| format!("{used} {what}, where the {name} has {has}"));
    too_large
        .chain(slow_clocks(design, figures).map(|(clock, mhz)| {
            format!(
                "the {clock} clock reaches {mhz:.1} of {} MHz",
                target_mhz(design, clock)
            )
        }))
        .collect()
}

/// The HX8K has neither the multipliers nor the RAM for a design's usual parts. Gives it without those that are not `kept`, and their names.
pub fn for_ice40(design: &Design, kept: &[Extra]) -> (Design, Vec<&'static str>) {
    let usual = Extra::USUAL.into_iter().map(|(extra, _)| extra);
    let usual = usual.filter(|_| design.memory != lartvio_hdl::Memory::Absent);
    let left_out =
        Vec::from_iter(usual.filter(|extra| extra.is_in(design) && !kept.contains(extra)));
    let smaller = left_out
        .iter()
        .fold(design.clone(), |design, extra| extra.take_from(design));
    (smaller, left_out.into_iter().map(Extra::name).collect())
}

pub fn run(options: &SynthOptions) -> Result<()> {
    let choice = Choice::to_build(&options.design, &options.picture)?;
    let (design, without) = &match options.target {
        Target::Ice40 => for_ice40(&choice.design, &options.design.with),
        _ => (choice.design.clone(), Vec::new()),
    };
    let (target, family) = (options.target, options.target.family());
    // Synthesis takes long, so a missing tool is named first.
    for program in [programs::Program::YOSYS, family.router, family.packer] {
        program.find()?;
    }
    let folder = options
        .output
        .clone()
        .unwrap_or_else(|| format!("synth-{}", design.name).into());
    let (results, work) = (
        Folder::open(&folder, "lartvio-synth", options.force),
        flow::scratch()?,
    );
    let names = flow::results(family);
    results.check(names.map(|name| (name, None)))?;
    std::fs::create_dir_all(&folder).map_err(Error::writing(&folder))?;
    let mut claims = Claims::of_standard_streams();
    claims.read(options.design.edid.as_deref(), "the EDID");
    for name in names {
        claims.write(Some(&folder.join(name)), "one of the results")?;
    }
    claims.write(options.report.as_deref(), "the report")?;
    if !without.is_empty() {
        tell(format_args!(
            "lartvio: to fit the iCE40, this is built --without {}; to keep a block, give it to --with, or use --target ecp5",
            without.join(",")
        ));
    }
    let is_beyond_pins = design
        .max_sink_hz
        .is_some_and(|hz| hz > serialisers::ECP5_MAX_HZ);
    if target == Target::Ecp5 && serialisers::has_tmds(design) && is_beyond_pins {
        tell(format_args!(
            "lartvio: warning: this measures the core alone. An ECP5's own pins cannot send TMDS above 80 MHz; use --sink rgb and a transmitter chip"
        ));
    }
    tell(format_args!(
        "running Yosys and nextpnr on {}; a seed takes about a minute",
        design.name
    ));
    let (figures, blocks) = std::thread::scope(|scope| {
        let blocks = scope.spawn(|| luts_by_block(design, target));
        (
            measure(design, target, work.path(), options.seeds),
            blocks
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        )
    });
    let (figures, blocks) = (figures?, blocks?);
    let mut command = origin::command("synth", &options.design, &options.picture, &choice);
    if !without.is_empty() {
        command += &format!(" --without {}", without.join(","));
    }
    let mut files = Vec::new();
    for name in names {
        let path = work.path().join(name);
        let head = if name.ends_with(".v") {
            format!("// {command}\n")
        } else {
            String::new()
        };
        let bytes = std::fs::read(&path).map_err(Error::reading(&path))?;
        files.push((name.to_owned(), [head.into_bytes(), bytes].concat()));
    }
    results.write(&command, &files)?;
    if let Some(path) = &options.report {
        output::write_json(
            path,
            &Report {
                design: design.name,
                without,
                target: family.name,
                figures: &figures,
                blocks: &blocks,
            },
        )?;
    }

    let (device, cells, ram_bits) = target.device(design);
    let mut text = String::from("LUT4 by block, each synthesised alone:\n");
    for (block, luts) in &blocks {
        text += &format!(
            "  {:<34}{luts:>6}\n",
            "  ".repeat(block.matches('.').count()) + block
        );
    }
    text += &format!(
        "logic cells  {} of the {device}'s {cells}\nRAM bits     {} of {ram_bits}\n",
        figures.logic_cells, figures.ram_bits
    );
    for (clock, mhz) in &figures.fmax_mhz {
        text += &format!(
            "Fmax         {mhz:.1} MHz for the {clock} clock, which needs {}\n",
            target_mhz(design, clock)
        );
    }
    text += &format!(
        "critical path of the bus clock:\n  {}\n",
        figures.critical_path.join("\n  ")
    );
    print(&format!(
        "{text}bitstream    {}\n",
        folder.join(family.bitstream).display()
    ))?;
    match shortfalls(design, target, &figures).as_slice() {
        [] => Ok(()),
        all => Err(Error::Hardware(all.join("; "))),
    }
}
