//! What HDMI adds to DVI: preambles, guard bands, and data islands with InfoFrames and sound.

mod audio;
mod bch;
mod i2s;
mod island;
mod packets;
mod periods;
mod sample_rate;

pub use i2s::TIMING as I2S;
pub use periods::HdmiPeriods;
