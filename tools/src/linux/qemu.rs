//! QEMU: its command line, and the sockets to it.

use super::image::Image;
pub use super::packages::{boots_vmlinux, PROGRAM};
use crate::{Error, Result};
use lartvio_verilate::Program;
use rustix::io::{fcntl_setfd, FdFlags};
use rustix::process::{set_parent_process_death_signal, Signal};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::fd::{AsRawFd, BorrowedFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::thread::{self, JoinHandle};

/// The one machine on which the proxy device works in both QEMU 7 and 10. With `icount` the guest's
/// time stands still while the simulator serves an access.
const MACHINE: &str = "\
    -M microvm,pcie=on,ioapic2=off,rtc=on,pit=on,pic=on,memory-backend=ram -cpu qemu64,+arat -smp 1 \
    -accel tcg -icount shift=1,sleep=off -m 1024 -object memory-backend-memfd,id=ram,size=1024M,share=on \
    -nodefaults -no-user-config -nic none -display none -no-reboot -serial stdio \
    -device intel-hda,addr=3 -device virtio-serial-pci,addr=2,max_ports=8";
/// `memmap` is the memory of the UIO device in `guest/bench.c`.
const KERNEL_WORDS: &str = "console=ttyS0 quiet panic=-1 mitigations=off tsc_early_khz=1000000 \
    tsc=reliable cryptomgr.notests vt.global_cursor_default=0 consoleblank=0 memmap=16M$0x10000000";
/// Each folder's tag, path and PCI slot. None shares an interrupt with the core's slot 4.
const SHARED: [(&str, &str, u32); 3] = [
    ("usr", "/usr,readonly=on", 5),
    ("etc", "/etc,readonly=on", 6),
    ("work", ".", 7),
];
/// The interrupt pin of slot 4.
const IRQ_PIN: &str = "/machine/ioapic unnamed-gpio-in 12";
/// Of the console, for when the guest fails.
const KEPT_BYTES: usize = 64 << 10;

/// QEMU's test protocol. It may be used only while the guest waits for an access.
pub struct Qtest(BufReader<UnixStream>);

impl Qtest {
    fn ask(&mut self, command: &str) -> io::Result<String> {
        self.0
            .get_mut()
            .write_all(format!("{command}\n").as_bytes())?;
        let mut answer = String::new();
        self.0.read_line(&mut answer)?;
        let value = answer.strip_prefix("OK").map(|rest| rest.trim().to_owned());
        value.ok_or_else(|| io::Error::other(format!("`{command}` got `{}`", answer.trim())))
    }

    pub fn read(&mut self, address: u32) -> io::Result<u32> {
        let answer = self.ask(&format!("readl {address:#x}"))?;
        u32::from_str_radix(answer.trim_start_matches("0x"), 16).map_err(io::Error::other)
    }

    pub fn set_irq(&mut self, level: bool) -> io::Result<()> {
        self.ask(&format!("set_irq_in {IRQ_PIN} {}", u8::from(level)))
            .map(drop)
    }
}

/// Our ends of the sockets.
pub struct Sockets {
    pub proxy: UnixStream,
    pub qtest: Qtest,
    /// The guest's serial ports 1 to 4.
    pub ports: [UnixStream; 4],
}

/// Dropping it kills it.
pub struct Qemu {
    program: Program,
    console: JoinHandle<Vec<u8>>,
}

fn keep_end(mut pipe: impl Read) -> Vec<u8> {
    let (mut kept, mut piece) = (Vec::new(), [0; 4096]);
    while let Ok(count @ 1..) = pipe.read(&mut piece) {
        kept.extend(&piece[..count]);
        kept.drain(..kept.len().saturating_sub(KEPT_BYTES));
    }
    kept
}

impl Qemu {
    pub fn start(image: &Image, more_words: &str) -> Result<(Self, Sockets)> {
        Self::try_start(image, more_words)
            .map_err(|cause| Error::Usage(format!("cannot start QEMU: {cause}")))
    }

    fn try_start(image: &Image, more_words: &str) -> io::Result<(Self, Sockets)> {
        let mut command = Command::new(PROGRAM);
        command.args(MACHINE.split_whitespace());
        command.arg("-kernel").arg(&image.kernel);
        command.arg("-initrd").arg(&image.initramfs);
        command
            .arg("-append")
            .arg(format!("{KERNEL_WORDS} {more_words}"));
        for (tag, path, slot) in SHARED {
            command.arg("-fsdev");
            command.arg(format!(
                "local,id={tag},path={path},security_model=none,multidevs=remap"
            ));
            command.arg("-device").arg(format!(
                "virtio-9p-pci,fsdev={tag},mount_tag={tag},addr={slot}"
            ));
        }

        let mut theirs: Vec<OwnedFd> = Vec::new();
        let mut socket = |words: &str| {
            let (ours, other) = UnixStream::pair()?;
            let words = words.replace("FD", &other.as_raw_fd().to_string());
            command.args(words.split(' '));
            theirs.push(other.into());
            io::Result::Ok(ours)
        };
        let proxy = socket("-device x-pci-proxy-dev,id=core,fd=FD,addr=4")?;
        let qtest =
            socket("-chardev socket,id=qt,fd=FD -object qtest,id=qtest,chardev=qt,log=none")?;
        let mut port = |n: u32| {
            socket(&format!("-chardev socket,id=p{n},fd=FD -device virtserialport,chardev=p{n},nr={n},name=p{n}"))
        };
        let ports = [port(1)?, port(2)?, port(3)?, port(4)?];

        let inherited = Vec::from_iter(theirs.iter().map(AsRawFd::as_raw_fd));
        let prepare = move || {
            for fd in &inherited {
                // SAFETY: `theirs` keeps it open until QEMU has started.
                fcntl_setfd(unsafe { BorrowedFd::borrow_raw(*fd) }, FdFlags::empty())?;
            }
            // Even if we are killed.
            Ok(set_parent_process_death_signal(Some(Signal::KILL))?)
        };
        // SAFETY: it makes only system calls.
        unsafe { command.pre_exec(prepare) };
        let (console, writer) = io::pipe()?;
        // In a group of its own, so that Ctrl-C comes to us, and we end it.
        command.process_group(0).stdin(Stdio::null());
        let program = Program::start(command.stdout(writer.try_clone()?).stderr(writer))?;
        let console = thread::spawn(|| keep_end(console));
        let qtest = Qtest(BufReader::new(qtest));
        Ok((
            Self { program, console },
            Sockets {
                proxy,
                qtest,
                ports,
            },
        ))
    }

    /// Ends it, and gives the last that it and the kernel printed.
    pub fn last_words(self) -> String {
        drop(self.program);
        let text = self.console.join().unwrap_or_default();
        let text = String::from_utf8_lossy(&text);
        let lines = Vec::from_iter(text.lines().map(str::trim_end));
        lines[lines.len().saturating_sub(60)..].join("\n")
    }
}
