//! What both sides share: reset, time, the interrupt, bus timing and the I2C pins.

use lartvio_primitives::prelude::*;
use lartvio_primitives::{register_access, RegisterAccess};
use lartvio_regmap::offset;

#[derive(LogicInterface, Default)]
pub struct Pins {
    /// A level, active high.
    irq: Signal<Out, Bit>,
}

register_fields! {
    Regs: reads RESET, IRQ_CLEAR, IRQ_ENABLE, SCL_LOW, SDA_LOW;
    shows IRQ_RAISED, TICKS, SLOW_CLOCK, SCL_LEVEL, SDA_LEVEL;
}

/// The registers of the first page.
#[derive(LogicBlock, Default)]
pub struct General {
    pub pins: Pins,
    regs: Regs,
    pub clock: Signal<In, Clock>,
    pub reset_pin: Signal<In, Bit>,
    /// That or `RESET`, a clock later.
    pub reset: Signal<Out, Bit>,
    /// The bus clock is slow enough for two clocks a DRAM word.
    pub slow: Signal<Out, Bit>,
    pub ticks: Signal<Out, Bits<24>>,
    pub tick: Signal<Out, Bit>,
    pub events: Signal<In, Bits<4>>,

    access: Linked<Signal<In, RegisterAccess>>,
    has_slow_timing: Param<Bit>,
    key: Param<Bits<16>>,
    key_index: Param<Bits<10>>,
    is_slow: Reg<Bit>,
    clearing: Reg<Bit>,
    /// Counts 1,024 clocks, with the carry on top.
    prescaler: Reg<Bits<11>>,
    elapsed: Reg<Bits<24>>,
    /// The events that this design has.
    possible: Param<Bits<4>>,
    waiting: Reg<Bits<4>>,
    interrupting: Reg<Bit>,
    pad_scl: Pad<1>,
    pad_sda: Pad<1>,
    scl_in: Synchronizer<Bits<1>>,
    sda_in: Synchronizer<Bits<1>>,
}

impl General {
    /// `possible_events` are the bits of `IRQ_RAISED` that the design has.
    pub fn new(possible_events: u32, has_slow_timing: bool) -> Self {
        Self {
            access: register_access(),
            has_slow_timing: Param::new(has_slow_timing),
            key: param(lartvio_regmap::SLOW_CLOCK_KEY),
            key_index: param(offset::BUS_TIMING / 4),
            possible: param(possible_events),
            pad_scl: Pad::open_drain("scl"),
            pad_sda: Pad::open_drain("sda"),
            ..Default::default()
        }
    }
}

impl Logic for General {
    #[hdl_gen]
    fn update(&mut self) {
        self.clearing.d.next = self.reset_pin.val() | self.regs.RESET.val();
        self.reset.next = self.clearing.q.val();
        // The key is tried as it is written, which takes one flip-flop and not sixteen.
        if self.access.val().write & (self.access.val().index == self.key_index.val()) {
            self.is_slow.d.next = self.has_slow_timing.val()
                & (bits_as::<16>(self.access.val().data) == self.key.val());
        }
        if self.reset.val() {
            self.is_slow.d.next = false;
        }
        self.slow.next = self.is_slow.q.val();
        self.regs.SLOW_CLOCK.next = self.is_slow.q.val();

        self.prescaler.d.next = (self.prescaler.q.val() & 0x3FF) + 1;
        self.tick.next = self.prescaler.q.val().get_bit(10);
        if self.tick.val() {
            self.elapsed.d.next = self.elapsed.q.val() + 1;
        }
        if self.reset_pin.val() {
            self.prescaler.d.next = 0.into();
            self.elapsed.d.next = 0.into();
        }
        self.ticks.next = self.elapsed.q.val();
        self.regs.TICKS.next = self.elapsed.q.val();

        // An event wins over the write that clears its predecessor.
        self.waiting.d.next =
            (self.waiting.q.val() & !self.regs.IRQ_CLEAR.val() & self.possible.val())
                | self.events.val();
        if self.reset.val() {
            self.waiting.d.next = 0.into();
        }
        self.regs.IRQ_RAISED.next = self.waiting.q.val();
        self.interrupting.d.next = (self.waiting.q.val() & self.regs.IRQ_ENABLE.val()).any();
        self.pins.irq.next = self.interrupting.q.val();

        self.pad_scl.drive.next = 0.into();
        self.pad_scl.enable.next = self.regs.SCL_LOW.val();
        self.scl_in.d.next = self.pad_scl.sense.val();
        self.regs.SCL_LEVEL.next = self.scl_in.q.val().any();
        self.pad_sda.drive.next = 0.into();
        self.pad_sda.enable.next = self.regs.SDA_LOW.val();
        self.sda_in.d.next = self.pad_sda.sense.val();
        self.regs.SDA_LEVEL.next = self.sda_in.q.val().any();
    }
}
