//! Field timing that goes on through a tape's odd lengths and dropouts.

use crate::flywheel::Sync;
use lartvio_primitives::prelude::*;

/// Counts a field's lines, and ends it: at vertical sync, or where a hidden one must have been.
///
/// From 7 lines fewer than the standard's to 8 more is a field. So is any steady length from 240 to 330,
/// with the same margin: that of the first field, or of two in a row. One vertical sync in a row may be
/// hidden by a dropout, which is known 9 lines after its place. One that comes far too early is a dropout at
/// the level of sync if it hides the next line's pulse, unless the last one did so too.
#[derive(LogicBlock, Default)]
pub struct FieldCounter {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub lines_525: Signal<In, Bit>,
    pub sync: Signal<In, Sync>,
    /// Line syncs since vertical sync, its F, and whether there has been one.
    pub lines: Signal<Out, Bits<9>>,
    pub field: Signal<Out, Bit>,
    pub counting: Signal<Out, Bit>,
    /// This field began without a vertical sync.
    pub guessed: Signal<Out, Bit>,
    /// The steady length suits a picture of 525 lines, or of 625. Between them, it suits both.
    pub fits_525: Signal<Out, Bit>,
    pub fits_625: Signal<Out, Bit>,
    /// High for one clock. With it: the length was not the standard's, and was too far from it.
    pub ends: Signal<Out, Bit>,
    pub odd: Signal<Out, Bit>,
    pub wrong: Signal<Out, Bit>,
    count: Reg<Bits<9>>,
    now_field: Reg<Bit>,
    is_counting: Reg<Bit>,
    was_guessed: Reg<Bit>,
    /// The last two fields had the same F, and the earlier's `excess`.
    repeats: Reg<Bit>,
    last_excess: Reg<Bits<4>>,
    /// A vertical sync has come early, or been taken, and the next line is still to come.
    doubted: Reg<Bit>,
    just_taken: Reg<Bit>,
    was_solid: Reg<Bit>,
    is_early: Signal<Local, Bit>,
    /// The shortest field that goes with the steady length, and the last field's own length.
    shortest: Reg<Bits<9>>,
    last_count: Reg<Bits<9>>,
    is_first: Reg<Bit>,
    /// A line pulse has been missing where vertical sync was due.
    may_be_hidden: Reg<Bit>,
    suits_525: Reg<Bit>,
    suits_625: Reg<Bit>,
    standards_shortest: Signal<Local, Bits<9>>,
    /// Lines beyond the shortest field, and beyond the standard's shortest: 7 or 8 for its own length.
    excess: Signal<Local, Bits<9>>,
    standards_excess: Signal<Local, Bits<9>>,
    is_due: Signal<Local, Bit>,
    near: Signal<Local, Bit>,
    /// The rows that a shorter field lacks could not all be padded before the next one's begin.
    is_tall: Signal<Local, Bit>,
    is_short: Signal<Local, Bit>,
    may_guess: Signal<Local, Bit>,
}

