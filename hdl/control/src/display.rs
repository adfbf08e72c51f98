//! The life of a displayed field, on the bus clock.

use crate::faults::{FaultLog, Faults};
use lartvio_dma_master::{ChannelFaults, DmaCommand};
use lartvio_primitives::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct DisplayStatus {
    pub pending: Bit,
    pub busy: Bit,
    pub taken: Bit,
    pub frames: Bits<8>,
    pub damaged: Bits<8>,
    pub faults: Bits<11>,
    /// High for one clock each.
    pub began: Bit,
    pub ended: Bit,
}

/// What the video clock says.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct RasterStatus {
    pub fetching: Bit,
    /// Steady long before and after `fetching`.
    pub field: Bit,
    /// Border colour has stood in for some of this field's picture.
    pub missed: Bit,
    /// The sink may be somewhere else in its raster.
    pub sync_lost: Bit,
}

register_fields! {
    Regs: reads DISPLAY_AWAKE, DISPLAY_ENABLE, DISPLAY_QUEUE, DISPLAY_WITHDRAW;
    shows DISPLAY_PENDING, DISPLAY_TAKEN, DISPLAY_BUSY, DISPLAY_FRAMES, DISPLAY_DAMAGED, DISPLAY_FAULTS;
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Showing {
    Idle,
    /// The video side is leaving reset, and copying its settings if the job is new.
    Arming,
    Reading,
    /// Waiting for bursts in flight.
    Draining,
}

/// Reads the job's picture again for each field, from an empty FIFO, so that a field which ran
/// dry cannot shift the next. A new job is taken as a first field's fetching begins.
#[derive(LogicBlock, Default)]
pub struct DisplayControl {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,

    pub awake: Signal<Out, Bit>,
    pub status: Signal<Out, DisplayStatus>,
    /// To and from the video side's [`ResetBridge`], and what that side says, synchronised.
    pub run: Signal<Out, Bit>,
    pub running: Signal<In, Bit>,
    pub raster: Signal<In, RasterStatus>,
    /// To and from the channel. `load` also tells the video side that the job is new.
    pub command: Signal<Out, DmaCommand>,
    pub idle: Signal<In, Bit>,
    pub channel_faults: Signal<In, ChannelFaults>,
    /// A frame ends with its first field.
    progressive: Param<Bit>,
    no_faults: Param<Faults>,
    at_power_up: Param<DisplayStatus>,
    state: Reg<Showing>,
    now: Reg<DisplayStatus>,
    log: FaultLog,
    was_fetching: Reg<Bit>,
    /// A job was queued before this field began, so taking it cannot tear.
    fresh: Reg<Bit>,
    has_job: Reg<Bit>,
    loading: Reg<Bit>,
    starting: Reg<Bit>,
    second: Reg<Bit>,
    cancelling: Reg<Bit>,
    pipeline_released: Reg<Bit>,
    failed: Reg<Bit>,
    counting: Reg<Bit>,
}

impl DisplayControl {
    pub fn new(progressive: bool) -> Self {
        Self {
            progressive: Param::new(progressive),
            ..Default::default()
        }
    }
}

impl Logic for DisplayControl {
    #[hdl_gen]
    fn update(&mut self) {
        self.was_fetching.d.next = self.raster.val().fetching;
        self.now.d.next.began =
            self.raster.val().fetching & !self.was_fetching.q.val() & !self.raster.val().field;
        self.now.d.next.ended = !self.raster.val().fetching
            & self.was_fetching.q.val()
            & (self.raster.val().field | self.progressive.val());
        if !self.raster.val().fetching {
            self.fresh.d.next = self.now.q.val().pending & !self.raster.val().field;
        }
        if self.now.q.val().began {
            self.now.d.next.frames = self.now.q.val().frames + 1;
        }

        self.log.clear.next = self.now.q.val().ended | !self.regs.DISPLAY_ENABLE.val();
        self.log.now.next = self.no_faults.val();
        self.log.now.next.fifo =
            self.has_job.q.val() & self.raster.val().fetching & self.raster.val().missed;
        self.log.now.next.signal =
            self.has_job.q.val() & self.raster.val().fetching & self.raster.val().sync_lost;
        self.log.now.next.limit = self.channel_faults.val().limit;
        self.log.now.next.memory = self.channel_faults.val().memory;
        self.log.now.next.page = self.channel_faults.val().page;
        self.failed.d.next = self.log.all.val().any();
        self.counting.d.next = !self.raster.val().fetching
            & self.was_fetching.q.val()
            & (self.raster.val().field | self.progressive.val())
            & self.failed.q.val();
        if self.counting.q.val() {
            self.now.d.next.damaged = self.now.q.val().damaged + 1;
            self.now.d.next.faults = self.log.all.val();
        }

        self.starting.d.next = false;
        if self.regs.DISPLAY_QUEUE.val() {
            self.now.d.next.pending = true;
        }
        match self.state.q.val() {
            Showing::Idle => {
                self.pipeline_released.d.next = false;
                self.cancelling.d.next = false;
                self.loading.d.next = false;
                self.now.d.next.busy = self.has_job.q.val();
                self.second.d.next = self.raster.val().field;
                if self.was_fetching.q.val()
                    & (self.has_job.q.val() | self.fresh.q.val())
                    & !self.running.val()
                {
                    self.loading.d.next = self.fresh.q.val();
                    self.now.d.next.busy = true;
                    self.state.d.next = Showing::Arming;
                }
            }
            Showing::Arming => {
                self.pipeline_released.d.next = true;
                if !self.regs.DISPLAY_ENABLE.val() {
                    self.state.d.next = Showing::Idle;
                } else if self.running.val() {
                    if self.loading.q.val() {
                        self.now.d.next.pending = false;
                        self.now.d.next.taken = !self.now.q.val().taken;
                    }
                    self.fresh.d.next = false;
                    self.loading.d.next = false;
                    self.has_job.d.next = true;
                    self.starting.d.next = true;
                    self.state.d.next = Showing::Reading;
                }
            }
            Showing::Reading => {
                if !self.was_fetching.q.val() | !self.has_job.q.val() {
                    self.state.d.next = Showing::Draining;
                }
            }
            Showing::Draining => {
                // The video side goes into reset at once: what is still on its way is too late.
                self.pipeline_released.d.next = false;
                self.cancelling.d.next = true;
                if self.idle.val() & self.cancelling.q.val() {
                    self.state.d.next = Showing::Idle;
                }
            }
        }
        if self.regs.DISPLAY_WITHDRAW.val()
            & !(self.fresh.q.val() & (self.raster.val().fetching | self.was_fetching.q.val()))
        {
            self.now.d.next.pending = false;
            self.fresh.d.next = false;
        }
        if !self.regs.DISPLAY_ENABLE.val() {
            self.now.d.next.pending = false;
            self.fresh.d.next = false;
            self.has_job.d.next = false;
        }
        if self.reset.val() {
            self.state.d.next = Showing::Idle;
            self.now.d.next = self.at_power_up.val();
        }

        self.status.next = self.now.q.val();
        self.regs.DISPLAY_PENDING.next = self.now.q.val().pending;
        self.regs.DISPLAY_TAKEN.next = self.now.q.val().taken;
        self.regs.DISPLAY_BUSY.next = self.now.q.val().busy;
        self.regs.DISPLAY_FRAMES.next = self.now.q.val().frames;
        self.regs.DISPLAY_DAMAGED.next = self.now.q.val().damaged;
        self.regs.DISPLAY_FAULTS.next = self.now.q.val().faults;
        self.awake.next = self.regs.DISPLAY_AWAKE.val();
        self.run.next = self.pipeline_released.q.val();
        self.command.next.load = self.loading.q.val();
        self.command.next.start = self.starting.q.val();
        self.command.next.field = self.second.q.val();
        self.command.next.write = false;
        self.command.next.cancel = self.cancelling.q.val();
    }
}
