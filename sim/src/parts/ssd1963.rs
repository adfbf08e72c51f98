//! The SSD1963, with a 10 MHz crystal.

use crate::lcd::{Controller, Lcd, Limits, Memory, Window};
use crate::{time_of, Log, Setup, SinkModel, Time, NEVER};
use lartvio_host::VideoMode;

const CRYSTAL_HZ: u64 = 10_000_000;
const PLL_LOCK_NS: u64 = 100_000;
const PIXELS: u16 = 0x2C;
/// The commands that it knows, and how many bytes follow each.
const COMMANDS: &[(u16, usize)] = &[
    (0x01, 0),
    (0x20, 0),
    (0x21, 0),
    (0x26, 1),
    (0x28, 0),
    (0x29, 0),
    (0x2A, 4),
    (0x2B, 4),
    (PIXELS, 0),
    (0x34, 0),
    (0x35, 1),
    (0x36, 1),
    (0xB0, 7),
    (0xB4, 8),
    (0xB6, 7),
    (0xB8, 2),
    (0xBA, 1),
    (0xBE, 6),
    (0xE0, 1),
    (0xE2, 3),
    (0xE6, 3),
    (0xF0, 1),
];

pub fn fit(setup: &Setup) -> Option<Box<dyn SinkModel>> {
    let chip = Ssd1963 {
        demands: setup.screen_mode,
        glass: u32::from(!setup.panel.bits_18) << 5 | u32::from(setup.panel.falling_edge) << 2,
        soft_reset_time: time_of(setup.panel.waits.power),
        ..Ssd1963::default()
    };
    Lcd::fitted(setup, 7, [864, 480], [800, 480], chip)
}

#[derive(Default)]
struct Pll {
    hz: u64,
    started: Option<Time>,
    is_used: bool,
}

/// All that a soft reset clears.
#[derive(Default)]
struct Settings {
    window: Window,
    is_rgb565: bool,
    is_mirrored: bool,
    has_tearing_pin: bool,
    /// The width of the panel's bus, and its clock's edge, as their bits of 0xB0.
    glass: u32,
    /// GPIO0 is an output in the host's hands, and is set high. It enables the panel.
    gpio0: [bool; 2],
    /// The duty of its PWM pin, in 256ths.
    pwm: u16,
    /// The pixel clock, in 2^20ths of the PLL's.
    step: u64,
    size: [u32; 2],
    /// Across and down: the total, the start of the picture, and the sync pulse.
    raster: [[u32; 3]; 2],
    /// When the scan began, with vertical blanking.
    on_since: Option<Time>,
}

/// It scans its memory in the raster that it has been told, so it knows when an update tears.
#[derive(Default)]
struct Ssd1963 {
    demands: Option<VideoMode>,
    /// What its glass needs in [`Settings::glass`].
    glass: u32,
    soft_reset_time: Time,
    deaf_until: Time,
    pll: Pll,
    settings: Settings,
    /// The last command, the bytes that it takes, and those that it has.
    command: Option<(u16, usize)>,
    bytes: Vec<u32>,
    /// The first and the last scan that first showed a pixel of this update.
    scans: Option<[Time; 2]>,
}

impl Ssd1963 {
    fn clock_hz(&self) -> u64 {
        if self.pll.is_used {
            self.pll.hz
        } else {
            CRYSTAL_HZ
        }
    }

    fn pixel_hz(&self) -> u64 {
        (self.clock_hz() * self.settings.step) >> 20
    }

    /// When the scan began, how long a line lasts, and a frame's lines and blank lines.
    #[inline]
    fn scan(&self) -> Option<[Time; 4]> {
        let [[line, ..], [lines, ..]] = self.settings.raster.map(|axis| axis.map(u64::from));
        let line = (line * 1_000_000_000_000).checked_div(self.pixel_hz())?;
        let blank = lines.checked_sub(self.settings.size[1].into())?;
        (line * blank > 0).then_some([self.settings.on_since?, line, lines, blank])
    }

    #[inline]
    fn take_pixel(&mut self, now: Time, pixel: u16, memory: &mut Memory, log: &mut Log) {
        let place = self.settings.window.advance();
        let Some([x, y]) = place.filter(|at| memory.write(*at, pixel)) else {
            return log.report("SSD1963 pixels", now, "too many", "the window's");
        };
        let is_at_an_end = self.settings.window.columns.contains(&x);
        if let Some([since, line, lines, blank]) = is_at_an_end.then(|| self.scan()).flatten() {
            let scan = ((now - since) / line + lines).saturating_sub(blank + Time::from(y)) / lines;
            let [first, last] = self.scans.unwrap_or([scan; 2]);
            self.scans = Some([first.min(scan), last.max(scan)]);
        }
    }

    fn set_pll(&mut self, now: Time, bits: u32, log: &mut Log) {
        let since = self.pll.started.filter(|_| self.pll.hz > 0).unwrap_or(now);
        if bits & 2 != 0 {
            log.at_least("SSD1963 PLL lock", since, now, PLL_LOCK_NS);
        }
        self.pll.started = (bits & 1 != 0).then_some(since);
        self.pll.is_used = bits == 3 && self.pll.hz > 0;
    }

