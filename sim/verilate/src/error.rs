//! What can go wrong.

use std::io;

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
    #[error(
        "cannot load the model: {0}; name a folder from which programs may run in XDG_CACHE_HOME"
    )]
    Open(String),
    #[error("cannot write to the cache: {0}; make room, or name another folder in XDG_CACHE_HOME")]
    Io(#[from] io::Error),
    /// From the maker of another [`entry`](crate::entry) than a model.
    #[error("{0}")]
    Other(String),
}

impl LoadError {
    pub(crate) fn failed(program: &str, log: &[u8]) -> Self {
        let log = String::from_utf8_lossy(log);
        let is_error = |line: &&str| line.to_lowercase().contains("error");
        let cause = log.lines().find(is_error).or(log.lines().last());
        Self::Failed {
            program: program.to_owned(),
            cause: cause.unwrap_or("it printed nothing").to_owned(),
        }
    }
}
