//! What the guest boots and runs: a kernel, its first file system, and its programs.

use super::archive::{Archive, DEBIAN_13};
use super::kernel::Kernel;
use super::programs::{announced, need, run, Made, QEMU_PC};
use crate::emit::drivers;
use crate::values::Arch;
use lartvio_verilate::{entry, folder_entry, BuildDir};
use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::{symlink, PermissionsExt};
use std::path::{Path, PathBuf};
use std::process::Command;

const INIT: &str = include_str!("guest/init");
const BENCH: &str = include_str!("guest/bench.h");
const BUILT: [&str; 2] = ["lartvio.ko", "lartvio_bench.ko"];
/// With all that they need, unless the kernel has them built in or lacks them. The last three are for the user.
const MODULES: &str = "virtio_pci virtio_mmio virtio_console 9pnet_virtio 9p \
    saa7115 tvp5150 ov7670 sii902x display_connector panel_simple i2c_dev uio udmabuf";
const ARM_PROGRAMS: &str = "bash dash coreutils grep sed util-linux v4l-utils libdrm-tests";
const XZ_MAGIC: &[u8] = b"\xFD7zXZ\0";

pub struct Image {
    pub kernel: PathBuf,
    pub initramfs: PathBuf,
    /// The guest gets its `usr` and its `etc`.
    pub system: PathBuf,
}

impl Image {
    pub fn get(arch: Arch, release: Option<&str>) -> Made<Self> {
        need(&[("make", "make"), ("depmod", "kmod"), ("xz", "xz-utils")])?;
        let kernel = Kernel::get(arch, release)?;
        let (sources, release) = (sources(arch), &kernel.release);
        let doing = format!("building the module and a guest for Linux {release}");
        let make = |build_dir: &BuildDir| initramfs(build_dir, &kernel, &sources);
        let recipe = format!(
            "{}{release}{MODULES}{INIT}{sources:?}",
            env!("CARGO_PKG_VERSION")
        );
        let initramfs = entry(&recipe, "cpio", &announced(&doing, &make))?;
        let (kernel, system) = match arch {
            Arch::Amd64 => (uncompressed(&kernel)?, "/".into()),
            Arch::Armhf => (kernel.image(), arm_programs()?),
        };
        Ok(Self {
            kernel,
            initramfs,
            system,
        })
    }
}

/// Of the module and of the bench.
fn sources(arch: Arch) -> BTreeMap<String, String> {
    let mut files = BTreeMap::from_iter(drivers::kernel_module());
    let bench = match arch {
        Arch::Amd64 => include_str!("guest/pc.c"),
        Arch::Armhf => include_str!("guest/arm.c"),
    };
    files.insert("bench.h".into(), BENCH.into());
    files.insert("lartvio_bench.c".into(), bench.into());
    *files.entry("Kbuild".into()).or_default() += "obj-m += lartvio_bench.o\n";
    if arch == Arch::Armhf {
        // Debian's modpost for amd64 refuses a 32-bit device table. It only makes an alias, and `init` goes by names.
        let main = files.entry("main.c".into()).or_default();
        *main = main.replace("MODULE_DEVICE_TABLE(of, lartvio_of_match);", "");
    }
    files
}

fn arm_programs() -> Made<PathBuf> {
    let make = |build_dir: &BuildDir| {
        let root = build_dir.path().join("root");
        let packages = Vec::from_iter(ARM_PROGRAMS.split(' ').map(str::to_owned));
        Archive::of_suite(build_dir, DEBIAN_13, &["armhf"])?.unpack_whole(&packages, &root)?;
        Ok(root)
    };
    let make = announced("fetching programs for the ARM guest", &make);
    folder_entry(ARM_PROGRAMS, "armhf", &make)
}

