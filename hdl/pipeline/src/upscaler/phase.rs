//! One axis of the upscaler: where in the source a screen pixel lies.

use lartvio_primitives::prelude::*;

/// The filter's taps are a window on the source, which moves on by one pixel with each `shift`.
#[derive(LogicBlock, Default)]
pub struct ScalePhase {
    pub clock: Signal<In, Clock>,
    pub restart: Signal<In, Bit>,
    /// The last tap's first pixel, above 14 bits of the first phase.
    pub start: Signal<In, Bits<16>>,
    /// In 2^20ths, less one, so that a whole pixel fits.
    pub step: Signal<In, Bits<20>>,
    pub shift: Signal<In, Bit>,
    /// On to the next screen pixel. No shift may be owed, but one that comes with it.
    pub advance: Signal<In, Bit>,
    /// The shifts until the window is in place.
    pub owed: Signal<Out, Bits<2>>,
    /// 64ths of the way between the two middle taps.
    pub phase: Signal<Out, Bits<6>>,
    /// After the next `advance`, a shift is owed.
    pub moves: Signal<Out, Bit>,
    shifts: Reg<Bits<2>>,
    fraction: Reg<Bits<20>>,
    following: AddWithCarry<21>,
}

impl Logic for ScalePhase {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module scale_phase");
        self.following.a.next = bits_as::<21>(self.fraction.q.val());
        self.following.b.next = bits_as::<21>(self.step.val());
        self.following.carry.next = true;
        self.moves.next = self.following.sum.val().get_bit(20);
        if self.advance.val() {
            self.fraction.d.next = bits_as::<20>(self.following.sum.val());
            self.shifts.d.next = bits_as::<2>(self.moves.val());
        } else if self.shift.val() {
            self.shifts.d.next = self.shifts.q.val() - 1;
        }
        if self.restart.val() {
            self.fraction.d.next = bits_as::<20>(self.start.val()) << 6;
            self.shifts.d.next = self.start.val().get_bits::<2>(14) + 1;
        }
        self.owed.next = self.shifts.q.val();
        self.phase.next = self.fraction.q.val().get_bits::<6>(14);
    }
}
