//! The sound's rate, and its clock as a receiver regenerates it.

use lartvio_primitives::prelude::*;
use lartvio_regmap::hdmi::{AUDIO_TICK_HZ, SAMPLE_RATES};

/// One more than a place in [`SAMPLE_RATES`], or 0 for none.
pub type Rate = Bits<2>;

/// Tells the three rates apart by the length of each sample, and counts CTS over N / 128 of them.
#[derive(LogicBlock, Default)]
pub struct SampleRate {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// `AUDIO_TICK`.
    pub tick_clocks: Signal<In, Bits<9>>,
    pub frame_begins: Signal<In, Bit>,
    /// The last sample had one of the rates. It falls 32 us after the clocks stop.
    pub is_known: Signal<Out, Bit>,
    /// The last that was known.
    pub rate: Signal<Out, Rate>,
    pub cts: Signal<Out, Bits<18>>,
    /// High for a clock as `cts` changes, about every millisecond.
    pub has_cts: Signal<Out, Bit>,

    /// By the whole ticks in a sample; and by rate, N / 128.
    rates: Param<Bits<32>>,
    periods: Param<Bits<32>>,
    begins: Reg<Bit>,
    clocks: Reg<Bits<9>>,
    is_tick: Reg<Bit>,
    ticks: Reg<Bits<5>>,
    measured: Signal<Local, Rate>,
    found: Reg<Rate>,
    last_found: Reg<Rate>,
    /// Samples since the count of clocks began.
    samples: Reg<Bits<6>>,
    restarts: Reg<Bit>,
    is_counted: Reg<Bit>,
    counter: Reg<Bits<18>>,
    counted: Reg<Bits<18>>,
}

impl SampleRate {
    pub fn new() -> Self {
        let with_ticks = |ticks: u32| {
            let found = SAMPLE_RATES
                .iter()
                .position(|rate| AUDIO_TICK_HZ / rate.hz == ticks);
            found.map_or(0, |index| index as u64 + 1)
        };
        let periods = SAMPLE_RATES.map(|rate| u64::from(rate.n / 128));
        Self {
            rates: Param::table(2, (0..16).map(with_ticks)),
            periods: Param::table(8, [0].into_iter().chain(periods)),
            ..Default::default()
        }
    }
}

impl Logic for SampleRate {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module sample_rate");
        self.begins.d.next = self.frame_begins.val();
        self.clocks.d.next = self.clocks.q.val() + 1;
        self.is_tick.d.next = self.clocks.q.val() == self.tick_clocks.val();
        if self.is_tick.q.val() {
            self.clocks.d.next = 1.into();
            if !self.ticks.q.val().get_bit(4) {
                self.ticks.d.next = self.ticks.q.val() + 1;
            }
        }
        self.measured.next = self
            .rates
            .val()
            .get_bits::<2>((bits_as::<5>(self.ticks.q.val().get_bits::<4>(0)) << 1).index());
        self.restarts.d.next = false;
        self.is_counted.d.next = false;
        if self.begins.q.val() {
            self.clocks.d.next = 1.into();
            self.is_tick.d.next = false;
            self.ticks.d.next = 0.into();
            self.found.d.next = self.measured.val();
            self.samples.d.next = self.samples.q.val() + 1;
            self.restarts.d.next = self.measured.val() != self.found.q.val();
            self.is_counted.d.next = (self.measured.val() == self.found.q.val())
                & self.found.q.val().any()
                & (self.samples.q.val()
                    == self
                        .periods
                        .val()
                        .get_bits::<6>((bits_as::<5>(self.found.q.val()) << 3).index()));
        }
        if self.ticks.q.val().get_bit(4) | self.reset.val() {
            self.found.d.next = 0.into();
        }
        if self.reset.val() {
            self.ticks.d.next = 16.into();
        }

        self.counter.d.next = self.counter.q.val() + 1;
        if self.is_counted.q.val() {
            self.counted.d.next = self.counter.q.val();
        }
        if self.is_counted.q.val() | self.restarts.q.val() {
            self.counter.d.next = 1.into();
            self.samples.d.next = 1.into();
        }
        self.is_known.next = self.found.q.val().any();
        if self.is_known.val() {
            self.last_found.d.next = self.found.q.val();
        }
        self.rate.next = self.last_found.q.val();
        self.cts.next = self.counted.q.val();
        self.has_cts.next = self.is_counted.q.val();
    }
}
