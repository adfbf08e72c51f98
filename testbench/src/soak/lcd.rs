//! Keeps an 8080 panel busy during a soak, since a still picture would cost it no write.

use crate::screens::Expected;
use crate::{lcd, Rig};
use fastrand::Rng;
use lartvio::frame::Frame;
use lartvio_host::*;
use lartvio_sim::Time;

/// The miniature size, at any rate.
pub fn mode(random: &mut Rng) -> VideoMode {
    let mut mode = lcd::QUICK;
    mode.pixel_hz = random.u32(10_000_000..=mode.pixel_hz);
    mode
}

/// Longer than any update at that size.
pub fn longest_update(chip: LcdChip, bus_hz: u32) -> Time {
    let [low, high] = chip.timing.clocks(bus_hz);
    Time::from(107 * 32 * (low + high + 6)) * (1_000_000_000_000 / Time::from(bus_hz))
}

pub struct Painter {
    format: DisplayFormat,
    pan: (u32, u32),
    layout: Layout,
    /// One for each pixel in memory, whose low bits go into its first byte.
    marks: Vec<u16>,
    ground: Vec<u8>,
}

impl Painter {
    /// For the buffer of [`Rig::show_noise`] with this number.
    pub fn new(rig: &Rig, format: DisplayFormat, pan: (u32, u32), number: u32) -> Self {
        let layout = rig.try_display_format(format).expect("the format");
        Self {
            format,
            pan,
            layout,
            marks: vec![0; (layout.size.width * layout.size.height) as usize],
            ground: crate::screens::noise(layout.size, number).to_memory(format.format),
        }
    }

    /// Flips to a changed copy, and gives what that should show.
    pub fn change(&mut self, rig: &mut Rig, names_rows: bool, random: &mut Rng) -> Expected {
        let Self { format, layout, .. } = *self;
        let (before, width) = (self.marks.clone(), layout.size.width as usize);
        lcd::change(&mut self.marks, width, random);
        let mut bytes = self.ground.clone();
        for (pixel, mark) in bytes
            .chunks_mut(format.format.bytes() as usize)
            .zip(&self.marks)
        {
            pixel[0] ^= (mark ^ mark >> 8) as u8;
        }
        while let Some(buffer) = rig.try_dequeue_display() {
            rig.release_buffer(buffer);
        }
        let buffer = rig.filled(layout, &bytes);
        let rows = before.chunks(width).zip(self.marks.chunks(width));
        let rows = Vec::from_iter((0..).zip(rows).filter(|(_, (a, b))| a != b).map(|(y, _)| y));
        match rows.first().zip(rows.last()).filter(|_| names_rows) {
            Some((first, last)) => rig.flip_rows(buffer, *first..last + 1),
            None => rig.flip(buffer),
        }
        .expect("a flip");
        let pixels = Frame::from_memory(&bytes, layout.size, format.format).rgb();
        Expected::new(
            &pixels,
            format,
            self.pan,
            crate::screens::Part::Whole,
            rig.features(),
        )
        .in_rgb565()
    }
}
