//! AXI4 memory.

use crate::{Log, Setup, Time, Usage};
use memmap2::MmapMut;
use std::collections::VecDeque;

/// Where the memory lies. Every other address gets DECERR.
pub const BASE: u32 = 0x3000_0000;
/// Its length.
pub const BYTES: u32 = 32 << 20;
const DECERR: u32 = 3;

/// What an address channel carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)] // AXI's own names, apart from `beats`, which is AxLEN + 1.
pub struct Address {
    pub id: u32,
    pub address: u32,
    pub beats: u32,
    pub size: u32,
    pub burst: u32,
}

/// The data of a beat, from lane 0 up. A narrower bus leaves the rest zero.
pub type Words = [u32; 4];

impl Address {
    /// The first byte of a beat's transfer, and that past its last.
    fn span(self, beat: u32) -> [u32; 2] {
        let aligned = (self.address >> self.size).wrapping_add(beat) << self.size;
        [
            if beat == 0 { self.address } else { aligned },
            aligned.wrapping_add(1 << self.size),
        ]
    }
}

/// What the write data channel carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Beat {
    pub data: Words,
    pub strobes: u32,
    pub last: bool,
}

/// The master's outputs at a clock edge. `None` is a low VALID.
#[derive(Clone, Copy, Debug, Default)]
#[allow(missing_docs)]
pub struct MasterPins {
    pub write_address: Option<Address>,
    pub write_data: Option<Beat>,
    pub read_address: Option<Address>,
    pub response_ready: bool,
    pub read_ready: bool,
}

/// The memory's outputs after a clock edge.
#[derive(Clone, Copy, Debug, Default)]
#[allow(missing_docs)]
pub struct SlavePins {
    pub write_address_ready: bool,
    pub write_data_ready: bool,
    pub read_address_ready: bool,
    /// BRESP.
    pub response: Option<u32>,
    /// RID, RDATA, RRESP and RLAST.
    pub read_data: Option<(u32, Words, u32, bool)>,
}

/// Each channel stalls at random. Written words land only with their response, so a frame that
/// is reported early is seen to be incomplete.
pub struct AxiMemory {
    /// Nothing is served before this.
    pub withhold_until: Time,
    /// The next write and the next read get this response.
    pub errors: [Option<u32>; 2],
    /// The most reads and writes that have been in flight together.
    pub most_in_flight: [usize; 2],
    /// The addresses of the words that the last edge's beats have strobed.
    pub(super) strobed: Vec<u32>,
    bus_bytes: u32,
    words: Vec<u32>,
    /// In their place, from address 0.
    file: Option<(u32, MmapMut)>,
    random: fastrand::Rng,
    stall_odds: u8,
    latency: Time,
    master: MasterPins,
    slave: SlavePins,
    addresses: VecDeque<Address>,
    beats: VecDeque<Beat>,
    /// AW, W and AR were valid at the last edge, and not taken.
    stalled: [bool; 3],
    mid_burst: bool,
    /// Each with the time from which it may be answered.
    writes: VecDeque<(Time, Address, Vec<Beat>)>,
    reads: VecDeque<(Time, Address)>,
    usage: Usage,
}

impl AxiMemory {
    /// Memory full of zeros, as wide as the setup's design needs.
    pub fn new(setup: &Setup) -> Self {
        let strobes = setup
            .model
            .pins()
            .iter()
            .find(|pin| pin.name == "m_axi_wstrb");
        Self {
            strobed: Vec::new(),
            bus_bytes: strobes.map_or(4, |pin| pin.width),
            withhold_until: 0,
            errors: [None; 2],
            most_in_flight: [0; 2],
            words: vec![0; BYTES as usize / 4],
            file: None,
            random: fastrand::Rng::with_seed(setup.seed),
            stall_odds: (setup.axi_stalls * 256.0) as u8,
            latency: setup.axi_latency.into(),
            master: MasterPins::default(),
            slave: SlavePins::default(),
            addresses: VecDeque::new(),
            beats: VecDeque::new(),
            stalled: [false; 3],
            mid_burst: false,
            writes: VecDeque::new(),
            reads: VecDeque::new(),
            usage: Usage::default(),
        }
    }