/// So it boots some seconds sooner. But on QEMU 10 it would die of a stray interrupt, and newer kernels are not packed with xz.
fn uncompressed(kernel: &Kernel) -> Made<PathBuf> {
    let version = Command::new(QEMU_PC).arg("--version").output()?.stdout;
    if !String::from_utf8_lossy(&version).contains("version 7.")
        || !kernel.release.starts_with("6.1.")
    {
        return Ok(kernel.image());
    }
    entry(&kernel.release, "vmlinux", &|build_dir| {
        let (folder, bytes) = (build_dir.path(), fs::read(kernel.image())?);
        let at = bytes
            .windows(XZ_MAGIC.len())
            .position(|some| some == XZ_MAGIC);
        fs::write(folder.join("vmlinux.xz"), &bytes[at.unwrap_or_default()..])?;
        run(
            build_dir,
            folder,
            &[&"xz", &"-d", &"--single-stream", &"vmlinux.xz"],
        )?;
        Ok(folder.join("vmlinux"))
    })
}

/// Adds those of `MODULES` to ours, and what any of them needs. Having depmod read all of the kernel's would take long.
fn add_modules(build_dir: &BuildDir, kernel: &Kernel, root: &Path) -> Made<()> {
    let (from, to) = (kernel.modules(&kernel.root), kernel.modules(root));
    let listed = run(build_dir, &from, &[&"find", &"kernel", &"-name", &"*.ko*"])?;
    let name_of = |file: &str| {
        file.rsplit('/')
            .next()
            .and_then(|name| name.split('.').next())
            .unwrap_or_default()
            .replace('-', "_")
    };
    let mut files =
        BTreeMap::from_iter(listed.lines().map(|file| (name_of(file), from.join(file))));
    files.extend(BUILT.map(|file| (name_of(file), build_dir.path().join(file))));
    let mut wanted = Vec::from_iter(MODULES.split(' ').chain(BUILT).map(name_of));
    fs::create_dir_all(&to)?;
    while let Some(name) = wanted.pop() {
        if let Some(file) = files.remove(&name) {
            fs::copy(&file, to.join(file.file_name().unwrap_or_default()))?;
            let needs = run(build_dir, root, &[&"modinfo", &"-F", &"depends", &file])?;
            wanted.extend(needs.trim().split(',').map(name_of));
        }
    }
    for list in [
        "modules.builtin",
        "modules.builtin.modinfo",
        "modules.order",
    ] {
        fs::copy(from.join(list), to.join(list))?;
    }
    run(
        build_dir,
        &to,
        &[
            &"find", &".", &"-name", &"*.ko.xz", &"-exec", &"xz", &"-d", &"{}", &"+",
        ],
    )?;
    run(build_dir, root, &[&"depmod", &"-b", &root, &kernel.release]).map(drop)
}

fn initramfs(
    build_dir: &BuildDir,
    kernel: &Kernel,
    sources: &BTreeMap<String, String>,
) -> Made<PathBuf> {
    let (source, root) = (
        build_dir.path().join("module"),
        build_dir.path().join("root"),
    );
    fs::create_dir(&source)?;
    for (name, text) in sources {
        fs::write(source.join(name), text)?;
    }
    kernel.build(build_dir, &source, &BUILT, build_dir.path())?;
    for name in ["busybox", "dev", "proc", "root", "run", "sys", "tmp"] {
        fs::create_dir_all(root.join(name))?;
    }
    add_modules(build_dir, kernel, &root)?;
    for name in ["bin", "sbin", "lib64"] {
        symlink(format!("usr/{name}"), root.join(name))?;
    }
    fs::copy(
        kernel.root.join("bin/busybox"),
        root.join("busybox/busybox"),
    )?;
    fs::write(root.join("init"), INIT)?;
    fs::set_permissions(root.join("init"), fs::Permissions::from_mode(0o755))?;
    let pack = "find . | \"$0\" -o -H newc -R +0:+0 > ../initramfs";
    run(
        build_dir,
        &root,
        &[&"sh", &"-c", &pack, &kernel.root.join("bin/cpio")],
    )?;
    Ok(build_dir.path().join("initramfs"))
}
