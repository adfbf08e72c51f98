//! Line timing that goes on through a tape's steps and dropouts, as a television's does.

use crate::delay::Delay;
use lartvio_primitives::prelude::*;

/// What a sync separator finds.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Pulses {
    /// Falls at a pulse's leading edge.
    pub high: Bit,
    /// High for one clock within the first broad pulse or just after it.
    pub vertical: Bit,
    /// BT.656's F, with `vertical`, if the separator knows it.
    pub field: Bit,
    pub absent: Bit,
}

/// Timing with one `line` for every line, whether its pulse came or not.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Sync {
    /// High for one clock, 330 clocks after each line's leading edge.
    pub line: Bit,
    /// From `line` to the next: its pulse was missing; was over 8 clocks from its place; or nothing is known
    /// of its place, since it was over 10 us off or more than 8 in a row are missing.
    pub coasted: Bit,
    pub stepped: Bit,
    pub lost: Bit,
    /// High for one clock, after the `line` of the line that it lies in.
    pub vertical: Bit,
    /// With `vertical`: BT.656's F, and whether a dropout may have hidden the true first pulse.
    pub field: Bit,
    pub unsure: Bit,
    pub absent: Bit,
}

/// Takes a pulse of 1.5 us or more, within 10 us of where the last lines put it, as line sync.
///
/// A pulse is known to be missing only when that window has closed, so the samples wait as long.
/// Two pulses a line apart are believed anywhere, once one has been missed. After 63 misses the
/// signal is absent.
#[derive(LogicBlock, Default)]
pub struct Flywheel {
    pub clock: Signal<In, Clock>,
    pub pulses: Signal<In, Pulses>,
    pub sample: Signal<In, Bits<12>>,
    pub sync: Signal<Out, Sync>,
    pub delayed: Signal<Out, Bits<12>>,
    /// High for one clock, 40 after the leading edge of a pulse that was taken.
    pub hit: Signal<Out, Bit>,
    /// High for 32 clocks from 5.9 us after that edge, where a colour burst would be.
    pub in_burst: Signal<Out, Bit>,
    /// The delay of the samples, less one.
    pub lag: Signal<In, Bits<9>>,
    /// F comes from the place of the vertical pulse in its line, not from the separator.
    pub finds_field: Signal<In, Bit>,
    delay: Delay<12>,
    was_high: Reg<Bit>,
    width: Reg<Bits<6>>,
    pulse: Signal<Local, Bit>,
    /// Clocks since any pulse, stopping at its top, and since the line began.
    since: Reg<Bits<11>>,
    age: Reg<Bits<12>>,
    a_line_apart: Signal<Local, Bit>,
    /// Eight times `age` at the next pulse, averaged over about eight lines.
    period: Reg<Bits<14>>,
    measured: Reg<Bit>,
    /// `age` less the period, and 272 more: from 0 to 544 within the window.
    place: Signal<Local, Bits<13>>,
    in_window: Signal<Local, Bit>,
    /// Misses left. It is 63 after a pulse that was due.
    credit: Reg<Bits<6>>,
    missed_before: Reg<Bit>,
    line_owed: Reg<Bit>,
    vertical_owed: Reg<Bit>,
    /// What is known of the line that is owed.
    coasted: Reg<Bit>,
    stepped: Reg<Bit>,
    lost: Reg<Bit>,
    /// The last pulse moved a line that had begun, so the next must say so.
    moved: Reg<Bit>,
    out: Reg<Sync>,
}

