//! The OV7660 and OV7670 cameras.

mod controls;
mod exposure;
mod raster;

use crate::i2c::Registers;
use crate::verilator::Pin;
use crate::video::stream::Glitches;
use crate::video::{Feed, Picture};
use crate::{Fault, Log, Setup, SourceModel, Time, MS, NS, US};
pub(crate) use controls::Kind;
use controls::{full_range, ycbcr_of, Controls};
use raster::Raster;
use raster::COM7;

const COM10: usize = 0x15;
const COM15: usize = 0x40;
const CLKRC: usize = 0x11;
const TSLB: usize = 0x3A;
const COM13: usize = 0x3D;
const MVFP: usize = 0x1E;
/// COM13's gamma and colour matrix.
const GAMMA: u8 = 0x80;
const MATRIX: u8 = 0x10;
/// The OV7670's PLL, and a register that is in no data sheet. Without its value, red and blue change places.
const DBLV: usize = 0x6B;
const MAGIC: (usize, u8) = (0xB0, 0x84);
/// At half speed, with a window of other columns, and another matrix.
#[rustfmt::skip]
const OV7670_AFTER_RESET: [(usize, u8); 18] = [
    (CLKRC, 0x80), (DBLV, 0x0A), (TSLB, 0x0D), (COM13, 0x88), (MVFP, 0x01), (0x56, 0x40), (0x17, 0x11), (0x18, 0x61), (0x32, 0x80), (0x19, 0x03), (0x1A, 0x7B),
    (0x4F, 0x40), (0x50, 0x34), (0x51, 0x0C), (0x52, 0x17), (0x53, 0x29), (0x54, 0x40), (0x58, 0x1E),
];

const VSYNC_LINES: usize = 3;
const FIRST_ROW: usize = 20;

/// The port after a PCLK: data, HREF and VSYNC, as levels.
pub type CameraPins = (u8, bool, bool);

/// The sensor. An OV7660 sends nothing until it has had a soft reset. A picture of another size than its
/// mode's is seen as black, and another window gives other counts of pixels and lines.
pub struct Sensor {
    kind: Kind,
    /// Its PID and VER registers.
    pub id: [u8; 2],
    /// How much red, green and blue light falls on the scene, from the next frame on. At 1 it looks as its picture does.
    pub light: [f32; 3],
    shutter: exposure::Shutter,
    /// What that makes of this frame's levels.
    exposed: Option<Box<[[u8; 256]; 3]>>,
    /// After a soft reset it ignores SCCB until then.
    deaf_until: Time,
    soft_reset_seen: bool,
    /// It is in reset while its pin is high, not low.
    pub reset_high: bool,
    /// The master clock's last three edges, the latest first.
    edges: [Time; 3],
    registers: [u8; 256],
    raster: Raster,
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

impl Sensor {
    /// An OV7660 just out of reset, which sends no sync until it has something to look at.
    pub fn ov7660(seed: u64) -> Self {
        Self::new(Kind::Ov7660, seed)
    }

    pub(crate) fn fitted(kind: Kind, setup: &Setup) -> Box<dyn SourceModel> {
        Box::new(Self {
            reset_high: setup.sensor_reset_high,
            ..Self::new(kind, setup.seed)
        })
    }

    fn new(kind: Kind, seed: u64) -> Self {
        let mut sensor = Self {
            kind,
            id: [0x76, if kind == Kind::Ov7670 { 0x73 } else { 0x60 }],
            light: [1.0; 3],
            shutter: Default::default(),
            exposed: None,
            deaf_until: 0,
            soft_reset_seen: false,
            reset_high: false,
            edges: [0; 3],
            registers: [0; 256],
            raster: Raster::default(),
            feed: None,
            picture: None,
            glitches: Glitches::new(seed),
            repeats: 0,
            line: 0,
            bytes: Vec::new(),
            at: 0,
            divider: 0,
        };
        sensor.reset();
        sensor.line = sensor.raster.lines - 1;
        sensor
    }

    /// Goes back to VGA YUV, chroma first, unprocessed, at a quarter of the speed and in part of the
    /// window, so that a driver must set each.
    pub fn reset(&mut self) {
        self.registers = [0; 256];
        (
            self.registers[TSLB],
            self.registers[CLKRC],
            self.registers[COM15],
        ) = (0x0C, 1, 0xC0);
        raster::reset(&mut self.registers);
        controls::reset(&mut self.registers, self.kind);
        exposure::reset(&mut self.registers);
        if self.kind == Kind::Ov7670 {
            OV7670_AFTER_RESET
                .into_iter()
                .for_each(|(index, value)| self.registers[index] = value);
        }
        self.raster = Raster::of(&self.registers);
        self.soft_reset_seen = false;
    }

