//! Debian's packages, fetched with apt and unpacked, but never installed.

use super::programs::{need, run, Made};
use lartvio_verilate::{BuildDir, LoadError};
use std::ffi::OsStr;
use std::fs;
use std::path::Path;

/// One of Debian's releases.
#[derive(Clone, Copy, Debug)]
pub struct Suite {
    pub name: &'static str,
    /// That which built its kernels.
    pub gcc: u32,
}

pub const DEBIAN_12: Suite = Suite {
    name: "bookworm",
    gcc: 12,
};
pub const DEBIAN_13: Suite = Suite {
    name: "trixie",
    gcc: 14,
};

/// Older packages have above `/usr` what newer ones have under it. The excluded are large, and of no use here.
const UNPACK: &str = r#"mkdir -p "$0/usr/bin" "$0/usr/lib" && ln -sfT usr/bin "$0/bin" && ln -sfT usr/lib "$0/lib" &&
    for deb in archives/*.deb; do
        dpkg-deb --fsys-tarfile "$deb" | tar -x -C "$0" --keep-directory-symlink --no-same-owner \
            --exclude=./usr/share/doc --exclude=./usr/share/locale --exclude=./usr/share/man --exclude='*.dtb' \
            --exclude='*/kernel/drivers/net' --exclude='*/kernel/drivers/scsi' --exclude='*/kernel/drivers/gpu/drm/amd' \
            --exclude='*/kernel/sound/soc' --exclude=lto1 --exclude='*lto-dump*' && rm "$deb" || exit
    done"#;

/// An apt whose downloads go to a build folder.
pub struct Archive<'a> {
    build_dir: &'a BuildDir,
    options: Vec<String>,
}

impl<'a> Archive<'a> {
    /// This machine's, with its sources and its lists.
    pub fn of_host(build_dir: &'a BuildDir) -> Made<Self> {
        need(&[
            ("apt-cache", "apt"),
            ("apt-get", "apt"),
            ("dpkg-deb", "dpkg"),
        ])?;
        fs::create_dir_all(build_dir.path().join("archives/partial"))?;
        Ok(Self {
            build_dir,
            options: Vec::new(),
        })
    }

    /// A suite and its backports, from this machine's mirrors. Nothing counts as installed, and a
    /// package's name means the first of the architectures.
    pub fn of_suite(build_dir: &'a BuildDir, suite: Suite, architectures: &[&str]) -> Made<Self> {
        let mut archive = Self::of_host(build_dir)?;
        let mut sources = String::new();
        for (label, parts) in [
            ("Debian", &["", "-backports"][..]),
            ("Debian-Security", &["-security"]),
        ] {
            let found = archive.apt(
                "apt-get",
                &[
                    "indextargets",
                    "--format",
                    "$(REPO_URI)",
                    &format!("Label: {label}"),
                ],
            )?;
            for (mirror, part) in found.lines().take(1).cycle().zip(parts) {
                sources += &format!("deb {mirror} {}{part} main\n", suite.name);
            }
        }
        if sources.is_empty() {
            return Err(LoadError::Other(
                "apt knows no mirror of Debian; run `apt-get update`".into(),
            ));
        }
        let folder = build_dir.path().display();
        fs::write(build_dir.path().join("sources.list"), sources)?;
        fs::create_dir_all(build_dir.path().join("lists/partial"))?;
        archive.options = [
            format!("Dir::Etc::SourceList={folder}/sources.list"),
            "Dir::Etc::SourceParts=/dev/null".into(),
            format!("Dir::State={folder}"),
            "Dir::State::Lists=lists".into(),
            "Dir::State::status=/dev/null".into(),
            format!("Dir::Cache={folder}"),
            "Dir::Cache::pkgcache=pkgcache.bin".into(),
            "Dir::Cache::srcpkgcache=srcpkgcache.bin".into(),
            format!("APT::Architecture={}", architectures[0]),
            format!("APT::Architectures={}", architectures.join(",")),
            "Acquire::Languages=none".into(),
            "Debug::NoLocking=1".into(),
        ]
        .map(|option| format!("-o{option}"))
        .into();
        // This machine's hooks are for its own lists.
        fs::write(build_dir.path().join("apt.conf"), "#clear APT::Update;\n")?;
        archive.apt(
            "apt-get",
            &["update", "--error-on=any", "-c", "../apt.conf"],
        )?;
        Ok(archive)
    }

    fn apt(&self, program: &str, words: &[&str]) -> Made<String> {
        let mut all: Vec<&dyn AsRef<OsStr>> = vec![&program];
        all.extend(self.options.iter().map(|word| word as &dyn AsRef<OsStr>));
        all.extend(words.iter().map(|word| word as &dyn AsRef<OsStr>));
        run(
            self.build_dir,
            &self.build_dir.path().join("archives"),
            &all,
        )
    }

    /// By its exact name. Elsewhere apt would take one that it does not know as a pattern.
    pub fn has(&self, package: &str) -> Made<bool> {
        let names = self.apt("apt-cache", &["pkgnames", package])?;
        Ok(names.lines().any(|name| name == package))
    }

    /// The names of those that a package depends on. Of alternatives, it gives the first.
    pub fn dependencies(&self, package: &str) -> Made<Vec<String>> {
        let record = self.apt("apt-cache", &["show", "--no-all-versions", package])?;
        let list = record
            .lines()
            .find_map(|line| line.strip_prefix("Depends: "));
        let names = list
            .unwrap_or_default()
            .split(", ")
            .filter_map(|one| one.split([' ', ':']).next());
        Ok(names.map(str::to_owned).collect())
    }

    /// Unpacks these packages alone.
    pub fn unpack(&self, packages: &[String], root: &Path) -> Made<()> {
        self.fetch(&["download"], packages, root)
    }

    /// Unpacks these, and all that they need.
    pub fn unpack_whole(&self, packages: &[String], root: &Path) -> Made<()> {
        self.fetch(
            &[
                "install",
                "--download-only",
                "--no-install-recommends",
                "--yes",
            ],
            packages,
            root,
        )
    }

    fn fetch(&self, how: &[&str], packages: &[String], root: &Path) -> Made<()> {
        let words = Vec::from_iter(
            how.iter()
                .copied()
                .chain(packages.iter().map(String::as_str)),
        );
        let cure = match self.options.is_empty() {
            true => "run `apt-get update`",
            false => "the mirror may lack it, so try later, or another --kernel",
        };
        self.apt("apt-get", &words)
            .map_err(|cause| LoadError::Other(format!("{cause}; {cure}")))?;
        run(
            self.build_dir,
            self.build_dir.path(),
            &[&"sh", &"-c", &UNPACK, &root],
        )
        .map(drop)
    }
}
