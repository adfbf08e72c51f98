//! One bank of EDO DRAM: two 4M x 16 parts of the -50 grade, side by side.

use crate::{Log, Time, MS, NEVER, NS, US};

const ROWS: usize = 4096;
const COLUMNS: usize = 1024;
const REFRESH_PERIOD: Time = 64 * MS;
const POWER_UP: Time = 100 * US;
const POWER_UP_CYCLES: u64 = 8;

/// The word that a read has put, or is putting, on the pins.
#[derive(Clone, Copy, Default)]
struct Output {
    word: u32,
    from: Time,
    until: Time,
}

/// Call a method for each pin change, in order of time. Strobes are active low on the pins; here
/// `true` means active.
#[derive(Default)]
pub struct Dram {
    cells: Vec<u32>,
    refreshed: Vec<Time>,
    refreshes: u64,

    address: u32,
    data: u32,
    ras: bool,
    /// One bit an active byte lane.
    cas: u8,
    we: bool,
    oe: bool,

    row: usize,
    /// Column accesses since nRAS fell, and whether the latest was a write.
    accesses: u32,
    wrote: bool,
    refreshing: bool,
    ras_fell: Time,
    ras_rose: Time,
    cas_fell: Time,
    cas_rose: Time,
    /// When nCAS rose before the latest access.
    precharged: Time,
    address_changed: Time,
    oe_fell: Time,

    /// The latest read, and the one before, which outlasts nCAS falling by tCOH.
    output: Output,
    previous: Output,
    reading: bool,
    floats_at: Time,
}

impl Dram {
    /// A bank just after power-on.
    pub fn new() -> Self {
        Self {
            cells: vec![0; ROWS * COLUMNS],
            refreshed: vec![0; ROWS],
            ..Default::default()
        }
    }

    /// A word, reached without the pins.
    pub fn cell(&mut self, row: usize, column: usize) -> &mut u32 {
        &mut self.cells[row % ROWS * COLUMNS + column % COLUMNS]
    }

    fn column_latched(&self) -> bool {
        self.ras && self.accesses > 0
    }

    /// A[11:0] change.
    #[inline]
    pub fn set_address(&mut self, now: Time, address: u32, log: &mut Log) {
        if self.column_latched() {
            log.at_least("DRAM tCAH", self.cas_fell, now, 8);
            log.at_least("DRAM tAR", self.ras_fell, now, 38);
        } else if self.ras && !self.refreshing {
            // tRAD has the same limit, and is the same edge.
            log.at_least("DRAM tRAH/tRAD", self.ras_fell, now, 9);
        }
        (self.address, self.address_changed) = (address, now);
    }

    /// Someone else changes D.
    #[inline]
    pub fn set_data(&mut self, now: Time, data: u32, log: &mut Log) {
        if self.wrote {
            log.at_least("DRAM tDH", self.cas_fell, now, 8);
        }
        self.data = data;
    }

    /// nWE changes.
    pub fn set_we(&mut self, now: Time, active: bool, log: &mut Log) {
        if self.we && !active && self.wrote {
            log.at_least("DRAM tWCH", self.cas_fell, now, 8);
        }
        if active && !self.we && self.column_latched() && self.cas != 0 {
            log.report(
                "DRAM tWCS",
                now,
                "nWE fell after nCAS",
                "at least 0 ns before it",
            );
        }
        self.we = active;
    }

    /// nOE changes.
    pub fn set_oe(&mut self, now: Time, active: bool) {
        if active && !self.oe {
            self.oe_fell = now;
            self.output.from = self.output.from.max(now + 13 * NS);
        } else if !active && self.oe && self.reading {
            self.turn_off(now);
        }
        self.oe = active;
    }

    fn turn_off(&mut self, now: Time) {
        // tOFF is anything from 0 to 13 ns: the data is gone at once, and the drivers late.
        self.output.until = self.output.until.min(now);
        if self.oe && self.reading {
            self.floats_at = now + 13 * NS;
        }
    }

    /// nRAS changes.
    pub fn set_ras(&mut self, now: Time, active: bool, log: &mut Log) {
        match (std::mem::replace(&mut self.ras, active), active) {
            (false, true) => self.open(now, log),
            (true, false) => self.close(now, log),
            _ => {}
        }
    }

    fn open(&mut self, now: Time, log: &mut Log) {
        log.at_least("DRAM tRP", self.ras_rose, now, 30);
        log.at_least("DRAM tRC", self.ras_fell, now, 84);
        log.at_least("DRAM power-up pause", 0, now, POWER_UP / NS);
        let oldest = self.refreshes as usize % ROWS;
        if now > self.refreshed[oldest] + REFRESH_PERIOD {
            log.at_most(
                "DRAM tREF",
                self.refreshed[oldest],
                now,
                REFRESH_PERIOD / NS,
            );
            self.refreshed[oldest] = now;
        }
        self.refreshing = self.cas != 0;
        if self.refreshing {
            log.at_least("DRAM tCSR", self.cas_fell, now, 5);
            self.refreshed[oldest] = now;
            self.refreshes += 1;
        } else {
            log.at_least("DRAM tCRP", self.cas_rose, now, 5);
            if self.refreshes < POWER_UP_CYCLES {
                log.report("DRAM power-up cycles", now, self.refreshes, "at least 8");
            }
        }
        (self.row, self.ras_fell, self.accesses) = (self.address as usize, now, 0);
    }

