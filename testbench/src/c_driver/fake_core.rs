//! A bus on which what a driver has written can be compared.

use super::CDriver;
use lartvio_hdl::{Design, Source};
use lartvio_host::{Bus, Lartvio, Physical, Segment};
use lartvio_regmap::{field, offset};
use lartvio_sim::i2c::{Registers, Slave};
use lartvio_sim::{Log, Time, NS};
use std::collections::BTreeMap;
use std::time::Duration;

/// For an 8080 panel's.
pub const SHADOW: Segment = Segment {
    address: 0xC100_0000,
    bytes: 1 << 20,
};

struct Chip([u8; 256], Source);

impl Registers for Chip {
    fn exists(&self, _: u8) -> bool {
        true
    }

    fn write(&mut self, index: u8, value: u8, _: Time) {
        self.0[usize::from(index)] = value;
    }

    /// The source's ID.
    fn read(&mut self, index: u8) -> u8 {
        let id = match self.1 {
            Source::Tvp5150 => [0x51, 0x50],
            Source::Adv7180 => [0, 0x1B],
            Source::Ov7670 => [0x76, 0x73],
            _ => [0x76, 0x60],
        };
        id[usize::from(index % 2)]
    }
}

/// A core that keeps what is written to it and never takes a job, and three chips that keep theirs.
pub struct FakeCore {
    design: Design,
    /// A register that reads otherwise than the design has it, and its value.
    pub forged: Option<(u32, u32)>,
    hz: u32,
    registers: BTreeMap<u32, u32>,

    /// Each write to an 8080 panel, with the timing that it had.
    panel: Vec<[u32; 2]>,
    chips: [(Slave, Chip); 3],
    now: Time,
    log: Log,
}

impl FakeCore {
    pub fn new(design: &Design, hz: u32) -> Self {
        let camera = match design.source_kind() {
            Source::Ov7660 | Source::Ov7670 => Slave::sccb(0x21),
            Source::Tvp5150 => Slave::new(0x5C),
            _ => Slave::new(0x21),
        };
        let slaves = [Slave::new(0x24), Slave::new(0x2B), camera];
        Self {
            design: design.clone(),
            forged: None,
            hz,
            registers: BTreeMap::new(),

            panel: Vec::new(),
            chips: slaves.map(|slave| (slave, Chip([0xEE; 256], design.source_kind()))),
            now: 0,
            log: Log::default(),
        }
    }

    pub fn with_c_driver(self) -> CDriver<Self> {
        CDriver::open(Lartvio::open(self).unwrap(), true).unwrap()
    }

    fn held(&self, register: u32) -> u32 {
        self.registers.get(&register).copied().unwrap_or(0)
    }

    /// SCL and SDA.
    fn wires(&self) -> [bool; 2] {
        let pulled = self.chips.iter().any(|(slave, _)| slave.pulling());
        let low = self.held(offset::I2C);
        [low & 1 == 0, low & 2 == 0 && !pulled]
    }

    pub fn contents(&self) -> impl PartialEq + std::fmt::Debug {
        assert_eq!(self.log.first(), []);

        let chips = Vec::from_iter(self.chips.iter().map(|(_, chip)| chip.0));
        (self.registers.clone(), chips, self.panel.clone())
    }
}

impl Bus for FakeCore {
    fn read(&mut self, register: u32) -> u32 {
        let queued = self.held(offset::DISPLAY_COMMAND);
        match register {
            offset::CAPTURE_CONTROL | offset::DISPLAY_CONTROL => self.held(register),
            offset::I2C => {
                let [scl, sda] = self.wires().map(u32::from);
                field::SCL_LEVEL.put(scl) | field::SDA_LEVEL.put(sda)
            }
            offset::DISPLAY_STATUS => field::DISPLAY_PENDING.put(field::DISPLAY_QUEUE.get(queued)),
            _ => self
                .forged
                .filter(|(at, _)| *at == register)
                .map_or(self.design.constant_register(register), |(_, value)| value),
        }
    }

    fn write(&mut self, register: u32, value: u32) {
        self.now += 20 * NS;
        // Whether a driver serves interrupts during some wait is its own affair.
        if register != offset::INTERRUPT {
            self.registers.insert(register, value);
        }
        if register == offset::LCD_WRITE {
            self.panel.push([value, self.held(offset::LCD_TIMING)]);
        }
        for _ in 0..2 * usize::from(register == offset::I2C) {
            let [scl, sda] = self.wires();
            for (slave, chip) in &mut self.chips {
                slave.watch(self.now, scl, sda, Some(chip), &mut self.log);
            }
        }
    }

    fn delay_ns(&mut self, ns: u32) {
        self.now += Time::from(ns) * NS;
    }

    fn wait_for_interrupt(&mut self, _: Duration) -> bool {
        false
    }

    fn clock_hz(&self) -> u32 {
        self.hz
    }

    fn region(&self) -> &[Segment] {
        &[SHADOW]
    }

    fn read_memory(&mut self, _: Physical, _: &mut [u8]) {}

    fn write_memory(&mut self, _: Physical, _: &[u8]) {}
}
