//! Build-time values.

use rust_hdl_core::prelude::*;

/// A `localparam`. It is rust-hdl's `Constant` with a default, so that blocks can derive theirs.
#[derive(Clone, Copy, Default)]
pub struct Param<T: Synth>(T);

impl<T: Synth> Param<T> {
    /// A parameter of any signal type.
    pub fn new(value: T) -> Self {
        Self(value)
    }

    /// Its value, as `#[hdl_gen]` reads a signal's.
    pub fn val(&self) -> T {
        self.0
    }
}

/// A parameter of `N` bits.
pub fn param<const N: usize>(value: impl Into<u64>) -> Param<Bits<N>> {
    Param(bits(value.into()))
}

impl<const N: usize> Param<Bits<N>> {
    /// A look-up table with entries of `width` bits, the first at bit 0.
    pub fn table(width: usize, entries: impl IntoIterator<Item = u64>) -> Self {
        let mut all = Bits::<N>::default();
        for (index, entry) in entries.into_iter().enumerate() {
            for bit in (0..width).filter(|bit| entry >> bit & 1 == 1) {
                all = all.replace_bit(index * width + bit, true);
            }
        }
        Self(all)
    }
}

impl<T: Synth> Logic for Param<T> {
    fn update(&mut self) {}
}

impl<T: Synth> Block for Param<T> {
    without_behaviour!();

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        Constant::new(self.0).accept(name, probe);
    }
}

/// A block's own parameter `N`, which `#[hdl_gen]` cannot read, as a [`Param`] that it can.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Number<const N: usize>;

impl<const N: usize> Number<N> {
    /// `N`.
    pub fn val(&self) -> Bits<8> {
        N.to_bits()
    }
}

impl<const N: usize> Logic for Number<N> {
    fn update(&mut self) {}
}

impl<const N: usize> Block for Number<N> {
    without_behaviour!();

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        Param(self.val()).accept(name, probe);
    }
}

/// An input pin that a design may leave out.
#[derive(Default)]
pub struct OptionalInput {
    pin: Signal<In, Bit>,
    is_tied: bool,
}

impl OptionalInput {
    /// Makes it a [`Param`] that is always high.
    pub fn tie_high(&mut self) {
        self.is_tied = true;
    }

    /// Its level.
    pub fn val(&self) -> Bit {
        self.is_tied || self.pin.val()
    }
}

impl Logic for OptionalInput {
    fn update(&mut self) {}
}

impl Block for OptionalInput {
    without_behaviour!();

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        match self.is_tied {
            true => Param(true).accept(name, probe),
            false => self.pin.accept(name, probe),
        }
    }
}
