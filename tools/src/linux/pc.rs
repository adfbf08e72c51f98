//! The amd64 guest. The core is behind a PCI proxy, and its interrupt and the time go through QEMU's test protocol.

use super::bench::Bench;
use super::programs::QEMU_PC;
use super::proxy::{Proxy, Request};
use super::qemu::{Launch, Transport};
use lartvio_sim::{Time, US};
use std::io::{self, BufRead, BufReader, Write};
use std::os::unix::net::UnixStream;

/// The one machine on which the proxy device works in both QEMU 7 and 10. No slot shares an interrupt with the core's, 4.
const MACHINE: &str = "\
    -M microvm,pcie=on,ioapic2=off,rtc=on,pit=on,pic=on,memory-backend=ram -cpu qemu64,+arat \
    -device intel-hda,addr=3 -device virtio-serial-pci,addr=2,max_ports=8 \
    -device virtio-9p-pci,fsdev=usr,mount_tag=usr,addr=5 -device virtio-9p-pci,fsdev=etc,mount_tag=etc,addr=6 \
    -device virtio-9p-pci,fsdev=work,mount_tag=work,addr=7";
/// `memmap` is the memory of the UIO device in `guest/pc.c`.
const KERNEL_WORDS: &str = "console=ttyS0 tsc_early_khz=1000000 tsc=reliable memmap=16M$0x10000000";
/// The interrupt pin of slot 4.
const IRQ_PIN: &str = "/machine/ioapic unnamed-gpio-in 12";
/// So much of its RAM lies from address 0 on, and the rest from 4 GiB.
const LOW_GIB: u32 = 3;
/// The guest writes the address of a counter here, as in `guest/pc.c`.
const CLOCK_AT: u32 = 0x1004;
const CLOCK_MHZ: Time = 24;

struct Pc {
    proxy: Proxy,
    /// It may be used only while the guest waits for an access.
    qtest: BufReader<UnixStream>,
    low_bytes: usize,
    /// The guest's counter: where it is, and its last reading.
    clock: Option<(u32, u32)>,
    irq_as_told: bool,
}

pub fn machine(gib: u32) -> io::Result<(Launch, Box<dyn Transport>)> {
    let mut launch = Launch::new(QEMU_PC, KERNEL_WORDS);
    launch.add(&format!(
        "{MACHINE} -m {gib}G -object memory-backend-memfd,id=ram,size={gib}G,share=on"
    ));
    let proxy = launch.socket("-device x-pci-proxy-dev,id=core,fd=FD,addr=4")?;
    let qtest =
        launch.socket("-chardev socket,id=qt,fd=FD -object qtest,id=qtest,chardev=qt,log=none")?;
    let pc = Pc {
        proxy: Proxy::new(proxy),
        qtest: BufReader::new(qtest),
        low_bytes: (gib.min(LOW_GIB) as usize) << 30,
        clock: None,
        irq_as_told: false,
    };
    Ok((launch, Box::new(pc)))
}

impl Pc {
    fn ask(&mut self, command: &str) -> io::Result<String> {
        self.qtest
            .get_mut()
            .write_all(format!("{command}\n").as_bytes())?;
        let mut answer = String::new();
        self.qtest.read_line(&mut answer)?;
        let value = answer.strip_prefix("OK").map(|rest| rest.trim().to_owned());
        value.ok_or_else(|| io::Error::other(format!("`{command}` got `{}`", answer.trim())))
    }

    fn read(&mut self, address: u32) -> io::Result<u32> {
        let answer = self.ask(&format!("readl {address:#x}"))?;
        u32::from_str_radix(answer.trim_start_matches("0x"), 16).map_err(io::Error::other)
    }

    /// The guest's time since the last call.
    fn gap(&mut self) -> io::Result<Time> {
        let Some((address, before)) = self.clock else {
            return Ok(0);
        };
        let now = self.read(address)?;
        self.clock = Some((address, now));
        Ok(Time::from(now.wrapping_sub(before)) * US / CLOCK_MHZ)
    }

    fn access(&mut self, bench: &mut Bench, register: u32, write: Option<u32>) -> io::Result<()> {
        if let (CLOCK_AT, Some(address)) = (register, write) {
            self.clock = Some((address, self.read(address)?));
        }
        let (value, irq) = bench.access(self.gap()?, register, write);
        if std::mem::replace(&mut self.irq_as_told, irq) != irq {
            self.ask(&format!("set_irq_in {IRQ_PIN} {}", u8::from(irq)))?;
        }
        self.proxy.answer(value)
    }
}

impl Transport for Pc {
    fn serve(&mut self, bench: &mut Bench) -> io::Result<()> {
        match (self.proxy.next()?, bench.board.axi_memory()) {
            // SAFETY: QEMU seals the length of its RAM.
            (Some(Request::Memory(file)), Some(memory)) => unsafe {
                memory.share(&file, 0, self.low_bytes)
            },
            (Some(Request::Access(register, write)), _) => self.access(bench, register, write),
            _ => Ok(()),
        }
    }
}
