//! The ADV7171 video encoder, as far as its pixel port.

use crate::i2c::{Registers, Slave};
use crate::verilator::Pin;
use crate::video::follower::Follower;
use crate::video::{Lines, Picture};
use crate::{Displayed, Log, Setup, SinkModel, Time};
use lartvio_host::Standard;
use std::collections::VecDeque;

const TR0: usize = 0x07;
const TR1: usize = 0x08;
/// Frames kept for the taking. Older ones are dropped.
const KEPT: usize = 8;

/// Every board has one, as its `encoder`.
pub fn fit(_: &Setup) -> Option<Box<dyn SinkModel>> {
    None
}

/// A frame that the encoder was given.
#[derive(Clone, Debug)]
pub struct Shown {
    /// When its last line ended.
    pub ended: Time,
    /// Its line table.
    pub lines: Lines,
    /// Every byte on the pixel port, from the first line's EAV on.
    pub bytes: Vec<u8>,
}

impl Shown {
    /// The picture among the bytes.
    pub fn picture(&self) -> Picture {
        let Lines { width, height, .. } = self.lines;
        let mut uyvy = vec![0; 2 * width * height];
        for (index, line) in self.bytes.chunks_exact(self.lines.bytes).enumerate() {
            if let Some(row) = self.lines.row(index + 1) {
                uyvy[2 * width * row..][..2 * width]
                    .copy_from_slice(&line[self.lines.picture_at()..]);
            }
        }
        Picture::new(width, height, uyvy)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Off,
    /// Mode 2: it drives HSYNC and VSYNC.
    Master,
    /// Mode 0, looking for a change of F.
    Searching,
    Slave,
}

/// The encoder. It takes no picture until standard, subcarrier, DAC and timing are set up.
pub struct Adv7171 {
    /// It takes the first Cb this many clocks late, as the data sheet leaves possible.
    pub late_clocks: isize,
    miniature: bool,
    registers: [u8; 0x1A],
    mode: Mode,
    lines: Lines,
    /// The place of the byte that the next clock takes.
    line: usize,
    at: usize,
    /// The frame so far, if it was there from its start.
    frame: Option<Vec<u8>>,
    current: Vec<u8>,
    recent: u32,
    last_field: Option<bool>,
    shown: VecDeque<Shown>,
    /// HSYNC and VSYNC after the last edge. The board pulls them up.
    sync_levels: (bool, bool),
    /// As slave it takes fields of any length, as a converter sends them.
    follows: bool,
    follower: Option<Follower>,
    followed: VecDeque<Displayed>,
}

impl Adv7171 {
    /// An encoder just out of reset. If `miniature`, its PAL is [`Standard::Miniature`].
    pub fn new(miniature: bool) -> Self {
        let mut encoder = Self {
            late_clocks: 0,
            miniature,
            registers: [0; 0x1A],
            mode: Mode::Off,
            lines: Lines::of(Standard::Pal),
            line: 1,
            at: 0,
            frame: None,
            current: vec![0; 2048],
            recent: 0,
            last_field: None,
            shown: VecDeque::new(),
            sync_levels: (true, true),
            follows: false,
            follower: None,
            followed: VecDeque::new(),
        };
        encoder.reset();
        encoder
    }

    pub(crate) fn following(self, follows: bool) -> Self {
        Self { follows, ..self }
    }

    /// Goes back to its reset values: NTSC, slave, DAC A off.
    pub fn reset(&mut self) {
        self.registers = [0; 0x1A];
        (self.registers[1], self.registers[4]) = (0x58, 0x10);
        self.registers[9..13].copy_from_slice(&0x21F0_7C16_u32.to_le_bytes());
        self.mode = Mode::Off;
    }

    /// The oldest whole frame not yet taken.
    pub fn take_frame(&mut self) -> Option<Shown> {
        self.shown.pop_front()
    }

    /// The standard, if the registers make a picture on DAC A.
    fn standard(&self) -> Option<Standard> {
        let r = &self.registers;
        let subcarrier = u32::from_le_bytes([r[9], r[10], r[11], r[12]]);
        // DAC A on, interlaced, no bars; no square pixels or genlock; awake; the 8-bit port.
        let plain = r[1] & 0xC1 == 0 && r[2] & 0x07 == 0 && r[4] & 0x40 == 0 && r[TR0] & 0xC0 == 0;
        match (plain, r[0] & 3, subcarrier) {
            (true, 1, 0x2A09_8ACB) if self.miniature => Some(Standard::Miniature),
            (true, 1, 0x2A09_8ACB) => Some(Standard::Pal),
            (true, 0, 0x21F0_7C16..=0x21F0_7C1F) => Some(Standard::Ntsc),
            _ => None,
        }
    }

    /// One clock. Takes P[7:0], and gives HSYNC and VSYNC as they are after this edge.
    #[inline]
    pub fn clock(&mut self, now: Time, byte: u8, log: &mut Log) -> (bool, bool) {
        match self.mode {
            Mode::Off => return (true, true),
            Mode::Searching if self.follows => {
                let follower = self
                    .follower
                    .get_or_insert_with(|| Follower::new(self.lines));
                self.followed.extend(follower.clock(now, byte, log));
                if self.followed.len() > KEPT {
                    self.followed.pop_front();
                }
            }
            Mode::Searching => self.search(byte),
            Mode::Master | Mode::Slave => {
                self.current[self.at] = byte;
                self.at += 1;
            }
        }
        let syncs = self.syncs();
        if self.at == self.lines.bytes {
            self.end_line(now, log);
        }
        syncs
    }