impl Logic for FieldCounter {
    #[hdl_gen]
    fn update(&mut self) {
        self.standards_shortest.next = 305.into();
        if self.lines_525.val() {
            self.standards_shortest.next = 255.into();
        }
        self.excess.next = self.count.q.val() - self.shortest.q.val();
        self.standards_excess.next = self.count.q.val() - self.standards_shortest.val();
        self.is_tall.next = self.count.q.val() >= 288;
        self.is_short.next = self.count.q.val() < 296;
        self.is_due.next = self.excess.val() < 16;
        self.near.next = self.is_due.val()
            | (self.standards_excess.val() < 16)
            | ((self.count.q.val() >= 240)
                & (self.count.q.val() < 332)
                & (self.is_first.q.val() | (self.count.q.val() - self.last_count.q.val() + 1 < 3)));
        self.may_guess.next = self.is_counting.q.val() & !self.was_guessed.q.val();
        self.ends.next = false;
        self.odd.next = false;
        self.wrong.next = false;
        self.is_early.next = self.may_guess.val() & !self.near.val() & !self.was_solid.q.val();
        if self.sync.val().line {
            self.count.d.next = self.count.q.val() + 1;
            self.doubted.d.next = false;
            if self.sync.val().coasted & self.is_due.val() {
                self.may_be_hidden.d.next = true;
            }
            self.just_taken.d.next = false;
            if self.just_taken.q.val() {
                self.was_solid.d.next = self.sync.val().coasted;
            }
            if self.doubted.q.val() & !self.sync.val().coasted {
                self.ends.next = true;
                self.wrong.next = true;
                self.odd.next = true;
                self.repeats.d.next = false;
                self.count.d.next = 1.into();
                self.now_field.d.next = self.sync.val().field;
            }
        } else if self.sync.val().vertical & self.is_early.val() {
            self.doubted.d.next = true;
        } else if self.sync.val().vertical
            & self.sync.val().unsure
            & self.is_due.val()
            & self.may_guess.val()
        {
            self.may_be_hidden.d.next = true;
        } else if self.sync.val().vertical {
            self.ends.next = true;
            self.wrong.next = !self.near.val()
                | (self.lines_525.val() & !self.is_short.val())
                | (!self.lines_525.val() & !self.is_tall.val());
            self.odd.next = self.standards_excess.val() != bits_as::<9>(self.now_field.q.val()) + 7;
            if self.sync.val().field == self.now_field.q.val() {
                self.odd.next =
                    (self.standards_excess.val() != 7) & (self.standards_excess.val() != 8);
            }
            if self.near.val() & !self.is_first.q.val() {
                self.suits_525.d.next = self.is_short.val();
                self.suits_625.d.next = self.is_tall.val();
            }
            if self.near.val() & !self.is_due.val() {
                self.shortest.d.next = self.count.q.val() - 7;
                if self.standards_excess.val() < 16 {
                    self.shortest.d.next = self.standards_shortest.val();
                }
            }
            self.repeats.d.next = self.is_counting.q.val()
                & self.near.val()
                & (self.sync.val().field == self.now_field.q.val());
            self.last_excess.d.next = bits_as::<4>(self.excess.val());
            self.count.d.next = 0.into();
            self.now_field.d.next = self.sync.val().field;
            self.is_counting.d.next = true;
            self.just_taken.d.next = true;
            self.was_guessed.d.next = false;
        } else if self.may_guess.val() & self.may_be_hidden.q.val() & (self.excess.val() == 16) {
            self.ends.next = true;
            self.was_guessed.d.next = true;
            if self.repeats.q.val() {
                self.count.d.next = bits::<9>(16) - bits_as::<9>(self.last_excess.q.val());
            } else {
                self.count.d.next = bits_as::<9>(!self.now_field.q.val()) + 8;
                self.now_field.d.next = !self.now_field.q.val();
            }
        } else if self.count.q.val().all() {
            self.ends.next = true;
            self.wrong.next = true;
            self.count.d.next = 0.into();
            self.is_counting.d.next = false;
        }
        if self.ends.val() {
            self.last_count.d.next = self.count.q.val();
            self.is_first.d.next = false;
            self.may_be_hidden.d.next = false;
        }
        if !self.is_counting.q.val() {
            self.shortest.d.next = self.standards_shortest.val();
            self.is_first.d.next = true;
            self.suits_525.d.next = false;
            self.suits_625.d.next = false;
        }
        if self.reset.val() | self.sync.val().absent {
            self.is_counting.d.next = false;
        }
        self.lines.next = self.count.q.val();
        self.field.next = self.now_field.q.val();
        self.counting.next = self.is_counting.q.val();
        self.fits_525.next = self.suits_525.q.val();
        self.fits_625.next = self.suits_625.q.val();
        self.guessed.next = self.was_guessed.q.val();
    }
}
