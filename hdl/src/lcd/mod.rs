//! The display side for a panel on an 8080 bus, which is sent only what has changed.
//!
//! ```text
//! buffer > feed ---------+
//!                        v
//! shadow > keeper > comparer > sender > bus > panel
//!   ^---- keeper <---------------+
//! ```

mod bus;
mod comparer;
mod feed;
mod jobs;
mod keeper;
mod lines;
mod pace;
mod runs;
mod seeker;
mod sender;
mod survey;
mod update;
mod window;

pub use bus::Wires;

use crate::display::DisplayStatus;
use crate::faults::Faults;
use crate::{Design, SinkPart};
use bus::LcdBus;
use comparer::Comparer;
use feed::Feed;
use jobs::Jobs;
use keeper::Keeper;
use lartvio_dma_master::{Burst, Reply};
use lartvio_primitives::documented::*;
use lartvio_regmap::LcdChip;
use lines::Lines;
use pace::Pace;
use sender::Sender;
use update::Update;

/// Lines of the screen, ends included.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Rows {
    pub first: Bits<9>,
    pub last: Bits<9>,
}

/// What the block with the pins has.
#[derive(LogicBlock, Default)]
struct AnyConnector {
    wires: Signal<In, Wires>,
}

impl Logic for AnyConnector {
    fn update(&mut self) {}
}

register_fields! { Fields: reads LAST_PIXEL, LAST_LINE; shows; }

/// From bursts to an 8080 panel's pins, all on the bus clock. Wiring only.
#[derive(LogicBlock, Default)]
pub struct LcdDisplay {
    fields: Fields,
    clock: Signal<In, Clock>,
    reset: Signal<In, Bit>,
    tick: Signal<In, Bit>,
    status: Signal<Out, DisplayStatus>,
    /// For the job's buffer.
    burst: Signal<Out, Burst>,
    reply: Signal<In, Reply>,
    read_data: Signal<In, Bits<32>>,
    /// For the shadow, which shares capture's side of the port.
    shadow_burst: Signal<Out, Burst>,
    shadow_reply: Signal<In, Reply>,
    shadow_data: Signal<Out, Bits<32>>,
    shadow_take: Signal<In, Bit>,

    last_pixel: Signal<Local, Bits<10>>,
    last_line: Signal<Local, Bits<9>>,
    no_faults: Param<Faults>,
    /// The banks must outlast the run that the sender is finishing.
    unused: Reg<Bit>,
    connector: Slot<AnyConnector>,
    jobs: Jobs,
    pace: Pace,
    update: Update,
    feed: Feed,
    lines: Lines,
    keeper: Keeper,
    comparer: Comparer,
    sender: Sender,
    bus: LcdBus,
}

impl LcdDisplay {
    pub fn new(design: &Design, sink: SinkPart, chip: LcdChip) -> Self {
        Self {
            connector: Slot::new(Some((sink.logic)())),
            pace: Pace::new(chip.tearing_pin),
            update: Update::new(chip),
            feed: Feed::new(design, sink),
            lines: Lines::new(),
            keeper: Keeper::new(design.memory),
            comparer: Comparer::new(chip.window.len()),
            sender: Sender::new(chip),
            ..Default::default()
        }
    }
}

impl Logic for LcdDisplay {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module lcd_display");
        dff_setup!(self, clock, unused);
        clock!(self, clock, jobs, pace, update, feed, lines, keeper, comparer, sender, bus);
        self.last_pixel.next = bits_as::<10>(self.fields.LAST_PIXEL.val());
        self.last_line.next = bits_as::<9>(self.fields.LAST_LINE.val());

        self.jobs.reset.next = self.reset.val();
        self.jobs.in_frame.next = self.update.in_frame.val();
        self.jobs.faults.next = self.no_faults.val();
        self.jobs.faults.next.fifo = self.feed.starved.val();
        self.jobs.faults.next.limit = self.feed.faults.val().limit | self.keeper.beyond.val();
        self.jobs.faults.next.memory =
            self.feed.faults.val().memory | self.shadow_reply.val().error;
        self.jobs.faults.next.page = self.feed.faults.val().page;
        self.status.next = self.jobs.status.val();

        self.pace.tick.next = self.tick.val();
        self.pace.asleep.next = !self.jobs.awake.val();
        self.pace.began.next = self.status.val().began;

