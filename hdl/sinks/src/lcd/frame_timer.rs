//! When a frame may begin, and when its writes may.

use lartvio_primitives::prelude::*;

/// Counts ticks down, and stays at the end.
#[derive(LogicBlock, Default)]
struct Countdown {
    clock: Signal<In, Clock>,
    tick: Signal<In, Bit>,
    load: Signal<In, Bit>,
    ticks: Signal<In, Bits<17>>,
    /// Ends it at once.
    cancel: Signal<In, Bit>,
    over: Signal<Out, Bit>,
    left: Reg<Bits<17>>,
    is_last: Reg<Bit>,
    counting: Reg<Bit>,
}

impl Logic for Countdown {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module countdown");
        self.is_last.d.next = !(self.left.q.val() >> 1).any() & !self.load.val();
        if self.load.val() {
            self.left.d.next = self.ticks.val();
            self.counting.d.next = true;
        } else if self.tick.val() {
            self.left.d.next = self.left.q.val() - 1;
            self.counting.d.next = self.counting.q.val() & !self.is_last.q.val();
        }
        if self.cancel.val() {
            self.counting.d.next = false;
        }
        self.over.next = !self.counting.q.val();
    }
}

/// The ports of [`Tearing`]. An empty slot must not have its pin.
#[derive(LogicBlock, Default)]
struct AnyTearing {
    clock: Signal<In, Clock>,
    tick: Signal<In, Bit>,
    period: Signal<In, Bits<16>>,
    must_wait: Signal<Out, Bit>,
}

impl Logic for AnyTearing {
    fn update(&mut self) {}
}

#[derive(LogicInterface, Default)]
struct Pins {
    /// The tearing-effect pin: high in the panel's vertical blanking. Tie it low if it is not wired.
    lcd_te: Signal<In, Bit>,
}

/// Holds writes back until the pin rises. One that has not risen for two periods is taken for unwired.
#[derive(LogicBlock, Default)]
struct Tearing {
    pins: Pins,
    clock: Signal<In, Clock>,
    tick: Signal<In, Bit>,
    period: Signal<In, Bits<16>>,
    must_wait: Signal<Out, Bit>,
    level: Synchronizer<Bit>,
    /// A level counts once it has stood for three clocks.
    history: Reg<Bits<3>>,
    is_high: Reg<Bit>,
    rose: Reg<Bit>,
    patience: Countdown,
}

impl Logic for Tearing {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module tearing_effect");
        self.level.d.next = self.pins.lcd_te.val();
        self.history.d.next = (self.history.q.val() << 1) | bits_as::<3>(self.level.q.val());
        self.is_high.d.next =
            self.history.q.val().all() | (self.is_high.q.val() & self.history.q.val().any());
        self.rose.d.next = self.history.q.val().all() & !self.is_high.q.val();
        self.patience.tick.next = self.tick.val();
        self.patience.load.next = self.rose.q.val();
        self.patience.ticks.next = bits_as::<17>(self.period.val()) << 1;
        self.patience.cancel.next = false;
        self.must_wait.next = !self.rose.q.val() & !self.patience.over.val();
    }
}

register_fields! { Regs: reads LCD_PERIOD; shows; }

/// Keeps frames a period apart.
#[derive(LogicBlock, Default)]
pub struct FrameTimer {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    /// The first frame after waking is due at once.
    pub asleep: Signal<In, Bit>,
    pub began: Signal<In, Bit>,
    pub due: Signal<Out, Bit>,
    /// Writes that begin now are ahead of the panel's scan, or nothing is known of that.
    pub may_write: Signal<Out, Bit>,
    period: Countdown,
    tearing: Slot<AnyTearing>,
}

impl FrameTimer {
    pub fn new(has_tearing_pin: bool) -> Self {
        Self {
            tearing: Slot::optional(has_tearing_pin, Tearing::default()),
            ..Default::default()
        }
    }
}

impl Logic for FrameTimer {
    #[hdl_gen]
    fn update(&mut self) {
        self.period.tick.next = self.tick.val();
        self.period.load.next = self.began.val();
        self.period.ticks.next = bits_as::<17>(self.regs.LCD_PERIOD.val());
        self.period.cancel.next = self.asleep.val();
        self.due.next = self.period.over.val();
        self.tearing.tick.next = self.tick.val();
        self.tearing.period.next = self.regs.LCD_PERIOD.val();
        self.may_write.next = !self.tearing.must_wait.val();
    }
}
