//! The burst's phase and size.

use lartvio_primitives::prelude::*;
use std::f64::consts::TAU;

/// Sums U and V over 16 pixels, and turns that vector onto the U axis in ten steps (CORDIC).
///
/// In that time the other subcarrier makes one whole turn, and so sums to nothing.
#[derive(LogicBlock, Default)]
pub struct BurstMeter {
    pub clock: Signal<In, Clock>,
    /// On the clock before a U.
    pub start: Signal<In, Bit>,
    pub chroma: Signal<In, Bits<14>>,
    /// `chroma` is a V that is being summed, and one of the later eight.
    pub sums_v: Signal<Out, Bit>,
    pub is_later: Signal<Out, Bit>,
    /// High for one clock, 44 after `start`.
    pub done: Signal<Out, Bit>,
    /// From the negative U axis, in 4,096ths of a turn.
    pub angle: Signal<Out, Bits<12>>,
    /// 13.85 to a code of amplitude.
    pub size: Signal<Out, Bits<14>>,
    /// Each has one bit of the steps' angles, by `count`.
    turns: [Param<Bits<64>>; 10],
    /// It rests at 0.
    count: Reg<Bits<6>>,
    /// At first the two sums, in turn. Then `y` is doubled at each step, in place of a shift.
    x: Reg<Bits<16>>,
    y: Reg<Bits<16>>,
    y_size: Signal<Local, Bits<16>>,
    growth: Signal<Local, Bits<16>>,
    turn: Signal<Local, Bits<12>>,
    turned: Reg<Bits<12>>,
    /// The true `y` is below the axis.
    is_below: Reg<Bit>,
    goes_up: Signal<Local, Bit>,
}

impl BurstMeter {
    pub fn new() -> Self {
        let turn = |count: i32| match count {
            34..=43 => (0.5_f64.powi(count - 34).atan() / TAU * 4096.0).round() as u64,
            _ => 0,
        };
        Self {
            turns: std::array::from_fn(|bit| {
                Param::table(1, (0..64).map(|count| turn(32 + count % 16) >> bit))
            }),
            ..Default::default()
        }
    }
}

impl Logic for BurstMeter {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module burst_meter");
        self.count.d.next = self.count.q.val() + self.count.q.val().any();
        self.y_size.next = self.y.q.val();
        if self.y.q.val().get_bit(15) {
            self.y_size.next = !self.y.q.val();
        }
        self.goes_up.next = self.is_below.q.val() != self.y.q.val().get_bit(15);
        self.turn.next = 0.into();
        for n in 0..10 {
            self.turn.next = self.turn.val() >> 1;
            if self.turns[n].val().get_bit(self.count.q.val().index()) {
                self.turn.next = self.turn.val() | 0x200;
            }
        }
        self.growth.next = 0.into();
        if self.count.q.val() == 34 {
            self.growth.next = self.y_size.val();
        } else if self.count.q.val() == 35 {
            self.growth.next = self.y_size.val() >> 2;
        } else if self.count.q.val() == 36 {
            self.growth.next = self.y_size.val() >> 4;
        } else if self.count.q.val() == 37 {
            self.growth.next = self.y_size.val() >> 6;
        }

        if self.count.q.val() <= 32 {
            self.y.d.next =
                self.x.q.val() + ((bits_as::<16>(self.chroma.val() >> 2) ^ 0x800) - 0x800);
            self.x.d.next = self.y.q.val();
        } else if self.count.q.val() == 33 {
            self.is_below.d.next = self.x.q.val().get_bit(15);
            self.turned.d.next = bits_as::<12>(!self.x.q.val().get_bit(15)) << 11;
            if self.x.q.val().get_bit(15) {
                self.x.d.next = !self.x.q.val();
            }
        } else {
            self.x.d.next = self.x.q.val() + self.growth.val();
            self.y.d.next = (self.y_size.val() - self.x.q.val()) << 1;
            self.is_below.d.next = self.goes_up.val();
            if self.goes_up.val() {
                self.turned.d.next = self.turned.q.val() - self.turn.val();
            } else {
                self.turned.d.next = self.turned.q.val() + self.turn.val();
            }
        }
        self.sums_v.next =
            self.count.q.val().any() & (self.count.q.val() <= 32) & !self.count.q.val().get_bit(0);
        self.is_later.next = self.count.q.val() > 16;
        self.done.next = self.count.q.val() == 44;
        if self.start.val() | self.done.val() {
            self.count.d.next = bits_as::<6>(self.start.val());
            self.x.d.next = 0.into();
            self.y.d.next = 0.into();
        }
        self.angle.next = self.turned.q.val();
        self.size.next = bits_as::<14>(self.x.q.val());
    }
}
