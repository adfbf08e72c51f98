//! BT.601 and BT.709 colour conversion, and the packing of pixels into memory words.

mod converter;
mod decode;
pub mod full_rate;
mod layout;
mod matrix;
mod pack;
mod pair;
mod tables;
mod unpack;

pub use converter::Converter;
pub use layout::{Layout, Layouts};
pub use matrix::{rgb_to_ycbcr, ycbcr_to_rgb, Matrix};
pub use pack::Packer;
pub use pair::PairMean;
pub use unpack::Unpacker;
