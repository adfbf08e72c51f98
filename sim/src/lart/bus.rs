//! The FPGA's place on LART's bus: its pads, and the static cycles that reach its registers.

use super::cpu::T_MEM;
use super::{Driver, Line, PadDelays, Sa1100, Wires};
use crate::shared::Shared;
use crate::verilator::{Model, Pin};
use crate::wave::{Signal, Trigger};
use crate::{Setup, Time, NS};
use std::collections::HashMap;

/// The FPGA's input setup time.
const SETUP: Time = 3 * NS;

const GPDR: u32 = 0x9004_0004;
const GAFR: u32 = 0x9004_001C;
const TUCR: u32 = 0x9003_0008;
const MSC1: u32 = 0xA000_0014;

struct Pad {
    line: Line,
    delay: Time,
    input: Pin,
    output: Pin,
    enable: Pin,
    /// What is on its way to the wires.
    sent: Option<u32>,
}

/// One step of a static cycle: the CPU sets these, and then waits.
pub(crate) type StaticStep = (&'static [(Line, StaticValue)], Time);

#[derive(Clone, Copy)]
pub(crate) enum StaticValue {
    Level(u32),
    Address,
    Data,
    Float,
}

pub(crate) struct LartBus {
    pub cpu: Sa1100,
    pub wires: Wires,
    /// In order of delay, with MBREQ at `request_after`.
    pads: [Pad; 8],
    control_delay: Time,
    request_after: usize,
    mbreq: Pin,
    mbgnt: Pin,
    data_in: Pin,
    data_enable: Pin,
    configured: bool,
    requesting: bool,
    driving: bool,
    system: HashMap<u32, u32>,
    request_signal: Signal,
}

impl LartBus {
    pub fn new(setup: &Setup, model: &Model, shared: &mut Shared) -> Self {
        let PadDelays {
            address,
            data,
            ras,
            cas,
            control,
        } = setup.pads;
        let mut pads = Line::ALL.map(|(line, name, _)| Pad {
            line,
            delay: match line {
                Line::A => address,
                Line::D => data,
                Line::Nras => ras,
                Line::Ncas => cas,
                _ => control,
            },
            input: model.optional(&format!("{name}_in")),
            output: model.optional(&format!("{name}_out")),
            enable: model.optional(&format!("{name}_oe")),
            sent: None,
        });
        pads.sort_by_key(|pad| pad.delay);
        let mut wires = Wires::new(&mut shared.waves);
        let mut bus = Self {
            cpu: Sa1100::new(setup, &mut wires, &mut shared.log, &mut shared.waves),
            wires,
            request_after: pads.iter().filter(|pad| pad.delay <= control).count(),
            pads,
            control_delay: control,
            mbreq: model.optional("mbreq"),
            mbgnt: model.optional("mbgnt"),
            data_in: model.optional("d_in"),
            data_enable: model.optional("d_oe"),
            configured: setup.fpga_configured,
            requesting: false,
            driving: false,
            system: HashMap::new(),
            request_signal: shared.waves.declare("bus", "mbreq", 1, &[]),
        };
        if !bus.configured {
            bus.send_request(0, shared);
        }
        bus.present();
        bus
    }

    pub fn read_system(&self, address: u32) -> u32 {
        self.system.get(&address).copied().unwrap_or(0)
    }

    pub fn write_system(&mut self, address: u32, value: u32) {
        self.system.insert(address, value);
        self.cpu.may_grant = self.read_system(TUCR) >> 10 & 1 == 1
            && self.alternate(21, true)
            && self.alternate(22, false);
    }

    fn alternate(&self, gpio: u32, output: bool) -> bool {
        self.read_system(GAFR) >> gpio & 1 == 1
            && (self.read_system(GPDR) >> gpio & 1 == 1) == output
    }

    /// RCLK_OUT is on GPIO26.
    pub fn clock_runs(&self) -> bool {
        self.read_system(TUCR) >> 29 == 4 && self.alternate(26, true)
    }

    /// A bank 2 cycle as MSC1 times it. A read takes D before its second step.
    pub fn static_cycle(&self, write: bool) -> Vec<StaticStep> {
        use StaticValue::*;
        let msc = Time::from(self.read_system(MSC1));
        let (rdf, rdn, recovery) = (
            (msc >> 3 & 31) + 1,
            (msc >> 8 & 31) + 1,
            (2 * (msc >> 13 & 7)).max(1),
        );
        match write {
            true => vec![
                (
                    &[(Line::A, Address), (Line::Ncs2, Level(0)), (Line::D, Data)],
                    2 * T_MEM,
                ),
                (&[(Line::Nwe, Level(0))], rdn * T_MEM),
                (&[(Line::Nwe, Level(1))], T_MEM),
                (
                    &[
                        (Line::Ncs2, Level(1)),
                        (Line::D, Level(0x5A5A_5A5A)),
                        (Line::A, Level(0)),
                    ],
                    recovery * T_MEM,
                ),
            ],
            false => vec![
                (
                    &[
                        (Line::A, Address),
                        (Line::D, Float),
                        (Line::Ncs2, Level(0)),
                        (Line::Noe, Level(0)),
                    ],
                    rdf * T_MEM,
                ),
                (
                    &[
                        (Line::Noe, Level(1)),
                        (Line::Ncs2, Level(1)),
                        (Line::D, Data),
                    ],
                    recovery * T_MEM,
                ),
            ],
        }
    }

    /// Puts the wires' levels on the FPGA's inputs.
    pub fn present(&self) {
        for pad in &self.pads {
            pad.input.set(self.wires.level(pad.line));
        }
        self.mbgnt.set(self.cpu.granted());
    }

    /// Brings the FPGA's inputs up to a bus clock edge.
    #[inline]
    pub fn before_edge(&mut self, now: Time, shared: &mut Shared) {
        if self
            .cpu
            .run_until(now, &mut self.wires, &mut shared.log, &mut shared.waves)
        {
            self.present();
        }
        if self.driving {
            if let Some(bank) = self.wires.reading_bank(now) {
                self.data_in.set(bank.sample(now - SETUP, now));
            }
        }
    }

    /// Takes the FPGA's outputs to the wires, each after its pad delay.
    #[inline]
    pub fn after_edge(&mut self, now: Time, shared: &mut Shared) {
        if self.configured
            && (self.driving
                || self.mbreq.high() != self.requesting
                || self.pads.iter().any(|pad| pad.enable.high()))
        {
            self.send_outputs(now, shared);
        }
    }

    fn send_outputs(&mut self, now: Time, shared: &mut Shared) {
        let mut driving = false;
        for index in 0..self.pads.len() {
            let pad = &mut self.pads[index];
            let value = pad.enable.high().then(|| pad.output.get());
            driving |= value.is_some();
            if value != pad.sent {
                let (line, at, starts) = (pad.line, now + pad.delay, pad.sent.is_none());
                pad.sent = value;
                self.catch_up(at, shared);
                if starts && line == Line::A {
                    let user = if self.data_enable.high() { 4 } else { 5 };
                    shared.waves.change(self.cpu.user, at, Some(user).into());
                }
                self.wires.written = None;
                self.wires.drive(
                    at,
                    Driver::Fpga,
                    line,
                    value,
                    &mut shared.log,
                    &mut shared.waves,
                );
                if let Some(address) = self.wires.written {
                    shared.check_write(at, address);
                }
            }
            if index + 1 == self.request_after && self.mbreq.high() != self.requesting {
                self.send_request(now + self.control_delay, shared);
            }
        }
        self.driving = driving;
    }

    #[inline]
    fn catch_up(&mut self, until: Time, shared: &mut Shared) {
        if self
            .cpu
            .run_until(until, &mut self.wires, &mut shared.log, &mut shared.waves)
        {
            self.present();
        }
    }

    fn send_request(&mut self, at: Time, shared: &mut Shared) {
        self.requesting = !self.requesting;
        self.catch_up(at, shared);
        self.cpu
            .set_request(at, self.requesting, &self.wires, &mut shared.log);
        shared
            .waves
            .change(self.request_signal, at, Some(self.requesting.into()).into());
        if self.requesting {
            shared.waves.trigger(Trigger::FirstBurst, at);
        }
    }
}
