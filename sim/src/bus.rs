//! The bus of the design's memory port.

use crate::axi::AxiBus;
use crate::lart::LartBus;
use crate::shared::Shared;
use crate::verilator::Model;
use crate::{Fault, Setup, SetupError, Time, Usage};
use lartvio_hdl::Memory;

pub(crate) enum HostBus {
    Lart(Box<LartBus>),
    Axi(Box<AxiBus>),
    Absent,
}

impl HostBus {
    /// For the port of this name, on a clock of this period.
    pub fn new(
        port: &str,
        setup: &Setup,
        model: &Model,
        period: Time,
        shared: &mut Shared,
    ) -> Result<Self, SetupError> {
        match Memory::ALL.iter().find(|memory| memory.name() == port) {
            Some(Memory::Lart) => Ok(Self::Lart(Box::new(LartBus::new(setup, model, shared)))),
            Some(Memory::Axi) => Ok(Self::Axi(Box::new(AxiBus::new(setup, model, period)))),
            None if port == Memory::Absent.name() => Ok(Self::Absent),
            _ => Err(SetupError::Design(
                "the model's Verilog names no memory port; make it with `Design::emit`".into(),
            )),
        }
    }

    pub fn lart(&mut self) -> Option<&mut LartBus> {
        match self {
            HostBus::Lart(lart) => Some(lart),
            _ => None,
        }
    }

    pub fn word(&mut self, address: u32) -> Option<&mut u32> {
        match self {
            HostBus::Lart(lart) => Some(lart.wires.word(address)),
            HostBus::Axi(axi) => axi.memory.word(address),
            HostBus::Absent => None,
        }
    }

    pub fn usage(&self, now: Time) -> Usage {
        match self {
            HostBus::Lart(lart) => lart.cpu.usage(now),
            HostBus::Axi(axi) => axi.memory.usage(),
            HostBus::Absent => Usage::default(),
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
            HostBus::Absent => {}
        }
    }

    #[inline]
    pub fn after_edge(&mut self, now: Time, shared: &mut Shared) {
        match self {
            HostBus::Lart(lart) => lart.after_edge(now, shared),
            HostBus::Axi(axi) => axi.after_edge(),
            HostBus::Absent => {}
        }
    }
}
