//! The board: the FPGA, its chips, and time.

mod events;

use crate::axi::{AxiBus, AxiMemory};
use crate::bus::HostBus;
use crate::clocks::{Clocks, BUS, ENCODER, SOURCE};
use crate::i2c::Slave;
use crate::lart::LartBus;
use crate::source::{Chip, Source};
use crate::verilator::{Model, Pin};
use crate::video::{Adv7171, Feed, Picture};
use crate::wave::{Level, Signal, Trigger, Waves};
use crate::{Log, Setup, SetupError, Time, NEVER, NS};
use events::{Event, Glitch};
use lartvio_host::{Segment, Standard};

/// From the master clock's edge at the FPGA to PCLK's.
const PCLK_DELAY: Time = 5 * NS;

/// How much the FPGA has held the bus. On AXI, `held` is the time of the clocks that carried data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// In all.
    pub held: Time,
    /// At one time.
    pub longest_hold: Time,
    /// The longest from asking for it to getting it.
    pub longest_wait: Time,
}

/// What every model reports to.
#[derive(Default)]
pub(crate) struct Shared {
    pub log: Log,
    pub waves: Waves,
    writable: Option<Vec<Segment>>,
    last_hit: usize,
}

impl Shared {
    #[inline]
    pub fn check_write(&mut self, now: Time, address: u32) {
        let Some(writable) = &self.writable else {
            return;
        };
        let holds = |segment: &Segment| address.wrapping_sub(segment.address) < segment.bytes;
        if !writable.get(self.last_hit).is_some_and(holds) {
            match writable.iter().position(holds) {
                Some(index) => self.last_hit = index,
                None => self.log.report(
                    "write outside the queued buffers",
                    now,
                    format_args!("{address:#010x}"),
                    "none",
                ),
            }
        }
    }
}

pins! {
    Pins:
    reset_n, aresetn, irq, scl_in, scl_oe, sda_in, sda_oe, dec_clock_enable, dec_reset_n, cam_xclk,
    enc_data, enc_clock_enable, enc_reset_n, enc_hsync_n_in, enc_hsync_n_oe, enc_vsync_n_in, enc_vsync_n_oe,
}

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
    /// The encoder, and its I2C interface.
    pub encoder: (Adv7171, Slave),
    pins: Pins,
    clock_signals: [Signal; 3],
    /// The slow outputs as last seen: I2C, clock enables and resets.
    controls: [bool; 7],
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
}

impl Board {
    /// Powers a board up, and takes it through reset as its boot loader would.
    pub fn new(setup: Setup) -> Result<Self, SetupError> {
        let mut board = Self::unconfigured(setup)?;
        board.boot();
        Ok(board)
    }

    /// A board in reset, whose CPU has not yet been told of the FPGA.
    pub fn unconfigured(setup: Setup) -> Result<Self, SetupError> {
        let model = Model::new(setup.model);
        let mut shared = Shared::default();
        let clock_signals =
            ["bus", "source", "encoder"].map(|name| shared.waves.declare("clocks", name, 1, &[]));
        let periods = setup.periods()?;
        let bus = match setup.model.has("aclk") {
            true => HostBus::Axi(Box::new(AxiBus::new(&setup, &model, periods[BUS]))),
            false => HostBus::Lart(Box::new(LartBus::new(&setup, &model, &mut shared))),
        };
        crate::probes::declare(&model, &mut shared.waves);
        let pins = Pins::of(&model);
        for pulled_up in [
            &pins.scl_in,
            &pins.sda_in,
            &pins.enc_hsync_n_in,
            &pins.enc_vsync_n_in,
        ] {
            pulled_up.set(true);
        }
        Ok(Self {
            clocks: Clocks::new(&model, periods),
            source: Source::new(&setup, &model),
            random: fastrand::Rng::with_seed(setup.seed),
            encoder: (
                Adv7171::new(setup.standard == Standard::Miniature),
                Slave::new(0x2A).on_slow_wires(),
            ),
            pins,
            setup,
            model,
            bus,
            shared,
            clock_signals,
            now: 0,
            irq_since: None,
            controls: [false; 7],
            stopped: [false; 3],
            glitches: [None, None, None],
            resets: 0,
            master_clock: false,
            events: Vec::new(),
            next_event: NEVER,
            measured: None,
        })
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
        self.pins.reset_n.set(!low);
        self.pins.aresetn.set(!low);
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
        self.source.play(feed);
    }

