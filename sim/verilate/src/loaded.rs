//! Models that are compiled while the program runs, as shared libraries.

use crate::build_dir::BuildDir;
use crate::cache;
use crate::error::LoadError;
use crate::verilator::{ask, Verilator, CXX_FLAGS, RUNTIME};
use lartvio_verilog::Emitted;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::{env, fs, thread};

/// What the C++ compiler spends its time on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Optimise {
    /// A model that runs fast.
    Fully,
    /// One that is ready sooner, for a test of some thousand clocks.
    Not,
}

impl Optimise {
    fn flags(self) -> &'static [&'static str] {
        match self {
            // Peeling unrolls the short loops in which Verilator looks for clock edges.
            // -O2 takes twice as long to compile, for a model that is at best a tenth faster.
            Self::Fully => &["-O1", "-fpeel-loops"],
            Self::Not => &["-O0"],
        }
    }
}

struct Compiler {
    /// The program and any words after it, as in `ccache g++`.
    command: String,
    version: String,
}

impl Compiler {
    fn find() -> Result<Self, LoadError> {
        let named = env::var("CXX").ok().filter(|name| !name.trim().is_empty());
        let mut compiler = Self {
            command: named.unwrap_or_else(|| "c++".into()),
            version: String::new(),
        };
        let version = ask(compiler.start().arg("--version"));
        compiler.version = version.ok_or(LoadError::NoCompiler(compiler.command.clone()))?;
        Ok(compiler)
    }

    fn start(&self) -> Command {
        let mut words = self.command.split_whitespace();
        let mut command = Command::new(words.next().unwrap_or_default());
        command.args(words);
        command
    }

    /// Runs with these arguments, to make the file `name` in the build folder.
    fn make(
        &self,
        build_dir: &BuildDir,
        name: &str,
        arguments: impl FnOnce(&mut Command) -> &mut Command,
    ) -> Result<PathBuf, LoadError> {
        let (mut command, made) = (self.start(), build_dir.path().join(name));
        command.args(CXX_FLAGS).args(["-fPIC", "-pthread", "-o"]);
        let output = build_dir.run(arguments(command.arg(&made)))?;
        match output.status.success() {
            true => Ok(made),
            false => Err(LoadError::failed(&self.command, &output.stderr)),
        }
    }
}

struct Tools {
    verilator: Verilator,
    compiler: Compiler,
}

impl Tools {
    /// They are asked only once, since Verilator is slow to start.
    fn find() -> Result<&'static Self, LoadError> {
        static FOUND: OnceLock<Tools> = OnceLock::new();
        if let Some(tools) = FOUND.get() {
            return Ok(tools);
        }
        let (verilator, compiler) = (Verilator::find()?, Compiler::find()?);
        Ok(FOUND.get_or_init(|| Self {
            verilator,
            compiler,
        }))
    }

    fn identity(&self) -> String {
        let machine = [env::consts::ARCH, env::consts::OS];
        let Compiler { command, version } = &self.compiler;
        format!("{}{command}{version}{machine:?}", self.verilator.identity)
    }

    fn object(
        &self,
        build_dir: &BuildDir,
        unit: &Path,
        flags: &[&str],
    ) -> Result<PathBuf, LoadError> {
        let [first, second] = &self.verilator.includes;
        self.compiler.make(build_dir, "unit.o", |command| {
            command.arg("-I").arg(first).arg("-I").arg(second);
            command.args(flags).arg("-c").arg(unit)
        })
    }

    /// No time is spent in it, so it is not optimised.
    fn runtime(&self) -> Result<PathBuf, LoadError> {
        let recipe = format!("{}{CXX_FLAGS:?}{RUNTIME}", self.identity());
        cache::entry(&recipe, "o", &|build_dir| {
            let unit = build_dir.path().join("runtime.cc");
            fs::write(&unit, RUNTIME)?;
            self.object(build_dir, &unit, Optimise::Not.flags())
        })
    }

    /// The header to include first. Without optimising, parsing Verilator's own takes most of the time.
    fn precompiled_header(&self) -> Result<&'static Path, LoadError> {
        static MADE: OnceLock<PathBuf> = OnceLock::new();
        if let Some(header) = MADE.get() {
            return Ok(header);
        }
        let recipe = format!("{}{CXX_FLAGS:?}", self.identity());
        let compiled = cache::entry(&recipe, "h.gch", &|build_dir| {
            let header = build_dir.path().join("first.h");
            fs::write(&header, "#include \"verilated.h\"\n")?;
            self.object(build_dir, &header, &["-x", "c++-header"])
        })?;
        Ok(MADE.get_or_init(|| compiled.with_extension("")))
    }

    fn library(
        &self,
        model: &Emitted,
        optimise: Optimise,
        build_dir: &BuildDir,
    ) -> Result<PathBuf, LoadError> {
        let (own, runtime) = thread::scope(|scope| {
            let runtime = scope.spawn(|| self.runtime());
            let translated = self.verilator.translate(model, build_dir);
            let own = translated.and_then(|unit| match optimise {
                Optimise::Fully => self.object(build_dir, &unit, optimise.flags()),
                Optimise::Not => {
                    let header = self.precompiled_header()?.to_string_lossy();
                    self.object(build_dir, &unit, &["-include", &header])
                }
            });
            let joined = runtime.join();
            (
                own,
                joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            )
        });
        let (own, runtime) = (own?, runtime?);
        self.compiler.make(build_dir, "model.so", |command| {
            command.arg("-shared").arg(own).arg(runtime)
        })
    }
}

/// The shared library of a model, which is compiled first unless it is in `$XDG_CACHE_HOME/lartvio`.
/// `title` is for the line on standard error that says so.
///
/// The library has the functions `ROOT_create`, `ROOT_eval` and `ROOT_destroy`.
pub fn load(model: &Emitted, title: &str, optimise: Optimise) -> Result<PathBuf, LoadError> {
    let tools = Tools::find()?;
    let recipe = format!(
        "{}{:?}{}",
        tools.identity(),
        optimise.flags(),
        tools.verilator.recipe(model)
    );
    cache::entry(&recipe, "so", &|build_dir| {
        if optimise == Optimise::Fully {
            let _ = writeln!(
                io::stderr(),
                "lartvio: compiling a model of {title} with Verilator, which takes some seconds"
            );
        }
        tools.library(model, optimise, build_dir)
    })
}
