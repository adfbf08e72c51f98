//! A FIFO with its reset bridge, wired as the capture and display sides wire theirs.

use lartvio_primitives::prelude::*;

#[derive(LogicBlock, Default)]
pub struct FifoBench {
    pub w_clock: Signal<In, Clock>,
    pub r_clock: Signal<In, Clock>,
    /// On the clock of the side that is master of the reset.
    pub run: Signal<In, Bit>,
    pub w_reset: Signal<Out, Bit>,
    pub w_push: Signal<In, Bit>,
    pub w_data: Signal<In, Bits<32>>,
    pub w_full: Signal<Out, Bit>,
    pub r_reset: Signal<Out, Bit>,
    pub r_pop: Signal<In, Bit>,
    pub r_data: Signal<Out, Bits<32>>,
    pub r_empty: Signal<Out, Bit>,
    writer_is_master: Param<Bit>,
    bridge: ResetBridge,
    fifo: Fifo,
}

impl FifoBench {
    pub fn new(fifo: Fifo, writer_is_master: bool) -> Self {
        Self {
            writer_is_master: Param::new(writer_is_master),
            fifo,
            ..Default::default()
        }
    }
}

impl Logic for FifoBench {
    #[hdl_gen]
    fn update(&mut self) {
        self.bridge.run.next = self.run.val();
        if self.writer_is_master.val() {
            self.bridge.clock.next = self.w_clock.val();
            self.bridge.far_clock.next = self.r_clock.val();
            self.w_reset.next = !self.bridge.running.val();
            self.r_reset.next = self.bridge.far_reset.val();
        } else {
            self.bridge.clock.next = self.r_clock.val();
            self.bridge.far_clock.next = self.w_clock.val();
            self.r_reset.next = !self.bridge.running.val();
            self.w_reset.next = self.bridge.far_reset.val();
        }
        self.fifo.w_clock.next = self.w_clock.val();
        self.fifo.w_reset.next = self.w_reset.val();
        self.fifo.w_push.next = self.w_push.val();
        self.fifo.w_data.next = self.w_data.val();
        self.w_full.next = self.fifo.w_full.val();
        self.fifo.r_clock.next = self.r_clock.val();
        self.fifo.r_reset.next = self.r_reset.val();
        self.fifo.r_pop.next = self.r_pop.val();
        self.r_data.next = self.fifo.r_data.val();
        self.r_empty.next = self.fifo.r_empty.val();
    }
}
