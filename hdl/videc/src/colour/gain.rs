//! Chroma's gain, which follows the burst.

use super::multiplier::Multiplier;
use lartvio_primitives::prelude::*;

/// From U and V to Cb and Cr, four clocks later.
#[derive(LogicBlock, Default)]
pub struct ChromaGain {
    pub clock: Signal<In, Clock>,
    /// A burst's size, while `measured` is high.
    pub measured: Signal<In, Bit>,
    pub size: Signal<In, Bits<14>>,
    pub has_colour: Signal<In, Bit>,
    /// Black lies above blanking, which makes the burst 1% larger against the picture.
    pub has_setup: Signal<In, Bit>,
    /// Or it does not, and white lies high, which makes the burst 7% smaller.
    pub has_high_white: Signal<In, Bit>,
    /// In 64ths.
    pub saturation: Signal<In, Bits<7>>,
    pub is_v: Signal<In, Bit>,
    pub chroma: Signal<In, Bits<14>>,
    /// From 1 to 254.
    pub code: Signal<Out, Bits<8>>,
    /// The bursts' mean size, within those 7%.
    pub usual_size: Signal<Out, Bits<14>>,
    /// 16 times the size, over about 16 lines.
    mean: Reg<Bits<18>>,
    /// Divides by counting how often that fits into 8,192 times the saturation, which is Cr's gain.
    sum: Reg<Bits<21>>,
    count: Reg<Bits<10>>,
    /// 45 for each count: Cb's gain in 32nds.
    u_count: Reg<Bits<15>>,
    u_gain: Reg<Bits<10>>,
    v_gain: Reg<Bits<10>>,
    correction: Signal<Local, Bits<18>>,
    scaled: Signal<Local, Bits<18>>,
    multiplier: Multiplier,
    level: Signal<Local, Bits<13>>,
    out: Reg<Bits<8>>,
}

impl Logic for ChromaGain {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module chroma_gain");
        self.correction.next = 0.into();
        if self.has_setup.val() {
            self.correction.next = !bits_as::<18>(self.size.val() >> 7);
        } else if self.has_high_white.val() {
            self.correction.next = bits_as::<18>(self.size.val() >> 4);
        }
        self.scaled.next = bits_as::<18>(self.size.val()) + self.correction.val();
        self.usual_size.next = self.mean.q.val().get_bits::<14>(4);
        if self.measured.val() {
            self.mean.d.next = self.scaled.val() << 4;
            if self.has_colour.val() {
                self.mean.d.next = self.mean.q.val() - (self.mean.q.val() >> 4) + self.scaled.val();
            }
        }
        self.sum.d.next = self.sum.q.val() + bits_as::<21>(self.mean.q.val() >> 4);
        self.count.d.next = self.count.q.val() + 1;
        self.u_count.d.next = self.u_count.q.val() + 45;
        if (self.sum.q.val().get_bits::<8>(13) >= bits_as::<8>(self.saturation.val()))
            | (self.count.q.val() >> 6 == 11)
        {
            self.u_gain.d.next = self.u_count.q.val().get_bits::<10>(5);
            self.v_gain.d.next = self.count.q.val();
            self.sum.d.next = bits_as::<21>(self.mean.q.val() >> 5);
            self.count.d.next = 0.into();
            self.u_count.d.next = 16.into();
        }

        self.multiplier.value.next = self.chroma.val();
        self.multiplier.negate.next = false;
        self.multiplier.factor.next = self.u_gain.q.val();
        if self.is_v.val() {
            self.multiplier.factor.next = self.v_gain.q.val();
        }
        // The product is in quarters, and rounded down.
        self.level.next = (self.multiplier.product.val() + 514).get_bits::<13>(2);
        self.out.d.next = bits_as::<8>(self.level.val());
        if !self.has_colour.val() {
            self.out.d.next = 128.into();
        } else if self.level.val().get_bit(12) | !self.level.val().any() {
            self.out.d.next = 1.into();
        } else if self.level.val() > 254 {
            self.out.d.next = 254.into();
        }
        self.code.next = self.out.q.val();
    }
}
