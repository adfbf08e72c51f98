//! What the tests, the soak and the benchmarks share.

pub mod area;
pub mod bench_parts;
mod block;
pub mod blocks;
pub mod c_driver;
mod captured;
pub mod colour;
pub mod composite;
pub mod constraints;
pub mod converter;
mod converter_designs;
pub mod crossings;
pub mod designs;
mod driver;
pub mod expect;
pub mod fifo_bench;
pub mod lcd;
pub mod mixtures;
pub mod netlist;
pub mod parsers;
pub mod pin_timing;
pub mod processing;
pub mod prover;
pub mod replay;
mod rig;
pub mod screens;
pub mod soak;
pub mod soc;
mod time_scaled;

pub use block::Block;
pub use driver::{Driver, Language};
pub use rig::{pattern, Captured, Device, Rig};
pub use time_scaled::TimeScaledBus;

/// Runs a program in a folder and gives what it printed, or panics with why it failed.
pub fn run(folder: &std::path::Path, program: &str, arguments: &[&str]) -> String {
    let output = std::process::Command::new(program)
        .args(arguments)
        .current_dir(folder)
        .output();
    let output = output
        .unwrap_or_else(|cause| panic!("cannot run {program} ({cause}); `make setup` installs it"));
    let log = String::from_utf8_lossy(&output.stdout).into_owned()
        + &String::from_utf8_lossy(&output.stderr);
    let tail: Vec<&str> = log.lines().rev().take(40).collect();
    assert!(
        output.status.success(),
        "{program} failed:\n{}",
        tail.into_iter().rev().collect::<Vec<_>>().join("\n")
    );
    log
}

/// The checkout.
pub fn root() -> &'static std::path::Path {
    std::path::Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

/// A program of the Python environment that `scripts/setup python` makes.
pub fn in_venv(program: &str) -> String {
    let path = root().join("target/venv/bin").join(program);
    assert!(
        path.exists(),
        "{program} is missing; `scripts/setup test-all` installs it"
    );
    path.to_string_lossy().into_owned()
}

/// A temporary folder that holds these files.
pub fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().expect("a temporary folder");
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.with_file_name("")).expect("room for a folder");
        std::fs::write(path, text).expect("room for a file");
    }
    folder
}

/// The manual's examples are compiled, and run unless they need hardware.
#[cfg(doctest)]
#[doc = include_str!("../../docs/driver.md")]
#[doc = include_str!("../../docs/screens.md")]
#[doc = include_str!("../../docs/8080.md")]
#[doc = include_str!("../../docs/processing.md")]
#[doc = include_str!("../../docs/simulation.md")]
#[doc = include_str!("../../docs/axi.md")]
#[doc = include_str!("../../docs/extending.md")]
struct Manual;
