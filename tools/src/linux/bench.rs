//! The board as the guest's device: its registers, its interrupt, and its time.
//!
//! Simulation is about 40 times slower than the board, so it runs only while the guest can tell:
//! during capture, while the display's interrupts are wanted, and shortly after an access. The rest
//! of the guest's time is skipped.

use super::scene::Scene;
use lartvio_host::Bus;
use lartvio_regmap::{field, offset};
use lartvio_sim::verilator::Pin;
use lartvio_sim::{Board, Displayed, Time, MS, NS, US};

/// The bench's own registers, as in `guest/bench.h`.
const TICK: u32 = 0x1000;
const PIXEL_HZ: u32 = 0x1008;
const BUS_HZ: u32 = 0x100C;
const PIXEL_ON: u32 = 0x1010;
const CORE_BYTES: u32 = lartvio_regmap::MAP_BYTES;

/// The interrupt can rise only at a tick or an access.
const BUSY_TICK: Time = 500 * US;
const IDLE_TICK: Time = 4 * MS;
/// How long the board runs on after an access, and after one that only moves a wire.
const AFTER_ACCESS: Time = MS;
const AFTER_WIRE: Time = 20 * US;
/// A shorter skip would pass for a long clock period.
const SHORTEST_SKIP: Time = 10 * US;
/// In `INTERRUPT_MASK`.
const DISPLAY_EVENTS: u32 = 0b1100;

pub struct Bench {
    pub board: Board,
    pub scene: Scene,
    irq: Pin,
    /// Time that is simulated even if the core is idle.
    owed: Time,
    /// As last written.
    control: [u32; 2],
    mask: u32,
    pixel_hz: u32,
    last_shown: Option<Displayed>,
}

impl Bench {
    pub fn new(mut board: Board, scene: Scene) -> Self {
        Self {
            irq: board.model().optional("irq"),
            board,
            scene,
            owed: 0,
            control: [0; 2],
            mask: 0,
            pixel_hz: 0,
            last_shown: None,
        }
    }

    fn is_capturing(&self) -> bool {
        field::CAPTURE_ENABLE.get(self.control[0]) == 1
    }

    fn is_busy(&self) -> bool {
        let is_showing = field::DISPLAY_ENABLE.get(self.control[1]) == 1;
        self.is_capturing() || (is_showing && self.mask & DISPLAY_EVENTS != 0)
    }

    fn catch_up(&mut self, gap: Time) {
        let is_simulated = self.is_busy() || gap < self.owed + SHORTEST_SKIP;
        let simulated = if is_simulated { gap } else { self.owed };
        self.owed = self.owed.saturating_sub(simulated);
        self.board.run_for(simulated);
        self.board.skip(gap - simulated);
        self.collect();
    }

    fn collect(&mut self) -> bool {
        let mut has_new = false;
        while let Some(mut shown) = self.board.take_shown() {
            // An 8080 panel's recording goes back to its reset.
            if let Some(mut last) = self.last_shown.take().filter(|last| last.writes.is_some()) {
                last.recording.append(&mut shown.recording);
                shown.recording = last.recording;
            }
            (self.last_shown, has_new) = (Some(shown), true);
        }
        has_new
    }

    fn core_access(&mut self, register: u32, write: Option<u32>) -> u32 {
        let is_wire = [offset::I2C, offset::DDC, offset::ID].contains(&register);
        self.owed = self
            .owed
            .max(if is_wire { AFTER_WIRE } else { AFTER_ACCESS });
        let Some(value) = write else {
            return self.board.read(register);
        };
        self.board.write(register, value);
        match register {
            offset::CAPTURE_CONTROL => self.control[0] = value,
            offset::DISPLAY_CONTROL => self.control[1] = value,
            offset::INTERRUPT_MASK => self.mask = value,
            offset::COMMAND if field::RESET.get(value) == 1 => {
                (self.control, self.mask) = ([0; 2], 0)
            }
            _ => return 0,
        }
        let is_capturing = self.is_capturing();
        self.scene.follow(&mut self.board, is_capturing);
        0
    }

    /// A read or a write of the guest's, `gap` after its last. Gives the value, and the interrupt's level.
    pub fn access(&mut self, gap: Time, register: u32, write: Option<u32>) -> (u32, bool) {
        self.catch_up(gap);
        let value = match (register, write) {
            (..CORE_BYTES, _) => self.core_access(register, write),
            (TICK, _) if self.is_busy() => (BUSY_TICK / NS) as u32,
            (TICK, _) => (IDLE_TICK / NS) as u32,
            (BUS_HZ, _) => self.board.clock_hz(),
            (PIXEL_HZ, None) => self.pixel_hz,
            (PIXEL_HZ, Some(hz)) => {
                self.pixel_hz = hz;
                self.board.set_pixel_clock(hz);
                0
            }
            (PIXEL_ON, Some(on)) => {
                self.board.gate_pixel_clock(on != 0);
                0
            }
            _ => 0,
        };
        self.scene.watch(&mut self.board);
        (value, self.irq.high())
    }

    /// With the guest at rest: a frame that begins from now on, or the last that there was.
    pub fn last_frame(&mut self) -> Option<Displayed> {
        /// Three updates of the slowest panel.
        const PATIENCE: Time = 400 * MS;
        let (from, is_awake) = (
            self.board.now(),
            field::DISPLAY_AWAKE.get(self.control[1]) == 1,
        );
        let mut frames = 0;
        while is_awake && frames < 2 && self.board.now() < from + PATIENCE {
            self.board.run_for(MS);
            if self.collect() {
                // The encoder does not say when a frame began, nor an 8080 panel when it was read.
                let shown = self
                    .last_shown
                    .as_ref()
                    .filter(|shown| shown.writes.is_none());
                let began = shown.and_then(|shown| shown.began);
                frames += 1 + u32::from(began.is_some_and(|began| began > from));
            }
        }
        self.last_shown.take()
    }
}
