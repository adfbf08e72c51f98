//! What monitors and panels are sent: the raster, dither, TMDS and LVDS words, their serialisers,
//! and the backlight.

mod backlight;
mod dither;
mod lvds;
mod raster;
mod serialiser;
mod tmds;

pub use backlight::Backlight;
pub use dither::Dither;
pub use lvds::LvdsWords;
pub use raster::{AxisMarks, ScreenRaster, Syncs};
pub use serialiser::{lvds_serialiser, tmds_serialiser, Serialiser};
pub use tmds::TmdsEncoder;
