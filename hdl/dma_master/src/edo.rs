//! The bus master: the MBREQ/MBGNT handshake and EDO page-mode bursts.

use crate::burst::{Answers, Burst, Owner};
use crate::edo_timing::EdoTiming;
use lartvio_primitives::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Tenure {
    /// MBREQ low, pins floating.
    Idle,
    /// MBREQ high, waiting for MBGNT.
    Request,
    /// Pins driven, strobes high, row on A.
    RowSetup,
    /// nRAS low, row still on A.
    RowHold,
    /// First column on A.
    ColumnSetup,
    CasLow,
    /// nCAS high, column held. Skipped at two clocks a word.
    CasHigh,
    /// Next column on A, if there is one.
    NextColumn,
    /// nRAS high.
    Precharge,
    /// Pins floating, MBREQ still high.
    Float,
    /// MBREQ low, waiting for MBGNT to fall.
    Release,
}

/// Clocks to wait in each timed state, less one, as that many ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Waits {
    row_setup: Bits<3>,
    row_hold: Bits<3>,
    column_setup: Bits<3>,
    precharge: Bits<3>,
    skip_cas_high: Bit,
}

impl From<EdoTiming> for Waits {
    fn from(timing: EdoTiming) -> Self {
        let ones = |clocks: u32| bits((1 << (clocks - 1)) - 1);
        Self {
            row_setup: ones(timing.row_setup),
            row_hold: ones(timing.row_hold),
            column_setup: ones(timing.column_setup),
            precharge: ones(timing.precharge),
            skip_cas_high: timing.word == 2,
        }
    }
}

/// Runs one burst a tenure, with LART's address wiring. Every pin is a register.
///
/// A burst is at most one row, so the bus is held for at most [`EdoTiming::hold`] of 256 words,
/// whatever any register says. That is under half a refresh interval at 110.592 MHz.
#[derive(LogicBlock, Default)]
pub struct EdoMaster {
    pub clock: Signal<In, Clock>,
    /// Floats the pins and drops MBREQ even without a clock: a CPU in reset stops ours.
    pub reset_n: Signal<In, Bit>,
    pub reset: Signal<In, Bit>,
    pub slow: Signal<In, Bit>,
    pub burst: Signal<In, Burst>,
    pub owner: Signal<In, Owner>,
    /// Its `take` puts the next word to write on D.
    pub answers: Signal<Out, Answers>,
    pub mbgnt: Signal<In, Bit>,
    pub mbreq: Signal<Out, Bit>,
    pub drive: Signal<Out, Bit>,
    pub drive_data: Signal<Out, Bit>,
    pub a: Signal<Out, Bits<26>>,
    pub nras: Signal<Out, Bits<4>>,
    pub ncas: Signal<Out, Bit>,
    pub nwe: Signal<Out, Bit>,
    pub noe: Signal<Out, Bit>,
    fast_waits: Param<Waits>,
    slow_waits: Param<Waits>,
    no_answers: Param<Answers>,
    waits: Reg<Waits>,
    granted: Synchronizer<Bit>,
    /// MBGNT is believed only when two samples agree, so that a glitch cannot put us on the bus.
    was_granted: Reg<Bit>,
    state: Reg<Tenure>,
    timer: Reg<Bits<3>>,
    /// Words still to come after this one, less one: negative at the last.
    left: Reg<Bits<9>>,
    writing: Reg<Bit>,
    served: Reg<Owner>,
    bank: Reg<Bit>,
    /// A[25:21], A[20:18], A[17:10] and A[9:2].
    a_top: Reg<Bits<5>>,
    a_middle: Reg<Bits<3>>,
    a_column: Reg<Bits<8>>,
    a_bottom: Reg<Bits<8>>,
    ras_n: Reg<Bits<2>>,
    cas_n: Reg<Bit>,
    we_n: Reg<Bit>,
    oe_n: Reg<Bit>,
    mbreq_pin: ClearReg<1>,
    /// Output enables: bit 0 for address and strobes, bit 1 for data.
    enables: ClearReg<2>,
    /// What the coming clock edge does, decided a clock ahead because each steers many bits.
    loading: Reg<Bit>,
    opening: Reg<Bit>,
    counting: Reg<Bit>,
    stepping: Reg<Bit>,
    taking: Reg<Bit>,
    more: Reg<Bit>,
    step: Signal<Local, Bit>,
    first: Signal<Local, Bit>,
}

