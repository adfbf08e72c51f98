//! Pixels at 13.5 MHz that keep their distance from line sync, to a sixteenth of a clock.

use super::multiplier::Multiplier;
use crate::flywheel::Sync;
use lartvio_primitives::prelude::*;

/// Measures how much of a window round sync's edge lies in the pulse.
///
/// Unlike the time at which the edge passes a level, that sum owes nothing to the picture before it.
#[derive(LogicBlock, Default)]
struct EdgeMeter {
    clock: Signal<In, Clock>,
    /// The edge comes about 12 clocks after this.
    line: Signal<In, Bit>,
    coasted: Signal<In, Bit>,
    sample: Signal<In, Bits<12>>,
    height: Signal<In, Bits<12>>,
    /// It is done, from 32 clocks after `line` to the next.
    is_done: Signal<Out, Bit>,
    /// In sixteenths of a clock. A line without a clear edge keeps the last one's.
    earliness: Signal<Out, Bits<7>>,
    age: Reg<Bits<6>>,
    /// The sum, and then what is left of it as it is divided by the height.
    area: Reg<Bits<16>>,
    less_height: Signal<Local, Bits<17>>,
    quotient: Reg<Bits<8>>,
    kept: Reg<Bits<7>>,
}

impl Logic for EdgeMeter {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_done.next = self.age.q.val().get_bit(5);
        self.age.d.next = self.age.q.val() + !self.is_done.val();
        self.less_height.next =
            bits_as::<17>(self.area.q.val()) - (bits_as::<17>(self.height.val()) << 3);
        if self.age.q.val() < 4 {
            // 16 samples at the porch's level.
            self.area.d.next = 20_480.into();
        } else if self.age.q.val() < 20 {
            self.area.d.next = self.area.q.val() - bits_as::<16>(self.sample.val());
        } else {
            self.quotient.d.next =
                (self.quotient.q.val() << 1) | bits_as::<8>(!self.less_height.val().get_bit(16));
            self.area.d.next = self.area.q.val() << 1;
            if !self.less_height.val().get_bit(16) {
                self.area.d.next = bits_as::<16>(self.less_height.val()) << 1;
            }
        }
        if (self.age.q.val() == 28) & !self.coasted.val() & (self.quotient.q.val() >> 6).xor() {
            self.kept.d.next = bits_as::<7>(self.quotient.q.val()) ^ 64;
        }
        if self.line.val() {
            self.age.d.next = 0.into();
        }
        self.earliness.next = self.kept.q.val();
    }
}

/// Lays a parabola through four samples. A straight line would cost the subcarrier up to 13%; this costs 0.5%.
#[derive(LogicBlock, Default)]
struct Interpolator {
    clock: Signal<In, Clock>,
    tick: Signal<In, Bit>,
    sample: Signal<In, Bits<12>>,
    /// More delay, in sixteenths of a clock.
    fraction: Signal<In, Bits<4>>,
    pixel: Signal<Out, Bits<14>>,
    /// 0.3 f (1 - f) for each fraction f, in 256ths: its top four bits, and its last.
    bends: Param<Bits<64>>,
    odd_bends: Param<Bits<16>>,
    taps: [Reg<Bits<14>>; 5],
    curve: Reg<Bits<14>>,
    multiplier: Multiplier,
    sum: Signal<Local, Bits<15>>,
    half_done: Reg<Bits<15>>,
    out: Reg<Bits<14>>,
}

