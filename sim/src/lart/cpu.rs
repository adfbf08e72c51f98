//! The SA-1100's memory controller: its own bursts, refresh, and the bus handover.

use super::wires::place;
use super::{Driver, Line, Wires};
use crate::wave::{Signal, Waves};
use crate::{Log, Setup, Time, Usage, NEVER, NS, US};
use std::collections::VecDeque;

/// The core clock's period at 221.184 MHz, and the memory clock's.
pub(crate) const T_CPU: Time = 4_521;
pub(crate) const T_MEM: Time = 2 * T_CPU;
/// MDCNFG's DRI on LART.
const REFRESH_INTERVAL: Time = 4 * 0x1A7 * T_MEM;
/// The CPU's own data: a few rows at the start of DRAM.
const OWN_BASE: u32 = 0xC000_0000;
const OWN_WORDS: usize = 1024;

/// Who has the bus, as the waves and the chart name it.
pub(crate) const USERS: [&str; 6] = ["Idle", "Cpu", "Refresh", "Register", "Capture", "Display"];

#[derive(Clone, Copy)]
enum Action {
    Drive(Line, Option<u32>),
    /// Take D, and compare it with this word.
    Latch(u32),
    Grant,
    Reclaim,
    Done,
}

/// The CPU between register accesses. Let it [run](Self::run_until) up to each change of the
/// FPGA's pins before you make that change.
pub struct Sa1100 {
    /// The bus master function is set up.
    pub may_grant: bool,
    /// No grant is given before this.
    pub withhold_until: Time,
    /// The host wants the bus for a static cycle, and has it.
    static_wanted: bool,
    pub(crate) static_open: bool,
    request: bool,
    /// When the request will have got through to the memory controller.
    heard_at: Time,
    asked_at: Time,
    granted_at: Option<Time>,
    usage: Usage,
    script: VecDeque<(Time, Action)>,
    pub(crate) next_event: Time,
    next_refresh: Time,
    refresh_due: bool,
    next_burst: Time,
    /// A request waits for at most one of the CPU's own cycles.
    served_first: bool,
    own: Vec<u32>,
    random: fastrand::Rng,
    grant_delay: [Time; 2],
    pause: Time,
    pub(crate) user: Signal,
    mbgnt: Signal,
}

impl Sa1100 {
    /// A CPU that drives an idle bus, and will take the DRAM through power-up.
    pub fn new(setup: &Setup, wires: &mut Wires, log: &mut Log, waves: &mut Waves) -> Self {
        let cpu = Self {
            may_grant: false,
            withhold_until: 0,
            static_wanted: false,
            static_open: false,
            request: false,
            heard_at: 0,
            asked_at: 0,
            granted_at: None,
            usage: Usage::default(),
            script: VecDeque::new(),
            next_event: 0,
            next_refresh: 101 * US,
            refresh_due: false,
            next_burst: 101 * US + 8 * REFRESH_INTERVAL,
            served_first: false,
            own: vec![0; OWN_WORDS],
            random: fastrand::Rng::with_seed(setup.seed),
            grant_delay: [
                setup.grant_delay[0],
                setup.grant_delay[1].max(setup.grant_delay[0]),
            ],
            pause: setup.cpu_pause,
            user: waves.declare("bus", "user", 3, &USERS),
            mbgnt: waves.declare("bus", "mbgnt", 1, &[]),
        };
        waves.change(cpu.mbgnt, 0, Some(0).into());
        Self::take_bus(0, wires, log, waves);
        cpu
    }

    fn take_bus(now: Time, wires: &mut Wires, log: &mut Log, waves: &mut Waves) {
        for (line, _, width) in Line::ALL {
            let idle = if width > 4 {
                wires.level(line)
            } else {
                (1 << width) - 1
            };
            wires.drive(now, Driver::Cpu, line, Some(idle), log, waves);
        }
    }

    /// MBGNT.
    #[inline]
    pub fn granted(&self) -> bool {
        self.granted_at.is_some()
    }

