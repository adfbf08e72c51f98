//! The filter that keeps the colour subcarrier out of the grey picture.

use lartvio_primitives::prelude::*;

/// The taps (-1, 4, 10, 4, -1) / 16, three clocks apart for a zero at 4.5 MHz or four for 3.4 MHz.
///
/// That leaves 0.1% of PAL's subcarrier and 1.8% of NTSC's. Both outputs have 12 clocks of delay.
#[derive(LogicBlock, Default)]
pub struct Notch {
    pub clock: Signal<In, Clock>,
    pub ntsc: Signal<In, Bit>,
    pub sample: Signal<In, Bits<12>>,
    pub filtered: Signal<Out, Bits<12>>,
    pub plain: Signal<Out, Bits<12>>,
    taps: [Reg<Bits<12>>; 17],
    moving: Signal<Local, Bits<12>>,
    outer: Reg<Bits<13>>,
    inner: Reg<Bits<13>>,
    sides: Reg<Bits<18>>,
    centre: Reg<Bits<18>>,
    sum: Signal<Local, Bits<18>>,
    out: Reg<Bits<12>>,
}

impl Logic for Notch {
    #[hdl_gen]
    fn update(&mut self) {
        self.moving.next = self.sample.val();
        for n in 0..17 {
            self.taps[n].d.next = self.moving.val();
            self.moving.next = self.taps[n].q.val();
        }
        if self.ntsc.val() {
            self.outer.d.next =
                bits_as::<13>(self.taps[0].q.val()) + bits_as::<13>(self.taps[16].q.val());
            self.inner.d.next =
                bits_as::<13>(self.taps[4].q.val()) + bits_as::<13>(self.taps[12].q.val());
        } else {
            self.outer.d.next =
                bits_as::<13>(self.taps[2].q.val()) + bits_as::<13>(self.taps[14].q.val());
            self.inner.d.next =
                bits_as::<13>(self.taps[5].q.val()) + bits_as::<13>(self.taps[11].q.val());
        }
        self.sides.d.next =
            (bits_as::<18>(self.inner.q.val()) << 2) - bits_as::<18>(self.outer.q.val());
        self.centre.d.next =
            (bits_as::<18>(self.taps[9].q.val()) << 3) + (bits_as::<18>(self.taps[9].q.val()) << 1);
        self.sum.next = self.sides.q.val() + self.centre.q.val();
        self.out.d.next = self.sum.val().get_bits::<12>(4);
        if self.sum.val().get_bit(17) {
            self.out.d.next = 0.into();
        } else if self.sum.val().get_bit(16) {
            self.out.d.next = 0xFFF.into();
        }
        self.filtered.next = self.out.q.val();
        self.plain.next = self.taps[11].q.val();
    }
}
