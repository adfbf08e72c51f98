//! Moves a line of an 8080 panel's shadow to or from memory.

use crate::{Burst, Reply};
use lartvio_primitives::documented::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Moving {
    Idle,
    /// The burst's address is being worked out.
    Adding,
    Checking,
    Asking,
    InFlight,
}

/// A line lies in one 1 KB row, or if it has over 256 words in two, and each row is a burst.
///
/// A burst that would lie beyond the shadow's end is not asked for: `beyond` pulses instead.
#[derive(LogicBlock, Default)]
#[non_exhaustive]
pub struct ShadowMover {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// The shadow's address and length, in KiB.
    pub first_row: Signal<In, Bits<22>>,
    pub rows: Signal<In, Bits<10>>,
    /// Words a line, less one.
    pub last_word: Signal<In, Bits<9>>,
    /// Moves `line`, if `idle`.
    pub start: Signal<In, Bit>,
    pub write: Signal<In, Bit>,
    /// Steady until `idle` again.
    pub line: Signal<In, Bits<9>>,
    /// Falls on the clock after `start`.
    pub idle: Signal<Out, Bit>,
    pub beyond: Signal<Out, Bit>,
    pub burst: Signal<Out, Burst>,
    pub reply: Signal<In, Reply>,
    pub take: Signal<In, Bit>,
    /// The place in the line of the word that is being read.
    pub arriving: Signal<Out, Bits<9>>,
    /// That of the word which a write needs on the next clock.
    pub leaving: Signal<Out, Bits<9>>,
    looks_ahead: Param<Bit>,
    state: Reg<Moving>,
    writing: Reg<Bit>,
    second_row: Reg<Bit>,
    is_last_row: Reg<Bit>,
    offset: Signal<Local, Bits<10>>,
    /// With the carry on top.
    row: Reg<Bits<23>>,
    fits: Reg<Bit>,
    length: Reg<Bits<8>>,
    asking: Reg<Bit>,
    refused: Reg<Bit>,
    word: Reg<Bits<9>>,
    next_word: Reg<Bits<9>>,
}

impl ShadowMover {
    /// A port that takes words two clocks apart or more needs no look ahead, which is a slow path.
    pub fn new(looks_ahead: bool) -> Self {
        Self {
            looks_ahead: Param::new(looks_ahead),
            ..Default::default()
        }
    }
}

impl Logic for ShadowMover {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module shadow_mover");
        dff_setup!(
            self,
            clock,
            state,
            writing,
            second_row,
            is_last_row,
            row,
            fits
        );
        dff_setup!(self, clock, length, asking, refused, word, next_word);
        self.offset.next = bits_as::<10>(self.line.val());
        if self.last_word.val().get_bit(8) {
            self.offset.next =
                (bits_as::<10>(self.line.val()) << 1) | bits_as::<10>(self.second_row.q.val());
        }
        if self.take.val() | self.reply.val().word {
            self.word.d.next = self.next_word.q.val();
            self.next_word.d.next = self.next_word.q.val() + 1;
        }
        self.refused.d.next = false;
        match self.state.q.val() {
            Moving::Idle => {
                self.writing.d.next = self.write.val();
                self.second_row.d.next = false;
                self.asking.d.next = false;
                self.word.d.next = 0.into();
                self.next_word.d.next = 1.into();
                if self.start.val() {
                    self.state.d.next = Moving::Adding;
                }
            }
            Moving::Adding => {
                self.row.d.next =
                    bits_as::<23>(self.first_row.val()) + bits_as::<23>(self.offset.val());
                self.fits.d.next = self.offset.val() < self.rows.val();
                self.is_last_row.d.next = true;
                self.length.d.next = bits_as::<8>(self.last_word.val());
                if self.last_word.val().get_bit(8) & !self.second_row.q.val() {
                    self.is_last_row.d.next = false;
                    self.length.d.next = 255.into();
                }
                self.state.d.next = Moving::Checking;
            }
            Moving::Checking => {
                if self.fits.q.val() & !self.row.q.val().get_bit(22) {
                    self.asking.d.next = true;
                    self.state.d.next = Moving::Asking;
                } else {
                    self.refused.d.next = true;
                    self.state.d.next = Moving::Idle;
                }
            }
            Moving::Asking => {
                if self.reply.val().accept {
                    self.asking.d.next = false;
                    self.state.d.next = Moving::InFlight;
                }
            }
            Moving::InFlight => {
                if self.reply.val().done {
                    self.second_row.d.next = true;
                    self.state.d.next = Moving::Adding;
                    if self.is_last_row.q.val() {
                        self.state.d.next = Moving::Idle;
                    }
                }
            }
            _ => self.state.d.next = Moving::Idle,
        }
        if self.reset.val() {
            self.state.d.next = Moving::Idle;
            self.asking.d.next = false;
        }

        self.idle.next = self.state.q.val() == Moving::Idle;
        self.beyond.next = self.refused.q.val();
        self.burst.next.valid = self.asking.q.val();
        self.burst.next.write = self.writing.q.val();
        self.burst.next.address = bits_as::<30>(self.row.q.val()) << 8;
        self.burst.next.length = self.length.q.val();
        self.arriving.next = self.word.q.val();
        self.leaving.next = self.word.q.val();
        if self.take.val() & self.looks_ahead.val() {
            self.leaving.next = self.next_word.q.val();
        }
    }
}
