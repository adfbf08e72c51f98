//! Whichever host bus the design's pins call for.

use crate::axi::AxiBus;
use crate::board::Shared;
use crate::lart::LartBus;
use crate::{Fault, Time, Usage};

pub(crate) enum HostBus {
    Lart(Box<LartBus>),
    Axi(Box<AxiBus>),
}

impl HostBus {
    pub fn lart(&mut self) -> Option<&mut LartBus> {
        match self {
            HostBus::Lart(lart) => Some(lart),
            HostBus::Axi(_) => None,
        }
    }

    pub fn word(&mut self, address: u32) -> Option<&mut u32> {
        match self {
            HostBus::Lart(lart) => Some(lart.wires.word(address)),
            HostBus::Axi(axi) => axi.memory.word(address),
        }
    }

    pub fn usage(&self, now: Time) -> Usage {
        match self {
            HostBus::Lart(lart) => lart.cpu.usage(now),
            HostBus::Axi(axi) => axi.memory.usage(),
        }
    }

    /// Takes a fault of the bus. LART's has no way to signal an error.
    pub fn inject(&mut self, now: Time, fault: Fault) {
        match (self, fault) {
            (HostBus::Lart(lart), Fault::WithholdBus(time)) => {
                lart.cpu.withhold_until = now + time;
                lart.cpu.wake(now);
            }
            (HostBus::Axi(axi), Fault::WithholdBus(time)) => axi.memory.withhold_until = now + time,
            (HostBus::Axi(axi), Fault::SlaveError) => axi.memory.errors = [Some(2); 2],
            (HostBus::Axi(axi), Fault::DecodeError) => axi.memory.errors = [Some(3); 2],
            _ => {}
        }
    }

    #[inline]
    pub fn before_edge(&mut self, now: Time, shared: &mut Shared) {
        match self {
            HostBus::Lart(lart) => lart.before_edge(now, shared),
            HostBus::Axi(axi) => axi.before_edge(now, shared),
        }
    }

    #[inline]
    pub fn after_edge(&mut self, now: Time, shared: &mut Shared) {
        match self {
            HostBus::Lart(lart) => lart.after_edge(now, shared),
            HostBus::Axi(axi) => axi.after_edge(),
        }
    }
}
