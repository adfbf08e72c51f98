//! Models that are compiled while the program runs, as shared libraries.

use crate::cache::{self, tell, Entry};
use crate::verilator::{ask, Verilator, CXX_FLAGS, PEEL, RUNTIME};
use crate::workshop::Workshop;
use crate::Error;
use lartvio_verilog::Emitted;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io, thread};

/// Why a model could not be had.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum LoadError {
    #[error("Verilator 5 was not found; install it with `apt-get install verilator`, or name it in VERILATOR")]
    NoVerilator,
    #[error("the C++ compiler `{0}` was not found; install one with `apt-get install g++`, or name it in CXX")]
    NoCompiler(String),
    #[error("{program} failed on the model: {cause}")]
    Failed { program: String, cause: String },
    #[error("cannot load the model: {0}")]
    Open(String),
    #[error("cannot write the model's files: {0}")]
    Io(#[from] io::Error),
    /// From the maker of another [`entry`](crate::entry) than a model.
    #[error("{0}")]
    Other(String),
}

impl From<Error> for LoadError {
    fn from(error: Error) -> Self {
        match error {
            Error::NoVerilator => Self::NoVerilator,
            Error::Io(cause) => Self::Io(cause),
            Error::Verilator { log, .. } => failed("Verilator", &log),
            Error::Compiler(cause) => failed("the C++ compiler", &cause.to_string()),
        }
    }
}

fn failed(program: &str, log: &str) -> LoadError {
    let is_error = |line: &&str| line.to_lowercase().contains("error");
    let cause = log.lines().find(is_error).or(log.lines().last());
    match cause.unwrap_or("it printed nothing") {
        _ if log.contains("No space left") => io::Error::from(io::ErrorKind::StorageFull).into(),
        cause => LoadError::Failed {
            program: program.to_owned(),
            cause: cause.to_owned(),
        },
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

    /// Runs with these arguments, to make the file `name` in the workshop.
    fn make(
        &self,
        workshop: &Workshop,
        name: &str,
        arguments: impl FnOnce(&mut Command) -> &mut Command,
    ) -> Result<PathBuf, LoadError> {
        let (mut command, made) = (self.start(), workshop.path().join(name));
        command.args(CXX_FLAGS).args(["-fPIC", "-pthread", "-o"]);
        let output = workshop.run(arguments(command.arg(&made)))?;
        match output.status.success() {
            true => Ok(made),
            false => Err(failed(
                &self.command,
                &String::from_utf8_lossy(&output.stderr),
            )),
        }
    }
}

struct Tools {
    verilator: Verilator,
    compiler: Compiler,
}

impl Tools {
    fn identity(&self) -> String {
        let machine = [env::consts::ARCH, env::consts::OS];
        let Compiler { command, version } = &self.compiler;
        format!("{}{command}{version}{machine:?}", self.verilator.identity)
    }

    fn object(
        &self,
        workshop: &Workshop,
        unit: &Path,
        flags: &[&str],
    ) -> Result<PathBuf, LoadError> {
        let [first, second] = self.verilator.includes()?;
        self.compiler.make(workshop, "unit.o", |command| {
            command.arg("-I").arg(first).arg("-I").arg(second);
            command.args(flags).arg("-c").arg(unit)
        })
    }

    /// No time is spent in it, so it is not optimised.
    fn runtime(&self) -> Result<Entry, LoadError> {
        let recipe = format!("{}{CXX_FLAGS:?}{RUNTIME}", self.identity());
        cache::entry(&recipe, "o", &|workshop| {
            let unit = workshop.path().join("runtime.cc");
            fs::write(&unit, RUNTIME)?;
            self.object(workshop, &unit, &["-O0"])
        })
    }

    fn library(&self, model: &Emitted, workshop: &Workshop) -> Result<PathBuf, LoadError> {
        let (own, runtime) = thread::scope(|scope| {
            let runtime = scope.spawn(|| self.runtime());
            let translated = self
                .verilator
                .translate(model, workshop.path(), |c| workshop.run(c));
            let own = translated
                .map_err(LoadError::from)
                .and_then(|unit| self.object(workshop, &unit, &["-O2", PEEL]));
            let joined = runtime.join();
            (
                own,
                joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            )
        });
        let (own, runtime) = (own?, runtime?);
        self.compiler.make(workshop, "model.so", |command| {
            command.arg("-shared").arg(own).arg(&runtime.path)
        })
    }
}

/// Gives `open` the shared library of a model, and compiles that first unless it is in
/// `$XDG_CACHE_HOME/lartvio`. `title` is for the line on standard error that says so.
///
/// The library has the functions `ROOT_create`, `ROOT_eval` and `ROOT_destroy`. Its file may be gone
/// once `open` returns.
pub fn load<T>(
    model: &Emitted,
    title: &str,
    open: impl Fn(&Path) -> Result<T, String>,
) -> Result<T, LoadError> {
    let tools = Tools {
        verilator: Verilator::find()?,
        compiler: Compiler::find()?,
    };
    let make = |workshop: &Workshop| {
        tell(format_args!(
            "compiling a model of {title} with Verilator, which takes some seconds"
        ));
        tools.library(model, workshop)
    };
    let recipe = tools.identity() + &tools.verilator.recipe(model);
    let entry = cache::entry(&recipe, "so", &make)?;
    // The cache may lie on a file system from which nothing can be run.
    open(&entry.path)
        .or_else(|cause| open(&cache::uncached(&cause, &make)?.path).map_err(LoadError::Open))
}
