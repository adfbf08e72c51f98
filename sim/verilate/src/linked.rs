//! Models that a build script links into its crate.

use crate::verilator::{Verilator, CXX_FLAGS, PEEL, RUNTIME};
use crate::{harness, Error};
use lartvio_verilog::Emitted;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, OnceLock};
use std::{env, fs};

const RUNTIME_NAME: &str = "verilated";

/// How hard the C++ compiler optimises.
#[derive(Clone, Copy)]
enum Level {
    None = 0,
    Full = 2,
}

/// The models of one crate.
#[derive(Default)]
pub struct Build {
    models: Vec<(Emitted, Level)>,
}

impl Build {
    /// Adds a model. Its root module's name must be unique in the program.
    pub fn model(mut self, model: Emitted) -> Self {
        self.models.push((model, Level::Full));
        self
    }

    /// Adds a model that compiles sooner and runs slower, for short tests.
    pub fn unoptimised_model(mut self, model: Emitted) -> Self {
        self.models.push((model, Level::None));
        self
    }

    /// Changes nothing: Verilator's run-time library is always compiled.
    pub fn with_runtime(self) -> Self {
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
        let jobs = Mutex::new([None].into_iter().chain(self.models.iter().map(Some)));
        let next = || jobs.lock().ok()?.next();
        let (made, is_worth_it) = (<[OnceLock<_>; 3]>::default(), self.models.len() > 2);
        let header = |level: Level| {
            let make = || is_worth_it.then(|| precompile(&verilator, &out, level));
            made[level as usize].get_or_init(make).clone().flatten()
        };
        let work = || {
            std::iter::from_fn(next).try_for_each(|model| build(&verilator, model, &out, header))
        };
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
        for (model, _) in &self.models {
            println!("cargo::rustc-link-lib=static={}", model.root);
        }
        println!("cargo::rustc-link-lib=static={RUNTIME_NAME}");
        let apple = env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple");
        println!(
            "cargo::rustc-link-lib={}",
            if apple { "c++" } else { "stdc++" }
        );
        let statics: String = self
            .models
            .iter()
            .map(|(model, _)| harness::rust(model))
            .collect();
        Ok(fs::write(out.join("models.rs"), statics)?)
    }
}

/// Makes the library of a model, or of Verilator's run-time library for `None`.
fn build(
    verilator: &Verilator,
    model: Option<&(Emitted, Level)>,
    out: &Path,
    header: impl Fn(Level) -> Option<PathBuf>,
) -> Result<(), Error> {
    let (name, recipe, level) = match model {
        Some((model, level)) => (model.root.as_str(), verilator.recipe(model), *level),
        None => (RUNTIME_NAME, verilator.identity.clone(), Level::None),
    };
    let recipe = format!("{}\n{recipe}", level as u32);
    // A model takes seconds to compile, and most edits leave most models as they were.
    let recipe_file = out.join(format!("{name}.recipe"));
    if fs::read_to_string(&recipe_file).is_ok_and(|old| old == recipe) {
        return Ok(());
    }
    let mut compiler = compiler(verilator, level)?;
    if let Some((model, _)) = model {
        let unit = verilator.translate(model, out, Command::output)?;
        if let Some(header) = header(level) {
            compiler.flag("-include").flag(header);
        }
        compiler.file(unit);
    } else {
        let unit = out.join("runtime.cc");
        fs::write(&unit, RUNTIME)?;
        compiler.file(unit);
    }
    compiler.try_compile(name)?;
    Ok(fs::write(recipe_file, recipe)?)
}

fn compiler(verilator: &Verilator, level: Level) -> Result<cc::Build, Error> {
    let mut compiler = cc::Build::new();
    compiler
        .cpp(true)
        .opt_level(level as u32)
        .debug(false)
        .warnings(false)
        .flags(CXX_FLAGS)
        .flag_if_supported(PEEL)
        .includes(verilator.includes()?)
        .cargo_metadata(false);
    Ok(compiler)
}

/// Reading Verilator's header takes longer than compiling a small model. `None` if that cannot be saved.
fn precompile(verilator: &Verilator, out: &Path, level: Level) -> Option<PathBuf> {
    let tool = compiler(verilator, level).ok()?.try_get_compiler().ok();
    let mut command = tool.filter(cc::Tool::is_like_gnu)?.to_command();
    let header = out.join(format!("precompiled_{}.h", level as u32));
    fs::write(&header, "#include \"verilated.h\"\n").ok()?;
    let done = command
        .args(["-x", "c++-header"])
        .arg(&header)
        .output()
        .ok()?;
    done.status.success().then_some(header)
}
