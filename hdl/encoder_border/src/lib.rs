//! The border around a displayed picture, and the ADV7171 encoder.

mod adv7171;
mod border;
mod bt656_out;
mod flywheel;
mod locked_raster;
mod raster;

pub use border::Border;

/// Each part, by its name in [`with_parts`](lartvio_regmap::with_parts).
pub mod parts {
    pub use crate::adv7171::part as adv7171;
}
