//! The video chips, and the pictures that go through them.

mod analogue;
mod camera;
mod composite;
mod lines;
mod picture;
pub(crate) mod stream;
mod waveform;

pub use crate::parts::adv7171::{Adv7171, Shown};
pub use crate::parts::axis_sink::StreamReceiver;
pub use crate::parts::axis_source::StreamSender;
pub use crate::parts::ov7660::{CameraPins, Ov7660};
pub use crate::parts::rgb_source::Tfp401;
pub use crate::parts::saa7113::Saa7113;
pub use analogue::{Analogue, Separated};
pub use camera::{Camera, Feed};
pub use composite::{Composite, Impairments};
pub use lines::Lines;
pub use picture::Picture;
pub use waveform::VerticalSync;
