//! What the colour burst says: whether there is a subcarrier, and which.

use lartvio_primitives::prelude::*;

/// Votes, line by line, on colour and on its frequency. Each vote turns within eight lines.
///
/// The number of lines does not tell the frequency: PAL-M, PAL-N and NTSC 4.43 mix them.
#[derive(LogicBlock, Default)]
pub struct BurstDetector {
    pub clock: Signal<In, Clock>,
    /// The notch's two outputs.
    pub plain: Signal<In, Bits<12>>,
    pub filtered: Signal<In, Bits<12>>,
    /// High for 32 clocks, once in a line that has its pulse.
    pub in_burst: Signal<In, Bit>,
    /// Of line sync, in codes.
    pub height: Signal<In, Bits<12>>,
    pub colour: Signal<Out, Bit>,
    /// The subcarrier is nearer 3.58 MHz than 4.43.
    pub is_low: Signal<Out, Bit>,
    taps: [Reg<Bits<12>>; 8],
    moving: Signal<Local, Bits<12>>,
    /// How far the signal is from what it was 6 and 8 clocks ago: a period of 4.5 and of 3.4 MHz.
    off_six: Signal<Local, Bits<12>>,
    off_eight: Signal<Local, Bits<12>>,
    /// Sums over the burst: of the first less the second, and of what the notch took off its crests.
    balance: Reg<Bits<18>>,
    removed: Reg<Bits<17>>,
    was_in_burst: Reg<Bit>,
    /// Lines for, less lines against. Each holds while in its upper half.
    colour_votes: Reg<Bits<4>>,
    low_votes: Reg<Bits<4>>,
}

impl Logic for BurstDetector {
    #[hdl_gen]
    fn update(&mut self) {
        self.moving.next = self.plain.val();
        for n in 0..8 {
            self.taps[n].d.next = self.moving.val();
            self.moving.next = self.taps[n].q.val();
        }
        self.off_six.next = self.plain.val() - self.taps[5].q.val();
        if self.plain.val() < self.taps[5].q.val() {
            self.off_six.next = self.taps[5].q.val() - self.plain.val();
        }
        self.off_eight.next = self.plain.val() - self.taps[7].q.val();
        if self.plain.val() < self.taps[7].q.val() {
            self.off_eight.next = self.taps[7].q.val() - self.plain.val();
        }

        self.was_in_burst.d.next = self.in_burst.val();
        self.balance.d.next = 0.into();
        self.removed.d.next = 0.into();
        if self.in_burst.val() {
            self.balance.d.next = self.balance.q.val() + bits_as::<18>(self.off_six.val())
                - bits_as::<18>(self.off_eight.val());
            self.removed.d.next = self.removed.q.val();
            if self.plain.val() > self.filtered.val() {
                self.removed.d.next =
                    self.removed.q.val() + bits_as::<17>(self.plain.val() - self.filtered.val());
            }
        } else if self.was_in_burst.q.val() {
            // A burst gives 5 heights, SECAM's carrier nearly 3, and noise at 30 dB half of one.
            if self.removed.q.val()
                > bits_as::<17>(self.height.val()) + bits_as::<17>(self.height.val() >> 2)
            {
                self.colour_votes.d.next =
                    self.colour_votes.q.val() + !self.colour_votes.q.val().all();
                if self.balance.q.val().get_bit(17) {
                    self.low_votes.d.next =
                        self.low_votes.q.val() - bits_as::<4>(self.low_votes.q.val().any());
                } else {
                    self.low_votes.d.next = self.low_votes.q.val() + !self.low_votes.q.val().all();
                }
            } else if self.colour_votes.q.val().any() {
                self.colour_votes.d.next = self.colour_votes.q.val() - 1;
            }
        }
        self.colour.next = self.colour_votes.q.val().get_bit(3);
        self.is_low.next = self.low_votes.q.val().get_bit(3);
    }
}
