//! Boards with a panel on an 8080 bus.

mod cost;

pub use crate::designs::{md050sd, ssd1289, ssd1963};
pub use cost::Changes;

use crate::{screens, Rig};
use fastrand::Rng;
use lartvio_hdl::Design;
use lartvio_host::*;
use lartvio_sim::lcd::Lcd;
use lartvio_sim::{Displayed, Setup};
use std::ops::{Deref, DerefMut, Range};
use std::time::Duration;

/// The miniature size, with so little blanking that updates follow each other at once.
pub const QUICK: VideoMode = VideoMode::new(
    60_000_000,
    AxisTiming::new([96, 8, 8, 8], false),
    AxisTiming::new([32, 1, 1, 2], false),
);

pub fn designs() -> [Design; 3] {
    [ssd1963(), ssd1289(), md050sd()]
}

/// Changes a frame in one of the ways that are hardest to get right.
pub fn change(pixels: &mut [u16], width: usize, random: &mut Rng) {
    let (count, height) = (pixels.len(), pixels.len() / width);
    let kind = random.u8(..8);
    let places: Vec<usize> = match kind {
        0 => vec![[0, width - 1, count - width, count - 1][random.usize(..4)]],
        1 => vec![0, count - 1],
        2 => Vec::from_iter((0..random.usize(1..60)).map(|_| random.usize(..count))),
        // Gaps on both sides of what a window costs.
        3 => std::iter::successors(Some(random.usize(..count)), |at| {
            Some(at + random.usize(8..15))
        })
        .take(40)
        .take_while(|at| *at < count)
        .collect(),
        4..=6 => {
            let (left, top) = (random.usize(..width), random.usize(..height));
            let (right, bottom) = (random.usize(left..width), random.usize(top..height));
            let odds = [1, 4, 12][usize::from(kind - 4)];
            let block = (top..=bottom).flat_map(|y| (left..=right).map(move |x| y * width + x));
            block.filter(|_| random.u8(..odds) == 0).collect()
        }
        _ => (0..count).collect(),
    };
    for at in places {
        // One bit is the least that a comparison must see.
        pixels[at] ^= 1 << random.u8(..16);
    }
}

pub fn bytes_of(pixels: &[u16]) -> Vec<u8> {
    pixels
        .iter()
        .flat_map(|pixel| pixel.to_le_bytes())
        .collect()
}

/// A panel that shows whole buffers of RGB565.
pub struct Panel {
    pub rig: Rig,
    sink: &'static str,
    pub width: usize,
    /// What it should hold.
    pub pixels: Vec<u16>,
}

impl Deref for Panel {
    type Target = Rig;

    fn deref(&self) -> &Rig {
        &self.rig
    }
}

impl DerefMut for Panel {
    fn deref_mut(&mut self) -> &mut Rig {
        &mut self.rig
    }
}

impl Panel {
    pub fn new(design: &Design, mode: VideoMode) -> Self {
        Self::on(design, screens::setup(design), mode)
    }

    /// Woken, and so black.
    pub fn on(design: &Design, mut setup: Setup, mode: VideoMode) -> Self {
        let mut format = DisplayFormat::of_mode(mode).with_format(Format::Rgb565);
        (setup.screen_mode, format.panel) = (Some(mode), setup.panel);
        let mut rig = Rig::without_wave(setup);
        rig.start_display(format);
        while rig.board().take_shown().is_some() {}
        Self {
            rig,
            sink: design.sink_name(),
            width: mode.width() as usize,
            pixels: vec![0; (mode.width() * mode.height()) as usize],
        }
    }

    pub fn model(&mut self) -> &mut Lcd {
        self.rig.board().lcd().expect("an 8080 panel")
    }

    pub fn changes_to(&self, pixels: &[u16]) -> Changes {
        Changes::between(self.sink, self.width, &self.pixels, pixels)
    }

    /// The next frame to end.
    pub fn next_update(&mut self) -> Displayed {
        for _ in 0..20_000 {
            if let Some(shown) = self.board().take_shown() {
                return shown;
            }
            self.wait(Duration::from_micros(20));
        }
        panic!("the panel got no frame");
    }

    /// The writes of the frames that have ended, and of so many more.
    pub fn writes_of(&mut self, more: usize) -> Vec<u32> {
        let mut frames = Vec::from_iter(std::iter::from_fn(|| self.board().take_shown()));
        frames.extend((0..more).map(|_| self.next_update()));
        frames.iter().filter_map(|shown| shown.writes).collect()
    }

    /// Queues a frame, with its rows if they are named.
    pub fn queue_frame(&mut self, pixels: &[u16], rows: Option<Range<u32>>) {
        while let Some(buffer) = self.try_dequeue_display() {
            self.release_buffer(buffer);
        }
        let mut buffer = self.buffer(2 * pixels.len() as u32);
        self.write_buffer(&mut buffer, 0, &bytes_of(pixels))
            .expect("a whole buffer");
        match rows {
            Some(rows) => self.flip_rows(buffer, rows),
            None => self.flip(buffer),
        }
        .expect("room in the queue");
        self.pixels = pixels.to_vec();
    }

    /// Shows a frame, and gives its writes. Panics unless one update makes the panel hold it.
    pub fn show(&mut self, pixels: &[u16], rows: Option<Range<u32>>) -> usize {
        let flips = self.display_counters().processed;
        self.queue_frame(pixels, rows);
        let mut writes = Vec::new();
        while self.display_counters().processed == flips {
            writes.extend(self.writes_of(0));
            self.wait(Duration::from_micros(20));
        }
        writes.extend(self.writes_of(0));
        if writes.iter().all(|count| *count == 0) {
            writes.extend(self.writes_of(1));
        }
        self.assert_holds();
        writes.retain(|count| *count > 0);
        assert!(writes.len() <= 1, "{writes:?}");
        writes.iter().sum::<u32>() as usize
    }

    #[track_caller]
    pub fn assert_holds(&mut self) {
        let held = self.model().pixels();
        let wrong = held.iter().zip(&self.pixels).position(|(a, b)| a != b);
        assert_eq!(wrong.map(|at| (at % self.width, at / self.width)), None);
    }
}
