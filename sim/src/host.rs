//! The board as the driver sees it.

use crate::clocks::BUS;
use crate::lart::{Driver, Line, StaticValue};
use crate::{time_of, Board, Time, NS, US};
use lartvio_host::sa1100::{SystemRegisters, DRAM_CHUNKS};
use lartvio_host::{Bus, Physical, Segment};
use std::time::Duration;

/// LART's DRAM, less the first MiB, which is the CPU's own.
const REGION: [Segment; 4] = [
    Segment {
        address: 0xC010_0000,
        bytes: 7 << 20,
    },
    DRAM_CHUNKS[1],
    DRAM_CHUNKS[2],
    DRAM_CHUNKS[3],
];

/// How long the CPU waits for a bus that is never given back, before it reads rubbish.
const PATIENCE: Time = 1_000 * US;

impl Board {
    /// One cycle on static bank 2.
    fn static_access(&mut self, offset: u32, write: Option<u32>) -> u32 {
        self.lart.cpu.static_wanted = true;
        self.lart.cpu.wake(self.now);
        self.run_for(0);
        if !self.lart.cpu.static_open {
            self.run(self.now + PATIENCE, |board| board.lart.cpu.static_open);
        }
        self.lart.cpu.static_wanted = false;
        if !self.lart.cpu.static_open {
            return u32::MAX;
        }
        let mut data = write.unwrap_or(0);
        for (index, (changes, wait)) in self
            .lart
            .static_cycle(write.is_some())
            .into_iter()
            .enumerate()
        {
            if write.is_none() && index == 1 {
                data = self.lart.wires.level(Line::D);
            }
            for (line, value) in changes {
                let value = match value {
                    StaticValue::Level(level) => Some(*level),
                    StaticValue::Address => Some(offset),
                    StaticValue::Data => Some(data),
                    StaticValue::Float => None,
                };
                self.lart.wires.drive(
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
        self.lart.cpu.static_open = false;
        self.lart.cpu.wake(self.now);
        self.shared
            .waves
            .change(self.lart.cpu.user, self.now, Some(0).into());
        data
    }

    /// Copies from memory, without the pins.
    pub fn peek(&mut self, address: u32, bytes: &mut [u8]) {
        for (at, byte) in (address..).zip(bytes) {
            *byte = self.lart.wires.word(at).to_le_bytes()[at as usize % 4];
        }
    }

    /// Copies to memory, without the pins.
    pub fn poke(&mut self, address: u32, bytes: &[u8]) {
        for (at, byte) in (address..).zip(bytes) {
            let (word, shift) = (self.lart.wires.word(at), at % 4 * 8);
            *word = *word & !(0xFF << shift) | u32::from(*byte) << shift;
        }
    }
}

impl SystemRegisters for Board {
    fn read_system(&mut self, address: u32) -> u32 {
        self.lart.read_system(address)
    }

    fn write_system(&mut self, address: u32, value: u32) {
        self.lart.write_system(address, value);
        self.clocks.run(BUS, self.lart.clock_runs(), self.now);
    }
}

impl Bus for Board {
    fn read(&mut self, offset: u32) -> u32 {
        self.static_access(offset, None)
    }

    fn write(&mut self, offset: u32, value: u32) {
        self.static_access(offset, Some(value));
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
        &REGION
    }

    fn read_memory(&mut self, at: Physical, bytes: &mut [u8]) {
        self.peek(at.address(), bytes);
    }

    fn write_memory(&mut self, at: Physical, bytes: &[u8]) {
        self.poke(at.address(), bytes);
    }
}
