//! Unbounded proofs of the properties in `proofs/`, on emitted Verilog.
//!
//! A property file's root module is `proof`. With `COVER` defined it asserts only that its
//! interesting case never comes, which must then be refuted.

use crate::{folder_with, run};
use std::path::Path;

/// The most clocks that an induction looks back.
const DEPTH: u32 = 12;

/// How clocks are treated, and which of ABC's engines proves.
#[derive(Clone, Copy, Debug)]
pub enum Method<'a> {
    /// One clock; property-directed reachability.
    Pdr,
    /// Clocks are free inputs; the same engine.
    PdrAnyClocks,
    /// One clock, with the wires that match `free`, and all that RAM gives, cut loose from what drives them. With `LEMMAS`
    /// defined, the same engine; then, with `THEOREMS`, k-induction, which wide arithmetic needs.
    /// Properties that ask for `COUNTS` get an induction of those first.
    LemmasThenInduction { free: &'a [String] },
}

/// What ABC says of the properties.
fn ask(folder: &Path, defines: &str, method: Method<'_>, engine: &str) -> String {
    let (mut cuts, mut clocks) = (String::new(), "async2sync");
    match method {
        Method::Pdr => {}
        Method::PdrAnyClocks => {
            clocks = "dffunmap; techmap -map ticks.v; opt_clean; setundef -init -zero"
        }
        Method::LemmasThenInduction { free } => {
            cuts = format!("cutpoint t:$memrd w:dut.{};", free.join(" w:dut."))
        }
    }
    let script = format!(
        "read_verilog -defer design.v; read_verilog -formal -sv {defines} proof.sv; hierarchy -top proof; proc; \
         flatten; {cuts} setundef -undriven -anyseq; opt_clean -purge; memory -nomap -nordff; memory_map; opt -fast -keepdc; \
         {clocks}; setundef -undriven -anyseq; techmap; opt -fast -nosdff -nodffe; dffunmap; aigmap; opt_clean; \
         write_aiger -zinit proof.aig"
    );
    run(folder, "yosys", &["-q", "-p", &script]);
    let commands = format!("read proof.aig; fold; strash; {engine}");
    run(folder, "yosys-abc", &["-c", &commands])
}

/// A pad that does not drive may carry anything.
fn with_free_pads(design: &str) -> String {
    let line = |line: &str| match line.strip_suffix("'bz;") {
        Some(head) => format!(
            "  wire [31:0] afloat;\n{}afloat;\n",
            head.trim_end_matches(|c: char| c.is_ascii_digit())
        ),
        None => format!("{line}\n"),
    };
    design.lines().map(line).collect()
}

/// Proves that the properties hold for all time, and that their cover can be reached. An error is ABC's log.
pub fn prove(
    design: &str,
    properties: &str,
    defines: &str,
    method: Method<'_>,
) -> Result<(), String> {
    let folder = folder_with(&[
        ("design.v", &with_free_pads(design)),
        ("proof.sv", properties),
        ("ticks.v", include_str!("../proofs/ticks.v")),
    ]);
    let expect = |more: &str, engine: &str, answers: &[&str]| {
        let log = ask(folder.path(), &format!("{defines} {more}"), method, engine);
        match answers.iter().all(|answer| log.contains(answer)) {
            true => Ok(()),
            false => Err(log),
        }
    };
    let induction = format!("orpos; bmc3 -F {DEPTH}; ind -F {DEPTH}");
    let inductive = ["No output asserted", "Networks are equivalent"];
    if properties.contains("`COUNT(") {
        expect("-DCOUNTS", &induction, &inductive)?;
    }
    let pdr = "scorr; dc2; pdr -nc -T 900";
    expect("-DLEMMAS", pdr, &["Property proved"])?;
    if let Method::LemmasThenInduction { .. } = method {
        expect("-DTHEOREMS", &induction, &inductive)?;
    }
    expect("-DCOVER", "scorr; bmc3 -T 300", &["was asserted in frame"])
}
