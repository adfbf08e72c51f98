//! The SAA7113 video decoder.

use crate::i2c::{Registers, Slave};
use crate::verilator::Pin;
use crate::video::stream::Glitches;
use crate::video::{Camera, Feed, Lines};
use crate::{Fault, Setup, SourceModel, Time, NS, US};
use lartvio_host::chips::ColourStandard;
use std::io::Read;

const INPUT: usize = 0x02;
const SYNC: usize = 0x08;
const BRIGHTNESS: usize = 0x0A;
const CHROMINANCE: usize = 0x0E;
const FORMAT: usize = 0x10;
const OUTPUT: usize = 0x11;
const RTS: usize = 0x12;
const STATUS: u8 = 0x1F;
/// Register 00 reads the version, and the digit of the name whose place was last written there.
const VERSION: u8 = 0x10;
const NAME: [u8; 6] = [0x1, 0xF, 0x7, 0x1, 0x1, 0x3];
/// Registers 01 to 13 and 15 to 17 have no known reset value, so all must be written.
const REQUIRED: u128 = 0xEF_FFFE;
/// Blank lines from a recording's end until the lock is lost. Its last line is known to be whole
/// only by the EAV after it, and a short last field is padded in their time.
const HOLD_LINES: u32 = 9;
/// The controls that leave the camera's codes as they are.
const NOMINAL: [u8; 4] = [0x80, 0x47, 0x40, 0x00];

pub fn fit(setup: &Setup) -> (Box<dyn crate::SourceModel>, Slave) {
    let mut decoder = Saa7113::new(Lines::of(setup.standard), setup.seed);
    (decoder.deaf_time, decoder.lock_time) = (setup.decoder_deaf, setup.decoder_lock);
    (Box::new(decoder), Slave::new(0x25))
}

pub fn suffers(fault: Fault) -> bool {
    fault != Fault::DropSync
}

/// The decoder, with a camera before it. Its pins stay silent until it is set up for BT.656.
pub struct Saa7113 {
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
    registers: [u8; 128],
    written: u128,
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
    line: Vec<u8>,
    at: usize,
    locked: bool,
    sending: bool,
}

impl Saa7113 {
    /// A decoder just out of reset.
    pub fn new(lines: Lines, seed: u64) -> Self {
        Self {
            camera: Camera::new(lines),
            deaf_until: 0,
            deaf_time: 0,
            lock_time: 0,
            clock_from: None,
            locks_at: 0,
            registers: [0; 128],
            written: 0,
            glitches: Glitches::new(seed),
            recording: None,
            played: false,
            recent: 0,
            in_blanking: true,
            lines_counted: 0,
            field_lines: None,
            holding: 0,
            line: Vec::new(),
            at: 0,
            locked: false,
            sending: false,
        }
    }

    /// Forgets its registers.
    pub fn reset(&mut self) {
        (self.registers, self.written, self.sending) = ([0; 128], 0, false);
        (self.clock_from, self.locked, self.locks_at) = (None, false, 0);
    }

    /// A register as last written.
    pub fn register(&self, index: u8) -> u8 {
        self.registers[usize::from(index) % 128]
    }

    /// Drops the rest of the line being sent.
    fn restart(&mut self) {
        self.at = self.line.len();
    }

