//! Panels on an 8080 bus. What needs only the SSD1963's board is quick, and the rest is long.

mod changes;
mod driver;
mod faults;
mod models;

use fastrand::Rng;
use lartvio_testbench::lcd::{self, Panel, QUICK};

const COUNT: usize = 96 * 32;

fn noise(seed: u64, count: usize) -> Vec<u16> {
    let mut random = Rng::with_seed(seed);
    (0..count).map(|_| random.u16(1..)).collect()
}

/// An SSD1963 that shows noise.
fn panel() -> Panel {
    let mut panel = Panel::new(&lcd::ssd1963(), QUICK);
    panel.show(&noise(0, COUNT), None);
    panel
}
