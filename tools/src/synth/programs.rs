//! Finds and runs the synthesis tools.

use crate::{Error, Result};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// A program, and the package that has it.
#[derive(Clone, Copy)]
pub struct Program {
    pub name: &'static str,
    package: &'static str,
    is_on_pypi: bool,
}

impl Program {
    pub const YOSYS: Self = Self::debian("yosys", "yosys");

    pub const fn debian(name: &'static str, package: &'static str) -> Self {
        Self {
            name,
            package,
            is_on_pypi: false,
        }
    }

    /// One that Debian 12 lacks, and of which PyPI has YoWASP's build.
    pub const fn yowasp(name: &'static str, package: &'static str) -> Self {
        Self {
            name,
            package,
            is_on_pypi: true,
        }
    }

    /// On the path, under its own name or YoWASP's.
    pub fn find(self) -> Result<PathBuf> {
        let found =
            which::which(self.name).or_else(|_| which::which(format!("yowasp-{}", self.name)));
        let installer = if self.is_on_pypi { "pip" } else { "apt-get" };
        found.map_err(|_| missing(self.name, installer, self.package))
    }

    /// As [`tool`].
    pub fn run(self, folder: &Path, arguments: &[&str]) -> Result<String> {
        tool(
            &self.find()?.to_string_lossy(),
            self.package,
            folder,
            arguments,
        )
    }
}

fn missing(program: &str, installer: &str, package: &str) -> Error {
    Error::Usage(format!(
        "{program} was not found; install it with `{installer} install {package}`"
    ))
}

/// Runs a program in a folder, and gives what it printed. `package` is Debian's name for it.
pub fn tool(program: &str, package: &str, folder: &Path, arguments: &[&str]) -> Result<String> {
    let ran = Command::new(program)
        .args(arguments)
        .current_dir(folder)
        .stdin(Stdio::null())
        .output();
    let output = ran.map_err(|cause| match cause.kind() {
        io::ErrorKind::NotFound => missing(program, "apt-get", package),
        _ => Error::Usage(format!("cannot run {program}: {cause}")),
    })?;
    let log = String::from_utf8_lossy(&output.stdout).into_owned()
        + &String::from_utf8_lossy(&output.stderr);
    let cause = log
        .lines()
        .find(|line| line.to_lowercase().contains("error"))
        .or(log.lines().last());
    match output.status.success() {
        true => Ok(log),
        false => Err(Error::Hardware(format!(
            "{program} failed: {}",
            cause.unwrap_or("it printed nothing")
        ))),
    }
}
