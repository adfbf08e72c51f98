//! The board: the FPGA, its chips, and time.

mod computer;
mod control_pins;
mod controls;
mod event;
mod events;
mod fitting;
mod lock_watch;

use crate::axi::AxiMemory;
use crate::bus::HostBus;
use crate::clocks::{Clocks, BUS, SINK, SOURCE};
use crate::i2c::Slave;
use crate::shared::Shared;
use crate::verilator::{Model, Pin};
use crate::video::{Adv7171, Feed, Picture};
use crate::wave::{Level, Signal, Trigger, Waves};
use crate::{parts, Log, Setup, SetupError, SinkModel, Source, Time, Usage, NEVER, NS};
use control_pins::Controls;
use event::{Event, Glitch};
use lartvio_hdl::{Domain, Roles};
use lartvio_host::{Segment, Standard};
use lock_watch::LockWatch;

/// From the master clock's edge at the FPGA to PCLK's.
const PCLK_DELAY: Time = 5 * NS;

/// The DRAM's pause of 100 us and its eight refresh cycles, which a boot loader sits out.
const DRAM_POWER_UP: Time = 250_000 * NS;

/// The simulated board. Time passes only inside its methods.
pub struct Board {
    pub(crate) setup: Setup,
    pub(crate) model: Model,
    pub(crate) bus: HostBus,
    pub(crate) random: fastrand::Rng,
    pub(crate) shared: Shared,
    pub(crate) clocks: Clocks,
    pub(crate) now: Time,
    pub(crate) irq_since: Option<Time>,
    /// The source.
    pub source: Source,
    /// The encoder, and its I2C interface. It is wired up only if it is the design's sink.
    pub encoder: (Adv7171, Slave),
    other_sink: Option<Box<dyn SinkModel>>,
    sink_pins: Vec<Pin>,
    sink_is_on_bus_clock: bool,
    roles: Roles,
    reset_n: Pin,
    clock_signals: [Signal; 3],
    controls: Controls,
    master_clock: bool,
    stopped: [bool; 3],
    /// For each clock, what its next edge sees inverted.
    glitches: [Option<Glitch>; 3],
    /// How often the reset pin has fallen.
    pub(crate) resets: u32,
    events: Vec<(Time, Event)>,
    next_event: Time,
    /// The start and the latest whole frame of the measurement: time, and time held.
    measured: Option<[(Time, Time); 2]>,
    lock_watch: Option<LockWatch>,
}

impl Board {
    /// Powers a board up, and takes it through reset as its boot loader would.
    pub fn new(setup: Setup) -> Result<Self, SetupError> {
        let mut board = Self::unconfigured(setup)?;
        if board.bus.lart().is_some() {
            board.run_for(DRAM_POWER_UP);
        }
        board.boot();
        Ok(board)
    }

    /// A board in reset, whose CPU has not yet been told of the FPGA.
    pub fn unconfigured(setup: Setup) -> Result<Self, SetupError> {
        let model = Model::try_new(setup.model)?;
        let mut shared = Shared::default();
        let clock_signals =
            ["bus", "source", "encoder"].map(|name| shared.waves.declare("clocks", name, 1, &[]));
        let periods = setup.periods()?;
        let roles = model.roles();
        let part = |slot: &str| roles.part(slot).unwrap_or_default();
        let bus = HostBus::new(part("memory"), &setup, &model, periods[BUS], &mut shared)?;
        crate::probes::declare(&model, &roles, &mut shared.waves);
        let reset = roles.reset(Domain::Bus);
        let mut board = Self {
            clocks: Clocks::new(&model, periods),
            source: Source::new(parts::source(part("source"), &setup), &model)?,
            other_sink: parts::sink(part("sink"), &setup),
            sink_pins: Vec::new(),
            sink_is_on_bus_clock: false,
            reset_n: model.optional(reset.unwrap_or_default()),
            controls: Controls::new(&model, &roles),
            lock_watch: LockWatch::new(&setup, &model),
            roles,
            random: fastrand::Rng::with_seed(setup.seed),
            encoder: (
                Adv7171::new(setup.standard == Standard::Miniature)
                    .following(setup.converter.is_some()),
                Slave::new(0x2A).on_slow_wires(),
            ),
            setup,
            model,
            bus,
            shared,
            clock_signals,
            now: 0,
            irq_since: None,
            stopped: [false; 3],
            glitches: [None, None, None],
            resets: 0,
            master_clock: false,
            events: Vec::new(),
            next_event: NEVER,
            measured: None,
        };
        board.wire_source()?;
        board.wire_sink()?;
        // A stream's clock waits for no enable.
        board.follow_controls();
        Ok(board)
    }

