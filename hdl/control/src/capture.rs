//! The life of a capture job, on the bus clock.

use crate::faults::FaultLog;
use crate::results::{Outcome, ResultSlot};
use lartvio_dma_master::{ChannelFaults, DmaCommand};
use lartvio_pipeline::FrameFlags;
use lartvio_primitives::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct CaptureStatus {
    pub pending: Bit,
    pub busy: Bit,
    pub done: Bits<2>,
    pub frames: Bits<12>,
    /// High for one clock each.
    pub began: Bit,
    pub ended: Bit,
}

/// What the video clock says apart from the frame. The counts are toggles.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct SourceStatus {
    pub lines: Bit,
    pub first_fields: Bit,
    pub second_fields: Bit,
    pub overflow: Bit,
    pub signal: Bit,
}

register_fields! {
    Regs: reads CAPTURE_AWAKE, CAPTURE_ENABLE, CAPTURE_QUEUE, CAPTURE_REPEAT;
    shows
        SOURCE_SIGNAL, CAPTURE_PENDING, CAPTURE_BUSY, CAPTURE_DONE, CAPTURE_SEQUENCE,
        FAULTS0, ODDITIES0, FIELD0, SEQUENCE0, TICKS0, FAULTS1, ODDITIES1, FIELD1, SEQUENCE1, TICKS1;
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Job {
    Idle,
    /// The video side is leaving reset, and copying its settings.
    Arming,
    /// Waiting for a frame.
    Armed,
    FirstField,
    SecondField,
    /// Everything is written; waiting for the video side's verdict.
    Judging,
    /// Waiting for bursts in flight.
    Draining,
    Reporting,
}

/// Runs one job at a time, and resets the video pipeline and the FIFO between jobs.
///
/// So a frame owes nothing to the one before: whatever went wrong, the next starts clean. The
/// first fault ends the job, unless the frame is to be kept. A watchdog ends it if the video clock or its codes stop.
#[derive(LogicBlock, Default)]
pub struct CaptureControl {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,

    pub any_field: Signal<In, Bit>,
    /// The pending job goes on after bad codes, lines and field lengths.
    pub keep: Signal<In, Bit>,
    pub ticks: Signal<In, Bits<24>>,
    /// High for one clock as `ticks` steps.
    pub tick: Signal<In, Bit>,
    pub status: Signal<Out, CaptureStatus>,

    pub awake: Signal<Out, Bit>,
    /// To and from the video side's [`ResetBridge`], and what that side says, synchronised.
    pub run: Signal<Out, Bit>,
    pub running: Signal<In, Bit>,
    pub flags: Signal<In, FrameFlags>,

    pub source: Signal<In, SourceStatus>,
    /// To and from the channel.
    pub command: Signal<Out, DmaCommand>,
    pub idle: Signal<In, Bit>,
    pub waiting: Signal<In, Bit>,
    pub two_fields: Signal<In, Bit>,
    pub channel_faults: Signal<In, ChannelFaults>,
    /// A job stays pending until it is over, so one result is enough.
    single_job: Param<Bit>,
    at_power_up: Param<CaptureStatus>,
    state: Reg<Job>,
    now: Reg<CaptureStatus>,
    current: Signal<Local, Outcome>,
    latest: Signal<Local, Outcome>,
    results: [ResultSlot; 2],
    outcomes: [Signal<Local, Outcome>; 2],
    log: FaultLog,
    failed: Reg<Bit>,
    warnings: Reg<Bits<4>>,
    wrong_ends: Reg<Bits<4>>,
    keeping: Reg<Bit>,
    was_finished: Reg<Bit>,
    /// The channel is giving up a first field whose last lines will never come.
    skipping: Reg<Bit>,
    old_source: Reg<SourceStatus>,
    last_field: Reg<Bit>,
    frame_begun: Reg<Bit>,
    frame_over: Reg<Bit>,
    /// Ticks without progress; the top bit is the alarm.
    watchdog: Reg<Bits<8>>,
    progress: Reg<Bit>,
    has_second: Reg<Bit>,
    loading: Reg<Bit>,
    starting: Reg<Bit>,
    second: Reg<Bit>,
    cancelling: Reg<Bit>,
    /// By result: note the frame's identity, and its faults.
    stamping: Reg<Bits<2>>,
    judging: Reg<Bits<2>>,
    slot: Signal<Local, Bits<2>>,
    flags_are_this_jobs: Reg<Bit>,
    pipeline_released: Reg<Bit>,
}

impl CaptureControl {
    pub fn new(single_job: bool) -> Self {
        Self {
            single_job: Param::new(single_job),
            results: [ResultSlot::new(single_job), ResultSlot::new(false)],
            ..Default::default()
        }
    }
}

impl Logic for CaptureControl {
    #[hdl_gen]
    fn update(&mut self) {
        self.status.next = self.now.q.val();
        self.status.next.pending =
            self.now.q.val().pending | (self.single_job.val() & self.now.q.val().busy);

        self.old_source.d.next = self.source.val();
        self.frame_begun.d.next = false;
        if self.source.val().first_fields != self.old_source.q.val().first_fields {
            self.last_field.d.next = false;
            self.frame_begun.d.next = true;
            self.frame_over.d.next = false;
        } else if self.source.val().second_fields != self.old_source.q.val().second_fields {
            self.last_field.d.next = true;
            // A second field without its first is a frame too, and a lost one.
            self.frame_begun.d.next = self.any_field.val() | self.frame_over.q.val();
            self.frame_over.d.next = true;
        }
        if !self.regs.CAPTURE_ENABLE.val() {
            self.frame_over.d.next = false;
        }
        if self.frame_begun.q.val() & self.regs.CAPTURE_ENABLE.val() {
            self.now.d.next.frames = self.now.q.val().frames + 1;
        }

        // Once the video side has finished, only a channel that wants more than it gave is stuck.
        self.progress.d.next = self.source.val().lines != self.old_source.q.val().lines;
        if self.flags_are_this_jobs.q.val() & self.flags.val().finished {
            self.progress.d.next =
                !self.waiting.val() | (self.keeping.q.val() & !self.was_finished.q.val());
        }
        self.was_finished.d.next = self.flags.val().finished;
        if self.progress.q.val() {
            self.watchdog.d.next = 0.into();
        } else if self.tick.val() & !self.watchdog.q.val().get_bit(7) {
            self.watchdog.d.next = self.watchdog.q.val() + 1;
        }
        // After 32 ticks without a line, what the video side last said may be out of date.
        self.regs.SOURCE_SIGNAL.next = self.regs.CAPTURE_AWAKE.val()
            & self.source.val().signal
            & !self.watchdog.q.val().get_bits::<3>(5).any();
        self.awake.next = self.regs.CAPTURE_AWAKE.val();

        self.log.clear.next = self.loading.q.val() | self.reset.val();
        self.log.now.next.code = self.flags_are_this_jobs.q.val() & self.flags.val().bad_code;
        self.log.now.next.line = self.flags_are_this_jobs.q.val() & self.flags.val().bad_line;
        self.log.now.next.field = self.flags_are_this_jobs.q.val() & self.flags.val().bad_field;
        self.log.now.next.order = self.flags_are_this_jobs.q.val() & self.flags.val().bad_order;
        self.log.now.next.signal = self.flags_are_this_jobs.q.val()
            & (self.flags.val().no_signal
                | (self.watchdog.q.val().get_bit(7)
                    & self.flags.val().started
                    & !self.flags.val().finished));
        self.log.now.next.fifo = self.flags_are_this_jobs.q.val() & self.source.val().overflow;
        self.log.now.next.stopped =
            self.flags_are_this_jobs.q.val() & !self.regs.CAPTURE_ENABLE.val();
        self.log.now.next.limit = self.channel_faults.val().limit;
        self.log.now.next.memory = self.channel_faults.val().memory;
        self.log.now.next.page = self.channel_faults.val().page;
        self.log.now.next.settings = self.flags_are_this_jobs.q.val()
            & self.watchdog.q.val().get_bit(7)
            & self.flags.val().finished;
        self.failed.d.next = self.log.all.val().any();
        if self.keeping.q.val() {
            // A kept frame's last field may be short. It is over when no word has come for a tick.
            self.failed.d.next = (self.log.all.val() >> 3).any()
                | (self.log.all.val().any()
                    & self.was_finished.q.val()
                    & !self.progress.q.val()
                    & self.watchdog.q.val().get_bit(1));
        }
        if self.loading.q.val() {
            self.keeping.d.next = self.keep.val();
        }
        if self.flags_are_this_jobs.q.val() {
            self.warnings.d.next = bits_as::<4>(self.flags.val().not_interlaced)
                | (bits_as::<4>(self.flags.val().field_length) << 1)
                | (bits_as::<4>(self.flags.val().line_timing) << 2)
                | (bits_as::<4>(self.flags.val().dropout) << 3);
            self.wrong_ends.d.next = self.flags.val().wrong_ends;
        }

        self.has_second.d.next = self.two_fields.val();
        self.slot.next = bits::<2>(1) << bits_as::<1>(self.now.q.val().done);
        if self.single_job.val() {
            self.slot.next = 1.into();
        }
        self.skipping.d.next = false;
        self.loading.d.next = false;
        self.starting.d.next = false;
        self.stamping.d.next = 0.into();
        self.judging.d.next = 0.into();
        self.now.d.next.began = false;
        self.now.d.next.ended = false;
        if (self.regs.CAPTURE_QUEUE.val()
            | (self.regs.CAPTURE_REPEAT.val() & self.now.q.val().busy))
            & !self.status.val().pending
        {
            self.now.d.next.pending = true;
        }
        match self.state.q.val() {
            Job::Idle => {
                self.flags_are_this_jobs.d.next = false;
                self.pipeline_released.d.next = false;
                self.cancelling.d.next = false;
                self.second.d.next = false;
                self.now.d.next.busy = false;
                if self.now.q.val().pending & self.idle.val() & !self.running.val() {
                    self.state.d.next = Job::Arming;
                }
            }
            Job::Arming => {
                self.pipeline_released.d.next = true;
                self.loading.d.next = true;
                if !self.now.q.val().pending {
                    self.state.d.next = Job::Idle;
                } else if self.running.val() {
                    self.loading.d.next = false;
                    self.now.d.next.pending = false;
                    self.now.d.next.busy = true;
                    self.flags_are_this_jobs.d.next = true;
                    self.state.d.next = Job::Armed;
                }
            }
            Job::Armed => {
                self.stamping.d.next = self.slot.val();
                if self.failed.q.val() {
                    self.state.d.next = Job::Draining;
                } else if self.flags.val().started {
                    self.now.d.next.began = true;
                    self.starting.d.next = true;
                    self.state.d.next = Job::FirstField;
                }
            }
            Job::FirstField => {
                if self.failed.q.val() {
                    self.state.d.next = Job::Draining;
                } else if self.idle.val() & !self.starting.q.val() {
                    self.second.d.next = true;
                    self.starting.d.next = self.has_second.q.val();
                    self.state.d.next = Job::SecondField;
                } else if self.flags.val().first_cut_short {
                    // If words are left, the second field's would follow them out of place.
                    self.skipping.d.next = true;
                    if !self.skipping.q.val() & !self.waiting.val() {
                        self.state.d.next = Job::Draining;
                    }
                }
            }
            Job::SecondField => {
                if self.failed.q.val() | (self.idle.val() & !self.starting.q.val()) {
                    self.state.d.next = Job::Judging;
                }
            }
            Job::Judging => {
                if self.failed.q.val() | self.flags.val().finished {
                    self.state.d.next = Job::Draining;
                }
            }
            Job::Draining => {
                self.cancelling.d.next = true;
                self.flags_are_this_jobs.d.next = false;
                self.judging.d.next = self.slot.val();
                if self.idle.val() & self.cancelling.q.val() {
                    self.state.d.next = Job::Reporting;
                }
            }
            Job::Reporting => {
                self.pipeline_released.d.next = false;
                self.now.d.next.done = self.now.q.val().done + 1;
                self.now.d.next.ended = true;
                self.state.d.next = Job::Idle;
            }
        }
        if !self.regs.CAPTURE_ENABLE.val() {
            self.now.d.next.pending = false;
        }
        if self.reset.val() {
            self.state.d.next = Job::Idle;
            self.now.d.next = self.at_power_up.val();
            self.wrong_ends.d.next = 0.into();
        }

        self.current.next.field = self.last_field.q.val();
        self.current.next.number = self.now.q.val().frames;
        self.current.next.ticks = self.ticks.val();
        self.current.next.faults =
            bits_as::<15>(self.log.all.val()) | (bits_as::<15>(self.wrong_ends.q.val()) << 11);
        self.current.next.warnings = self.warnings.q.val();

        self.latest.next = self.results[0].kept.val();
        self.latest.next.warnings = self.warnings.q.val();
        self.latest.next.faults = self.current.val().faults;
        for n in 0..2 {
            self.results[n].reset.next = self.reset.val();
            self.results[n].stamp.next = self.stamping.q.val().get_bit(n);
            self.results[n].judge.next = self.judging.q.val().get_bit(n);
            self.results[n].current.next = self.current.val();
            self.outcomes[n].next = self.results[n].kept.val();
            if self.single_job.val() {
                self.outcomes[n].next = self.latest.val();
            }
        }
        self.regs.CAPTURE_PENDING.next = self.status.val().pending;
        self.regs.CAPTURE_BUSY.next = self.status.val().busy;
        self.regs.CAPTURE_DONE.next = self.status.val().done;
        self.regs.CAPTURE_SEQUENCE.next = self.status.val().frames;
        self.regs.FAULTS0.next = self.outcomes[0].val().faults;
        self.regs.ODDITIES0.next = self.outcomes[0].val().warnings;
        self.regs.FIELD0.next = self.outcomes[0].val().field;
        self.regs.SEQUENCE0.next = self.outcomes[0].val().number;
        self.regs.TICKS0.next = self.outcomes[0].val().ticks;
        self.regs.FAULTS1.next = self.outcomes[1].val().faults;
        self.regs.ODDITIES1.next = self.outcomes[1].val().warnings;
        self.regs.FIELD1.next = self.outcomes[1].val().field;
        self.regs.SEQUENCE1.next = self.outcomes[1].val().number;
        self.regs.TICKS1.next = self.outcomes[1].val().ticks;

        self.run.next = self.pipeline_released.q.val();
        self.command.next.load = self.loading.q.val();
        self.command.next.start = self.starting.q.val();
        self.command.next.field = self.second.q.val();
        self.command.next.write = true;
        self.command.next.cancel = self.cancelling.q.val() | self.skipping.q.val();
    }
}
