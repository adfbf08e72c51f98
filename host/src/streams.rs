//! Both sides together: the interrupt, and every wait, during which it is served.

use crate::capture::Capture;
use crate::display::{self, Display, Rows};
use crate::error::require;
use crate::hardware::{Engine, Hardware};
use crate::link::Link;
use crate::load::check_load;
use crate::{Bus, DisplayFormat, Error};
use core::time::Duration;
use lartvio_regmap::wait::{CHIP_POLL_US, LONGEST_SLEEP_US, PAUSE_STEP_US, RESET_US};
use lartvio_regmap::{field, offset, Chip, Field, Step};

pub const LONGEST_SLEEP: Duration = micros(LONGEST_SLEEP_US);

pub const fn micros(us: u32) -> Duration {
    Duration::from_micros(us as u64)
}

/// What has happened since the last [`service`](crate::Lartvio::service).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Events {
    /// A capture job has met its frame.
    pub capture_start: bool,
    /// A capture job is over.
    pub capture_end: bool,
    /// A frame is about to be shown.
    pub display_start: bool,
    /// Vertical sync: a frame has been shown. A flip asked for now shows on the next.
    pub display_end: bool,
}

pub struct Streams<B> {
    pub hw: Hardware<B>,
    pub capture: Capture,
    pub display: Display,
    /// Frames that have been shown to their end.
    pub vsyncs: u32,
}

impl<B: Bus> Streams<B> {
    pub fn service(&mut self) -> Events {
        let raised = self.hw.get(field::IRQ_RAISED);
        self.hw
            .bus
            .write(offset::INTERRUPT, field::IRQ_CLEAR.put(raised));
        self.hw.now();
        self.capture.service(&mut self.hw);
        let wide_lines = self
            .display
            .plan
            .and_then(|plan| plan.asked.most_lines_if_wide());
        self.capture.follow(&mut self.hw, wide_lines);
        self.service_display();
        self.vsyncs = self.vsyncs.wrapping_add(raised >> 3);
        Events {
            capture_start: raised & 1 != 0,
            capture_end: raised & 2 != 0,
            display_start: raised & 4 != 0,
            display_end: raised & 8 != 0,
        }
    }

    pub fn plan_display(&self, format: DisplayFormat) -> Result<display::Plan, Error> {
        let plan = display::Plan::new(format, &self.hw)?;
        self.check_display_load(&plan).map(|()| plan)
    }

    pub fn check_display_load(&self, plan: &display::Plan) -> Result<(), Error> {
        check_load(
            &self.hw,
            [Some(self.display.load_of(plan)), self.capture.load()],
        )
    }

    /// Completes each side's stop, if one is under way and memory has let it end.
    pub fn poll_halts(&mut self) {
        self.capture.poll_halt(&mut self.hw);
        self.display
            .poll_halt(&mut self.hw, self.capture.is_keyed());
    }

    /// After a timeout the stop is still under way, and any later call may complete it.
    pub fn await_display_halt(&mut self) -> Result<(), Error> {
        if self.hw.display.engine == Engine::Draining {
            self.hw.wait_until_clear(field::DISPLAY_BUSY)?;
        }
        self.poll_halts();
        Ok(())
    }

    pub fn service_display(&mut self) {
        self.poll_halts();
        self.display.service(&mut self.hw);
    }

    /// Has the next frame made from the display's settings as they now are.
    pub fn refresh(&mut self) {
        self.display.owe(Rows::ALL);
        self.service_display();
    }

    /// Serves interrupts until `ready` gives something.
    pub fn wait_for<T>(
        &mut self,
        mut left: Duration,
        mut ready: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let mut then = self.hw.now();
        loop {
            self.service();
            if let Some(result) = ready(self) {
                return Some(result);
            }
            if left.is_zero() {
                return None;
            }
            let sleep = left.min(LONGEST_SLEEP);
            let interrupted = self.hw.bus.wait_for_interrupt(sleep);
            let now = self.hw.now();
            // Each turn counts for something, in case the core's clock has stopped.
            let spent = (now - then).max(Duration::from_micros(1));
            left = left.saturating_sub(if interrupted { spent } else { sleep });
            then = now;
        }
    }

    /// Gives a chip at least this long, while the streams go on.
    pub fn pause(&mut self, time: Duration) {
        for _ in 0..time.as_nanos().div_ceil(micros(PAUSE_STEP_US).as_nanos()) {
            self.hw.bus.delay_ns(1_000 * PAUSE_STEP_US);
            self.service();
        }
    }

    /// Starts a chip's clock, and takes it through reset. `in_reset` is that level of its pin.
    pub fn power_up(&mut self, clock: Field, pin: Field, in_reset: bool) -> Result<(), Error> {
        self.hw.switch(&[pin], in_reset)?;
        self.hw.switch(&[clock], true)?;
        self.pause(micros(RESET_US));
        self.hw.switch(&[pin], !in_reset)?;
        self.pause(micros(RESET_US));
        require(self.hw.is_on(clock), Error::CoreReset)
    }

    /// Waits for a chip that has been reset to answer.
    pub fn find(&mut self, chip: &'static Chip) -> Result<Link, Error> {
        let mut found = Link::find(&mut self.hw.bus, chip);
        for _ in 0..1_000 * chip.deaf_ms / CHIP_POLL_US {
            if found.is_err() {
                self.pause(micros(CHIP_POLL_US));
                found = Link::find(&mut self.hw.bus, chip);
            }
        }
        found
    }

    /// Plays a script.
    pub fn play(
        &mut self,
        link: Link,
        script: impl IntoIterator<Item = Step>,
    ) -> Result<(), Error> {
        for step in script {
            match step {
                Step::Set(index, value) => link.write(&mut self.hw.bus, &[index, value])?,
                Step::Write(bytes) => link.write(&mut self.hw.bus, bytes)?,
                Step::Wait(ms) => self.pause(Duration::from_millis(ms.into())),
                Step::ExpectBits(index, mask, value) => {
                    let (chip, found) = (link.chip.name, link.read(&mut self.hw.bus, index)?);
                    require(
                        found & mask == value,
                        Error::WrongChip {
                            chip,
                            found: found.into(),
                        },
                    )?;
                }
                Step::Expect(first, values) => {
                    let (chip, mut found, mut expected) = (link.chip.name, 0, 0);
                    for (index, value) in (first..).zip(values) {
                        found = found << 8 | u32::from(link.read(&mut self.hw.bus, index)?);
                        expected = expected << 8 | u32::from(*value);
                    }
                    require(found == expected, Error::WrongChip { chip, found })?;
                }
            }
        }
        Ok(())
    }
}
