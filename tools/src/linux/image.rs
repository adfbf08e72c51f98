//! The guest's kernel and its first file system, made once from Debian's packages.

use super::packages::{self, cached, need, run, unpack, Made};
use crate::emit::drivers;
use lartvio_verilate::{BuildDir, LoadError};
use std::fs;
use std::os::unix::fs::{symlink, PermissionsExt};
use std::path::{Path, PathBuf};

const INIT: &str = include_str!("guest/init");
const BENCH: &str = include_str!("guest/bench.c");
/// With all that they need. The last two are for the user.
const MODULES: &str =
    "virtio_pci virtio_console 9pnet_virtio 9p saa7115 lartvio lartvio_bench i2c_dev uio";
const XZ_MAGIC: &[u8] = b"\xFD7zXZ\0";

pub struct Image {
    pub kernel: PathBuf,
    pub initramfs: PathBuf,
}

impl Image {
    pub fn get(release: Option<&str>) -> Made<Self> {
        let release = release.map_or_else(packages::stock_release, |name| Ok(name.to_owned()))?;
        let module = drivers::kernel_module();
        let version = env!("CARGO_PKG_VERSION");
        let initramfs = cached(
            &format!(
                "building the module and a guest for Linux {release}, which takes a minute or two"
            ),
            &format!("{version}{release}{MODULES}{INIT}{BENCH}{module:?}"),
            "cpio",
            &|build_dir| initramfs(build_dir, &release, &module),
        )?;
        let doing = format!("unpacking Linux {release}");
        let uncompressed = super::qemu::boots_vmlinux();
        let kernel = cached(
            &doing,
            &format!("{doing}{uncompressed}"),
            "kernel",
            &|build_dir| kernel(build_dir, &release, uncompressed),
        )?;
        Ok(Self { kernel, initramfs })
    }
}

/// Uncompressed, it boots some seconds sooner. One that cannot be uncompressed is left as it is.
fn kernel(build_dir: &BuildDir, release: &str, uncompressed: bool) -> Made<PathBuf> {
    let folder = build_dir.path();
    unpack(build_dir, &format!("linux-image-{release}"), folder)?;
    let packed = folder.join(format!("boot/vmlinuz-{release}"));
    let bytes = fs::read(&packed)?;
    let Some(at) = bytes
        .windows(XZ_MAGIC.len())
        .position(|some| uncompressed && some == XZ_MAGIC)
    else {
        return Ok(packed);
    };
    fs::write(folder.join("vmlinux.xz"), &bytes[at..])?;
    let unpacked = run(
        build_dir,
        folder,
        &[&"xz", &"-d", &"--single-stream", &"vmlinux.xz"],
    );
    Ok(unpacked.map_or(packed, |_| folder.join("vmlinux")))
}

/// Unpacks the headers into `root`, and gives the folder to build against.
fn headers(build_dir: &BuildDir, release: &str, root: &Path) -> Made<PathBuf> {
    let own = format!("linux-headers-{release}");
    let is_needed =
        |name: &String| name.starts_with("linux-headers-") || name.starts_with("linux-kbuild-");
    let others = packages::dependencies(build_dir, &own)?
        .into_iter()
        .filter(is_needed);
    for package in others.chain([own.clone()]) {
        unpack(build_dir, &package, root)?;
    }
    let folder = root.join("usr/src").join(own);
    // It names the common headers by where they would be installed.
    let makefile = folder.join("Makefile");
    fs::write(
        &makefile,
        fs::read_to_string(&makefile)?.replace("/usr/src/", "../"),
    )?;
    // With this there, the build would need pahole.
    let _ = fs::remove_file(folder.join("vmlinux"));
    Ok(folder)
}

