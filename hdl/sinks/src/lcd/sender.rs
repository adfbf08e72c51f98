//! Turns a line's runs into writes.

use super::bus::Word;
use super::line_banks::View;
use super::runs::Run;
use super::window::WindowCommands;
use lartvio_primitives::prelude::*;
use lartvio_regmap::LcdChip;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Sending {
    Idle,
    /// Looking the next run up.
    Choosing,
    Opening,
    Pixels,
}

register_fields! { Regs: reads LCD_TURNED; shows; }

/// Each run gets a window, but a box's runs share one if the chip allows. It can keep up with a
/// write on every third clock.
#[derive(LogicBlock, Default)]
pub struct Sender {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    /// While it is low no run is begun, so the panel is never left inside a command.
    pub running: Signal<In, Bit>,
    pub boxed: Signal<In, Bit>,
    pub bottom: Signal<In, Bits<9>>,
    pub last_line: Signal<In, Bits<9>>,
    pub idle: Signal<Out, Bit>,
    /// To and from the banks.
    pub bank: Signal<In, View>,
    pub read_at: Signal<Out, Bits<9>>,
    pub run_number: Signal<Out, Bits<7>>,
    pub run: Signal<In, Run>,
    pub done: Signal<Out, Bit>,
    /// To and from the bus.
    pub word: Signal<Out, Word>,
    pub taken: Signal<In, Bit>,
    one_row: Param<Bit>,
    window: WindowCommands,
    state: Reg<Sending>,
    /// Clocks until what follows from the counters is right.
    settling: Reg<Bits<2>>,
    may_step: Signal<Local, Bit>,
    number: Reg<Bits<7>>,
    has_run: Reg<Bit>,
    step: Reg<Bits<4>>,
    column: Reg<Bits<10>>,
    last_column: Reg<Bits<10>>,
    ends_run: Reg<Bit>,
    /// The chip's number for the line.
    line: Reg<Bits<9>>,
    /// The box's window is open.
    is_open: Reg<Bit>,
    pixel: Reg<Bits<16>>,
    offered: Reg<Word>,
    finished: Reg<Bit>,
}

impl Sender {
    pub fn new(chip: LcdChip) -> Self {
        Self {
            one_row: Param::new(chip.one_row),
            window: WindowCommands::new(chip),
            ..Default::default()
        }
    }
}

impl Logic for Sender {
    #[hdl_gen]
    fn update(&mut self) {
        self.line.d.next = self.bank.val().line;
        if self.regs.LCD_TURNED.val() {
            self.line.d.next = self.last_line.val() - self.bank.val().line;
        }
        self.window.turned.next = self.regs.LCD_TURNED.val();
        self.window.step.next = self.step.q.val();
        self.window.columns.next.first = self.column.q.val();
        self.window.columns.next.last = self.last_column.q.val();
        self.window.rows.next.first = self.line.q.val();
        self.window.rows.next.last = self.line.q.val();
        if self.boxed.val() & !self.one_row.val() {
            self.window.rows.next.last = self.bottom.val();
        }
        self.has_run.d.next = self.number.q.val() != self.bank.val().runs;
        self.ends_run.d.next = self.column.q.val() == self.last_column.q.val();
        self.pixel.d.next = self.bank.val().pair.get_bits::<16>(0);
        if self.column.q.val().get_bit(0) {
            self.pixel.d.next = self.bank.val().pair.get_bits::<16>(16);
        }

        if self.taken.val() {
            self.offered.d.next.valid = false;
        }
        self.finished.d.next = false;
        self.settling.d.next = self.settling.q.val() >> 1;
        self.may_step.next = !self.settling.q.val().get_bit(0) & !self.offered.q.val().valid;
        if self.may_step.val() {
            self.settling.d.next = 0b11.into();
        }
        match self.state.q.val() {
            Sending::Idle => {
                self.number.d.next = 0.into();
                self.settling.d.next = 0b11.into();
                if !self.running.val() {
                    self.is_open.d.next = false;
                } else if self.bank.val().granted & !self.finished.q.val() {
                    self.state.d.next = Sending::Choosing;
                }
            }
            Sending::Choosing => {
                self.step.d.next = 0.into();
                self.column.d.next = self.run.val().first;
                self.last_column.d.next = self.run.val().last;
                if self.may_step.val() {
                    if !self.has_run.q.val() | !self.running.val() {
                        self.finished.d.next = true;
                        self.state.d.next = Sending::Idle;
                    } else if self.is_open.q.val() {
                        self.state.d.next = Sending::Pixels;
                    } else {
                        self.state.d.next = Sending::Opening;
                    }
                }
            }
            Sending::Opening => {
                self.is_open.d.next = self.boxed.val() & !self.one_row.val();
                if self.may_step.val() {
                    self.offered.d.next = self.window.word.val();
                    self.step.d.next = self.step.q.val() + 1;
                    if self.window.is_last.val() {
                        self.state.d.next = Sending::Pixels;
                    }
                }
            }
            Sending::Pixels => {
                if self.may_step.val() {
                    self.offered.d.next.valid = true;
                    self.offered.d.next.is_data = true;
                    self.offered.d.next.value = self.pixel.q.val();
                    self.column.d.next = self.column.q.val() + 1;
                    if self.ends_run.q.val() {
                        self.number.d.next = self.number.q.val() + 1;
                        self.state.d.next = Sending::Choosing;
                    }
                }
            }
        }

        self.idle.next = self.state.q.val() == Sending::Idle;
        self.read_at.next = bits_as::<9>(self.column.q.val() >> 1);
        self.run_number.next = self.number.q.val();
        self.done.next = self.finished.q.val();
        self.word.next = self.offered.q.val();
    }
}
