//! What both sides share: time, the interrupt and the I2C pins.

use lartvio_primitives::documented::*;

#[derive(LogicInterface, Default)]
pub struct Pins {
    /// A level, active high.
    irq: Signal<Out, Bit>,
}

#[derive(LogicBlock, Default)]
pub struct General {
    pub pins: Pins,
    pub clock: Signal<In, Clock>,
    /// Forgets the events.
    pub reset: Signal<In, Bit>,
    /// Starts time afresh.
    pub reset_pin: Signal<In, Bit>,
    pub ticks: Signal<Out, Bits<24>>,
    pub tick: Signal<Out, Bit>,
    pub events: Signal<In, Bits<4>>,
    pub clear: Signal<In, Bits<4>>,
    pub mask: Signal<In, Bits<4>>,
    pub raised: Signal<Out, Bits<4>>,
    pub scl_low: Signal<In, Bit>,
    pub sda_low: Signal<In, Bit>,
    pub scl_level: Signal<Out, Bits<1>>,
    pub sda_level: Signal<Out, Bits<1>>,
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
    pub fn new(possible_events: u32) -> Self {
        Self {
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
        dff_setup!(self, clock, prescaler, elapsed, waiting, interrupting);
        clock!(self, clock, scl_in, sda_in);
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

        // An event wins over the write that clears its predecessor.
        self.waiting.d.next =
            (self.waiting.q.val() & !self.clear.val() & self.possible.val()) | self.events.val();
        if self.reset.val() {
            self.waiting.d.next = 0.into();
        }
        self.raised.next = self.waiting.q.val();
        self.interrupting.d.next = (self.waiting.q.val() & self.mask.val()).any();
        self.pins.irq.next = self.interrupting.q.val();

        self.pad_scl.drive.next = 0.into();
        self.pad_scl.enable.next = self.scl_low.val();
        self.scl_in.d.next = self.pad_scl.sense.val();
        self.scl_level.next = self.scl_in.q.val();
        self.pad_sda.drive.next = 0.into();
        self.pad_sda.enable.next = self.sda_low.val();
        self.sda_in.d.next = self.pad_sda.sense.val();
        self.sda_level.next = self.sda_in.q.val();
    }
}
