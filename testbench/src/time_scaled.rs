//! A host whose time runs otherwise than the board's, so that tests can afford what takes long.

use lartvio_host::{Bus, Physical, Segment};
use lartvio_regmap::{field, offset, CLOCKS_PER_TICK};
use lartvio_sim::Board;
use std::borrow::BorrowMut;
use std::time::Duration;

/// With `hurried`, the polls of a row that all reach the board, and then how few do.
const EARNEST_POLLS: u32 = 40;
const ONE_POLL_IN: u32 = 200;

/// A board, or a borrowed one, with these changes.
pub struct TimeScaledBus<B = Board> {
    pub board: B,
    /// The nanoseconds that a delay really takes.
    pub delay: fn(u32) -> u32,
    /// Most of a long row of polls take no time, so the driver gives up on a burst after a millisecond.
    pub hurried: bool,
    /// What is added to each time that the core tells.
    skipped_ticks: u32,
    /// A sleep is skipped, not simulated.
    pub sleeps_skip: bool,
    /// What is added to the core's count of frames.
    pub skipped_frames: u32,
    polls: u32,
    status: [u32; 2],
}

impl<B: BorrowMut<Board>> TimeScaledBus<B> {
    pub fn new(board: B) -> Self {
        Self {
            board,
            delay: |ns| ns,
            hurried: false,
            skipped_ticks: 0,
            sleeps_skip: false,
            skipped_frames: 0,
            polls: 0,
            status: [0; 2],
        }
    }

    pub fn with_delays(self, delay: fn(u32) -> u32) -> Self {
        Self { delay, ..self }
    }

    /// Moves the core's clock on, as if nothing had happened for this long. Gives the exact span.
    pub fn skip(&mut self, time: Duration) -> Duration {
        let tick = f64::from(CLOCKS_PER_TICK) / f64::from(self.clock_hz());
        let ticks = (time.as_secs_f64() / tick) as u32;
        self.skipped_ticks = self.skipped_ticks.wrapping_add(ticks);
        Duration::from_secs_f64(f64::from(ticks) * tick)
    }

    fn skips_poll(&self) -> bool {
        self.hurried && self.polls > EARNEST_POLLS && !self.polls.is_multiple_of(ONE_POLL_IN)
    }
}

impl<B: BorrowMut<Board>> Bus for TimeScaledBus<B> {
    fn read(&mut self, at: u32) -> u32 {
        let side = [offset::CAPTURE_STATUS, offset::DISPLAY_STATUS]
            .iter()
            .position(|status| *status == at);
        if let Some(side) = side.filter(|_| self.skips_poll()) {
            return self.status[side];
        }
        let word = self.board.borrow_mut().read(at);
        let add = |f: lartvio_regmap::Field, more: u32| {
            word & !f.mask() | f.put(f.get(word).wrapping_add(more))
        };
        match at {
            offset::TIME | offset::RESULT0_TIME | offset::RESULT1_TIME => {
                self.polls = 0;
                add(field::TICKS, self.skipped_ticks)
            }
            offset::RESULT0 | offset::RESULT1 => add(field::SEQUENCE0, self.skipped_frames),
            offset::CAPTURE_STATUS => {
                self.status[0] = add(field::CAPTURE_SEQUENCE, self.skipped_frames);
                self.status[0]
            }
            offset::DISPLAY_STATUS => {
                self.status[1] = word;
                word
            }
            _ => word,
        }
    }
    fn write(&mut self, offset: u32, value: u32) {
        self.polls = 0;
        self.board.borrow_mut().write(offset, value)
    }
    fn delay_ns(&mut self, ns: u32) {
        self.polls = if ns == 1_000 { self.polls + 1 } else { 0 };
        if !self.skips_poll() {
            self.board.borrow_mut().delay_ns((self.delay)(ns))
        }
    }
    fn wait_for_interrupt(&mut self, timeout: Duration) -> bool {
        if self.sleeps_skip {
            self.skip(timeout);
            return false;
        }
        self.board.borrow_mut().wait_for_interrupt(timeout)
    }
    fn clock_hz(&self) -> u32 {
        self.board.borrow().clock_hz()
    }
    fn region(&self) -> &[Segment] {
        self.board.borrow().region()
    }
    fn read_memory(&mut self, at: Physical, bytes: &mut [u8]) {
        self.board.borrow_mut().read_memory(at, bytes)
    }
    fn write_memory(&mut self, at: Physical, bytes: &[u8]) {
        self.board.borrow_mut().write_memory(at, bytes)
    }
    fn set_pixel_clock(&mut self, hz: u32) {
        self.board.borrow_mut().set_pixel_clock(hz)
    }
    fn allow_bus_master(&mut self, allowed: bool) {
        self.board.borrow_mut().allow_bus_master(allowed)
    }
}
