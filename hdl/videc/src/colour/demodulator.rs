//! From pixels to U and V. Both filters add as they shift, so that each sum shares a cell with its register.

use super::multiplier::Multiplier;
use super::oscillator::Wave;
use lartvio_primitives::prelude::*;

/// Takes the low frequencies off, since the steps of the wave's table would turn brightness into noise.
///
/// They are the taps 1, 3, 5, 6, 5, 3, 1, which have zeros at 3.4 and 4.5 MHz.
#[derive(LogicBlock, Default)]
struct HighPass {
    clock: Signal<In, Clock>,
    tick: Signal<In, Bit>,
    pixel: Signal<In, Bits<14>>,
    /// Doubled, and 9 clocks later.
    band: Signal<Out, Bits<14>>,
    /// A quarter of the pixel, times 1, 3 and 5.
    once: Signal<Local, Bits<15>>,
    thrice: Signal<Local, Bits<15>>,
    five_times: Signal<Local, Bits<15>>,
    sums: [Reg<Bits<15>>; 7],
    earlier: [Reg<Bits<14>>; 4],
    out: Reg<Bits<14>>,
}

impl Logic for HighPass {
    #[hdl_gen]
    fn update(&mut self) {
        self.once.next = bits_as::<15>(self.pixel.val().get_bits::<11>(2));
        self.thrice.next = self.once.val() + (self.once.val() << 1);
        self.five_times.next = self.once.val() + (self.once.val() << 2);
        if !self.tick.val() {
            self.sums[0].d.next = self.once.val();
            self.sums[1].d.next = self.sums[0].q.val() + self.thrice.val();
            self.sums[2].d.next = self.sums[1].q.val() + self.five_times.val();
            self.sums[3].d.next = self.sums[2].q.val() + (self.thrice.val() << 1);
            self.sums[4].d.next = self.sums[3].q.val() + self.five_times.val();
            self.sums[5].d.next = self.sums[4].q.val() + self.thrice.val();
            self.sums[6].d.next = self.sums[5].q.val() + self.once.val();
            self.earlier[0].d.next = self.pixel.val();
            for n in 0..3 {
                self.earlier[n + 1].d.next = self.earlier[n].q.val();
            }
        }
        // Less a third of the sum.
        self.out.d.next = (self.earlier[3].q.val() << 1)
            - bits_as::<14>(
                (self.sums[6].q.val() >> 2)
                    + (self.sums[6].q.val() >> 4)
                    + (self.sums[6].q.val() >> 6),
            );
        self.band.next = self.out.q.val();
    }
}

/// The taps 1, 4, 8, 10, 8, 4, 1: 1.25 MHz wide, with double zeros where twice each subcarrier folds to.
///
/// A pixel's two clocks are filtered apart, so they may hold U and V.
#[derive(LogicBlock, Default)]
struct LowPass {
    clock: Signal<In, Clock>,
    value: Signal<In, Bits<12>>,
    /// 7 clocks later.
    sum: Signal<Out, Bits<16>>,
    /// Plus 2,048, so that it has no sign.
    once: Signal<Local, Bits<16>>,
    sums: [Reg<Bits<16>>; 13],
}

impl Logic for LowPass {
    #[hdl_gen]
    fn update(&mut self) {
        for n in 0..12 {
            self.sums[n + 1].d.next = self.sums[n].q.val();
        }
        self.once.next = bits_as::<16>(self.value.val() ^ 0x800);
        // This takes 36 times 2,048 off again.
        self.sums[0].d.next = self.once.val() | 0xE000;
        self.sums[2].d.next = self.sums[1].q.val() + (self.once.val() << 2);
        self.sums[4].d.next = self.sums[3].q.val() + (self.once.val() << 3);
        self.sums[6].d.next =
            self.sums[5].q.val() + ((self.once.val() + (self.once.val() << 2)) << 1);
        self.sums[8].d.next = self.sums[7].q.val() + (self.once.val() << 3);
        self.sums[10].d.next = self.sums[9].q.val() + (self.once.val() << 2);
        self.sums[12].d.next = self.sums[11].q.val() + self.once.val();
        self.sum.next = self.sums[12].q.val();
    }
}

#[derive(LogicBlock, Default)]
pub struct Demodulator {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    pub pixel: Signal<In, Bits<14>>,
    /// For the pixel of 9 clocks ago.
    pub wave: Signal<In, Wave>,
    /// Signed, and 2.115 to a code: U 19 clocks after its pixel, and then V as it was sent.
    pub chroma: Signal<Out, Bits<14>>,
    high_pass: HighPass,
    multiplier: Multiplier,
    low_pass: LowPass,
}

impl Logic for Demodulator {
    #[hdl_gen]
    fn update(&mut self) {
        self.high_pass.tick.next = self.tick.val();
        self.high_pass.pixel.next = self.pixel.val();
        self.multiplier.value.next = self.high_pass.band.val();
        self.multiplier.negate.next = self.wave.val().is_negative;
        self.multiplier.factor.next = bits_as::<10>(self.wave.val().size) << 1;
        // Rounded, since all else rounds down.
        self.low_pass.value.next = (self.multiplier.product.val() + 3).get_bits::<12>(2);
        self.chroma.next = self.low_pass.sum.val().get_bits::<14>(2);
    }
}
