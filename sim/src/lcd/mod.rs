//! Panels on an 8080 bus, from their pins inwards.

mod memory;
mod strobe;

pub(crate) use memory::{Memory, Window};
pub(crate) use strobe::Limits;

use crate::verilator::Pin;
use crate::{Displayed, Log, Setup, SinkModel, Time, NEVER};
use lartvio_host::{Standard, VideoMode};
use std::collections::VecDeque;
use std::time::Duration;
use strobe::{Levels, Strobe};

/// Frames kept for the taking. An older one is dropped, but the next inherits its recording.
const KEPT: usize = 8;
/// In a recorded write.
const IS_DATA: u32 = 1 << 16;
/// A chip without the last pins has a shorter list.
pub(crate) const PINS: &[&str] = &[
    "lcd_data",
    "lcd_dc",
    "lcd_cs_n",
    "lcd_wr_n",
    "lcd_reset_n",
    "panel_backlight",
    "lcd_te",
];

/// A chip's commands.
pub(crate) trait Controller {
    /// Its reset pin is low.
    fn reset(&mut self);

    fn limits(&self) -> Limits;

    fn command(&mut self, now: Time, code: u16, memory: &Memory, log: &mut Log);

    fn data(&mut self, now: Time, word: u16, memory: &mut Memory, log: &mut Log);

    /// What is missing, if it does not show its memory.
    fn lacks(&self, memory: &Memory) -> Option<&'static str>;

    /// Its backlight's level in sixteenths, if a command sets that.
    fn backlight(&self) -> Option<u16> {
        None
    }

    /// Its tearing-effect pin, and when that next changes.
    fn tearing(&self, _now: Time) -> (bool, Time) {
        (false, NEVER)
    }

    /// Whether the pixels written since the last call first showed in different scans.
    fn has_torn(&mut self) -> bool {
        false
    }
}

/// A panel and its controller. Its memory holds rubbish after reset, which the backlight must not show.
///
/// It takes a frame to be whatever lies between a fall and a rise of nCS, unless that is one write.
pub struct Lcd {
    /// Without it the FPGA's tearing-effect pin is tied low.
    pub tearing_is_wired: bool,
    names: &'static [&'static str],
    chip: Box<dyn Controller>,
    memory: Memory,
    random: fastrand::Rng,
    strobe: Strobe,
    /// How long reset must last, and the wait after it.
    reset_time: Duration,
    /// When the reset pin last changed, and whether it is high.
    reset_pin: (Time, bool),
    was_lit: bool,
    tearing_changes: Time,
    /// Since nCS fell: the writes, and when the first was.
    writes: (u32, Option<Time>),
    torn: u32,
    recording: Vec<u8>,
    shown: VecDeque<Displayed>,
}

impl Lcd {
    /// With a memory of `size`, and the first so many of [`PINS`].
    pub(crate) fn fitted(
        setup: &Setup,
        pins: usize,
        size: [u32; 2],
        usual_glass: [u32; 2],
        chip: impl Controller + 'static,
    ) -> Option<Box<dyn SinkModel>> {
        let miniature =
            (setup.standard == Standard::Miniature).then(|| VideoMode::of(setup.standard));
        let mode = setup.screen_mode.or(miniature);
        Some(Box::new(Self {
            tearing_is_wired: true,
            names: &PINS[..pins],
            chip: Box::new(chip),
            memory: Memory::new(size, mode.map_or(usual_glass, |m| [m.width(), m.height()])),
            random: fastrand::Rng::with_seed(setup.seed),
            strobe: Strobe::default(),
            reset_time: setup.panel.waits.backlight,
            reset_pin: (0, false),
            was_lit: false,
            tearing_changes: 0,
            writes: (0, None),
            torn: 0,
            recording: Vec::new(),
            shown: VecDeque::new(),
        }))
    }

    /// What its glass shows now, as RGB565, line by line.
    pub fn pixels(&self) -> Vec<u16> {
        self.memory.pixels()
    }

    /// Changes a pixel of its glass behind the core's back, as interference on the bus would.
    pub fn spoil(&mut self, x: u32, y: u32, pixel: u16) {
        self.memory.write(self.memory.place(x, y), pixel);
    }

    /// Frames of which a scan showed one part before another. Only the SSD1963 knows.
    pub fn torn_frames(&self) -> u32 {
        self.torn
    }

