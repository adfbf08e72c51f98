//! Unbounded proofs of the properties in `proofs/`, on emitted Verilog.
//!
//! A property file's root module is `proof`. With `COVER` defined it asserts only that its
//! interesting case never comes, which must then be refuted.

use crate::{folder_with, run};
use std::path::Path;

const READ: &str = "read_verilog -defer design.v; read_verilog -formal -sv DEFINES proof.sv; \
    hierarchy -top proof; proc; flatten; opt_clean; memory -nomap -nordff; memory_map; opt -fast -keepdc";

const SMTBMC: &str = "-s z3 --unroll --noincr --logic QF_BV --noprogress --presat";

/// How clocks are treated, and which engine proves.
#[derive(Clone, Copy, Debug)]
pub enum Method {
    /// One clock; ABC's property-directed reachability.
    Pdr,
    /// Clocks are free inputs; the same engine.
    PdrAnyClocks,
    /// One clock; k-induction of this depth, with yosys-smtbmc and Z3. For wide arithmetic.
    Induction(u32),
}

fn reaches_failure(folder: &Path, defines: &str, method: Method) -> bool {
    let clocks = if matches!(method, Method::PdrAnyClocks) {
        "dffunmap; techmap -map ticks.v; opt_clean; setundef -init -zero"
    } else {
        "async2sync"
    };
    let script = format!(
        "{}; {clocks}; setundef -undriven -anyseq; techmap; opt -fast -nosdff -nodffe; dffunmap; aigmap; opt_clean; write_aiger -zinit proof.aig",
        READ.replace("DEFINES", defines)
    );
    run(folder, "yosys", &["-q", "-p", &script]);
    let engine = if defines.contains("COVER") {
        "bmc3 -T 120"
    } else {
        "scorr; dc2; pdr -nc -T 300"
    };
    let log = run(
        folder,
        "yosys-abc",
        &["-c", &format!("read proof.aig; fold; strash; {engine}")],
    );
    let failed = log.contains("was asserted in frame");
    assert!(
        failed || log.contains("Property proved"),
        "undecided:\n{log}"
    );
    failed
}

/// Panics unless the properties hold for all time, and their cover can be reached.
pub fn prove(design: &str, properties: &str, defines: &str, method: Method) {
    let folder = folder_with(&[
        ("design.v", design),
        ("proof.sv", properties),
        ("ticks.v", include_str!("../proofs/ticks.v")),
    ]);
    let folder = folder.path();
    match method {
        Method::Induction(depth) => {
            let script = format!(
                "{}; async2sync; dffunmap; write_smt2 -wires proof.smt2",
                READ.replace("DEFINES", defines)
            );
            run(folder, "yosys", &["-q", "-p", &script]);
            // One question for all the first steps, and one for the induction at its full depth.
            for steps in [
                format!("-t 0:{depth}:{depth}"),
                format!("-i -t {}:{depth}", depth - 1),
            ] {
                let line = format!("{SMTBMC} {steps} proof.smt2");
                let arguments: Vec<&str> = line.split(' ').collect();
                assert!(run(folder, "yosys-smtbmc", &arguments).contains("Status: PASSED"));
            }
        }
        _ => assert!(
            !reaches_failure(folder, defines, method),
            "a property does not hold"
        ),
    }
    assert!(
        reaches_failure(folder, &format!("{defines} -DCOVER"), method),
        "the cover cannot be reached"
    );
}
