//! The demonstration of Schwanz (2002), on the simulated board: a crosshair follows a red object.
//!
//! `cargo run --example crosshair` writes the last frame on the TV to `crosshair.png`.

mod tracker;

use lartvio_host::{Lartvio, Standard};
use lartvio_sim::{Board, Setup};
use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let mut device = Lartvio::open(Board::new(Setup::new(Standard::Pal))?)?;
    let mut tracker = tracker::Tracker::start(&mut device)?;
    device.bus_mut().play(tracker::rolling_ball());
    for frame in 0..4 {
        println!("frame {frame}: red at {:?}", tracker.step(&mut device)?);
    }
    for _ in 0..3 {
        device.wait_for_vsync(2 * Standard::Pal.frame_time())?;
    }
    let shown = std::iter::from_fn(|| device.bus_mut().encoder.0.take_frame())
        .last()
        .ok_or("no frame was shown")?;
    Ok(image::save_buffer(
        "crosshair.png",
        &shown.picture().to_rgb(),
        720,
        576,
        image::ColorType::Rgb8,
    )?)
}
