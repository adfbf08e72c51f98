//! The wires of the memory bus, with the DRAM on them.

use super::Dram;
use crate::wave::{Signal, Waves};
use crate::{Log, Time, NS};

/// Who may drive the bus, apart from the DRAM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Driver {
    /// The SA-1100.
    Cpu,
    /// The FPGA.
    Fpga,
}

/// A group of wires.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Line {
    A,
    D,
    Nras,
    Ncas,
    Nwe,
    Noe,
    Ncs2,
    Ncs3,
}

impl Line {
    /// All, with their pin names and widths.
    pub const ALL: [(Line, &'static str, u32); 8] = [
        (Line::A, "a", 26),
        (Line::D, "d", 32),
        (Line::Nras, "nras", 4),
        (Line::Ncas, "ncas", 4),
        (Line::Nwe, "nwe", 1),
        (Line::Noe, "noe", 1),
        (Line::Ncs2, "ncs2", 1),
        (Line::Ncs3, "ncs3", 1),
    ];
}

/// How long the CPU and a chip that it has just read may both drive the same word. The CPU takes D
/// back as nOE rises, so this overlap is its design. It is the DRAM's tOFF.
const TURN_ROUND: u64 = 13;

/// An undriven wire keeps its level.
pub struct Wires {
    /// nRAS0's and nRAS1's.
    pub banks: [Dram; 2],
    /// MBGNT.
    pub(crate) granted: bool,
    levels: [u32; 8],
    driven: [[Option<u32>; 2]; 8],
    /// Since when the CPU and the FPGA have both driven the same word on D.
    shared_since: Option<Time>,
    /// The address of the word that the last change wrote.
    pub(crate) written: Option<u32>,
    signals: [Signal; 8],
}

/// The bank, row and column of a physical address: the SA-1100's multiplexing with DRAC = 2, as
/// LART wires it.
pub(crate) fn place(address: u32) -> (usize, usize, usize) {
    let bits = |low: u32, count: u32| (address >> low & ((1 << count) - 1)) as usize;
    (
        bits(27, 1),
        bits(10, 11) | bits(24, 1) << 11,
        bits(2, 8) | bits(21, 2) << 8,
    )
}

fn address_of(bank: usize, row: usize, column: usize) -> u32 {
    (0xC000_0000
        | bank << 27
        | row >> 11 << 24
        | column >> 8 << 21
        | (row & 0x7FF) << 10
        | (column & 0xFF) << 2) as u32
}

impl Wires {
    /// Idle wires that nobody drives.
    pub fn new(waves: &mut Waves) -> Self {
        Self {
            banks: [Dram::new(), Dram::new()],
            levels: [0, 0, 15, 15, 1, 1, 1, 1],
            driven: [[None; 2]; 8],
            shared_since: None,
            granted: false,
            written: None,
            signals: Line::ALL.map(|(_, name, width)| waves.declare("bus", name, width, &[])),
        }
    }

    /// The level of some wires, leaving the DRAM's output aside.
    #[inline]
    pub fn level(&self, line: Line) -> u32 {
        self.levels[line as usize]
    }

    /// What a driver puts on some wires.
    #[inline]
    pub fn driven(&self, driver: Driver, line: Line) -> Option<u32> {
        self.driven[line as usize][driver as usize]
    }

    /// The bank that may be driving D.
    #[inline]
    pub fn reading_bank(&self, now: Time) -> Option<&Dram> {
        self.banks.iter().find(|bank| bank.driving(now))
    }

    /// A word of memory, reached without the pins.
    pub fn word(&mut self, address: u32) -> &mut u32 {
        let (bank, row, column) = place(address);
        self.banks[bank].cell(row, column)
    }

