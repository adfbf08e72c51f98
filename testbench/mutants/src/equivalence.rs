//! Proves that an error changes nothing at the pins.

use crate::draw::Mutant;
use crate::gates::Gates;
use crate::verilog::{modules, Module};
use crate::{plant, run, Failure};
use std::collections::{BTreeSet, HashMap};

/// Whether the pins of every design are the same for all time, under any inputs and any order of
/// clock edges. ABC searches for `patience` seconds in each module.
pub fn holds<'a>(
    gates: &Gates,
    designs: impl IntoIterator<Item = &'a String>,
    mutant: &Mutant,
    patience: u32,
) -> Result<bool, Failure> {
    // Whether a module's outputs are the same with the error, by the text of all that it holds.
    let mut known: HashMap<String, bool> = HashMap::new();
    for file in designs {
        let planted = plant::one(file, "lartvio", mutant);
        let [right, wrong] =
            [file, &planted].map(|text| modules(text, "lartvio").collect::<Vec<Module<'_>>>());
        // A module's children come before it. One that differs makes suspects of its parents.
        let mut suspects: BTreeSet<&str> = BTreeSet::new();
        for (module, changed) in right.iter().zip(&wrong) {
            if module.text == changed.text && !suspects.iter().any(|name| module.instantiates(name))
            {
                continue;
            }
            let key: String = module.family(&right).iter().map(|m| m.text).collect();
            if !known.contains_key(&key) {
                let circuits = [gates.flat(module, &right)?, gates.flat(changed, &wrong)?];
                known.insert(key.clone(), are_same(circuits, patience)?);
            }
            if !known[&key] {
                suspects.insert(module.name);
            }
        }
        if suspects.contains("lartvio") {
            return Ok(false);
        }
    }
    Ok(true)
}

fn are_same([right, wrong]: [String; 2], patience: u32) -> Result<bool, Failure> {
    let folder = tempfile::tempdir()?;
    let abc = |script: &str| run(folder.path(), "yosys-abc", &["-c", script]);
    std::fs::write(folder.path().join("right.blif"), right)?;
    std::fs::write(folder.path().join("wrong.blif"), wrong)?;
    let log = abc("miter right.blif wrong.blif; write_aiger miter.aig; print_stats")?;
    if !log.contains("lat =") {
        return Err(format!("ABC cannot compare the circuits:\n{log}").into());
    }
    // Each step refuses a circuit that the one before has left without flip-flops.
    for step in ["&scl", "&lcorr", "&scorr -C 200"] {
        abc(&format!("&r miter.aig; {step}; &w miter.aig"))?;
    }
    if abc("read miter.aig; print_stats")?.contains("lat =    0") {
        return Ok(abc("read miter.aig; iprove")?.contains("UNSATISFIABLE"));
    }
    let pdr = |flags: &str| abc(&format!("read miter.aig; dc2; pdr {flags} -T {patience}"));
    // The faster search trips one of ABC's own assertions now and then.
    Ok(pdr("-nc").or_else(|_| pdr(""))?.contains("Property proved"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::draw::Change;

    #[test]
    #[ignore = "long: make test-all"]
    fn a_harmless_error_is_proven_so_and_a_harmful_one_is_not() {
        let design = lartvio_hdl::Design::lart_mini()
            .emit("lartvio")
            .unwrap()
            .text;
        let gates = Gates::default();
        for (block, line, wrong, harmless) in [
            // No state leads to the arm that holds it.
            ("master", "state <= Tenure_Precharge;", None, true),
            // This design has no display to raise those events.
            (
                "general",
                "localparam [3:0] possible = 4'h3;",
                Some("4'h7"),
                true,
            ),
            (
                "general",
                "localparam [3:0] possible = 4'h3;",
                Some("4'h2"),
                false,
            ),
        ] {
            let after = usize::from(wrong.is_none());
            let change = Change {
                block: block.into(),
                line: line.into(),
                after,
                wrong: wrong.map(Into::into),
            };
            let mutant = vec![change];
            assert_ne!(plant::one(&design, "lartvio", &mutant), design);
            assert_eq!(
                holds(&gates, [&design], &mutant, 2).unwrap(),
                harmless,
                "{line}"
            );
        }
    }
}
