//! The host's programs that the guest needs, and Debian's packages that it is made from.

use crate::{tell, Error, Result};
use indicatif::{ProgressBar, ProgressStyle};
use lartvio_verilate::{entry, BuildDir, LoadError, Make};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

pub type Made<T> = std::result::Result<T, LoadError>;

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
pub fn check_host(command: &OsStr) -> Result<()> {
    if env::consts::ARCH != "x86_64" {
        return Err(Error::Usage(
            "the guest runs this machine's programs, so it needs Debian on x86-64".into(),
        ));
    }
    let usual = USUAL_COMMANDS.iter().filter(|(name, _)| command == *name);
    let qemu = (super::qemu::PROGRAM, "qemu-system-x86");
    need(&Vec::from_iter([qemu].iter().chain(usual).copied())).map_err(explain)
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

/// A file in the cache. If it has to be made, the user is told what is being done meanwhile.
pub fn cached(doing: &str, recipe: &str, extension: &str, make: Make<'_>) -> Made<PathBuf> {
    entry(recipe, extension, &|build_dir| {
        tell(format_args!("lartvio: {doing}"));
        let style = ProgressStyle::with_template("{spinner} {elapsed}");
        let spinner = ProgressBar::new_spinner()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
        spinner.enable_steady_tick(Duration::from_millis(200));
        let made = make(build_dir);
        spinner.finish_and_clear();
        made
    })
}

const APT: [(&str, &str); 3] = [
    ("apt-cache", "apt"),
    ("apt-get", "apt"),
    ("dpkg-deb", "dpkg"),
];
const STALE: &str = "if Debian has it, run `apt-get update`";

/// The packages that one depends on.
pub fn dependencies(build_dir: &BuildDir, package: &str) -> Made<Vec<String>> {
    need(&APT)?;
    let listed = run(
        build_dir,
        build_dir.path(),
        &[&"apt-cache", &"depends", &package],
    );
    let listed =
        listed.map_err(|_| LoadError::Other(format!("apt knows no package {package}; {STALE}")))?;
    let names = listed
        .lines()
        .filter_map(|line| line.split_once("Depends: "));
    Ok(names.map(|(_, name)| name.to_owned()).collect())
}

/// The stock kernel's `uname -r`. It is asked for once, so that an update fetches nothing anew.
pub fn stock_release() -> Made<String> {
    let system = fs::read_to_string("/etc/os-release").unwrap_or_default();
    let kept = entry(&format!("kernel of {system}"), "release", &|build_dir| {
        let images = dependencies(build_dir, "linux-image-amd64")?;
        let release = images
            .iter()
            .find_map(|name| name.strip_prefix("linux-image-"));
        let release = release.ok_or(LoadError::Other(format!(
            "apt knows no package linux-image-amd64; {STALE}"
        )))?;
        let file = build_dir.path().join("release");
        fs::write(&file, release)?;
        Ok(file)
    })?;
    Ok(fs::read_to_string(&kept)?)
}

/// Unpacks one of Debian's packages into a folder, without installing it.
pub fn unpack(build_dir: &BuildDir, package: &str, folder: &Path) -> Made<()> {
    need(&APT)?;
    let doing = format!("fetching {package}");
    let archive = cached(&doing, &doing, "deb", &|build_dir| {
        run(
            build_dir,
            build_dir.path(),
            &[&"apt-get", &"download", &package],
        )
        .map_err(|cause| LoadError::Other(format!("cannot fetch {package} ({cause}); {STALE}")))?;
        let mut files = fs::read_dir(build_dir.path())?
            .flatten()
            .map(|file| file.path());
        let archive = files.find(|file| file.extension() == Some("deb".as_ref()));
        archive.ok_or(LoadError::Other(format!("apt-get fetched no {package}")))
    })?;
    run(
        build_dir,
        build_dir.path(),
        &[&"dpkg-deb", &"-x", &archive, &folder],
    )
    .map(drop)
}

pub const PROGRAM: &str = "qemu-system-x86_64";

/// On QEMU 10, an uncompressed kernel dies of a stray interrupt.
pub fn boots_vmlinux() -> bool {
    let version = Command::new(PROGRAM).arg("--version").output();
    version.is_ok_and(|output| String::from_utf8_lossy(&output.stdout).contains("version 7."))
}
