//! Compiles emitted Verilog with Verilator, from a build script, for `lartvio_sim::verilator`.
//!
//! The `verilator` crate predates Verilator 5 and `marlin` needs 5.025, which Debian 12 lacks, so
//! this runs Verilator itself and links a small generated shim.
//!
//! In `build.rs`, call [`Build::finish`]. In the crate, `include!(concat!(env!("OUT_DIR"),
//! "/models.rs"))` then defines one `static` a model, named as its root module in capitals.
#![warn(missing_docs)]

mod harness;

use lartvio_verilog::Emitted;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::{env, fs};

/// Why a model could not be built.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum Error {
    #[error("Verilator 5 was not found. Run `make setup`, or `apt-get install verilator g++`, or name it in VERILATOR")]
    NoVerilator,
    #[error("Verilator failed on {model}:\n{log}")]
    Verilator { model: String, log: String },
    #[error("compiling Verilator's output failed: {0}")]
    Compiler(#[from] cc::Error),
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

/// The models of one crate.
#[derive(Default)]
pub struct Build {
    models: Vec<Emitted>,
    runtime: bool,
}

impl Build {
    /// Adds a model. Its root module's name must be unique in the program.
    pub fn model(mut self, model: Emitted) -> Self {
        self.models.push(model);
        self
    }

    /// Also compiles Verilator's run-time library, which only `lartvio-sim` should.
    pub fn with_runtime(mut self) -> Self {
        self.runtime = true;
        self
    }

    /// Builds and links them all, or prints why not and ends the build script.
    pub fn finish(self) {
        if let Err(error) = self.run() {
            for line in error.to_string().lines() {
                println!("cargo::error={line}");
            }
        }
    }

    fn run(self) -> Result<(), Error> {
        println!("cargo::rerun-if-env-changed=VERILATOR");
        println!("cargo::rerun-if-changed=build.rs");
        let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
        let verilator = Verilator::find()?;
        let jobs = Mutex::new(self.models.iter());
        let next = || jobs.lock().ok()?.next();
        let work = || std::iter::from_fn(next).try_for_each(|model| verilator.build(model, &out));
        let threads = env::var("NUM_JOBS")
            .ok()
            .and_then(|n| n.parse().ok())
            .unwrap_or(1);
        std::thread::scope(|scope| {
            let workers: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
            workers.into_iter().try_for_each(|worker| {
                worker
                    .join()
                    .unwrap_or_else(|p| std::panic::resume_unwind(p))
            })
        })?;
        println!("cargo::rustc-link-search=native={}", out.display());
        for model in &self.models {
            println!("cargo::rustc-link-lib=static={}", model.root);
        }
        if self.runtime {
            let sources =
                ["verilated.cpp", "verilated_threads.cpp"].map(|f| verilator.include.join(f));
            verilator.compile("verilated", &sources, &verilator.identity, &out)?;
            println!("cargo::rustc-link-lib=static=verilated");
        }
        let apple = env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple");
        println!(
            "cargo::rustc-link-lib={}",
            if apple { "c++" } else { "stdc++" }
        );
        let statics: String = self.models.iter().map(harness::rust).collect();
        Ok(fs::write(out.join("models.rs"), statics)?)
    }
}

struct Verilator {
    program: String,
    include: PathBuf,
    /// Its name, version and place.
    identity: String,
}

impl Verilator {
    fn find() -> Result<Self, Error> {
        let program = env::var("VERILATOR").unwrap_or_else(|_| "verilator".into());
        let ask = |arguments: &[&str]| {
            let output = Command::new(&program).args(arguments).output().ok()?;
            Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
        };
        let version = ask(&["--version"])
            .filter(|v| !v.starts_with("Verilator 4"))
            .ok_or(Error::NoVerilator)?;
        let root = ask(&["--getenv", "VERILATOR_ROOT"]).ok_or(Error::NoVerilator)?;
        Ok(Self {
            include: Path::new(&root).join("include"),
            identity: format!("{program} {version} {root}\n"),
            program,
        })
    }

    fn build(&self, model: &Emitted, out: &Path) -> Result<(), Error> {
        let name = &model.root;
        let (verilog, shim) = (
            model.text.clone() + &harness::verilog(model),
            harness::shim(model),
        );
        let recipe = format!("{}{FLAGS:?}{HIDDEN}{PEEL}{verilog}{shim}", self.identity);
        if is_current(name, &recipe, out) {
            return Ok(());
        }
        let folder = out.join(name);
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        fs::create_dir_all(&folder)?;
        fs::write(folder.join("model.v"), verilog)?;
        let output = Command::new(&self.program)
            .current_dir(&folder)
            .args(FLAGS)
            .args([
                "--prefix",
                &format!("V{name}"),
                "--top-module",
                "harness",
                "--Mdir",
                ".",
                "model.v",
            ])
            .output()?;
        if !output.status.success() {
            let log = String::from_utf8_lossy(&output.stderr).into_owned();
            return Err(Error::Verilator {
                model: name.clone(),
                log,
            });
        }
        // One translation unit compiles fastest, and lets the shim inline the model.
        let mut parts: Vec<_> = fs::read_dir(&folder)?
            .filter_map(|entry| Some(entry.ok()?.path()))
            .collect();
        parts.retain(|path| path.extension().is_some_and(|e| e == "cpp"));
        parts.sort();
        let includes: String = parts
            .iter()
            .map(|p| format!("#include \"{}\"\n", p.display()))
            .collect();
        let unit = folder.join(format!("{name}.cc"));
        fs::write(&unit, includes + &shim)?;
        self.compile(name, &[unit], &recipe, out)
    }

    fn compile(
        &self,
        name: &str,
        sources: &[PathBuf],
        recipe: &str,
        out: &Path,
    ) -> Result<(), Error> {
        if !is_current(name, recipe, out) {
            cc::Build::new()
                .cpp(true)
                .std("c++17")
                .opt_level(2)
                .debug(false)
                .warnings(false)
                .flag("-w")
                .flag(HIDDEN)
                .flag_if_supported(PEEL)
                .include(&self.include)
                .include(self.include.join("vltstd"))
                .define("VL_TIME_CONTEXT", None)
                .cargo_metadata(false)
                .files(sources)
                .try_compile(name)?;
            fs::write(out.join(format!("{name}.recipe")), recipe)?;
        }
        Ok(())
    }
}

/// Without it, no function of a model may be inlined into another, since a library could replace it.
const HIDDEN: &str = "-fvisibility=hidden";

/// Unrolls the short loops in which Verilator looks for clock edges.
const PEEL: &str = "-fpeel-loops";

const FLAGS: [&str; 8] = [
    "--cc",
    "-O3",
    "--flatten",
    "--x-assign",
    "fast",
    "--x-initial",
    "fast",
    "-Wno-fatal",
];

/// A model takes seconds to compile, and most edits leave most models as they were.
fn is_current(name: &str, recipe: &str, out: &Path) -> bool {
    fs::read_to_string(out.join(format!("{name}.recipe"))).is_ok_and(|old| old == recipe)
}
