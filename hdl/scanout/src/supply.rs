//! Tells a sink that can wait when to go on.

use lartvio_primitives::documented::*;

/// What the bus clock says. Never both at once.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct News {
    /// The FIFO will get no more words for this field.
    exhausted: Bit,
    /// The last field has been cleared away.
    between_fields: Bit,
}

/// Makes a [`SinkSlot`](crate::SinkSlot)'s `may_begin` and `ready`.
///
/// It is ready while the FIFO holds 16 words, which covers every pixel that may still be asked for
/// or is on its way. It is ready too when no more words will come, so a sink never waits for a
/// field that has no job, or whose job has failed.
#[derive(LogicBlock, Default)]
#[non_exhaustive]
pub struct Supply {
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
    pub clock: Signal<In, Clock>,
    /// On the sink's clock: the FIFO's read side.
    pub fifo_reset: Signal<In, Bit>,
    pub pushed: Signal<In, Pointer>,
    pub pop: Signal<In, Bit>,
    pub may_begin: Signal<Out, Bit>,
    pub ready: Signal<Out, Bit>,
    wrap: Param<Pointer>,
    /// `fetching`, one to four clocks ago.
    history: Reg<Bits<4>>,
    started: Reg<Bit>,
    news: Reg<News>,
    crossed: Synchronizer<News>,
    /// `exhausted` is held back until the FIFO's count has crossed too.
    was_exhausted: Reg<Bits<3>>,
    popped: Reg<Pointer>,
    level: Reg<Pointer>,
    is_ready: Reg<Bit>,
    is_between: Reg<Bit>,
}

impl Supply {
    /// For a FIFO of this many words.
    pub fn new(fifo_depth: u32) -> Self {
        Self {
            wrap: param(2 * fifo_depth - 1),
            ..Default::default()
        }
    }
}

impl Logic for Supply {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, bus_clock, history, started, news);
        dff_setup!(
            self,
            clock,
            was_exhausted,
            popped,
            level,
            is_ready,
            is_between
        );
        clock!(self, clock, crossed);
        self.history.d.next = (self.history.q.val() << 1) | bits_as::<4>(self.fetching.val());
        self.started.d.next = self.fetching.val() & (self.started.q.val() | self.start.val());
        self.news.d.next.exhausted = self.history.q.val().all()
            & (!self.has_job.val() | (self.started.q.val() & self.idle.val()));
        self.news.d.next.between_fields =
            !self.history.q.val().any() & !self.fifo_released.val() & self.idle.val();
        self.crossed.d.next = self.news.q.val();

        if self.pop.val() {
            self.popped.d.next = self.popped.q.val() + 1;
        }
        self.level.d.next = (self.pushed.val() - self.popped.q.val()) & self.wrap.val();
        if self.fifo_reset.val() {
            self.popped.d.next = 0.into();
            self.level.d.next = 0.into();
        }
        self.was_exhausted.d.next =
            (self.was_exhausted.q.val() << 1) | bits_as::<3>(self.crossed.q.val().exhausted);
        self.is_ready.d.next = (!self.fifo_reset.val() & (self.level.q.val() >> 4).any())
            | (self.crossed.q.val().exhausted & self.was_exhausted.q.val().all());
        self.is_between.d.next = self.crossed.q.val().between_fields;
        self.ready.next = self.is_ready.q.val();
        self.may_begin.next = self.is_between.q.val();
    }
}
