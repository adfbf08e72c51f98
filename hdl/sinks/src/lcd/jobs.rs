//! The frames of an 8080 panel: which job each shows, and what went wrong with it.

use lartvio_control::{DisplayStatus, FaultLog, Faults};
use lartvio_primitives::prelude::*;

register_fields! {
    Regs: reads DISPLAY_AWAKE, DISPLAY_ENABLE, DISPLAY_QUEUE, DISPLAY_WITHDRAW, LCD_REFRESH;
    shows DISPLAY_PENDING, DISPLAY_TAKEN, DISPLAY_BUSY, DISPLAY_FRAMES, DISPLAY_DAMAGED, DISPLAY_FAULTS,
        LCD_STALE, LCD_UPDATING;
}

/// What a frame has to do. It is settled two clocks after the frame begins.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Duty {
    /// Send every pixel.
    pub whole: Bit,
    pub has_job: Bit,
    /// Its job, or its lack of one, is not the last frame's.
    pub is_new: Bit,
    /// End as soon as can be.
    pub stop: Bit,
}

/// A pending job is taken as a frame begins. A fault, sleep, or the loss of its job stops a frame,
/// and the panel may then differ from the shadow: so the next is sent whole.
#[derive(LogicBlock, Default)]
pub struct Jobs {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub in_frame: Signal<In, Bit>,
    pub faults: Signal<In, Faults>,
    pub status: Signal<Out, DisplayStatus>,
    pub awake: Signal<Out, Bit>,
    pub duty: Signal<Out, Duty>,
    /// As a [`ReaderCommand`](super::frame_reader::ReaderCommand)'s.
    pub load: Signal<Out, Bit>,
    pub blank: Signal<Out, Bit>,
    pub darken: Signal<Out, Bit>,
    at_power_up: Param<DisplayStatus>,
    now: Reg<DisplayStatus>,
    log: FaultLog,
    failed: Reg<Bit>,
    enabled: Signal<Local, Bit>,
    begins: Signal<Local, Bit>,
    ends: Signal<Local, Bit>,
    was_in_frame: Reg<Bit>,
    loading: Reg<Bit>,
    has_job: Reg<Bit>,
    stale: Reg<Bit>,
    due: Reg<Duty>,
}

impl Logic for Jobs {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module lcd_jobs");
        self.awake.next = self.regs.DISPLAY_AWAKE.val();
        self.enabled.next = self.regs.DISPLAY_ENABLE.val();
        self.was_in_frame.d.next = self.in_frame.val();
        self.begins.next = self.in_frame.val() & !self.was_in_frame.q.val();
        self.now.d.next.began = self.begins.val();
        self.ends.next = !self.in_frame.val() & self.was_in_frame.q.val() & self.awake.val();
        self.now.d.next.ended = self.ends.val();

        self.log.clear.next = !self.was_in_frame.q.val();
        self.log.now.next = self.faults.val();
        self.failed.d.next = self.log.all.val().any();
        if self.ends.val() & self.failed.q.val() {
            self.now.d.next.damaged = self.now.q.val().damaged + 1;
            self.now.d.next.faults = self.log.all.val();
        }
        if self.was_in_frame.q.val()
            & !self.now.q.val().began
            & (self.failed.q.val()
                | !self.awake.val()
                | (self.due.q.val().has_job & !self.has_job.q.val()))
        {
            self.due.d.next.stop = true;
            self.stale.d.next = true;
        }

        self.loading.d.next =
            self.begins.val() & self.now.q.val().pending & !self.regs.DISPLAY_WITHDRAW.val();
        if self.regs.DISPLAY_QUEUE.val() {
            self.now.d.next.pending = true;
        }
        if self.begins.val() {
            self.due.d.next.stop = false;
            self.due.d.next.whole = self.stale.q.val();
            self.stale.d.next = false;
        }
        if self.now.q.val().began {
            self.now.d.next.frames = self.now.q.val().frames + 1;
            self.due.d.next.has_job = self.has_job.q.val() | self.loading.q.val();
            self.due.d.next.is_new =
                self.loading.q.val() | (self.due.q.val().has_job & !self.has_job.q.val());
        }
        if self.loading.q.val() {
            self.now.d.next.taken = !self.now.q.val().taken;
            self.has_job.d.next = true;
        }
        if self.loading.q.val() | self.regs.DISPLAY_WITHDRAW.val() | !self.enabled.val() {
            self.now.d.next.pending = false;
        }
        if !self.enabled.val() {
            self.has_job.d.next = false;
        }
        if self.regs.LCD_REFRESH.val() | !self.awake.val() {
            self.stale.d.next = true;
        }
        self.now.d.next.busy = self.has_job.q.val()
            | (self.in_frame.val() & (self.due.q.val().has_job | !self.awake.val()));
        if self.reset.val() {
            self.now.d.next = self.at_power_up.val();
        }

        self.status.next = self.now.q.val();
        self.duty.next = self.due.q.val();
        self.load.next = self.loading.q.val();
        self.blank.next = self.now.q.val().began & !self.has_job.q.val() & !self.loading.q.val();
        self.darken.next = !self.awake.val() & !self.has_job.q.val();
        self.regs.DISPLAY_PENDING.next = self.now.q.val().pending;
        self.regs.DISPLAY_TAKEN.next = self.now.q.val().taken;
        self.regs.DISPLAY_BUSY.next = self.now.q.val().busy;
        self.regs.DISPLAY_FRAMES.next = self.now.q.val().frames;
        self.regs.DISPLAY_DAMAGED.next = self.now.q.val().damaged;
        self.regs.DISPLAY_FAULTS.next = self.now.q.val().faults;
        self.regs.LCD_UPDATING.next = self.in_frame.val();
        self.regs.LCD_STALE.next =
            self.stale.q.val() | (self.was_in_frame.q.val() & self.due.q.val().whole);
    }
}
