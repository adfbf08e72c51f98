//! An HDMI receiver that holds its source to the rules, and an I2S ADC.
//!
//! The standards were not at hand. The rules are those on which hdl-util's and Shuichi Takano's transmitters, the
//! analyser of Adam Barnes's tyto2 and Linux agree.

mod adc;
mod audio;
mod edid;
mod infoframes;
mod packet;
mod periods;
mod receiver;

pub use adc::{Adc, Sound};
pub use audio::Heard;
pub use edid::television_edid;
pub use infoframes::Avi;
pub use receiver::Receiver;