    #[inline]
    fn syncs(&self) -> (bool, bool) {
        let delay = isize::from(self.registers[TR1] >> 6) + self.late_clocks;
        let since = self
            .at
            .wrapping_sub(self.lines.sync_at + 1)
            .wrapping_add_signed(delay);
        let width = |shift: u8| [1, 4, 16, 128][usize::from(self.registers[TR1] >> shift & 3)];
        let vsync = match self
            .lines
            .field_starts
            .iter()
            .position(|first| *first == self.line)
        {
            Some(field) => since.wrapping_sub(field * self.lines.bytes / 2) < width(4),
            None => false,
        };
        match self.mode {
            Mode::Master => (since >= width(0), !vsync),
            _ => (true, true),
        }
    }

    fn search(&mut self, byte: u8) {
        self.recent = self.recent << 8 | u32::from(byte);
        if self.recent >> 8 == 0xFF_0000 && byte & 0x10 != 0 {
            let field = byte & 0x40 != 0;
            if self.last_field.replace(field) == Some(!field) {
                (self.mode, self.line, self.at) =
                    (Mode::Slave, self.lines.field_starts[usize::from(field)], 4);
                self.current[..4].copy_from_slice(&self.recent.to_be_bytes());
                self.frame = (self.line == 1).then(Vec::new);
            }
        }
    }

    fn end_line(&mut self, now: Time, log: &mut Log) {
        let (bytes, start) = (&self.current[..self.lines.bytes], self.lines.picture_at());
        if let Some(code) = bytes[start..].iter().find(|code| matches!(code, 0 | 0xFF)) {
            log.report(
                "ADV7171 picture data",
                now,
                format_args!("{code:#04x} in line {}", self.line),
                "0x01 to 0xfe",
            );
        }
        if let Some(frame) = &mut self.frame {
            frame.extend_from_slice(bytes);
        }
        for (at, eav) in [(0, true), (start - 4, false)] {
            let expected = self.lines.code(self.line, eav);
            if self.mode == Mode::Slave && bytes[at..at + 4] != expected {
                let found = format!("{:02x?} in line {}", &bytes[at..at + 4], self.line);
                log.report(
                    "ADV7171 timing code",
                    now,
                    found,
                    format_args!("{expected:02x?}"),
                );
                (self.mode, self.last_field, self.frame) = (Mode::Searching, None, None);
            }
        }
        (self.line, self.at) = (self.line % self.lines.count + 1, 0);
        if self.line == 1 {
            let next = Vec::with_capacity(self.lines.bytes * self.lines.count);
            if let Some(bytes) = self.frame.replace(next) {
                if self.shown.len() == KEPT {
                    self.shown.pop_front();
                }
                self.shown.push_back(Shown {
                    ended: now,
                    lines: self.lines,
                    bytes,
                });
            }
        }
    }
}

const DATA: usize = 0;
const CLOCK_ENABLE: usize = 1;
const RESET_N: usize = 2;

impl SinkModel for (Adv7171, Slave) {
    fn pins(&self) -> &'static [&'static str] {
        &[
            "enc_data",
            "enc_clock_enable",
            "enc_reset_n",
            "enc_hsync_n_in",
            "enc_vsync_n_in",
            "enc_hsync_n_oe",
            "enc_vsync_n_oe",
        ]
    }

    fn hz(&self) -> u32 {
        Standard::CLOCK_HZ
    }

    #[inline]
    fn sample(&mut self, now: Time, pins: &[Pin], log: &mut Log) {
        self.0.sync_levels = self.0.clock(now, pins[DATA].get() as u8, log);
    }

    #[inline]
    fn drive(&mut self, now: Time, pins: &[Pin], log: &mut Log) {
        let [.., hsync_in, vsync_in, hsync_driven, vsync_driven] = pins else {
            return;
        };
        let (hsync, vsync) = self.0.sync_levels;
        hsync_in.set(hsync);
        vsync_in.set(vsync);
        if !hsync && (hsync_driven.high() || vsync_driven.high()) {
            let drivers = "the encoder and the FPGA on its sync pins";
            log.report("two drivers on one pin", now, drivers, "one");
        }
    }

    fn power(&mut self, pins: &[Pin]) -> bool {
        if !pins[RESET_N].high() {
            self.0.reset();
        }
        pins[CLOCK_ENABLE].high()
    }

    fn i2c(&mut self, pins: &[Pin]) -> Option<(&mut Slave, Option<&mut dyn Registers>)> {
        let (chip, interface) = self;
        Some((interface, pins[RESET_N].high().then_some(chip)))
    }

    fn take_shown(&mut self) -> Option<Displayed> {
        let Some(shown) = self.0.take_frame() else {
            return self.0.followed.pop_front();
        };
        let frame = Displayed::new(shown.ended, shown.picture());
        Some(Displayed {
            recording: shown.bytes,
            ..frame
        })
    }
}

impl Registers for Adv7171 {
    fn exists(&self, index: u8) -> bool {
        usize::from(index) < self.registers.len()
    }

    fn write(&mut self, index: u8, value: u8, _: Time) {
        let old = std::mem::replace(&mut self.registers[usize::from(index)], value);
        let released = usize::from(index) == TR0 && old & 0x80 != 0;
        match self.standard() {
            None => self.mode = Mode::Off,
            // The raster starts only with the end of a timing reset.
            Some(standard) if released => {
                (self.lines, self.line, self.at) = (Lines::of(standard), 1, 0);
                (self.frame, self.last_field, self.follower) = (Some(Vec::new()), None, None);
                self.mode = match value & 7 {
                    0b000 => Mode::Searching,
                    0b101 => Mode::Master,
                    _ => Mode::Off,
                };
            }
            Some(_) => {}
        }
    }

    fn read(&mut self, index: u8) -> u8 {
        self.registers.get(usize::from(index)).copied().unwrap_or(0)
    }
}
