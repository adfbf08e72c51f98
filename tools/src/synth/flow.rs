//! Yosys, nextpnr and the packer.

use super::programs::Program;
use super::target::{Counted, Family, Target};
use crate::emit::constraints::target_mhz;
use crate::emit::ROOT;
use crate::output::write_creating_folders;
use crate::{Error, Result};
use lartvio_hdl::{Design, Purpose, Roles};
use serde_json::Value;
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// How many seeds a design gets to meet its clocks.
const MOST_TRIES: u32 = 5;
/// Seeds with which named designs meet their clocks on the iCE40. One that has gone stale only costs time.
const GOOD_SEEDS: [(&str, u32); 3] = [("composite", 5), ("videc", 4), ("lart-paged", 2)];

/// What nextpnr measured.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Figures {
    pub logic_cells: u32,
    pub ram_bits: u32,
    /// By clock: the median over the seeds.
    pub fmax_mhz: BTreeMap<String, f64>,
    /// The bus clock's for each of those seeds.
    pub bus_mhz_by_seed: Vec<f64>,
    /// The nets on the bus clock's slowest path in the bitstream, each with the time it is reached.
    pub critical_path: Vec<String>,
}

pub(crate) fn scratch() -> Result<tempfile::TempDir> {
    tempfile::tempdir().map_err(Error::writing(&std::env::temp_dir()))
}

pub(crate) fn read_json(path: &Path) -> Result<Value> {
    serde_json::from_slice(&fs::read(path).map_err(Error::reading(path))?)
        .map_err(|cause| Error::file(path, cause))
}

/// What [`measure`] leaves in its folder.
pub(super) fn results(family: &Family) -> [&'static str; 6] {
    [
        "lartvio.v",
        family.constraints,
        "lartvio.json",
        family.bitstream,
        "yosys.log",
        "nextpnr.log",
    ]
}

/// Builds a bitstream in `folder`. It is that of the seed with the fastest bus clock.
///
/// Without a number of `seeds` it stops at the first that meets every clock, and gives that one's
/// figures: placement alone moves Fmax by a fifth.
pub fn measure(
    design: &Design,
    target: Target,
    folder: &Path,
    seeds: Option<u32>,
) -> Result<Figures> {
    let family = target.family();
    fs::create_dir_all(folder).map_err(Error::writing(folder))?;
    let scratch = scratch()?;
    let work = scratch.path();
    let verilog = design.emit(ROOT)?;
    let roles = verilog.roles.clone();
    let (top, text, ports) = match roles.with(Purpose::Net).next() {
        None => (ROOT, verilog.text, verilog.ports),
        Some(_) => super::wrapper::wrap(verilog, &roles),
    };
    write_creating_folders(&work.join("lartvio.v"), text.as_bytes())?;
    write_creating_folders(
        &work.join(family.constraints),
        (family.constrain)(design, &ports, &roles).as_bytes(),
    )?;
    let script = (family.script)(design, top);
    Program::YOSYS.run(work, &["-q", "-l", "yosys.log", "-p", &script])?;

    let mut runs = Vec::new();
    let mut order = Vec::from_iter(1..=seeds.unwrap_or(MOST_TRIES));
    if seeds.is_none() && target == Target::Ice40 {
        order.sort_by_key(|seed| !GOOD_SEEDS.contains(&(design.name, *seed)));
    }
    for seed in order {
        let arguments = format!(
            "--json lartvio.json --timing-allow-fail --quiet --seed {seed} --report {seed}.json \
             --log {seed}.log {} {seed}.routed",
            family.options
        );
        family
            .router
            .run(work, &Vec::from_iter(arguments.split_whitespace()))?;
        let run = figures(
            &read_json(&work.join(format!("{seed}.json")))?,
            &|net| key_of(net, &roles),
            family.counted,
        );
        if seeds.is_none() && slow_clocks(design, &run).next().is_none() {
            runs = vec![(seed, run)];
            break;
        }
        runs.push((seed, run));
    }
    let by_seed = |clock: &str| -> Vec<f64> {
        runs.iter()
            .filter_map(|(_, run)| run.fmax_mhz.get(clock).copied())
            .collect()
    };
    let best = runs.iter().max_by(|a, b| {
        a.1.bus_mhz_by_seed
            .partial_cmp(&b.1.bus_mhz_by_seed)
            .unwrap_or(std::cmp::Ordering::Equal)
    });
    let (seed, mut figures) = best
        .cloned()
        .ok_or_else(|| Error::Usage("at least one seed is needed".into()))?;
    figures.bus_mhz_by_seed = by_seed("bus");
    for (clock, mhz) in &mut figures.fmax_mhz {
        let mut all = by_seed(clock);
        all.sort_by(f64::total_cmp);
        *mhz = all[(all.len() - 1) / 2];
    }

    family
        .packer
        .run(work, &[&format!("{seed}.routed"), family.bitstream])?;
    fs::rename(work.join(format!("{seed}.log")), work.join("nextpnr.log"))
        .map_err(Error::writing(work))?;
    for name in results(family) {
        let from = work.join(name);
        write_creating_folders(
            &folder.join(name),
            &fs::read(&from).map_err(Error::reading(&from))?,
        )?;
    }
    Ok(figures)
}

