//! What is on the other side of the bench parts' pins.

use super::{FIELD_BLANKING, LINE_BLANKING};
use lartvio_host::Size;
use lartvio_sim::verilator::Pin;
use lartvio_sim::{Fault, Log, SinkModel, SourceModel, Time};
use std::collections::VecDeque;

/// Three components a pixel, fields woven.
pub type Pixels = Vec<[u8; 3]>;

/// Sends one picture for ever, once it has one.
pub struct BenchSignal {
    hz: u32,
    size: Size,
    fields: u32,
    pixels: Pixels,
    field: u32,
    /// Counted from the start of the blanking before the picture.
    line: u32,
    clock: u32,
    /// For the next line: pixels to leave out or add.
    length_error: i32,
}

impl BenchSignal {
    pub fn new(hz: u32, interlaced: bool) -> Self {
        Self {
            hz,
            size: Size::default(),
            fields: 1 + u32::from(interlaced),
            pixels: Vec::new(),
            field: 0,
            line: 0,
            clock: 0,
            length_error: 0,
        }
    }

    /// Starts at the blanking before its first field.
    pub fn send(&mut self, size: Size, pixels: Pixels) {
        (self.size, self.pixels) = (size, pixels);
        (self.field, self.line, self.clock) = (0, 0, 0);
    }
}

impl SourceModel for BenchSignal {
    fn pins(&self) -> &'static [&'static str] {
        &["in_data", "in_enable", "in_sync", "in_field"]
    }

    fn hz(&self) -> u32 {
        self.hz
    }

    fn step(&mut self, _: Time, _: Time, pins: &[Pin]) -> bool {
        let Size { width, height } = self.size;
        let row = self
            .line
            .checked_sub(FIELD_BLANKING)
            .map(|line| line * self.fields + self.field);
        let length = width.saturating_add_signed(self.length_error);
        let place = row
            .filter(|_| self.clock < length)
            .map(|row| row * width + self.clock.min(width - 1));
        let pixel = place.and_then(|place| self.pixels.get(place as usize));
        pins[0].set(pixel.map_or(0xBAD_BAD, |[y, cb, cr]| {
            u32::from_le_bytes([*y, *cb, *cr, 0])
        }));
        pins[1].set(pixel.is_some());
        pins[2].set(self.line < FIELD_BLANKING - 1 || self.pixels.is_empty());
        pins[3].set(self.field);
        self.clock += 1;
        if self.clock >= width + LINE_BLANKING {
            (self.clock, self.line) = (0, self.line + 1);
            self.length_error *= i32::from(row.is_none());
            if self.line >= FIELD_BLANKING + height / self.fields {
                (self.line, self.field) = (0, (self.field + 1) % self.fields);
            }
        }
        true
    }

    fn suffer(&mut self, _: Time, fault: Fault) {
        match fault {
            Fault::DropBytes(count) => self.length_error = -(count as i32),
            Fault::AddBytes(count) => self.length_error = count as i32,
            Fault::DropLines(count) => self.line += count,
            _ => {}
        }
    }
}

/// Keeps the last frames that it was sent. It reports a field with the wrong number of pixels.
pub struct BenchScreen {
    /// On so many of 256 clocks it asks the sink to pause.
    pub pauses: u8,
    pub frames: VecDeque<Pixels>,
    /// It looks no more, since the sink is about to stop in mid-field.
    pub unplugged: bool,
    hz: u32,
    size: Size,
    interlaced: bool,
    random: fastrand::Rng,
    fields: [Pixels; 2],
    /// The field that is coming in, unless it began before this model was there.
    current: Option<usize>,
    was_in_picture: bool,
}

impl BenchScreen {
    pub fn new(hz: u32, size: Size, interlaced: bool) -> Self {
        Self {
            pauses: 0,
            frames: VecDeque::new(),
            unplugged: false,
            hz,
            size,
            interlaced,
            random: fastrand::Rng::with_seed(1),
            fields: Default::default(),
            current: None,
            was_in_picture: true,
        }
    }

    fn end_field(&mut self, field: usize, now: Time, log: &mut Log) {
        let (width, count) = (self.size.width as usize, 1 + usize::from(self.interlaced));
        let pixels = width * self.size.height as usize / count;
        if self.fields[field].len() != pixels {
            log.report("pixels a field", now, self.fields[field].len(), pixels);
        } else if field + 1 == count && self.fields[0].len() == pixels {
            let row = |y: usize| &self.fields[y % count][y / count * width..][..width];
            let frame = (0..self.size.height as usize)
                .flat_map(row)
                .copied()
                .collect();
            self.frames.drain(..self.frames.len().saturating_sub(15));
            self.frames.push_back(frame);
        }
    }
}

impl SinkModel for BenchScreen {
    fn pins(&self) -> &'static [&'static str] {
        &[
            "out_data",
            "out_valid",
            "out_picture",
            "out_field",
            "out_pause",
        ]
    }

    fn hz(&self) -> u32 {
        self.hz
    }

    fn sample(&mut self, now: Time, pins: &[Pin], log: &mut Log) {
        if self.unplugged {
            return;
        }
        match (
            std::mem::replace(&mut self.was_in_picture, pins[2].high()),
            pins[2].high(),
        ) {
            (false, true) => self.fields[*self.current.insert(pins[3].get() as usize)].clear(),
            (true, false) => self
                .current
                .take()
                .into_iter()
                .for_each(|field| self.end_field(field, now, log)),
            _ => {}
        }
        if let (Some(field), true) = (self.current, pins[1].high()) {
            let [first, second, third, _] = pins[0].get().to_le_bytes();
            self.fields[field].push([first, second, third]);
        }
    }

    fn drive(&mut self, _: Time, pins: &[Pin], _: &mut Log) {
        pins[4].set(self.random.u8(..) < self.pauses);
    }
}
