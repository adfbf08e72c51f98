//! What the BT.656 decoders share: the signal's way from a camera or a recording to their pins.

use super::stream::Glitches;
use super::{Camera, Feed, Lines};
use crate::i2c::Registers;
use crate::verilator::Pin;
use crate::{Fault, Setup, SourceModel, Time, NS, US};
use std::io::Read;

/// Blank lines from a recording's end until the lock is lost. Its last line is known to be whole
/// only by the EAV after it, and a short last field is padded in their time.
const HOLD_LINES: u32 = 9;
/// Without a lock pin, a new signal begins with so many lines of black, in which a driver can ask for the lock.
const LEAD_IN: usize = 40;

/// What a chip does to the picture.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Adjustment {
    /// In codes, as factors, and in turns.
    pub brightness: f64,
    pub contrast: f64,
    pub saturation: [f64; 2],
    pub hue: f64,
}

impl Adjustment {
    const NONE: Self = Self {
        brightness: 0.0,
        contrast: 1.0,
        saturation: [1.0; 2],
        hue: 0.0,
    };

    /// Contrast is about mid-grey. The result avoids 00 and FF.
    fn apply(self, pixels: &[u8], out: &mut [u8]) {
        if self == Self::NONE {
            return out
                .iter_mut()
                .zip(pixels)
                .for_each(|(out, code)| *out = (*code).clamp(1, 254));
        }
        let (sin, cos) = (self.hue * std::f64::consts::TAU).sin_cos();
        for (out, pair) in out.chunks_exact_mut(4).zip(pixels.chunks_exact(4)) {
            let [cb, y0, cr, y1] = [0, 1, 2, 3].map(|n| f64::from(pair[n]) - 128.0);
            let luma = |y: f64| y * self.contrast + self.brightness;
            let [blue, red] = self.saturation;
            let values = [
                (cb * cos - cr * sin) * blue,
                luma(y0),
                (cb * sin + cr * cos) * red,
                luma(y1),
            ];
            out.copy_from_slice(
                &values.map(|value| (value + 128.0).round().clamp(1.0, 254.0) as u8),
            );
        }
    }
}

/// What a chip's registers have it do.
pub(crate) struct Settings {
    /// Its pins carry BT.656.
    pub is_sending: bool,
    /// The camera's input, and whether chroma is taken apart from it.
    pub input: u8,
    pub is_s_video: bool,
    /// It can lock to the camera's number of lines, and decode its colour.
    pub takes_rate: bool,
    pub takes_colour: bool,
    /// On 525 lines, V falls at lines 10 and 273, as in BT.656's third edition.
    pub has_early_v: bool,
    /// The level of its lock pin follows the lock.
    pub shows_lock: bool,
    pub adjustment: Adjustment,
    /// Cb, Y and Cr of what it makes up without a signal.
    pub free_run: [u8; 3],
}

/// What a chip can say of its signal.
pub(crate) struct Reception<'a> {
    pub camera: &'a Camera,
    pub is_locked: bool,
    pub is_sixty_hz: bool,
    /// It has lost its lock since this was last cleared.
    pub was_lost: &'a mut bool,
    pub random: &'a mut fastrand::Rng,
}

/// One kind of decoder: its registers.
pub(crate) trait DecoderChip {
    /// The pins of the FPGA that it is wired to.
    fn pins(&self) -> &'static [&'static str] {
        &["dec_data"]
    }
    /// When it begins to answer, if it leaves reset now. `None` is as the setup says, with its clock floating.
    fn answers_at(&self, now: Time) -> Option<Time>;
    fn reset(&mut self);
    fn exists(&self, _index: u8) -> bool {
        true
    }
    /// Says whether that was a soft reset.
    fn write(&mut self, index: u8, value: u8) -> bool;
    fn read(&self, index: u8, reception: Reception<'_>) -> u8;
    fn settings(&self, camera: &Camera, is_sixty_hz: bool) -> Settings;
}

/// A decoder, with a camera before it. Its pins stay silent until it is set up for BT.656.
pub struct Decoder {
    chip: Box<dyn DecoderChip>,
    /// The camera.
    pub camera: Camera,
    /// It ignores I2C until then, as it does for up to 200 ms after power-on.
    pub deaf_until: Time,
    /// How long it is deaf after reset, and how long it takes to lock.
    deaf_time: Time,
    lock_time: Time,
    /// When LLC stops floating, if it is out of reset, and when it will have locked.
    clock_from: Option<Time>,
    locks_at: Time,
    glitches: Glitches,
    /// Played in place of the camera, and what it ended with.
    recording: Option<Box<dyn Read>>,
    played: bool,
    /// Of the recording: its last four bytes, whether V is high, the lines since that rose, and the last field's.
    recent: u32,
    in_blanking: bool,
    lines_counted: u32,
    field_lines: Option<u32>,
    /// Lines for which it stays locked after that.
    holding: u32,
    /// Blank lines before a recording.
    leading: usize,
    line: Vec<u8>,
    at: usize,
    locked: bool,
    was_lost: bool,
    sending: bool,
    shows_lock: bool,
}

