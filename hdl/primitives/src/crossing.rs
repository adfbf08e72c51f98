//! The only ways from one clock to another, apart from the FIFO's RAM.
//!
//! The netlist check and the timing constraints find them by their `cdc_` register names.

use crate::language::*;
use crate::register::{ClearReg, Reg};

/// Two flip-flops in series. `d` must come straight from a register or a pin, and its bits must
/// be independent or Gray-coded.
#[derive(LogicBlock, Default)]
pub struct Synchronizer<T: Synth> {
    pub clock: Signal<In, Clock>,
    pub d: Signal<In, T>,
    pub q: Signal<Out, T>,
    cdc_first: Reg<T, true>,
    settled: Reg<T, true>,
}

impl<T: Synth> Logic for Synchronizer<T> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module synchronizer");
        self.cdc_first.d.next = self.d.val();
        self.settled.d.next = self.cdc_first.q.val();
        self.q.next = self.settled.q.val();
    }
}

/// Copies settings from another clock while `load` is high. The sender must keep `d` still for
/// the last two clocks of that; a [`ResetBridge`] tells it when they are over.
#[derive(LogicBlock, Default)]
pub struct ConfigLatch<T: Synth> {
    pub clock: Signal<In, Clock>,
    pub load: Signal<In, Bit>,
    pub d: Signal<In, T>,
    pub q: Signal<Out, T>,
    cdc_held: Reg<T>,
}

impl<T: Synth> Logic for ConfigLatch<T> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module config_latch");
        if self.load.val() {
            self.cdc_held.d.next = self.d.val();
        }
        self.q.next = self.cdc_held.q.val();
    }
}

/// Follows a falling `reset_n` at once, and a rising one in step with `clock`.
#[derive(LogicBlock, Default)]
pub struct ResetSynchronizer {
    pub clock: Signal<In, Clock>,
    pub reset_n: Signal<In, Bit>,
    /// Bit n rises on clock n + 1 after the release.
    pub released: Signal<Out, Bits<6>>,
    cdc_release: ClearReg<6, true>,
}

impl Logic for ResetSynchronizer {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module reset_synchronizer");
        self.cdc_release.clear_n.next = self.reset_n.val();
        self.cdc_release.d.next = (self.cdc_release.q.val() << 1) | 1;
        self.released.next = self.cdc_release.q.val();
    }
}

/// Resets logic on another clock, and tells when that is done.
///
/// However briefly `run` drops, and even if `far_clock` is stopped meanwhile, `far_reset` is high
/// for at least three far clocks before `running` rises again. `running` falls one clock after
/// `run`, so the near side never waits on a dead clock to stop.
#[derive(LogicBlock, Default)]
pub struct ResetBridge {
    pub clock: Signal<In, Clock>,
    pub run: Signal<In, Bit>,
    pub running: Signal<Out, Bit>,
    pub far_clock: Signal<In, Clock>,
    pub far_reset: Signal<Out, Bit>,
    /// Fills with ones while `run` is high. It outlasts a stale acknowledge.
    history: Reg<Bits<4>>,
    confirmed: Reg<Bit>,
    far_release: ResetSynchronizer,
    far_run: Synchronizer<Bit>,
    acknowledge: Synchronizer<Bit>,
}

impl Logic for ResetBridge {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module reset_bridge");
        dff_setup!(self, clock, history, confirmed);
        clock!(self, clock, acknowledge);
        clock!(self, far_clock, far_release, far_run);
        self.history.d.next = (self.history.q.val() << 1) | 1;
        self.confirmed.d.next = self.history.q.val().get_bit(3) & self.acknowledge.q.val();
        if !self.run.val() {
            self.history.d.next = 0.into();
            self.confirmed.d.next = false;
        }
        self.running.next = self.confirmed.q.val();
        self.far_release.reset_n.next = self.history.q.val().get_bit(2);
        // `released` falls out of step with the far clock, so the far logic gets a clean copy.
        self.far_run.d.next = self.far_release.released.val().get_bit(2);
        self.far_reset.next = !self.far_run.q.val();
        self.acknowledge.d.next = self.far_release.released.val().get_bit(5);
    }
}
