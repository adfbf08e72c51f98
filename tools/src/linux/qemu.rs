//! QEMU: what the two machines' command lines share, and its process.

use super::bench::Bench;
use super::image::Image;
use lartvio_verilate::Program;
use rustix::io::{fcntl_setfd, FdFlags};
use rustix::process::{set_parent_process_death_signal, Signal};
use std::io::{self, Read};
use std::os::fd::{AsRawFd, BorrowedFd, OwnedFd, RawFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::thread::{self, JoinHandle};

/// With `icount` the guest's time stands still while the simulator serves an access.
const OPTIONS: &str = "-smp 1 -accel tcg -icount shift=1,sleep=off -rtc clock=vm \
    -nodefaults -no-user-config -nic none -display none -no-reboot -serial stdio";
const KERNEL_WORDS: &str =
    "quiet panic=-1 mitigations=off cryptomgr.notests vt.global_cursor_default=0 consoleblank=0";
/// Of the console, for when the guest fails.
const KEPT_BYTES: usize = 64 << 10;

/// How the guest's accesses reach the bench.
pub trait Transport {
    /// Serves one, unless none comes soon. Fails once QEMU has ended.
    fn serve(&mut self, bench: &mut Bench) -> io::Result<()>;
}

/// A machine that has not started yet. It has a virtio serial controller, and 9p devices for `usr`, `etc` and `work`.
pub struct Launch {
    command: Command,
    kernel_words: &'static str,
    inherited: Vec<OwnedFd>,
}

impl Launch {
    pub fn new(program: &str, kernel_words: &'static str) -> Self {
        let mut launch = Self {
            command: Command::new(program),
            kernel_words,
            inherited: Vec::new(),
        };
        launch.add(OPTIONS);
        launch
    }

    pub fn add(&mut self, words: &str) {
        self.command.args(words.split_whitespace());
    }

    /// QEMU will have the file under this number.
    pub fn pass(&mut self, file: impl Into<OwnedFd>) -> RawFd {
        let file = file.into();
        let number = file.as_raw_fd();
        self.inherited.push(file);
        number
    }

    /// Gives our end of a socket. In `words`, FD stands for QEMU's.
    pub fn socket(&mut self, words: &str) -> io::Result<UnixStream> {
        let (ours, theirs) = UnixStream::pair()?;
        let number = self.pass(theirs);
        self.add(&words.replace("FD", &number.to_string()));
        Ok(ours)
    }

    /// Also gives the guest's serial ports 1 to 4.
    pub fn start(mut self, image: &Image, more_words: &str) -> io::Result<(Qemu, [UnixStream; 4])> {
        let mut port = |n: u32| {
            self.socket(&format!("-chardev socket,id=p{n},fd=FD -device virtserialport,chardev=p{n},nr={n},name=p{n}"))
        };
        let ports = [port(1)?, port(2)?, port(3)?, port(4)?];
        let command = &mut self.command;
        command.arg("-kernel").arg(&image.kernel);
        command.arg("-initrd").arg(&image.initramfs);
        command
            .arg("-append")
            .arg(format!("{KERNEL_WORDS} {} {more_words}", self.kernel_words));
        let own = |name: &str| {
            format!(
                "{},readonly=on",
                image.system.join(name).to_string_lossy().replace(',', ",,")
            )
        };
        for (tag, path) in [
            ("usr", own("usr")),
            ("etc", own("etc")),
            ("work", ".".into()),
        ] {
            command.arg("-fsdev").arg(format!(
                "local,id={tag},path={path},security_model=none,multidevs=remap"
            ));
        }

        let inherited = Vec::from_iter(self.inherited.iter().map(AsRawFd::as_raw_fd));
        let prepare = move || {
            for fd in &inherited {
                // SAFETY: `self` keeps it open until QEMU has started.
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
        Ok((Qemu { program, console }, ports))
    }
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
    /// Ends it, and gives the last that it and the kernel printed.
    pub fn last_words(self) -> String {
        drop(self.program);
        let text = self.console.join().unwrap_or_default();
        let text = String::from_utf8_lossy(&text);
        let lines = Vec::from_iter(text.lines().map(str::trim_end));
        lines[lines.len().saturating_sub(60)..].join("\n")
    }
}
