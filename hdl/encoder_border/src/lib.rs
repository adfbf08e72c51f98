//! Video out: the raster, the picture's place in it, and the bytes for the encoder.

mod border;
mod flywheel;
mod placement;
mod raster;

pub use border::Border;
pub use lartvio_scanout::{Place, PICTURE_DELAY};
pub use placement::{BeamScan, Placement};
pub use raster::{Beam, Raster, RasterSettings};

/// Clocks from a pixel's turn in the raster until its first byte is on the pins.
const PIN_DELAY: u32 = PICTURE_DELAY as u32 + 5;
