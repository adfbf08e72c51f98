//! The video chips, and the pictures that go through them.

mod analogue;
mod camera;
mod composite;
pub(crate) mod decoder;
pub(crate) mod follower;
mod lines;
mod picture;
pub(crate) mod sensor;
pub(crate) mod stream;
mod waveform;

pub use crate::parts::adv7171::{Adv7171, Shown};
pub use crate::parts::axis_sink::StreamReceiver;
pub use crate::parts::axis_source::StreamSender;
pub use crate::parts::rgb_source::Tfp401;
pub use analogue::{Analogue, Separated};
pub use camera::{Camera, Feed};
pub use composite::{Composite, Impairments};
pub use decoder::Decoder;
pub use lines::Lines;
pub use picture::Picture;
pub use sensor::{CameraPins, Sensor};
pub use waveform::VerticalSync;