    /// How long the bus has been granted, up to `now`.
    pub fn usage(&self, now: Time) -> Usage {
        let open = self.granted_at.map_or(0, |since| now.saturating_sub(since));
        Usage {
            held: self.usage.held + open,
            longest_hold: self.usage.longest_hold.max(open),
            ..self.usage
        }
    }

    /// MBREQ changes.
    pub fn set_request(&mut self, now: Time, request: bool, wires: &Wires, log: &mut Log) {
        if request && self.granted() {
            log.report("MBREQ raised before MBGNT fell", now, "MBGNT high", "low");
        }
        if !request && self.granted() {
            if Line::ALL
                .iter()
                .any(|(line, ..)| wires.driven(Driver::Fpga, *line).is_some())
            {
                log.report(
                    "MBREQ dropped while driving",
                    now,
                    "pins driven",
                    "all floating",
                );
            }
            // The count is not documented; two memory clocks is a synchroniser's.
            self.script.push_back((now + 2 * T_MEM, Action::Reclaim));
        }
        (self.request, self.asked_at) = (request, now);
        self.heard_at = now + self.random.u64(self.grant_delay[0]..=self.grant_delay[1]);
        self.wake(now);
    }

    /// The host asks for the bus for a static cycle, or has finished with it.
    pub(crate) fn want_static(&mut self, now: Time, wanted: bool) {
        (self.static_wanted, self.static_open) = (wanted, false);
        self.wake(now);
    }

    /// Makes the CPU look again at what it should do.
    pub(crate) fn wake(&mut self, now: Time) {
        self.next_event = self.next_event.min(now);
    }

    /// Does everything that is due up to `until`.
    #[inline]
    pub fn run_until(
        &mut self,
        until: Time,
        wires: &mut Wires,
        log: &mut Log,
        waves: &mut Waves,
    ) -> bool {
        let due = self.next_event <= until;
        while self.next_event <= until {
            self.step(self.next_event, wires, log, waves);
        }
        due
    }

    fn step(&mut self, now: Time, wires: &mut Wires, log: &mut Log, waves: &mut Waves) {
        if now >= self.next_refresh {
            self.next_refresh += REFRESH_INTERVAL;
            self.refresh_due = true;
        }
        while let Some((_, action)) = self.script.front().copied().filter(|(at, _)| *at <= now) {
            self.script.pop_front();
            self.act(now, action, wires, log, waves);
        }
        if let Some(since) = self
            .granted_at
            .filter(|since| now >= since + REFRESH_INTERVAL)
        {
            // Only one refresh is remembered, so a longer tenure can lose one.
            log.at_most(
                "bus held past a refresh interval",
                since,
                now + 1,
                REFRESH_INTERVAL / NS,
            );
        }
        let free = self.script.is_empty() && !self.granted() && !self.static_open;
        if free {
            self.choose(now, waves);
        }
        let wanted = Some(self.withhold_until.max(self.heard_at))
            .filter(|at| self.request && *at > now)
            .unwrap_or(NEVER);
        self.next_event = self.next_refresh.min(match self.script.front() {
            Some((at, _)) => *at,
            None if free && !self.static_open => self.next_burst.min(wanted),
            None => NEVER,
        });
    }

    fn act(
        &mut self,
        now: Time,
        action: Action,
        wires: &mut Wires,
        log: &mut Log,
        waves: &mut Waves,
    ) {
        match action {
            Action::Drive(line, value) => wires.drive(now, Driver::Cpu, line, value, log, waves),
            Action::Latch(expected) => {
                let word = wires.reading_bank(now).map(|bank| bank.sample(now, now));
                if word != Some(expected) {
                    log.report(
                        "the CPU's own memory is intact",
                        now,
                        format_args!("{word:x?}"),
                        format_args!("{expected:x}"),
                    );
                }
            }
            Action::Grant if self.request => {
                for (line, ..) in Line::ALL {
                    wires.drive(now, Driver::Cpu, line, None, log, waves);
                }
                (self.granted_at, wires.granted) = (Some(now), true);
                self.usage.longest_wait = self.usage.longest_wait.max(now - self.asked_at);
                waves.change(self.mbgnt, now, Some(1).into());
            }
            Action::Reclaim => {
                log.at_most(
                    "bus held past a refresh interval",
                    self.granted_at.unwrap_or(now),
                    now,
                    REFRESH_INTERVAL / NS,
                );
                self.usage = self.usage(now);
                (self.granted_at, wires.granted) = (None, false);
                waves.change(self.mbgnt, now, Some(0).into());
                waves.change(self.user, now, Some(0).into());
                Self::take_bus(now, wires, log, waves);
                // Nothing says that the CPU waits before its next nRAS, so the FPGA must have.
                self.script.push_back((now + T_CPU, Action::Done));
            }
            Action::Grant | Action::Done => waves.change(self.user, now, Some(0).into()),
        }
    }