impl Decoder {
    /// Just out of reset.
    pub(crate) fn of(mut chip: impl DecoderChip + 'static, lines: Lines, seed: u64) -> Self {
        let lead_in = LEAD_IN * usize::from(chip.pins().len() == 1);
        chip.reset();
        Self {
            chip: Box::new(chip),
            camera: Camera::new(lines).with_lead_in(lead_in),
            deaf_until: 0,
            deaf_time: 0,
            lock_time: 0,
            clock_from: None,
            locks_at: 0,
            glitches: Glitches::new(seed),
            recording: None,
            played: false,
            recent: 0,
            in_blanking: true,
            lines_counted: 0,
            field_lines: None,
            holding: 0,
            leading: 0,
            line: Vec::new(),
            at: 0,
            locked: false,
            was_lost: false,
            sending: false,
            shows_lock: false,
        }
    }

    pub(crate) fn fitted(chip: impl DecoderChip + 'static, setup: &Setup) -> Box<dyn SourceModel> {
        let mut decoder = Self::of(chip, Lines::of(setup.standard), setup.seed);
        (decoder.deaf_time, decoder.lock_time) = (setup.decoder_deaf, setup.decoder_lock);
        Box::new(decoder)
    }

    /// Forgets its registers.
    pub fn reset(&mut self) {
        self.chip.reset();
        (self.sending, self.was_lost) = (false, false);
        (self.clock_from, self.locked, self.locks_at) = (None, false, 0);
    }

    /// A register, as I2C would read it.
    pub fn register(&mut self, index: u8) -> u8 {
        let is_sixty_hz = self
            .field_lines
            .map_or(self.camera.position().0.count == 525, |lines| lines < 288);
        let (camera, is_locked) = (&self.camera, self.locked);
        let (was_lost, random) = (&mut self.was_lost, &mut self.glitches.random);
        self.chip.read(
            index,
            Reception {
                camera,
                is_locked,
                is_sixty_hz,
                was_lost,
                random,
            },
        )
    }

    fn settings(&self) -> Settings {
        self.chip
            .settings(&self.camera, self.camera.position().0.count == 525)
    }

    fn set_lock(&mut self, locked: bool) {
        self.was_lost |= std::mem::replace(&mut self.locked, locked) && !locked;
    }

    /// After a reset or a write, by which it may have begun to send, or changed its input.
    fn follow_registers(&mut self, now: Time, before: (bool, u8, bool)) {
        let settings = self.settings();
        (self.sending, self.shows_lock) = (settings.is_sending, settings.shows_lock);
        if before != (self.sending, settings.input, settings.is_s_video) {
            self.set_lock(false);
            self.locks_at = now + self.lock_time;
        }
    }

    /// Drops the rest of the line being sent.
    fn restart(&mut self) {
        self.at = self.line.len();
    }

    /// Sends these bytes once, unchanged, in place of the camera's. Then the signal is gone.
    pub fn play_recording(&mut self, bytes: Box<dyn Read>) {
        (self.recording, self.played) = (Some(bytes), false);
        self.leading = LEAD_IN * usize::from(self.chip.pins().len() == 1);
        self.restart();
    }

    /// Whether a recording has been sent to its end.
    pub fn recording_is_over(&self) -> bool {
        self.played && self.recording.is_none()
    }

    /// Takes a fault of the signal.
    pub fn inject(&mut self, now: Time, fault: Fault) {
        if !self.camera.inject(fault) {
            self.glitches.inject(now, fault);
        }
    }

    /// One clock: its data, and its lock pin.
    #[inline]
    pub fn clock(&mut self, now: Time) -> (u8, bool) {
        if self.at >= self.line.len() {
            self.next_line(now);
        }
        self.at += 1;
        match self.sending {
            // The board's pull-ups and pull-down.
            false => (0xFF, false),
            true => (self.line[self.at - 1], self.locked && self.shows_lock),
        }
    }

    /// The chip tells 50 Hz from 60 by a field's lines.
    fn count_recorded_lines(&mut self) {
        for byte in &self.line {
            self.recent = self.recent << 8 | u32::from(*byte);
            if self.recent & 0xFFFF_FF10 == 0xFF00_0010 {
                self.lines_counted += 1;
                if !std::mem::replace(&mut self.in_blanking, byte & 0x20 != 0) && self.in_blanking {
                    let lines = std::mem::take(&mut self.lines_counted);
                    self.field_lines = Some(lines)
                        .filter(|lines| *lines > 200)
                        .or(self.field_lines);
                }
            }
        }
    }