impl Logic for Interpolator {
    #[hdl_gen]
    fn update(&mut self) {
        self.taps[0].d.next = bits_as::<14>(self.sample.val());
        for n in 0..4 {
            self.taps[n + 1].d.next = self.taps[n].q.val();
        }
        self.curve.d.next = self.taps[1].q.val() + self.taps[2].q.val()
            - self.taps[0].q.val()
            - self.taps[3].q.val();
        self.multiplier.negate.next = false;
        self.multiplier.value.next = (self.taps[2].q.val() - self.taps[1].q.val()) << 1;
        self.multiplier.factor.next = bits_as::<10>(self.fraction.val()) << 5;
        self.sum.next = self.half_done.q.val();
        if self.tick.val() {
            self.multiplier.value.next = ((self.curve.q.val() >> 2) ^ 0x800) - 0x800;
            self.multiplier.factor.next = bits_as::<10>(
                self.bends
                    .val()
                    .get_bits::<4>((bits_as::<6>(self.fraction.val()) << 2).index()),
            ) << 5
                | (bits_as::<10>(self.odd_bends.val().get_bit(self.fraction.val().index())) << 4);
            self.sum.next = (bits_as::<15>(self.taps[4].q.val()) << 1) | 1;
        }
        self.sum.next = self.sum.val() + self.multiplier.product.val();
        self.half_done.d.next = self.sum.val();
        if !self.tick.val() {
            self.out.d.next = self.sum.val().get_bits::<14>(1);
        }
        self.pixel.next = self.out.q.val();
    }
}

/// A pixel lasts two clocks, whatever the lines do. A line that begins between two pixels is put off by a clock.
#[derive(LogicBlock, Default)]
pub struct Aligner {
    pub clock: Signal<In, Clock>,
    pub sync_in: Signal<In, Sync>,
    /// With its porch at 1,280, and the height of its sync.
    pub sample: Signal<In, Bits<12>>,
    pub height: Signal<In, Bits<12>>,
    /// Whole clocks by which the samples must be put off.
    pub lag: Signal<Out, Bits<4>>,
    /// All that they are put off, in sixteenths.
    pub delay: Signal<Out, Bits<8>>,
    pub sync_out: Signal<Out, Sync>,
    /// High in a pixel's first clock.
    pub tick: Signal<Out, Bit>,
    pub pixel: Signal<Out, Bits<14>>,
    phase: Reg<Bit>,
    is_late: Signal<Local, Bit>,
    was_late: Reg<Bit>,
    late_sync: Reg<Sync>,
    total: Reg<Bits<8>>,
    meter: EdgeMeter,
    interpolator: Interpolator,
}

impl Aligner {
    pub fn new() -> Self {
        let bend = |n: u64| (3 * n * (16 - n) + 5) / 10;
        Self {
            interpolator: Interpolator {
                bends: Param::table(4, (0..16).map(|n| bend(n) / 2)),
                odd_bends: Param::table(1, (0..16).map(bend)),
                ..Default::default()
            },
            ..Default::default()
        }
    }
}

impl Logic for Aligner {
    #[hdl_gen]
    fn update(&mut self) {
        self.phase.d.next = !self.phase.q.val();
        self.late_sync.d.next = self.sync_in.val();
        self.is_late.next = self.was_late.q.val();
        if self.sync_in.val().line {
            self.is_late.next = self.phase.q.val();
        }
        self.was_late.d.next = self.is_late.val();
        self.sync_out.next = self.sync_in.val();
        if self.is_late.val() {
            self.sync_out.next = self.late_sync.q.val();
        }

        self.meter.line.next = self.sync_in.val().line;
        self.meter.coasted.next = self.sync_in.val().coasted;
        self.meter.sample.next = self.sample.val();
        self.meter.height.next = self.height.val();
        self.lag.next = 0.into();
        if self.meter.is_done.val() {
            // The constant puts pixels on BT.601's places.
            self.total.d.next = bits_as::<8>(self.meter.earliness.val()) + 25;
            if self.was_late.q.val() {
                self.total.d.next = bits_as::<8>(self.meter.earliness.val()) + 41;
            }
            self.lag.next = self.total.q.val().get_bits::<4>(4);
        }
        self.delay.next = self.total.q.val();

        self.interpolator.tick.next = self.phase.q.val();
        self.interpolator.sample.next = self.sample.val();
        self.interpolator.fraction.next = bits_as::<4>(self.total.q.val());
        self.tick.next = self.phase.q.val();
        self.pixel.next = self.interpolator.pixel.val();
    }
}
