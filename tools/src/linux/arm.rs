//! The armhf guest. Nothing is at the core's address, so each access aborts. `guest/arm.c` then carries it out
//! through two pipes, by semihosting.

use super::bench::Bench;
use super::programs::QEMU_ARM;
use super::proxy::is_readable_soon;
use super::qemu::{Launch, Transport};
use super::tree::Tree;
use lartvio_sim::{Time, NS};
use rustix::fs::{fcntl_add_seals, memfd_create, MemfdFlags, SealFlags};
use std::fs::File;
use std::io::{self, PipeReader, PipeWriter, Read, Write};

/// Only the kernel may use semihosting.
const MACHINE: &str = "\
    -M virt,highmem=off,memory-backend=ram -cpu cortex-a15 -semihosting-config enable=on,target=native,userspace=off \
    -device virtio-serial-device,bus=virtio-mmio-bus.0,max_ports=8 \
    -device virtio-9p-device,bus=virtio-mmio-bus.1,fsdev=usr,mount_tag=usr \
    -device virtio-9p-device,bus=virtio-mmio-bus.2,fsdev=etc,mount_tag=etc \
    -device virtio-9p-device,bus=virtio-mmio-bus.3,fsdev=work,mount_tag=work";
const RAM_AT: u32 = 0x4000_0000;

struct Arm {
    requests: PipeReader,
    answers: PipeWriter,
    /// With its length, until the board has it.
    ram: Option<(File, usize)>,
    last_ns: Option<Time>,
}

fn memory_file(name: &str) -> io::Result<File> {
    Ok(memfd_create(name, MemfdFlags::CLOEXEC | MemfdFlags::ALLOW_SEALING)?.into())
}

pub fn machine(gib: u32, tree: &Tree) -> io::Result<(Launch, Box<dyn Transport>)> {
    let mut launch = Launch::new(QEMU_ARM, "console=ttyAMA0");
    let ((requests, from_guest), (to_guest, answers)) = (io::pipe()?, io::pipe()?);
    let blob = tree.compile([launch.pass(from_guest), launch.pass(to_guest)])?;
    let (ram, mut dtb, bytes) = (
        memory_file("ram")?,
        memory_file("dtb")?,
        (gib as usize) << 30,
    );
    ram.set_len(bytes as u64)?;
    fcntl_add_seals(&ram, SealFlags::SHRINK)?;
    dtb.write_all(&blob)?;
    let (ram_fd, dtb_fd) = (launch.pass(ram.try_clone()?), launch.pass(dtb));
    launch.add(&format!(
        "{MACHINE} -dtb /proc/self/fd/{dtb_fd} -m {gib}G \
         -object memory-backend-file,id=ram,size={gib}G,share=on,mem-path=/proc/self/fd/{ram_fd}"
    ));
    let arm = Arm {
        requests,
        answers,
        ram: Some((ram, bytes)),
        last_ns: None,
    };
    Ok((launch, Box::new(arm)))
}

impl Transport for Arm {
    fn serve(&mut self, bench: &mut Bench) -> io::Result<()> {
        if let Some(((file, bytes), memory)) = self.ram.take().zip(bench.board.axi_memory()) {
            // SAFETY: its length is sealed.
            unsafe { memory.share(&file, RAM_AT, bytes) }?;
        }
        if !is_readable_soon(&self.requests)? {
            return Ok(());
        }
        // A `struct request`.
        let mut words = [[0; 8]; 4];
        self.requests.read_exact(words.as_flattened_mut())?;
        let [ns, register, is_write, value] = words.map(u64::from_le_bytes);
        let gap = ns - self.last_ns.replace(ns).unwrap_or(ns);
        let (value, irq) = bench.access(
            gap * NS,
            register as u32,
            (is_write != 0).then_some(value as u32),
        );
        self.answers
            .write_all([value, irq.into()].map(u32::to_le_bytes).as_flattened())
    }
}