    /// Gives the FPGA its clock, a pulse on its reset pin, and then its bus.
    pub fn boot(&mut self) {
        lartvio_host::sa1100::set_up_bank(self);
        for low in [true, false] {
            self.hold_reset(low);
            self.run_for(500 * NS);
        }
        lartvio_host::sa1100::set_up(self);
    }

    fn hold_reset(&mut self, low: bool) {
        self.resets += u32::from(low);
        self.reset_n.set(!low);
        self.settle();
    }

    /// The time since power-on.
    pub fn now(&self) -> Time {
        self.now
    }

    /// The FPGA, to look at its signals.
    pub fn model(&mut self) -> &mut Model {
        &mut self.model
    }

    /// Has the camera before a television source send this standard, with its level of black.
    pub fn send_colour(&mut self, standard: lartvio_host::chips::ColourStandard) {
        if let Some(camera) = self.source.camera() {
            camera.colour_standard = standard;
        }
        // Videc's ADC is trimmed for set-up, and sees nothing below.
        if let Some(front) = self
            .source
            .model::<crate::video::Analogue>()
            .filter(|front| front.is_bare())
        {
            front.signal.setup = standard.has_setup() != Some(false);
        }
    }

    /// The rules broken so far.
    pub fn violations(&self) -> &Log {
        &self.shared.log
    }

    /// The signals, to record them.
    pub fn waves(&mut self) -> &mut Waves {
        &mut self.shared.waves
    }

    /// Switches the camera on, at the start of the feed's first frame. So that this frame is not
    /// lost, it [waits](Self::await_source) for a decoder that is awake.
    pub fn play(&mut self, feed: Feed) {
        self.await_source();
        self.source.chip.start(feed);
    }

    /// Lets time pass until a decoder that has just woken, or changed its input, is able to lock.
    pub fn await_source(&mut self) {
        let ready = self.source.chip.ready_at();
        self.run(ready.max(self.now), |_| false);
    }

    /// The memory of an AXI design.
    pub fn axi_memory(&mut self) -> Option<&mut AxiMemory> {
        match &mut self.bus {
            HostBus::Axi(axi) => Some(&mut axi.memory),
            _ => None,
        }
    }

    /// Plays one still picture.
    pub fn show(&mut self, picture: Picture) {
        let mut picture = Some(picture);
        self.play(Box::new(move || picture.take()));
    }

    /// From now on, a write by the FPGA anywhere else is a violation.
    pub fn allow_writes(&mut self, segments: Vec<Segment>) {
        self.shared.writable = Some(segments);
    }

    /// How much the FPGA has held the bus since power-on.
    pub fn usage(&self) -> Usage {
        self.bus.usage(self.now)
    }

    /// Lets time pass.
    pub fn run_for(&mut self, time: Time) {
        self.run(self.now + time, |_| false);
    }

    /// Lets time pass with every clock standing still, which costs nothing. Chips get over their
    /// waits, but a screen loses its frame, and LART's DRAM goes without refresh.
    pub fn skip(&mut self, time: Time) {
        self.now += time;
        self.clocks.postpone(time);
        if let Some(screen) = self.screen() {
            screen.skip(time);
        }
    }