    /// A word, reached without the pins.
    pub fn word(&mut self, address: u32) -> Option<&mut u32> {
        match &mut self.file {
            // SAFETY: any four bytes are a word.
            Some((base, bytes)) => unsafe {
                bytes
                    .align_to_mut()
                    .1
                    .get_mut(address.checked_sub(*base)? as usize / 4)
            },
            None => self.words.get_mut(address.wrapping_sub(BASE) as usize / 4),
        }
    }

    /// Makes the memory the first `bytes` of this file, from the address `base` on, as an emulator shares its RAM.
    ///
    /// # Safety
    /// Nothing may make the file shorter.
    pub unsafe fn share(
        &mut self,
        file: &std::fs::File,
        base: u32,
        bytes: usize,
    ) -> std::io::Result<()> {
        // SAFETY: the caller vouches for its length, and its contents are only ever data.
        self.file = Some((base, unsafe {
            memmap2::MmapOptions::new().len(bytes).map_mut(file)
        }?));
        Ok(())
    }

    /// The time of the clocks that carried data, either way.
    pub fn usage(&self) -> Usage {
        self.usage
    }

    /// Forgets every transfer, as `aresetn` makes it.
    pub fn reset(&mut self) {
        (self.master, self.slave, self.stalled, self.mid_burst) = Default::default();
        (self.addresses, self.beats, self.writes, self.reads) = Default::default();
    }

    /// One clock edge.
    #[inline]
    pub fn clock(
        &mut self,
        now: Time,
        period: Time,
        master: MasterPins,
        log: &mut Log,
    ) -> SlavePins {
        self.check(now, &master, log);
        let (before, [aw, w, ar, b, r, ..]) = (
            self.slave,
            self.random
                .u64(..)
                .to_le_bytes()
                .map(|roll| roll >= self.stall_odds),
        );
        let open = now >= self.withhold_until;
        self.master = master;
        self.stalled = [
            master.write_address.is_some() && !before.write_address_ready,
            master.write_data.is_some() && !before.write_data_ready,
            master.read_address.is_some() && !before.read_address_ready,
        ];
        self.addresses
            .extend(master.write_address.filter(|_| before.write_address_ready));
        let beat = master.write_data.filter(|_| before.write_data_ready);
        if let Some(beat) = beat {
            self.beats.push_back(beat);
            self.mid_burst = !beat.last;
        }
        if self
            .addresses
            .front()
            .is_some_and(|burst| self.beats.len() >= burst.beats as usize)
        {
            self.complete_write(now, period, log);
        }
        if let Some(burst) = master.read_address.filter(|_| before.read_address_ready) {
            self.reads.push_back((now + self.latency * period, burst));
            self.most_in_flight[0] = self.most_in_flight[0].max(self.reads.len());
        }
        if beat.is_some() || (before.read_data.is_some() && master.read_ready) {
            self.usage.held += period;
        }

        if before.response.is_none() || master.response_ready {
            self.slave.response = if open && b { self.respond(now) } else { None };
        }
        if before.read_data.is_none() || master.read_ready {
            self.slave.read_data = if open && r { self.read(now) } else { None };
        }
        (
            self.slave.write_address_ready,
            self.slave.write_data_ready,
            self.slave.read_address_ready,
        ) = (open && aw, open && w, open && ar);
        self.slave
    }

