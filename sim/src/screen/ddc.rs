//! A monitor's EDID, and its plug.

use crate::i2c::{Registers, Slave};
use crate::verilator::Pin;
use crate::{Log, Time};
use std::cell::Cell;

/// The EEPROM at 0x50, and E-DDC's segment pointer at 0x30, which a monitor with one segment lacks.
/// It holds the host to standard mode.
pub struct Ddc {
    /// What it says of itself.
    pub edid: Vec<u8>,
    /// So many of the next bytes that it sends have a wrong bit, as on a poor cable.
    pub spoilt_bytes: u32,
    eeprom: Slave,
    pointer: Slave,
    segment: Cell<u8>,
    unplugged_until: Time,
    scl: bool,
    sda: bool,
    scl_changed: Time,
}

struct Eeprom<'a>(&'a [u8], &'a mut u32);

impl Registers for Eeprom<'_> {
    fn exists(&self, _: u8) -> bool {
        true
    }

    fn write(&mut self, _: u8, _: u8, _: Time) {}

    fn read(&mut self, index: u8) -> u8 {
        let spoilt = *self.1 > 0;
        *self.1 -= u32::from(spoilt);
        self.0
            .get(usize::from(index))
            .map_or(0xFF, |byte| byte ^ u8::from(spoilt))
    }
}

/// Its one byte comes where a chip's subaddress would.
struct Pointer<'a>(&'a Cell<u8>);

impl Registers for Pointer<'_> {
    fn exists(&self, segment: u8) -> bool {
        self.0.set(segment);
        true
    }

    fn write(&mut self, _: u8, _: u8, _: Time) {}

    fn read(&mut self, _: u8) -> u8 {
        0xFF
    }
}

impl Ddc {
    /// `hot_plug`, and the `_oe` and `_in` of `ddc_scl` and `ddc_sda`.
    pub(crate) const PINS: usize = 5;

    /// Plugged in.
    pub fn new(edid: Vec<u8>) -> Self {
        Self {
            edid,
            spoilt_bytes: 0,
            eeprom: Slave::new(0x50),
            pointer: Slave::new(0x30),
            segment: Cell::new(0),
            unplugged_until: 0,
            scl: true,
            sda: true,
            scl_changed: 0,
        }
    }

    pub(crate) fn unplug_until(&mut self, time: Time) {
        self.unplugged_until = time;
    }

    #[inline]
    pub(crate) fn is_plugged(&self, now: Time) -> bool {
        now >= self.unplugged_until
    }

    /// Takes and sets its five pins.
    pub fn follow(&mut self, now: Time, pins: &[Pin], log: &mut Log) {
        let [hot_plug, scl_oe, scl_in, sda_oe, sda_in] = pins else {
            return;
        };
        let (plugged, scl) = (self.is_plugged(now), !scl_oe.high());
        if scl != self.scl {
            let (rule, ns) = if scl {
                ("DDC tLOW", 4_700)
            } else {
                ("DDC tHIGH", 4_000)
            };
            log.at_least(rule, std::mem::replace(&mut self.scl_changed, now), now, ns);
        }
        // A slave answers a falling SCL by moving SDA, which it must see in turn.
        for _ in 0..2 {
            let sda = !(sda_oe.high() || self.eeprom.pulling() || self.pointer.pulling());
            if scl && self.scl && sda && !self.sda {
                self.segment.set(0);
            }
            let from = self.edid.len().min(256 * usize::from(self.segment.get()));
            let (mut eeprom, mut pointer) = (
                Eeprom(&self.edid[from..], &mut self.spoilt_bytes),
                Pointer(&self.segment),
            );
            self.eeprom
                .watch(now, scl, sda, plugged.then_some(&mut eeprom), log);
            self.pointer.watch(
                now,
                scl,
                sda,
                (plugged && self.edid.len() > 256).then_some(&mut pointer),
                log,
            );
            (self.scl, self.sda) = (scl, sda);
        }
        hot_plug.set(plugged);
        scl_in.set(scl);
        sda_in.set(self.sda);
    }
}
