//! Picture processing: edges, statistics and HSV for capture, and the key and the adjuster for the display.

mod adjuster;
mod edges;
mod hsv;
mod key;
mod statistics;

pub use adjuster::{Adjuster, MatrixRow};
pub use edges::{EdgeFilter, EdgeFinder, EdgeSettings, MOST_ROUNDS};
pub use hsv::RgbToHsv;
pub use key::{KeyWindow, Keyer};
pub use statistics::{Grid, Statistics};
