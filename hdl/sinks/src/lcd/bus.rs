//! The 8080 bus master.

use lartvio_primitives::prelude::*;

/// The bus's pins. Each comes straight from a register.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Wires {
    pub data: Bits<16>,
    pub is_data: Bit,
    pub select_n: Bit,
    pub strobe_n: Bit,
}

/// Once `valid`, it stays unchanged until it is taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Word {
    pub valid: Bit,
    pub is_data: Bit,
    pub value: Bits<16>,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Cycle {
    /// nCS high.
    Released,
    /// nCS low, nWR high, and the last data held.
    Resting,
    /// New data, for one clock.
    Presenting,
    /// nWR low.
    Strobing,
}

register_fields! {
    Regs: reads LCD_WORD, LCD_IS_DATA, LCD_SEND, LCD_STROBE_CLOCKS, LCD_REST_CLOCKS;
    shows LCD_WRITING;
}

/// Makes the writes of an update, and between updates the host's. nCS changes only a whole rest
/// away from any strobe, and nothing cuts a write short.
#[derive(LogicBlock, Default)]
pub struct LcdBus {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    /// An update wants the panel, and has it.
    pub select: Signal<In, Bit>,
    pub selected: Signal<Out, Bit>,
    /// The host has a write waiting or under way.
    pub hosting: Signal<Out, Bit>,
    pub word: Signal<In, Word>,
    /// High on the clock after `word` was used. The next is due two clocks later.
    pub taken: Signal<Out, Bit>,
    pub wires: Signal<Out, Wires>,
    state: Reg<Cycle>,
    /// Clocks left in this state, less one, and that there are none.
    timer: Reg<Bits<7>>,
    expired: Reg<Bit>,
    host_word: Reg<Word>,
    for_host: Reg<Bit>,
    for_update: Reg<Bit>,
    offered: Signal<Local, Word>,
    was_taken: Reg<Bit>,
    pins_now: Reg<Wires>,
}

impl Logic for LcdBus {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module lcd_bus");
        self.offered.next = self.word.val();
        if self.for_host.q.val() {
            self.offered.next = self.host_word.q.val();
        }
        self.was_taken.d.next = false;
        self.pins_now.d.next.strobe_n = self.state.q.val() != Cycle::Strobing;
        self.timer.d.next = self.timer.q.val() - 1;
        self.expired.d.next = self.expired.q.val() | !(self.timer.q.val() >> 1).any();
        match self.state.q.val() {
            Cycle::Released => {
                self.pins_now.d.next.select_n = true;
                self.for_host.d.next = false;
                self.for_update.d.next = false;
                if self.expired.q.val() & (self.select.val() | self.host_word.q.val().valid) {
                    self.for_update.d.next = self.select.val();
                    self.for_host.d.next = !self.select.val();
                    self.pins_now.d.next.select_n = false;
                    self.timer.d.next = self.regs.LCD_REST_CLOCKS.val();
                    self.expired.d.next = !self.regs.LCD_REST_CLOCKS.val().any();
                    self.state.d.next = Cycle::Resting;
                }
            }
            Cycle::Resting => {
                if self.expired.q.val() {
                    if self.offered.val().valid {
                        self.pins_now.d.next.data = self.offered.val().value;
                        self.pins_now.d.next.is_data = self.offered.val().is_data;
                        self.was_taken.d.next = self.for_update.q.val();
                        self.state.d.next = Cycle::Presenting;
                    } else if !(self.for_update.q.val() & self.select.val()) {
                        self.pins_now.d.next.select_n = true;
                        self.timer.d.next = self.regs.LCD_REST_CLOCKS.val();
                        self.expired.d.next = !self.regs.LCD_REST_CLOCKS.val().any();
                        self.state.d.next = Cycle::Released;
                    }
                }
            }
            Cycle::Presenting => {
                if self.for_host.q.val() {
                    self.host_word.d.next.valid = false;
                }
                self.pins_now.d.next.strobe_n = false;
                self.timer.d.next = self.regs.LCD_STROBE_CLOCKS.val();
                self.expired.d.next = !self.regs.LCD_STROBE_CLOCKS.val().any();
                self.state.d.next = Cycle::Strobing;
            }
            Cycle::Strobing => {
                if self.expired.q.val() {
                    self.pins_now.d.next.strobe_n = true;
                    self.timer.d.next = self.regs.LCD_REST_CLOCKS.val();
                    self.expired.d.next = !self.regs.LCD_REST_CLOCKS.val().any();
                    self.state.d.next = Cycle::Resting;
                }
            }
        }
        if self.regs.LCD_SEND.val() {
            self.host_word.d.next.valid = true;
            self.host_word.d.next.is_data = self.regs.LCD_IS_DATA.val();
            self.host_word.d.next.value = self.regs.LCD_WORD.val();
        }

        self.hosting.next = self.host_word.q.val().valid | self.for_host.q.val();
        self.regs.LCD_WRITING.next = self.hosting.val();
        self.selected.next = self.for_update.q.val();
        self.taken.next = self.was_taken.q.val();
        self.wires.next = self.pins_now.q.val();
    }
}
