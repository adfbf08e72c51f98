//! Colour conversion, and the packing of pixels into memory words.

mod converter;
mod decode;
mod fast;
mod format;
pub mod full_rate;
mod hsv;
mod matrix;
mod output;
mod pack;
mod pair;
mod programmable;
mod tables;
mod unpack;

pub use converter::Converter;
pub use hsv::RgbToHsv;
pub use matrix::{rgb_to_ycbcr, ycbcr_to_rgb};
pub use output::{unpacker, ColourOptions, OutputColours};
pub use pack::Packer;
pub use pair::PairMean;
pub use unpack::Unpacker;
