//! A serialiser with a DDR register at each pin.

use super::gearbox::Gearbox;
use lartvio_primitives::prelude::*;
use std::array::from_fn;

/// Sends `LANES` words of `W` bits for each pixel clock, bit 0 first. The clocks must come from one PLL, in any phase.
#[derive(LogicBlock)]
pub struct DdrSerialiser<const W: usize, const LANES: usize> {
    pub pixel_clock: Signal<In, Clock>,
    pub bit_clock: Signal<In, Clock>,
    pub word: [Signal<In, Bits<W>>; LANES],
    pub serial: [Signal<Out, Bit>; LANES],
    /// The bit that goes out as `bit_clock` falls.
    second: Param<Bits<1>>,
    toggle: Reg<Bit>,
    gearbox: Gearbox<W, LANES>,
    /// The pins may lie far from the gearbox.
    on_the_way: [Reg<Bits<W>>; LANES],
    at_the_pin: [Reg<Bits<W>>; LANES],
    outputs: [Slot<DdrOut>; LANES],
}

impl<const W: usize, const LANES: usize> DdrSerialiser<W, LANES> {
    /// For one or two bits on each `bit_clock`.
    pub fn new(bits_a_clock: usize, output: fn() -> Slot<DdrOut>) -> Self {
        Self {
            second: param(bits_a_clock as u64 - 1),
            gearbox: Gearbox::new(bits_a_clock),
            on_the_way: from_fn(|_| Reg::default()),
            at_the_pin: from_fn(|_| Reg::default()),
            outputs: from_fn(|_| output()),
            word: from_fn(|_| Signal::default()),
            serial: from_fn(|_| Signal::default()),
            pixel_clock: Signal::default(),
            bit_clock: Signal::default(),
            toggle: Reg::default(),
        }
    }
}

impl<const W: usize, const LANES: usize> Logic for DdrSerialiser<W, LANES> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, pixel_clock, toggle);
        clock!(self, bit_clock, gearbox);
        self.toggle.d.next = !self.toggle.q.val();
        self.gearbox.toggle.next = self.toggle.q.val();
        for n in 0..LANES {
            self.gearbox.words[n].next = self.word[n].val();
            self.outputs[n].clock.next = self.bit_clock.val();
            self.outputs[n].clear_n.next = true;
            self.on_the_way[n].clock.next = self.bit_clock.val();
            self.on_the_way[n].d.next = self.gearbox.due[n].val();
            self.at_the_pin[n].clock.next = self.bit_clock.val();
            self.at_the_pin[n].d.next = self.on_the_way[n].q.val();
            self.outputs[n].first.next = self.at_the_pin[n].q.val().get_bit(0);
            self.outputs[n].second.next = self.at_the_pin[n]
                .q
                .val()
                .get_bit(self.second.val().index());
            self.serial[n].next = self.outputs[n].q.val();
        }
    }
}