    fn next_line(&mut self, now: Time) {
        self.at = 0;
        let settled = now >= self.locks_at;
        if settled && self.leading > 0 {
            (self.leading, self.locked) = (self.leading - 1, true);
            // The end of a frame.
            let lines = self.camera.lines;
            return lines.black_line(
                lines.count - self.leading.min(lines.count - 1),
                &mut self.line,
            );
        }
        if let Some(recording) = self.recording.as_mut().filter(|_| settled) {
            self.line.clear();
            if recording
                .take(1728)
                .read_to_end(&mut self.line)
                .is_ok_and(|count| count > 0)
            {
                self.locked = true;
                return self.count_recorded_lines();
            }
            (self.recording, self.played, self.holding) = (None, true, HOLD_LINES);
        }
        if self.holding > 0 {
            self.holding -= 1;
            let lines = self.camera.lines;
            return lines.black_line(lines.count + 1, &mut self.line);
        }
        self.camera.next_line();
        let (mut lines, number) = self.camera.position();
        if self.camera.progressive {
            lines.field_starts[0] = 1;
        }
        let settings = self.settings();
        if settings.has_early_v && lines.count == 525 {
            [lines.unblanked[0][0], lines.unblanked[1][0]] = [10, 273];
        }
        let plugged_in = settings.input == self.camera.input && self.camera.is_on();
        self.set_lock(
            settled && plugged_in && settings.takes_rate && now >= self.glitches.lost_until,
        );

        lines.black_line(number, &mut self.line);
        let picture = lines.picture_at()..lines.bytes;
        if !self.locked && !lines.blanked(number) {
            let [cb, y, cr] = settings.free_run;
            self.line[picture.clone()].copy_from_slice(&[cb, y, cr, y].repeat(lines.width / 2));
        }
        if let Some(pixels) = self.camera.pixels().filter(|_| self.locked) {
            let mut adjustment = settings.adjustment;
            // Without the burst that it expects, its colour killer acts.
            if !settings.takes_colour || settings.is_s_video != self.camera.s_video {
                adjustment.saturation = [0.0; 2];
            }
            adjustment.apply(pixels, &mut self.line[picture.clone()]);
            let flipped = std::mem::take(&mut self.glitches.flip_xy);
            self.line[3] ^= flipped;
            self.line[picture.start - 1] ^= flipped;
            self.glitches.resize(&mut self.line, picture);
        }
        if !settled {
            // Its line PLL hunts: lines come short and long.
            let length = self
                .glitches
                .random
                .usize(lines.bytes * 7 / 8..lines.bytes * 9 / 8);
            self.line.resize(length, 0x10);
        }
        if now < self.glitches.noise_until {
            let random = &mut self.glitches.random;
            random.fill(&mut self.line);
            for _ in 0..4 {
                let (at, code) = (
                    random.usize(..self.line.len() - 4),
                    lines.code(random.usize(1..=lines.count), random.bool()),
                );
                self.line[at..at + 4].copy_from_slice(&code);
            }
        }
    }
}

impl SourceModel for Decoder {
    fn pins(&self) -> &'static [&'static str] {
        self.chip.pins()
    }

    #[inline]
    fn step(&mut self, now: Time, _: Time, pins: &[Pin]) -> bool {
        let (byte, lock) = self.clock(now);
        pins[0].set(byte);
        pins[1..].iter().for_each(|pin| pin.set(lock));
        true
    }

    fn start(&mut self, feed: Feed) {
        self.camera.play(feed);
        self.field_lines = None;
        self.holding = 0;
        self.restart();
    }

    fn suffer(&mut self, now: Time, fault: Fault) {
        self.inject(now, fault);
    }

    fn camera(&mut self) -> Option<&mut Camera> {
        Some(&mut self.camera)
    }

    fn has_ended(&self) -> bool {
        self.recording_is_over()
    }

    fn ready_at(&self) -> Time {
        self.locks_at
    }

    #[inline]
    fn floating_edge(&mut self, now: Time) -> Option<Time> {
        let left = self.clock_from?.checked_sub(now).filter(|left| *left > 0)?;
        let random = &mut self.glitches.random;
        let longest = if random.bool() { 40 * NS } else { 20 * US };
        Some(random.u64(5 * NS..longest).min(left))
    }

    fn power(
        &mut self,
        now: Time,
        clocked: bool,
        reset_pin: bool,
        _: bool,
    ) -> Option<&mut dyn Registers> {
        // Losing its clock resets it too.
        if !(clocked && reset_pin) {
            self.reset();
            return None;
        }
        if self.clock_from.is_none() {
            let own = self.chip.answers_at(now);
            self.clock_from = Some(own.map_or(now + self.deaf_time, |_| now));
            self.deaf_until = self.deaf_until.max(own.unwrap_or(now + self.deaf_time));
            self.follow_registers(
                now,
                (false, self.settings().input, self.settings().is_s_video),
            );
        }
        (now >= self.deaf_until).then_some(self)
    }
}

impl Registers for Decoder {
    fn exists(&self, index: u8) -> bool {
        self.chip.exists(index)
    }

    fn write(&mut self, index: u8, value: u8, now: Time) {
        let Settings {
            input, is_s_video, ..
        } = self.settings();
        if self.chip.write(index, value) {
            self.reset();
            self.deaf_until = self.chip.answers_at(now).unwrap_or(now);
        }
        self.follow_registers(now, (self.sending, input, is_s_video));
    }

    fn read(&mut self, index: u8) -> u8 {
        self.register(index)
    }

    /// One that has just reset itself does not.
    fn acknowledges(&self, now: Time) -> bool {
        now >= self.deaf_until
    }
}