        self.update.last_pixel.next = self.last_pixel.val();
        self.update.last_line.next = self.last_line.val();
        self.update.due.next =
            self.pace.due.val() & self.jobs.awake.val() & !self.bus.hosting.val();
        self.update.may_write.next = self.pace.may_write.val();
        self.update.load.next = self.jobs.load.val();
        self.update.duty.next = self.jobs.duty.val();
        self.update.selected.next = self.bus.selected.val();
        self.update.counted.next = self.feed.counted.val();
        self.update.finished.next = self.lines.at_rest.val() & !self.keeper.has_more.val();
        self.update.quiet.next =
            self.feed.idle.val() & self.keeper.idle.val() & self.sender.idle.val();
        self.update.found.next = self.comparer.found.val();
        self.update.run.next = self.comparer.run.val();
        self.update.line.next = self.lines.for_comparer.val().line;

        self.feed.reset.next = self.reset.val();
        self.feed.command.next.load = self.jobs.load.val();
        self.feed.command.next.blank = self.jobs.blank.val();
        self.feed.command.next.darken = self.jobs.darken.val();
        self.feed.command.next.seek = self.update.seek.val();
        self.feed.command.next.start = self.update.start.val();
        self.feed.command.next.running = self.update.pass.val().running;
        self.feed.rows.next = self.update.rows.val();
        self.feed.scan.next = self.comparer.scan.val();
        self.feed.reply.next = self.reply.val();
        self.feed.read_data.next = self.read_data.val();
        self.burst.next = self.feed.burst.val();

        self.unused.d.next =
            !self.update.pass.val().running & self.keeper.idle.val() & self.sender.idle.val();
        self.lines.clear.next = self.unused.q.val();
        self.lines.keeper.next = self.keeper.access.val();
        self.lines.loaded.next = self.keeper.loaded.val();
        self.lines.loaded_line.next = self.keeper.line.val();
        self.lines.stored.next = self.keeper.stored.val();
        self.lines.kept.next = self.keeper.kept.val();
        self.lines.comparer.next = self.comparer.access.val();
        self.lines.found.next = self.comparer.found.val() & !self.update.pass.val().dry;
        self.lines.found_run.next = self.comparer.run.val();
        self.lines.compared.next = self.comparer.done.val();
        self.lines.sender_at.next = self.sender.read_at.val();
        self.lines.run_number.next = self.sender.run_number.val();
        self.lines.sent.next = self.sender.done.val();

        self.keeper.reset.next = self.reset.val();
        self.keeper.running.next = self.update.pass.val().running;
        self.keeper.rows.next = self.update.rows.val();
        self.keeper.last_pixel.next = self.last_pixel.val();
        self.keeper.blind.next = self.jobs.duty.val().whole;
        self.keeper.bank.next = self.lines.for_keeper.val();
        self.keeper.reply.next = self.shadow_reply.val();
        self.keeper.take.next = self.shadow_take.val();
        self.keeper.read_data.next = self.read_data.val();
        self.shadow_burst.next = self.keeper.burst.val();
        self.shadow_data.next = self.lines.for_keeper.val().pair;

        self.comparer.clear.next = !self.update.pass.val().running;
        self.comparer.last_pixel.next = self.last_pixel.val();
        self.comparer.boxed.next = self.update.pass.val().boxed;
        self.comparer.columns.next = self.update.columns.val();
        self.comparer.granted.next = self.lines.for_comparer.val().granted;
        self.comparer.line.next = self.lines.for_comparer.val().line;
        self.comparer.pair.next = self.lines.for_comparer.val().pair;
        self.comparer.ready.next = self.feed.ready.val();
        self.comparer.pixel.next = self.feed.pixel.val();

        self.sender.running.next = self.update.pass.val().running;
        self.sender.boxed.next = self.update.pass.val().boxed;
        self.sender.bottom.next = self.update.rows.val().last;
        self.sender.last_line.next = self.last_line.val();
        self.sender.bank.next = self.lines.for_sender.val();
        self.sender.run.next = self.lines.run.val();
        self.sender.taken.next = self.bus.taken.val();

        self.bus.select.next = self.update.select.val();
        self.bus.word.next = self.sender.word.val();
        self.connector.wires.next = self.bus.wires.val();
    }
}