/// nextpnr names a clock by its net, such as `posedge bus_clock$SB_IO_IN_$glb_clk`.
fn key_of(net: &str, roles: &Roles) -> Option<&'static str> {
    let is_named = |port: &str| net.split([' ', '$']).any(|word| word == port);
    let clock = roles.with(Purpose::Clock).find(|role| is_named(&role.port));
    clock.map(|role| role.domain.name())
}

/// Yosys names a net that it made after a neighbour, and the cells in between.
fn stem(net: &str) -> &str {
    let cells = ["_SB_", "_LUT4_", "_CCU2C_", "_TRELLIS_"];
    let first = cells.into_iter().filter_map(|cell| net.find(cell)).min();
    &net[..first.unwrap_or(net.len())]
}

/// From nextpnr's report. `key_of` gives a clock's key by its net.
pub(crate) fn figures(
    report: &Value,
    key_of: &dyn Fn(&str) -> Option<&'static str>,
    counted: Counted,
) -> Figures {
    let used = |kind: &str| report["utilization"][kind]["used"].as_u64().unwrap_or(0) as u32;
    let clocks = report["fmax"].as_object().into_iter().flatten();
    let fmax_mhz: BTreeMap<_, _> = clocks
        .filter_map(|(net, fmax)| Some((key_of(net)?.to_owned(), fmax["achieved"].as_f64()?)))
        .collect();
    let on_bus = |path: &&Value| {
        ["from", "to"]
            .iter()
            .all(|end| path[end].as_str().and_then(key_of) == Some("bus"))
    };
    let path = report["critical_paths"]
        .as_array()
        .into_iter()
        .flatten()
        .find(on_bus);
    let mut elapsed = 0.0;
    let steps = path
        .and_then(|path| path["path"].as_array())
        .into_iter()
        .flatten()
        .filter_map(|step| {
            elapsed += step["delay"].as_f64()?;
            Some(format!("{elapsed:5.2} ns  {}", stem(step["net"].as_str()?)))
        });
    Figures {
        logic_cells: used(counted.cell),
        ram_bits: used(counted.ram.0) * counted.ram.1,
        bus_mhz_by_seed: fmax_mhz.get("bus").copied().into_iter().collect(),
        fmax_mhz,
        critical_path: steps.collect(),
    }
}

pub fn slow_clocks<'a>(
    design: &'a Design,
    figures: &'a Figures,
) -> impl Iterator<Item = (&'a String, &'a f64)> {
    figures
        .fmax_mhz
        .iter()
        .filter(move |(clock, mhz)| **mhz < target_mhz(design, clock))
}