    /// A register as it stands.
    pub fn register(&self, index: u8) -> u8 {
        self.registers[usize::from(index)]
    }

    /// The master clock changes. It must be high for 45 to 55% of a period, wherever one begins.
    pub fn watch_clock(&mut self, now: Time, rises: bool, log: &mut Log) {
        let [fell, rose, fell_before] = self.edges;
        self.edges = [now, fell, rose];
        // A clock that has been stopped has no period.
        if !rises || now - fell_before > US {
            return;
        }
        for low in [now - fell, rose - fell_before] {
            let high = fell - rose;
            if !(45..=55).contains(&(100 * high / (high + low))) {
                let measured = format_args!("{} ns high, {} ns low", high / NS, low / NS);
                return log.report("OV7660 clock duty", now, measured, "45 to 55% high");
            }
        }
    }

    /// Starts at the VSYNC before the feed's first frame.
    pub fn play(&mut self, feed: Feed) {
        (self.feed, self.line, self.at) = (Some(feed), self.raster.lines - 2, usize::MAX);
    }

    /// Takes a fault of the port.
    pub fn inject(&mut self, now: Time, fault: Fault) {
        match fault {
            Fault::DropLines(count) => {
                self.line = (self.line + count as usize).min(self.raster.lines - 1)
            }
            Fault::AddLines(count) => self.repeats = count,
            Fault::DropField => self.line = self.raster.lines - 1,
            _ => self.glitches.inject(now, fault),
        }
    }

    /// One master clock. Gives the port's pins if PCLK rises with it.
    #[inline]
    pub fn master_clock(&mut self, now: Time) -> Option<CameraPins> {
        let slowdown = self.raster.slowdown;
        self.divider += 1;
        let clkrc = usize::from(self.registers[CLKRC]);
        let (times, over) = match self.kind {
            Kind::Ov7660 => (1, 2 - (clkrc >> 7)),
            Kind::Ov7670 => ([1, 4, 6, 8][usize::from(self.registers[DBLV] >> 6)], 2),
        };
        if self.divider * times < slowdown * (1 + (clkrc & 63)) * over {
            return None;
        }
        self.divider = 0;
        if self.at >= (self.raster.line_clocks / slowdown).max(self.bytes.len() + 8) {
            self.next_line(now);
        }
        self.at += 1;
        let is_started = self.soft_reset_seen || self.kind == Kind::Ov7670;
        let alive = self.feed.is_some() && is_started && now >= self.glitches.lost_until;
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
            None => {
                self.line = Some(self.line + 1)
                    .filter(|line| *line < self.raster.lines)
                    .unwrap_or(0)
            }
        }
        if self.line == 0 {
            self.picture = self
                .feed
                .as_mut()
                .and_then(|feed| feed())
                .or(self.picture.take());
            let lines = self.raster.lines;
            self.shutter.next_frame(&self.registers, self.light, lines);
            self.exposed = self.shutter.tables(self.registers[COM7] & 1 == 1);
        }
        let (width, height) = self.raster.window;
        self.bytes.clear();
        let Some(y) = self.line.checked_sub(FIRST_ROW).filter(|y| *y < height) else {
            return;
        };
        let picture = self
            .picture
            .as_ref()
            .filter(|p| (p.width, p.height) == self.raster.size);
        let com13 = self.registers[COM13];
        let shade = |code: u8| match com13 & GAMMA {
            0 => (u16::from(code).pow(2) / 255) as u8,
            _ => code,
        };
        let (whole, controls) = (self.raster.size, Controls::of(&self.registers, self.kind));
        let is_ov7670 = self.kind == Kind::Ov7670;
        let swaps_chroma = is_ov7670 && (com13 & 1 == 1) != (self.registers[MAGIC.0] != MAGIC.1);
        let (lowest, highest) = match self.registers[COM15] >> 6 {
            3 => (0x00, 0xFF),
            2 => (0x01, 0xFE),
            _ => (0x10, 0xF0),
        };
        let turned = |at: usize, length: usize, bit: u8| match self.registers[MVFP] & bit {
            0 => at % length,
            _ => length - 1 - at % length,
        };
        for x in 0..width {
            let (from_x, from_y) = (turned(x, whole.0, 0x20), turned(y, whole.1, 0x10));
            let seen = |x: usize| {
                let rgb = picture.map_or([0; 3], |picture| picture.rgb_pixel(x, from_y));
                let exposed = self.exposed.as_ref();
                exposed.map_or(rgb, |tables| {
                    [0, 1, 2].map(|n| tables[n][usize::from(rgb[n])])
                })
            };
            let ycbcr = match self.exposed {
                None => full_range(
                    picture.map_or([16, 128, 128], |picture| picture.pixel(from_x, from_y)),
                ),
                Some(_) => ycbcr_of(seen(from_x).map(f32::from)),
            };
            let ycbcr = controls.map_or(ycbcr, |controls| controls.ycbcr(ycbcr));
            let [luma, cb, cr] = ycbcr.map(|level| (level.round() as u8).clamp(lowest, highest));
            let rgb = || {
                let rgb = seen(from_x);
                let is_raw = self.registers[COM7] & 1 == 1;
                controls.map_or(rgb, |controls| controls.rgb(rgb, is_raw))
            };
            let (luma, chroma) = (
                shade(luma),
                if com13 & MATRIX == 0 && !is_ov7670 {
                    128
                } else {
                    [cb, cr][(x + usize::from(swaps_chroma)) % 2]
                },
            );
            // The OV7670's mosaic needs no bit for RGB.
            let format =
                self.registers[COM7] & 5 | (self.registers[COM7] & u8::from(is_ov7670)) << 2;
            match (format, self.registers[COM15] >> 4 & 3) {
                // B G on even lines, G R on odd ones.
                (5, _) => self.bytes.push(rgb()[2 - x % 2 - y % 2]),
                (4, 1) => {
                    let [r, g, b] = rgb().map(shade);
                    self.bytes.extend([r & 0xF8 | g >> 5, g >> 2 << 5 | b >> 3]);
                }
                (1, _) => self.bytes.push(0),
                (4, _) => self.bytes.extend([0, 0]),
                _ if self.registers[TSLB] & 8 != 0 => self.bytes.extend([chroma, luma]),
                _ => self.bytes.extend([luma, chroma]),
            }
        }
        let all = 0..self.bytes.len();
        self.glitches.resize(&mut self.bytes, all);
        if now < self.glitches.noise_until {
            self.glitches.random.fill(&mut self.bytes);
            self.bytes
                .truncate(self.glitches.random.usize(..width.max(1)));
        }
    }
}

