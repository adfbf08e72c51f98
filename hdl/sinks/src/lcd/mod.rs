//! The display side for a panel on an 8080 bus, which is sent only what has changed.
//!
//! ```text
//! buffer > frame_reader ----+
//!                           v
//! shadow > shadow_dma > comparer > sender > bus > panel
//!   ^---- shadow_dma <---------------+
//! ```

mod bus;
mod comparer;
mod connector;
mod frame_reader;
mod frame_timer;
mod jobs;
mod line_banks;
mod row_address;
mod runs;
mod sender;
mod shadow_dma;
mod update;
mod update_cost;
mod window;

pub use connector::{md050sd, ssd1289, ssd1963};

use bus::LcdBus;
use comparer::Comparer;
use connector::Connector;
use frame_reader::FrameReader;
use frame_timer::FrameTimer;
use jobs::Jobs;
use lartvio_colorconv::ColourOptions;
use lartvio_control::{DisplayStatus, Faults};
use lartvio_dma_master::ChannelOptions;
use lartvio_primitives::prelude::*;
use lartvio_regmap::LcdChip;
use line_banks::LineBanks;
use sender::Sender;
use shadow_dma::ShadowDma;
use update::Update;

register_fields! { Regs: reads LAST_PIXEL: Bits<10>, LAST_LINE: Bits<9>; shows; }

/// From bursts to an 8080 panel's pins, all on the bus clock. Wiring only.
#[derive(LogicBlock, Default)]
pub struct LcdDisplay {
    regs: Regs,
    clock: Signal<In, Clock>,
    reset: Signal<In, Bit>,
    tick: Signal<In, Bit>,
    status: Signal<Out, DisplayStatus>,
    /// High too while a line of the shadow is still moving, so that its registers stay as they are.
    awake: Signal<Out, Bit>,
    /// Low, since it has no clock of its own.
    clock_stopped: Signal<Out, Bit>,

    last_pixel: Signal<Local, Bits<10>>,
    last_line: Signal<Local, Bits<9>>,
    no_faults: Param<Faults>,
    /// The banks must outlast the run that the sender is finishing.
    unused: Reg<Bit>,
    connector: Slot<Connector>,
    jobs: Jobs,
    frame_timer: FrameTimer,
    update: Update,
    frame_reader: FrameReader,
    lines: LineBanks,
    shadow_dma: ShadowDma,
    comparer: Comparer,
    sender: Sender,
    bus: LcdBus,
}

impl LcdDisplay {
    /// `channel` is the one that reads the job's buffer.
    pub fn new(chip: LcdChip, colours: ColourOptions<'_>, channel: ChannelOptions) -> Self {
        Self {
            connector: Slot::new(Some((colours.sink.logic)())),
            frame_timer: FrameTimer::new(chip.tearing_pin),
            update: Update::new(chip),
            frame_reader: FrameReader::new(colours, channel),
            lines: LineBanks::new(),
            shadow_dma: ShadowDma::new(channel),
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
        self.last_pixel.next = self.regs.LAST_PIXEL.val();
        self.last_line.next = self.regs.LAST_LINE.val();

        self.jobs.reset.next = self.reset.val();
        self.jobs.in_frame.next = self.update.in_frame.val();
        self.jobs.faults.next = self.no_faults.val();
        self.jobs.faults.next.fifo = self.frame_reader.starved.val();
        self.jobs.faults.next.limit =
            self.frame_reader.faults.val().limit | self.shadow_dma.faults.val().limit;
        self.jobs.faults.next.memory =
            self.frame_reader.faults.val().memory | self.shadow_dma.faults.val().memory;
        self.jobs.faults.next.page = self.frame_reader.faults.val().page;
        self.status.next = self.jobs.status.val();
        self.awake.next = self.jobs.awake.val() | !self.shadow_dma.idle.val();
        self.clock_stopped.next = false;

        self.frame_timer.tick.next = self.tick.val();
        self.frame_timer.asleep.next = !self.jobs.awake.val();
        self.frame_timer.began.next = self.status.val().began;

        self.update.last_pixel.next = self.last_pixel.val();
        self.update.last_line.next = self.last_line.val();
        self.update.due.next =
            self.frame_timer.due.val() & self.jobs.awake.val() & !self.bus.hosting.val();
        self.update.may_write.next = self.frame_timer.may_write.val();
        self.update.load.next = self.jobs.load.val();
        self.update.duty.next = self.jobs.duty.val();
        self.update.selected.next = self.bus.selected.val();
        self.update.counted.next = self.frame_reader.counted.val();
        self.update.finished.next = self.lines.at_rest.val() & !self.shadow_dma.has_more.val();
        self.update.quiet.next =
            self.frame_reader.idle.val() & self.shadow_dma.idle.val() & self.sender.idle.val();
        self.update.found.next = self.comparer.found.val();
        self.update.run.next = self.comparer.run.val();
        self.update.line.next = self.lines.for_comparer.val().line;

        self.frame_reader.reset.next = self.reset.val();
        self.frame_reader.command.next.load = self.jobs.load.val();
        self.frame_reader.command.next.blank = self.jobs.blank.val();
        self.frame_reader.command.next.darken = self.jobs.darken.val();
        self.frame_reader.command.next.seek = self.update.seek.val();
        self.frame_reader.command.next.start = self.update.start.val();
        self.frame_reader.command.next.running = self.update.pass.val().running;
        self.frame_reader.rows.next = self.update.rows.val();
        self.frame_reader.scan.next = self.comparer.scan.val();

        self.unused.d.next =
            !self.update.pass.val().running & self.shadow_dma.idle.val() & self.sender.idle.val();
        self.lines.clear.next = self.unused.q.val();
        self.lines.shadow.next = self.shadow_dma.access.val();
        self.lines.loaded.next = self.shadow_dma.loaded.val();
        self.lines.loaded_line.next = self.shadow_dma.line.val();
        self.lines.stored.next = self.shadow_dma.stored.val();
        self.lines.kept.next = self.shadow_dma.kept.val();
        self.lines.comparer.next = self.comparer.access.val();
        self.lines.found.next = self.comparer.found.val() & !self.update.pass.val().dry;
        self.lines.found_run.next = self.comparer.run.val();
        self.lines.compared.next = self.comparer.done.val();
        self.lines.sender_at.next = self.sender.read_at.val();
        self.lines.run_number.next = self.sender.run_number.val();
        self.lines.sent.next = self.sender.done.val();

        self.shadow_dma.reset.next = self.reset.val();
        self.shadow_dma.running.next = self.update.pass.val().running;
        self.shadow_dma.rows.next = self.update.rows.val();
        self.shadow_dma.last_pixel.next = self.last_pixel.val();
        self.shadow_dma.blind.next = self.jobs.duty.val().whole;
        self.shadow_dma.bank.next = self.lines.for_shadow.val();

        self.comparer.clear.next = !self.update.pass.val().running;
        self.comparer.last_pixel.next = self.last_pixel.val();
        self.comparer.boxed.next = self.update.pass.val().boxed;
        self.comparer.columns.next = self.update.columns.val();
        self.comparer.granted.next = self.lines.for_comparer.val().granted;
        self.comparer.line.next = self.lines.for_comparer.val().line;
        self.comparer.pair.next = self.lines.for_comparer.val().pair;
        self.comparer.ready.next = self.frame_reader.ready.val();
        self.comparer.pixel.next = self.frame_reader.pixel.val();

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
