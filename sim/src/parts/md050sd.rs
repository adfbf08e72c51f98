//! The MD050SD's CPLD.

use crate::lcd::{Controller, Lcd, Limits, Memory, Window};
use crate::{Log, Setup, SinkModel, Time};

const SIZE: [u32; 2] = [800, 480];
const PIXELS: u16 = 0x0F;

pub fn fit(setup: &Setup) -> Option<Box<dyn SinkModel>> {
    Lcd::fitted(setup, 5, SIZE, SIZE, Md050sd::default())
}

/// It has page 0 only.
#[derive(Default)]
struct Md050sd {
    /// The command that waits for data.
    command: Option<u16>,
    window: Window,
    backlight: u16,
}

impl Controller for Md050sd {
    fn reset(&mut self) {
        *self = Self::default();
    }

    fn limits(&self) -> Limits {
        Limits {
            low: 20,
            high: 20,
            cycle: 200,
            setup: 20,
            hold: 20,
        }
    }

    fn command(&mut self, now: Time, code: u16, memory: &Memory, log: &mut Log) {
        if self.command.replace(code).is_some_and(|old| old != PIXELS) {
            log.report("MD050SD command", now, "another", "its data first");
        }
        if code == PIXELS && !self.window.open(memory.shown) {
            log.report(
                "MD050SD window",
                now,
                format_args!("{:?}", self.window),
                "one on the glass",
            );
        }
    }

    #[inline]
    fn data(&mut self, now: Time, word: u16, memory: &mut Memory, log: &mut Log) {
        match (self.command, u32::from(word)) {
            (Some(PIXELS), _) => {
                if !self
                    .window
                    .advance()
                    .is_some_and(|at| memory.write(at, word))
                {
                    log.report("MD050SD pixels", now, "too many", "the window's");
                }
                return;
            }
            (Some(0x01), ..=16) => self.backlight = word,
            (Some(0x02), top) => self.window.rows[0] = top,
            (Some(0x03), left) => self.window.columns[0] = left,
            (Some(0x06), bottom) => self.window.rows[1] = bottom,
            (Some(0x07), right) => self.window.columns[1] = right,
            (Some(0x04 | 0x05), 0) => {}
            other => log.report(
                "MD050SD data",
                now,
                format_args!("{other:02x?}"),
                "a known command's",
            ),
        }
        self.command = None;
    }

    fn lacks(&self, _: &Memory) -> Option<&'static str> {
        None
    }

    fn backlight(&self) -> Option<u16> {
        Some(self.backlight)
    }
}