    /// Drives some wires, or with `None` floats them.
    #[inline]
    pub fn drive(
        &mut self,
        now: Time,
        driver: Driver,
        line: Line,
        value: Option<u32>,
        log: &mut Log,
        waves: &mut Waves,
    ) {
        if driver == Driver::Fpga && value.is_some() && !self.granted {
            self.check_ungranted(now, line, log);
        }
        let drivers = &mut self.driven[line as usize];
        drivers[driver as usize] = value;
        let [cpu, fpga] = *drivers;
        if (cpu.is_some() && fpga.is_some())
            || (line == Line::D && (self.shared_since.is_some() || value.is_some()))
        {
            self.check_drivers(now, driver, line, log);
        }
        let level = value.or(cpu).or(fpga);
        waves.change(self.signals[line as usize], now, level.into());
        if let Some(level) = level.filter(|level| *level != self.level(line)) {
            self.levels[line as usize] = level;
            self.tell_dram(now, line, level, log, waves);
        }
    }

    fn check_ungranted(&self, now: Time, line: Line, log: &mut Log) {
        if line != Line::D || self.level(Line::Ncs2) != 0 || self.level(Line::Noe) != 0 {
            log.report(
                "pins driven only while granted",
                now,
                format_args!("{line:?} driven with MBGNT low"),
                "floating",
            );
        }
    }

    #[inline]
    fn check_drivers(&mut self, now: Time, driver: Driver, line: Line, log: &mut Log) {
        const RULE: &str = "two drivers on one pin";
        let name = Line::ALL[line as usize].1;
        match self.driven[line as usize] {
            [Some(cpu), Some(fpga)] if line == Line::D && cpu == fpga && driver == Driver::Cpu => {
                self.shared_since = Some(now)
            }
            [Some(_), Some(_)] => log.report(
                RULE,
                now,
                format_args!("the CPU and the FPGA on {name}"),
                "one",
            ),
            _ => {
                if let Some(since) = self.shared_since.take() {
                    log.at_most("D released after a register read", since, now, TURN_ROUND);
                }
            }
        }
        if let (Line::D, Some(word), Some(bank)) =
            (line, self.driven(driver, line), self.reading_bank(now))
        {
            if driver == Driver::Fpga || self.level(Line::Noe) == 0 || word != bank.coming().1 {
                log.report(
                    RULE,
                    now,
                    format_args!("the DRAM and the {driver:?} on d"),
                    "one",
                );
            }
        }
    }

    #[inline]
    fn tell_dram(&mut self, now: Time, line: Line, level: u32, log: &mut Log, waves: &mut Waves) {
        for (index, bank) in self.banks.iter_mut().enumerate() {
            match line {
                // The DRAM hangs on A[20:10] and A24.
                Line::A => {
                    bank.set_address(now, level >> 10 & 0x7FF | (level >> 24 & 1) << 11, log)
                }
                Line::D => bank.set_data(now, level, log),
                Line::Nras => bank.set_ras(now, level >> index & 1 == 0, log),
                Line::Nwe => bank.set_we(now, level == 0, log),
                Line::Noe => bank.set_oe(now, level == 0),
                Line::Ncas => {
                    if let Some((row, column)) = bank.set_cas(now, !level as u8 & 15, log) {
                        self.written = Some(address_of(index, row, column));
                    }
                }
                Line::Ncs2 | Line::Ncs3 => {}
            }
        }
        if matches!((line, level), (Line::Ncas, 0..15) | (Line::Noe, 0)) {
            self.dram_turns_on(now, log, waves);
        }
    }

    #[inline]
    fn dram_turns_on(&mut self, now: Time, log: &mut Log, waves: &mut Waves) {
        let Some(bank) = self.reading_bank(now) else {
            return;
        };
        if self.driven[Line::D as usize] != [None; 2]
            || self.banks.iter().all(|bank| bank.driving(now))
        {
            log.report(
                "two drivers on one pin",
                now,
                "the DRAM and another on d",
                "one",
            );
        }
        let (from, word) = bank.coming();
        let signal = self.signals[Line::D as usize];
        waves.change(signal, now + 3 * NS, crate::wave::Level::Unknown);
        waves.change(signal, from, Some(word).into());
    }
}
