//! A receiver's sound: its samples, their channel status, and the clock that plays them.

use super::packet::Packet;
use crate::{Log, Time};

const BLOCK_PAIRS: usize = 192;
/// Each rate, with byte 3 of its channel status.
const RATES: [(u32, u8); 3] = [(48_000, 2), (44_100, 0), (32_000, 3)];
/// How far the samples may run ahead of the regenerated clock, or it of them, before the buffer between them fails.
const BUFFER_PAIRS: f64 = 16.0;

/// What has come out of a monitor's speakers.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Heard {
    /// Left and right, with 24 bits.
    pub samples: Vec<[i32; 2]>,
    /// The rate that N and CTS last gave.
    pub hz: Option<f64>,
    /// The rates that they gave, in turn.
    pub rates: Vec<f64>,
    /// The times that the samples ran out, and it fell silent.
    pub dropouts: u32,
}

#[derive(Default)]
pub(super) struct Audio {
    pub heard: Heard,
    /// Pixel clocks so far; and their count and the time at the first packet.
    pub clocks: u64,
    first: Option<(u64, Time)>,
    /// Samples a pixel clock, while it plays.
    pace: Option<f64>,
    /// Samples that have come less those played, as of this count of clocks.
    level: (f64, u64),
    /// Since the last packet of N and CTS.
    since_clock: u32,
    /// Each channel's status so far, once a block has begun.
    block: Option<(usize, [[u8; 24]; 2])>,
    /// The rate has been the same through this block.
    is_steady: bool,
    /// Samples have come since this was last cleared.
    pub has_samples: bool,
}

fn nominal(hz: f64) -> Option<(u32, u8)> {
    RATES
        .into_iter()
        .find(|(own, _)| (hz / f64::from(*own) - 1.0).abs() < 0.01)
}

impl Audio {
    /// It has lost the link.
    pub fn forget(&mut self) {
        let heard = std::mem::take(&mut self.heard);
        *self = Self {
            heard,
            ..Self::default()
        };
    }

    /// Plays what is due, or runs dry.
    fn play(&mut self) {
        let elapsed = (self.clocks - std::mem::replace(&mut self.level.1, self.clocks)) as f64;
        self.level.0 -= elapsed * self.pace.unwrap_or(0.0);
        if self.level.0 < -BUFFER_PAIRS {
            self.heard.dropouts += 1;
            (self.pace, self.level.0, self.is_steady) = (None, 0.0, false);
        }
    }

    /// Notices that the samples have stopped.
    pub fn end_frame(&mut self, now: Time) {
        self.first.get_or_insert((self.clocks, now));
        self.play();
    }

    pub fn take_clock(&mut self, packet: &Packet, now: Time, log: &mut Log) {
        let (parts, (from, since)) = (
            packet.parts(),
            *self.first.get_or_insert((self.clocks, now)),
        );
        let number = |at: usize| {
            f64::from(u32::from_be_bytes([
                0,
                parts[0][at],
                parts[0][at + 1],
                parts[0][at + 2],
            ]))
        };
        let (cts, n) = (number(1), number(4));
        if packet.header() != [1, 0, 0]
            || parts != [parts[0]; 4]
            || parts[0][0] != 0
            || cts.max(n) >= f64::from(1 << 20)
        {
            return log.report(
                "HDMI clock packet",
                now,
                format_args!("{parts:02x?}"),
                "four alike, with CTS and N of 20 bits",
            );
        }
        self.play();
        let samples = f64::from(std::mem::take(&mut self.since_clock));
        if self.pace.is_some() && samples < n / 128.0 - BUFFER_PAIRS {
            log.report(
                "HDMI clock packets' rate",
                now,
                format_args!("{samples} samples apart"),
                format_args!("{}", n / 128.0),
            );
        }
        self.pace = Some(n / cts / 128.0);
        if self.clocks - from < 1_000 {
            return;
        }
        let hz = (self.clocks - from) as f64 * 1e12 / (now - since) as f64 * n / cts / 128.0;
        if nominal(hz).is_none() || !(128.0 * hz / 1_500.0..=128.0 * hz / 300.0).contains(&n) {
            log.report(
                "HDMI N and CTS",
                now,
                format_args!("{n} and {cts}, for {hz:.0} Hz"),
                "32, 44.1 or 48 kHz, 300 to 1,500 times a second",
            );
        }
        self.heard.rates.push(hz);
        self.is_steady &= self.heard.hz.replace(hz).and_then(nominal) == nominal(hz);
    }

