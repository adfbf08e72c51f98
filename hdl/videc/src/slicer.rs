//! The built-in sync separator.

use crate::flywheel::Pulses;
use lartvio_primitives::prelude::*;

/// Finds sync pulses in samples at 27 MHz, and measures their height and the back porch.
///
/// It slices half-way up the pulse, so an edge's time does not depend on the signal's level. A line
/// whose height is an eighth off the mean is not measured: bought tapes have pulses on their porches.
/// After 31 lines without a measurement it searches, slicing just above the signal's lowest.
#[derive(LogicBlock, Default)]
pub struct SyncSlicer {
    pub clock: Signal<In, Clock>,
    /// Without the colour subcarrier.
    pub sample: Signal<In, Bits<12>>,
    /// The flywheel's.
    pub hit: Signal<In, Bit>,
    pub line: Signal<In, Bit>,
    pub absent: Signal<In, Bit>,
    pub pulses: Signal<Out, Pulses>,
    pub porch: Signal<Out, Bits<12>>,
    /// In sixteenths of a code.
    pub height: Signal<Out, Bits<16>>,
    /// The last line pulse agreed with those two.
    pub is_measured: Signal<Out, Bit>,
    /// Eight times a running mean over about eight clocks.
    smooth: Reg<Bits<15>>,
    level: Signal<Local, Bits<12>>,
    /// The lowest that `level` has been, leaking upwards by 27 codes a line, or fast without pulses.
    tip: Reg<Bits<12>>,
    leak: Reg<Bits<7>>,
    quiet: Reg<Bits<12>>,
    slice: Reg<Bits<13>>,
    above: Signal<Local, Bits<14>>,
    low: Reg<Bit>,
    /// Clocks since line sync, and for which the signal has been low. Both stop at their top.
    age: Reg<Bits<8>>,
    width: Reg<Bits<9>>,
    /// Lines until a broad pulse counts as a first one again.
    broad_hold: Reg<Bits<3>>,
    vertical: Reg<Bit>,
    /// 32 samples of this line's tip and 64 of its porch, and whether either was not one.
    tip_sum: Reg<Bits<17>>,
    porch_sum: Reg<Bits<18>>,
    spoilt: Reg<Bit>,
    /// This line's height in sixteenths, and that less the mean.
    own_height: Signal<Local, Bits<17>>,
    change: Signal<Local, Bits<18>>,
    slack: Signal<Local, Bits<18>>,
    /// Four times the porch, averaged over about 4 lines, and 256 times the height, over about 16.
    porch_mean: Reg<Bits<14>>,
    height_mean: Reg<Bits<20>>,
    /// Lines until the search begins.
    trust: Reg<Bits<5>>,
}

impl Logic for SyncSlicer {
    #[hdl_gen]
    fn update(&mut self) {
        self.level.next = self.smooth.q.val().get_bits::<12>(3);
        self.smooth.d.next = self.smooth.q.val() - bits_as::<15>(self.level.val())
            + bits_as::<15>(self.sample.val());
        self.leak.d.next = (self.leak.q.val() & 63) + 1;
        self.quiet.d.next = self.quiet.q.val() + !self.quiet.q.val().all();
        // The leak stops short of a flat signal, which would otherwise be taken for a pulse.
        if self.level.val() <= self.tip.q.val() {
            self.tip.d.next = self.level.val();
        } else if (self.leak.q.val().get_bit(6) | self.quiet.q.val().all())
            & (self.level.val() - self.tip.q.val() > 200)
        {
            self.tip.d.next = self.tip.q.val() + 1;
        }

        self.porch.next = self.porch_mean.q.val().get_bits::<12>(2);
        self.height.next = self.height_mean.q.val().get_bits::<16>(4);
        // Half-way up the weakest signal's pulse.
        self.slice.d.next = bits_as::<13>(self.tip.q.val()) + 112;
        if self.trust.q.val().any() {
            self.slice.d.next =
                bits_as::<13>(self.porch.val()) - bits_as::<13>(self.height.val() >> 5);
        }
        // The signal must come 64 codes above the slicing level before it can fall through again.
        self.above.next = bits_as::<14>(self.level.val()) - bits_as::<14>(self.slice.q.val());
        self.low.d.next =
            self.above.val().get_bit(13) | (self.low.q.val() & !(self.above.val() >> 6).any());

        if self.line.val() {
            self.broad_hold.d.next =
                self.broad_hold.q.val() - bits_as::<3>(self.broad_hold.q.val().any());
            self.trust.d.next = self.trust.q.val() - bits_as::<5>(self.trust.q.val().any());
        }
        self.width.d.next = 0.into();
        if self.low.q.val() {
            self.width.d.next = self.width.q.val() + !self.width.q.val().all();
            self.quiet.d.next = 0.into();
        }
        // A broad pulse is known after 12 us.
        self.vertical.d.next = false;
        if self.width.q.val() == 320 {
            self.broad_hold.d.next = 7.into();
            self.vertical.d.next = !self.broad_hold.q.val().any();
        }

        // Both standards are at their tip from 1.5 to 2.7 us after the edge, and in their back
        // porch from 5.9 to 8.3 us.
        self.age.d.next = self.age.q.val() + !self.age.q.val().all();
        if self.age.q.val() < 72 {
            self.tip_sum.d.next = self.tip_sum.q.val() + bits_as::<17>(self.sample.val());
            self.spoilt.d.next = self.spoilt.q.val() | !self.low.q.val();
        }
        if (self.age.q.val() >= 160) & (self.age.q.val() < 224) {
            self.porch_sum.d.next = self.porch_sum.q.val() + bits_as::<18>(self.sample.val());
            self.spoilt.d.next = self.spoilt.q.val() | self.low.q.val();
        }
        self.own_height.next =
            bits_as::<17>(self.porch_sum.q.val() >> 2) - (self.tip_sum.q.val() >> 1);
        self.change.next = bits_as::<18>(self.own_height.val()) - bits_as::<18>(self.height.val());
        self.slack.next = bits_as::<18>(self.height.val() >> 3);
        if (self.age.q.val() == 224) & !self.spoilt.q.val() & !self.own_height.val().get_bit(16) {
            if !self.trust.q.val().any() {
                self.trust.d.next = 31.into();
                self.porch_mean.d.next = self.porch_sum.q.val().get_bits::<14>(4);
                self.height_mean.d.next = bits_as::<20>(self.own_height.val()) << 4;
            } else if self.change.val() + self.slack.val() <= (self.slack.val() << 1) {
                self.trust.d.next = 31.into();
                self.porch_mean.d.next = self.porch_mean.q.val() - bits_as::<14>(self.porch.val())
                    + bits_as::<14>(self.porch_sum.q.val() >> 6);
                self.height_mean.d.next = self.height_mean.q.val()
                    - bits_as::<20>(self.height.val())
                    + bits_as::<20>(self.own_height.val());
            }
        }
        if self.hit.val() {
            self.age.d.next = 40.into();
            self.tip_sum.d.next = 0.into();
            self.porch_sum.d.next = 0.into();
            self.spoilt.d.next = false;
        }
        if self.absent.val() {
            self.trust.d.next = 0.into();
            self.broad_hold.d.next = 0.into();
        }
        self.is_measured.next = self.trust.q.val() >> 1 == 15;
        self.pulses.next.high = !self.low.q.val();
        self.pulses.next.vertical = self.vertical.q.val();
        self.pulses.next.field = false;
        self.pulses.next.absent = false;
    }
}
