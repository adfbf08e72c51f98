//! Keeps the shadow: the copy in memory of what the panel holds.

use super::lines::{Access, View};
use super::Rows;
use crate::Memory;
use lartvio_dma_master::{Burst, Reply, ShadowMover};
use lartvio_primitives::documented::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Keeping {
    Idle,
    Storing,
    Loading,
    /// The banks are taking in what has been done.
    Reporting,
}

register_fields! { Fields: reads LCD_SHADOW_START, LCD_SHADOW_KIB; shows; }

/// Stores each line that has been sent, and loads the next of a pass into its bank.
#[derive(LogicBlock, Default)]
pub struct Keeper {
    fields: Fields,
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// While it is low no line is begun, and the next is the first of `rows`.
    pub running: Signal<In, Bit>,
    pub rows: Signal<In, Rows>,
    pub last_pixel: Signal<In, Bits<10>>,
    /// Every pixel will be sent, so nothing need be loaded.
    pub blind: Signal<In, Bit>,
    pub idle: Signal<Out, Bit>,
    /// Lines of the pass are still to be begun.
    pub has_more: Signal<Out, Bit>,
    /// The shadow is too short.
    pub beyond: Signal<Out, Bit>,
    /// To and from the banks.
    pub bank: Signal<In, View>,
    pub access: Signal<Out, Access>,
    pub line: Signal<Out, Bits<9>>,
    pub loaded: Signal<Out, Bit>,
    pub stored: Signal<Out, Bit>,
    pub kept: Signal<Out, Bit>,
    /// To and from memory.
    pub burst: Signal<Out, Burst>,
    pub reply: Signal<In, Reply>,
    pub take: Signal<In, Bit>,
    pub read_data: Signal<In, Bits<32>>,
    mover: ShadowMover,
    state: Reg<Keeping>,
    next_line: Reg<Bits<9>>,
    is_last: Reg<Bit>,
    more: Reg<Bit>,
    moved_line: Reg<Bits<9>>,
    starting: Reg<Bit>,
    has_loaded: Reg<Bit>,
    has_stored: Reg<Bit>,
    goes_on: Reg<Bit>,
}

impl Keeper {
    pub fn new(memory: Memory) -> Self {
        Self {
            mover: ShadowMover::new(memory != Memory::Lart),
            ..Default::default()
        }
    }
}

impl Logic for Keeper {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, next_line, is_last, more, moved_line);
        dff_setup!(self, clock, starting, has_loaded, has_stored, goes_on);
        clock!(self, clock, mover);
        self.is_last.d.next = self.next_line.q.val() == self.rows.val().last;
        if self.has_loaded.q.val() {
            self.next_line.d.next = self.next_line.q.val() + 1;
            self.more.d.next = !self.is_last.q.val();
        }
        if !self.running.val() {
            self.next_line.d.next = self.rows.val().first;
            self.more.d.next = true;
        }
        self.starting.d.next = false;
        self.has_loaded.d.next = false;
        self.has_stored.d.next = false;
        self.goes_on.d.next = false;
        match self.state.q.val() {
            Keeping::Idle => {
                self.moved_line.d.next = self.next_line.q.val();
                if self.bank.val().dirty {
                    self.moved_line.d.next = self.bank.val().line;
                }
                if self.running.val() & self.bank.val().granted {
                    if self.bank.val().dirty {
                        self.starting.d.next = true;
                        self.state.d.next = Keeping::Storing;
                    } else if self.more.q.val() {
                        self.starting.d.next = !self.blind.val();
                        self.state.d.next = Keeping::Loading;
                    } else {
                        self.goes_on.d.next = true;
                        self.state.d.next = Keeping::Reporting;
                    }
                }
            }
            Keeping::Storing => {
                if self.mover.idle.val() & !self.starting.q.val() {
                    self.has_stored.d.next = true;
                    self.state.d.next = Keeping::Reporting;
                }
            }
            Keeping::Loading => {
                if self.mover.idle.val() & !self.starting.q.val() {
                    self.has_loaded.d.next = true;
                    self.goes_on.d.next = true;
                    self.state.d.next = Keeping::Reporting;
                }
            }
            Keeping::Reporting => self.state.d.next = Keeping::Idle,
        }

        self.mover.reset.next = self.reset.val();
        self.mover.first_row.next = self.fields.LCD_SHADOW_START.val();
        self.mover.rows.next = self.fields.LCD_SHADOW_KIB.val();
        self.mover.last_word.next = bits_as::<9>(self.last_pixel.val() >> 1);
        self.mover.start.next = self.starting.q.val();
        self.mover.write.next = self.state.q.val() == Keeping::Storing;
        self.mover.line.next = self.moved_line.q.val();
        self.mover.reply.next = self.reply.val();
        self.mover.take.next = self.take.val();
        self.burst.next = self.mover.burst.val();
        self.beyond.next = self.mover.beyond.val();
        self.access.next.read_at = self.mover.leaving.val();
        self.access.next.write = self.reply.val().word;
        self.access.next.write_at = self.mover.arriving.val();
        self.access.next.pair = self.read_data.val();
        self.idle.next = self.state.q.val() == Keeping::Idle;
        self.has_more.next = self.more.q.val();
        self.line.next = self.moved_line.q.val();
        self.loaded.next = self.has_loaded.q.val();
        self.stored.next = self.has_stored.q.val();
        self.kept.next = self.goes_on.q.val();
    }
}
