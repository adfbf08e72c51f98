//! Follows the burst from line to line, and finds the standard.

use super::oscillator::System;
use lartvio_primitives::prelude::*;

/// Until it is locked, and after any jump, it takes a burst's phase whole, so no error outlasts a line.
/// What is left at the next burst then tells all:
///
/// - an error that turns by half a turn each line is that of PAL taken for NTSC, or the reverse;
/// - one that stays at half a turn is that of PAL's lines taken for each other;
/// - a small one is that of the frequency.
///
/// Lines without their pulse change nothing, so it is still right after a dropout. Nor do up to five in a row whose
/// burst is inverted or weak, as in Macrovision's colour stripes; unless sync has stepped, as at a head switch.
#[derive(LogicBlock, Default)]
pub struct BurstLock {
    pub clock: Signal<In, Clock>,
    pub lines_525: Signal<In, Bit>,
    pub line: Signal<In, Bit>,
    pub has_pulse: Signal<In, Bit>,
    pub stepped: Signal<In, Bit>,
    /// Of line sync, in codes.
    pub height: Signal<In, Bits<12>>,
    /// A [`BurstMeter`](super::burst::BurstMeter)'s.
    pub done: Signal<In, Bit>,
    pub angle: Signal<In, Bits<12>>,
    pub size: Signal<In, Bits<14>>,
    pub usual_size: Signal<In, Bits<14>>,
    /// Try the other subcarrier near 3.58 MHz, as after 16 lines without a lock.
    pub retune: Signal<In, Bit>,
    /// For the [`Oscillator`](super::oscillator::Oscillator).
    pub system: Signal<Out, System>,
    pub trim: Signal<Out, Bits<12>>,
    pub nudge: Signal<Out, Bits<12>>,
    /// This line's V has its sign changed.
    pub is_inverted: Signal<Out, Bit>,
    /// With `done`: the burst has at least a fifth of its size, and is no colour stripe.
    pub is_burst: Signal<Out, Bit>,
    /// There is a subcarrier, and it can be decoded.
    pub has_carrier: Signal<Out, Bit>,
    pub has_colour: Signal<Out, Bit>,
    is_low: Reg<Bit>,
    /// PAL on 525 lines, or NTSC on 625.
    is_unusual: Reg<Bit>,
    /// The subcarrier is that of the other number of lines.
    is_foreign: Reg<Bit>,
    restless: Reg<Bits<5>>,
    odd_line: Reg<Bit>,
    is_there: Signal<Local, Bit>,
    new_error: Signal<Local, Bits<12>>,
    /// The last burst was where it was due. This one may be a stripe, and so many before it were.
    was_calm: Reg<Bit>,
    is_suspect: Signal<Local, Bit>,
    suspects: Reg<Bits<3>>,
    /// A clock after `done`: there was a burst, or a line without one.
    hit: Reg<Bit>,
    miss: Reg<Bit>,
    error: Reg<Bits<12>>,
    /// The top of the last line's, and whether it had one.
    last_error: Reg<Bits<4>>,
    follows: Reg<Bit>,
    /// The error's size, in 32nds of a turn.
    distance: Signal<Local, Bits<4>>,
    swung: Signal<Local, Bit>,
    swings: Reg<Bits<2>>,
    /// Up by 4 for a burst, and down by 1 without: it outlasts vertical blanking.
    presence: Reg<Bits<5>>,
    /// Up by 1 for a small error, and down by 4 for another.
    calm: Reg<Bits<5>>,
    is_steady: Signal<Local, Bit>,
    is_locked: Reg<Bit>,
    /// With four more bits below, and one above that shows an overflow.
    frequency: Reg<Bits<17>>,
    pull: Signal<Local, Bits<17>>,
}

impl Logic for BurstLock {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module burst_lock");
        self.system.next.is_low = self.is_low.q.val();
        self.system.next.is_n = self.is_foreign.q.val() == self.lines_525.val();
        self.system.next.alternates = self.is_unusual.q.val() == self.lines_525.val();
        self.is_inverted.next = self.system.val().alternates & self.odd_line.q.val();
        if self.line.val() {
            self.odd_line.d.next = !self.odd_line.q.val();
        }

