//! The host's programs that the guest needs.

use crate::values::Arch;
use crate::{tell, Error, Result};
use indicatif::{ProgressBar, ProgressStyle};
use lartvio_verilate::{BuildDir, LoadError, Make};
use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

pub type Made<T> = std::result::Result<T, LoadError>;

pub const QEMU_PC: &str = "qemu-system-x86_64";
pub const QEMU_ARM: &str = "qemu-system-arm";

/// Programs that people come for, and their packages.
const USUAL_COMMANDS: [(&str, &str); 7] = [
    ("v4l2-ctl", "v4l-utils"),
    ("v4l2-compliance", "v4l-utils"),
    ("modetest", "libdrm-tests"),
    ("ffmpeg", "ffmpeg"),
    ("ffprobe", "ffmpeg"),
    ("gst-launch-1.0", "gstreamer1.0-tools"),
    ("i2cdetect", "i2c-tools"),
];

/// On the path, or where a user's path does not reach.
pub fn find(program: &str) -> Option<PathBuf> {
    let path = format!("{}:/usr/sbin:/sbin", env::var("PATH").unwrap_or_default());
    which::which_in(program, Some(path), ".").ok()
}

/// Names the packages of all the programs that are missing.
pub fn need(programs: &[(&str, &str)]) -> Made<()> {
    let missing = programs.iter().filter(|(name, _)| find(name).is_none());
    let (names, mut packages): (Vec<&str>, Vec<&str>) = missing.copied().unzip();
    packages.dedup();
    match names.is_empty() {
        true => Ok(()),
        false => Err(LoadError::Other(format!(
            "the Linux guest needs {}; on Debian, `apt-get install {}`",
            names.join(", "),
            packages.join(" ")
        ))),
    }
}

/// Before a guest is booted only to say that it lacks the command.
pub fn check_host(arch: Arch, command: &OsStr) -> Result<()> {
    if env::consts::ARCH != "x86_64" {
        return Err(Error::Usage(
            "the guest runs this machine's programs, so it needs Debian on x86-64".into(),
        ));
    }
    let usual = USUAL_COMMANDS.iter().filter(|(name, _)| command == *name);
    match arch {
        Arch::Amd64 => need(&Vec::from_iter(
            [(QEMU_PC, "qemu-system-x86")].iter().chain(usual).copied(),
        )),
        Arch::Armhf => need(&[
            (QEMU_ARM, "qemu-system-arm"),
            ("dtc", "device-tree-compiler"),
        ]),
    }
    .map_err(explain)
}

pub fn explain(error: LoadError) -> Error {
    match error {
        LoadError::Io(cause) => Error::Usage(format!("cannot write the guest's files: {cause}")),
        other => Error::Usage(other.to_string()),
    }
}

/// Runs a program in a folder, and gives what it printed.
pub fn run(build_dir: &BuildDir, folder: &Path, words: &[&dyn AsRef<OsStr>]) -> Made<String> {
    let name = words[0].as_ref().to_string_lossy();
    let mut command = Command::new(find(&name).unwrap_or_else(|| words[0].as_ref().into()));
    command
        .args(&words[1..])
        .current_dir(folder)
        .env("LC_ALL", "C");
    // A `make` that started us, or a shell that is set up for a board, must not steer this build.
    for variable in ["MAKEFLAGS", "ARCH", "CROSS_COMPILE"] {
        command.env_remove(variable);
    }
    let output = build_dir.run(&mut command)?;
    let log = String::from_utf8_lossy(&output.stderr).into_owned();
    if output.status.success() {
        return Ok(log);
    }
    let is_error = |line: &&str| line.starts_with("E: ") || line.to_lowercase().contains("error");
    let cause = log.lines().find(is_error).or(log.lines().last());
    Err(LoadError::Other(format!(
        "{name} failed on the guest's files: {}",
        cause.unwrap_or("it printed nothing")
    )))
}

/// Makes a file or a folder for the cache, and tells the user what is being done meanwhile.
pub fn announced<'a>(doing: &'a str, make: Make<'a>) -> impl Fn(&BuildDir) -> Made<PathBuf> + 'a {
    move |build_dir| {
        tell(format_args!("lartvio: {doing}"));
        let style = ProgressStyle::with_template("{spinner} {elapsed}");
        let spinner = ProgressBar::new_spinner()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
        spinner.enable_steady_tick(Duration::from_millis(200));
        let made = make(build_dir);
        spinner.finish_and_clear();
        made
    }
}
