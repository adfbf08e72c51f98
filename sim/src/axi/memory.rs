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

/// What the write data channel carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Beat {
    pub data: u32,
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
    pub read_data: Option<(u32, u32, u32, bool)>,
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
    words: Vec<u32>,
    /// In their place, from address 0.
    file: Option<MmapMut>,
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
    /// Memory full of zeros.
    pub fn new(setup: &Setup) -> Self {
        Self {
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
            Some(bytes) => unsafe { bytes.align_to_mut().1.get_mut(address as usize / 4) },
            None => self.words.get_mut(address.wrapping_sub(BASE) as usize / 4),
        }
    }

    /// Makes the memory this file's bytes, from address 0, as an emulator shares its RAM.
    ///
    /// # Safety
    /// Nothing may make the file shorter.
    pub unsafe fn share(&mut self, file: &std::fs::File) -> std::io::Result<()> {
        // SAFETY: the caller vouches for its length, and its contents are only ever data.
        self.file = Some(unsafe { MmapMut::map_mut(file) }?);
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
            if address % 4096 + 4 * beats > 4096 {
                log.report(
                    "AXI 4 KiB boundary",
                    now,
                    format_args!("{beats} words from {address:#010x}"),
                    "within one page",
                );
            }
            if (size, burst, address % 4) != (2, 1, 0) {
                log.report(
                    "AXI burst kind",
                    now,
                    format_args!("size {size}, burst {burst} at {address:#010x}"),
                    "aligned INCR of words",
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
            let lanes = u32::from_le_bytes(
                [0, 1, 2, 3].map(|lane| 0xFF * (beat.strobes >> lane & 1) as u8),
            );
            let Some(word) = self.word(burst.address.wrapping_add(4 * n)) else {
                return Some(DECERR);
            };
            *word = *word & !lanes | beat.data & lanes;
        }
        Some(0)
    }

    #[inline]
    fn read(&mut self, now: Time) -> Option<(u32, u32, u32, bool)> {
        let (_, burst) = self.reads.front_mut().filter(|(from, _)| now >= *from)?;
        let Address {
            id, address, beats, ..
        } = *burst;
        (burst.address, burst.beats) = (address.wrapping_add(4), beats - 1);
        if beats == 1 {
            self.reads.pop_front();
        }
        let word = self.word(address).copied();
        let error = self.errors[1].take().or(word.is_none().then_some(DECERR));
        Some((
            id,
            word.filter(|_| error.is_none()).unwrap_or(u32::MAX),
            error.unwrap_or(0),
            beats == 1,
        ))
    }
}