    pub fn take_samples(&mut self, packet: &Packet, now: Time, log: &mut Log) {
        let [_, present, begins] = packet.header();
        if ![1, 3, 7, 15].contains(&present) || begins & !(present << 4) != 0 {
            return log.report(
                "HDMI sample packet",
                now,
                format_args!("{present:#04x} {begins:#04x}"),
                "two channels, from the lowest subpacket up",
            );
        }
        self.play();
        for (k, part) in packet
            .parts()
            .into_iter()
            .enumerate()
            .take(present.count_ones() as usize)
        {
            let pair =
                [0, 3].map(|at| i32::from_le_bytes([0, part[at], part[at + 1], part[at + 2]]) >> 8);
            let flags = [part[6] & 15, part[6] >> 4];
            if (0..2)
                .any(|side| ((pair[side] << 8).count_ones() + flags[side].count_ones()) % 2 == 1)
            {
                log.report("HDMI sample parity", now, "odd", "even");
            }
            if part[6] & 0x33 != 0 {
                log.report(
                    "HDMI sample flags",
                    now,
                    format_args!("{:#04x}", part[6]),
                    "valid, and no user data",
                );
            }
            self.follow_block(
                begins >> (4 + k) & 1 == 1,
                flags.map(|bits| bits >> 2 & 1),
                now,
                log,
            );
            self.heard.samples.push(pair);
            (self.has_samples, self.since_clock) = (true, self.since_clock + 1);
            self.level.0 += f64::from(u8::from(self.pace.is_some()));
        }
        if self.level.0 > BUFFER_PAIRS {
            log.report(
                "HDMI sample rate",
                now,
                "more samples than N and CTS play",
                "as many",
            );
            self.level.0 = 0.0;
        }
        // N is at most 128 fs / 300, so a packet comes within this many.
        if self.since_clock > 48_000 / 300 + BUFFER_PAIRS as u32 {
            log.report(
                "HDMI clock packets' rate",
                now,
                "none",
                "one in N / 128 samples",
            );
            self.since_clock = 0;
        }
    }

    fn follow_block(&mut self, begins: bool, bits: [u8; 2], now: Time, log: &mut Log) {
        if let Some((count, status)) = self
            .block
            .take_if(|(count, _)| begins || *count == BLOCK_PAIRS)
        {
            if !begins || count != BLOCK_PAIRS {
                log.report(
                    "HDMI audio block",
                    now,
                    format_args!("no start after {count} pairs, or an early one"),
                    "192 pairs",
                );
            } else {
                self.check_status(status, now, log);
            }
        }
        if begins {
            (self.block, self.is_steady) = (Some((0, [[0; 24]; 2])), self.pace.is_some());
        }
        if let Some((count, status)) = &mut self.block {
            (0..2).for_each(|side| status[side][*count / 8] |= bits[side] << (*count % 8));
            *count += 1;
        }
    }

    fn check_status(&self, status: [[u8; 24]; 2], now: Time, log: &mut Log) {
        let rate = self.heard.hz.and_then(nominal).filter(|_| self.is_steady);
        for (side, bytes) in (1..).zip(status) {
            let is_right = bytes[..2] == [4, 0]
                && [0, side << 4].contains(&bytes[2])
                && rate.is_none_or(|(_, code)| bytes[3] == code)
                && [0x02, 0x0B].contains(&bytes[4])
                && bytes[5..] == [0; 19];
            if !is_right {
                log.report(
                    "HDMI channel status",
                    now,
                    format_args!("{bytes:02x?}"),
                    format_args!("consumer PCM, free to copy, at {rate:?}"),
                );
            }
        }
    }
}
