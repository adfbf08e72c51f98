//! Keeps a sink that can wait from waiting for ever.

use lartvio_primitives::prelude::*;

/// What the bus clock says. Never both at once.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct FetchStatus {
    /// The FIFO will get no more words for this field.
    exhausted: Bit,
    /// The last field has been cleared away.
    between_fields: Bit,
}

/// Says when a field may begin, and when no more words will come for it: it has no job, or its channel is done or has failed.
#[derive(LogicBlock, Default)]
pub struct SinkFlow {
    pub bus_clock: Signal<In, Clock>,
    /// On the bus clock: the sink's `fetching`, and that there is a job for the field, from two
    /// clocks after that.
    pub fetching: Signal<In, Bit>,
    pub has_job: Signal<In, Bit>,
    /// The channel's `start` and `idle`.
    pub start: Signal<In, Bit>,
    pub idle: Signal<In, Bit>,
    /// The FIFO is out of reset, or about to be.
    pub fifo_released: Signal<In, Bit>,

    /// The rest are on the sink's clock.
    pub clock: Signal<In, Clock>,
    pub may_begin: Signal<Out, Bit>,
    pub exhausted: Signal<Out, Bit>,

    /// `fetching`, one to four clocks ago.
    history: Reg<Bits<4>>,
    started: Reg<Bit>,
    status: Reg<FetchStatus>,
    crossed: Synchronizer<FetchStatus>,
    /// `exhausted` is held back until the FIFO's count has crossed too.
    was_exhausted: Reg<Bits<4>>,
    is_exhausted: Reg<Bit>,
    is_between: Reg<Bit>,
}

impl Logic for SinkFlow {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module sink_flow");
        dff_setup!(self, bus_clock, history, started, status);
        dff_setup!(self, clock, was_exhausted, is_exhausted, is_between);
        clock!(self, clock, crossed);
        self.history.d.next = (self.history.q.val() << 1) | bits_as::<4>(self.fetching.val());
        self.started.d.next = self.fetching.val() & (self.started.q.val() | self.start.val());
        self.status.d.next.exhausted = self.history.q.val().all()
            & (!self.has_job.val() | (self.started.q.val() & self.idle.val()));
        self.status.d.next.between_fields =
            !self.history.q.val().any() & !self.fifo_released.val() & self.idle.val();

        self.crossed.d.next = self.status.q.val();
        self.was_exhausted.d.next =
            (self.was_exhausted.q.val() << 1) | bits_as::<4>(self.crossed.q.val().exhausted);
        self.is_exhausted.d.next =
            self.crossed.q.val().exhausted & self.was_exhausted.q.val().all();
        self.is_between.d.next = self.crossed.q.val().between_fields;
        self.exhausted.next = self.is_exhausted.q.val();
        self.may_begin.next = self.is_between.q.val();
    }
}
