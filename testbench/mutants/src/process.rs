//! Runs a program.

use std::path::Path;
use std::process::Command;

pub type Failure = Box<dyn std::error::Error + Send + Sync>;

pub fn run(folder: &Path, program: &str, arguments: &[&str]) -> Result<String, Failure> {
    let output = Command::new(program)
        .args(arguments)
        .current_dir(folder)
        .output();
    let output = output.map_err(|cause| format!("cannot run {program}: {cause}"))?;
    let log = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    match output.status.success() {
        true => Ok(log),
        false => Err(format!("{program} failed:\n{log}").into()),
    }
}