    #[inline]
    fn check(&self, now: Time, master: &MasterPins, log: &mut Log) {
        let (before, slave) = (&self.master, &self.slave);
        let mut steady = |channel: &str, waited: bool, same: bool| {
            if waited && !same {
                log.report(
                    "AXI handshake",
                    now,
                    format_args!("{channel} changed or dropped before READY"),
                    "steady",
                );
            }
        };
        let stalled = self.stalled;
        steady(
            "AW",
            stalled[0],
            master.write_address == before.write_address,
        );
        steady("W", stalled[1], master.write_data == before.write_data);
        steady("AR", stalled[2], master.read_address == before.read_address);
        if self.mid_burst && master.write_data.is_none() {
            log.report(
                "AXI write data is at hand",
                now,
                "WVALID low within a burst",
                "high",
            );
        }
        for (burst, taken) in [
            (master.write_address, slave.write_address_ready),
            (master.read_address, slave.read_address_ready),
        ] {
            let Some(Address {
                address,
                beats,
                size,
                burst,
                ..
            }) = burst.filter(|_| taken)
            else {
                continue;
            };
            if ((address % 4096) >> size) + beats > 4096 >> size {
                log.report(
                    "AXI 4 KiB boundary",
                    now,
                    format_args!("{beats} beats from {address:#010x}"),
                    "within one page",
                );
            }
            if !(4..=self.bus_bytes).contains(&(1 << size))
                || burst != 1
                || address % (1 << size) != 0
            {
                log.report(
                    "AXI burst kind",
                    now,
                    format_args!("size {size}, burst {burst} at {address:#010x}"),
                    "aligned INCR, from a word to the width of the bus",
                );
            }
        }
    }

    fn complete_write(&mut self, now: Time, period: Time, log: &mut Log) {
        let Some(burst) = self.addresses.pop_front() else {
            return;
        };
        let beats: Vec<Beat> = self.beats.drain(..burst.beats as usize).collect();
        if beats.iter().position(|beat| beat.last) != Some(beats.len() - 1) {
            log.report("AXI WLAST", now, "on another beat", "on the last alone");
        }
        for (n, beat) in (0..).zip(&beats) {
            let [from, to] = burst.span(n);
            let (base, bytes) = (
                from & !(self.bus_bytes - 1),
                to.wrapping_sub(from).min(self.bus_bytes),
            );
            if beat.strobes & !(((1 << bytes) - 1) << (from - base)) != 0 {
                log.report(
                    "AXI strobes",
                    now,
                    format_args!("{:#b} at {from:#010x}", beat.strobes),
                    "within the transfer",
                );
            }
            let lanes = (0..4).filter(|lane| beat.strobes >> (4 * lane) & 15 != 0);
            self.strobed.extend(lanes.map(|lane| base + 4 * lane));
        }
        self.writes.push_back((
            now + self.random.u64(1..=self.latency.max(1)) * period,
            burst,
            beats,
        ));
        self.most_in_flight[1] = self.most_in_flight[1].max(self.writes.len());
    }

    #[inline]
    fn respond(&mut self, now: Time) -> Option<u32> {
        self.writes.front().filter(|(from, ..)| now >= *from)?;
        let (_, burst, beats) = self.writes.pop_front()?;
        if let Some(error) = self.errors[0].take() {
            return Some(error);
        }
        for (n, beat) in (0..).zip(beats) {
            let base = burst.span(n)[0] & !(self.bus_bytes - 1);
            for (lane, data) in (0..self.bus_bytes / 4).zip(beat.data) {
                let strobes = beat.strobes >> (4 * lane);
                let mask =
                    u32::from_le_bytes([0, 1, 2, 3].map(|byte| 0xFF * (strobes >> byte & 1) as u8));
                let Some(word) = self.word(base + 4 * lane) else {
                    return Some(DECERR);
                };
                *word = *word & !mask | data & mask;
            }
        }
        Some(0)
    }

    #[inline]
    fn read(&mut self, now: Time) -> Option<(u32, Words, u32, bool)> {
        let (_, burst) = self.reads.front_mut().filter(|(from, _)| now >= *from)?;
        let (Address { id, beats, .. }, [from, to]) = (*burst, burst.span(0));
        (burst.address, burst.beats) = (to, beats - 1);
        if beats == 1 {
            self.reads.pop_front();
        }
        // The lanes outside a narrow transfer carry rubbish.
        let (mut data, mut error) = ([u32::MAX; 4], self.errors[1].take());
        for address in (0..to.wrapping_sub(from)).step_by(4).map(|n| from + n) {
            let lane = (address % self.bus_bytes / 4) as usize;
            match self.word(address) {
                Some(word) if error.is_none() => data[lane] = *word,
                _ => error = error.or(Some(DECERR)),
            }
        }
        Some((id, data, error.unwrap_or(0), beats == 1))
    }
}