        // The height is 0 until sync has been measured.
        self.is_there.next = self.has_pulse.val()
            & (self.size.val() >> 8).any()
            & (self.size.val()
                > bits_as::<14>(self.height.val()) + bits_as::<14>(self.height.val() >> 1));
        // PAL's burst lies an eighth of a turn to either side.
        self.new_error.next = self.angle.val() + (bits_as::<12>(self.system.val().alternates) << 9)
            - (bits_as::<12>(self.is_inverted.val()) << 10);
        self.error.d.next = self.new_error.val();
        self.is_suspect.next = (self.new_error.val() >> 8 == 7)
            | (self.new_error.val() >> 8 == 8)
            | (bits_as::<10>(self.size.val() >> 5)
                + bits_as::<10>(self.size.val() >> 8)
                + bits_as::<10>(self.size.val() >> 10)
                < bits_as::<10>(self.usual_size.val() >> 5));
        self.is_burst.next = self.is_there.val()
            & !(self.is_suspect.val()
                & self.is_locked.q.val()
                & self.was_calm.q.val()
                & !self.stepped.val()
                & (self.suspects.q.val() != 5));
        if self.done.val() & self.is_there.val() {
            self.suspects.d.next = self.suspects.q.val() + !self.is_burst.val();
            if !self.is_suspect.val() {
                self.suspects.d.next = 0.into();
            }
        }
        self.hit.d.next = self.done.val() & self.is_burst.val();
        self.miss.d.next = self.done.val() & self.has_pulse.val() & !self.is_there.val();
        self.distance.next = self.error.q.val().get_bits::<4>(7);
        if self.error.q.val().get_bit(11) {
            self.distance.next = !self.distance.val();
        }
        self.swung.next = (self.error.q.val().get_bits::<4>(8) - self.last_error.q.val() - 6) < 5;
        self.is_steady.next = (self.calm.q.val() >> 2) == 7;
        self.pull.next = (bits_as::<17>(self.error.q.val()) ^ 0x800) - 0x800;

        self.nudge.next = 0.into();
        if self.hit.q.val() {
            self.follows.d.next = true;
            self.was_calm.d.next = !self.distance.val().any();
            self.restless.d.next = self.restless.q.val() + 1;
            self.last_error.d.next = self.error.q.val().get_bits::<4>(8);
            self.presence.d.next = self.presence.q.val() + 4;
            if (self.presence.q.val() >> 2) == 7 {
                self.presence.d.next = 31.into();
            }
            self.nudge.next = self.error.q.val();
            if self.is_steady.val() & !self.distance.val().any() {
                self.nudge.next = self.pull.val().get_bits::<12>(1);
            }
        }
        if self.hit.q.val() & self.follows.q.val() {
            if !self.distance.val().any() {
                self.calm.d.next = self.calm.q.val() + !self.calm.q.val().all();
            } else if (self.calm.q.val() >> 2).any() {
                self.calm.d.next = self.calm.q.val() - 4;
            } else {
                self.calm.d.next = 0.into();
            }
            // A first jump is no change of frequency.
            if self.is_steady.val() {
                if !self.distance.val().any() {
                    self.frequency.d.next = self.frequency.q.val() + self.pull.val();
                }
            } else if self.distance.val() < 4 {
                self.frequency.d.next = self.frequency.q.val() + (self.pull.val() << 4);
            } else if !self.calm.q.val().any() {
                self.frequency.d.next = 0.into();
            }
            self.swings.d.next = 0.into();
            if self.swung.val() & (self.swings.q.val() == 2) {
                self.is_unusual.d.next = !self.is_unusual.q.val();
                self.frequency.d.next = 0.into();
                self.follows.d.next = false;
                self.restless.d.next = 0.into();
            } else if self.swung.val() {
                self.swings.d.next = self.swings.q.val() + 1;
            } else if self.distance.val() >= 12 {
                self.odd_line.d.next = !self.odd_line.q.val();
            }
        }
        if self.done.val() & !self.is_burst.val() {
            self.follows.d.next = false;
        }
        if self.is_locked.q.val() | !self.is_low.q.val() {
            self.restless.d.next = 0.into();
        }
        if self.restless.q.val().get_bit(4) | (self.retune.val() & self.is_low.q.val()) {
            self.is_foreign.d.next = !self.is_foreign.q.val();
            self.restless.d.next = 0.into();
            self.calm.d.next = 0.into();
            self.frequency.d.next = 0.into();
        }
        if self.miss.q.val() & self.presence.q.val().any() {
            self.presence.d.next = self.presence.q.val() - 1;
        } else if self.miss.q.val() {
            self.is_low.d.next = !self.is_low.q.val();
            self.is_unusual.d.next = false;
            self.is_foreign.d.next = false;
            self.calm.d.next = 0.into();
            self.frequency.d.next = 0.into();
        }
        if (self.frequency.q.val() >> 15).xor() {
            self.frequency.d.next = 0.into();
        }

        self.is_locked.d.next =
            (self.calm.q.val() >> 2).any() | (self.is_locked.q.val() & self.calm.q.val().any());
        self.trim.next = self.frequency.q.val().get_bits::<12>(4);
        self.has_carrier.next = (self.presence.q.val() >> 3).any();
        self.has_colour.next = self.has_carrier.val() & self.is_locked.q.val();
    }
}