impl SourceModel for Sensor {
    fn pins(&self) -> &'static [&'static str] {
        &["cam_data", "cam_href", "cam_vsync"]
    }

    #[inline]
    fn step(&mut self, now: Time, _: Time, pins: &[Pin]) -> bool {
        let Some((byte, href, vsync)) = self.master_clock(now) else {
            return false;
        };
        pins[0].set(byte);
        pins[1].set(href);
        pins[2].set(vsync);
        true
    }

    fn start(&mut self, feed: Feed) {
        self.play(feed);
    }

    fn suffer(&mut self, now: Time, fault: Fault) {
        self.inject(now, fault);
    }

    fn master_clock_pin(&self) -> Option<&'static str> {
        Some("cam_xclk")
    }

    fn master_clock_changes(&mut self, now: Time, level: bool, log: &mut Log) {
        self.watch_clock(now, level, log);
    }

    fn power(
        &mut self,
        now: Time,
        clocked: bool,
        reset_pin: bool,
        addressed: bool,
    ) -> Option<&mut dyn Registers> {
        if reset_pin == self.reset_high {
            self.reset();
            return None;
        }
        (clocked && (addressed || now >= self.deaf_until)).then_some(self)
    }
}

impl Registers for Sensor {
    fn exists(&self, _: u8) -> bool {
        true
    }

    fn write(&mut self, index: u8, value: u8, now: Time) {
        self.registers[usize::from(index)] = value;
        self.raster = Raster::of(&self.registers);
        if usize::from(index) == COM7 && value & 0x80 != 0 {
            self.reset();
            // Linux's driver gives a real OV7670 5 ms.
            let deaf = if self.kind == Kind::Ov7670 { 5 } else { 20 };
            (self.deaf_until, self.soft_reset_seen) = (now + deaf * MS, true);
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
