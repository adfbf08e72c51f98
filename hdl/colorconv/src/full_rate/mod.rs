//! The converters, packer and unpacker for a pixel on every clock.
//!
//! Each has the ports of its half-rate namesake and gives the same values, for more logic.

mod matrix;
mod pack;
mod unpack;

pub use matrix::{fast_ycbcr_to_rgb, rgb_to_ycbcr, ycbcr_to_rgb};
pub use pack::Packer;
pub use unpack::Unpacker;
