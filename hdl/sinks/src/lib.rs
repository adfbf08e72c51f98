//! Monitors, panels and streams, each with its pins, registers and timing.

mod axis;
mod backlight;
mod ddc;
mod dither;
mod dvi;
mod hdmi;
mod lcd;
mod lvds;
mod lvds_words;
mod panel;
mod range;
mod raster;
mod rgb;
mod screen;
mod serialiser;
mod tmds;

pub use lcd::LcdDisplay;
pub use serialiser::VendorCells;

/// Each part, by its name in [`with_parts`](lartvio_regmap::with_parts).
pub mod parts {
    pub use crate::axis::part as axis_sink;
    pub use crate::dvi::{dvi, hdmi};
    pub use crate::lcd::{md050sd, ssd1289, ssd1963};
    pub use crate::lvds::part as lvds;
    pub use crate::rgb::part as rgb_sink;
}