    /// Sends these bytes once, unchanged, in place of the camera's. Then the signal is gone.
    pub fn play_recording(&mut self, bytes: Box<dyn Read>) {
        (self.recording, self.played) = (Some(bytes), false);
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

    /// One clock: VPO, and RTS0.
    #[inline]
    pub fn clock(&mut self, now: Time) -> (u8, bool) {
        if self.at >= self.line.len() {
            self.next_line(now);
        }
        self.at += 1;
        match self.sending {
            // The board's pull-ups and pull-down.
            false => (0xFF, false),
            true => (
                self.line[self.at - 1],
                self.locked && self.registers[RTS] & 15 == 4,
            ),
        }
    }

    /// Whether CSTD names the camera's colour standard, by the data sheet's table.
    fn decodes(&self, sixty_hz: bool) -> bool {
        use ColourStandard::*;
        let chosen: &[ColourStandard] = match (self.registers[CHROMINANCE] >> 4 & 7, sixty_hz) {
            (0, false) => &[Usual],
            // They differ only in the level of black.
            (0 | 4, true) => &[Usual, NtscJapan],
            (1, false) => &[Ntsc443At50Hz],
            (1, true) => &[Pal60],
            (2, false) => &[PalN],
            (2, true) => &[Ntsc443],
            (3, false) => &[NtscN],
            (3, true) => &[PalM],
            (5, false) => &[Secam],
            _ => &[],
        };
        chosen.contains(&self.camera.colour_standard)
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
        let sixty_hz = lines.count == 525;
        let standard_fits =
            self.registers[SYNC] & 0x80 != 0 || (self.registers[SYNC] & 0x40 != 0) == sixty_hz;
        // Modes 6 to 9 take luminance from input 0 or 1.
        let mode = self.registers[INPUT] & 15;
        let input = if (6..=9).contains(&mode) {
            mode % 2
        } else {
            mode
        };
        let plugged_in = input == self.camera.input && self.camera.is_on();
        let has_colour = (mode >= 6) == self.camera.s_video && self.decodes(sixty_hz);
        self.locked = settled && plugged_in && standard_fits && now >= self.glitches.lost_until;
        lines.black_line(number, &mut self.line);
        let picture = lines.picture_at()..lines.bytes;
        if let Some(pixels) = self.camera.pixels().filter(|_| self.locked) {
            let mut controls = [0, 1, 2, 3].map(|n| self.registers[BRIGHTNESS + n]);
            // Without the burst that it expects, its colour killer acts.
            controls[2] *= u8::from(has_colour);
            adjust(pixels, controls, &mut self.line[picture.clone()]);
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

impl SourceModel for Saa7113 {
    fn pins(&self) -> &'static [&'static str] {
        &["dec_data", "dec_lock"]
    }

    #[inline]
    fn step(&mut self, now: Time, _: Time, pins: &[Pin]) -> bool {
        let (byte, lock) = self.clock(now);
        pins[0].set(byte);
        pins[1].set(lock);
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
        let ready = *self.clock_from.get_or_insert(now + self.deaf_time);
        self.deaf_until = self.deaf_until.max(ready);
        (now >= self.deaf_until).then_some(self)
    }
}

/// Brightness, contrast about mid-grey, saturation and hue. The result avoids 00 and FF.
fn adjust(pixels: &[u8], controls: [u8; 4], out: &mut [u8]) {
    if controls == NOMINAL {
        return out
            .iter_mut()
            .zip(pixels)
            .for_each(|(out, code)| *out = (*code).clamp(1, 254));
    }
    let signed = |n: usize| f64::from(controls[n] as i8);
    let (sin, cos) = (signed(3) / 128.0 * std::f64::consts::PI).sin_cos();
    for (out, pair) in out.chunks_exact_mut(4).zip(pixels.chunks_exact(4)) {
        let [cb, y0, cr, y1] = [0, 1, 2, 3].map(|n| f64::from(pair[n]) - 128.0);
        let luma = |y: f64| y * signed(1) / 71.0 + f64::from(controls[0]);
        let chroma = |c: f64| c * signed(2) / 64.0 + 128.0;
        let values = [
            chroma(cb * cos - cr * sin),
            luma(y0),
            chroma(cb * sin + cr * cos),
            luma(y1),
        ];
        out.copy_from_slice(&values.map(|value| value.round().clamp(1.0, 254.0) as u8));
    }
}

impl Registers for Saa7113 {
    fn exists(&self, index: u8) -> bool {
        index <= 0x62
    }

    fn write(&mut self, index: u8, value: u8, now: Time) {
        let before = (self.sending, self.registers[INPUT] & 15);
        self.registers[usize::from(index)] = value;
        self.written |= 1 << index;
        // Standard BT.656, VPO and RTS enabled, and RTS1 not acting as an output enable.
        self.sending = self.written & REQUIRED == REQUIRED
            && self.registers[FORMAT] >> 6 == 0
            && self.registers[OUTPUT] & 0x0C == 0x0C
            && self.registers[RTS] >> 4 != 0;
        if before != (self.sending, self.registers[INPUT] & 15) {
            (self.locked, self.locks_at) = (false, now + self.lock_time);
        }
    }

    fn read(&mut self, index: u8) -> u8 {
        match index {
            0 => VERSION | NAME.get(usize::from(self.registers[0] & 15)).unwrap_or(&0),
            STATUS if self.locked => {
                0x01 | u8::from(!self.camera.progressive) << 7
                    | u8::from(
                        self.field_lines
                            .map_or(self.camera.position().0.count == 525, |lines| lines < 288),
                    ) << 5
            }
            // Until it has locked, its word on 50 or 60 Hz is a guess.
            STATUS => 0x40 | u8::from(self.glitches.random.bool()) << 5,
            _ => self.register(index),
        }
    }
}
