//! What monitors and panels are sent: the raster, dither, TMDS and LVDS words, their serialisers,
//! and the backlight.

mod backlight;
mod dither;
mod lvds;
mod raster;
mod serialiser;
mod stream_out;
mod tmds;
mod waiting_raster;

pub use backlight::Backlight;
pub use dither::Dither;
pub use lvds::LvdsWords;
pub use raster::{AxisMarks, ScreenRaster, Syncs};
pub use serialiser::{lvds_serialiser, tmds_serialiser, Serialiser};
pub use stream_out::StreamOut;
pub use tmds::TmdsEncoder;
pub use waiting_raster::WaitingRaster;