    /// Lets time pass until a decoder that has just woken, or changed its input, is able to lock.
    pub fn await_source(&mut self) {
        self.run(self.source.ready_at().max(self.now), |_| false);
    }

    /// The memory of an AXI design.
    pub fn axi_memory(&mut self) -> Option<&mut AxiMemory> {
        match &mut self.bus {
            HostBus::Axi(axi) => Some(&mut axi.memory),
            HostBus::Lart(_) => None,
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
                SOURCE => self.source_edge(),
                _ => self.encoder_edge(),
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
        if self.pins.cam_xclk.high() != self.master_clock {
            self.master_clock = !self.master_clock;
            if let Chip::Sensor(sensor) = &mut self.source.chip {
                sensor.watch_clock(self.now, self.master_clock, &mut self.shared.log);
            }
            if self.master_clock && self.source.clock(self.now, 0) && !self.stopped[SOURCE] {
                self.clocks.pulse(SOURCE, self.now + PCLK_DELAY);
            }
        }
        let p = &self.pins;
        let controls = [
            &p.scl_oe,
            &p.sda_oe,
            &p.dec_clock_enable,
            &p.dec_reset_n,
            &p.enc_clock_enable,
            &p.enc_reset_n,
            &p.irq,
        ]
        .map(Pin::high);
        if controls != self.controls {
            self.controls = controls;
            self.follow_controls();
        }
    }

    #[inline]
    fn source_edge(&mut self) {
        if self.source_is_sensor() {
            self.rise(SOURCE);
            return self.clocks.run(SOURCE, false, self.now);
        }
        self.source.clock(self.now, self.clocks.period(SOURCE));
        self.rise(SOURCE);
        if let Some(gap) = self.source.stray_edge(self.now) {
            self.clocks.pulse(SOURCE, self.now + gap);
        }
    }

    fn source_is_sensor(&self) -> bool {
        matches!(self.source.chip, Chip::Sensor(_))
    }

    #[inline]
    fn encoder_edge(&mut self) {
        let (hsync, vsync) = self.encoder.0.clock(
            self.now,
            self.pins.enc_data.get() as u8,
            &mut self.shared.log,
        );
        self.rise(ENCODER);
        self.pins.enc_hsync_n_in.set(hsync);
        self.pins.enc_vsync_n_in.set(vsync);
        if !hsync && (self.pins.enc_hsync_n_oe.high() || self.pins.enc_vsync_n_oe.high()) {
            self.shared.log.report(
                "two drivers on one pin",
                self.now,
                "the encoder and the FPGA on its sync pins",
                "one",
            );
        }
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

    #[cold]
    fn follow_controls(&mut self) {
        let [scl_low, sda_low, source_clock, source_run, encoder_clock, encoder_run, irq] =
            self.controls;
        let now = self.now;
        self.irq_since = irq.then(|| self.irq_since.unwrap_or(now));
        if !self.source_is_sensor() {
            self.clocks
                .run(SOURCE, source_clock && !self.stopped[SOURCE], now);
        }
        self.clocks
            .run(ENCODER, encoder_clock && !self.stopped[ENCODER], now);
        let (encoder, encoder_i2c) = &mut self.encoder;
        if !encoder_run {
            encoder.reset();
        }
        // A slave answers a falling SCL by moving SDA, which the other must see in turn.
        for _ in 0..2 {
            let sda = !(sda_low || self.source.i2c.pulling() || encoder_i2c.pulling());
            let (source_i2c, registers) = self.source.on_i2c(now, source_clock, source_run);
            source_i2c.watch(now, !scl_low, sda, registers, &mut self.shared.log);
            encoder_i2c.watch(
                now,
                !scl_low,
                sda,
                encoder_run.then_some(&mut *encoder),
                &mut self.shared.log,
            );
            self.pins.sda_in.set(sda);
        }
        self.pins.scl_in.set(!scl_low);
    }
}
