//! The built-in sync separator.

use crate::analogue::Sync;
use lartvio_primitives::prelude::*;

/// Finds line sync, vertical sync and the field in samples at 27 MHz, and measures the back porch.
///
/// It slices half-way between the sync tip and the porch, so an edge's time does not depend on
/// the signal's level. The tip is the lowest that the smoothed signal has been, leaking upwards
/// by 27 codes a line.
#[derive(LogicBlock, Default)]
pub struct SyncSlicer {
    pub clock: Signal<In, Clock>,
    /// Without the colour subcarrier.
    pub sample: Signal<In, Bits<12>>,
    pub sync: Signal<Out, Sync>,
    pub porch: Signal<Out, Bits<12>>,
    /// High for 32 clocks of the colour burst's place.
    pub in_burst: Signal<Out, Bit>,
    /// Eight times a running mean over about eight clocks.
    smooth: Reg<Bits<15>>,
    level: Signal<Local, Bits<12>>,
    tip: Reg<Bits<12>>,
    leak: Reg<Bits<7>>,
    /// Half the sync pulse's height, kept from 128 to 511, and the slicing level.
    height: Signal<Local, Bits<13>>,
    half: Reg<Bits<9>>,
    slice: Reg<Bits<13>>,
    above: Signal<Local, Bits<14>>,
    low: Reg<Bit>,
    was_low: Reg<Bit>,
    /// Clocks since line sync, and for which the signal has been low. Both stop at their top.
    age: Reg<Bits<12>>,
    width: Reg<Bits<9>>,
    /// Lines until a broad pulse counts as a first one again.
    broad_hold: Reg<Bits<3>>,
    /// 64 samples of this line's porch, and whether a pulse has spoilt them.
    porch_sum: Reg<Bits<18>>,
    spoilt: Reg<Bit>,
    /// Four times the porch, averaged over about four lines.
    porch_mean: Reg<Bits<14>>,
    found: Reg<Sync>,
}

impl Logic for SyncSlicer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, smooth, tip, leak, half, slice, low, was_low, age, width, broad_hold,
            porch_sum, spoilt, porch_mean, found
        );
        self.level.next = self.smooth.q.val().get_bits::<12>(3);
        self.smooth.d.next = self.smooth.q.val() - bits_as::<15>(self.level.val())
            + bits_as::<15>(self.sample.val());
        self.leak.d.next = (self.leak.q.val() & 63) + 1;
        if self.level.val() <= self.tip.q.val() {
            self.tip.d.next = self.level.val();
        } else if self.leak.q.val().get_bit(6) | self.found.q.val().absent {
            self.tip.d.next = self.tip.q.val() + 1;
        }

        self.porch.next = self.porch_mean.q.val().get_bits::<12>(2);
        self.height.next = bits_as::<13>(self.porch.val()) - bits_as::<13>(self.tip.q.val());
        self.half.d.next = self.height.val().get_bits::<9>(1);
        if self.found.q.val().absent
            | self.height.val().get_bits::<3>(10).any()
            | !self.height.val().get_bits::<2>(8).any()
        {
            // Below the weakest signal's porch, until that has been measured.
            self.half.d.next = 200.into();
        }
        self.slice.d.next = bits_as::<13>(self.tip.q.val()) + bits_as::<13>(self.half.q.val());
        // The signal must come 64 codes above the slicing level before it can fall through again.
        self.above.next = bits_as::<14>(self.level.val()) - bits_as::<14>(self.slice.q.val());
        self.low.d.next =
            self.above.val().get_bit(13) | (self.low.q.val() & !(self.above.val() >> 6).any());
        self.was_low.d.next = self.low.q.val();

        self.age.d.next = self.age.q.val() + !self.age.q.val().all();
        self.found.d.next.absent = self.age.q.val().all();
        self.found.d.next.line = false;
        // Three quarters of a line tells line sync from the pulses in mid-line.
        if self.low.q.val() & !self.was_low.q.val() & (self.age.q.val() >= 1280) {
            self.found.d.next.line = true;
            self.age.d.next = 0.into();
            self.broad_hold.d.next =
                self.broad_hold.q.val() - bits_as::<3>(self.broad_hold.q.val().any());
        }
        self.width.d.next = 0.into();
        if self.low.q.val() {
            self.width.d.next = self.width.q.val() + !self.width.q.val().all();
        }
        // A broad pulse is known after 12 us. The first begins a line only in the first field.
        self.found.d.next.vertical = false;
        if self.width.q.val() == 320 {
            self.broad_hold.d.next = 7.into();
            if !self.broad_hold.q.val().any() {
                self.found.d.next.vertical = true;
                self.found.d.next.field = self.age.q.val() >= 768;
            }
        }

        // From 5.9 to 8.3 us after the edge, both standards are in their back porch.
        self.in_burst.next = self.age.q.val().get_bits::<7>(5) == 5;
        if self.in_burst.val() | (self.age.q.val().get_bits::<7>(5) == 6) {
            self.porch_sum.d.next = self.porch_sum.q.val() + bits_as::<18>(self.sample.val());
            self.spoilt.d.next = self.spoilt.q.val() | self.low.q.val();
        } else {
            self.porch_sum.d.next = 0.into();
            self.spoilt.d.next = false;
        }
        if (self.age.q.val() == 224) & !self.spoilt.q.val() {
            self.porch_mean.d.next = self.porch_mean.q.val() - bits_as::<14>(self.porch.val())
                + bits_as::<14>(self.porch_sum.q.val() >> 6);
        }
        self.sync.next = self.found.q.val();
    }
}