    fn choose(&mut self, now: Time, waves: &mut Waves) {
        let asking =
            self.request && self.may_grant && now >= self.withhold_until.max(self.heard_at);
        let user = if std::mem::take(&mut self.refresh_due) {
            self.refresh(now);
            2
        } else if asking && (self.served_first || !(self.static_wanted || now >= self.next_burst)) {
            self.script.push_back((now, Action::Grant));
            self.served_first = false;
            return;
        } else if self.static_wanted {
            self.static_open = true;
            3
        } else if now >= self.next_burst {
            self.burst(now);
            1
        } else {
            return;
        };
        self.served_first = asking;
        waves.change(self.user, now, Some(user).into());
    }

    fn at(&mut self, time: Time, line: Line, value: u32) {
        self.script
            .push_back((time, Action::Drive(line, Some(value))));
    }

    /// CAS before RAS, with TRASR = 7 and TRP = 4.
    fn refresh(&mut self, now: Time) {
        self.at(now + T_MEM, Line::Ncas, 0);
        self.at(now + 3 * T_MEM, Line::Nras, 0b1100);
        self.at(now + 11 * T_MEM, Line::Nras, 15);
        self.at(now + 11 * T_MEM, Line::Ncas, 15);
        self.script.push_back((now + 16 * T_MEM, Action::Done));
    }

    /// Up to eight words, with LART's MDCAS pattern and TDL = 3.
    fn burst(&mut self, now: Time) {
        let first = self.random.usize(..OWN_WORDS / 8) * 8;
        let (words, write) = (self.random.usize(1..=8), self.random.bool());
        let address = OWN_BASE + 4 * first as u32;
        let (_, _, column) = place(address);
        let strobe = if write { Line::Nwe } else { Line::Noe };
        self.at(now, Line::A, address & 0x03FF_FFFF);
        self.at(now, strobe, 0);
        if !write {
            self.script.push_back((now, Action::Drive(Line::D, None)));
        }
        let ras = now + T_CPU;
        self.at(ras, Line::Nras, 0b1110);
        let (mut changed, mut fall, mut rise) =
            (ras + 3 * T_CPU, ras + 6 * T_CPU, ras + 12 * T_CPU);
        for n in 0..words {
            self.at(changed, Line::A, ((column + n) as u32) << 10);
            if write {
                self.own[first + n] = self.random.u32(..);
                self.at(changed, Line::D, self.own[first + n]);
            } else if n > 0 {
                self.script
                    .push_back((fall, Action::Latch(self.own[first + n - 1])));
            }
            self.at(fall, Line::Ncas, 0);
            self.at(rise, Line::Ncas, 15);
            (changed, fall, rise) = (rise, rise + 3 * T_CPU, rise + 6 * T_CPU);
        }
        let last = self.own[first + words - 1];
        if !write {
            self.script.push_back((fall, Action::Latch(last)));
        }
        self.at(fall, Line::Nras, 15);
        self.at(fall, strobe, 1);
        self.at(fall, Line::D, last);
        self.script.push_back((fall + 5 * T_MEM, Action::Done));
        self.next_burst = fall.saturating_add(self.random.u64(..=self.pause.min(NEVER / 4) * 2));
    }
}
