//! The pins of LART's memory bus.

use crate::burst::{Answers, Burst, Owner};
use crate::edo::EdoMaster;
use crate::static_bank::StaticBank;
use lartvio_primitives::prelude::*;
use lartvio_primitives::RegisterAccess;

#[derive(LogicInterface, Default)]
pub struct Pins {
    /// 54 to 110.592 MHz.
    bus_clock: Signal<In, Clock>,
    /// It floats the bus at once, even without a clock.
    reset_n: Signal<In, Bit>,
    /// The request for the bus, and its grant. The request needs a pull-down that outweighs the FPGA's pull-up.
    mbreq: Signal<Out, Bit>,
    mbgnt: Signal<In, Bit>,
}

/// A [`MemoryPort`](crate::MemoryPort) on the SA-1100's bus: master of the DRAM, and static bank 2.
#[derive(LogicBlock, Default)]
pub struct Sa1100Port {
    pub pins: Pins,
    pub clock: Signal<Out, Clock>,
    pub reset: Signal<Out, Bit>,
    pub slow: Signal<In, Bit>,
    pub burst: Signal<In, Burst>,
    pub owner: Signal<In, Owner>,
    pub answers: Signal<Out, Answers>,
    pub write_data: Signal<In, Bits<32>>,
    pub read_data: Signal<Out, Bits<32>>,
    pub access: Signal<Out, RegisterAccess>,
    pub register_data: Signal<In, Bits<32>>,
    release_reset: ResetSynchronizer,
    running: Synchronizer<Bit>,
    resetting: Reg<Bit>,
    master: EdoMaster,
    bank: StaticBank,
    data_in: Reg<Bits<32>>,
    data_out: Reg<Bits<32>>,
    pad_a: Pad<26>,
    pad_d: Pad<32>,
    pad_nras: Pad<4>,
    pad_ncas: Pad<4>,
    pad_nwe: Pad<1>,
    pad_noe: Pad<1>,
    pad_ncs2: Pad<1>,
    pad_ncs3: Pad<1>,
}

impl Sa1100Port {
    /// With its pins under the SA-1100's names.
    pub fn new() -> Self {
        Self {
            master: EdoMaster::new(),
            pad_a: Pad::new("a"),
            pad_d: Pad::new("d"),
            pad_nras: Pad::new("nras"),
            pad_ncas: Pad::new("ncas"),
            pad_nwe: Pad::new("nwe"),
            pad_noe: Pad::new("noe"),
            pad_ncs2: Pad::new("ncs2"),
            pad_ncs3: Pad::new("ncs3"),
            ..Default::default()
        }
    }
}

impl Logic for Sa1100Port {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module sa1100_port");
        self.clock.next = self.pins.bus_clock.val();
        dff_setup!(self, clock, resetting, data_in, data_out);
        clock!(self, clock, release_reset, running, master, bank);
        self.release_reset.reset_n.next = self.pins.reset_n.val();
        self.running.d.next = self.release_reset.released.val().get_bit(5);
        self.resetting.d.next = !self.running.q.val();
        self.reset.next = self.resetting.q.val();

        self.master.reset_n.next = self.release_reset.released.val().get_bit(5);
        self.master.reset.next = self.resetting.q.val();
        self.master.slow.next = self.slow.val();
        self.master.burst.next = self.burst.val();
        self.master.owner.next = self.owner.val();
        self.master.mbgnt.next = self.pins.mbgnt.val();
        self.pins.mbreq.next = self.master.mbreq.val();
        self.answers.next = self.master.answers.val();

        self.bank.ncs.next = self.pad_ncs2.sense.val().any();
        self.bank.noe.next = self.pad_noe.sense.val().any();
        self.bank.nwe.next = self.pad_nwe.sense.val().any();
        self.bank.index.next = self.pad_a.sense.val().get_bits::<10>(2);
        self.bank.data.next = self.data_in.q.val();
        self.access.next = self.bank.access.val();

        self.data_in.d.next = self.pad_d.sense.val();
        self.read_data.next = self.data_in.q.val();
        if self.master.answers.val().take {
            self.data_out.d.next = self.write_data.val();
        } else if self.bank.answer.val() {
            self.data_out.d.next = self.register_data.val();
        }
        self.pad_d.drive.next = self.data_out.q.val();
        // The CPU drives D again as soon as nOE rises, so the pin itself must end our turn.
        self.pad_d.enable.next = self.master.drive_data.val()
            | (self.bank.answered.val() & !self.bank.ncs.val() & !self.bank.noe.val());

        self.pad_a.drive.next = self.master.a.val();
        self.pad_nras.drive.next = self.master.nras.val();
        self.pad_ncas.drive.next = 0.into();
        if self.master.ncas.val() {
            self.pad_ncas.drive.next = 0b1111.into();
        }
        self.pad_nwe.drive.next = self.master.nwe.val().into();
        self.pad_noe.drive.next = self.master.noe.val().into();
        self.pad_ncs2.drive.next = 1.into();
        self.pad_ncs3.drive.next = 1.into();
        self.pad_a.enable.next = self.master.drive.val();
        self.pad_nras.enable.next = self.master.drive.val();
        self.pad_ncas.enable.next = self.master.drive.val();
        self.pad_nwe.enable.next = self.master.drive.val();
        self.pad_noe.enable.next = self.master.drive.val();
        self.pad_ncs2.enable.next = self.master.drive.val();
        self.pad_ncs3.enable.next = self.master.drive.val();
    }
}