    /// Runs up to `until`, or to the first bus clock after which `stop` holds.
    #[inline]
    pub(crate) fn run(&mut self, until: Time, stop: impl Fn(&Self) -> bool) {
        loop {
            let (clock, at) = self.clocks.next();
            if self.next_event <= at.min(until) {
                self.now = self.now.max(self.next_event);
                self.happen();
                continue;
            }
            if at > until {
                self.now = self.now.max(until);
                if let Some(lart) = self.bus.lart() {
                    lart.before_edge(self.now, &mut self.shared);
                }
                return;
            }
            self.now = at;
            match clock {
                BUS => self.bus_edge(),
                SOURCE => {
                    self.source_edge();
                    if let Some(watch) = &mut self.lock_watch {
                        watch.after_source_edge(at);
                    }
                }
                _ => self.sink_edge(),
            }
            if self.shared.waves.listening() {
                self.draw(clock);
            }
            if clock == BUS && stop(self) {
                return;
            }
        }
    }

    /// Lets the FPGA react to LART's pins, which change between clocks.
    pub(crate) fn settle(&mut self) {
        if let Some(lart) = self.bus.lart() {
            lart.present();
            self.model.eval();
            lart.after_edge(self.now, &mut self.shared);
        }
    }

    #[inline]
    fn rise(&mut self, clock: usize) {
        match self.glitches[clock] {
            None => self.clocks.rise(clock, &mut self.model),
            Some(_) => self.rise_with_glitch(clock),
        }
    }

    #[inline]
    fn bus_edge(&mut self) {
        self.bus.before_edge(self.now, &mut self.shared);
        self.rise(BUS);
        self.bus.after_edge(self.now, &mut self.shared);
        if self.sink_is_on_bus_clock {
            let now = self.now;
            let (sink, pins, log) = self.wired_sink();
            sink.drive(now, pins, log);
        }
        let master_clock = self.source.master_clock.as_ref();
        if master_clock.is_some_and(|pin| pin.high() != self.master_clock) {
            self.master_clock_edge();
        }
        if self.controls.have_changed() {
            self.follow_controls();
        }
    }

    fn master_clock_edge(&mut self) {
        self.master_clock = !self.master_clock;
        let chip = &mut self.source.chip;
        chip.master_clock_changes(self.now, self.master_clock, &mut self.shared.log);
        if self.master_clock && self.source.step(self.now, 0) && !self.stopped[SOURCE] {
            self.clocks.pulse(SOURCE, self.now + PCLK_DELAY);
        }
    }

    #[inline]
    fn source_edge(&mut self) {
        if self.source.master_clock.is_some() {
            self.rise(SOURCE);
            return self.clocks.run(SOURCE, false, self.now);
        }
        self.source.step(self.now, self.clocks.period(SOURCE));
        self.rise(SOURCE);
        if let Some(gap) = self.source.chip.floating_edge(self.now) {
            self.clocks.pulse(SOURCE, self.now + gap);
        }
    }

    #[inline]
    fn sink_edge(&mut self) {
        let now = self.now;
        let (sink, pins, log) = self.wired_sink();
        sink.sample(now, pins, log);
        self.rise(SINK);
        let (sink, pins, log) = self.wired_sink();
        sink.drive(now, pins, log);
    }

    #[inline]
    fn wired_sink(&mut self) -> (&mut dyn SinkModel, &[Pin], &mut Log) {
        let sink = self.other_sink.as_deref_mut().unwrap_or(&mut self.encoder);
        (sink, &self.sink_pins, &mut self.shared.log)
    }

    fn draw(&mut self, clock: usize) {
        let waves = &mut self.shared.waves;
        waves.change(self.clock_signals[clock], self.now, Level::Known(1));
        waves.change(
            self.clock_signals[clock],
            self.now + self.clocks.period(clock) / 2,
            Level::Known(0),
        );
        if let Some(first) = self.shared.log.first().first() {
            waves.trigger(Trigger::FirstFault, first.time);
            waves.trigger(Trigger::End, first.time);
        }
        waves.sample(self.now);
    }
}