    fn close(&mut self, now: Time, log: &mut Log) {
        let (rule, longest) = if self.accesses > 1 {
            ("DRAM tRASP", 125_000)
        } else {
            ("DRAM tRAS", 10_000)
        };
        log.at_least(rule, self.ras_fell, now, 50);
        log.at_most(rule, self.ras_fell, now, longest);
        if self.accesses > 0 {
            log.at_least("DRAM tRSH", self.cas_fell, now, 13);
        }
        if self.accesses > 1 {
            log.at_least("DRAM tRHCP", self.precharged, now, 30);
        }
        self.ras_rose = now;
        if self.cas == 0 {
            self.turn_off(now);
            self.reading = false;
        }
    }

    /// The four nCAS change, together. Gives the row and column if that writes a word.
    #[inline]
    pub fn set_cas(&mut self, now: Time, lanes: u8, log: &mut Log) -> Option<(usize, usize)> {
        match (std::mem::replace(&mut self.cas, lanes), lanes) {
            (0, 1..) if self.ras => return self.access(now, log),
            (0, 1..) => {
                // Either a refresh is coming, or this is the other bank's access.
                log.at_least("DRAM tRPC", self.ras_rose, now, 5);
                (self.cas_fell, self.wrote) = (now, false);
            }
            (1.., 0) => {
                if self.ras && self.refreshing {
                    log.at_least("DRAM tCHR", self.ras_fell, now, 10);
                } else if self.ras || self.cas_fell < self.ras_rose {
                    log.at_least("DRAM tCAS", self.cas_fell, now, 8);
                    log.at_most("DRAM tCAS", self.cas_fell, now, 10_000);
                    log.at_least(
                        "DRAM tCSH",
                        self.ras_fell,
                        now,
                        if self.refreshing { 10 } else { 40 },
                    );
                }
                self.cas_rose = now;
                if !self.ras {
                    self.turn_off(now);
                    self.reading = false;
                }
            }
            _ => {}
        }
        None
    }

    #[inline]
    fn access(&mut self, now: Time, log: &mut Log) -> Option<(usize, usize)> {
        log.at_least("DRAM tRCD", self.ras_fell, now, 11);
        if self.accesses > 0 {
            log.at_least("DRAM tCP", self.cas_rose, now, 8);
            log.at_least("DRAM tHPC", self.cas_fell, now, 20);
        }
        self.accesses += 1;
        (self.cas_fell, self.precharged, self.wrote) = (now, self.cas_rose, self.we);
        let (row, column) = (self.row % ROWS, self.address as usize % COLUMNS);
        if self.we {
            let lanes = u32::from_le_bytes([0, 1, 2, 3].map(|lane| 0xFF * (self.cas >> lane & 1)));
            let data = self.data;
            let cell = self.cell(row, column);
            *cell = *cell & !lanes | data & lanes;
            return Some((row, column));
        }
        let ready = [
            self.ras_fell + 50 * NS,        // tRAC
            now + 13 * NS,                  // tCAC
            self.address_changed + 25 * NS, // tAA
            self.cas_rose + 28 * NS,        // tCPA
            self.oe_fell + 13 * NS,         // tOEA
        ];
        self.previous = self.output;
        self.previous.until = self.previous.until.min(now + 3 * NS); // tCOH
        self.output = Output {
            word: *self.cell(row, column),
            from: ready.into_iter().fold(0, Time::max),
            until: NEVER,
        };
        self.reading = true;
        None
    }

    /// Whether it may be driving D.
    #[inline]
    pub fn driving(&self, now: Time) -> bool {
        (self.reading && self.oe) || now < self.floats_at
    }

    /// The word on D, if one is valid all the way from `from` to `until`.
    #[inline]
    pub fn valid(&self, from: Time, until: Time) -> Option<u32> {
        let covers = |output: &&Output| output.from <= from && until <= output.until;
        [&self.output, &self.previous]
            .into_iter()
            .find(covers)
            .map(|output| output.word)
    }

    /// What a receiver that samples between `from` and `until` gets: the word, or garbage.
    #[inline]
    pub fn sample(&self, from: Time, until: Time) -> u32 {
        self.valid(from, until)
            .unwrap_or(!self.output.word ^ (until as u32).wrapping_mul(0x9E37_79B9) >> 1)
    }

    /// When the latest read's word becomes valid, and that word.
    pub(crate) fn coming(&self) -> (Time, u32) {
        (self.output.from, self.output.word)
    }
}
