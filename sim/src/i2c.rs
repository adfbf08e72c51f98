//! An I2C slave's pins and protocol, for chips with a subaddress and auto-increment.

use crate::{Log, Time, NS};

/// The registers behind a [`Slave`].
pub trait Registers {
    /// A transfer to `address` begins. Says whether it is acknowledged, which it usually is if that is the chip's own.
    fn answers(&mut self, address: u8, own: Option<u8>) -> bool {
        Some(address) == own
    }
    /// Whether this subaddress is acknowledged.
    fn exists(&self, index: u8) -> bool;
    /// Takes a byte.
    fn write(&mut self, index: u8, value: u8, now: Time);
    /// Gives a byte.
    fn read(&mut self, index: u8) -> u8;
    /// Whether the byte that it has just taken is acknowledged.
    fn acknowledges(&self, _now: Time) -> bool {
        true
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Phase {
    Idle,
    Address,
    Subaddress,
    Write,
    Read,
}

/// One chip's I2C interface. It checks fast mode's timing.
pub struct Slave {
    /// Its 7-bit address. `None` is a chip that never answers.
    pub address: Option<u8>,
    /// It is an SCCB device, which takes no repeated start, and no clock above 160 kHz.
    sccb: bool,
    /// How long SCL takes to fall, and SDA to rise. It counts against tLOW and tBUF.
    edge_time: Time,
    phase: Phase,
    /// SCL pulses of this byte so far; the ninth is the acknowledge.
    pulses: u8,
    shift: u8,
    index: u8,
    pulling: bool,
    scl: bool,
    sda: bool,
    scl_rose: Time,
    scl_changed: Time,
    sda_changed: Time,
}

impl Slave {
    /// An idle slave.
    pub fn new(address: u8) -> Self {
        Self {
            address: Some(address),
            sccb: false,
            edge_time: 0,
            phase: Phase::Idle,
            pulses: 0,
            shift: 0,
            index: 0,
            pulling: false,
            scl: true,
            sda: true,
            scl_rose: 0,
            scl_changed: 0,
            sda_changed: 0,
        }
    }

    /// An idle SCCB slave.
    pub fn sccb(address: u8) -> Self {
        Self {
            sccb: true,
            ..Self::new(address)
        }
    }

    /// With edges as slow as fast mode allows.
    pub(crate) fn on_slow_wires(self) -> Self {
        Self {
            edge_time: 300 * NS,
            ..self
        }
    }

    /// Whether it is in the middle of a transfer that is addressed to it.
    pub fn is_busy(&self) -> bool {
        !matches!(self.phase, Phase::Idle | Phase::Address)
    }

    /// Whether it holds SDA low.
    pub fn pulling(&self) -> bool {
        self.pulling
    }

    /// Follows the two wires. A chip that is in reset, or has no clock, passes no `registers`.
    pub fn watch(
        &mut self,
        now: Time,
        scl: bool,
        sda: bool,
        registers: Option<&mut dyn Registers>,
        log: &mut Log,
    ) {
        let (was_scl, was_sda) = (
            std::mem::replace(&mut self.scl, scl),
            std::mem::replace(&mut self.sda, sda),
        );
        match registers {
            None => (self.phase, self.pulling) = (Phase::Idle, false),
            Some(_) if scl && was_scl && sda != was_sda => self.condition(now, sda, log),
            Some(_) if scl && !was_scl => self.rise(now, sda, log),
            Some(registers) if !scl && was_scl => self.fall(now, registers, log),
            Some(_) => {}
        }
        if scl != was_scl {
            self.scl_changed = now;
        }
        if sda != was_sda {
            self.sda_changed = now;
        }
    }

    fn condition(&mut self, now: Time, stop: bool, log: &mut Log) {
        log.at_least(
            if stop { "I2C tSU;STO" } else { "I2C tSU;STA" },
            self.scl_changed,
            now,
            600,
        );
        if !stop && self.sda_changed > self.scl_changed {
            log.at_least("I2C tBUF", self.sda_changed + self.edge_time, now, 1_300);
        }
        let refused = self.sccb && !stop && self.is_busy();
        if refused {
            log.report(
                "SCCB repeated start",
                now,
                "a start within a transfer",
                "a stop first",
            );
        }
        self.phase = if stop || refused {
            Phase::Idle
        } else {
            Phase::Address
        };
        self.pulses = 0;
    }

    fn rise(&mut self, now: Time, sda: bool, log: &mut Log) {
        log.at_least("I2C tLOW", self.scl_changed + self.edge_time, now, 1_300);
        log.at_least("I2C tSU;DAT", self.sda_changed, now, 100);
        let rose = std::mem::replace(&mut self.scl_rose, now);
        if self.sccb && self.pulses > 0 {
            log.at_least("SCCB clock period", rose, now, 6_250);
        }
        self.pulses = self.pulses.saturating_add(1);
        match (self.phase, self.pulses) {
            (Phase::Read, 9) if sda => self.phase = Phase::Idle,
            (Phase::Read, _) | (_, 9..) => {}
            _ => self.shift = self.shift << 1 | u8::from(sda),
        }
    }

    fn fall(&mut self, now: Time, registers: &mut dyn Registers, log: &mut Log) {
        log.at_least("I2C tHIGH", self.scl_changed, now, 600);
        if self.sda_changed > self.scl_changed {
            log.at_least("I2C tHD;STA", self.sda_changed, now, 600);
        }
        if self.pulses == 9 {
            self.pulses = 0;
            if self.phase == Phase::Read {
                self.shift = registers.read(self.index);
                self.index = self.index.wrapping_add(1);
            }
        }
        self.pulling = match (self.phase, self.pulses) {
            (Phase::Read, 0..8) => self.shift << self.pulses & 0x80 == 0,
            (Phase::Address | Phase::Subaddress | Phase::Write, 8) => {
                self.phase = self.take(now, registers);
                self.phase != Phase::Idle
            }
            _ => false,
        };
    }

    /// Acts on a whole byte, and gives the phase that follows. `Idle` refuses it.
    fn take(&mut self, now: Time, registers: &mut dyn Registers) -> Phase {
        match self.phase {
            Phase::Address if !registers.answers(self.shift >> 1, self.address) => Phase::Idle,
            Phase::Address if self.shift & 1 == 1 => Phase::Read,
            Phase::Address => Phase::Subaddress,
            Phase::Subaddress if registers.exists(self.shift) => {
                self.index = self.shift;
                Phase::Write
            }
            Phase::Write if registers.exists(self.index) => {
                registers.write(self.index, self.shift, now);
                self.index = self.index.wrapping_add(1);
                if registers.acknowledges(now) {
                    Phase::Write
                } else {
                    Phase::Idle
                }
            }
            _ => Phase::Idle,
        }
    }
}
