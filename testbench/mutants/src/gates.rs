//! Turns a module into gates for ABC. Yosys is slow, so it sees each module's text only once.

use crate::verilog::Module;
use crate::{run, Failure};
use std::collections::HashMap;
use std::fmt::Write;
use std::sync::{Arc, Mutex, PoisonError};

/// Each module's BLIF, by its Verilog.
#[derive(Default)]
pub struct Gates(Mutex<HashMap<String, Arc<str>>>);

/// What goes into a RAM or a pad becomes an output, and what comes out of it an input.
fn is_cut_out(module: &Module<'_>) -> bool {
    module.block == "ram" || module.block.starts_with("pad_")
}

impl Gates {
    fn get(&self, module: &Module<'_>) -> Option<Arc<str>> {
        let known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        known.get(module.text).cloned()
    }

    /// One flat circuit of `top` and all that it holds, with each clock as an enable.
    pub fn flat(&self, top: &Module<'_>, all: &[Module<'_>]) -> Result<String, Failure> {
        let family = top.family(all);
        if family.iter().any(|module| self.get(module).is_none()) {
            self.synthesise(&family)?;
        }
        let blif = |module: &&Module<'_>| Some((module.name.to_owned(), self.get(module)?));
        let models: Option<HashMap<_, _>> = family.iter().map(blif).collect();
        let mut flat = String::from(".model top\n");
        expand(
            &models.ok_or("Yosys left a module out")?,
            top.name,
            "",
            &mut flat,
        )?;
        Ok(flat + ".end\n")
    }

    fn synthesise(&self, family: &[&Module<'_>]) -> Result<(), Failure> {
        let text = |module: &&Module<'_>| match is_cut_out(module) || self.get(module).is_some() {
            true => {
                let ports = module.text.split(");\n").next().unwrap_or_default();
                format!("(* blackbox *) {ports});\nendmodule\n")
            }
            false => module.text.to_owned(),
        };
        let (folder, verilog) = (
            tempfile::tempdir()?,
            family.iter().map(text).collect::<String>(),
        );
        let folder = folder.path();
        std::fs::write(folder.join("ticks.v"), include_str!("../../proofs/ticks.v"))?;
        std::fs::write(folder.join("design.v"), verilog.replace("inout ", "input "))?;
        let script = "read_verilog design.v; proc; dffunmap; techmap -map ticks.v; techmap; \
                      setundef -undriven -zero; opt_clean; write_blif -cname -blackbox gates.blif";
        run(folder, "yosys", &["-q", "-p", script])?;
        let blif = std::fs::read_to_string(folder.join("gates.blif"))?;
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        for (name, body) in blif
            .split("\n.model ")
            .filter_map(|model| model.split_once('\n'))
        {
            let module = family.iter().find(|module| module.name == name);
            if let Some(module) = module.filter(|m| is_cut_out(m) || !body.contains(".blackbox")) {
                known.entry(module.text.to_owned()).or_insert(body.into());
            }
        }
        Ok(())
    }
}

/// Writes a model's gates with `path` before each net.
fn expand(
    models: &HashMap<String, Arc<str>>,
    name: &str,
    path: &str,
    flat: &mut String,
) -> Result<(), Failure> {
    let model = &models[name];
    let cut_out = model.contains(".blackbox");
    let mut lines = model.lines();
    while let Some(line) = lines.next() {
        let words: Vec<&str> = line.split_whitespace().collect();
        let nets = |nets: &[&str]| {
            nets.iter()
                .flat_map(|net| [" ", path, net])
                .collect::<String>()
        };
        match words[..] {
            [".inputs" | ".outputs", ..] if path.is_empty() => writeln!(flat, "{line}")?,
            [".inputs", ..] if cut_out => writeln!(flat, ".outputs{}", nets(&words[1..]))?,
            [".outputs", ..] if cut_out => writeln!(flat, ".inputs{}", nets(&words[1..]))?,
            [".names", ..] => writeln!(flat, ".names{}", nets(&words[1..]))?,
            // Every register powers up as zero.
            [".latch", d, q, ..] => writeln!(flat, ".latch{} 0", nets(&[d, q]))?,
            [".subckt", child, ..] => {
                let instance = lines.next().and_then(|line| line.strip_prefix(".cname "));
                let inside = format!("{path}{}/", instance.ok_or("an instance has no name")?);
                let ports = models.get(child).and_then(|model| model.lines().next());
                let inputs: Vec<&str> = ports
                    .ok_or("Yosys left a cell unmapped")?
                    .split(' ')
                    .collect();
                for (port, net) in words[2..].iter().filter_map(|pair| pair.split_once('=')) {
                    match inputs.contains(&port) {
                        true => writeln!(flat, ".names {path}{net} {inside}{port}\n1 1")?,
                        false => writeln!(flat, ".names {inside}{port} {path}{net}\n1 1")?,
                    }
                }
                expand(models, child, &inside, flat)?;
            }
            _ if line.starts_with(['0', '1', '-']) => writeln!(flat, "{line}")?,
            _ => {}
        }
    }
    Ok(())
}