    /// The MD050SD's backlight, or the SSD1963's own PWM, from 0 to 16.
    pub fn backlight_level(&self) -> Option<u16> {
        self.chip.backlight()
    }

    /// Whether its backlight has been on since reset.
    pub fn has_been_lit(&self) -> bool {
        self.was_lit
    }

    #[cold]
    fn follow_reset(&mut self, now: Time, is_high: bool, log: &mut Log) {
        let (since, _) = std::mem::replace(&mut self.reset_pin, (now, is_high));
        if is_high {
            log.at_least("8080 reset", since, now, self.reset_time.as_nanos() as u64);
            self.memory.scramble(&mut self.random);
        }
        self.chip.reset();
        (self.strobe, self.writes) = (Strobe::default(), (0, None));
        (self.was_lit, self.tearing_changes) = (false, 0);
    }

    fn follow_light(&mut self, now: Time, is_lit: bool, log: &mut Log) {
        if is_lit && !std::mem::replace(&mut self.was_lit, true) && self.memory.shows_rubbish() {
            log.report("8080 backlight", now, "on before clearing", "after");
        }
    }

    #[inline]
    fn take_write(&mut self, now: Time, write: u32, log: &mut Log) {
        self.recording.extend(write.to_le_bytes());
        self.writes = (self.writes.0 + 1, self.writes.1.or(Some(now)));
        if write & IS_DATA != 0 {
            return self.chip.data(now, write as u16, &mut self.memory, log);
        }
        let wait = self.reset_time.as_nanos() as u64;
        log.at_least("8080 wait after reset", self.reset_pin.0, now, wait);
        self.chip.command(now, write as u16, &self.memory, log);
    }

    #[cold]
    fn release(&mut self, now: Time, log: &mut Log) {
        let (writes, began) = std::mem::take(&mut self.writes);
        self.tearing_changes = 0;
        if writes == 1 {
            let is_lit = self.chip.backlight().is_some_and(|level| level > 0);
            return self.follow_light(now, is_lit, log);
        }
        if let Some(missing) = self.chip.lacks(&self.memory) {
            return log.report("8080 set-up", now, "a frame", missing);
        }
        self.torn += u32::from(self.chip.has_torn());
        self.shown.push_back(Displayed {
            began,
            writes: Some(writes),
            recording: std::mem::take(&mut self.recording),
            ..Displayed::new(now, self.memory.picture())
        });
        if self.shown.len() > KEPT {
            let dropped = self.shown.pop_front().zip(self.shown.front_mut());
            if let Some((Displayed { mut recording, .. }, heir)) = dropped {
                recording.append(&mut heir.recording);
                heir.recording = recording;
            }
        }
    }
}

impl SinkModel for Lcd {
    fn pins(&self) -> &'static [&'static str] {
        self.names
    }

    fn hz(&self) -> u32 {
        0
    }

    fn is_on_bus_clock(&self) -> bool {
        true
    }

    fn sample(&mut self, _: Time, _: &[Pin], _: &mut Log) {}

    #[inline]
    fn drive(&mut self, now: Time, pins: &[Pin], log: &mut Log) {
        let [data, is_data, select_n, strobe_n, reset_n, others @ ..] = pins else {
            return;
        };
        if reset_n.high() != self.reset_pin.1 {
            self.follow_reset(now, reset_n.high(), log);
        }
        if now >= self.tearing_changes {
            let (level, until) = self.chip.tearing(now);
            self.tearing_changes = until;
            others
                .iter()
                .skip(1)
                .for_each(|pin| pin.set(level && self.tearing_is_wired));
        }
        let levels = Levels {
            word: data.get() | (is_data.get() * IS_DATA),
            selected: !select_n.high(),
            strobing: !strobe_n.high(),
        };
        let was_selected = self.strobe.levels.selected;
        if !self.reset_pin.1 || levels == self.strobe.levels {
            return;
        }
        if let Some(write) = self.strobe.follow(now, levels, self.chip.limits(), log) {
            self.take_write(now, write, log);
        }
        if was_selected && !levels.selected {
            self.release(now, log);
        }
    }

    fn follow(&mut self, now: Time, pins: &[Pin], log: &mut Log) {
        self.follow_light(
            now,
            self.reset_pin.1 && pins.get(5).is_some_and(Pin::high),
            log,
        );
    }

    fn take_shown(&mut self) -> Option<Displayed> {
        self.shown.pop_front()
    }
}
