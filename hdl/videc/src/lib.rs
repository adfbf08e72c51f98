//! Analogue video: sync, clamp, gain, and PAL and NTSC colour.

mod burst;
mod clamp;
mod colour;
mod colour_filter;
mod composite;
mod delay;
mod digitiser;
mod field_counter;
mod flywheel;
mod gain;
mod levels;
mod notch;
mod separator;
mod setup;
mod slicer;
mod status;
mod wide_screen;

/// Each part, by its name in [`with_parts`](lartvio_regmap::with_parts).
pub mod parts {
    pub use crate::colour::part as composite_colour;
    pub use crate::composite::part as composite;
    pub use crate::separator::part as videc;
}