/// Builds our two modules, and puts them among the kernel's.
fn build(build_dir: &BuildDir, headers: &Path, module: &[(String, String)], to: &Path) -> Made<()> {
    let source = build_dir.path().join("module");
    if source.to_string_lossy().contains([' ', ':']) {
        return Err(LoadError::Other(format!(
            "Linux cannot build in {}, whose name has a space or a colon; set XDG_CACHE_HOME to another folder",
            source.display()
        )));
    }
    fs::create_dir(&source)?;
    for (name, text) in module {
        let more = if name == "Kbuild" {
            "obj-m += lartvio_bench.o\n"
        } else {
            ""
        };
        fs::write(source.join(name), format!("{text}{more}"))?;
    }
    fs::write(source.join("lartvio_bench.c"), BENCH)?;
    let jobs = format!(
        "-j{}",
        std::thread::available_parallelism().map_or(1, usize::from)
    );
    run(
        build_dir,
        &source,
        &[&"make", &jobs, &format!("KDIR={}", headers.display())],
    )?;
    fs::create_dir_all(to)?;
    for name in ["lartvio.ko", "lartvio_bench.ko"] {
        run(
            build_dir,
            &source,
            &[&"strip", &"--strip-debug", &name, &"-o", &to.join(name)],
        )?;
    }
    Ok(())
}

/// Copies the modules that the guest needs from one root to another.
fn copy_modules(build_dir: &BuildDir, release: &str, from: &Path, to: &Path) -> Made<()> {
    let index = |root: &Path| run(build_dir, root, &[&"depmod", &"-b", &root, &release]);
    index(from)?;
    let folder = Path::new("lib/modules").join(release);
    fs::create_dir_all(to.join(&folder))?;
    for module in MODULES.split(' ') {
        // An empty configuration, so that the host's own has no say.
        let steps = run(
            build_dir,
            from,
            &[
                &"modprobe",
                &"-C",
                &"/dev/null",
                &"-d",
                &from,
                &"-S",
                &release,
                &"--show-depends",
                &module,
            ],
        )?;
        for file in steps
            .lines()
            .filter_map(|step| step.strip_prefix("insmod "))
        {
            let file = Path::new(file.trim());
            fs::copy(
                file,
                to.join(&folder).join(file.file_name().unwrap_or_default()),
            )?;
        }
    }
    for list in [
        "modules.builtin",
        "modules.builtin.modinfo",
        "modules.order",
    ] {
        fs::copy(from.join(&folder).join(list), to.join(&folder).join(list))?;
    }
    run(
        build_dir,
        &to.join(&folder),
        &[&"sh", &"-c", &"find . -name '*.ko.xz' -exec xz -d {} +"],
    )?;
    index(to).map(drop)
}

fn initramfs(build_dir: &BuildDir, release: &str, module: &[(String, String)]) -> Made<PathBuf> {
    need(&[
        ("make", "make"),
        ("gcc", "gcc"),
        ("strip", "binutils"),
        ("depmod", "kmod"),
        ("xz", "xz-utils"),
    ])?;
    let (all, root) = (build_dir.path().join("all"), build_dir.path().join("root"));
    // Newer packages have under /usr what older ones have above it.
    for name in ["bin", "lib"] {
        fs::create_dir_all(all.join("usr").join(name))?;
    }
    let headers = headers(build_dir, release, &all)?;
    for package in [&format!("linux-image-{release}"), "busybox-static"] {
        unpack(build_dir, package, &all)?;
    }
    for name in ["bin", "lib"] {
        if !all.join(name).exists() {
            symlink(format!("usr/{name}"), all.join(name))?;
        }
    }
    build(
        build_dir,
        &headers,
        module,
        &all.join(format!("lib/modules/{release}/updates")),
    )?;
    copy_modules(build_dir, release, &all, &root)?;

    for name in ["busybox", "dev", "proc", "root", "run", "sys", "tmp"] {
        fs::create_dir(root.join(name))?;
    }
    for name in ["bin", "sbin", "lib64"] {
        symlink(format!("usr/{name}"), root.join(name))?;
    }
    let busybox = root.join("busybox/busybox");
    fs::copy(all.join("bin/busybox"), &busybox)?;
    let applets = run(build_dir, &root, &[&busybox, &"--list"])?;
    for applet in applets.lines().filter(|name| *name != "busybox") {
        symlink("busybox", root.join("busybox").join(applet))?;
    }
    fs::write(root.join("init"), INIT)?;
    fs::set_permissions(root.join("init"), fs::Permissions::from_mode(0o755))?;
    let pack = "find . | busybox/cpio -o -H newc -R 0:0 > ../initramfs";
    run(build_dir, &root, &[&"sh", &"-c", &pack])?;
    Ok(build_dir.path().join("initramfs"))
}
