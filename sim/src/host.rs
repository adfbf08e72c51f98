//! The board as the driver sees it.

use crate::bus::HostBus;
use crate::clocks::BUS;
use crate::lart::{Driver, Line, StaticValue};
use crate::{axi, time_of, Board, Time, NS, US};
use lartvio_host::sa1100::{self, SystemRegisters, DRAM_CHUNKS, REGISTER_BASE};
use lartvio_host::{Bus, Physical, Segment};
use std::time::Duration;

/// LART's DRAM, less the first MiB, which is the CPU's own.
const LART_REGION: [Segment; 4] = [
    Segment {
        address: 0xC010_0000,
        bytes: 7 << 20,
    },
    DRAM_CHUNKS[1],
    DRAM_CHUNKS[2],
    DRAM_CHUNKS[3],
];
const AXI_REGION: [Segment; 1] = [Segment {
    address: axi::BASE,
    bytes: axi::BYTES,
}];

/// How long the CPU waits for a bus that does not answer, before it reads rubbish.
const PATIENCE: Time = 1_000 * US;

impl Board {
    fn access(&mut self, offset: u32, write: Option<u32>) -> u32 {
        match self.bus {
            HostBus::Lart(_) => self.static_access(offset, write),
            HostBus::Axi(_) => self
                .lite_access(offset, write.map(|data| (data, 15)))
                .map(|(data, _)| data),
            HostBus::Absent => None,
        }
        .unwrap_or(u32::MAX)
    }

    /// One cycle on static bank 2.
    fn static_access(&mut self, offset: u32, write: Option<u32>) -> Option<u32> {
        let is_open =
            |board: &Board| matches!(&board.bus, HostBus::Lart(lart) if lart.cpu.static_open);
        self.bus.lart()?.cpu.want_static(self.now, true);
        self.run_for(0);
        if !is_open(self) {
            self.run(self.now + PATIENCE, is_open);
        }
        let steps = if is_open(self) {
            self.bus.lart()?.static_cycle(write.is_some())
        } else {
            Vec::new()
        };
        let mut data = write;
        for (index, (changes, wait)) in steps.into_iter().enumerate() {
            let wires = &mut self.bus.lart()?.wires;
            if index == 1 {
                data = data.or(Some(wires.level(Line::D)));
            }
            for (line, value) in changes {
                let value = match value {
                    StaticValue::Level(level) => Some(*level),
                    StaticValue::Address => Some(offset),
                    StaticValue::Data => data,
                    StaticValue::Float => None,
                };
                wires.drive(
                    self.now,
                    Driver::Cpu,
                    *line,
                    value,
                    &mut self.shared.log,
                    &mut self.shared.waves,
                );
            }
            self.settle();
            self.run_for(wait);
        }
        let cpu = &mut self.bus.lart()?.cpu;
        cpu.want_static(self.now, false);
        self.shared.waves.change(cpu.user, self.now, Some(0).into());
        data
    }

    /// One AXI4-Lite read, or one write with its byte strobes. Gives the data and the response.
    /// Each channel starts after a random delay.
    pub fn lite_access(&mut self, offset: u32, write: Option<(u32, u8)>) -> Option<(u32, u32)> {
        let pin = |name: &str| self.model.optional(&format!("s_axil_{name}"));
        let (requests, answer): (&[&str], _) = if write.is_some() {
            (&["aw", "w"], "b")
        } else {
            (&["ar"], "r")
        };
        let mut delay = || self.random.u32(..4);
        let mut requests: Vec<_> = requests
            .iter()
            .map(|c| {
                (
                    pin(&format!("{c}valid")),
                    pin(&format!("{c}ready")),
                    delay(),
                )
            })
            .collect();
        let (answered, ready, response, data) = (
            pin(&format!("{answer}valid")),
            pin(&format!("{answer}ready")),
            pin(&format!("{answer}resp")),
            pin("rdata"),
        );
        let patience = 3 * delay();
        pin(if write.is_some() { "awaddr" } else { "araddr" }).set(offset);
        pin("wdata").set(write.unwrap_or_default().0);
        pin("wstrb").set(write.unwrap_or_default().1);
        let (deadline, resets) = (self.now + PATIENCE, self.resets);
        for clock in 0..100_000 {
            // A reset ends the access, as it would for a real master.
            if self.resets != resets {
                break;
            }
            requests
                .iter()
                .for_each(|(valid, _, from)| valid.set(clock >= *from));
            ready.set(clock >= patience);
            let taken: Vec<_> = requests
                .extract_if(.., |(valid, ready, _)| valid.high() && ready.high())
                .collect();
            let result = (answered.high() && ready.high()).then(|| (data.get(), response.get()));
            self.run(deadline, |_| true);
            taken.iter().for_each(|(valid, ..)| valid.set(false));
            if result.is_some() {
                ready.set(false);
                return result;
            }
        }
        requests.iter().for_each(|(valid, ..)| valid.set(false));
        None
    }