impl Logic for Flywheel {
    #[hdl_gen]
    fn update(&mut self) {
        self.delay.lag.next = self.lag.val();
        self.delay.sample.next = self.sample.val();
        self.delayed.next = self.delay.delayed.val();

        // One high sample does not end a pulse.
        self.was_high.d.next = self.pulses.val().high;
        self.pulse.next = self.width.q.val() == 40;
        if self.pulse.val() | (self.pulses.val().high & self.was_high.q.val()) {
            self.width.d.next = 0.into();
        } else if self.width.q.val().any() | (self.was_high.q.val() & !self.pulses.val().high) {
            self.width.d.next = self.width.q.val() + 1;
        }
        self.since.d.next = self.since.q.val() + !self.since.q.val().all();
        if self.pulse.val() {
            self.since.d.next = 0.into();
        }
        // Either standard, and 4% more or less.
        self.a_line_apart.next = (self.since.q.val() >= 1648) & (self.since.q.val() < 1800);

        self.age.d.next = self.age.q.val() + 1;
        self.place.next = bits_as::<13>(self.age.q.val()) + 272
            - bits_as::<13>(self.period.q.val().get_bits::<11>(3));
        self.in_window.next = !self.place.val().get_bit(12);
        self.hit.next = self.pulse.val()
            & (self.in_window.val()
                | !self.credit.q.val().any()
                | (self.a_line_apart.val() & !self.credit.q.val().all()));
        self.out.d.next.line = self.line_owed.q.val() & (self.age.q.val() == 288);
        if self.age.q.val() == 288 {
            self.line_owed.d.next = false;
            self.out.d.next.coasted = self.coasted.q.val();
            self.out.d.next.stepped = self.stepped.q.val();
            self.out.d.next.lost = self.lost.q.val();
        }
        if self.hit.val() {
            self.age.d.next = 0.into();
            self.credit.d.next = 63.into();
            self.missed_before.d.next = !self.credit.q.val().all();
            // In the first half of a line, it is that line's own pulse, come late.
            if self.age.q.val() >= 864 {
                self.line_owed.d.next = true;
            }
            self.coasted.d.next = false;
            self.stepped.d.next = (self.place.val() < 264) | (self.place.val() > 280);
            self.lost.d.next = !self.in_window.val() | self.moved.q.val();
            self.moved.d.next =
                self.credit.q.val().any() & (self.age.q.val() < 864) & !self.line_owed.q.val();
            if !self.credit.q.val().any() {
                // A first pulse is tried for three lines.
                self.credit.d.next = 3.into();
                self.line_owed.d.next = true;
            } else if self.a_line_apart.val() {
                // A step in phase is no change of rate, so its pull is limited.
                self.measured.d.next = true;
                if !self.measured.q.val() | !self.in_window.val() {
                    self.period.d.next = bits_as::<14>(self.since.q.val()) << 3;
                } else if self.place.val() < 256 {
                    self.period.d.next = self.period.q.val() - 16;
                } else if self.place.val() > 288 {
                    self.period.d.next = self.period.q.val() + 16;
                } else {
                    self.period.d.next =
                        self.period.q.val() + bits_as::<14>(self.place.val()) - 272;
                }
            }
        } else if self.in_window.val() & (self.place.val() >= 544) & self.credit.q.val().any() {
            self.age.d.next = 272.into();
            self.credit.d.next = self.credit.q.val() - 1;
            self.line_owed.d.next = true;
            self.coasted.d.next = true;
            self.stepped.d.next = false;
            self.lost.d.next = self.credit.q.val() < 56;
        }
        if !self.credit.q.val().any() {
            // Between the two standards.
            self.period.d.next = 13_768.into();
            self.measured.d.next = false;
        }
        if self.pulses.val().absent {
            self.credit.d.next = 0.into();
        }
        self.out.d.next.absent = !self.credit.q.val().any();

        self.out.d.next.vertical = self.vertical_owed.q.val() & !self.line_owed.q.val();
        self.vertical_owed.d.next =
            self.pulses.val().vertical | (self.vertical_owed.q.val() & self.line_owed.q.val());
        if self.pulses.val().vertical {
            self.out.d.next.unsure = !self.credit.q.val().all() | self.missed_before.q.val();
            self.out.d.next.field = self.pulses.val().field;
            if self.finds_field.val() {
                // The slicer knows a broad pulse at 279 if it begins the line, and at 1,143 if not.
                self.out.d.next.field = (self.age.q.val() >= 704) & (self.age.q.val() < 1568);
            }
        }
        self.in_burst.next =
            (self.age.q.val() >= 120) & (self.age.q.val() < 152) & self.credit.q.val().any();
        self.sync.next = self.out.q.val();
    }
}
