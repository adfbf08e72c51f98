//! A delay line in RAM.

use lartvio_primitives::prelude::*;

/// Samples come out `lag` + 1 clocks after they went in.
#[derive(LogicBlock)]
pub struct Delay<const N: usize> {
    pub clock: Signal<In, Clock>,
    pub lag: Signal<In, Bits<9>>,
    pub sample: Signal<In, Bits<N>>,
    pub delayed: Signal<Out, Bits<N>>,
    samples: Ram,
    head: Reg<Bits<9>>,
}

impl<const N: usize> Default for Delay<N> {
    fn default() -> Self {
        Self {
            clock: Default::default(),
            lag: Default::default(),
            sample: Default::default(),
            delayed: Default::default(),
            samples: Ram::new(9),
            head: Default::default(),
        }
    }
}

impl<const N: usize> Delay<N> {
    /// For a lag below 256, in half the RAM.
    pub fn short() -> Self {
        Self {
            samples: Ram::new(8),
            ..Default::default()
        }
    }
}

impl<const N: usize> Logic for Delay<N> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module delay");
        self.head.d.next = self.head.q.val() + 1;
        self.samples.w_clock.next = self.clock.val();
        self.samples.w_enable.next = true;
        self.samples.w_address.next = bits_as::<12>(self.head.q.val());
        self.samples.w_data.next = bits_as::<32>(self.sample.val());
        self.samples.r_clock.next = self.clock.val();
        self.samples.r_address.next = bits_as::<12>(self.head.q.val() - self.lag.val());
        self.delayed.next = bits_as::<N>(self.samples.r_data.val());
    }
}
