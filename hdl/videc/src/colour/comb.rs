//! Parts luma from chroma, with the help of the line before.

use super::multiplier::Multiplier;
use super::oscillator::Wave;
use lartvio_primitives::prelude::*;

/// The mean of two lines' U and V. For PAL that is the delay line, which cancels errors of phase; for
/// NTSC it is the comb, since fine luma turns up with opposite signs in the two.
///
/// Luma is the pixel less its own chroma, modulated again; but less only as much of that as the line
/// before does not cancel. So luma keeps its detail, and a change of colour between lines leaves no dots.
#[derive(LogicBlock, Default)]
pub struct Comb {
    pub clock: Signal<In, Clock>,
    /// High with each V of `chroma`.
    pub tick: Signal<In, Bit>,
    /// Clocks since the line began.
    pub age: Signal<In, Bits<11>>,
    pub chroma: Signal<In, Bits<14>>,
    pub is_inverted: Signal<In, Bit>,
    pub has_carrier: Signal<In, Bit>,
    pub has_colour: Signal<In, Bit>,
    /// Two clocks after `chroma`.
    pub mean: Signal<Out, Bits<14>>,
    /// Three clocks after it, its wave; and six after its U, its pixel.
    pub wave: Signal<In, Wave>,
    pub pixel: Signal<In, Bits<14>>,
    /// Eight after that U, and signed.
    pub luma: Signal<Out, Bits<14>>,
    line: Ram,
    last_age: Reg<Bits<11>>,
    own: Reg<Bits<14>>,
    own_later: Reg<Bits<14>>,
    above: Signal<Local, Bits<15>>,
    sum: Reg<Bits<15>>,
    is_opposed: Reg<Bit>,
    taken: Reg<Bits<14>>,
    multiplier: Multiplier,
    rest: Signal<Local, Bits<15>>,
    half_done: Reg<Bits<15>>,
    out: Reg<Bits<14>>,
}

impl Comb {
    pub fn new() -> Self {
        Self {
            line: Ram::new(11),
            ..Default::default()
        }
    }
}

impl Logic for Comb {
    #[hdl_gen]
    fn update(&mut self) {
        self.own.d.next = self.chroma.val();
        if self.tick.val() & self.is_inverted.val() {
            self.own.d.next = !self.chroma.val();
        }
        self.last_age.d.next = self.age.val();
        self.line.r_clock.next = self.clock.val();
        self.line.r_address.next = bits_as::<12>(self.age.val());
        self.line.w_clock.next = self.clock.val();
        self.line.w_enable.next = !self.age.val().all();
        self.line.w_address.next = bits_as::<12>(self.last_age.q.val());
        self.line.w_data.next = bits_as::<32>(self.own.q.val() >> 2);
        self.above.next = (bits_as::<15>(self.line.r_data.val().get_bits::<12>(0)) << 2)
            | (bits_as::<15>(self.line.r_data.val().get_bit(11)) << 14)
            | 2;
        self.sum.d.next = self.above.val()
            + (bits_as::<15>(self.own.q.val()) | (bits_as::<15>(self.own.q.val() >> 13) << 14));
        self.own_later.d.next = self.own.q.val();
        self.is_opposed.d.next =
            self.has_colour.val() & (self.above.val().get_bit(14) != self.own.q.val().get_bit(13));
        self.mean.next = self.sum.q.val().get_bits::<14>(1);

        self.taken.d.next = self.own_later.q.val();
        if self.is_opposed.q.val() {
            self.taken.d.next = bits_as::<14>(self.sum.q.val());
        }
        if !self.has_carrier.val()
            | (self.is_opposed.q.val()
                & (self.sum.q.val().get_bit(14) != self.own_later.q.val().get_bit(13)))
        {
            self.taken.d.next = 0.into();
        }
        self.multiplier.value.next = self.taken.q.val();
        self.multiplier.negate.next = self.has_carrier.val()
            & (self.wave.val().is_negative != (!self.tick.val() & self.is_inverted.val()));
        self.multiplier.factor.next = bits_as::<10>(self.wave.val().size) << 1;
        self.rest.next = bits_as::<15>(self.pixel.val()) << 1;
        if self.tick.val() {
            self.rest.next = self.half_done.q.val();
        }
        self.rest.next = self.rest.val() - self.multiplier.product.val();
        self.half_done.d.next = self.rest.val();
        if self.tick.val() {
            self.out.d.next = self.rest.val().get_bits::<14>(1);
        }
        self.luma.next = self.out.q.val();
    }
}