    fn obey(&mut self, now: Time, code: u16, log: &mut Log) {
        let (bytes, settings) = (&self.bytes, &mut self.settings);
        let pair = |at: usize| bytes[at] << 8 | bytes[at + 1];
        match code {
            0x01 => {
                (*settings, self.deaf_until) = (Settings::default(), now + self.soft_reset_time)
            }
            0x28 => settings.on_since = None,
            0x29 => settings.on_since = Some(now),
            0x2A => settings.window.columns = [pair(0), pair(2)],
            0x2B => settings.window.rows = [pair(0), pair(2)],
            PIXELS if !settings.window.open(settings.size) => {
                let window = format_args!("{:?}", settings.window).to_string();
                log.report("SSD1963 window", now, window, "one on the glass");
            }
            0x34 | 0x35 => settings.has_tearing_pin = code == 0x35,
            0x36 => settings.is_mirrored = bytes[0] != 0,
            0xB0 => (settings.glass, settings.size) = (bytes[0] & 0x24, [pair(2) + 1, pair(4) + 1]),
            0xB8 => settings.gpio0[0] = bytes[0] & 0x11 == 0x01 && bytes[1] & 1 == 1,
            0xBA => settings.gpio0[1] = bytes[0] & 1 == 1,
            0xBE => {
                settings.pwm = if bytes[2] & 0x09 == 0x01 {
                    bytes[1] as u16
                } else {
                    0
                }
            }
            0xB4 | 0xB6 => {
                settings.raster[usize::from(code == 0xB6)] = [pair(0) + 1, pair(2), bytes[4] + 1]
            }
            0xE0 => self.set_pll(now, bytes[0], log),
            0xE2 if bytes[2] & 4 != 0 => {
                let oscillator = CRYSTAL_HZ * u64::from(bytes[0] + 1);
                self.pll.hz = oscillator / u64::from(bytes[1] + 1);
                if !(250_000_000..=800_000_000).contains(&oscillator) || self.pll.hz > 110_000_000 {
                    log.report(
                        "SSD1963 PLL",
                        now,
                        oscillator,
                        "250 to 800 MHz, divided to 110 at most",
                    );
                }
            }
            0xE6 => settings.step = u64::from(bytes[0] << 16 | pair(1)) + 1,
            0xF0 => settings.is_rgb565 = bytes[0] == 3,
            _ => {}
        }
    }

    /// Whether it makes the raster that its glass needs, to half a percent of the clock.
    fn suits(&self, mode: VideoMode) -> bool {
        let axes =
            [mode.across, mode.down].map(|axis| [axis.total(), axis.sync + axis.back, axis.sync]);
        let due = u64::from(mode.pixel_hz);
        axes == self.settings.raster && self.pixel_hz().abs_diff(due) <= due / 200
    }
}

impl Controller for Ssd1963 {
    fn reset(&mut self) {
        *self = Self {
            demands: self.demands,
            glass: self.glass,
            soft_reset_time: self.soft_reset_time,
            ..Self::default()
        };
    }

    /// Each half of a write lasts a period and a half of whichever clock it runs on.
    #[inline]
    fn limits(&self) -> Limits {
        let half = 1_500_000_000_u64.div_ceil(self.clock_hz()).max(12);
        Limits {
            low: half,
            high: half,
            cycle: 2 * half,
            setup: 4,
            hold: 1,
        }
    }

    fn command(&mut self, now: Time, code: u16, _: &Memory, log: &mut Log) {
        if self.command.is_some_and(|(_, due)| self.bytes.len() < due) {
            log.report("SSD1963 command", now, "another", "its data first");
        }
        if now < self.deaf_until {
            log.report("SSD1963 soft reset", now, "a command", "a wait");
        }
        self.bytes.clear();
        self.command = COMMANDS.iter().copied().find(|(known, _)| *known == code);
        match self.command {
            None => log.report(
                "SSD1963 command",
                now,
                format_args!("{code:#x}"),
                "a known one",
            ),
            Some((_, 0)) => self.obey(now, code, log),
            Some(_) => {}
        }
    }

    #[inline]
    fn data(&mut self, now: Time, word: u16, memory: &mut Memory, log: &mut Log) {
        match self.command {
            Some((PIXELS, _)) => self.take_pixel(now, word, memory, log),
            Some((code, due)) if self.bytes.len() < due && word < 256 => {
                self.bytes.push(word.into());
                if self.bytes.len() == due {
                    self.obey(now, code, log);
                }
            }
            _ => log.report(
                "SSD1963 data",
                now,
                format_args!("{word:#x}"),
                "a command's byte",
            ),
        }
    }

    fn lacks(&self, memory: &Memory) -> Option<&'static str> {
        let needs = [
            (self.pll.is_used, "the PLL in use"),
            (self.settings.is_rgb565, "RGB565"),
            (!self.settings.is_mirrored, "no mirroring"),
            (self.settings.size == memory.shown, "the glass's size"),
            (
                self.settings.glass == self.glass,
                "the glass's bits and clock edge",
            ),
            (
                self.settings.gpio0 == [true; 2],
                "the panel enabled by GPIO0",
            ),
            (self.scan().is_some(), "a raster, and the display on"),
            (
                self.demands.is_none_or(|mode| self.suits(mode)),
                "the glass's raster",
            ),
        ];
        needs
            .into_iter()
            .find_map(|(is_met, need)| (!is_met).then_some(need))
    }

    fn backlight(&self) -> Option<u16> {
        Some(self.settings.pwm.div_ceil(16))
    }

    fn tearing(&self, now: Time) -> (bool, Time) {
        let scan = self.scan().filter(|_| self.settings.has_tearing_pin);
        scan.map_or((false, NEVER), |[since, line, lines, blank]| {
            let began = now - (now - since) % (line * lines);
            let is_blank = now < began + line * blank;
            (
                is_blank,
                began + line * if is_blank { blank } else { lines },
            )
        })
    }

    fn has_torn(&mut self) -> bool {
        self.scans.take().is_some_and(|[first, last]| first != last)
    }
}
