//! Capture results, kept for the host.

use lartvio_primitives::prelude::*;

/// What became of a job.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Outcome {
    pub faults: Bits<15>,
    pub warnings: Bits<4>,

    pub field: Bit,
    pub number: Bits<12>,
    pub ticks: Bits<24>,
}

/// A register in RAM. What is written shows two clocks later.
#[derive(LogicBlock, Default)]
struct RamWord {
    clock: Signal<In, Clock>,
    reset: Signal<In, Bit>,
    write: Signal<In, Bit>,
    d: Signal<In, Bits<32>>,
    q: Signal<Out, Bits<32>>,
    /// Word 0 keeps the zeros that it powered up with.
    ram: Ram,
    written: Reg<Bit>,
    valid: Signal<Local, Bit>,
}

impl Logic for RamWord {
    #[hdl_gen]
    fn update(&mut self) {
        self.valid.next = (self.written.q.val() | self.write.val()) & !self.reset.val();
        self.written.d.next = self.valid.val();
        self.ram.w_clock.next = self.clock.val();
        self.ram.w_enable.next = self.write.val();
        self.ram.w_address.next = 1.into();
        self.ram.w_data.next = self.d.val();
        self.ram.r_clock.next = self.clock.val();
        self.ram.r_address.next = bits_as::<12>(self.valid.val());
        self.q.next = self.ram.r_data.val();
    }
}

/// One result. There are two, since a running and a pending job can both end unattended.
#[derive(LogicBlock, Default)]
pub struct ResultSlot {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// Keep which frame it is, and what was wrong with it.
    pub stamp: Signal<In, Bit>,
    pub judge: Signal<In, Bit>,
    pub current: Signal<In, Outcome>,
    pub kept: Signal<Out, Outcome>,
    /// Holds `ticks` and the low byte of `number` instead, if it is there.
    in_ram: Slot<RamWord>,
    uses_ram: Param<Bit>,
    at_power_up: Param<Outcome>,
    outcome: Reg<Outcome>,
}

impl ResultSlot {
    /// With `single_job`, a RAM that would be idle stands in for 32 flip-flops.
    pub fn new(single_job: bool) -> Self {
        let word = RamWord {
            ram: Ram::new(8),
            ..Default::default()
        };
        Self {
            in_ram: Slot::optional(single_job, word),
            uses_ram: Param::new(single_job),
            ..Default::default()
        }
    }
}

impl Logic for ResultSlot {
    #[hdl_gen]
    fn update(&mut self) {
        if self.stamp.val() {
            self.outcome.d.next.field = self.current.val().field;
            self.outcome.d.next.number = self.current.val().number;
            self.outcome.d.next.ticks = self.current.val().ticks;
        }
        if self.judge.val() {
            self.outcome.d.next.faults = self.current.val().faults;
            self.outcome.d.next.warnings = self.current.val().warnings;
        }
        if self.reset.val() {
            self.outcome.d.next = self.at_power_up.val();
        }
        self.kept.next = self.outcome.q.val();
        self.in_ram.reset.next = self.reset.val();
        self.in_ram.write.next = self.stamp.val();
        self.in_ram.d.next = bits_as::<32>(self.current.val().ticks)
            | (bits_as::<32>(self.current.val().number) << 24);
        if self.uses_ram.val() {
            self.kept.next.ticks = bits_as::<24>(self.in_ram.q.val());
            self.kept.next.number =
                (self.outcome.q.val().number & 0xF00) | bits_as::<12>(self.in_ram.q.val() >> 24);
        }
    }
}
