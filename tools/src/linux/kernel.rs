//! One of Debian's kernels in the cache, with its modules, its headers, and what builds against them.

use super::archive::{Archive, Suite, DEBIAN_12, DEBIAN_13};
use super::programs::{announced, need, run, Made};
use crate::values::Arch;
use lartvio_verilate::{cache_folder, entry, folder_entry, BuildDir, LoadError};
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

const LIBRARIES: &str = "usr/lib/x86_64-linux-gnu";
const LOADER: &str = "ld-linux-x86-64.so.2";
/// Goes up when the folder's contents change.
const LAYOUT: u32 = 1;

pub struct Kernel {
    pub arch: Arch,
    /// As `uname -r` gives it.
    pub release: String,
    /// Its packages are unpacked here.
    pub root: PathBuf,
}

/// Debian's names for an architecture, and for its usual kernel.
fn names(arch: Arch) -> (&'static str, &'static str) {
    match arch {
        Arch::Amd64 => ("amd64", "amd64"),
        Arch::Armhf => ("armhf", "armmp"),
    }
}

/// The tools in it are for this machine.
fn archive_of(build_dir: &BuildDir, suite: Suite, arch: Arch) -> Made<Archive<'_>> {
    match arch {
        Arch::Amd64 => Archive::of_suite(build_dir, suite, &["amd64"]),
        Arch::Armhf => Archive::of_suite(build_dir, suite, &["amd64", "armhf"]),
    }
}

/// The usual one is asked for once, so that an update fetches nothing anew; the newest once a day.
fn find_release(arch: Arch, is_newest: bool) -> Made<String> {
    let (name, flavour) = names(arch);
    let day = SystemTime::UNIX_EPOCH
        .elapsed()
        .unwrap_or_default()
        .as_secs()
        / 86_400;
    let system = fs::read_to_string("/etc/os-release").unwrap_or_default();
    let recipe = format!("{flavour} kernel of {system}{:?}", is_newest.then_some(day));
    let kept = entry(&recipe, "release", &|build_dir| {
        let archive = match (arch, is_newest) {
            (Arch::Amd64, false) => Archive::of_host(build_dir)?,
            _ => Archive::of_suite(build_dir, DEBIAN_13, &[name])?,
        };
        let backports = format!("/{}-backports", DEBIAN_13.name);
        let package = format!(
            "linux-image-{flavour}{}",
            if is_newest { &backports } else { "" }
        );
        let images = archive.dependencies(&package).unwrap_or_default();
        let release = images
            .iter()
            .find_map(|name| name.strip_prefix("linux-image-"));
        let release = release.ok_or(LoadError::Other(format!(
            "apt knows no package {package}; run `apt-get update`"
        )))?;
        let file = build_dir.path().join("release");
        fs::write(&file, release)?;
        Ok(file)
    })?;
    Ok(fs::read_to_string(&kept)?)
}

/// Has each program under `folder` run with the libraries that were fetched with it, which may be newer than this machine's.
fn wrap_programs(folder: &Path, to_root: &str) -> Made<()> {
    for file in Vec::from_iter(fs::read_dir(folder)?.flatten()) {
        let (path, about) = (file.path(), file.metadata()?);
        if about.is_dir() {
            wrap_programs(&path, &format!("{to_root}/.."))?;
        }
        if !about.is_file() || about.permissions().mode() & 1 == 0 {
            continue;
        }
        let bytes = fs::read(&path)?;
        let names_loader = bytes
            .windows(LOADER.len())
            .take(4096)
            .any(|some| some == LOADER.as_bytes());
        if bytes.starts_with(b"\x7FELF") && names_loader {
            fs::rename(&path, format!("{}.elf", path.display()))?;
            let script = format!(
                "#!/bin/sh\nme=$(readlink -f \"$0\"); lib=${{me%/*}}/{to_root}/{LIBRARIES}\n\
                 exec \"$lib/{LOADER}\" --library-path \"$lib\" --argv0 \"$0\" \"$me.elf\" \"$@\"\n"
            );
            fs::write(&path, script)?;
            fs::set_permissions(&path, about.permissions())?;
        }
    }
    Ok(())
}

/// Kbuild passes the folder's name to the shell unquoted.
fn check_cache() -> Made<()> {
    let folder = cache_folder()?;
    let is_plain = |c: &char| c.is_alphanumeric() || "/._+-@".contains(*c);
    match folder.to_string_lossy().chars().find(|c| !is_plain(c)) {
        None => Ok(()),
        Some(bad) => Err(LoadError::Other(format!(
            "Linux cannot build in {}, whose name has {bad:?}; set XDG_CACHE_HOME to another folder",
            folder.display()
        ))),
    }
}

