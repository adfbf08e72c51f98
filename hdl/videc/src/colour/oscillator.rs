//! The subcarrier.

use lartvio_primitives::prelude::*;
use std::f64::consts::FRAC_PI_2;

const CLOCK_HZ: f64 = 27e6;
/// It makes demodulating, filtering and modulating again a gain of 2.
const AMPLITUDE: f64 = 240.6;

/// Which of the four it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct System {
    /// Near 3.58 MHz, not at 4.43.
    pub is_low: Bit,
    /// V changes its sign each line.
    pub alternates: Bit,
    /// With `is_low`: PAL-N's subcarrier, not PAL-M's or NTSC's.
    pub is_n: Bit,
}

/// A sine or a cosine, as a [`Multiplier`](super::multiplier::Multiplier) takes it.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Wave {
    pub is_negative: Bit,
    pub size: Bits<8>,
}

/// Gives a pixel's sine while `tick` is low, and then its cosine. Angles are in 4,096ths of a turn.
#[derive(LogicBlock, Default)]
pub struct Oscillator {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    pub system: Signal<In, System>,
    /// Signed, in steps of 1.6 Hz.
    pub trim: Signal<In, Bits<12>>,
    /// Added to the phase on each clock.
    pub nudge: Signal<In, Bits<12>>,
    /// These two only shift the output: an angle, and the signal's delay in sixteenths of a clock.
    pub offset: Signal<In, Bits<12>>,
    pub delay: Signal<In, Bits<8>>,
    pub wave: Signal<Out, Wave>,
    /// For 4.43 MHz, PAL-N, PAL-M and NTSC.
    steps: [Param<Bits<24>>; 4],
    /// Each has one bit of a quarter wave.
    sines: [Param<Bits<64>>; 8],
    nominal: Signal<Local, Bits<24>>,
    step: Reg<Bits<24>>,
    phase: Reg<Bits<24>>,
    lag: Signal<Local, Bits<12>>,
    shift: Reg<Bits<12>>,
    angle: Reg<Bits<8>>,
    quarter: Signal<Local, Bits<2>>,
    place: Signal<Local, Bits<6>>,
    size: Signal<Local, Bits<8>>,
    out: Reg<Wave>,
}

impl Oscillator {
    pub fn new() -> Self {
        let step = |hz: f64| param((hz / CLOCK_HZ * f64::from(1 << 24)).round() as u32);
        let size =
            |n: u32| (AMPLITUDE * ((f64::from(n) + 0.5) / 64.0 * FRAC_PI_2).sin()).round() as u64;
        Self {
            steps: [4_433_618.75, 3_582_056.25, 3_575_611.89, 3_579_545.45].map(step),
            sines: std::array::from_fn(|bit| Param::table(1, (0..64).map(|n| size(n) >> bit))),
            ..Default::default()
        }
    }
}

impl Logic for Oscillator {
    #[hdl_gen]
    fn update(&mut self) {
        self.nominal.next = self.steps[3].val();
        if !self.system.val().is_low {
            self.nominal.next = self.steps[0].val();
        } else if self.system.val().is_n {
            self.nominal.next = self.steps[1].val();
        } else if self.system.val().alternates {
            self.nominal.next = self.steps[2].val();
        }
        self.step.d.next = self.nominal.val() + ((bits_as::<24>(self.trim.val()) ^ 0x800) - 0x800);
        self.phase.d.next =
            self.phase.q.val() + self.step.q.val() + (bits_as::<24>(self.nudge.val()) << 12);

        // A sixteenth of a clock is 33.9 steps at 3.58 MHz, and 42.0 at 4.43.
        self.lag.next =
            (bits_as::<12>(self.delay.val()) << 5) + (bits_as::<12>(self.delay.val()) << 1);
        if !self.system.val().is_low {
            self.lag.next = self.lag.val() + (bits_as::<12>(self.delay.val()) << 3);
        }
        self.shift.d.next = self.offset.val() - self.lag.val();
        if !self.tick.val() {
            self.angle.d.next =
                (self.phase.q.val().get_bits::<12>(12) + self.shift.q.val()).get_bits::<8>(4);
        }

        self.quarter.next = self.angle.q.val().get_bits::<2>(6) + !self.tick.val();
        self.place.next = bits_as::<6>(self.angle.q.val());
        if self.quarter.val().get_bit(0) {
            self.place.next = !self.place.val();
        }
        self.size.next = 0.into();
        for n in 0..8 {
            self.size.next = self.size.val() >> 1;
            if self.sines[n].val().get_bit(self.place.val().index()) {
                self.size.next = self.size.val() | 0x80;
            }
        }
        self.out.d.next.size = self.size.val();
        self.out.d.next.is_negative = self.quarter.val().get_bit(1);
        self.wave.next = self.out.q.val();
    }
}
