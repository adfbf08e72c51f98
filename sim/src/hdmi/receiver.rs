//! The receiver as a whole, on the sink's pins.

use super::adc::Adc;
use super::audio::{Audio, Heard};
use super::edid::Promises;
use super::infoframes::{read_audio, Avi};
use super::packet::Packet;
use super::periods::Periods;
use crate::screen::{tmds, Link, Sample};
use crate::verilator::Pin;
use crate::{Log, Time};
use lartvio_host::VideoMode;

/// An InfoFrame must come at least once in so many frames.
const INFOFRAME_PERIOD: u32 = 2;

/// A monitor that takes DVI, and as much of HDMI as its EDID promises. It shows limited range as full.
pub struct Receiver {
    /// What drives the core's I2S pins.
    pub adc: Adc,
    promises: Promises,
    periods: Periods,
    audio: Audio,
    avi: Option<Avi>,
    /// Frames that have ended since each InfoFrame came.
    avi_age: u32,
    audio_info_age: u32,
}

impl Receiver {
    pub(crate) fn new(edid: &[u8]) -> Self {
        Self {
            adc: Adc::default(),
            promises: Promises::of(edid),
            periods: Periods::default(),
            audio: Audio::default(),
            avi: None,
            avi_age: 0,
            audio_info_age: 0,
        }
    }

    /// Whether the source has sent a preamble since the link came up.
    pub fn is_hdmi(&self) -> bool {
        self.periods.is_hdmi
    }

    /// The last AVI InfoFrame.
    pub fn avi(&self) -> Option<Avi> {
        self.avi
    }

    /// The sound so far. Its user may take the samples away.
    pub fn heard(&mut self) -> &mut Heard {
        &mut self.audio.heard
    }

    #[cold]
    fn take(&mut self, packet: &Packet, now: Time, log: &mut Log) {
        let [kind, ..] = packet.header();
        if !packet.is_intact() {
            return log.report(
                "HDMI BCH code",
                now,
                format_args!("{packet:x?}"),
                "that of its bytes",
            );
        }
        if [0x01, 0x02, 0x84].contains(&kind) && !self.promises.audio {
            log.report(
                "HDMI sound",
                now,
                format_args!("packet {kind:#04x}"),
                "none, without basic audio in the EDID",
            );
        }
        match kind {
            0x00 if packet.header() == [0; 3] && packet.parts() == [[0; 7]; 4] => {}
            0x01 => self.audio.take_clock(packet, now, log),
            0x02 => self.audio.take_samples(packet, now, log),
            0x03 | 0x83 => {}
            0x82 => {
                if let Some(avi) = Avi::read(packet, self.promises, now, log) {
                    (self.avi, self.avi_age) = (Some(avi), 0);
                }
            }
            0x84 => self.audio_info_age *= u32::from(!read_audio(packet, now, log)),
            _ => log.report(
                "HDMI packet type",
                now,
                format_args!("{packet:x?}"),
                "a known one, or zeros",
            ),
        }
    }
}

impl Link for Receiver {
    #[inline]
    fn receive(
        &mut self,
        now: Time,
        pins: &[Pin],
        recording: &mut Vec<u8>,
        log: &mut Log,
    ) -> Option<Sample> {
        let words = tmds::words(now, pins, recording, log)?;
        if !self.promises.hdmi {
            return Some(self.periods.decoder.dvi(now, words, log));
        }
        self.audio.clocks += 1;
        let (sample, packet) = self.periods.take(now, words, log);
        if let Some(packet) = packet {
            self.take(&packet, now, log);
        }
        Some(sample)
    }

    #[inline]
    fn changed(&mut self, now: Time, pins: &[Pin], _: &mut Log) {
        for (pin, level) in pins[4..].iter().zip(self.adc.levels(now)) {
            pin.set(level);
        }
    }

    fn show(&mut self, now: Time, mode: VideoMode, rgb: &mut [u8], log: &mut Log) {
        if !self.periods.is_hdmi {
            return;
        }
        self.audio.end_frame(now);
        self.avi_age += 1;
        self.audio_info_age =
            (self.audio_info_age + 1) * u32::from(std::mem::take(&mut self.audio.has_samples));
        for (age, name) in [(self.avi_age, "AVI"), (self.audio_info_age, "audio")] {
            if age > INFOFRAME_PERIOD {
                log.report(
                    "HDMI InfoFrame missing",
                    now,
                    format_args!("no {name} InfoFrame"),
                    "one in two frames",
                );
            }
        }
        let Some(avi) = self.avi else { return };
        avi.check(mode, rgb, now, log);
        if !avi.is_limited() {
            return;
        }
        if let Some(level) = rgb.iter().find(|level| !(16..=235).contains(*level)) {
            log.report("HDMI limited range", now, level, "16 to 235");
        }
        let expanded: [u8; 256] =
            std::array::from_fn(|level| ((level as f64 - 16.0) * 255.0 / 219.0).round() as u8);
        rgb.iter_mut()
            .for_each(|level| *level = expanded[usize::from(*level)]);
    }

    fn forget(&mut self) {
        (self.periods, self.avi, self.avi_age, self.audio_info_age) = Default::default();
        self.audio.forget();
    }
}
