//! Automatic gain for the composite sources.

use lartvio_primitives::prelude::*;

register_fields! { Regs: reads LEVEL_AUTOMATIC; shows; }

/// Scales the signal about its porch, which becomes code 64, so that sync has the standard's height.
///
/// The gain changes only at `update`, so a field has one gain, and a line after `has_high_white` does.
/// It jumps if it is 3% off, and creeps
/// by one step if it is 1% off; so noise does not move it. Three clocks of delay.
#[derive(LogicBlock, Default)]
pub struct AutomaticGain {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    pub lines_525: Signal<In, Bit>,
    pub update: Signal<In, Bit>,
    pub line: Signal<In, Bit>,
    /// A [`SetupDetector`](crate::setup::SetupDetector)'s. The picture then gets the levels of one with set-up.
    pub lacks_setup: Signal<In, Bit>,
    pub has_high_white: Signal<In, Bit>,
    pub is_automatic: Signal<Out, Bit>,
    /// In sixteenths of a code.
    pub height: Signal<In, Bits<16>>,
    /// The signal above its porch, plus 256.
    pub sample: Signal<In, Bits<12>>,
    pub scaled: Signal<Out, Bits<12>>,
    /// In 256ths, for a source that scales its samples itself.
    pub factor: Signal<Out, Bits<10>>,
    /// Divides by counting how often `height` fits into 256 times the standard's.
    sum: Reg<Bits<22>>,
    count: Reg<Bits<10>>,
    goal: Signal<Local, Bits<22>>,
    wanted: Reg<Bits<10>>,
    /// The factor is kept with bit 8 inverted, so that it powers up as 1.
    stored: Reg<Bits<10>>,
    /// At each of the last two lines.
    had_high_white: Reg<Bits<2>>,
    porch: Signal<Local, Bits<15>>,
    distance: Signal<Local, Bits<10>>,
    product: Reg<Bits<32>>,
    shifted: Reg<Bits<15>>,
    out: Reg<Bits<12>>,
    enable: Synchronizer<Bit>,
}

impl Logic for AutomaticGain {
    #[hdl_gen]
    fn update(&mut self) {
        self.enable.d.next = self.regs.LEVEL_AUTOMATIC.val();
        // 300 mV and 286 mV, at 2,000 codes a volt.
        self.goal.next = 2_457_600.into();
        if self.has_high_white.val() {
            self.goal.next = 2_165_028.into();
        } else if self.lines_525.val() {
            self.goal.next = 2_340_571.into();
        }
        if self.line.val() {
            self.had_high_white.d.next =
                (self.had_high_white.q.val() << 1) | bits_as::<2>(self.has_high_white.val());
        }
        self.is_automatic.next = self.enable.q.val();
        self.sum.d.next = self.sum.q.val() + bits_as::<22>(self.height.val());
        self.count.d.next = self.count.q.val() + 1;
        if (self.sum.q.val() >= self.goal.val()) | self.count.q.val().all() {
            self.wanted.d.next = self.count.q.val();
            self.sum.d.next = bits_as::<22>(self.height.val() >> 1);
            self.count.d.next = 0.into();
        }

        self.factor.next = self.stored.q.val() ^ 256;
        self.distance.next = self.wanted.q.val() - self.factor.val();
        if self.wanted.q.val() < self.factor.val() {
            self.distance.next = self.factor.val() - self.wanted.q.val();
        }
        if !self.enable.q.val() {
            self.stored.d.next = 0.into();
        } else if (self.update.val() | (self.line.val() & self.had_high_white.q.val().xor()))
            & (self.distance.val() > (self.factor.val() >> 7))
        {
            if self.distance.val() > (self.factor.val() >> 5) {
                self.stored.d.next = self.wanted.q.val() ^ 256;
            } else if self.wanted.q.val() < self.factor.val() {
                self.stored.d.next = (self.factor.val() - 1) ^ 256;
            } else {
                self.stored.d.next = (self.factor.val() + 1) ^ 256;
            }
        }

        self.porch.next = 64.into();
        if self.lacks_setup.val() {
            self.porch.next = 171.into();
        }
        self.product.d.next = bits_as::<16>(self.sample.val()) * bits_as::<16>(self.factor.val());
        self.shifted.d.next = bits_as::<15>(self.product.q.val().get_bits::<14>(8))
            + self.porch.val()
            - bits_as::<15>(self.factor.val());
        self.out.d.next = bits_as::<12>(self.shifted.q.val());
        if self.shifted.q.val().get_bit(14) {
            self.out.d.next = 0.into();
        } else if self.shifted.q.val().get_bits::<2>(12).any() {
            self.out.d.next = 0xFFF.into();
        }
        self.scaled.next = self.out.q.val();
    }
}