impl EdoMaster {
    /// With both of [`EdoTiming`]'s timings; `slow` chooses between them.
    pub fn new() -> Self {
        Self {
            fast_waits: Param::new(EdoTiming::fast().into()),
            slow_waits: Param::new(EdoTiming::slow().into()),
            ..Default::default()
        }
    }
}

impl Logic for EdoMaster {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, mbreq_pin, enables);
        self.granted.d.next = self.mbgnt.val();
        self.was_granted.d.next = self.granted.q.val();
        self.mbreq_pin.clear_n.next = self.reset_n.val();
        self.enables.clear_n.next = self.reset_n.val();

        if self.loading.q.val() {
            // IA27 picks the bank, and at row time each pin An carries IAn.
            self.bank.d.next = self.burst.val().address.get_bit(25);
            self.a_top.d.next = self.burst.val().address.get_bits::<5>(19);
            self.a_middle.d.next = self.burst.val().address.get_bits::<3>(16);
            self.a_column.d.next = self.burst.val().address.get_bits::<8>(8);
            self.a_bottom.d.next = self.burst.val().address.get_bits::<8>(0);
            self.left.d.next = bits_as::<9>(self.burst.val().length);
            self.writing.d.next = self.burst.val().write;
            self.served.d.next = self.owner.val();
            self.waits.d.next = self.fast_waits.val();
            if self.slow.val() {
                self.waits.d.next = self.slow_waits.val();
            }
        } else {
            if self.opening.q.val() {
                // At column time A[20:18] carry IA[23:21], and A[17:10] carry IA[9:2].
                self.a_middle.d.next = bits_as::<3>(self.a_top.q.val());
                self.a_column.d.next = self.a_bottom.q.val();
            } else if self.stepping.q.val() {
                self.a_column.d.next = self.a_column.q.val() + 1;
            }
            if self.counting.q.val() {
                self.left.d.next = self.left.q.val() - 1;
            }
        }

        self.timer.d.next = self.timer.q.val() >> 1;
        self.cas_n.d.next = true;
        self.loading.d.next = false;
        self.opening.d.next = false;
        self.step.next = false;
        self.first.next = false;
        self.answers.next = self.no_answers.val();
        match self.state.q.val() {
            Tenure::Idle => {
                self.ras_n.d.next = 3.into();
                self.we_n.d.next = true;
                self.oe_n.d.next = true;
                self.loading.d.next = !self.mbreq_pin.q.val().any();
                if self.mbreq_pin.q.val().any() {
                    self.state.d.next = Tenure::Request;
                }
            }
            Tenure::Request => {
                self.timer.d.next = self.waits.q.val().row_setup;
                self.we_n.d.next = !self.writing.q.val();
                self.oe_n.d.next = self.writing.q.val();
                if self.granted.q.val() & self.was_granted.q.val() {
                    self.enables.d.next = (bits_as::<2>(self.writing.q.val()) << 1) | 1;
                    self.first.next = true;
                    self.answers.next.accept = true;
                    self.state.d.next = Tenure::RowSetup;
                }
            }
            Tenure::RowSetup => {
                if !self.timer.q.val().get_bit(0) {
                    self.ras_n.d.next =
                        (bits_as::<2>(!self.bank.q.val()) << 1) | bits_as::<2>(self.bank.q.val());
                    self.timer.d.next = self.waits.q.val().row_hold;
                    self.opening.d.next = !self.waits.q.val().row_hold.get_bit(0);
                    self.state.d.next = Tenure::RowHold;
                }
            }
            Tenure::RowHold => {
                self.opening.d.next = self.timer.q.val() == 1;
                if !self.timer.q.val().get_bit(0) {
                    self.timer.d.next = self.waits.q.val().column_setup;
                    self.state.d.next = Tenure::ColumnSetup;
                }
            }
            Tenure::ColumnSetup => {
                if !self.timer.q.val().get_bit(0) {
                    self.cas_n.d.next = false;
                    self.step.next = self.waits.q.val().skip_cas_high;
                    self.state.d.next = Tenure::CasLow;
                }
            }
            Tenure::CasLow => {
                self.state.d.next = Tenure::NextColumn;
                if !self.waits.q.val().skip_cas_high {
                    self.step.next = true;
                    self.state.d.next = Tenure::CasHigh;
                }
            }
            Tenure::CasHigh => self.state.d.next = Tenure::NextColumn,
            Tenure::NextColumn => {
                // This edge samples D.
                self.answers.next.word = !self.writing.q.val();
                self.timer.d.next = self.waits.q.val().precharge;
                if self.more.q.val() {
                    self.cas_n.d.next = false;
                    self.step.next = self.waits.q.val().skip_cas_high;
                    self.state.d.next = Tenure::CasLow;
                } else {
                    self.ras_n.d.next = 3.into();
                    self.we_n.d.next = true;
                    self.oe_n.d.next = true;
                    self.state.d.next = Tenure::Precharge;
                }
            }
            Tenure::Precharge => {
                if !self.timer.q.val().get_bit(0) {
                    self.enables.d.next = 0.into();
                    self.state.d.next = Tenure::Float;
                }
            }
            Tenure::Float => {
                self.mbreq_pin.d.next = 0.into();
                self.answers.next.read_done = true;
                self.state.d.next = Tenure::Release;
            }
            Tenure::Release => {
                if !self.granted.q.val() & !self.was_granted.q.val() {
                    self.loading.d.next = true;
                    self.state.d.next = Tenure::Idle;
                }
            }
            _ => {
                self.ras_n.d.next = 3.into();
                self.timer.d.next = self.waits.q.val().precharge;
                self.answers.next.read_error = true;
                self.state.d.next = Tenure::Precharge;
            }
        }

        // A request comes a long way, so it steers only these two, and the state follows MBREQ.
        if self.loading.q.val() & self.burst.val().valid {
            self.loading.d.next = false;
            self.mbreq_pin.d.next = 1.into();
        }
        self.more.d.next = self.stepping.q.val();
        self.stepping.d.next = self.step.val() & !self.left.q.val().get_bit(8);
        self.counting.d.next = self.first.val() | (self.step.val() & !self.left.q.val().get_bit(8));
        self.taking.d.next = self.writing.q.val()
            & (self.first.val() | (self.step.val() & !self.left.q.val().get_bit(8)));
        if self.reset.val() {
            self.state.d.next = Tenure::Release;
            self.loading.d.next = false;
            self.mbreq_pin.d.next = 0.into();
            self.enables.d.next = 0.into();
        }

        self.answers.next.take = self.taking.q.val();
        self.answers.next.writer = self.served.q.val();
        self.answers.next.reader = self.served.q.val();
        self.mbreq.next = self.mbreq_pin.q.val().any();
        self.drive.next = self.enables.q.val().get_bit(0);
        self.drive_data.next = self.enables.q.val().get_bit(1);
        self.a.next = (bits_as::<26>(self.a_top.q.val()) << 21)
            | (bits_as::<26>(self.a_middle.q.val()) << 18)
            | (bits_as::<26>(self.a_column.q.val()) << 10)
            | (bits_as::<26>(self.a_bottom.q.val()) << 2);
        // LART's banks 2 and 3 are empty.
        self.nras.next = bits_as::<4>(self.ras_n.q.val()) | 0b1100;
        self.ncas.next = self.cas_n.q.val();
        self.nwe.next = self.we_n.q.val();
        self.noe.next = self.oe_n.q.val();
    }
}
