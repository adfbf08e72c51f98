//! Finds the centre of the red pixels and marks it on the TV. It runs on any [`Bus`].

use lartvio_host::{Bus, CaptureFormat, DisplayFormat, Error, Lartvio, Size, Standard};
use lartvio_sim::video::{Feed, Picture};
use std::time::Duration;

const WIDTH: usize = 360;
const HEIGHT: usize = 288;

pub struct Tracker {
    rgb: Vec<u8>,
}

impl Tracker {
    pub fn start(device: &mut Lartvio<impl Bus>) -> Result<Self, Error> {
        let size = Size::new(WIDTH as u32, HEIGHT as u32);
        device.set_capture_format(CaptureFormat::new(Standard::Pal).with_size(size))?;
        device.set_display_format(DisplayFormat::new(Standard::Pal).with_size(size))?;
        device.wake_capture()?;
        device.display_on()?;
        Ok(Self {
            rgb: vec![0; 3 * WIDTH * HEIGHT],
        })
    }

    /// Takes a frame and shows it with the crosshair. Gives the centre, if anything is red.
    pub fn step(
        &mut self,
        device: &mut Lartvio<impl Bus>,
    ) -> Result<Option<(usize, usize)>, Error> {
        device.read_frame(&mut self.rgb, Duration::from_millis(200))?;
        let is_red =
            |(_, pixel): &(usize, &[u8])| pixel[0] > 128 && pixel[1].max(pixel[2]) < pixel[0] / 2;
        let red = self.rgb.chunks(3).enumerate().filter(is_red);
        let (x, y, count) = red.fold((0, 0, 0), |(x, y, count), (n, _)| {
            (x + n % WIDTH, y + n / WIDTH, count + 1)
        });
        let centre = (count > 0).then(|| (x / count, y / count));
        for (n, pixel) in self.rgb.chunks_mut(3).enumerate() {
            if centre.is_some_and(|(x, y)| n % WIDTH == x || n / WIDTH == y) {
                pixel.fill(255);
            }
        }

        let mut buffer = match device.try_dequeue_display() {
            Some(buffer) => buffer,
            None => device.request_buffer(self.rgb.len() as u32)?,
        };
        device.write_buffer(&mut buffer, 0, &self.rgb)?;
        device.flip(buffer)?;
        Ok(centre)
    }
}

/// Where the simulated camera's ball is in a frame.
pub fn ball_at(frame: usize) -> (usize, usize) {
    (150 + 110 * frame, 120 + 90 * frame)
}

/// A red ball on a green floor.
pub fn rolling_ball() -> Feed {
    let mut frames = (0..).map(ball_at);
    Box::new(move || {
        let (cx, cy) = frames.next()?;
        let on_ball = |x: usize, y: usize| x.abs_diff(cx).pow(2) + y.abs_diff(cy).pow(2) < 40 * 40;
        Some(Picture::from_fn(720, 576, |x, y| {
            if on_ball(x, y) {
                [81.0, 90.0, 240.0]
            } else {
                [110.0, 110.0, 100.0]
            }
        }))
    })
}
