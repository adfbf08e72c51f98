//! Tells HDMI's periods apart: control, video and data island.

use super::packet::Packet;
use crate::screen::tmds::{control, Decoder};
use crate::screen::Sample;
use crate::{Log, Time, MS};

const TERC4: [u32; 16] = [
    0x29C, 0x263, 0x2E4, 0x2E2, 0x171, 0x11E, 0x18E, 0x13C, 0x2CC, 0x139, 0x19C, 0x2C6, 0x28E,
    0x271, 0x163, 0x2C3,
];
const VIDEO_GUARD: [u32; 3] = [0x2CC, 0x133, 0x2CC];
const ISLAND_GUARD: u32 = 0x133;
/// The control values of lanes 1 and 2.
const VIDEO_PREAMBLE: [usize; 2] = [1, 0];
const ISLAND_PREAMBLE: [usize; 2] = [1, 1];
const PREAMBLE_CLOCKS: u32 = 8;
const SHORTEST_CONTROL: u32 = 12;
const MOST_PACKETS: u32 = 18;
/// A control period this long must come this often.
const LONG_CONTROL: (u32, Time) = (32, 50 * MS);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Period {
    /// Until a plain control word shows where things stand.
    #[default]
    Unknown,
    Control,
    Video,
    Island,
    /// The second word of an island's trailing guard band is due, or a control period after it.
    Trailing,
}

#[derive(Default)]
pub(super) struct Periods {
    pub decoder: Decoder,
    /// A preamble has come. Until then the source may be sending DVI.
    pub is_hdmi: bool,
    period: Period,
    /// Of this period.
    clocks: u32,
    preamble: ([usize; 2], u32),
    long_control_at: Time,
    packet: Packet,
}

fn nibble(word: u32) -> Option<usize> {
    TERC4.iter().position(|own| *own == word)
}

impl Periods {
    /// One clock, and the packet that ends with it.
    #[inline]
    pub fn take(&mut self, now: Time, words: [u32; 3], log: &mut Log) -> (Sample, Option<Packet>) {
        self.clocks = self.clocks.saturating_add(1);
        if let [Some(syncs), Some(first), Some(second)] = words.map(control) {
            self.control(now, [first, second], log);
            return (self.decoder.blanking(Some(syncs)), None);
        }
        if self.period == Period::Control {
            self.end_control(now, log);
        }
        match self.period {
            Period::Video if !self.is_hdmi || self.clocks > 2 => {
                (self.decoder.dvi(now, words, log), None)
            }
            Period::Video => {
                if words != VIDEO_GUARD {
                    log.report(
                        "HDMI video guard band",
                        now,
                        format_args!("{words:03x?}"),
                        "2CC, 133, 2CC twice",
                    );
                }
                (self.decoder.blanking(None), None)
            }
            Period::Island | Period::Trailing => {
                let packet = self.island(now, words, log);
                (
                    self.decoder.blanking(nibble(words[0]).map(|bits| bits & 3)),
                    packet,
                )
            }
            _ => (self.decoder.blanking(None), None),
        }
    }

    fn control(&mut self, now: Time, values: [usize; 2], log: &mut Log) {
        match (self.period, self.clocks) {
            (Period::Control, _) => {}
            (Period::Unknown, _) if values != [0; 2] => return,
            (Period::Unknown, _) => (self.clocks, self.long_control_at) = (SHORTEST_CONTROL, now),
            (Period::Trailing, 3) => self.clocks = 1,
            (Period::Video, clocks) if clocks > 3 || !self.is_hdmi => self.clocks = 1,
            (period, _) => {
                log.report(
                    "HDMI period cut short",
                    now,
                    format_args!("{period:?}"),
                    "its pixels, or whole packets and a guard band",
                );
                self.clocks = 1;
            }
        }
        if std::mem::replace(&mut self.period, Period::Control) != Period::Control {
            self.preamble = Default::default();
        }
        let (before, length) = self.preamble;
        if values != before
            && (before != [0; 2] || ![VIDEO_PREAMBLE, ISLAND_PREAMBLE].contains(&values))
        {
            log.report(
                "HDMI control words",
                now,
                format_args!("{values:?} after {before:?}"),
                "plain ones, and then one preamble",
            );
        }
        self.preamble = (
            values,
            if values == before {
                length.saturating_add(1)
            } else {
                1
            },
        );
        if self.clocks >= LONG_CONTROL.0 {
            self.long_control_at = now;
        }
    }

    #[cold]
    fn end_control(&mut self, now: Time, log: &mut Log) {
        let ((values, length), clocks) = (self.preamble, self.clocks - 1);
        self.is_hdmi |= values != [0; 2];
        self.period = if values == ISLAND_PREAMBLE {
            Period::Island
        } else {
            Period::Video
        };
        (self.clocks, self.packet) = (1, Packet::default());
        if !self.is_hdmi {
            return;
        }
        if values == [0; 2] || length != PREAMBLE_CLOCKS {
            log.report(
                "HDMI preamble",
                now,
                format_args!("{length} clocks of {values:?}"),
                "8 clocks before each guard band",
            );
        }
        if clocks < SHORTEST_CONTROL {
            log.report(
                "HDMI control period",
                now,
                format_args!("{clocks} clocks"),
                "12 or more",
            );
        }
        if now - self.long_control_at > LONG_CONTROL.1 {
            log.report(
                "HDMI long control period",
                now,
                "none",
                "32 clocks every 50 ms",
            );
            self.long_control_at = now;
        }
    }

    fn island(&mut self, now: Time, words: [u32; 3], log: &mut Log) -> Option<Packet> {
        let (number, clock) = (
            self.clocks.saturating_sub(3) / 32,
            self.clocks.saturating_sub(3) % 32,
        );
        if self.period == Period::Island && number > 0 && clock == 0 && words[1] == ISLAND_GUARD {
            (self.period, self.clocks) = (Period::Trailing, 1);
        }
        if self.period == Period::Trailing || self.clocks <= 2 {
            let is_guard =
                words[1..] == [ISLAND_GUARD; 2] && nibble(words[0]).is_some_and(|bits| bits >= 12);
            if !is_guard || self.clocks > 2 {
                log.report(
                    "HDMI island guard band",
                    now,
                    format_args!("{words:03x?}"),
                    "12 and the syncs, 133, 133 twice",
                );
            }
            return None;
        }
        let [Some(first), Some(even), Some(odd)] = words.map(nibble) else {
            log.report(
                "HDMI TERC4",
                now,
                format_args!("{words:03x?}"),
                "its sixteen words",
            );
            return None;
        };
        if (first & 8 == 0) != ((number, clock) == (0, 0)) {
            log.report(
                "HDMI island's first clock",
                now,
                format_args!("bit 3 is {} at clock {clock}", first >> 3),
                "0 there alone",
            );
        }
        if (number, clock) == (MOST_PACKETS, 0) {
            log.report("HDMI island length", now, "more", "18 packets");
        }
        self.packet.take(clock, [first, even, odd]);
        (clock == 31).then(|| std::mem::take(&mut self.packet))
    }
}
