//! From Verilog to one C++ file.

use crate::build_dir::BuildDir;
use crate::error::LoadError;
use crate::harness;
use lartvio_verilog::Emitted;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The last two groups were chosen by counting instructions: wires that are read only now and then
/// should be worked out only then, and Verilator's tables and bit tricks cost more than they save.
const FLAGS: &str = "--cc -O3 --flatten --x-assign fast --x-initial fast -Wno-fatal \
    --gate-stmts 2000 -fno-dfg \
    -fno-table -fno-case -fno-const-bit-op-tree";

/// For the C++ compiler. Unless its functions are hidden, none of a model's may be inlined into
/// another, since a library could replace it.
pub const CXX_FLAGS: [&str; 4] = [
    "-std=c++17",
    "-w",
    "-fvisibility=hidden",
    "-DVL_TIME_CONTEXT",
];

/// The source of Verilator's run-time library.
pub const RUNTIME: &str = "#include \"verilated.cpp\"\n#include \"verilated_threads.cpp\"\n";

pub struct Verilator {
    program: String,
    /// Its name and version.
    pub identity: String,
    /// The folders of its headers.
    pub includes: [PathBuf; 2],
}

/// What a program prints, if it can be run.
pub fn ask(command: &mut Command) -> Option<String> {
    let output = command.output().ok().filter(|ran| ran.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

impl Verilator {
    pub fn find() -> Result<Self, LoadError> {
        let program = env::var("VERILATOR").unwrap_or_else(|_| "verilator".into());
        let version = ask(Command::new(&program).arg("--version"))
            .filter(|version| !version.starts_with("Verilator 4"))
            .ok_or(LoadError::NoVerilator)?;
        let root = ask(Command::new(&program).args(["--getenv", "VERILATOR_ROOT"]))
            .ok_or(LoadError::NoVerilator)?;
        let include = Path::new(&root).join("include");
        Ok(Self {
            identity: format!("{program} {version}\n"),
            program,
            includes: [include.join("vltstd"), include],
        })
    }

    /// All that a model's C++ depends on.
    pub fn recipe(&self, model: &Emitted) -> String {
        let (harness, shim) = (harness::verilog(model), harness::shim(model, true));
        let flags = format!("{FLAGS:?}{CXX_FLAGS:?}");
        [&self.identity, &flags, &model.text, &harness, &shim]
            .map(String::as_str)
            .concat()
    }

    /// Gives the file that includes all the others.
    pub fn translate(&self, model: &Emitted, build_dir: &BuildDir) -> Result<PathBuf, LoadError> {
        let name = &model.root;
        let folder = build_dir.path().join(name);
        fs::create_dir_all(&folder)?;
        let verilog = model.text.clone() + &harness::verilog(model);
        fs::write(folder.join("model.v"), verilog)?;
        let output = build_dir.run(
            Command::new(&self.program)
                .current_dir(&folder)
                .args(FLAGS.split_whitespace())
                .args(["--prefix", &format!("V{name}")])
                .args(["--top-module", "harness", "--Mdir", ".", "model.v"]),
        )?;
        if !output.status.success() {
            return Err(LoadError::failed("Verilator", &output.stderr));
        }
        // One translation unit compiles fastest, and lets the shim inline the model.
        let mut parts: Vec<String> = fs::read_dir(&folder)?
            .filter_map(|entry| entry.ok()?.file_name().into_string().ok())
            .filter(|name| name.ends_with(".cpp"))
            .map(|name| format!("#include \"{name}\"\n"))
            .collect();
        parts.sort();
        let unit = folder.join(format!("{name}.cc"));
        let wrapper = fs::read_to_string(folder.join(format!("V{name}.cpp")))?;
        let has_inner_eval =
            wrapper.contains(&format!("{}(&(vlSymsp->TOP));", harness::inner_eval(model)));
        fs::write(
            &unit,
            parts.concat() + &harness::shim(model, has_inner_eval),
        )?;
        Ok(unit)
    }
}
