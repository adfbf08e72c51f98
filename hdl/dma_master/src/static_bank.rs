//! The SA-1100's static bank 2, as a register port.

use lartvio_primitives::prelude::*;
use lartvio_primitives::RegisterAccess;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Strobes {
    ncs: Bit,
    noe: Bit,
    nwe: Bit,
}

/// Turns static-bank cycles into register accesses. The bank has no wait input, so the CPU must
/// allow 10 bus clocks for a read and keep nWE low for 6.
///
/// A read is sampled once for each address, so a counter cannot tear. Reads change nothing. A glitch
/// of one clock on a strobe neither starts a cycle nor ends one.
#[derive(LogicBlock, Default)]
pub struct StaticBank {
    pub clock: Signal<In, Clock>,
    pub ncs: Signal<In, Bit>,
    pub noe: Signal<In, Bit>,
    pub nwe: Signal<In, Bit>,
    /// A[11:2].
    pub index: Signal<In, Bits<10>>,
    /// D, already registered.
    pub data: Signal<In, Bits<32>>,
    pub access: Signal<Out, RegisterAccess>,
    /// Put the register file's answer on D with this edge.
    pub answer: Signal<Out, Bit>,
    /// D holds the answer.
    pub answered: Signal<Out, Bit>,
    strobes: Synchronizer<Strobes>,
    /// Steady long before the synchronised strobes say so.
    address: Reg<Bits<10>>,
    previous: Reg<Bits<10>>,
    selected: Reg<Bit>,
    /// What the strobes say now, and said a clock ago.
    read_seen: Signal<Local, Bit>,
    write_seen: Signal<Local, Bit>,
    read_was_seen: Reg<Bit>,
    write_was_seen: Reg<Bit>,
    /// Fills with ones while a read goes on.
    read_age: Reg<Bits<4>>,
    in_write: Reg<Bit>,
    writing: Reg<Bit>,
    answering: Reg<Bit>,
}

impl Logic for StaticBank {
    #[hdl_gen]
    fn update(&mut self) {
        self.strobes.d.next.ncs = self.ncs.val();
        self.strobes.d.next.noe = self.noe.val();
        self.strobes.d.next.nwe = self.nwe.val();
        self.address.d.next = self.index.val();
        self.previous.d.next = self.address.q.val();
        self.selected.d.next = !self.strobes.q.val().ncs;
        self.read_seen.next = !self.strobes.q.val().ncs & !self.strobes.q.val().noe;
        self.write_seen.next = !self.strobes.q.val().ncs & !self.strobes.q.val().nwe;
        self.read_was_seen.d.next = self.read_seen.val();
        self.write_was_seen.d.next = self.write_seen.val();
        self.read_age.d.next = 0.into();
        if (self.read_seen.val() | self.read_was_seen.q.val())
            & (self.address.q.val() == self.previous.q.val())
        {
            self.read_age.d.next = (self.read_age.q.val() << 1) | 1;
        }
        if self.write_seen.val() == self.write_was_seen.q.val() {
            self.in_write.d.next = self.write_seen.val();
        }
        self.writing.d.next =
            self.write_seen.val() & self.write_was_seen.q.val() & !self.in_write.q.val();
        self.answering.d.next = self.read_age.q.val() == 0b0111;

        self.access.next.active = self.selected.q.val();
        self.access.next.index = self.previous.q.val();
        self.access.next.write = self.writing.q.val();
        self.access.next.data = self.data.val();
        self.answer.next = self.answering.q.val();
        self.answered.next = self.read_age.q.val().get_bit(3);
    }
}