    /// Copies from memory, without the pins.
    pub fn peek(&mut self, address: u32, bytes: &mut [u8]) {
        for (at, byte) in (address..=u32::MAX).zip(bytes) {
            *byte = self
                .bus
                .word(at)
                .map_or(0xFF, |word| word.to_le_bytes()[at as usize % 4]);
        }
    }

    /// Copies to memory, without the pins.
    pub fn poke(&mut self, address: u32, bytes: &[u8]) {
        for (at, byte) in (address..=u32::MAX).zip(bytes) {
            if let Some(word) = self.bus.word(at) {
                *word = *word & !(0xFF << (at % 4 * 8)) | u32::from(*byte) << (at % 4 * 8);
            }
        }
    }
}

impl SystemRegisters for Board {
    fn read_system(&mut self, address: u32) -> u32 {
        match (self.bus.lart(), address.wrapping_sub(REGISTER_BASE)) {
            (None, _) => 0,
            (Some(_), offset @ ..lartvio_regmap::MAP_BYTES) => self.read(offset),
            (Some(lart), _) => lart.read_system(address),
        }
    }

    fn write_system(&mut self, address: u32, value: u32) {
        let now = self.now;
        let clock_runs = self.bus.lart().is_none_or(|lart| {
            lart.write_system(address, value);
            lart.cpu.wake(now);
            lart.clock_runs()
        });
        self.clocks.run(BUS, clock_runs, self.now);
    }
}

impl Bus for Board {
    fn read(&mut self, offset: u32) -> u32 {
        self.access(offset, None)
    }

    fn write(&mut self, offset: u32, value: u32) {
        self.access(offset, Some(value));
    }

    fn delay_ns(&mut self, ns: u32) {
        self.run_for(Time::from(ns) * NS);
    }

    fn wait_for_interrupt(&mut self, timeout: Duration) -> bool {
        let deadline = self.now + time_of(timeout);
        self.run(deadline, |board| board.irq_since.is_some());
        let Some(handled) = self
            .irq_since
            .map(|since| since + self.setup.interrupt_latency)
        else {
            return false;
        };
        self.run(handled, |_| false);
        true
    }

    fn clock_hz(&self) -> u32 {
        self.setup.bus_hz
    }

    fn region(&self) -> &[Segment] {
        match self.bus {
            HostBus::Lart(_) => &LART_REGION,
            HostBus::Axi(_) => &AXI_REGION,
            HostBus::Absent => &[],
        }
    }

    fn read_memory(&mut self, at: Physical, bytes: &mut [u8]) {
        self.peek(at.address(), bytes);
    }

    fn write_memory(&mut self, at: Physical, bytes: &[u8]) {
        self.poke(at.address(), bytes);
    }

    fn allow_bus_master(&mut self, allowed: bool) {
        sa1100::allow_bus_master(self, allowed);
    }

    fn max_pixel_hz(&self) -> u32 {
        self.setup.max_pixel_hz
    }

    fn set_pixel_clock(&mut self, hz: u32) {
        self.retune_sink(hz);
    }
}
