//! The SSD1289.

use crate::lcd::{Controller, Lcd, Limits, Memory};
use crate::{Log, Setup, SinkModel, Time};

const SIZE: [u32; 2] = [240, 320];
const OSCILLATOR: usize = 0x00;
const DISPLAY: usize = 0x07;
const SLEEP: usize = 0x10;
const ENTRY_MODE: usize = 0x11;
const PIXELS: usize = 0x22;
const COLUMNS: usize = 0x44;
const FIRST_ROW: usize = 0x45;
const LAST_ROW: usize = 0x46;
const X: usize = 0x4E;
const Y: usize = 0x4F;

pub fn fit(setup: &Setup) -> Option<Box<dyn SinkModel>> {
    Lcd::fitted(setup, 6, SIZE, SIZE, Ssd1289::new())
}

/// A window of several rows resets it, as Schlegel (2014) found.
struct Ssd1289 {
    registers: [u32; 0x50],
    /// The register that data goes to, and that it has had none.
    index: Option<(usize, bool)>,
}

impl Ssd1289 {
    fn new() -> Self {
        let mut registers = [0; 0x50];
        for (index, value) in [
            (SLEEP, 1),
            (ENTRY_MODE, 0x6830),
            (COLUMNS, 0xEF00),
            (LAST_ROW, 319),
        ] {
            registers[index] = value;
        }
        Self {
            registers,
            index: None,
        }
    }

    /// First and last, across and down.
    fn window(&self) -> [[u32; 2]; 2] {
        let columns = self.registers[COLUMNS];
        [
            [columns & 0xFF, columns >> 8],
            [self.registers[FIRST_ROW], self.registers[LAST_ROW]],
        ]
    }

    /// The axis along which pixels follow each other.
    fn axis(&self) -> usize {
        self.registers[ENTRY_MODE] as usize >> 3 & 1
    }

    #[inline]
    fn take_pixel(&mut self, now: Time, pixel: u16, memory: &mut Memory, log: &mut Log) {
        let (at, axis) = ([self.registers[X], self.registers[Y]], self.axis());
        let mut axes = self.window().into_iter().zip(at);
        if !(axes.all(|([first, last], at)| (first..=last).contains(&at))
            && memory.write(at, pixel))
        {
            log.report(
                "SSD1289 pixels",
                now,
                format_args!("one at {at:?}"),
                "the window's",
            );
        }
        let rises = self.registers[ENTRY_MODE] >> (4 + axis) & 1 == 1;
        self.registers[X + axis] = at[axis].wrapping_add_signed(if rises { 1 } else { -1 });
    }
}

impl Controller for Ssd1289 {
    fn reset(&mut self) {
        *self = Self::new();
    }

    fn limits(&self) -> Limits {
        Limits {
            low: 50,
            high: 50,
            cycle: 100,
            setup: 5,
            hold: 5,
        }
    }

    fn command(&mut self, now: Time, code: u16, _: &Memory, log: &mut Log) {
        let index = usize::from(code);
        if self
            .index
            .is_some_and(|(old, waits)| waits && old != PIXELS)
        {
            log.report("SSD1289 command", now, "another", "its data first");
        }
        self.index = (index < self.registers.len()).then_some((index, true));
        let [first, last] = self.window()[1 - self.axis()];
        if index == PIXELS && first != last {
            log.report(
                "SSD1289 window",
                now,
                format_args!("rows {first} to {last}"),
                "one",
            );
            self.reset();
        }
    }

    #[inline]
    fn data(&mut self, now: Time, word: u16, memory: &mut Memory, log: &mut Log) {
        match self.index {
            Some((PIXELS, _)) => self.take_pixel(now, word, memory, log),
            Some((index, true)) => {
                (self.registers[index], self.index) = (word.into(), Some((index, false)))
            }
            _ => log.report(
                "SSD1289 data",
                now,
                format_args!("{word:#x}"),
                "a known command's",
            ),
        }
    }

    fn lacks(&self, _: &Memory) -> Option<&'static str> {
        let needs = [
            (OSCILLATOR, 1, 1, "the oscillator on"),
            (SLEEP, 1, 0, "an end to sleep"),
            (ENTRY_MODE, 0x6000, 0x6000, "65,536 colours"),
            (DISPLAY, 0x33, 0x33, "the display on"),
        ];
        let is_unmet = |(index, mask, value, _): &(usize, u32, u32, &str)| {
            self.registers[*index] & mask != *value
        };
        needs.into_iter().find(is_unmet).map(|need| need.3)
    }
}