fn fetch(build_dir: &BuildDir, arch: Arch, release: &str) -> Made<PathBuf> {
    let (root, (name, flavour)) = (build_dir.path().join("root"), names(arch));
    let headers = format!("linux-headers-{release}");
    let suite = if release.contains("+deb13") {
        DEBIAN_13
    } else {
        DEBIAN_12
    };
    let host = Archive::of_host(build_dir)?;
    let is_hosts = arch == Arch::Amd64 && host.has(&headers)?;
    let archive = if is_hosts {
        host
    } else {
        archive_of(build_dir, suite, arch)?
    };
    if !archive.has(&headers)? || !release.ends_with(flavour) {
        return Err(LoadError::Other(format!(
            "apt knows no package {headers} for {name}; if Debian has it, run `apt-get update`"
        )));
    }
    let mut own = vec![format!("busybox-static:{name}")];
    // A newer kernel's image is in several packages.
    for part in ["headers", "image", "base", "binary", "modules"] {
        let package = format!("linux-{part}-{release}");
        own.extend(archive.has(&package)?.then(|| format!("{package}:{name}")));
    }
    let mut tools = vec!["cpio".to_owned()];
    for package in archive.dependencies(&format!("{headers}:{name}"))? {
        if package.starts_with("linux-headers-") {
            own.push(package);
        } else if package.starts_with("linux-kbuild-") {
            tools.push(package);
        }
    }
    archive.unpack(&own, &root)?;
    if is_hosts {
        archive.unpack(&tools, &root)?;
    } else {
        let target = if arch == Arch::Armhf {
            "-arm-linux-gnueabihf"
        } else {
            ""
        };
        tools.push(format!("gcc-{}{target}", suite.gcc));
        archive.unpack_whole(&tools, &root)?;
        for folder in fs::read_dir(root.join("usr/lib"))?.flatten() {
            let name = folder.file_name().to_string_lossy().into_owned();
            if name.starts_with("linux-kbuild-") || name.starts_with("gcc") {
                wrap_programs(&folder.path(), "../../..")?;
            }
        }
        for folder in ["usr/bin", "usr/libexec"].map(|name| root.join(name)) {
            fs::create_dir_all(&folder)?;
            wrap_programs(&folder, "../..")?;
        }
    }
    let folder = root.join("usr/src").join(headers);
    // It names the common headers by where they would be installed.
    let makefile = fs::read_to_string(folder.join("Makefile"))?;
    fs::write(
        folder.join("Makefile"),
        makefile.replace("/usr/src/", "../"),
    )?;
    // With this there, the build would need pahole.
    let _ = fs::remove_file(folder.join("vmlinux"));
    Ok(root)
}

impl Kernel {
    pub fn get(arch: Arch, release: Option<&str>) -> Made<Self> {
        check_cache()?;
        let release = match release {
            None | Some("backports") => find_release(arch, release.is_some())?,
            Some(name) => name.to_owned(),
        };
        let doing = format!("fetching Linux {release}");
        let make = |build_dir: &BuildDir| fetch(build_dir, arch, &release);
        let root = folder_entry(
            &format!("{doing} {arch:?} {LAYOUT}"),
            "kernel",
            &announced(&doing, &make),
        )?;
        Ok(Self {
            arch,
            release,
            root,
        })
    }

    /// The folder of its modules, under a root.
    pub fn modules(&self, root: &Path) -> PathBuf {
        root.join("lib/modules").join(&self.release)
    }

    pub fn image(&self) -> PathBuf {
        let beside_modules = self.modules(&self.root).join("vmlinuz");
        match beside_modules.exists() {
            true => beside_modules,
            false => self.root.join(format!("boot/vmlinuz-{}", self.release)),
        }
    }

    /// Builds the modules in a folder, and puts them into another, without what only a debugger needs.
    pub fn build(
        &self,
        build_dir: &BuildDir,
        source: &Path,
        modules: &[&str],
        to: &Path,
    ) -> Made<()> {
        let (root, cores) = (
            self.root.display(),
            std::thread::available_parallelism().map_or(1, usize::from),
        );
        if !self.root.join(LIBRARIES).join(LOADER).exists() {
            need(&[("gcc", "gcc"), ("strip", "binutils")])?;
        }
        let path = format!(
            "PATH={root}/usr/bin:{}",
            std::env::var("PATH").unwrap_or_default()
        );
        let headers = format!("KDIR={root}/usr/src/linux-headers-{}", self.release);
        let prefix = if self.arch == Arch::Armhf {
            "arm-linux-gnueabihf-"
        } else {
            ""
        };
        run(
            build_dir,
            source,
            &[
                &"make",
                &format!("-j{cores}"),
                &headers,
                &path,
                &format!("CROSS_COMPILE={prefix}"),
            ],
        )?;
        for name in modules {
            run(
                build_dir,
                source,
                &[
                    &"env",
                    &path,
                    &format!("{prefix}strip"),
                    &"--strip-debug",
                    name,
                    &"-o",
                    &to.join(name),
                ],
            )?;
        }
        Ok(())
    }
}
