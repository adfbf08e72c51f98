//! The SiI9022A HDMI transmitter, up to its TMDS pins. Its registers are those of its Transmitter
//! Programming Interface, as Linux's driver has them.

use super::link::Link;
use super::lock::Sample;
use super::parallel::Port;
use crate::i2c::{Registers, Slave};
use crate::verilator::Pin;
use crate::{Log, Time};
use lartvio_host::{PanelOptions, VideoMode};

const ADDRESS: u8 = 0x39;
const EDID_ADDRESS: u8 = 0x50;

const INPUT_BUS: usize = 0x08;
const INPUT_FORMAT: usize = 0x09;
const SYSTEM: usize = 0x1A;
const DEVICE_ID: usize = 0x1B;
const POWER_STATE: usize = 0x1E;
const STATUS: usize = 0x3D;
const TPI_OFF: usize = 0xC7;

/// In `INPUT_BUS`: a pixel a clock, on 24 wires.
const PLAIN_BUS: u8 = 0x60;
const RISING_EDGE: u8 = 0x10;
/// In `SYSTEM`.
const TMDS_OFF: u8 = 0x10;
const MUTE: u8 = 0x08;
const DDC_REQUEST: u8 = 0x04;
const DDC_GRANT: u8 = 0x02;
/// In `STATUS`: hot plug is high, and a receiver is sensed.
const PLUGGED: u8 = 0x0C;

/// It hides its registers until the interface is turned on, and the EDID until the host has been granted
/// the DDC and has taken it. It starts in standby, with its output off.
pub(crate) struct Sii9022 {
    port: Port,
    slave: Slave,
    chip: Chip,
}

struct Chip {
    registers: [u8; 256],
    edid: Vec<u8>,
    /// The host's wires are switched through to the monitor's.
    passes_through: bool,
    is_for_monitor: bool,
}

impl Sii9022 {
    pub fn new(edid: Vec<u8>) -> Self {
        let mut registers = [0; 256];
        for (index, value) in [
            (INPUT_BUS, PLAIN_BUS),
            (SYSTEM, TMDS_OFF),
            (DEVICE_ID, 0xB0),
            (DEVICE_ID + 1, 2),
            (DEVICE_ID + 2, 3),
            (POWER_STATE, 2),
            (STATUS, PLUGGED),
            (TPI_OFF, 0x80),
        ] {
            registers[index] = value;
        }
        Self {
            port: Port::new(PanelOptions::default()),
            slave: Slave::new(ADDRESS),
            chip: Chip {
                registers,
                edid,
                passes_through: false,
                is_for_monitor: false,
            },
        }
    }

    /// Says whether it sends RGB. The port then latches on the edge that was chosen.
    fn is_sending(&mut self) -> bool {
        let r = &self.chip.registers;
        self.port.panel.falling_edge = r[INPUT_BUS] & RISING_EDGE == 0;
        r[SYSTEM] & (TMDS_OFF | MUTE) == 0
            && r[POWER_STATE] & 3 == 0
            && r[INPUT_BUS] & !RISING_EDGE == PLAIN_BUS
            && r[INPUT_FORMAT] & 3 == 0
    }
}

impl Link for Sii9022 {
    fn receive(
        &mut self,
        now: Time,
        pins: &[Pin],
        recording: &mut Vec<u8>,
        log: &mut Log,
    ) -> Option<Sample> {
        self.is_sending()
            .then(|| self.port.receive(now, pins, recording, log))?
    }

    fn changed(&mut self, now: Time, pins: &[Pin], log: &mut Log) {
        if self.is_sending() {
            self.port.changed(now, pins, log);
        }
    }

    fn show(&mut self, now: Time, mode: VideoMode, _: &mut [u8], log: &mut Log) {
        if !(25..=165).contains(&((mode.pixel_hz + 50_000) / 1_000_000)) {
            log.report(
                "SiI9022 clock",
                now,
                format_args!("{} Hz", mode.pixel_hz),
                "25 to 165 MHz",
            );
        }
    }

    fn switch_off(&mut self) {
        self.port.switch_off();
    }

    fn i2c(&mut self) -> Option<(&mut Slave, Option<&mut dyn Registers>)> {
        Some((&mut self.slave, Some(&mut self.chip)))
    }
}

impl Registers for Chip {
    fn answers(&mut self, address: u8, own: Option<u8>) -> bool {
        self.is_for_monitor = self.passes_through && address == EDID_ADDRESS;
        self.is_for_monitor || Some(address) == own
    }

    fn exists(&self, _: u8) -> bool {
        true
    }

    fn write(&mut self, index: u8, value: u8, _: Time) {
        let r = &mut self.registers;
        match usize::from(index) {
            _ if self.is_for_monitor => {}
            TPI_OFF => r[TPI_OFF] = value,
            _ if r[TPI_OFF] != 0 => {}
            SYSTEM => {
                let kept = if value & DDC_REQUEST == 0 {
                    0
                } else {
                    r[SYSTEM] & DDC_GRANT
                };
                self.passes_through = value & kept != 0;
                r[SYSTEM] = value & !DDC_GRANT | kept;
            }
            0x1B..=0x1D | STATUS => {}
            other => r[other] = value,
        }
    }

    fn read(&mut self, index: u8) -> u8 {
        let (r, index) = (&mut self.registers, usize::from(index));
        if self.is_for_monitor {
            return self.edid.get(index).copied().unwrap_or(0xFF);
        }
        let value = if r[TPI_OFF] == 0 { r[index] } else { 0 };
        // The grant is never there at the first look.
        if index == SYSTEM && value & DDC_REQUEST != 0 {
            r[SYSTEM] |= DDC_GRANT;
        }
        value
    }
}
