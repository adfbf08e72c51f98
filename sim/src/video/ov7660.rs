//! The OV7660 camera.

use super::stream::Glitches;
use super::{Feed, Picture};
use crate::i2c::Registers;
use crate::{Fault, Time, MS};

const COM10: usize = 0x15;
const COM7: usize = 0x12;
const COM15: usize = 0x40;
const CLKRC: usize = 0x11;
const TSLB: usize = 0x3A;
/// Master clocks a line and lines a frame, at every size: 30 frames/s from 24 MHz.
const LINE_CLOCKS: usize = 1568;
const FRAME_LINES: usize = 510;
const VSYNC_LINES: usize = 3;
const FIRST_ROW: usize = 20;

/// The port after a PCLK: data, HREF and VSYNC, as levels.
pub type CameraPins = (u8, bool, bool);

/// The sensor. A picture of another size than its mode's is seen as black.
pub struct Ov7660 {
    /// Its PID and VER registers.
    pub id: [u8; 2],
    /// After a soft reset it ignores SCCB until then.
    pub(crate) deaf_until: Time,
    registers: [u8; 256],
    feed: Option<Feed>,
    picture: Option<Picture>,
    glitches: Glitches,
    repeats: u32,
    line: usize,
    /// This line's bytes with HREF, and how far PCLK is through it.
    bytes: Vec<u8>,
    at: usize,
    divider: usize,
}

impl Ov7660 {
    /// A sensor just out of reset, which sends no sync until it has something to look at.
    pub fn new(seed: u64) -> Self {
        let mut sensor = Self {
            id: [0x76, 0x60],
            deaf_until: 0,
            registers: [0; 256],
            feed: None,
            picture: None,
            glitches: Glitches::new(seed),
            repeats: 0,
            line: FRAME_LINES - 1,
            bytes: Vec::new(),
            at: 0,
            divider: 0,
        };
        sensor.reset();
        sensor
    }

    /// Goes back to VGA YUV, chroma first, at half speed, so that a driver must set each.
    pub fn reset(&mut self) {
        self.registers = [0; 256];
        (
            self.registers[TSLB],
            self.registers[CLKRC],
            self.registers[COM15],
        ) = (0x0C, 1, 0xC0);
    }

    /// Starts at the VSYNC before the feed's first frame.
    pub fn play(&mut self, feed: Feed) {
        (self.feed, self.line, self.at) = (Some(feed), FRAME_LINES - 2, LINE_CLOCKS);
    }

    /// Takes a fault of the port.
    pub fn inject(&mut self, now: Time, fault: Fault) {
        match fault {
            Fault::DropLines(count) => {
                self.line = (self.line + count as usize).min(FRAME_LINES - 1)
            }
            Fault::AddLines(count) => self.repeats = count,
            Fault::DropField => self.line = FRAME_LINES - 1,
            _ => self.glitches.inject(now, fault),
        }
    }

    fn size(&self) -> (usize, usize) {
        match self.registers[COM7] >> 3 & 7 {
            0b100 => (352, 288),
            0b010 => (320, 240),
            0b001 => (176, 144),
            _ => (640, 480),
        }
    }

    /// Master clocks a PCLK, before CLKRC.
    fn slowdown(&self) -> usize {
        (1 + usize::from(self.size().0 <= 320)) << (self.registers[COM7] & 1)
    }

    /// One master clock. Gives the port's pins if PCLK rises with it.
    #[inline]
    pub fn master_clock(&mut self, now: Time) -> Option<CameraPins> {
        let slowdown = self.slowdown();
        self.divider += 1;
        if self.divider < slowdown * usize::from(1 + (self.registers[CLKRC] & 63)) {
            return None;
        }
        self.divider = 0;
        if self.at >= (LINE_CLOCKS / slowdown).max(self.bytes.len() + 8) {
            self.next_line(now);
        }
        self.at += 1;
        let alive = self.feed.is_some() && now >= self.glitches.lost_until;
        let byte = self.bytes.get(self.at - 1).filter(|_| alive);
        let inverted = |bit: u8| self.registers[COM10] >> bit & 1 == 1;
        Some((
            byte.copied().unwrap_or(0),
            byte.is_some() != inverted(3),
            (alive && self.line < VSYNC_LINES) != inverted(1),
        ))
    }

    fn next_line(&mut self, now: Time) {
        self.at = 0;
        match self.repeats.checked_sub(1) {
            Some(left) => self.repeats = left,
            None => self.line = (self.line + 1) % FRAME_LINES,
        }
        if self.line == 0 {
            self.picture = self
                .feed
                .as_mut()
                .and_then(|feed| feed())
                .or(self.picture.take());
        }
        let (width, height) = self.size();
        self.bytes.clear();
        let Some(y) = self.line.checked_sub(FIRST_ROW).filter(|y| *y < height) else {
            return;
        };
        let picture = self
            .picture
            .as_ref()
            .filter(|p| (p.width, p.height) == (width, height));
        for x in 0..width {
            let [luma, cb, cr] = picture.map_or([16, 128, 128], |picture| picture.pixel(x, y));
            let rgb = || picture.map_or([0; 3], |picture| picture.rgb_pixel(x, y));
            let chroma = [cb, cr][x % 2];
            match (self.registers[COM7] & 5, self.registers[COM15] >> 4 & 3) {
                // B G on even lines, G R on odd ones.
                (1 | 5, _) => self.bytes.push(rgb()[2 - x % 2 - y % 2]),
                (4, 1) => {
                    let [r, g, b] = rgb();
                    self.bytes.extend([r & 0xF8 | g >> 5, g >> 2 << 5 | b >> 3]);
                }
                (4, _) => self.bytes.extend([0, 0]),
                _ if self.registers[TSLB] & 8 != 0 => self.bytes.extend([chroma, luma]),
                _ => self.bytes.extend([luma, chroma]),
            }
        }
        let all = 0..self.bytes.len();
        self.glitches.resize(&mut self.bytes, all);
        if now < self.glitches.noise_until {
            self.glitches.random.fill(&mut self.bytes);
            self.bytes.truncate(self.glitches.random.usize(..width));
        }
    }
}

impl Registers for Ov7660 {
    fn exists(&self, _: u8) -> bool {
        true
    }

    fn write(&mut self, index: u8, value: u8, now: Time) {
        self.registers[usize::from(index)] = value;
        if usize::from(index) == COM7 && value & 0x80 != 0 {
            self.reset();
            self.deaf_until = now + MS;
        }
    }

    fn read(&mut self, index: u8) -> u8 {
        match index {
            0x0A | 0x0B => self.id[usize::from(index & 1)],
            0x1C => 0x7F,
            0x1D => 0xA2,
            _ => self.registers[usize::from(index)],
        }
    }
}
